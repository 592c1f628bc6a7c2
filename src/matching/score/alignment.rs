//! How well a filter's letters can be laid over a key, as a cost. Lower is better.
//!
//! People abbreviate by taking something from each word, from its start, and leave little out. So
//! an alignment pays for each word that it skips or leaves over, for each word that it takes only
//! a part of, and for each gap or start inside a word.

use std::{cell::RefCell, mem};

use crate::matching::{
    bits::{Bits, Words},
    fold::letters::{CONTINUES, SEPARATOR, WORD_START},
    store::key::{Key, Step},
};

/// Starting after the key's first word, and each word that is passed for that.
const LATE_START: (i32, i32) = (30, 2);
const SKIPPED_WORD: i32 = 36;
/// Ending before the key's last word, and each word that is left over.
const EARLY_END: (i32, i32) = (30, 6);
/// Leaving a word before its end.
const PARTIAL_WORD: i32 = 8;
/// Entering a word after its start.
const INSIDE_WORD: i32 = 70;
/// A gap inside a word, and each of its letters.
const GAP: (i32, i32) = (14, 6);
/// Each letter that is left of the last word, where the filter is not an abbreviation.
const LEFT_LETTER: i32 = 6;
/// The kinds of typo, from the one that needs the least explaining.
const SWAPPED: i32 = 0;
const WRONG: i32 = 4;
const EXTRA: i32 = 5;

/// Aligning more letters than this no longer changes the order that a person would expect.
const MAX_STEPS: usize = 64;
/// The cost of what cannot be aligned. Sums of it do not overflow.
const NEVER: i32 = i32::MAX / 8;

/// Where the letter after a matched one may be.
#[derive(Clone, Copy, PartialEq)]
pub enum Leeway {
    /// It is the next letter, or starts a later word.
    WordStarts,
    Anywhere,
    /// As `WordStarts`, with one typo.
    Typo,
}

#[derive(Clone, Copy)]
pub struct Aligning<'a> {
    pub steps: &'a [Step],
    pub leeway: Leeway,
}

/// The places where the filter so far can end, in order, each with its least cost.
type Ends = Vec<(usize, i32)>;

/// A key, seen as words.
struct Shape<W> {
    len: usize,
    /// Where a word starts. Each separator counts as one.
    starts: Bits<W>,
    /// Where a word of letters or digits starts.
    heads: Bits<W>,
    /// The letters that are not the first of their grapheme, such as the rest of a Hangul syllable.
    glued: Bits<W>,
    inside_too: bool,
}

impl<W: Words> Shape<W> {
    /// How many words start up to `position`.
    fn words_to(&self, position: usize) -> i32 {
        self.heads.count_to(position) as i32
    }

    fn leaving(&self, position: usize) -> i32 {
        if position + 1 == self.len || self.starts.has(position + 1) { 0 } else { PARTIAL_WORD }
    }

    /// The cost of jumping to `position`, and the number of words wholly before it.
    fn entering(&self, position: usize) -> (i32, i32) {
        let words = self.words_to(position);
        match self.starts.has(position) {
            true => (0, words - i32::from(self.heads.has(position))),
            false => (if self.inside_too { INSIDE_WORD } else { NEVER }, words - 1),
        }
    }

    /// Adds to `to` the places of `found`, as the filter's first letter.
    fn start(&self, found: &Bits<W>, extra: i32, to: &mut Ends) {
        for at in found.positions() {
            let (entering, passed) = self.entering(at);
            let late = if passed > 0 { LATE_START.0 + LATE_START.1 * passed } else { 0 };
            push(to, at, entering + late + extra);
        }
    }

    /// Adds to `to` the places of `found` that can follow one in `from`.
    fn extend(&self, from: &Ends, found: &Bits<W>, extra: i32, to: &mut Ends) {
        let mut from = from.iter().copied().peekable();
        // The cheapest ways to jump from anywhere so far, and from within the latest word.
        let (mut across, mut within, mut word, mut last) = (NEVER, NEVER, 0, None);
        // The cheapest end in the latest syllable, whose initial the next one's follows as in a row.
        let (mut syllable, has_syllables) = ((0, NEVER), self.inside_too && self.glued.any());
        let syllable_of = |at: usize| at - self.glued.count_to(at);
        for at in found.positions() {
            while let Some((end, cost)) = from.next_if(|(end, _)| *end < at) {
                if has_syllables {
                    let known = if syllable.0 == syllable_of(end) { syllable.1 } else { NEVER };
                    syllable = (syllable_of(end), known.min(cost));
                }
                across = across.min(cost + self.leaving(end) - SKIPPED_WORD * self.words_to(end));
                if mem::replace(&mut word, self.starts.count_to(end)) != word {
                    within = NEVER;
                }
                within = within.min(cost - GAP.1 * end as i32);
                last = Some((end, cost));
            }
            let Some((end, cost)) = last else { continue };
            let (entering, passed) = self.entering(at);
            let mut best = across + entering + SKIPPED_WORD * passed;
            if end + 1 == at {
                best = best.min(cost);
            }
            if has_syllables && !self.glued.has(at) && syllable.0 + 1 == syllable_of(at) {
                best = best.min(syllable.1);
            }
            if self.inside_too && word == self.starts.count_to(at) {
                best = best.min(within + GAP.0 + GAP.1 * (at as i32 - 1));
            }
            push(to, at, best + extra);
        }
    }

    /// The least cost of any of `ends`, with what it leaves over.
    fn finish(&self, ends: &Ends, per_letter: i32) -> i32 {
        let total = |&(end, cost): &(usize, i32)| {
            let words = self.heads.count() as i32 - self.words_to(end);
            let early = if words > 0 { EARLY_END.0 + EARLY_END.1 * words } else { 0 };
            let rest = (end + 1..self.len).take_while(|at| !self.starts.has(*at));
            let letters = rest.filter(|at| !self.glued.has(*at)).take(8).count();
            cost + self.leaving(end) + early + per_letter * letters as i32
        };
        ends.iter().map(total).min().unwrap_or(NEVER)
    }
}

fn push(ends: &mut Ends, at: usize, cost: i32) {
    if cost < NEVER / 2 {
        ends.push((at, cost));
    }
}

/// The cost of the best alignment. Of two keys that align equally well, the shorter costs less.
pub fn cost<W: Words>(Aligning { steps, leeway }: Aligning, key: Key) -> i32 {
    thread_local! {
        static SCRATCH: RefCell<[Ends; 6]> = RefCell::default();
    }
    let starts: Bits<W> = key.flagged(WORD_START, true);
    let heads = starts.clone().and(&key.flagged(SEPARATOR, false));
    let glued = key.flagged(CONTINUES, true);
    let shape =
        Shape { len: key.len, starts, heads, glued, inside_too: leeway == Leeway::Anywhere };
    let steps = &steps[..steps.len().min(MAX_STEPS)];
    let aligned = SCRATCH.with_borrow_mut(|scratch| {
        scratch.iter_mut().for_each(Vec::clear);
        match leeway {
            Leeway::Typo => with_typo(&shape, steps, key, scratch),
            Leeway::Anywhere => clean(&shape, steps, key, LEFT_LETTER, scratch),
            Leeway::WordStarts => clean(&shape, steps, key, 0, scratch),
        }
    });
    aligned.min(NEVER) + (key.len as i32).min(400) / 4
}

fn clean<W: Words>(
    shape: &Shape<W>,
    steps: &[Step],
    key: Key,
    per_letter: i32,
    [ends, next, ..]: &mut [Ends; 6],
) -> i32 {
    for (i, step) in steps.iter().enumerate() {
        next.clear();
        match i {
            0 => shape.start(&key.find(step), 0, next),
            _ => shape.extend(ends, &key.find(step), 0, next),
        }
        mem::swap(ends, next);
    }
    shape.finish(ends, per_letter)
}

fn with_typo<W: Words>(shape: &Shape<W>, steps: &[Step], key: Key, scratch: &mut [Ends; 6]) -> i32 {
    // The ends without the typo are kept for two steps, since a swap takes two.
    let [earlier, clean, next_clean, mistyped, next, swapped] = scratch;
    let letters: Bits<W> = Bits::new(key.len, |_| u64::MAX);
    for (i, step) in steps.iter().enumerate() {
        let found = key.find(step);
        // Goes on from the ends after `done` steps.
        let follow = |done, ends: &Ends, found: &Bits<W>, extra, to: &mut Ends| match done {
            0 => shape.start(found, extra, to),
            _ => shape.extend(ends, found, extra, to),
        };
        [&mut *next, next_clean, swapped].into_iter().for_each(Vec::clear);
        shape.extend(mistyped, &found, 0, next);
        if i == 1 && steps[0].forgivable {
            shape.start(&found, EXTRA, next);
        }
        if step.forgivable {
            next.extend(clean.iter().map(|(end, cost)| (*end, cost + EXTRA)));
            follow(i, clean, &letters, WRONG, next);
        }
        if step.forgivable && i > 0 && steps[i - 1].forgivable {
            follow(i - 1, earlier, &found, SWAPPED, swapped);
            let then: Bits<W> = key.find(&steps[i - 1]);
            let moved = swapped.iter().map(|(end, cost)| (end + 1, *cost));
            next.extend(moved.filter(|(end, _)| then.has(*end)));
        }
        next.sort_unstable();
        next.dedup_by_key(|(end, _)| *end);
        follow(i, clean, &found, 0, next_clean);
        mem::swap(mistyped, next);
        mem::swap(earlier, clean);
        mem::swap(clean, next_clean);
    }
    shape.finish(mistyped, LEFT_LETTER).min(shape.finish(clean, LEFT_LETTER))
}
