//! The iterators in a signal of a text buffer are its caller's own, and not copies. So later handlers
//! and the buffer itself act on what an earlier one has made of them.

use gtk::{glib, prelude::*};

/// Puts the iterators among the `values` of a signal of `buffer` at `offsets`.
pub(crate) fn set(
    buffer: &gtk::TextBuffer,
    values: &[glib::Value],
    offsets: impl IntoIterator<Item = i32>,
) {
    for (value, offset) in values.iter().filter(|it| it.is::<gtk::TextIter>()).zip(offsets) {
        // SAFETY: the value holds a live iterator, which GTK lets a handler set.
        unsafe {
            let iter = glib::gobject_ffi::g_value_get_boxed(value.as_ptr());
            gtk::ffi::gtk_text_buffer_get_iter_at_offset(buffer.as_ptr(), iter.cast(), offset);
        }
    }
}
