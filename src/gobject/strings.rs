//! Reads text from C. It may be NULL or not UTF-8, and glib-rs panics on either.

use std::{
    borrow::Cow,
    ffi::{CStr, c_char},
    ops::Range,
};

use gtk::{
    glib::{self, gobject_ffi, translate::*},
    prelude::*,
};

/// Takes over a string, repaired if it is not UTF-8. NULL reads as empty.
///
/// # Safety
///
/// `text` is NULL, or a C string that the caller owns.
pub(crate) unsafe fn take(text: *mut c_char) -> glib::GString {
    unsafe {
        if !text.is_null() && CStr::from_ptr(text).to_str().is_ok() {
            return from_glib_full(text);
        }
        let repaired = lend(text).as_ref().into();
        glib::ffi::g_free(text.cast());
        repaired
    }
}

/// Reads a string, repaired if it is not UTF-8. NULL reads as empty.
///
/// # Safety
///
/// `text` is NULL, or a C string that outlives the result.
pub(crate) unsafe fn lend<'a>(text: *const c_char) -> Cow<'a, str> {
    let text = if text.is_null() { c"" } else { unsafe { CStr::from_ptr(text) } };
    text.to_str().map_or_else(|_| text.to_string_lossy(), Cow::Borrowed)
}

/// Lends `read` the bytes of some strings of a string list, which takes half as long as asking for
/// their objects. The strings lie all over the heap. Each step is done for all of them before the
/// next, so that the processor waits for their memory at the same time.
pub(crate) fn with_listed(list: &gtk::StringList, positions: Range<u32>, read: impl FnMut(&[u8])) {
    // SAFETY: the list keeps the strings until it changes, and `read` is no code of the app's.
    let texts: Vec<&[u8]> = unsafe {
        let list = list.as_ptr();
        let starts =
            Vec::from_iter(positions.map(|at| gtk::ffi::gtk_string_list_get_string(list, at)));
        let bytes = |text: *const c_char| {
            if text.is_null() { &[] } else { CStr::from_ptr(text).to_bytes() }
        };
        starts.into_iter().map(bytes).collect()
    };
    texts.into_iter().for_each(read);
}

/// The string of a string object, which GTK does not validate.
pub(crate) fn of_string_object(object: &gtk::StringObject) -> Cow<'_, str> {
    // SAFETY: the object keeps its string, unchanged, for as long as it lives.
    unsafe { lend(gtk::ffi::gtk_string_object_get_string(object.as_ptr())) }
}

/// The text of a label, which an app's cell may have bound to anything.
pub(crate) fn of_label(label: &gtk::Label) -> String {
    // SAFETY: the label keeps its text until that is set again.
    unsafe { lend(gtk::ffi::gtk_label_get_text(label.as_ptr())) }.into_owned()
}

/// The text of an entry's buffer, which GTK does not validate.
pub(crate) fn of_entry_buffer(buffer: &gtk::EntryBuffer) -> String {
    // SAFETY: the buffer keeps its text until that changes.
    unsafe { lend(gtk::ffi::gtk_entry_buffer_get_text(buffer.as_ptr())) }.into_owned()
}

/// Whether the text of an entry is UTF-8.
pub(crate) fn is_valid(text: &gtk::Text) -> bool {
    // SAFETY: the entry keeps its text until that changes.
    let text = unsafe { lend(gtk::ffi::gtk_editable_get_text(text.as_ptr().cast())) };
    matches!(text, Cow::Borrowed(_))
}

/// The preedit text of an input method.
pub(crate) fn of_preedit(context: &gtk::IMContext) -> glib::GString {
    let (mut text, unwanted) = (std::ptr::null_mut(), std::ptr::null_mut());
    // SAFETY: the context is alive, and gives a string that the caller owns.
    unsafe {
        gtk::ffi::gtk_im_context_get_preedit_string(
            context.as_ptr(),
            &mut text,
            unwanted,
            unwanted.cast(),
        );
        take(text)
    }
}

/// The string in a value, if it holds one.
pub(crate) fn of_value(value: &glib::Value) -> Option<String> {
    repaired(value).as_ref().unwrap_or(value).get().ok()
}

/// A value that is safe to read in place of `value`, if that is a string which is not UTF-8, or
/// an array of strings.
pub(super) fn repaired(value: &glib::Value) -> Option<glib::Value> {
    // SAFETY: each getter is called for a value of its own type, which outlives the reading.
    unsafe {
        if value.type_() == glib::Type::STRING {
            let Cow::Owned(text) = lend(gobject_ffi::g_value_get_string(value.as_ptr())) else {
                return None;
            };
            return Some(text.to_value());
        } else if value.type_() != glib::StrV::static_type() {
            return None;
        }
        let array: *const *const c_char = gobject_ffi::g_value_get_boxed(value.as_ptr()).cast();
        let elements = (0..).map_while(|at| (!array.is_null()).then(|| *array.add(at)));
        let texts = elements.take_while(|it| !it.is_null()).map(|it| lend(it).into_owned());
        Some(texts.collect::<Vec<_>>().to_value())
    }
}

/// `text` without NUL characters, which no GLib string can hold.
pub(crate) fn without_nul(text: &str) -> String {
    text.replace('\0', "")
}
