//! Fuzzy's sweep. It counts with one cheap trail, and follows the others only when it has to.
//!
//! Until the filter is long enough for a typo, every match has its letters in order, so that trail
//! gives the count. The other two only lower the ceiling, which matters for few chunks.

use super::{
    rules,
    trail::{Among, Text, Trail},
};
use crate::matching::{
    bits::widest,
    fold::letters::{END, WORD_START},
    query::Needle,
    score::fuzzy,
    store::{
        chunk::{Chunk, Place},
        key::Step,
    },
};

/// A trail that may be some steps behind the filter.
struct Lagging<const N: usize> {
    trail: Trail<N>,
    steps: usize,
}

impl<const N: usize> Lagging<N> {
    fn new() -> Self {
        Self { trail: Trail::new(0), steps: 0 }
    }

    /// The trail, and the steps that the caller must now take it through.
    #[inline(always)]
    fn catch_up<'a>(
        &mut self,
        chunk: &Chunk,
        needle: Needle<'a>,
    ) -> (&mut Trail<N>, impl Iterator<Item = (usize, Step)> + use<'a, N>) {
        let done = std::mem::replace(&mut self.steps, needle.steps.len());
        if done == 0 {
            self.trail = Trail::new(chunk.planes.of(END).len());
        }
        (&mut self.trail, needle.steps.iter().copied().enumerate().skip(done))
    }

    /// Whether it is known to be of no more use. That holds for every longer filter too.
    fn has_ended(&self) -> bool {
        self.steps > 0 && self.trail.is_empty()
    }

    /// The trail, if it is true for `needle`.
    fn current(&self, needle: Needle) -> Option<&Trail<N>> {
        (self.steps == needle.steps.len() || self.has_ended()).then_some(&self.trail)
    }
}

pub struct Tiers {
    scattered: Trail<1>,
    close: Lagging<2>,
    by_words: Lagging<3>,
}

impl Tiers {
    pub fn new(words: usize) -> Self {
        Self { scattered: Trail::new(words), close: Lagging::new(), by_words: Lagging::new() }
    }

    pub fn is_exhausted(&self) -> bool {
        self.scattered.is_empty() && self.by_words.has_ended()
    }

    /// Follows the steps of `needle` after the first `done`. Returns how many items match then.
    #[inline(always)]
    pub fn advance<const AVX2: bool>(
        &mut self,
        chunk: &Chunk,
        needle: Needle,
        done: usize,
    ) -> usize {
        let (text, mut count) = (Text::<AVX2>::new(chunk, needle.query.case_sensitive), 0);
        for (i, step) in needle.steps.iter().copied().enumerate().skip(done) {
            count = rules::scattered(&mut self.scattered, text, i, step);
        }
        if count > 0 && chunk.has_at(Place::Head, needle.steps[0].code) {
            // The ranking would ask for this anyway, when the chunk has left the cache.
            follow_closely(&mut self.close, chunk, needle);
        }
        if needle.query.forgives {
            follow_by_words(&mut self.by_words, chunk, needle);
            if !self.by_words.trail.is_empty() {
                let mut marks = vec![0; text.ends.len()];
                self.mark_items(chunk, true, &mut marks);
                return marks.iter().map(|marks| marks.count_ones() as usize).sum();
            }
        }
        count
    }

    /// As [`Trail::mark_items`], for all the tiers.
    pub fn mark_items(&self, chunk: &Chunk, forgives: bool, marks: &mut [u64]) {
        self.scattered.mark_items(chunk, marks);
        if forgives {
            self.by_words.trail.mark_items(chunk, marks);
        }
    }

    /// Follows the next trail that may lower the ceiling. Returns false if there is none.
    pub fn tighten(&mut self, chunk: &Chunk, needle: Needle) -> bool {
        match self.close.current(needle) {
            None => follow_closely(&mut self.close, chunk, needle),
            Some(close) if close.is_empty() && self.by_words.current(needle).is_none() => {
                follow_by_words(&mut self.by_words, chunk, needle);
            }
            Some(_) => return false,
        }
        true
    }

    /// A score that no key exceeds, as far as the trails have been followed.
    pub fn ceiling(&self, chunk: &Chunk, needle: Needle) -> f64 {
        if self.scattered.is_empty() {
            return fuzzy::TYPO.ceiling;
        }
        let Some(close) = self.close.current(needle) else {
            // No key starts with the filter, or this trail would have been followed.
            return fuzzy::one_word_score(true, true, true);
        };
        if close.all().has(0) {
            close.best_of_keys(chunk, |close| upper_ceiling(close, chunk))
        } else if self.by_words.current(needle).is_none_or(|it| it.all().has(1)) {
            fuzzy::ABBREVIATION.ceiling
        } else {
            fuzzy::scattered_ceiling(needle)
        }
    }
}

/// The ceiling of the matches whose letters are in a row.
fn upper_ceiling(close: Among<2>, chunk: &Chunk) -> f64 {
    let stops_at = |set, flag| close.stops_at(set, chunk.planes.of(flag));
    if close.has(1) {
        fuzzy::prefix_score(stops_at(1, END), true)
    } else if close.has(0) {
        let last = stops_at(0, END);
        fuzzy::one_word_score(last || stops_at(0, WORD_START), last, true)
    } else {
        0.0
    }
}

widest!(fn follow_closely(close: &mut Lagging<2>, chunk: &Chunk, needle: Needle) = closely);
widest!(fn follow_by_words(by_words: &mut Lagging<3>, chunk: &Chunk, needle: Needle) = with_typo);

#[inline(always)]
fn closely<const AVX2: bool>(close: &mut Lagging<2>, chunk: &Chunk, needle: Needle) {
    let text = Text::<AVX2>::new(chunk, needle.query.case_sensitive);
    let (trail, steps) = close.catch_up(chunk, needle);
    for (i, step) in steps {
        rules::closely(trail, text, i, step);
    }
}

#[inline(always)]
fn with_typo<const AVX2: bool>(by_words: &mut Lagging<3>, chunk: &Chunk, needle: Needle) {
    // Whichever of the first two letters is the typo, the other one is near the start of a word.
    if let [first, second, ..] = needle.steps
        && !chunk.has_at(Place::WordStart, first.code)
        && !chunk.has_at(Place::WordStart, second.code)
        && !chunk.has_at(Place::AfterWordStart, second.code)
    {
        return *by_words = Lagging { trail: Trail::new(0), steps: needle.steps.len() };
    }
    let text = Text::<AVX2>::new(chunk, needle.query.case_sensitive);
    let (trail, steps) = by_words.catch_up(chunk, needle);
    for (i, step) in steps {
        rules::by_words(trail, text, i, step, needle);
    }
}
