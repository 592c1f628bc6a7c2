//! Every kind of item from every kind of source, in every place, taken in every way, with real keys.
//!
//! `case.rs` says by hand what each must leave. The clicks are a seeded sample, since each has to
//! wait for its row to be on screen.

mod case;
mod sources;

use case::{Case, Kind, Origin, Place, Way};

use crate::{ghost::dimmed_letters, harness::*};

fn key(f: &Fixture, chord: &str) {
    xtest::key(chord);
    f.await_input();
}

/// The text with its caret, and then the selected text.
fn state(f: &Fixture) -> String {
    format!("{}|{}", f.text(), f.view.marked())
}

/// Types the start of the item, and waits for its row.
fn begin(f: &Fixture, case: Case, way: Way) -> Source {
    let (completion, buffer) = (&f.completion, f.buffer());
    completion.set_popup_completion(!matches!(way, Way::Ghost | Way::Words));
    completion.set_ghost_text(matches!(way, Way::Ghost | Way::Words));
    completion.set_inline_selection(way == Way::Preview);
    completion.set_replace_word(case.replaces_word);
    f.view.fill("", 0);
    drain();
    let word = format!("{}mi", case.marker());
    let (given, typed) =
        word.split_at(if case.place == Place::InWord { word.len() - 1 } else { 0 });
    if case.place == Place::Stop {
        let item = Item::new("outer");
        item.set_snippet(Some(format!("{}$1\n${{2:END}}", case::BEFORE)));
        let source = Source::new(&store(&[item]));
        completion.add_source(&source);
        completion.show();
        completion.set_selected(0);
        assert!(completion.accept());
        completion.remove_source(&source);
    } else {
        let before = format!("{}{given}", case::BEFORE);
        f.view.fill(&format!("{before}{}\nEND", case.after()), before.len() as i32);
    }
    drain();
    let source = sources::new(case);
    completion.add_source(&source);
    for letter in typed.chars() {
        buffer.insert_interactive_at_cursor(&letter.to_string(), true);
        drain();
    }
    wait_for(|| completion.matches().n_items() == 2 && !completion.loading());
    source
}

/// Returns false if there was no ghost text to take.
fn take(f: &Fixture, case: Case, way: Way) -> Result<bool, String> {
    let typed = f.text();
    match way {
        Way::Enter => key(f, "Return"),
        Way::Tab => {
            if case.place == Place::Stop {
                f.completion.set_selected(0);
            }
            key(f, "Tab");
        }
        Way::Click => {
            f.settle();
            wait_for(|| f.cells()[0].width() > 0);
            xtest::click(&f.window, f.bounds(&f.cells()[0]).center());
            f.await_input();
        }
        Way::Commit => key(f, if case.commit() == ',' { "comma" } else { "space" }),
        Way::Preview => f.completion.set_selected(0),
        Way::Cycle => f.view.activate_action("completion.cycle", None).unwrap(),
        Way::Ghost | Way::Words => {
            let drawn = dimmed_letters(f);
            if drawn == 0 {
                key(f, "Tab");
                let is_tab = f.text() == typed.replace('‸', "\t‸") || case.place == Place::Stop;
                return if is_tab {
                    Ok(false)
                } else {
                    Err(format!("Tab has made {:?}", f.text()))
                };
            }
            key(f, if way == Way::Ghost { "Tab" } else { "ctrl+Right" });
            for _ in (0..3).take_while(|_| way == Way::Words && dimmed_letters(f) > 0) {
                key(f, "ctrl+Right");
            }
            let letters = |text: &str| text.chars().filter(|c| !c.is_whitespace()).count();
            if letters(&f.text()) != letters(&typed) + drawn {
                return Err(format!("{drawn} letters were drawn for {:?}", f.text()));
            }
        }
    }
    drain();
    Ok(true)
}

/// Returns whether the item was taken.
fn check(f: &Fixture, case: Case, way: Way) -> Result<bool, String> {
    let typed = f
        .text()
        .replace('‸', &if way == Way::Commit { case.commit().into() } else { String::new() });
    if !take(f, case, way)? {
        return Ok(false);
    } else if state(f) != case.expected(way) {
        return Err(format!("{:?} is not {:?}", state(f), case.expected(way)));
    }
    let tokens = Vec::from_iter(f.completion.tokens().iter().map(Token::text));
    let closing = if case.kind == Kind::Continues { "" } else { case.closing().trim() };
    let is_token = case.makes_token() && !matches!(way, Way::Preview | Way::Cycle);
    if tokens != Vec::from_iter(is_token.then(|| [case.marker(), case.text(), closing].concat())) {
        return Err(format!("the tokens are {tokens:?}"));
    } else if way == Way::Words {
        return Ok(true);
    }
    f.buffer().undo();
    drain();
    let undone = f.text().replace('‸', "");
    if undone == typed { Ok(true) } else { Err(format!("undo has left {undone:?}")) }
}

#[gtk::test]
fn every_way_of_taking_every_item_keeps_the_laws() {
    let (f, mut rng) =
        (gtk::TextView::fixture(), fastrand::Rng::with_seed(setting("RANDOM_SEED", 1)));
    // In other fonts, two letters may be one glyph.
    f.view.set_monospace(true);
    let (mut faults, mut ghosts, mut count) = (Vec::new(), 0, 0);
    // A short run takes one of this many.
    let thinning = run_length(12, 1);
    for case in Case::all() {
        keep_alive();
        for way in Way::ALL {
            let is_impossible = way == Way::Commit && case.origin == Origin::Server;
            let is_left_out = rng.u64(..thinning * if way == Way::Click { 4 } else { 1 }) > 0;
            if is_impossible || is_left_out {
                continue;
            }
            let source = begin(&f, case, way);
            match check(&f, case, way) {
                Ok(is_taken) => ghosts += u32::from(is_taken && way == Way::Ghost),
                Err(fault) => faults.push(format!("{case:?} by {way:?}: {fault}")),
            }
            f.completion.hide();
            f.completion.remove_source(&source);
            count += 1;
        }
    }
    println!("{count} combinations, of which {ghosts} had ghost text for Tab");
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(60)].join("\n")
    );
    assert!(u64::from(ghosts) * thinning >= 50, "{ghosts}");
}
