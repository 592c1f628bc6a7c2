//! Edits a GtkTextBuffer past the app's handlers, by calling a signal's class handler.
//!
//! That handler makes the whole edit: it records it for undo, and emits `changed`.

use gtk::{glib::translate::*, prelude::*};

use crate::text::journal::Journal;

/// Puts the user's text back past a handler that refuses it.
pub(crate) fn force_insert(at: &gtk::TextIter, text: &str) {
    let (buffer, mut at) = (at.buffer(), *at);
    let class: &gtk::ffi::GtkTextBufferClass = buffer.class().as_ref();
    if let (Some(insert), Ok(length)) = (class.insert_text, i32::try_from(text.len())) {
        Journal::of_buffer(&buffer).announce_insertion(&at, Some(text));
        // SAFETY: this is the signal's own default handler, called with its usual arguments.
        unsafe { insert(buffer.as_ptr(), at.to_glib_none_mut().0, text.as_ptr().cast(), length) };
    }
}

/// Deletes a suggestion past a handler that refuses that.
pub(crate) fn force_delete([mut start, mut end]: [gtk::TextIter; 2]) {
    let buffer = start.buffer();
    let class: &gtk::ffi::GtkTextBufferClass = buffer.class().as_ref();
    if let Some(delete) = class.delete_range {
        Journal::of_buffer(&buffer).announce_deletion(&start, &end);
        // SAFETY: as above.
        unsafe { delete(buffer.as_ptr(), start.to_glib_none_mut().0, end.to_glib_none_mut().0) };
    }
}
