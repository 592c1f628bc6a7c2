//! The facts that `src/editor/quirks` relies on, checked with plain GTK.

use std::{cell::Cell, rc::Rc};

use gtk::glib::{gobject_ffi::*, translate::*};

use crate::{harness::*, on_both};

/// A widget in a window, with no completion.
fn plain<V: Field>() -> Fixture<V> {
    let f = V::fixture();
    f.completion.detach();
    f
}

fn text_of(buffer: &gtk::TextBuffer) -> String {
    buffer.property("text")
}

fn class() -> gtk::ffi::GtkTextBufferClass {
    *glib::Class::<gtk::TextBuffer>::from_type(gtk::TextBuffer::static_type()).unwrap().as_ref()
}

fn controllers<T: IsA<glib::Object>>(widget: &gtk::Widget) -> Vec<T> {
    let all = widget.observe_controllers();
    all.iter::<glib::Object>().flatten().filter_map(|it| it.downcast().ok()).collect()
}

fn input_methods(widget: &gtk::Widget) -> Vec<gtk::IMContext> {
    controllers::<gtk::EventControllerKey>(widget).iter().filter_map(|it| it.im_context()).collect()
}

/// Blocks the handlers of `part` that have `widget` as their data, and counts them.
fn block_handlers(widget: &gtk::Widget, part: &glib::Object, signal: &str) -> u32 {
    let (signal, detail) =
        glib::subclass::SignalId::parse_name(signal, part.type_(), true).unwrap();
    let mask = G_SIGNAL_MATCH_ID | G_SIGNAL_MATCH_DETAIL | G_SIGNAL_MATCH_DATA;
    let (detail, none) = (detail.map_or(0, IntoGlib::into_glib), std::ptr::null_mut());
    let (part, data) = (part.as_ptr(), widget.as_ptr().cast());
    // SAFETY: both objects are alive.
    unsafe {
        g_signal_handlers_block_matched(
            part,
            mask,
            signal.into_glib(),
            detail,
            none,
            none.cast(),
            data,
        )
    }
}

/// `typed`, and then one user action that replaces its last letter with `XY`.
fn typed_and_replaced(typed: &str) -> gtk::TextBuffer {
    let buffer = gtk::TextBuffer::new(None);
    typed.chars().for_each(|c| _ = buffer.insert_interactive_at_cursor(&c.to_string(), true));
    buffer.begin_user_action();
    buffer.backspace(&mut buffer.end_iter(), false, true);
    buffer.insert_at_cursor("XY");
    buffer.end_user_action();
    buffer
}

#[gtk::test]
fn the_class_handler_undoes_one_step_and_an_empty_user_action_forgets_its_redo() {
    let (buffer, signals) = (typed_and_replaced("ab"), Log::default());
    let log = signals.clone();
    buffer.connect_undo(move |_| log.push("undo"));
    // SAFETY: it is the signal's default handler.
    unsafe { class().undo.unwrap()(buffer.as_ptr()) };
    assert_eq!((text_of(&buffer), buffer.can_redo(), signals.all().len()), ("ab".into(), true, 0));
    buffer.begin_user_action();
    buffer.end_user_action();
    buffer.redo();
    assert_eq!(text_of(&buffer), "ab");
    buffer.undo();
    assert_eq!(text_of(&buffer), "");
}

#[gtk::test]
fn undo_sets_the_caret_after_each_edit_and_records_nothing_then() {
    let (buffer, heard) = (typed_and_replaced("ab"), Log::default());
    let [edits, marks] = [heard.clone(), heard.clone()];
    buffer.connect_changed(move |_| edits.push("edit"));
    let setting = buffer.connect_mark_set(move |buffer, _, mark| {
        if *mark == buffer.get_insert() && marks.all().last().is_some_and(|it| it == "edit") {
            if text_of(buffer) == "ab" {
                buffer.insert(&mut buffer.end_iter(), "!");
            }
            marks.push("caret");
        }
    });
    buffer.undo();
    buffer.disconnect(setting);
    assert_eq!(heard.all(), ["edit", "caret", "edit", "edit", "caret"]);
    buffer.undo();
    assert_eq!(text_of(&buffer), "!");
}

#[gtk::test]
fn a_change_of_the_modified_flag_marks_the_saved_step() {
    let buffer = typed_and_replaced("ab");
    buffer.set_modified(false);
    buffer.undo();
    assert!(buffer.is_modified());
    buffer.redo();
    assert!(!buffer.is_modified());
}

#[gtk::test]
fn the_class_handlers_edit_record_and_emit_changed() {
    let (buffer, heard) = (gtk::TextBuffer::new(None), Log::default());
    let log = heard.clone();
    buffer.connect_changed(move |buffer| log.push(text_of(buffer)));
    buffer.connect_insert_text(|buffer, _, _| buffer.stop_signal_emission_by_name("insert-text"));
    // SAFETY: they are the signals' default handlers, with their usual arguments.
    unsafe {
        let mut at = buffer.start_iter();
        class().insert_text.unwrap()(buffer.as_ptr(), at.to_glib_none_mut().0, c"abc".as_ptr(), 3);
        let [mut start, mut end] = [0, 1].map(|at| buffer.iter_at_offset(at));
        let (start, end) = (start.to_glib_none_mut().0, end.to_glib_none_mut().0);
        class().delete_range.unwrap()(buffer.as_ptr(), start, end);
    }
    assert_eq!((heard.all(), buffer.can_undo()), (vec!["abc".into(), "bc".into()], true));
}

on_both!(a_widget_has_one_input_method_while_it_is_editable);
fn a_widget_has_one_input_method_while_it_is_editable<V: Field>() {
    let f = plain::<V>();
    let (widget, context) = (f.view.inner(), input_methods(&f.view.inner()).remove(0));
    widget.set_property("editable", false);
    assert!(input_methods(&widget).iter().all(|it| *it == context));
    widget.set_property("editable", true);
    assert_eq!(input_methods(&widget), std::slice::from_ref(&context));
    f.press("a").expect_text("a‸");
    let blocked = ["commit", "delete-surrounding"]
        .map(|it| block_handlers(&widget, context.upcast_ref(), it));
    assert_eq!(blocked, [1, 1]);
    f.press("b").expect_text("a‸");
}

on_both!(the_keys_of_undo_are_among_a_widgets_shortcuts);
fn the_keys_of_undo_are_among_a_widgets_shortcuts<V: Field>() {
    let lists = controllers::<gtk::ShortcutController>(&plain::<V>().view.inner());
    let shortcuts = lists.iter().flat_map(|it| it.iter::<glib::Object>().flatten());
    let describe = |it: gtk::Shortcut| Some(format!("{} {}", it.trigger()?, it.action()?));
    let all: Vec<_> = shortcuts.filter_map(|it| describe(it.downcast().ok()?)).collect();
    for action in ["action(text.undo)", "action(text.redo)"] {
        assert!(all.iter().any(|it| it.contains("<Control>") && it.ends_with(action)), "{all:?}");
    }
}

#[gtk::test]
fn an_entry_emits_changed_from_one_handler_of_its_buffer() {
    let (text, heard) = (gtk::Text::new(), Log::default());
    let log = heard.clone();
    text.connect_changed(move |text| log.push(text.text()));
    text.buffer().insert_text(0, "a");
    assert_eq!(block_handlers(text.upcast_ref(), text.buffer().upcast_ref(), "notify::text"), 1);
    text.buffer().insert_text(1, "b");
    assert_eq!(heard.all(), ["a"]);
}

#[gtk::test]
fn an_entry_keeps_its_history_through_an_edit_inside_insert_at_cursor() {
    let f = plain::<gtk::Editable>();
    let (text, is_due) = (f.view.inner().downcast::<gtk::Text>().unwrap(), Cell::new(true));
    f.press("a b");
    text.connect_insert_text(move |text, _, _| {
        if is_due.take() {
            text.delete_text(1, 2);
        }
    });
    text.set_position(1);
    text.emit_insert_at_cursor("");
    f.expect_text("a‸").press("ctrl+z");
    assert_eq!(text.text(), "ab");
    f.press("ctrl+z").expect_text("‸");
}

#[gtk::test]
fn an_event_reaches_the_controllers_from_within_a_signal_of_its_surface() {
    let (f, is_within) = (plain::<gtk::TextView>(), Rc::new(Cell::new(false)));
    let (keys, surface) = (gtk::EventControllerKey::new(), f.window.surface().unwrap());
    let noted = is_within.clone();
    keys.connect_key_pressed(move |_, _, _, _| {
        // SAFETY: the surface is alive.
        noted.set(!unsafe { g_signal_get_invocation_hint(surface.as_ptr().cast()) }.is_null());
        glib::Propagation::Proceed
    });
    f.view.add_controller(keys.clone());
    assert_eq!(controllers::<gtk::EventControllerKey>(f.view.upcast_ref())[0], keys);
    f.press("F5");
    assert!(is_within.get());
}

#[gtk::test]
fn a_view_keeps_its_overlays_in_one_child() {
    let (view, overlay) = (gtk::TextView::new(), gtk::Label::new(None));
    view.add_overlay(&overlay, 0, 0);
    assert_eq!(overlay.parent().unwrap().parent().unwrap(), view);
}

#[gtk::test]
fn an_insensitive_popover_takes_neither_the_keys_nor_the_focus() {
    let (f, popover) = (plain::<gtk::TextView>(), gtk::Popover::new());
    popover.set_child(Some(&gtk::Button::new()));
    popover.set_parent(&f.view);
    popover.set_sensitive(false);
    popover.set_visible(true);
    assert_eq!(GtkWindowExt::focus(&f.window).unwrap(), f.view);
    popover.unparent();
}

#[gtk::test]
fn the_accessible_context_that_cannot_speak_has_the_name_that_is_looked_for() {
    // Without a bus, GTK gives the widget the context for tests. With one, it gives it AT-SPI's.
    let _shown = plain::<gtk::TextView>();
    let kinds = glib::Type::from_name("GtkATContext").unwrap().children();
    let is_known = |it: &glib::Type| ["GtkTestATContext", "GtkAtSpiContext"].contains(&it.name());
    assert!(!kinds.is_empty() && kinds.iter().all(is_known), "{kinds:?}");
}

#[gtk::test]
fn a_selection_outlasts_the_end_of_the_one_before_it_after_a_millisecond() {
    let f = plain::<gtk::Editable>();
    f.set("abc");
    for _ in 0..50 {
        f.view.select_region(0, 1);
        f.view.set_position(1);
        std::thread::sleep(std::time::Duration::from_millis(1));
        f.view.select_region(1, 3);
        f.await_input();
        assert_eq!(f.view.marked(), "bc");
        f.view.set_position(1);
        f.settle();
    }
}

#[gtk::test]
fn vim_overwrites_outside_insert_mode() {
    keep_alive();
    sourceview5::init();
    let (view, vim) = (sourceview5::View::new(), sourceview5::VimIMContext::new());
    let (f, keys) = (Fixture::new(&view), gtk::EventControllerKey::new());
    f.completion.detach();
    keys.set_im_context(Some(&vim));
    keys.set_propagation_phase(gtk::PropagationPhase::Capture);
    view.add_controller(keys);
    vim.set_client_widget(Some(&view));
    assert_eq!(vim.type_().name(), "GtkSourceVimIMContext");
    assert_eq!(["i", "Escape"].map(|key| f.press(key).view.overwrites()), [false, true]);
    vim.reset();
    vim.set_client_widget(gtk::Widget::NONE);
}

#[gtk::test]
fn only_accessibility_listens_to_the_edits_of_a_plain_entry() {
    let f = plain::<gtk::Editable>();
    let (text, none) = (f.view.inner(), std::ptr::null_mut());
    // SAFETY: the widgets are alive, and the data is only compared.
    unsafe {
        let data = g_object_get_data(f.view.as_ptr().cast(), c"accessible-text-data".as_ptr());
        g_signal_handlers_block_matched(
            text.as_ptr().cast(),
            G_SIGNAL_MATCH_DATA,
            0,
            0,
            none,
            none.cast(),
            data,
        );
    }
    for name in ["insert-text", "delete-text"] {
        let signal = glib::subclass::SignalId::lookup(name, text.type_()).unwrap();
        assert!(!glib::signal::signal_has_handler_pending(&text, signal, None, false));
    }
}

#[gtk::test]
fn a_hidden_label_in_an_overlay_has_the_line_height_of_its_view() {
    let (f, holder) = (plain::<gtk::TextView>(), gtk::Box::default());
    let label = gtk::Label::builder().visible(false).build();
    holder.append(&label);
    f.view.add_overlay(&holder, 0, 0);
    let _style = Style::new("textview { line-height: 1.5; }");
    f.settle();
    label.set_attributes(Some(&gtk::pango::AttrList::new()));
    assert!(label.layout().attributes().unwrap().to_string().contains("line-height 1.5"));
}

#[gtk::test]
fn a_cut_gives_the_clipboard_a_buffer_before_it_deletes() {
    let (f, log) = (plain::<gtk::TextView>(), Log::default());
    let (buffer, clipboard) = (f.buffer(), f.view.clipboard());
    let handler = clipboard.connect_changed(glib::clone!(
        #[strong]
        log,
        move |clipboard| {
            let copy = clipboard.content().unwrap().value(gtk::TextBuffer::static_type()).unwrap();
            let copy = copy.get::<gtk::TextBuffer>().unwrap();
            log.push(format!(
                "{} {} {}",
                text_of(&copy),
                text_of(&buffer),
                copy.tag_table() == buffer.tag_table()
            ));
        }
    ));
    f.press("a b shift+Left ctrl+x");
    clipboard.disconnect(handler);
    assert_eq!(log.all()[0], "b ab true");
}

#[gtk::test]
fn a_buffer_deletes_what_a_handler_has_made_of_the_iterators() {
    let buffer = gtk::TextBuffer::builder().text("abc").build();
    buffer.connect_local("delete-range", false, |values| {
        // SAFETY: the second value of this signal is a live iterator.
        unsafe {
            gtk::ffi::gtk_text_iter_backward_char(
                glib::gobject_ffi::g_value_get_boxed(values[1].as_ptr()).cast(),
            );
        }
        None
    });
    buffer.delete(&mut buffer.iter_at_offset(2), &mut buffer.end_iter());
    assert_eq!(text_of(&buffer), "a");
}
