//! The choices that decide what matches.

use std::{cell::RefCell, ops::Range, rc::Rc};

use gtk::glib;

use super::Query;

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
    /// Exact, prefix, word starts, scattered letters, and last one typo in a word of four
    /// letters or more.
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
    pub(super) fn is_anchored(self) -> bool {
        matches!(self, Self::Prefix | Self::PrefixSuffixSorted)
    }

    /// Scores `item` against `filter`, from 0 to 1.
    ///
    /// ```
    /// use gtk_autocomplete::{CaseMatching, MatchingAlgorithm};
    ///
    /// let score = MatchingAlgorithm::Prefix.score("Zoë", "zoe", CaseMatching::Smart, true);
    /// assert_eq!(score, 1.0);
    /// ```
    pub fn score(self, item: &str, filter: &str, case: CaseMatching, ignore_accents: bool) -> f64 {
        Options::new(self, case, ignore_accents).query(filter).score(item)
    }

    /// The byte ranges of `item` that match `filter`: whole graphemes, in order.
    pub fn matched_ranges(
        self,
        item: &str,
        filter: &str,
        case: CaseMatching,
        ignore_accents: bool,
    ) -> Vec<Range<usize>> {
        Options::new(self, case, ignore_accents).query(filter).matched_ranges(item)
    }
}

/// Everything but the filter that a query is made from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Options {
    pub algorithm: MatchingAlgorithm,
    pub case: CaseMatching,
    pub ignore_accents: bool,
    /// Off only where a benchmark compares with a matcher that forgives none.
    pub forgive_typos: bool,
}

impl Options {
    pub fn new(algorithm: MatchingAlgorithm, case: CaseMatching, ignore_accents: bool) -> Self {
        Self { algorithm, case, ignore_accents, forgive_typos: true }
    }

    /// The query for `filter`. The last one is kept, because callers that score item by item
    /// ask for the same one again and again.
    pub fn query(self, filter: &str) -> Rc<Query> {
        thread_local! {
            static LAST: RefCell<Option<(String, Rc<Query>)>> = const { RefCell::new(None) };
        }
        LAST.with_borrow_mut(|last| match last {
            Some((text, query)) if text == filter && query.options == self => query.clone(),
            _ => {
                let query = Rc::new(Query::new(filter, self, Default::default()));
                *last = Some((filter.to_owned(), query.clone()));
                query
            }
        })
    }
}
