//! Somebody else edits the text while the user completes a word.

use crate::{harness::*, on_both};

const PEOPLE: [&str; 3] = ["mika", "milo", "mina"];

/// Replaces `removed` characters at the offset `at`, as a program does.
fn edit<V: Field>(f: &Fixture<V>, at: i32, removed: i32, text: &str) {
    if let Some(view) = f.view.dynamic_cast_ref::<gtk::TextView>() {
        let buffer = view.buffer();
        let [mut start, mut end] = [at, at + removed].map(|at| buffer.iter_at_offset(at));
        buffer.delete(&mut start, &mut end);
        buffer.insert(&mut start, text);
    } else {
        let buffer = f.view.inner().property::<gtk::EntryBuffer>("buffer");
        buffer.delete_text(at as u16, Some(removed as u16));
        if !text.is_empty() {
            buffer.insert_text(at as u16, text);
        }
    }
    f.settle();
}

/// Edits before the word and after it. `one ‸ two` becomes `first ‸ two, three`.
fn edit_around<V: Field>(f: &Fixture<V>) {
    edit(f, 0, 3, "first");
    edit(f, f.text().chars().count() as i32 - 1, 0, ", three");
}

fn mentions<V: Field>() -> Fixture<V> {
    let f = Fixture::<V>::plain(&MarkerSource::new("@", &strings(&PEOPLE)));
    f.set("one ‸ two");
    f
}

fn snippet(body: &str) -> Fixture {
    let item = Item::new("go");
    item.set_snippet(Some(body));
    let f = Fixture::items(&store(&[item, Item::new("alpha"), Item::new("alps")]));
    f.set("one\n‸\ntwo").input("go").accept();
    f
}

on_both!(the_chosen_row_stays);
fn the_chosen_row_stays<V: Field>() {
    let f = mentions::<V>();
    f.press("at m i Down Down").expect_selected("mina");
    edit_around(&f);
    f.expect_selected("mina").press("Return");
    assert_eq!(f.text().replace('‸', ""), "first @mina two, three");
}

on_both!(a_dismissal_stays);
fn a_dismissal_stays<V: Field>() {
    let f = mentions::<V>();
    f.press("at m Escape");
    edit_around(&f);
    f.press("i").expect_closed().press("space at").expect_rows(&PEOPLE);
}

on_both!(an_edit_in_the_word_closes_the_list);
fn an_edit_in_the_word_closes_the_list<V: Field>() {
    let f = V::completing(&strings(&["mika", "milo", "xmi"]));
    for (at, removed, text) in [(5, 1, ""), (5, 0, "i"), (4, 0, "x"), (3, 1, ""), (4, 2, "mi")] {
        assert!(f.set("one ‸ two").input("mi").completion.active());
        edit(&f, at, removed, text);
        f.expect_closed();
    }
    f.set("one ‸ two").input("mi");
    edit(&f, 4, 0, "and ");
    f.accept().expect_text("one and mika‸ two");
}

#[gtk::test]
fn text_that_is_added_at_the_caret_gets_no_list_unless_any_change_opens_one() {
    let f = Fixture::words(&PEOPLE);
    f.input("mi");
    edit(&f, 2, 0, " and mi");
    f.expect_closed().completion.set_activation(Activation::AnyChange);
    edit(&f, 9, 0, "l");
    f.expect_rows(&["milo"]).press("Escape");
    edit(&f, 0, 0, "mi ");
    f.expect_closed();
}

on_both!(a_request_and_its_answer_stay);
fn a_request_and_its_answer_stay<V: Field>() {
    let (slow, f) = (Slow::new(), V::completing(&strings(&[])));
    slow.set_separators(Some(" "));
    slow.set_prefiltered(true);
    f.completion.add_source(&slow);
    f.set("one ‸ two").input("m");
    edit_around(&f);
    assert_eq!((slow.is_cancelled("m"), slow.request("m").0.text_before(3)), (false, "t m".into()));
    slow.reply("m", &PEOPLE);
    f.expect_rows(&PEOPLE);
    edit(&f, 0, 0, "the ");
    f.expect_rows(&PEOPLE).accept().expect_text("the first mika‸ two, three");
    assert_eq!(slow.asked(), ["m"]);
}

on_both!(a_delay_runs_on);
fn a_delay_runs_on<V: Field>() {
    let f = mentions::<V>();
    f.completion.set_delay(300);
    f.input("@m");
    edit_around(&f);
    f.expect_rows(&PEOPLE);
}

on_both!(a_range_and_extra_edits_follow_their_text);
fn a_range_and_extra_edits_follow_their_text<V: Field>() {
    let (slow, f) = (Slow::new(), V::completing(&strings(&[])));
    slow.set_separators(Some(" ."));
    f.completion.add_source(&slow);
    for is_answered_late in [false, true] {
        f.set("one x.‸ two").input("m");
        let ((context, list), item) = (slow.request("m"), Item::new("milo"));
        if is_answered_late {
            edit_around(&f);
        }
        item.set_range(&context, 4..7);
        item.add_edit(&context, 8..9, "T");
        item.add_edit(&context, 3..3, "!");
        list.extend(&[item]);
        list.finish();
        f.expect_rows(&["milo"]);
        if !is_answered_late {
            edit_around(&f);
        }
        f.input("i").accept().expect_text("!first milo‸ Two, three");
    }
}

#[gtk::test]
fn a_range_that_somebody_has_written_in_is_left_alone() {
    let slow = Slow::new();
    let f = Fixture::source(&slow);
    f.set("old words ").input("m");
    let ((context, list), item) = (slow.request("m"), Item::new("milo"));
    item.set_range(&context, 0..11);
    list.extend(&[item]);
    list.finish();
    f.expect_rows(&["milo"]);
    edit(&f, 4, 0, "and new ");
    f.accept().expect_text("old and new words milo‸");
}

on_both!(text_on_trial_stays_and_is_taken_back_in_its_new_place);
fn text_on_trial_stays_and_is_taken_back_in_its_new_place<V: Field>() {
    let f = V::completing(&strings(&["mirela", "mirko"]));
    f.completion.set_inline_completion(true);
    f.completion.set_inline_selection(true);
    f.set("one ‸ two").input("m");
    edit_around(&f);
    assert_eq!(f.view.marked(), "ir");
    f.press("Escape").expect_text("first m‸ two, three");
    f.set("one ‸ two").input("m").press("Down");
    let shown = f.selected().unwrap();
    edit_around(&f);
    f.expect_selected(&shown).expect_text(&format!("first {shown}‸ two, three"));
    f.press("Escape").expect_text("first m‸ two, three");
}

#[gtk::test]
fn ghost_text_stays() {
    let f = Fixture::words(&["see you on Monday"]);
    f.completion.set_ghost_text(true);
    f.completion.set_popup_completion(false);
    f.set("one ‸\ntwo").input("see yo");
    edit_around(&f);
    f.press("Tab").expect_text("first see you on Monday‸\ntwo, three");
}

#[gtk::test]
fn a_snippet_goes_on() {
    let f = snippet("${1:p} and $1, ${2:q}");
    edit(&f, 4, 0, "new line\n");
    edit(&f, 23, 0, " end");
    edit(&f, 0, 3, "first");
    f.press("x Tab y Tab").expect_text("first\nnew line\nx and x, y‸ end\ntwo");
}

#[gtk::test]
fn a_find_bar_that_replaces_a_word_is_not_typing() {
    let (view, bar) = (gtk::TextView::builder().vexpand(true).build(), gtk::Entry::new());
    let column = gtk::Box::new(gtk::Orientation::Vertical, 0);
    column.append(&view);
    column.append(&bar);
    let f = Fixture::within(&view, &column);
    f.completion.add_source(&Source::new(&strings(&PEOPLE)));
    f.set("say hello");
    bar.grab_focus();
    let buffer = f.buffer();
    buffer.begin_user_action();
    buffer.delete(&mut buffer.iter_at_offset(4), &mut buffer.end_iter());
    buffer.insert_at_cursor("mi");
    buffer.end_user_action();
    view.grab_focus();
    f.settle();
    f.expect_closed().input("l").expect_rows(&["milo"]);
}

#[gtk::test]
fn a_collaborator_may_use_user_actions_and_a_second_view() {
    let f = mentions::<gtk::TextView>();
    let other = gtk::TextView::with_buffer(&f.buffer());
    Completion::new(&other).add_source(&Source::new(&strings(&PEOPLE)));
    f.press("at m Down");
    f.buffer().insert_interactive(&mut f.buffer().start_iter(), "hi ", true);
    f.settle();
    f.expect_selected("milo").accept();
    assert_eq!(f.text().replace('‸', ""), "hi one @milo two");
}

#[gtk::test]
fn an_app_that_copies_each_edit_hears_of_a_cause_before_its_effect() {
    for after in [false, true] {
        let f = snippet("${1:p} and $1.");
        let copy = gtk::TextBuffer::new(None);
        copy.set_text(&f.text().replace('‸', ""));
        let [inserted, deleted] = [copy.clone(), copy.clone()];
        f.buffer().connect_local("insert-text", after, move |values| {
            let (at, text) =
                (values[1].get::<gtk::TextIter>().ok()?, values[2].get::<&str>().ok()?);
            let start = at.offset() - if after { text.len() as i32 } else { 0 };
            inserted.insert(&mut inserted.iter_at_offset(start), text);
            None
        });
        let pending = std::rc::Rc::new(std::cell::RefCell::new(Vec::new()));
        let noted = pending.clone();
        f.buffer().connect_delete_range(move |_, start, end| {
            noted.borrow_mut().push([start.offset(), end.offset()]);
        });
        f.buffer().connect_local("delete-range", after, move |_| {
            let [mut start, mut end] =
                pending.borrow_mut().pop()?.map(|at| deleted.iter_at_offset(at));
            deleted.delete(&mut start, &mut end);
            None
        });
        f.press("e m").expect_text("one\nem‸ and em.\ntwo");
        assert_eq!(copy.property::<String>("text"), "one\nem and em.\ntwo");
    }
}

#[gtk::test]
fn previews_in_a_stop_leave_the_history_as_it_was() {
    let f = snippet("${1:p} and $1, $2");
    f.completion.set_inline_selection(true);
    f.press("a l");
    for _ in 0..110 {
        f.completion.show();
        f.view.activate_action("completion.next", None).unwrap();
        assert_eq!(f.text(), "one\nalps‸ and alps, \ntwo");
        f.view.activate_action("completion.dismiss", None).unwrap();
    }
    f.press("x Tab y").expect_text("one\nalx and alx, y‸\ntwo");
    (0..8).for_each(|_| f.buffer().undo());
    assert_eq!(f.text().replace('‸', ""), "one\n\ntwo");
}

#[gtk::test]
fn previews_in_an_entry_leave_the_history_as_it_was() {
    let f = gtk::Editable::completing(&strings(&PEOPLE));
    f.completion.set_inline_selection(true);
    f.press("o n e space m");
    for _ in 0..110 {
        f.completion.show();
        f.view.activate_action("completion.next", None).unwrap();
        assert_eq!(f.text(), "one milo‸");
        f.view.activate_action("completion.dismiss", None).unwrap();
    }
    f.press("ctrl+shift+z")
        .expect_text("one m‸")
        .press("ctrl+z ctrl+z ctrl+z ctrl+z")
        .expect_text("‸");
}

#[cfg(feature = "lsp")]
#[gtk::test]
fn a_servers_range_and_imports_follow_their_text() {
    use serde_json::json;

    use crate::language_server::{Served, edit as text_edit};

    let imports = json!([text_edit(1, 0, 0, "use a;\n"), text_edit(3, 0, 3, "TWO")]);
    let item = json!({ "label": "abc", "textEdit": text_edit(2, 0, 1, "abc"), "additionalTextEdits": imports });
    let s = Served::ready(json!({ "list": [item] }));
    s.f.set("one\nx\n‸\ntwo").input("a").expect_rows(&["abc"]);
    edit(&s.f, 0, 3, "first\nsecond");
    s.f.input("b").accept().expect_text("first\nsecond\nuse a;\nx\nabc‸\nTWO");
    assert_eq!(s.asked().len(), 1);
}

on_both!(a_mention_is_completed_again_once_the_app_has_cleared_the_text);
fn a_mention_is_completed_again_once_the_app_has_cleared_the_text<V: Field>() {
    let f = Fixture::<V>::plain(&MarkerSource::new("@", &strings(&PEOPLE)));
    f.input("@m").accept().view.fill("", 0);
    f.input("@m").expect_rows(&PEOPLE);
}
