//! The ready-made sources. They are subclasses of `Source`, and fuzzy and accent-blind by default.

#[cfg(feature = "emoji")]
mod emoji;
#[cfg(feature = "lsp")]
pub(crate) mod lsp;
mod marker;
mod words;

#[cfg(feature = "emoji")]
pub use emoji::{EmojiSource, EmojiSourceBuilder, SkinTone};
pub use marker::{
    MarkerPlacement, MarkerSource, MarkerSourceBuilder, MarkerSourceExt, MarkerSourceImpl,
};
pub use words::{WordSource, WordSourceBuilder};
