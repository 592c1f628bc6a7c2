//! The class `AutocompleteTextView`. It owns a completion, and is one of that completion's sources.

mod class;
mod ext;
mod slots;
mod view_source;

pub use class::{AutocompleteTextView, AutocompleteTextViewImpl, AutocompleteTextViewImplExt};
pub use ext::{AutocompleteTextViewBuilder, AutocompleteTextViewExt};
