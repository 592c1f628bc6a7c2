//! A suggestion that is not kept leaves no trace in the text, in undo or in what the app reads.

use crate::{harness::*, on_both};

fn inline<V: Field>(items: &[&str]) -> Fixture<V> {
    let f = Fixture::plain(&Source::new(&strings(items)));
    f.completion.set_inline_completion(true);
    f.completion.set_preselect(false);
    f
}

fn add_snippet(f: &Fixture, snippet: &str) {
    let item = Item::new("s");
    item.set_snippet(Some(snippet));
    f.completion.add_source(&Source::new(&store(&[item])));
}

/// The texts that Ctrl+Z leads through.
fn undo_trail<V: Field>(f: &Fixture<V>, presses: usize) -> Vec<String> {
    (0..presses).map(|_| f.press("ctrl+z").text().replace('‸', "")).collect()
}

#[gtk::test]
fn only_the_suggestion_goes_however_far_its_mirror_is() {
    let (f, body) = (inline::<gtk::TextView>(&["quote"]), "abcdefghi ".repeat(30));
    add_snippet(&f, &format!("begin $1 {body}end{{$1}}"));
    f.press("s Down Return q u").expect_text(&format!("begin qu‸ote {body}end{{quote}}"));
    f.press("Escape").expect_text(&format!("begin qu‸ {body}end{{qu}}"));
}

#[gtk::test]
fn the_stops_of_a_snippet_outlast_a_take_back() {
    let f = inline::<gtk::TextView>(&["<div"]);
    add_snippet(&f, "<$1>$2</$1>");
    f.press("s Down Return d").expect_text("<d‸iv></div>");
    f.press("Escape l Tab 5 Tab exclam").expect_text("<dl>5</dl>!‸");
}

#[gtk::test]
fn a_suffix_goes_however_it_ends_unasked() {
    let f = inline::<gtk::TextView>(&["example.org", "example.com"]);
    let endings: [&dyn Fn(); 5] = [
        &|| _ = f.click(&f.view, 1),
        &|| _ = f.press("Home"),
        &|| f.buffer().place_cursor(&f.buffer().start_iter()),
        &|| f.view.emit_select_all(true),
        &|| f.view.set_editable(false),
    ];
    f.completion.set_popup_completion(false);
    for ending in endings {
        f.set("‸\nend").press("e x a").expect_text("exa‸mple.\nend");
        ending();
        expect(|| f.text().replace('‸', ""), "exa\nend");
    }
}

#[gtk::test]
fn a_spin_button_and_a_leave_handler_read_what_was_typed() {
    keep_alive();
    let spin = gtk::SpinButton::with_range(0.0, 99999.0, 1.0);
    let (f, read, focus) =
        (EntryFixture::of(&spin), Log::default(), gtk::EventControllerFocus::new());
    spin.next_sibling().unwrap().grab_focus();
    f.completion.add_source(&Source::new(&strings(&["9600"])));
    f.completion.set_inline_completion(true);
    f.completion.set_popup_completion(false);
    focus.connect_leave(glib::clone!(
        #[weak]
        spin,
        #[strong]
        read,
        move |_| read.push(spin.text())
    ));
    f.view.inner().add_controller(focus);
    spin.grab_focus();
    f.set("").press("9 6").expect_text("96‸00").click(&spin.next_sibling().unwrap(), 1);
    assert_eq!((spin.value(), spin.text().as_str()), (96.0, "96"));

    spin.grab_focus();
    f.set("").press("9").expect_text("9‸600");
    let other = gtk::TextView::fixture();
    assert_eq!((spin.value(), read.all()), (9.0, vec!["96".into(), "9".into()]));
    drop(other);
}

on_both!(undo_shows_no_suggestion_that_was_not_kept);
fn undo_shows_no_suggestion_that_was_not_kept<V: Field>() {
    let f = inline::<V>(&["example.org", "example.com", "anna", "annie"]);
    let trail = undo_trail(f.press("e x a c t"), 5);
    assert!(trail.iter().all(|text| "exac".starts_with(text)) && trail[4].is_empty(), "{trail:?}");
    f.completion.set_inline_completion(false);
    f.press("a n").act("cycle").act("cycle").expect_text("annie‸").press("s");
    assert!(!undo_trail(&f, 4).contains(&"anna".into()));
    f.expect_text("‸");
}

#[gtk::test]
fn suggestions_use_up_none_of_a_buffers_undo_steps() {
    let f = inline::<gtk::TextView>(&["example"]);
    f.buffer().set_max_undo_levels(12);
    assert_eq!(undo_trail(f.press(&["e x a c t space"; 5].join(" ")), 6)[5], "");
}

#[gtk::test]
fn undo_in_an_entry_shows_every_state_of_the_users() {
    let f = EntryFixture::plain(&Source::new(&strings(&["berlin", "cairo"])));
    f.press("b Down Return ctrl+a BackSpace c Down Return").expect_text("cairo‸");
    assert_eq!(undo_trail(&f, 5), ["c", "", "berlin", "b", ""]);
}

#[gtk::test]
fn a_clean_buffer_is_clean_again() {
    let f = inline::<gtk::TextView>(&["example"]);
    f.completion.set_inline_selection(true);
    f.press("e x Escape").buffer().set_modified(false);
    f.act("show").press("Down").expect_text("example‸").press("Escape").expect_text("ex‸");
    assert!(!f.buffer().is_modified() && !f.buffer().can_redo());
    assert!(f.press("ctrl+z").buffer().is_modified());
}

#[gtk::test]
fn a_filter_that_lets_a_text_be_typed_lets_it_be_accepted() {
    let f = EntryFixture::plain(&Source::new(&strings(&["Helsinki"])));
    f.view.delegate().unwrap().connect_insert_text(|text, added, _| {
        if text.text().len() + added.len() > 8 {
            text.stop_signal_emission_by_name("insert-text");
        }
    });
    f.press("H e l Down Return").expect_text("Helsinki‸");
}

#[gtk::test]
fn an_entry_announces_an_accept_as_one_change() {
    keep_alive();
    let (entry, texts) = (gtk::SearchEntry::new(), Log::default());
    let (f, source) = (EntryFixture::of(&entry), Source::new(&strings(&["Cairo"])));
    source.set_case_matching(CaseMatching::Insensitive);
    f.completion.add_source(&source);
    f.press("c Down");
    entry.connect_changed(glib::clone!(
        #[strong]
        texts,
        move |entry| texts.push(entry.text())
    ));
    f.press("Return ctrl+z");
    assert_eq!(texts.all(), ["Cairo", "c"]);
}

#[gtk::test]
fn a_callers_iterators_are_valid_after_a_mirror_has_followed() {
    let f = inline::<gtk::TextView>(&[]);
    add_snippet(&f, "$1 ${1:a}$1;");
    let buffer = f.press("s Down Return").buffer();
    let mut end = buffer.iter_at_offset(3);
    assert!(buffer.insert_interactive(&mut end, "bc", true));
    assert_eq!((end.offset(), buffer.property::<String>("text").as_str()), (7, "abc abcabc;"));
    let mut start = buffer.iter_at_offset(6);
    assert!(buffer.delete_interactive(&mut start, &mut end, true));
    assert_eq!((start.offset(), end.offset()), (5, 5));
}

#[cfg(feature = "sourceview")]
pub mod vim {
    use super::*;

    /// Vim's keys are added before the completion, or after it.
    pub fn editor(is_first: bool) -> Fixture {
        sourceview5::init();
        let (view, vim) = (sourceview5::View::new(), sourceview5::VimIMContext::new());
        if !is_first {
            Completion::new(&view);
        }
        let keys = gtk::EventControllerKey::new();
        keys.set_im_context(Some(&vim));
        keys.set_propagation_phase(gtk::PropagationPhase::Capture);
        view.add_controller(keys);
        vim.set_client_widget(Some(&view));
        // GtkSourceView's Vim warns if its view goes first.
        std::mem::forget(view.clone());
        Fixture::new(&view)
    }

    #[gtk::test]
    fn enter_on_a_weak_row_stays_in_insert_mode() {
        for is_first in [true, false] {
            let f = editor(is_first);
            f.completion.add_source(&WordSource::new());
            f.set("lighthouse\n").press("i l t h").expect_rows(&["lighthouse"]);
            f.press("Return k k d d").expect_text("lighthouse\nlth\nkkdd‸");
        }
    }

    #[gtk::test]
    fn mirrors_and_take_backs_work_in_insert_mode_and_commands_complete_nothing() {
        let f = editor(true);
        add_snippet(&f, "<${1:p}>$2</$1>");
        f.completion.add_source(&Source::new(&strings(&["example.org", "example.com"])));
        f.press("i s Return e m").expect_text("<em‸></em>").press("Tab Tab space");
        f.completion.set_inline_completion(true);
        f.press("e x a")
            .expect_text("<em></em> exa‸mple.")
            .press("Escape")
            .expect_text("<em></em> exa‸");
        f.press("Escape X").expect_closed();
    }

    #[gtk::test]
    fn a_repeated_insertion_has_none_of_the_suggestion() {
        let f = editor(true);
        f.completion.add_source(&Source::new(&strings(&["example"])));
        f.completion.set_inline_completion(true);
        f.press("i e").expect_text("e‸xample").press("Escape Escape period");
        expect(|| f.text().replace('‸', ""), "ee");
    }
}

#[gtk::test]
fn undo_still_works_after_a_suggestion_has_gone_from_a_read_only_view() {
    let f = Fixture::words(&["example"]);
    f.completion.set_inline_completion(true);
    f.press("e").expect_text("e‸xample").view.set_editable(false);
    f.expect_text("e‸").view.set_editable(true);
    f.press("ctrl+z").expect_text("‸");
}

#[gtk::test]
fn a_cycled_match_gives_back_the_picture_and_the_tags_that_it_has_changed() {
    let (view, f) = Scripted::shown(&["one", "other"]);
    let (buffer, picture) = (f.buffer(), gdk::Paintable::new_empty(4, 4));
    let tag = buffer.create_tag(None, &[]).unwrap();
    buffer.insert_paintable(&mut f.set("x ").buffer().start_iter(), &picture);
    view.on_insert(glib::clone!(
        #[strong]
        tag,
        move |view, _, _| {
            let buffer = view.buffer();
            buffer.delete(&mut buffer.start_iter(), &mut buffer.iter_at_offset(1));
            buffer.apply_tag(&tag, &buffer.start_iter(), &buffer.iter_at_offset(1));
            buffer.insert_at_cursor("!");
        }
    ));
    f.press("o").act("cycle").expect_text("x o!‸").press("Escape").expect_text("\u{fffc}x o‸");
    assert_eq!(buffer.start_iter().paintable(), Some(picture));
    assert!(!buffer.iter_at_offset(1).has_tag(&tag));
}

#[gtk::test]
fn a_highlighter_does_not_make_the_whole_text_a_part_of_the_suggestion() {
    let f = inline::<gtk::TextView>(&["example"]);
    let buffer = f.set("0 words\nand ").buffer();
    let (tag, mark) = (
        buffer.create_tag(None, &[]).unwrap(),
        buffer.create_mark(None, &buffer.iter_at_offset(8), true),
    );
    buffer.connect_changed(move |it| it.remove_tag(&tag, &it.start_iter(), &it.end_iter()));
    buffer.connect_end_user_action(|it| {
        let count = it.property::<String>("text").matches("example").count().to_string();
        if it.start_iter().char().to_string() != count {
            it.delete(&mut it.start_iter(), &mut it.iter_at_offset(1));
            it.insert(&mut it.start_iter(), &count);
        }
    });
    f.press("e").expect_text("1 words\nand e‸xample");
    buffer.delete(&mut buffer.iter_at_offset(2), &mut buffer.iter_at_offset(3));
    f.press("Escape").expect_text("0 ords\nand e‸");
    assert_eq!(buffer.iter_at_mark(&mark).offset(), 7);
}

#[gtk::test]
fn the_apps_own_undo_takes_a_suggestion_back_and_later_edits_are_new_steps() {
    let f = inline::<gtk::TextView>(&["example"]);
    let buffer = f.set("a ").press("e").expect_text("a e‸xample").buffer();
    buffer.insert(&mut buffer.start_iter(), "1 ");
    f.settle();
    buffer.undo();
    buffer.insert(&mut buffer.start_iter(), "2 ");
    f.expect_text("2 1 a e‸");
    let trail = undo_trail(&f, 3);
    assert_eq!((&*trail[0], &*trail[2]), ("1 a e", "a "), "{trail:?}");
}

#[gtk::test]
fn redo_leaves_the_caret_at_the_users_own_edit() {
    let f = inline::<gtk::TextView>(&["example"]);
    f.completion.set_inline_selection(true);
    let buffer = f.set("‸\ne").press("z").buffer();
    buffer.place_cursor(&buffer.end_iter());
    // A preview that is refused leaves a step that changes nothing.
    buffer.connect_insert_text(|buffer, _, text| {
        if text.len() > 1 {
            buffer.stop_signal_emission_by_name("insert-text");
        }
    });
    f.act("show").act("next").expect_text("z\ne‸").completion.hide();
    f.press("ctrl+z").expect_text("‸\ne").press("ctrl+shift+z").expect_text("z‸\ne");
}

#[gtk::test]
fn the_widgets_own_signals_end_a_suggestion_first() {
    use gtk::MovementStep::*;
    let f = inline::<gtk::TextView>(&["example"]);
    let cases: [(&dyn Fn(), &str); 8] = [
        (&|| f.view.emit_insert_at_cursor("!"), "e!‸ end"),
        (&|| f.view.emit_delete_from_cursor(gtk::DeleteType::Chars, 1), "e‸ end"),
        (&|| f.view.emit_move_cursor(LogicalPositions, 1, false), "example‸ end"),
        (&|| f.view.emit_move_cursor(LogicalPositions, 1, true), "e ‸end"),
        (&|| f.view.emit_move_cursor(LogicalPositions, -1, false), "‸e end"),
        (&|| f.view.emit_move_cursor(ParagraphEnds, 1, false), "example end‸"),
        (&|| f.view.emit_move_cursor(ParagraphEnds, -1, false), "‸e end"),
        (&|| f.view.emit_cut_clipboard(), "e‸ end"),
    ];
    f.view.clipboard().set_text("mine");
    for (act, text) in cases {
        f.set("‸ end").press("e").expect_text("e‸xample end");
        act();
        assert_eq!(f.text(), text);
    }
    let held = f.view.clipboard().content().unwrap().value(String::static_type()).unwrap();
    assert_eq!(held.get(), Ok("mine"));
}

#[cfg(feature = "sourceview")]
#[gtk::test]
fn an_input_method_works_on_the_users_own_text() {
    let view = gtk::TextView::new();
    Keyboard::give_to(view.upcast_ref());
    let f = Fixture::new(&view);
    f.completion.add_source(&Source::new(&strings(&["example"])));
    f.completion.set_inline_completion(true);
    f.press("e").expect_text("e‸xample");
    Keyboard::focused().compose("z", || assert_eq!(f.text(), "e‸"));
    assert_eq!(undo_trail(&f, 1), [""]);

    // No suggestion can end within a handler of the completion's, and the deletion is not lost.
    f.completion.set_inline_completion(false);
    f.completion.set_inline_selection(true);
    f.completion.set_preselect(false);
    f.press("e").expect_rows(&["example"]);
    f.completion.connect_selected_item_notify(|completion| {
        completion.selected_item().inspect(|_| Keyboard::focused().erase(-1, 1));
    });
    f.press("Down").expect_text("exampl‸");
}

#[gtk::test]
fn the_typed_letters_get_their_own_tags_back_after_a_preview() {
    let f = Fixture::words(&["mika", "milo"]);
    f.completion.set_inline_selection(true);
    let (buffer, tag) = (f.input("mi").buffer(), gtk::TextTag::new(None));
    buffer.tag_table().add(&tag);
    buffer.apply_tag(&tag, &buffer.start_iter(), &buffer.iter_at_offset(1));
    f.press("Down").expect_text("milo‸").press("Escape").expect_text("mi‸");
    assert_eq!([0, 1].map(|at| buffer.iter_at_offset(at).has_tag(&tag)), [true, false]);
}
