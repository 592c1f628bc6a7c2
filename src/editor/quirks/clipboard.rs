//! A text buffer copies by giving the clipboard another buffer with the same tag table. It does so
//! before a cut deletes anything. If that changes, pasted tokens are plain text.

use gtk::{gdk, prelude::*};

/// The text that `buffer`, or one with its tags, has put on the clipboard.
pub(crate) fn copied_text(clipboard: &gdk::Clipboard, buffer: &gtk::TextBuffer) -> Option<String> {
    let value = clipboard.content()?.value(gtk::TextBuffer::static_type()).ok()?;
    let copy =
        value.get::<gtk::TextBuffer>().ok().filter(|it| it.tag_table() == buffer.tag_table())?;
    Some(copy.start_iter().slice(&copy.end_iter()).into())
}
