//! The parts of the twin rule that GTK makes impossible, each shown with no completion at all.

use crate::harness::*;

#[gtk::test]
fn any_edit_forgets_what_could_be_redone() {
    let buffer = gtk::TextBuffer::new(None);
    buffer.insert_at_cursor("undone");
    buffer.undo();
    buffer.insert_at_cursor("suggestion");
    buffer.undo();
    buffer.redo();
    assert!(buffer.property::<String>("text") == "suggestion" && !buffer.can_redo());
}

#[gtk::test]
fn any_selection_claims_the_primary_clipboard() {
    keep_alive();
    let (view, window) = (gtk::TextView::new(), gtk::Window::new());
    window.set_child(Some(&view));
    window.present();
    view.primary_clipboard().set_text("the user's");
    let theirs = view.primary_clipboard().content();
    view.buffer().set_text("suggestion");
    view.emit_select_all(true);
    assert_ne!(view.primary_clipboard().content(), theirs);
    window.destroy();
}

#[gtk::test]
fn undo_knows_that_a_widget_was_deleted_but_not_that_it_was_inserted() {
    let buffer = gtk::TextBuffer::new(None);
    buffer.create_child_anchor(&mut buffer.end_iter());
    buffer.delete(&mut buffer.start_iter(), &mut buffer.end_iter());
    buffer.undo();
    assert!(buffer.char_count() == 1 && !buffer.can_undo());
}

#[gtk::test]
fn an_entrys_undo_action_has_no_signal_and_cannot_be_replaced() {
    let (text, ours, log) = (gtk::Text::new(), gio::SimpleActionGroup::new(), Log::default());
    let (undo, seen) = (gio::SimpleAction::new("undo", None), log.clone());
    undo.connect_activate(move |_, _| seen.push("ours"));
    ours.add_action(&undo);
    text.insert_action_group("text", Some(&ours));
    text.emit_insert_at_cursor("typed");
    text.activate_action("text.undo", None).unwrap();
    assert_eq!((text.text().as_str(), log.all()), ("", vec![]));
    assert!(glib::subclass::SignalId::lookup("undo", text.type_()).is_none());
}
