//! How a GtkTextBuffer's undo history groups edits, and how a step is taken out of it.

use std::{cell::RefCell, rc::Rc};

use gtk::{glib, prelude::*};

use super::class_handlers::{force_delete, force_insert};
use crate::{
    gobject::FirstHandler,
    text::journal::{Direction, Journal},
};

/// Undoes or redoes without the signal, and without a subclass's own method, since the user has not
/// asked for this step. GtkTextBuffer's class handler is all that it takes.
pub(crate) fn step(buffer: &gtk::TextBuffer, direction: Direction) {
    let Some(class) = glib::Class::<gtk::TextBuffer>::from_type(gtk::TextBuffer::static_type())
    else {
        return;
    };
    let class: &gtk::ffi::GtkTextBufferClass = class.as_ref();
    if let Some(step) = if direction == Direction::Undo { class.undo } else { class.redo } {
        // SAFETY: this is the signal's default handler in a class that the buffer is of.
        unsafe { step(buffer.as_ptr()) };
    }
}

/// Ends the last step, and forgets what could be redone. An empty user action does both. After a
/// redo, GTK would otherwise add the next user action to the step that was redone.
pub(crate) fn end_step(buffer: &gtk::TextBuffer) {
    buffer.begin_user_action();
    buffer.end_user_action();
}

/// GTK crashes in `set_modified()` if a history that has dropped its oldest steps has been undone to
/// its start. It may have dropped some if there have been more `edits` than it keeps steps.
pub(crate) fn may_crash_when_marked(buffer: &gtk::TextBuffer, edits: usize) -> bool {
    !buffer.can_undo() && (1..edits).contains(&(buffer.max_undo_levels() as usize))
}

/// Marks the current step as the saved one. Only a change of the flag has the history note that.
pub(crate) fn mark_saved(buffer: &gtk::TextBuffer) {
    let is_settled = !Journal::of_buffer(buffer).is_in_user_action();
    if is_settled && !buffer.can_undo() && !buffer.can_redo() {
        // This empties a history that has no step. See [`may_crash_when_marked`].
        buffer.begin_irreversible_action();
        buffer.end_irreversible_action();
    }
    buffer.set_modified(buffer.is_modified() || buffer.can_undo());
    buffer.set_modified(false);
}

/// Undoes the last step so that it cannot be redone, even if a handler refuses its edits.
pub(crate) fn erase_last_step(buffer: &gtk::TextBuffer) {
    // The length of the buffer before the edit that was last asked for, and how to force that edit.
    type Asked = Option<(i32, Box<dyn FnOnce()>)>;
    let asked = Rc::new(RefCell::<Asked>::default());
    let ask = |signal| {
        let (asked, edited) = (asked.clone(), buffer.clone());
        FirstHandler::on(buffer, signal, move |values| {
            let iter = |at: usize| values.get(at).and_then(|it| it.get::<gtk::TextIter>().ok());
            let text = values.get(2).and_then(|it| it.get::<String>().ok());
            let (buffer, [start, end]) =
                (edited.clone(), [1, 2].map(|at| iter(at).map_or(0, |it| it.offset())));
            let force = move || match text {
                Some(text) => force_insert(&buffer.iter_at_offset(start), &text),
                None => force_delete([start, end].map(|at| buffer.iter_at_offset(at))),
            };
            asked.borrow_mut().get_or_insert((edited.char_count(), Box::new(force)));
        })
    };
    let askers = [c"insert-text", c"delete-range"].map(ask);
    // GTK sets the selection after each edit of an undo, and does not record what is done then.
    let edited = buffer.clone();
    let enforcer = FirstHandler::on(buffer, c"mark-set", move |values| {
        let mark = values.get(2).and_then(|it| it.get::<gtk::TextMark>().ok());
        if mark == Some(edited.get_insert())
            && let Some((length, force)) = asked.take()
            && length == edited.char_count()
        {
            force();
        }
    });
    Journal::of_buffer(buffer).replay(Some(Direction::Undo), || step(buffer, Direction::Undo));
    drop((askers, enforcer));
    end_step(buffer);
}
