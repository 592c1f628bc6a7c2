//! The choices that decide what matches.

use gtk::glib;

use super::fold::letters::Folding;

/// The lowest score that is shown.
pub const THRESHOLD: f64 = 0.1;

/// A difference between scores that only settles a tie.
pub const TIE: f64 = 1e-12;

/// The longest filter, in characters. A longer range is not completed, which bounds the work
/// of a keystroke however long the line is.
pub const MAX_FILTER_LENGTH: i32 = 200;

/// How an item is scored against the filter.
///
/// Scores run from 0 to 1, and an empty filter scores 1. Lengths count graphemes.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteMatchingAlgorithm")]
#[non_exhaustive]
pub enum MatchingAlgorithm {
    /// 1 if the item starts with the filter.
    #[default]
    Prefix,
    /// As `Prefix`, less 0.01 for each grapheme left over.
    PrefixSuffixSorted,
    /// 1 if the item contains the filter.
    Substring,
    /// Twice the shared letter pairs over all pairs. A filter with no pair scores as `Prefix`.
    DiceCoefficient,
    /// The filter's letters in order: the closer together, the higher.
    Subletters,
    /// Exact, prefix, word starts in any order, scattered letters, and last one typo in an otherwise close
    /// match of four letters or more.
    Fuzzy,
}

/// Whether upper and lower case are told apart.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteCaseMatching")]
#[non_exhaustive]
pub enum CaseMatching {
    /// Case must agree.
    #[default]
    Sensitive,
    /// Case must agree only when the filter has a capital.
    Smart,
    /// Case is ignored.
    Insensitive,
}

impl MatchingAlgorithm {
    /// Whether a match must start at the key's first letter.
    pub(crate) fn is_anchored(self) -> bool {
        matches!(self, Self::Prefix | Self::PrefixSuffixSorted)
    }
}

/// Everything but the filter that a query is made from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub algorithm: MatchingAlgorithm,
    pub case: CaseMatching,
    pub folding: Folding,
    /// Off only where a benchmark compares with a matcher that forgives none.
    pub forgive_typos: bool,
}

impl Options {
    pub fn new(algorithm: MatchingAlgorithm, case: CaseMatching, ignore_accents: bool) -> Self {
        let folding =
            Folding { ignore_accents, unify_signs: algorithm == MatchingAlgorithm::Fuzzy };
        Self { algorithm, case, folding, forgive_typos: true }
    }
}

/// A keyword's score is the least bit lower than a key's, so that a key wins a tie.
pub fn as_keyword(score: f64) -> f64 {
    if score > THRESHOLD { score.next_down() } else { score }
}
