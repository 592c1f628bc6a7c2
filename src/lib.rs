//! Text completion for any [`gtk::TextView`] or entry.
//!
//! - Set the `items` of an [`AutocompleteTextView`] to complete from a list.
//! - Subclass it, through [`AutocompleteTextViewImpl`](subclass::prelude::AutocompleteTextViewImpl),
//!   to decide where, what and how to complete.
//! - Put a [`Completion`] on a view or an entry that you already have, and add [`Source`]s to it.
//!
//! ```no_run
//! use gtk_autocomplete::{AutocompleteTextView, prelude::*};
//!
//! # gtk::init().unwrap();
//! let view = AutocompleteTextView::new();
//! view.set_items(Some(&gtk::StringList::new(&["apple", "apricot", "banana"])));
//! ```
//!
//! The feature `emoji` adds `EmojiSource`. The feature `lsp` adds `LanguageServer` and
//! `LanguageServerSource`. The feature `sourceview` adds what is particular to GtkSourceView: its
//! comments and strings, its own completion, and the filters of its snippets.

#![warn(missing_docs)]

mod completion;
mod editor;
mod flow;
mod gobject;
mod matching;
mod popover;
mod ready_made;
mod source;
mod text;
mod text_view;

pub use completion::Completion;
pub use editor::tokens::Token;
pub use flow::history::History;
pub use flow::{AcceptKeys, Activation};
pub use matching::{CaseMatching, MAX_FILTER_LENGTH, MatchingAlgorithm};
pub use popover::cell::Cell;
#[cfg(feature = "lsp")]
pub use ready_made::lsp::{LanguageServer, LanguageServerSource, LanguageServerState};
#[cfg(feature = "emoji")]
pub use ready_made::{EmojiSource, SkinTone};
pub use ready_made::{MarkerPlacement, MarkerSource, WordSource};
pub use source::Source;
pub use source::async_list::AsyncList;
pub use source::context::{Context, Reason};
pub use source::item::Item;
pub use source::trigger::Trigger;
pub use text_view::AutocompleteTextView;

/// Registers the library's types and resources, so that a `.ui` file can name them.
///
/// It may be called any number of times, and initialises GTK if that has not happened yet.
/// A program that only makes the library's objects in code need not call it.
pub fn init() {
    use gtk::prelude::*;

    if !gtk::is_initialized() && gtk::init().is_err() {
        return gobject::warning!("GTK could not be initialised");
    }
    completion::register_parts();
    AutocompleteTextView::ensure_type();
    Completion::ensure_type();
}

/// Builders for the classes, as gtk4-rs has them.
///
/// Since 1.2.
pub mod builders {
    #[cfg(feature = "emoji")]
    pub use crate::ready_made::EmojiSourceBuilder;
    #[cfg(feature = "lsp")]
    pub use crate::ready_made::lsp::{LanguageServerBuilder, LanguageServerSourceBuilder};
    pub use crate::{
        completion::CompletionBuilder,
        flow::history::HistoryBuilder,
        popover::cell::CellBuilder,
        ready_made::{MarkerSourceBuilder, WordSourceBuilder},
        source::{
            SourceBuilder, async_list::AsyncListBuilder, item::ItemBuilder, trigger::TriggerBuilder,
        },
        text_view::AutocompleteTextViewBuilder,
    };
}

/// The traits for calling the classes that can be subclassed.
pub mod prelude {
    pub use crate::{
        popover::cell::CellExt, ready_made::MarkerSourceExt, source::SourceExt,
        text_view::AutocompleteTextViewExt,
    };
}

/// What a subclass needs.
pub mod subclass {
    /// The traits to implement, and those that chain up.
    pub mod prelude {
        pub use crate::{
            popover::cell::CellImpl,
            ready_made::MarkerSourceImpl,
            source::{SourceImpl, SourceImplExt},
            text_view::{AutocompleteTextViewImpl, AutocompleteTextViewImplExt},
        };
    }
}

/// Compiles the code in the manual.
#[cfg(all(doctest, feature = "emoji", feature = "lsp"))]
mod manual {
    macro_rules! pages {
        ($($page:ident: $path:literal,)*) => {$(
            #[doc = include_str!($path)]
            mod $page {}
        )*};
    }

    pages! {
        readme: "../README.md",
        code: "../docs/code.md",
        entries: "../docs/entries.md",
        keys: "../docs/keys.md",
        matching: "../docs/matching.md",
        sources: "../docs/sources.md",
        subclassing: "../docs/subclassing.md",
    }
}
