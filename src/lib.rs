//! Text completion for any [`gtk::TextView`].
//!
//! - Set the `items` of an [`AutocompleteTextView`] to complete from a list.
//! - Subclass it, through [`AutocompleteTextViewImpl`](subclass::prelude::AutocompleteTextViewImpl),
//!   to decide where, what and how to complete.
//! - Put a [`Completion`] on a view that you already have, and add [`Source`]s to it.
//!
//! ```no_run
//! use gtk_autocomplete::{AutocompleteTextView, prelude::*};
//!
//! # gtk::init().unwrap();
//! let view = AutocompleteTextView::new();
//! view.set_items(Some(&gtk::StringList::new(&["apple", "apricot", "banana"])));
//! ```
//!
//! The feature `emoji` adds `EmojiSource`. The feature `sourceview` adds what is particular to
//! GtkSourceView: snippets, comments and strings, and its own completion.

#![warn(missing_docs)]

mod async_list;
mod cell;
mod completion;
mod context;
mod editor;
mod history;
mod init;
mod item;
mod matching;
mod popover;
mod source;
mod sources;
mod text_view;
mod trigger;
mod util;
mod virtual_methods;

pub use async_list::AsyncList;
pub use cell::Cell;
pub use completion::{AcceptKeys, Activation, Completion};
pub use context::{Context, Reason};
pub use history::History;
pub use init::init;
pub use item::Item;
pub use matching::{CaseMatching, MAX_FILTER_LENGTH, MatchingAlgorithm};
pub use source::Source;
#[cfg(feature = "emoji")]
pub use sources::EmojiSource;
pub use sources::{MarkerPlacement, MarkerSource, WordSource};
pub use text_view::AutocompleteTextView;
pub use trigger::Trigger;

/// The traits for calling the classes that can be subclassed.
pub mod prelude {
    pub use crate::{
        cell::CellExt, source::SourceExt, sources::MarkerSourceExt,
        text_view::AutocompleteTextViewExt,
    };
}

/// What a subclass needs.
pub mod subclass {
    /// The traits to implement, and those that chain up.
    pub mod prelude {
        pub use crate::{
            cell::CellImpl,
            source::{SourceImpl, SourceImplExt},
            sources::MarkerSourceImpl,
            text_view::{AutocompleteTextViewImpl, AutocompleteTextViewImplExt},
        };
    }
}

/// Compiles the code in the manual.
#[cfg(all(doctest, feature = "emoji"))]
mod manual {
    macro_rules! pages {
        ($($page:ident: $path:literal,)*) => {$(
            #[doc = include_str!($path)]
            mod $page {}
        )*};
    }

    pages! {
        readme: "../README.md",
        keys: "../docs/keys.md",
        matching: "../docs/matching.md",
        sources: "../docs/sources.md",
        subclassing: "../docs/subclassing.md",
    }
}
