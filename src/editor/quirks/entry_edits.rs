//! Replaces a stretch of a GtkText, as one change that stays in its undo history.

use std::{cell::Cell, ops::Range, rc::Rc};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

use super::private_parts::handler_of;
use crate::gobject::{FirstHandler, strings};

/// Has the app hear of the edits of `edit` as one `changed`, and never of the text between them.
///
/// GtkText emits that when its buffer notifies. A handler that edits in there would have the
/// notification start again without end, so the widget is kept out of it and emits afterwards. If its
/// handler cannot be found, it emits by itself.
pub(crate) fn as_one_change(widget: &gtk::Text, edit: impl FnOnce()) {
    let (buffer, was_empty) = (widget.buffer(), widget.text_length() == 0);
    let frozen = buffer.freeze_notify();
    edit();
    let handler = handler_of(widget, &buffer, "notify::text").filter(|_| widget.buffer() == buffer);
    let Some(handler) = handler else { return };
    let is_changed = Rc::new(Cell::new(false));
    let noted = is_changed.clone();
    let noting = buffer.connect_text_notify(move |_| noted.set(true));
    buffer.block_signal(&handler);
    drop(frozen);
    buffer.disconnect(noting);
    if widget.buffer() == buffer {
        buffer.unblock_signal(&handler);
    }
    if let Some(placeholder) =
        widget.placeholder_text().filter(|_| was_empty || buffer.length() == 0)
    {
        widget.set_placeholder_text(Some(&placeholder));
    }
    if is_changed.get() {
        widget.emit_by_name::<()>("changed", &[]);
        widget.notify("text");
    }
}

/// Deletes and then inserts, so the app's filters see what they would see of typing.
///
/// Newer GTKs clear the undo history when a program edits an entry, but not in the middle of
/// `insert-at-cursor`. So the deletion is made there too. The old text is put back if the app
/// refuses the new, and the new text is left out if the app refuses the deletion.
pub(crate) fn splice(widget: &gtk::Text, range: Range<i32>, text: &str) {
    let (buffer, Range { start, end }) = (widget.buffer(), range);
    let (old, emptied) = (widget.chars(start, end), i32::from(buffer.length()) - (end - start));
    widget.set_position(start);
    if start < end {
        let is_due = Cell::new(true);
        let delete = clone!(
            #[weak]
            widget,
            move |_: &[glib::Value]| if is_due.take() {
                widget.delete_text(start, end);
            }
        );
        let _deleting = FirstHandler::on(widget, c"insert-text", delete);
        widget.emit_insert_at_cursor("");
    }
    if i32::from(buffer.length()) == emptied && !text.is_empty() {
        widget.emit_insert_at_cursor(text);
        if i32::from(buffer.length()) == emptied {
            buffer.insert_text(start as u16, old);
        }
    }
}

/// Makes the buffer's text `wanted`, past the handlers of any entry that shows it.
pub(crate) fn force(buffer: &gtk::EntryBuffer, wanted: &[char]) {
    let now: Vec<char> = strings::of_entry_buffer(buffer).chars().collect();
    let same = |(one, other): &(&char, &char)| one == other;
    let head = now.iter().zip(wanted).take_while(same).count();
    let tail = now[head..].iter().rev().zip(wanted[head..].iter().rev()).take_while(same).count();
    if head + tail < now.len() {
        buffer.delete_text(head as u16, Some((now.len() - head - tail) as u16));
    }
    if head + tail < wanted.len() {
        buffer.insert_text(head as u16, String::from_iter(&wanted[head..wanted.len() - tail]));
    }
}

/// Whether the app has a handler that could refuse or alter an edit of `widget`.
///
/// GTK's accessibility code has handlers too, whose data it keeps on the widget or its entry. If
/// those cannot be found, they count as the app's.
pub(crate) fn may_be_filtered(widget: &gtk::Text) -> bool {
    use glib::gobject_ffi::*;
    let owners = std::iter::successors(Some(widget.clone().upcast()), gtk::Widget::parent);
    // SAFETY: the objects are alive, and the data is only compared.
    unsafe {
        let data = |it: gtk::Widget| {
            g_object_get_data(it.as_ptr().cast(), c"accessible-text-data".as_ptr())
        };
        let own: Vec<_> = owners.map(data).filter(|data| !data.is_null()).collect();
        let (instance, none) = (widget.as_ptr().cast(), std::ptr::null_mut());
        for data in &own {
            g_signal_handlers_block_matched(
                instance,
                G_SIGNAL_MATCH_DATA,
                0,
                0,
                none,
                none.cast(),
                *data,
            );
        }
        let has_handler = [c"insert-text", c"delete-text"].iter().any(|name| {
            let signal = g_signal_lookup(name.as_ptr(), gtk::ffi::gtk_editable_get_type());
            g_signal_has_handler_pending(instance, signal, 0, 0) != 0
        });
        for data in &own {
            g_signal_handlers_unblock_matched(
                instance,
                G_SIGNAL_MATCH_DATA,
                0,
                0,
                none,
                none.cast(),
                *data,
            );
        }
        has_handler
    }
}
