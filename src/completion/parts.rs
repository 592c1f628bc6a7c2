//! Registers the classes that a completion works with, so that `.ui` files can name them.

use gtk::prelude::*;

use crate::{
    editor::tokens::Token,
    flow::history::History,
    gobject::register_resources,
    popover::cell::Cell,
    ready_made,
    source::{async_list::AsyncList, item::Item, trigger::Trigger},
};

pub(crate) fn register_parts() {
    register_resources();
    Cell::ensure_type();
    Trigger::ensure_type();
    Token::ensure_type();
    Item::ensure_type();
    AsyncList::ensure_type();
    History::ensure_type();
    ready_made::MarkerSource::ensure_type();
    ready_made::WordSource::ensure_type();
    #[cfg(feature = "emoji")]
    ready_made::EmojiSource::ensure_type();
    #[cfg(feature = "lsp")]
    {
        crate::ready_made::lsp::LanguageServer::ensure_type();
        crate::ready_made::lsp::LanguageServerSource::ensure_type();
    }
}
