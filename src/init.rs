//! Registers the types and resources.

use gtk::prelude::*;

use crate::{
    completion::{Completion, register_parts},
    gobject::warning,
    text_view::AutocompleteTextView,
};

/// Registers the library's types and resources, so that a `.ui` file can name them.
///
/// It may be called any number of times, and initialises GTK if that has not happened yet.
/// A program that only makes the library's objects in code need not call it.
pub fn init() {
    if !gtk::is_initialized() && gtk::init().is_err() {
        return warning!("GTK could not be initialised");
    }
    register_parts();
    AutocompleteTextView::ensure_type();
    Completion::ensure_type();
}
