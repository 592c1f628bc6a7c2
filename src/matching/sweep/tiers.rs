//! Fuzzy's sweep. It always follows two cheap trails, and the others only when it has to.
//!
//! Until the filter is long enough for a typo, every match has its letters in order, so that trail
//! gives the count. The prefixes give a first ceiling. The others only lower that, which matters
//! for few chunks.

use super::{
    found::ChunkHits,
    rules::{self, Begin},
    trail::{ChunkText, Set, Trail},
};
use crate::matching::{
    bits::{Lanes, widest},
    fold::letters::{END, UPPER, WORD_START},
    query::{Needle, Query},
    score::{fuzzy, slip},
    store::{
        chunk::{Chunk, KeyPlace},
        key::{Likeness, Step},
    },
};

/// A trail that may be some steps behind the filter.
#[derive(Default)]
struct Lagging<const N: usize> {
    trail: Trail<N>,
    steps: usize,
}

impl<const N: usize> Lagging<N> {
    /// The trail, and the steps that the caller must now take it through.
    #[inline(always)]
    fn catch_up<'a>(
        &mut self,
        chunk: &Chunk,
        needle: Needle<'a>,
    ) -> (&mut Trail<N>, impl Iterator<Item = (usize, Step)> + use<'a, N>) {
        let done = std::mem::replace(&mut self.steps, needle.steps.len());
        if done == 0 {
            self.trail = Trail::new(chunk.words());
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
    prefix: Trail<1>,
    one_word: Lagging<1>,
    by_words: Lagging<3>,
}

impl Tiers {
    pub fn new(chunk: &Chunk, needle: Needle) -> Self {
        Self {
            scattered: Trail::new(chunk.words()),
            prefix: Trail::new(chunk.words_with_head(needle.steps[0].code)),
            one_word: Lagging::default(),
            by_words: Lagging::default(),
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.scattered.is_empty() && self.by_words.has_ended()
    }

    pub fn forget_typos(&mut self) {
        self.by_words = Lagging::default();
    }

    /// Follows the steps of `needle` after the first `done`. Returns how many keys match then
    /// without a typo.
    #[inline(always)]
    pub fn advance(
        &mut self,
        lanes: impl Lanes,
        chunk: &Chunk,
        needle: Needle,
        done: usize,
    ) -> usize {
        let (text, mut count) = (ChunkText::new(lanes, chunk, needle.query.case_sensitive), 0);
        for (i, step) in needle.steps.iter().copied().enumerate().skip(done) {
            count = rules::scattered(&mut self.scattered, text, i, step);
            rules::unbroken(&mut self.prefix, text, i, step, Begin::WithKey);
        }
        if needle.query.forgives {
            follow_by_words(&mut self.by_words, chunk, needle);
        }
        count
    }

    /// Whether any key may match with a typo.
    pub fn has_typos(&self, query: &Query) -> bool {
        query.forgives && !self.by_words.trail.is_empty()
    }

    /// Adds the keys that match in any tier to `found`.
    #[inline(always)]
    pub fn add_to(&self, found: &mut ChunkHits, query: &Query) {
        self.scattered.add_to(found);
        if query.forgives {
            self.by_words.trail.add_to(found);
        }
    }

    /// Follows the next trail that may lower the ceiling. Returns false if there is none.
    pub fn tighten(&mut self, chunk: &Chunk, needle: Needle) -> bool {
        match self.one_word.current(needle) {
            _ if !self.prefix.is_empty() => return false,
            None => follow_one_word(&mut self.one_word, chunk, needle),
            Some(trail) if trail.is_empty() && self.by_words.current(needle).is_none() => {
                follow_by_words(&mut self.by_words, chunk, needle);
            }
            Some(_) => return false,
        }
        true
    }

    /// A score that no key exceeds, as far as the trails have been followed.
    pub fn ceiling(&self, chunk: &Chunk, needle: Needle) -> f64 {
        let stops_at = |matches: Set<1>, flag| matches.stops_at(chunk.planes.of(flag));
        if self.scattered.is_empty() {
            let may_be_whole =
                needle.query.forgives && self.by_words.trail.set(0).stops_at(chunk.planes.of(END));
            return if may_be_whole { slip::CEILING } else { fuzzy::TYPO.ceiling };
        } else if !self.prefix.is_empty() {
            return prefix_ceiling(self.prefix.set(0), chunk, needle);
        }
        let same_case = may_have_case(chunk, needle, [KeyPlace::LowerStart, KeyPlace::UpperStart]);
        let Some(one_word) = self.one_word.current(needle) else {
            return fuzzy::BEST_ONE_WORD;
        };
        if !one_word.is_empty() {
            one_word.set(0).best_score(chunk, |matches| {
                let last = stops_at(matches, END);
                fuzzy::one_word_score(
                    last || stops_at(matches, WORD_START),
                    last,
                    same_case,
                    Likeness::Same,
                )
            })
        } else if self.by_words.current(needle).is_none_or(|it| it.set(1).any()) {
            fuzzy::ABBREVIATION.ceiling
        } else if needle.query.forgives {
            slip::CEILING
        } else {
            fuzzy::scattered_ceiling(needle)
        }
    }
}

/// A score that none of these prefixes exceeds.
pub fn prefix_ceiling(prefixes: Set<1>, chunk: &Chunk, needle: Needle) -> f64 {
    let same_case = may_have_case(chunk, needle, [KeyPlace::LowerFirst, KeyPlace::UpperFirst]);
    prefixes.best_score(chunk, |it| {
        fuzzy::prefix_score(it.stops_at(chunk.planes.of(END)), same_case, Likeness::Same)
    })
}

/// Whether the filter's first letter is at one of these `places` in the case that was typed. In a list
/// of names it is not, and without knowing that, every chunk would have to be ranked.
fn may_have_case(chunk: &Chunk, needle: Needle, places: [KeyPlace; 2]) -> bool {
    chunk.has_at(places[usize::from(needle.steps[0].case & UPPER != 0)], needle.steps[0].code)
}

widest!(fn follow_one_word(one_word: &mut Lagging<1>, chunk: &Chunk, needle: Needle) = in_a_row);
widest!(fn follow_by_words(by_words: &mut Lagging<3>, chunk: &Chunk, needle: Needle) = with_typo);

#[inline(always)]
fn in_a_row(lanes: impl Lanes, one_word: &mut Lagging<1>, chunk: &Chunk, needle: Needle) {
    let text = ChunkText::new(lanes, chunk, needle.query.case_sensitive);
    let (trail, steps) = one_word.catch_up(chunk, needle);
    for (i, step) in steps {
        rules::unbroken(trail, text, i, step, Begin::WithWord);
    }
}

#[inline(always)]
fn with_typo(lanes: impl Lanes, by_words: &mut Lagging<3>, chunk: &Chunk, needle: Needle) {
    // Whichever of the first two letters is the typo, the other one is near the start of a word.
    if let [first, second, ..] = needle.steps
        && !chunk.has_at(KeyPlace::WordStart, first.code)
        && !chunk.has_at(KeyPlace::WordStart, second.code)
        && !chunk.has_at(KeyPlace::AfterWordStart, second.code)
    {
        return *by_words = Lagging { trail: Trail::default(), steps: needle.steps.len() };
    }
    let text = ChunkText::new(lanes, chunk, needle.query.case_sensitive);
    let (trail, steps) = by_words.catch_up(chunk, needle);
    for (i, step) in steps {
        rules::by_words(trail, text, i, step, needle);
    }
}
