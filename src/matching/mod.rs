//! Takes text in and gives ranked positions out. Nothing here needs a display.
//!
//! # The idea
//!
//! Scoring each item of a long list on each keystroke is too slow, and only ten rows are seen. So
//! the keys are stored end to end and searched 64 letters at a time, with one bit for each letter.
//! That tells how many keys match, and how good the best of them can be. Single keys are scored
//! only where they may reach the rows that somebody reads.
//!
//! | Stage | Takes | Gives |
//! |---|---|---|
//! | `fold` | A text | Its letters |
//! | `store` | The letters of many keys | An [`Index`] of chunks |
//! | `query` | A filter and [`Options`] | Its steps |
//! | `sweep` | A chunk and a query | A count of matches, and a ceiling |
//! | `score` | One key and a query | Its score, and what to highlight |
//! | `rank` | The blocks of all chunks | Positions, best first |
//!
//! # A worked example
//!
//! Take the key `Get_Text` and the filter `gt`, under Fuzzy.
//!
//! ```text
//! letter        g e t _ t e x t $    Folding drops the case. $ ends the key.
//! UPPER         1 . . . 1 . . . .    Each flag is a plane, with a bit for each letter.
//! WORD_START    1 . . 1 1 . . . .
//!
//! step g        1 . . . . . . . .    The trail: where the filter so far can end.
//! later         . 1 1 1 1 1 1 1 1    One addition carries that bit on to the key's end.
//! is t          . . 1 . 1 . . 1 .    One comparison finds the next step's letter.
//! step t        . . 1 . 1 . . 1 .    Both hold here, so the key matches.
//! by words      . . . . 1 . . . .    This t starts a word, which is a higher tier.
//! ```
//!
//! The sweep takes the two steps for all the keys of a chunk at once, which counts the matches.
//! While the chunk may still hold the best match, it also looks for the higher tiers, and notes the
//! ceiling of the highest. If no other chunk can beat that, the ranking has the chunk list its hits
//! and refine those of the tier. Only then does `Get_Text` get its exact score. When the user types
//! `e`, the sweep goes on from the trail.
//!
//! # Words
//!
//! | Word | Meaning |
//! |---|---|
//! | Key | A text that is matched. An item has one, and one more for each of its keywords. |
//! | Letter | One unit of folded text. It is usually a character, but a Hangul syllable is several. |
//! | Chunk | The keys of up to 2,048 consecutive items, stored together |
//! | Alphabet, code | The distinct letters of a chunk, and a letter's one-byte number in that list |
//! | Plane | One flag of all the letters of a chunk, as a set of bits |
//! | Word of letters | 64 consecutive letters, whose bits fit into one `u64` |
//! | Step | One letter of the filter |
//! | Spelling | What was written, where ignoring accents has made another letter of it |
//! | Wording | A filter as words, which Fuzzy finds in any order |
//! | Needle | The steps, in the codes of one alphabet |
//! | Trail | The places in a chunk where the filter so far can end |
//! | Stretch | The letters of a key from the first matched one to the last |
//! | Tier | A kind of Fuzzy match, such as a prefix. Each has a range of scores to itself. |
//! | Ceiling | A score that nothing in a chunk or a tier exceeds |
//! | Hit, block | A key that matches, and the hits of one chunk |
//! | Level | A score as an integer of the same order |

mod bits;
mod fold;
mod options;
mod query;
mod rank;
mod score;
mod store;
mod sweep;
#[cfg(test)]
mod tests;
mod wording;

pub(crate) use fold::{
    letters::{Folding, MAX_KEYWORDS, MAX_LETTERS},
    signs::plain_sign,
};
pub use options::{CaseMatching, MAX_FILTER_LENGTH, MatchingAlgorithm};
pub(crate) use options::{Options, THRESHOLD, TIE};
pub(crate) use query::{Preferences, Query};
pub(crate) use rank::{
    block::Block,
    ranking::{Placed, Ranking},
    scan::Scan,
};
pub(crate) use score::fuzzy::is_near_miss;
pub(crate) use store::{
    chunk::CHUNK_ITEMS,
    index::{Batch, Index},
};
