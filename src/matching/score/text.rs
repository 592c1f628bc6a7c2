//! Scores and highlights a text that is in no index.

use std::{cell::RefCell, ops::Range, rc::Rc};

use super::{highlight, words};
use crate::matching::{
    fold::letters::{self, Letter, MAX_KEYWORDS},
    options::{CaseMatching, MatchingAlgorithm, Options},
    query::{Needle, Query},
    store::key::Key,
};

impl MatchingAlgorithm {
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

impl Options {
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

impl Query {
    /// The score of one text, without preferences.
    pub fn score(&self, text: &str) -> f64 {
        let mut letters = Vec::new();
        letters::fold(text, self.options.folding, &mut letters);
        self.with_keys(&letters, |needle, keys| {
            needle.score(keys[0]).max(words::score(needle, keys.iter().copied()))
        })
    }

    /// The best score of an item's key and keywords, without preferences.
    pub fn score_item(&self, key: &str, keywords: &[String]) -> f64 {
        let (mut letters, mut scratch) = Default::default();
        letters::fold(key, self.options.folding, &mut letters);
        for keyword in keywords.iter().take(MAX_KEYWORDS) {
            letters::add_keyword(keyword, self.options.folding, &mut letters, &mut scratch);
        }
        self.score_letters(&letters)
    }

    /// The same for an item that is folded already.
    pub fn score_letters(&self, letters: &[Letter]) -> f64 {
        self.with_keys(letters, |needle, keys| needle.score_keys(keys.iter().copied()))
    }

    /// The bytes of `text` that match, in whole graphemes.
    pub fn matched_ranges(&self, text: &str) -> Vec<Range<usize>> {
        self.ranges(text, highlight::positions)
    }

    /// The same for those words of the filter that `text` has, where the others are in other texts.
    pub fn word_ranges(&self, text: &str) -> Vec<Range<usize>> {
        self.ranges(text, words::positions_of_some)
    }

    fn ranges(&self, text: &str, positions: fn(Needle, Key) -> Vec<usize>) -> Vec<Range<usize>> {
        let (mut letters, mut bytes) = (Vec::new(), Vec::new());
        letters::fold_graphemes(text, self.options.folding, &mut letters, |range, end| {
            bytes.resize(end, range);
        });
        let mut positions = self.with_keys(&letters, |needle, keys| positions(needle, keys[0]));
        positions.sort_unstable();
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for range in positions.into_iter().filter_map(|position| bytes.get(position)) {
            match ranges.last_mut() {
                Some(last) if last.end >= range.start => last.end = range.end,
                _ => ranges.push(range.clone()),
            }
        }
        ranges
    }
}
