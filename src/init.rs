//! Registers the types, resources and style.

use std::sync::Once;

use gtk::{gdk, gio, prelude::*};

use crate::*;

pub(crate) const RESOURCE_PATH: &str = "/org/gtk-autocomplete";

/// Registers the library's types and resources, so that a `.ui` file can name them.
///
/// It may be called any number of times, and initialises GTK if that has not happened yet.
/// A program that only makes the library's objects in code need not call it.
pub fn init() {
    if !gtk::is_initialized() && gtk::init().is_err() {
        return util::warning!("GTK could not be initialised");
    }
    register_resources();
    AutocompleteTextView::ensure_type();
    Completion::ensure_type();
    Cell::ensure_type();
    Trigger::ensure_type();
    Item::ensure_type();
    AsyncList::ensure_type();
    History::ensure_type();
    MarkerSource::ensure_type();
    WordSource::ensure_type();
    #[cfg(feature = "emoji")]
    EmojiSource::ensure_type();
}

fn register_resources() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        if let Err(error) = gio::resources_register_include!("library.gresource") {
            util::warning!("The library's resources are damaged: {error}");
        }
    });
}

/// Loads the library's style for a display: above the theme, and below the app's own.
pub(crate) fn add_style(display: &gdk::Display) {
    static STYLED: util::Attachment<gtk::CssProvider> = util::Attachment::new("autocomplete-style");
    if STYLED.get(display).is_none() {
        init();
        let provider = gtk::CssProvider::new();
        provider.load_from_resource(&format!("{RESOURCE_PATH}/style.css"));
        gtk::style_context_add_provider_for_display(
            display,
            &provider,
            gtk::STYLE_PROVIDER_PRIORITY_SETTINGS,
        );
        STYLED.set(display, Some(provider));
    }
}
