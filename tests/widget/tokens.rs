//! Tokens, in the cases that the model in `twin/tokens.rs` does not have.

use gtk::graphene::Point;
use sourceview5::prelude::*;

use crate::harness::*;

fn person(name: &str, id: &str) -> Item {
    let item = Item::new(name);
    item.set_token_id(Some(id));
    item
}

fn people() -> MarkerSource {
    let people = [("Ada Sample", "a1"), ("Ada Sample", "a2"), ("שרה לוי", "s"), ("किरण की", "k")];
    let source = MarkerSource::new("@", &store(&people.map(|(name, id)| person(name, id))));
    source.set_allow_spaces(true);
    source
}

/// Runs `check` on a GtkTextView and on a GtkSourceView.
pub fn in_both(check: impl Fn(&Fixture)) {
    sourceview5::init();
    for view in [gtk::TextView::new(), sourceview5::View::new().upcast()] {
        let f = Fixture::new(&view);
        f.completion.add_source(&people());
        check(&f);
    }
}

/// The text and its caret, with each token as `{id:text}`.
pub fn shown(f: &Fixture) -> String {
    let mut parts: Vec<_> =
        f.text().replace('‸', "").chars().chain(['\0']).map(String::from).collect();
    for token in f.completion.tokens() {
        parts[token.start() as usize].insert_str(0, &format!("{{{}:", token.id()));
        parts[token.end() as usize - 1].push('}');
    }
    parts[f.buffer().cursor_position() as usize].insert(0, '‸');
    parts.concat().replace('\0', "")
}

#[track_caller]
pub fn after(f: &Fixture, keys: &str, wanted: &str) {
    f.press(keys);
    expect(|| shown(f), wanted);
}

/// Sets the text from one that is written as [`shown`] gives it. The caret is at the end by default.
pub fn write(f: &Fixture, marked: &str) {
    let (mut text, mut tokens) = (String::new(), Vec::new());
    for part in marked.split(['{', '}']).collect::<Vec<_>>().chunks(2) {
        text += part[0];
        if let Some((id, name)) = part.get(1).and_then(|it| it.split_once(':')) {
            let start = text.replace('‸', "").chars().count() as i32;
            tokens.push((start, start + name.chars().count() as i32, id));
            text += name;
        }
    }
    f.set(&text);
    assert!(tokens.into_iter().all(|(start, end, id)| f.completion.add_token(start, end, id)));
    f.settle();
}

/// The same as [`shown`], without the caret.
pub fn content(f: &Fixture) -> String {
    shown(f).replace('‸', "")
}

pub fn point(f: &Fixture, offset: i32) -> Point {
    let place = f.view.iter_location(&f.buffer().iter_at_offset(offset));
    let origin = f.bounds(&f.view);
    Point::new(
        origin.x() + place.x() as f32 + 1.0,
        origin.y() + (place.y() + place.height() / 2) as f32,
    )
}

#[gtk::test]
fn namesakes_stay_apart_through_editing_and_undo() {
    in_both(|f| {
        after(f, "at a Return at a Down Return", "{a1:@Ada Sample} {a2:@Ada Sample} ‸");
        after(f, "BackSpace comma Left", "{a1:@Ada Sample} {a2:@Ada Sample}‸,");
        after(f, "Left BackSpace", "{a1:@Ada Sample}‸{a2:@Ada Sample},");
        after(f, "x", "{a1:@Ada Sample}x‸{a2:@Ada Sample},");
        f.expect_closed();
        after(f, "ctrl+Delete", "{a1:@Ada Sample}x‸,");
        f.press("ctrl+z");
        assert_eq!(shown(f).replace('‸', ""), "{a1:@Ada Sample}x{a2:@Ada Sample},");
        after(f, "Home ctrl+Right", "{a1:@Ada Sample}‸x{a2:@Ada Sample},");
        after(f, "ctrl+BackSpace", "‸x{a2:@Ada Sample},");
        f.input("@Ada Sample");
        assert_eq!(shown(f), "@Ada Sample‸x{a2:@Ada Sample},");
    });
}

#[gtk::test]
fn a_token_has_the_marker_that_stays_and_the_closing_signs() {
    let source = MarkerSource::new("[[", &store(&[person("Plan", "p")]));
    source.set_closing_text("]] ");
    let f = Fixture::source(&source);
    after(&f, "bracketleft bracketleft p Return", "{p:[[Plan]]} ‸");
    source.set_keep_marker(false);
    source.set_closing_text(" ");
    after(f.set(""), "bracketleft bracketleft p Return", "{p:Plan} ‸");
    assert_eq!(f.completion.tokens()[0].text(), "Plan");
    for (marker, closing, left) in [
        ("@", ", ", "{m:@milo}, ‸"),
        ("@", ": ", "{m:@milo}: ‸"),
        (":", ": ", "{m::milo:} ‸"),
        ("[[", "]], ", "{m:[[milo]]}, ‸"),
        ("<@", ">", "{m:<@milo>}‸"),
    ] {
        let source = MarkerSource::new(marker, &store(&[person("milo", "m")]));
        source.set_closing_text(closing);
        let f = Fixture::source(&source);
        assert_eq!(shown(f.input(marker).input("mi").accept()), left);
    }
}

#[gtk::test]
fn text_on_trial_is_a_token_only_once_it_is_kept() {
    in_both(|f| {
        f.completion.set_inline_selection(true);
        after(f, "at a Down", "@Ada Sample‸");
        after(f, "Escape", "@a‸");
        after(f.set(""), "at a Down comma", "{a2:@Ada Sample},‸");
        f.completion.set_inline_selection(false);
        f.completion.set_inline_completion(true);
        after(f.set(""), "at A End", "{a1:@Ada Sample}‸");
    });
}

#[gtk::test]
fn right_to_left_text_and_letters_with_marks_go_whole() {
    in_both(|f| {
        f.input("שלום @ש").accept();
        after(f, "Right", "שלום {s:@שרה לוי}‸ ");
        after(f, "Right", "שלום ‸{s:@שרה לוי} ");
        after(f, "Left BackSpace", "שלום ‸ ");
        f.set("").input("@क").accept();
        after(f, "BackSpace BackSpace", "‸");
        // Here the token's direction is not that of its line.
        f.set("hi ").input("@ש").accept().input("ok");
        for (key, end) in [("Left", 0), ("Right", 14)] {
            for _ in 0..16 {
                f.press(key);
                assert!(!(4..11).contains(&f.buffer().cursor_position()), "{}", shown(f));
            }
            assert_eq!(f.buffer().cursor_position(), end, "{}", shown(f));
        }
    });
}

#[gtk::test]
fn the_pointer_and_the_vertical_arrows_stop_at_the_nearer_end() {
    in_both(|f| {
        f.view.set_monospace(true);
        f.input("@a").accept().input("\nsomething else").settle();
        after(f, "Home Right Right Up", "‸{a1:@Ada Sample} \nsomething else");
        xtest::click(&f.window, point(f, 9));
        expect(|| shown(f), "{a1:@Ada Sample}‸ \nsomething else");
        f.point_at(point(f, 17));
        hold_button(true);
        f.point_at(point(f, 20)).point_at(point(f, 8));
        hold_button(false);
        expect(|| f.view.marked(), "@Ada Sample \nsome");
    });
}

#[gtk::test]
fn a_drag_and_a_middle_click_keep_the_id() {
    in_both(|f| {
        f.view.set_monospace(true);
        f.press("at a Down Return").input("and so on").press("Home shift+Right").settle();
        f.point_at(point(f, 4));
        hold_button(true);
        let step = (point(f, 1).x() - point(f, 0).x()) as i32;
        for _ in 4..30 {
            move_pointer_by(step, 0);
            f.settle();
        }
        wait_for(|| {
            [1, -1].into_iter().for_each(|x| move_pointer_by(x, 0));
            f.view.state_flags().contains(gtk::StateFlags::DROP_ACTIVE)
        });
        hold_button(false);
        expect(|| shown(f).replace('‸', ""), " and so on{a2:@Ada Sample}");
    });
    in_both(|f| {
        f.input("see @a").press("Down Return BackSpace shift+Left").point_at(point(f, 0));
        xdotool("click 2");
        expect(|| shown(f).replace('‸', ""), "{a2:@Ada Sample}see {a2:@Ada Sample}");
    });
}

#[gtk::test]
fn other_programs_get_the_text_and_give_no_id() {
    let f = Fixture::source(&people());
    f.press("at a Return ctrl+a ctrl+c");
    let text = glib::MainContext::default().block_on(f.view.clipboard().read_text_future());
    assert_eq!(text.unwrap().unwrap(), "@Ada Sample ");
    f.view.clipboard().set_text("@Ada Sample ");
    after(&f, "End ctrl+v", "{a1:@Ada Sample} @Ada Sample ‸");
}

#[gtk::test]
fn vim_passes_a_token_and_never_loses_its_text_or_gives_a_wrong_id() {
    let f = crate::trials::vim::editor(true);
    f.completion.add_source(&people());
    f.press("i at a Down Return o k Escape 0");
    after(&f, "l", "{a2:@Ada Sample}‸ ok");
    after(&f, "h x", "‸Ada Sample ok");
    assert_eq!(content(f.press("u")), "{a2:@Ada Sample} ok");
    assert_eq!(content(f.press("y y p")), "{a2:@Ada Sample} ok\n@Ada Sample ok");
    f.press("d d colon percent s slash S a m p l e slash B y r o n slash Return");
    assert_eq!(content(&f), "@Ada Byron ok");

    write(&f, "{a1:@Ada Sample} ok");
    f.buffer().select_range(&f.buffer().start_iter(), &f.buffer().end_iter());
    f.view.emit_copy_clipboard();
    f.set("").press("i x").view.emit_paste_clipboard();
    expect(|| content(&f), "x{a1:@Ada Sample} ok");
}

#[gtk::test]
fn the_app_adds_and_removes_tokens_and_all_views_share_them() {
    let f = Fixture::source(&people());
    let (other, log) = (gtk::TextView::with_buffer(&f.buffer()), Log::default());
    let second = Completion::new(&other);
    second.connect_tokens_changed(glib::clone!(
        #[strong]
        log,
        move |it| log.push(it.tokens().len())
    ));
    f.input("hé @Ada").expect_rows(&["Ada Sample", "Ada Sample"]);
    for (start, end) in [(2, 2), (-1, 2), (3, 8), (5, 3), (i32::MIN, i32::MAX)] {
        assert!(!f.completion.add_token(start, end, "x"));
    }
    let tag = f.completion.token_tag().unwrap();
    assert_eq!(f.buffer().tag_table().size(), 0);
    assert!(f.completion.add_token(3, 7, "x") && !f.completion.add_token(0, 4, "y"));
    assert!(f.expect_closed().completion.add_token(0, 3, "x"));
    assert_eq!((shown(&f), second.token_tag()), ("{x:hé }{x:@Ada}‸".into(), Some(tag.clone())));
    f.buffer().remove_all_tags(&f.buffer().start_iter(), &f.buffer().end_iter());
    assert!(f.buffer().start_iter().has_tag(&tag));
    expect(|| log.all(), ["1", "2"]);
    let first = f.completion.tokens().remove(0);
    second.remove_tokens(1, 3);
    assert_eq!((shown(&f), first.text()), ("hé {x:@Ada}‸".into(), "hé ".into()));
    f.buffer().set_text("");
    expect(|| log.all(), ["1", "2", "0"]);
}

#[gtk::test]
fn an_entry_takes_plain_text() {
    let f = Fixture::<gtk::Editable>::plain(&people());
    f.press("at a Return BackSpace BackSpace").expect_text("@Ada Sampl‸");
    assert!(!f.completion.add_token(0, 2, "x") && f.completion.tokens().is_empty());
    assert_eq!(f.completion.token_tag(), None);
}

#[gtk::test]
fn the_history_tells_namesakes_apart() {
    let f = Fixture::source(&people());
    f.completion.set_history(Some(&History::new()));
    after(&f, "at a Down Return at a Return", "{a2:@Ada Sample} {a2:@Ada Sample} ‸");
}

#[gtk::test]
fn a_handler_that_makes_many_tokens_hears_of_them_once() {
    let (f, log) = (Fixture::source(&people()), Log::default());
    f.set(&"@a\n".repeat(3500)).completion.connect_tokens_changed(glib::clone!(
        #[strong]
        log,
        move |it| {
            log.push(it.tokens().len());
            (0..3500).for_each(|at| _ = it.add_token(3 * at, 3 * at + 2, "a"));
        }
    ));
    f.completion.add_token(0, 2, "a");
    expect(|| log.all(), ["1", "3500"]);
}

#[gtk::test]
fn the_tokens_are_those_of_the_text_in_the_middle_of_a_deletion() {
    let (f, log) = (Fixture::source(&people()), Log::default());
    write(&f, "one {a:@Ada} {b:@Bo}");
    let (completion, heard) = (f.completion.clone(), log.clone());
    f.press("Home shift+Right shift+Right").buffer().connect_has_selection_notify(move |_| {
        completion
            .tokens()
            .iter()
            .for_each(|it| heard.push(format!("{} {}", it.start(), it.text())));
    });
    f.press("Delete");
    assert_eq!(log.all(), ["2 @Ada", "7 @Bo"]);
}

#[gtk::test]
fn a_later_handler_may_move_an_insertion() {
    for by_key in [true, false] {
        for (typed, left) in [("(", "a(){m:@milo} b"), ("!", "a{m:@milo} b!")] {
            let f = Fixture::source(&people());
            write(&f, "a‸{m:@milo} b");
            f.buffer().connect_local("insert-text", false, |values| {
                // SAFETY: the signal lends its own iterator, which a handler in C or Python may move.
                let at = unsafe {
                    &mut *glib::gobject_ffi::g_value_get_boxed(values[1].as_ptr())
                        .cast::<gtk::TextIter>()
                };
                match values[2].get().unwrap() {
                    "(" => {
                        at.buffer().insert(at, ")");
                        at.backward_char();
                    }
                    "!" => at.forward_to_end(),
                    _ => (),
                }
                None
            });
            if by_key {
                _ = f.input(typed)
            } else {
                f.buffer().insert_at_cursor(typed)
            }
            assert_eq!(content(&f), left);
        }
    }
}

#[gtk::test]
fn undo_puts_a_token_back_in_its_own_place() {
    let f = Fixture::source(&people());
    for (marked, key) in [("‸@milo{m:@milo}", "Delete"), ("{m:@milo}@milo‸", "BackSpace")] {
        write(&f, marked);
        f.press(&[key; 6].join(" ")).expect_text("‸");
        while f.buffer().can_undo() {
            f.press("ctrl+z");
        }
        assert_eq!(content(&f), marked.replace('‸', ""));
    }
}

#[gtk::test]
fn undo_brings_a_token_back_after_a_step_of_many_edits() {
    let f = Fixture::source(&people());
    write(&f, "{m:@milo}");
    let buffer = f.buffer();
    buffer.begin_user_action();
    buffer.delete(&mut buffer.start_iter(), &mut buffer.end_iter());
    (0..22_000).for_each(|_| buffer.insert(&mut buffer.start_iter(), "\n"));
    buffer.end_user_action();
    buffer.undo();
    assert_eq!(content(&f), "{m:@milo}");
}

#[gtk::test]
fn an_item_is_freed_once_undo_cannot_bring_its_token_back() {
    let items = store(&[person("milo", "m")]);
    let (f, item) =
        (Fixture::source(&MarkerSource::new("@", &items)), items.item(0).unwrap().downgrade());
    after(&f, "at m Return", "{m:@milo} ‸");
    f.completion.sources().iter().for_each(|it| f.completion.remove_source(it));
    items.remove_all();
    f.buffer().set_text("");
    wait_for(|| item.upgrade().is_none());
}
