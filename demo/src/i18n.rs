//! The demo's translations, and the library's.
//!
//! The crate gettext-rs would do as well, but its dependencies lengthen the build.

use std::ffi::{CStr, CString};

use gettext_sys::{bind_textdomain_codeset, bindtextdomain, setlocale, textdomain};
use gtk::glib;

const DOMAIN: &CStr = c"gtk-autocomplete-demo";

/// Meson says where it installs the translations. Otherwise they are where the build has left them.
///
/// # Safety
///
/// No other thread may run yet.
pub unsafe fn set_up() {
    let folder =
        option_env!("GTK_AUTOCOMPLETE_LOCALEDIR").unwrap_or(concat!(env!("OUT_DIR"), "/locale"));
    let folder = CString::new(folder).unwrap_or_default();
    // SAFETY: each function copies its arguments, which are valid C strings.
    unsafe {
        setlocale(libc::LC_ALL, c"".as_ptr());
        for domain in [c"gtk-autocomplete", DOMAIN] {
            bindtextdomain(domain.as_ptr(), folder.as_ptr());
        }
        bind_textdomain_codeset(DOMAIN.as_ptr(), c"UTF-8".as_ptr());
        textdomain(DOMAIN.as_ptr());
    }
}

pub fn gettext(message: &str) -> String {
    glib::dgettext(None, message).into()
}

pub fn ngettext(singular: &str, plural: &str, count: u32) -> String {
    glib::dngettext(None, singular, plural, count.into()).into()
}

pub fn pgettext(context: &str, message: &str) -> String {
    glib::dpgettext2(None, context, message).into()
}
