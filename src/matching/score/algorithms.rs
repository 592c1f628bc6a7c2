//! The algorithms' scores. Fuzzy has a file of its own.
//!
//! A scan only estimates: it decides whether a key matches, and where the exact score is costly
//! it gives a ceiling, which is refined if the ranking ever gets that far down.

use super::{
    alignment::{self, Aligning},
    fuzzy,
    stretch::shortest_stretch,
    words,
};
use crate::matching::{
    bits::{Bits, LANE, Words},
    fold::letters::{CONTINUES, SPACE},
    options::{MatchingAlgorithm, THRESHOLD, TIE, as_keyword},
    query::{Needle, Query},
    store::{
        chunk::Chunk,
        key::{Key, follow},
    },
};

/// Above the score of any letters with a gap between them.
pub const GAPPED_CEILING: f64 = 0.999_999_9;

/// Calls a generic function with the smallest set of positions that holds the key.
macro_rules! sized {
    ($function:path, $needle:expr, $key:expr) => {{
        use $function as function;
        match $key.len {
            // This arm lets the compiler see that one lane is enough.
            ..=LANE => function::<[u64; 1]>($needle, $key),
            17..=64 => function::<[u64; 1]>($needle, $key),
            65..=128 => function::<[u64; 2]>($needle, $key),
            _ => function::<Vec<u64>>($needle, $key),
        }
    }};
}

impl Query {
    /// Subletters' score for a match with a gap, that spans this many graphemes.
    pub fn gapped_score(&self, graphemes: usize) -> f64 {
        let density = self.graphemes as f64 / graphemes as f64;
        (THRESHOLD + 0.9 * density).min(GAPPED_CEILING.next_down())
    }

    /// A much quicker query whose hits are the first hits of this one, if there is such a query.
    pub fn head(&self) -> Option<Self> {
        let gap = fuzzy::PREFIX - fuzzy::BEST_ONE_WORD;
        let stays_below =
            self.bonuses.values().flatten().all(|(_, bonus)| (0.0..gap).contains(bonus));
        (self.algorithm == MatchingAlgorithm::Fuzzy && stays_below).then(|| self.for_prefixes())
    }

    /// Whether `estimate` stands for a lower score that is not worked out yet.
    pub fn is_ceiling(&self, estimate: f64) -> bool {
        match self.algorithm {
            MatchingAlgorithm::Subletters => estimate == GAPPED_CEILING,
            MatchingAlgorithm::Fuzzy => fuzzy::is_ceiling(estimate),
            _ => false,
        }
    }
}

/// PrefixSuffixSorted's score. It is in whole hundredths, so that 90 left is exactly the threshold.
pub fn suffix_score(graphemes_left: usize) -> f64 {
    100_usize.saturating_sub(graphemes_left) as f64 / 100.0
}

impl Needle<'_> {
    /// The best estimate for the key and the keywords of an item of a chunk, apart from its wording.
    #[inline]
    pub fn estimate_item(self, chunk: &Chunk, item: usize) -> f64 {
        let keys = chunk.keys_of(item).map(|key| chunk.key(key, self.query.case_sensitive));
        let ranked = |(at, key): (usize, Key)| match self.estimate(key) {
            ceiling if self.query.is_ceiling(ceiling) => ceiling,
            score => self.among_equals(score, key, at > 0),
        };
        keys.enumerate().map(ranked).fold(0.0, f64::max)
    }

    /// The exact score of an item whose estimate is this `ceiling`.
    pub fn refine_item(self, chunk: &Chunk, item: usize, ceiling: f64) -> f64 {
        let key = |key| chunk.key(key, self.query.case_sensitive);
        if chunk.keywords.is_none() {
            return self.among_equals(self.refine(key(item), ceiling), key(item), false);
        }
        self.score_keys(chunk.keys_of(item).map(key))
    }

    /// The exact score of an item with this key and these keywords.
    pub fn score_keys<'a>(self, keys: impl Iterator<Item = Key<'a>> + Clone) -> f64 {
        let score = |(at, key)| self.among_equals(self.score(key), key, at > 0);
        keys.clone().enumerate().map(score).fold(words::score(self, keys), f64::max)
    }

    /// Has a keyword lose a tie, and a key that lacks the typed marks. Fuzzy's upper tiers have
    /// counted those already.
    #[inline(always)]
    fn among_equals(self, score: f64, key: Key, is_keyword: bool) -> f64 {
        let is_counted =
            self.query.algorithm == MatchingAlgorithm::Fuzzy && score >= fuzzy::ONE_WORD;
        let lacks_marks = self.query.has_marks
            && !is_counted
            && score > THRESHOLD
            && !key.has_marks_of(self.steps);
        let score = if lacks_marks { (score - TIE).max(THRESHOLD) } else { score };
        if is_keyword { as_keyword(score) } else { score }
    }

    pub fn score(self, key: Key) -> f64 {
        self.refine(key, self.estimate(key))
    }

    pub fn estimate(self, key: Key) -> f64 {
        match self.query.algorithm {
            MatchingAlgorithm::Prefix => f64::from(key.has_at(0, self.steps)),
            MatchingAlgorithm::PrefixSuffixSorted if key.has_at(0, self.steps) => {
                suffix_score(key.graphemes(self.steps.len(), key.len))
            }
            MatchingAlgorithm::PrefixSuffixSorted => 0.0,
            MatchingAlgorithm::Substring => sized!(substring, self, key),
            MatchingAlgorithm::DiceCoefficient => sized!(dice, self, key),
            MatchingAlgorithm::Subletters => sized!(subletters, self, key),
            MatchingAlgorithm::Fuzzy => sized!(fuzzy::estimate, self, key),
        }
    }

    pub fn refine(self, key: Key, estimate: f64) -> f64 {
        if !self.query.is_ceiling(estimate) {
            estimate
        } else if self.query.algorithm == MatchingAlgorithm::Fuzzy {
            let aligning = Aligning { steps: self.steps, leeway: fuzzy::leeway(estimate) };
            fuzzy::refine(estimate, sized!(alignment::cost, aligning, key))
        } else {
            shortest_stretch(self.steps, key)
                .map_or(0.0, |(_, graphemes)| self.query.gapped_score(graphemes))
        }
    }
}

#[inline(always)]
fn substring<W: Words>(needle: Needle, key: Key) -> f64 {
    f64::from(key.find_run::<W>(needle.steps).any())
}

#[inline(always)]
fn dice<W: Words>(needle: Needle, key: Key) -> f64 {
    let shared =
        needle.query.pairs.iter().map(|(pair, count)| {
            key.find_run::<W>(&needle.steps[pair.clone()]).count().min(*count)
        });
    let letters = key.flagged::<W>(SPACE, false);
    let pairs = letters.next().and(&letters).and(&key.flagged(CONTINUES, false));
    dice_coefficient(shared.sum(), needle.query.pair_count() + pairs.count())
}

#[inline(always)]
pub fn dice_coefficient(shared: usize, all: usize) -> f64 {
    (f64::from(2 * shared as u32) / f64::from(all as u32)).min(1.0)
}

#[inline(always)]
fn subletters<W: Words>(needle: Needle, key: Key) -> f64 {
    let Some((first, rest)) = needle.steps.split_first() else { return 1.0 };
    let mut gapped: Bits<W> = key.find(first);
    let mut unbroken = gapped.clone();
    for step in rest {
        let found = key.find(step);
        gapped = follow(&gapped, step).and(&found);
        unbroken = unbroken.next().and(&found);
    }
    [0.0, GAPPED_CEILING, 1.0][usize::from(gapped.any()) + usize::from(unbroken.any())]
}
