//! Follows the edits of a text buffer.

use std::{cell::Cell, rc::Rc};

use gtk::{glib::clone, prelude::*};

use super::handlers::Handlers;

/// One edit, in characters.
pub(crate) struct BufferEdit<T> {
    pub at: i32,
    pub removed: i32,
    pub added: i32,
    /// What was noted before it was made. `None` for an edit that could not be followed, which is
    /// then given as a change of the whole text.
    pub note: Option<T>,
}

/// Calls `note` before each edit, with the range that goes and the text that comes, and `changed`
/// after it. A handler may still stop an edit or make another, so an edit counts only once the
/// buffer has changed, and only if the lengths agree.
pub(crate) fn follow_edits<T: 'static>(
    buffer: &gtk::TextBuffer,
    note: impl Fn(&gtk::TextIter, &gtk::TextIter, &str) -> T + 'static,
    changed: impl Fn(BufferEdit<T>) + 'static,
) -> Handlers {
    const OBJECT: &str = "\u{fffc}";
    let (announced, length) = (Rc::new(Cell::new(None)), Cell::new(buffer.char_count()));
    let announce = Rc::new(clone!(
        #[strong]
        announced,
        move |start: &gtk::TextIter, end: &gtk::TextIter, text: &str| {
            let (at, added) = (start.offset(), text.chars().count() as i32);
            let removed = if start == end { 0 } else { end.offset() - at };
            announced.set(Some(BufferEdit {
                at,
                removed,
                added,
                note: Some(note(start, end, text)),
            }));
        }
    ));
    let [text, paintable, anchor] = [(); 3].map(|()| announce.clone());
    let connected = [
        buffer.connect_insert_text(move |_, at, inserted| text(at, at, inserted)),
        buffer.connect_insert_paintable(move |_, at, _| paintable(at, at, OBJECT)),
        buffer.connect_insert_child_anchor(move |_, at, _| anchor(at, at, OBJECT)),
        buffer.connect_delete_range(move |_, start, end| announce(start, end, "")),
        buffer.connect_changed(move |buffer| {
            let (old, new) = (length.replace(buffer.char_count()), buffer.char_count());
            let edit = announced.take().filter(|it| old - it.removed + it.added == new);
            changed(edit.unwrap_or(BufferEdit { at: 0, removed: old, added: new, note: None }));
        }),
    ];
    let mut handlers = Handlers::default();
    connected.into_iter().for_each(|handler| handlers.add(buffer, handler));
    handlers
}
