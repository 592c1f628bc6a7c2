//! The library's style sheet and built-in cells, which are compiled in.

use std::sync::Once;

use gtk::{gdk, gio};

use super::{attachment::Attachment, log::warning};

pub(crate) const RESOURCE_PATH: &str = "/org/gtk-autocomplete";

pub(crate) fn register_resources() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        if let Err(error) = gio::resources_register_include!("library.gresource") {
            warning!("The library's resources are damaged: {error}");
        }
    });
}

/// Loads the library's style for a display: above the theme and below the app's own, but for a
/// fallback that is below both.
pub(crate) fn add_style(display: &gdk::Display) {
    static STYLED: Attachment<()> = Attachment::new("autocomplete-style");
    if STYLED.get(display).is_some() {
        return;
    }
    STYLED.set(display, Some(()));
    for (file, priority) in [
        ("style", gtk::STYLE_PROVIDER_PRIORITY_SETTINGS),
        ("fallback", gtk::STYLE_PROVIDER_PRIORITY_FALLBACK),
    ] {
        let provider = gtk::CssProvider::new();
        provider.load_from_resource(&format!("{RESOURCE_PATH}/{file}.css"));
        gtk::style_context_add_provider_for_display(display, &provider, priority);
    }
}
