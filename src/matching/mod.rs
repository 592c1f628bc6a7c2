//! Text in, ranked indices out. Nothing here needs GTK or a display.
//!
//! Text is folded into letters, stored in the chunks of an [`Index`], swept for a [`Query`]
//! into blocks of hits, and put in order by a [`Ranking`] as far as somebody looks.

mod accents;
mod bits;
mod block;
mod chunk;
mod dice;
mod fuzzy;
mod highlight;
mod index;
mod key;
mod letters;
mod options;
mod packer;
mod planes;
mod query;
mod ranking;
mod rules;
mod score;
mod stretch;
mod sweep;
#[cfg(test)]
mod tests;
mod trail;

pub(crate) use block::Block;
pub(crate) use chunk::CHUNK_ITEMS;
pub(crate) use index::{Index, Scan};
pub(crate) use options::Options;
pub use options::{CaseMatching, MatchingAlgorithm};
pub(crate) use query::{Preferences, Query};
pub(crate) use ranking::{Placed, Ranking};

/// The lowest score that is shown.
pub(crate) const THRESHOLD: f64 = 0.1;

/// The longest filter, in characters. A longer range is not completed, which bounds the work
/// of a keystroke however long the line is.
pub const MAX_FILTER_LENGTH: i32 = 200;
