//! The defaults of the view, and when its flow runs.

use crate::harness::*;

#[gtk::test]
fn a_word_list_completes_without_a_subclass() {
    let f = Fixture::words(&["help", "world", "hello"]);
    let log = Log::default();
    let seen = log.clone();
    f.ours().connect_accepted(move |view, trigger, item| {
        seen.push(format!("{} {} {}", trigger.name(), key_of(item), view.buffer().char_count()));
    });
    f.input("say he").expect_rows(&["help", "hello"]).expect_selected("help");
    assert_eq!(f.ours().autocomplete_filter(), "he");
    assert_eq!(f.highlighted(), ["he"]);
    f.input("ll").expect_rows(&["hello"]).backspace().expect_rows(&["help", "hello"]);
    f.act("next").accept().expect_text("say hello‸").expect_closed();
    assert_eq!(log.all(), ["default hello 9"]);
}

#[gtk::test]
fn each_default_is_as_documented() {
    let f = Fixture::new(&AutocompleteTextView::new());
    let view = f.ours();
    assert_eq!(view.matching_algorithm(), MatchingAlgorithm::Prefix);
    assert_eq!(view.case_matching(), CaseMatching::Sensitive);
    assert!(!view.ignore_accents() && view.items().is_none());
    assert_eq!(view.completion().activation(), Activation::Typing);

    f.set("one\u{a0}t.wö‸ three");
    let trigger = view.trigger_for_current_position().unwrap();
    assert_eq!(
        (trigger.name().as_str(), trigger.marker(), trigger.keep_marker()),
        ("default", None, true)
    );
    assert_eq!(view.range_for_current_position(), 4..8);
    assert_eq!(view.autocompletion_list_for_trigger(&trigger).n_items(), 0);
    let hello = gtk::StringObject::new("hello").upcast();
    assert_eq!(
        ["hell", "Hell", ""].map(|filter| view.item_matches_filter(&hello, filter)),
        [1.0, 0.0, 1.0]
    );
    assert_eq!(view.cell_type_for_trigger(&Trigger::new("person"), &hello), "person");
    assert_eq!(view.text_for_object(Item::new("key").upcast_ref()), "key");
    assert_eq!(view.text_for_object(gio::Menu::new().upcast_ref()), "GMenu");
    view.insert_object(&trigger, &hello, 4..8);
    f.expect_text("one\u{a0}hello‸ three");
}

#[gtk::test]
fn active_is_notified_exactly_when_the_popover_comes_and_goes() {
    let f = Fixture::words(&["abc"]);
    let log = Log::default();
    let seen = log.clone();
    f.view.connect_notify_local(Some("autocompletion-active"), move |view, _| {
        let showing = descendants::<gtk::Popover>(view).iter().any(WidgetExt::is_mapped);
        seen.push(format!("{} {showing}", view.property::<bool>("autocompletion-active")));
    });
    f.input("abx").expect_closed().backspace().expect_rows(&["abc"]).input(" ").expect_closed();
    assert_eq!(log.all(), ["true true", "false false", "true true", "false false"]);
}

#[gtk::test]
fn an_open_list_follows_its_options_and_its_model() {
    let items = strings(&["Éclair", "eclipse", "cycle"]);
    let f = Fixture::items(&items);
    f.input("ec").expect_rows(&["eclipse"]);
    f.ours().set_case_matching(CaseMatching::Insensitive);
    f.ours().set_ignore_accents(true);
    f.expect_rows(&["Éclair", "eclipse"]);
    items.splice(0, 1, &["deck"]);
    f.expect_rows(&["eclipse"]);
    f.ours().set_matching_algorithm(MatchingAlgorithm::Substring);
    f.expect_rows(&["deck", "eclipse"]);
    f.ours().set_items(Some(&strings(&["echo"])));
    f.expect_rows(&["echo"]);
}

#[gtk::test]
fn a_replaced_buffer_is_followed_and_the_old_one_is_not() {
    let f = Fixture::words(&["hello"]);
    let old = f.buffer();
    f.input("h").expect_rows(&["hello"]);
    f.view.set_buffer(Some(&gtk::TextBuffer::new(None)));
    old.insert_interactive_at_cursor("e", true);
    f.expect_closed().input("he").expect_rows(&["hello"]).accept().expect_text("hello‸");
    f.view.set_buffer(gtk::TextBuffer::NONE);
    f.expect_closed().input("h").expect_rows(&["hello"]);
    assert_eq!(old.char_count(), 2);
}

#[gtk::test]
fn activation_decides_what_opens_the_list() {
    let f = Fixture::words(&["hello"]);
    f.buffer().insert_at_cursor("h");
    f.expect_closed().input("e").expect_rows(&["hello"]);
    f.buffer().insert_at_cursor("l");
    expect(|| f.ours().autocomplete_filter(), "hel");
    f.expect_rows(&["hello"]);

    f.completion.set_activation(Activation::Manual);
    f.set("").input("h").expect_closed().act("show").expect_rows(&["hello"]);
    f.input("e").expect_rows(&["hello"]);

    f.completion.set_activation(Activation::AnyChange);
    f.set("").buffer().insert_at_cursor("he");
    f.expect_rows(&["hello"]).accept().expect_closed();
    f.completion.hide();
    f.buffer().set_text("hel");
    f.expect_rows(&["hello"]);
}

#[gtk::test]
fn undo_and_redo_do_not_open_the_list() {
    let f = Fixture::words(&["hello"]);
    f.input("he").accept().buffer().undo();
    f.expect_text("he‸").expect_closed().buffer().redo();
    f.expect_text("hello‸").expect_closed();
}

#[gtk::test]
fn a_request_works_on_an_empty_range_and_is_its_own_undo_step() {
    let f = Fixture::words(&["one", "two"]);
    f.input("a ").expect_closed().ours().show_autocomplete();
    assert!(f.ours().autocompletion_is_active());
    f.expect_rows(&["one", "two"]).ours().hide_autocomplete();
    assert!(!f.ours().autocompletion_is_active());
    f.act("show").accept().expect_text("a one‸").buffer().undo();
    f.expect_text("a ‸");
}

#[gtk::test]
fn a_view_outside_any_window_does_nothing() {
    keep_alive();
    let view = AutocompleteTextView::new();
    view.set_items(Some(&strings(&["hello"])));
    view.buffer().insert_interactive_at_cursor("h", true);
    view.show_autocomplete();
    drain();
    assert!(!view.autocompletion_is_active() && !view.completion().accept());
}

#[gtk::test]
fn a_marker_is_left_out_of_the_filter_and_kept_unless_told() {
    for (keep, result) in [(true, "@bob‸"), (false, "bob‸")] {
        let (view, f) = Scripted::shown(&["ann", "bob"]);
        view.on_trigger(move || {
            let trigger = Trigger::with_marker("person", "@");
            trigger.set_keep_marker(keep);
            Some(trigger)
        });
        f.input("@").expect_rows(&["ann", "bob"]).input("b").expect_rows(&["bob"]);
        assert_eq!(view.autocomplete_filter(), "b");
        f.accept().expect_text(result);
    }
}

#[gtk::test]
fn read_only_text_is_not_completed() {
    let f = Fixture::words(&["hello"]);
    f.input("h").expect_rows(&["hello"]).view.set_editable(false);
    f.expect_closed().act("show").expect_closed().view.set_editable(true);

    let buffer = f.set("hel").buffer();
    let locked = buffer.create_tag(None, &[("editable", &false)]).unwrap();
    buffer.apply_tag(&locked, &buffer.start_iter(), &buffer.iter_at_offset(1));
    f.input("l").expect_closed().act("show").expect_closed().expect_text("hell‸");

    f.set("").input("he").expect_rows(&["hello"]);
    buffer.apply_tag(&locked, &buffer.start_iter(), &buffer.iter_at_offset(1));
    assert!(!f.completion.accept());
    f.expect_text("he‸");
}

#[gtk::test]
fn embedded_widgets_and_hidden_text_do_not_shift_offsets() {
    let f = Fixture::words(&["hello"]);
    let buffer = f.set("x ").buffer();
    let hidden = buffer.create_tag(None, &[("invisible", &true)]).unwrap();
    buffer.apply_tag(&hidden, &buffer.start_iter(), &buffer.iter_at_offset(1));
    let anchor = buffer.create_child_anchor(&mut buffer.end_iter());
    f.view.add_child_at_anchor(&gtk::Label::new(Some("chip")), &anchor);
    buffer.insert_paintable(&mut buffer.end_iter(), &gdk::Paintable::new_empty(8, 8));
    f.input("he").expect_rows(&["hello"]).accept().expect_text("x \u{fffc}\u{fffc}hello‸");
}

#[gtk::test]
fn of_two_views_on_one_buffer_only_the_focused_one_opens() {
    let [first, second] = [(); 2].map(|()| AutocompleteTextView::new());
    let both = gtk::Box::builder().homogeneous(true).height_request(100).build();
    for view in [&first, &second] {
        view.set_items(Some(&strings(&["hello"])));
        view.set_buffer(Some(&first.buffer()));
        both.append(view);
    }
    let f = Fixture::within(&second, &both);
    f.input("he").expect_rows(&["hello"]);
    assert!(!first.autocompletion_is_active());
    first.grab_focus();
    f.expect_closed().input("l").expect_closed();
    assert!(first.autocompletion_is_active());
}

#[gtk::test]
fn a_range_beyond_the_limit_is_not_completed() {
    let long = "x".repeat(MAX_FILTER_LENGTH as usize - 1);
    let f = Fixture::words(&[&format!("{long}xxx")]);
    f.set(&long).input("x");
    assert!(f.completion.active());
    f.input("x").expect_closed();
}
