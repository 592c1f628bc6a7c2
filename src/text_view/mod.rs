//! The class `AutocompleteTextView`. It owns a completion, and is one of that completion's sources.

mod class;
mod ext;
mod slots;
mod subclass;
mod view_source;

pub use class::AutocompleteTextView;
pub use ext::AutocompleteTextViewExt;
pub use subclass::{AutocompleteTextViewImpl, AutocompleteTextViewImplExt};
