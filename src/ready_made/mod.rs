//! The ready-made sources. They are fuzzy, smart-case and accent-blind by default.

#[cfg(feature = "emoji")]
mod emoji;
mod marker;
mod words;

#[cfg(feature = "emoji")]
pub use emoji::EmojiSource;
pub use marker::{MarkerPlacement, MarkerSource, MarkerSourceExt, MarkerSourceImpl};
pub use words::WordSource;
