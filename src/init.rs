//! Registers the types and resources.

use gtk::prelude::*;

use crate::{
    async_list::AsyncList,
    cell::Cell,
    completion::Completion,
    glue::{register_resources, warning},
    history::History,
    item::Item,
    ready_made,
    text_view::AutocompleteTextView,
    trigger::Trigger,
};

/// Registers the library's types and resources, so that a `.ui` file can name them.
///
/// It may be called any number of times, and initialises GTK if that has not happened yet.
/// A program that only makes the library's objects in code need not call it.
pub fn init() {
    if !gtk::is_initialized() && gtk::init().is_err() {
        return warning!("GTK could not be initialised");
    }
    register_resources();
    AutocompleteTextView::ensure_type();
    Completion::ensure_type();
    Cell::ensure_type();
    Trigger::ensure_type();
    Item::ensure_type();
    AsyncList::ensure_type();
    History::ensure_type();
    ready_made::MarkerSource::ensure_type();
    ready_made::WordSource::ensure_type();
    #[cfg(feature = "emoji")]
    ready_made::EmojiSource::ensure_type();
}
