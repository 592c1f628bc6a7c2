//! Scores one key. `sweep` has the same rules for a whole chunk, and a test holds the two together.

pub mod algorithms;
mod alignment;
pub mod fuzzy;
mod highlight;
pub mod slip;
mod stretch;
mod text;
pub mod words;
