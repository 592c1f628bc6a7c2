//! The library's own gettext domain. The app's locale and default domain are left alone.

use gtk::glib;

const DOMAIN: &std::ffi::CStr = c"gtk-autocomplete";

pub(crate) fn gettext(message: &str) -> glib::GString {
    #[cfg(target_os = "linux")]
    bind_domain();
    glib::dgettext(DOMAIN.to_str().ok(), message)
}

/// Meson says where it installs the translations. Built by cargo alone, they are looked for in
/// the system's folder, or wherever the app binds the domain.
#[cfg(target_os = "linux")]
fn bind_domain() {
    use std::ffi::{CString, c_char};
    unsafe extern "C" {
        fn bindtextdomain(domain: *const c_char, folder: *const c_char) -> *mut c_char;
        fn bind_textdomain_codeset(domain: *const c_char, codeset: *const c_char) -> *mut c_char;
    }
    static ONCE: std::sync::Once = std::sync::Once::new();
    // SAFETY: both functions copy their arguments, which are valid C strings.
    ONCE.call_once(|| unsafe {
        if let Some(Ok(folder)) = option_env!("GTK_AUTOCOMPLETE_LOCALEDIR").map(CString::new) {
            bindtextdomain(DOMAIN.as_ptr(), folder.as_ptr());
        }
        bind_textdomain_codeset(DOMAIN.as_ptr(), c"UTF-8".as_ptr());
    });
}
