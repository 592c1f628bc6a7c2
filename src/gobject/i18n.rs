//! The library's own gettext domain. The app's locale and default domain are left alone.

use std::{
    ffi::{CStr, CString, c_char, c_void},
    ptr::{NonNull, null},
    sync::Once,
};

use gtk::glib;

use super::symbols::loaded_function;

const DOMAIN: &CStr = c"gtk-autocomplete";

/// Sets something for a domain, unless that is null, and gives what is set then.
type Binder = unsafe extern "C" fn(*const c_char, *const c_char) -> *const c_char;

pub(crate) fn gettext(message: &str) -> glib::GString {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| _ = bind_domain());
    glib::dgettext(DOMAIN.to_str().ok(), message)
}

/// The function has one name in the C library, another in GNU's libintl, and a third in GLib's.
fn binder(name: &str) -> Option<Binder> {
    let prefixes: &[&str] =
        if cfg!(target_os = "linux") { &["", "libintl_"] } else { &["g_libintl_", "libintl_", ""] };
    let found =
        prefixes.iter().find_map(|it| loaded_function(&CString::new(format!("{it}{name}")).ok()?));
    // SAFETY: both functions that are asked for have this type.
    found.map(|it| unsafe { std::mem::transmute::<NonNull<c_void>, Binder>(it) })
}

/// Where meson installs the translations.
#[cfg(not(windows))]
fn folder() -> Option<CString> {
    CString::new(option_env!("GTK_AUTOCOMPLETE_LOCALEDIR")?).ok()
}

/// On Windows the translations move with the program, and gettext takes a path in the system's
/// code page.
#[cfg(windows)]
fn folder() -> Option<CString> {
    unsafe extern "C" {
        fn g_win32_locale_filename_from_utf8(name: *const c_char) -> *mut c_char;
    }
    let program = std::env::current_exe().ok()?;
    let prefix = program.ancestors().skip(1).find(|folder| !folder.ends_with("bin"))?;
    let folder = CString::new(prefix.join("share").join("locale").to_str()?).ok()?;
    // SAFETY: the function takes a C string, and gives null or one that we have to free.
    unsafe {
        let converted = NonNull::new(g_win32_locale_filename_from_utf8(folder.as_ptr()))?.as_ptr();
        let folder = CStr::from_ptr(converted).to_owned();
        glib::ffi::g_free(converted.cast());
        Some(folder)
    }
}

/// A folder that the app has bound the domain to stays.
fn bind_domain() -> Option<()> {
    let (bind_folder, bind_codeset) =
        (binder("bindtextdomain")?, binder("bind_textdomain_codeset")?);
    // SAFETY: the functions copy their arguments, and give C strings that last until the next call.
    unsafe {
        bind_codeset(DOMAIN.as_ptr(), c"UTF-8".as_ptr());
        let bound = |domain: &CStr| {
            bind_folder(domain.as_ptr(), null()).as_ref().map(|it| CStr::from_ptr(it).to_owned())
        };
        if bound(DOMAIN) == bound(c"gtk-autocomplete-never-bound") {
            bind_folder(DOMAIN.as_ptr(), folder()?.as_ptr());
        }
    }
    Some(())
}
