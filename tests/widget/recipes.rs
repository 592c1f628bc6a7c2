//! The options that the recipes rely on: the best match inline, pinned rows, cycling and separators.

use crate::harness::*;

fn blind(items: &impl IsA<gio::ListModel>) -> Source {
    let source = Source::new(items);
    source.set_case_matching(CaseMatching::Insensitive);
    source
}

/// Logs `kept`, `accepted` and what the entry has when it is activated.
fn entry(source: &Source, options: &[&str]) -> (EntryFixture, Log) {
    let (f, log) = (EntryFixture::plain(source), Log::default());
    options.iter().for_each(|option| f.completion.set_property(option, true));
    let [kept, accepted, activated] = [(); 3].map(|()| log.clone());
    f.completion.connect_kept(move |_, _, _, item| kept.push(format!("kept {}", key_of(item))));
    f.completion
        .connect_accepted(move |_, _, _, it| accepted.push(format!("accepted {}", key_of(it))));
    f.view
        .downcast_ref::<gtk::Entry>()
        .unwrap()
        .connect_activate(move |it| activated.push(it.text()));
    (f, log)
}

fn with_keyword(key: &str, keyword: &str) -> Item {
    let item = Item::new(key);
    item.set_keywords(vec![keyword.to_owned()]);
    item
}

/// A pinned source with one row, whose text is `key`.
fn pinned(key: &str) -> Source {
    let source = Source::new(&strings(&[key]));
    source.set_prefiltered(true);
    source.set_pinned(true);
    source
}

#[gtk::test]
fn kept_text_has_the_items_spelling_and_other_text_stays_as_typed() {
    let (f, log) = entry(&blind(&strings(&["Music", "Docs/a", "Docs/b"])), &["inline-completion"]);
    f.press("m u").expect_text("mu‸sic").press("Return");
    assert_eq!(log.take(), ["kept Music", "Music"]);
    f.set("").press("m u x").expect_text("mux‸").set("").press("m u BackSpace Return");
    f.set("")
        .press("d Right")
        .expect_text("Docs/‸")
        .set("")
        .press("space m End")
        .expect_text("Music‸");
    assert_eq!(log.take(), ["mu", "kept Music"]);
}

#[gtk::test]
fn the_best_match_learns_and_a_pinned_row_has_no_say() {
    let items = [
        Item::new("example.org"),
        Item::new("example.com"),
        with_keyword("https://www.wiki.org/", "wiki.org"),
    ];
    let (f, log) = entry(&blind(&store(&items)), &["inline-completion"]);
    let history = History::new();
    f.completion.set_history(Some(&history));
    f.completion.add_source(&pinned("exa"));
    f.press("e x a").expect_text("exa‸mple.").completion.set_inline_best_match(true);
    f.set("").input("example.c").press("Return").set("").press("e x a Return");
    history.forget("default", "example.com");
    f.set("").press("e x a Return").set("").press("w i").expect_text("wi‸ki.org").press("Return");
    let visited = ["example.com", "example.com", "example.org", "https://www.wiki.org/"];
    assert_eq!(log.all(), visited.map(|it| [format!("kept {it}"), it.into()]).concat());
}

#[gtk::test]
fn a_pinned_row_waits_for_the_others_and_gives_way() {
    let slow = Slow::new();
    let f = Fixture::source(&slow);
    f.completion.add_source(&pinned("a"));
    let accepted = f.accepted();
    f.input("a").press("Return").expect_text("a\n‸").set("").input("a");
    slow.reply("a", &["a", "ab"]);
    f.expect_rows(&["a", "ab"]).set("").input("b");
    slow.reply("b", &[]);
    f.expect_rows(&["a"]);
    assert!(accepted.all().is_empty());
}

#[gtk::test]
fn the_arrows_come_back_to_what_was_typed_and_a_suggestion_goes_with_its_item() {
    let items = strings(&["example.org", "example.com"]);
    let (f, log) = entry(&blind(&items), &["inline-selection"]);
    f.press("e x a Down").expect_text("example.org‸").press("Up").expect_text("exa‸");
    f.press("Up").expect_text("example.com‸").press("Down").expect_text("exa‸").press("Down");
    items.remove(0);
    f.expect_text("exa‸").press("Return").completion.set_inline_completion(true);
    f.set("").press("e").expect_text("e‸xample.com");
    items.remove(0);
    f.expect_text("e‸").press("Return");
    assert_eq!(log.all(), ["exa", "e"]);
}

#[gtk::test]
fn nicks_are_cycled_on_request_and_the_app_hears_of_them() {
    let nicks = blind(&strings(&["Mike", "mira"]));
    nicks.set_separators(Some(" "));
    nicks.set_request_only(true);
    let (f, log) = entry(&nicks, &[]);
    f.completion.add_source(&MarkerSource::new("@", &strings(&["mike", "mira"])));
    f.completion.set_accels_for_action("completion.cycle", &["Tab"]);
    f.input("hi mi").expect_closed().press("Tab").expect_rows(&["Mike", "mira"]).press("Return");
    f.set("").press("at m i Tab Tab h i").expect_text("@mira hi‸");
    f.set("").press("at m Return").expect_text("@mike ‸");
    assert_eq!(log.take(), ["kept Mike", "hi Mike", "kept mira", "accepted mike"]);
    f.set("").input("hello mx").press("Tab y").expect_text("hello mxy‸");
    nicks.set_open_on_empty(true);
    f.set("").input("hi ").expect_closed().press("Tab").expect_text("hi Mike‸").set("");
    assert!(log.all().is_empty(), "the app has replaced that text");
}

#[gtk::test]
fn an_empty_range_opens_after_a_separator_and_selects_no_row() {
    let names = Source::new(&strings(&["docs/", "music/"]));
    names.set_separators(Some("/"));
    names.set_open_on_empty(true);
    let (f, log) = entry(&names, &["preselect"]);
    f.input("a/").expect_rows(&["docs/", "music/"]).press("m Return");
    f.expect_rows(&["docs/", "music/"]).press("Return");
    assert_eq!(log.all(), ["accepted music/", "a/music/"]);
    names.set_items(Some(&strings(&["only"])));
    f.completion.set_inline_completion(true);
    f.set("").input("a/").expect_text("a/‸only");
}

#[gtk::test]
fn recipients_may_be_quoted_and_are_replaced_whole() {
    let people = Source::new(&strings(&["\"Berg, Anna\" <a@b.c>", "Annie <n@b.c>"]));
    people.set_separators(Some(","));
    people.set_quote_characters(Some("\""));
    let (f, _) = entry(&people, &["preselect", "replace-word"]);
    f.input("x, \"Berg, An").press("Return").expect_text("x, \"Berg, Anna\" <a@b.c>‸");
    f.set("An‸a \"B, C\" <c@d.e>, Bob").press("n Return").expect_text("Annie <n@b.c>‸, Bob");
}

#[gtk::test]
fn a_combo_box_shows_all_and_stays_closed_when_its_window_comes_back() {
    let (f, _) = entry(&Source::new(&strings(&["Cairo", "Lagos"])), &["open-on-focus"]);
    f.input(" Cai").expect_rows(&["Cairo"]).press("Down Return").expect_text("Cairo‸");
    f.view.select_region(0, -1);
    f.act("show-all").expect_rows(&["Cairo", "Lagos"]).press("BackSpace").expect_rows(&["Cairo"]);
    f.completion.show_all();
    f.press("Up Return").expect_text("Lagos‸");
    let next = f.view.next_sibling().unwrap();
    next.grab_focus();
    f.view.inner().downcast::<gtk::Text>().unwrap().grab_focus_without_selecting();
    f.expect_rows(&["Lagos"]).press("Down Return");
    drop(gtk::TextView::fixture());
    f.window.present();
    wait_for(|| f.window.is_active());
    f.press("Shift_L").expect_closed();
}

#[gtk::test]
fn a_row_shows_why_it_is_there() {
    let path = |end| format!("{}/needle/{}/{end}", "/a/long/way".repeat(6), "down/there".repeat(6));
    let items = [
        Item::new(&path("one.txt")),
        Item::new(&path("two.txt")),
        with_keyword("Quarterly Numbers", "budget"),
    ];
    let source = Source::new(&store(&items));
    source.set_matching_algorithm(MatchingAlgorithm::Fuzzy);
    let (f, _) = entry(&source, &[]);
    f.input("needle").settle();
    for (cell, end) in f.cells().iter().zip(["one.txt", "two.txt"]) {
        let in_sight = drawn_text(cell);
        assert!(in_sight.contains("needle") && in_sight.ends_with(end), "{in_sight}");
    }
    assert_eq!(f.set("").input("budg").labels(), ["Quarterly Numbers|budget|"]);
    assert_eq!(
        (f.cells()[0].filter(), f.cells()[0].keyword()),
        ("budg".into(), Some("budget".into()))
    );
    assert_eq!(f.set("").input("Quart").labels(), ["Quarterly Numbers|"]);
}

#[gtk::test]
fn a_cell_file_has_handlers_and_a_source_knows_its_entry() {
    let source = Source::new(&strings(&["abc"]));
    let ((f, log), scope) = (entry(&source, &[]), gtk::BuilderRustScope::new());
    let (pressed, entry) = (log.clone(), f.view.clone());
    scope.add_callback("shout", |values| {
        Some(values[1].get::<String>().ok()?.to_uppercase().into())
    });
    scope.add_callback("pressed", move |_| {
        pressed.push("pressed");
        None
    });
    f.completion
        .add_cell_search_path(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/widget/cells/scoped"));
    f.completion.set_cell_scope(Some(scope.upcast_ref::<gtk::BuilderScope>()));
    assert_eq!(f.input("ab").labels(), ["AB"]);
    descendants::<gtk::Button>(&f.cells()[0])[0].emit_clicked();
    let seen = log.clone();
    source.connect_item_selected(move |_, context, _| {
        seen.push(context.editable() == Some(entry.clone()))
    });
    f.press("Down");
    assert_eq!(log.all(), ["pressed", "true"]);
}
