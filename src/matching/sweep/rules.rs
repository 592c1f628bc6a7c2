//! What one more letter does to a trail. The stage `score` has the same rules for one key.
//!
//! Each function takes the filter's step number `i`. One that returns a number counts the keys
//! that match then.

use super::trail::{
    Carry, ChunkText,
    MatchingSets::{First, FirstTwo},
    Trail,
};
use crate::matching::bits::Lanes;
use crate::matching::{query::Needle, store::key::Step};

/// Where a match may begin.
#[derive(Clone, Copy)]
pub enum Begin {
    Anywhere,
    WithWord,
    WithKey,
}

/// The letters in a row.
#[inline(always)]
pub fn unbroken(
    trail: &mut Trail<1>,
    text: ChunkText<impl Lanes>,
    i: usize,
    step: Step,
    begin: Begin,
) -> usize {
    let mut carry = Carry::default();
    if i > 0 {
        return trail.advance(text, step, First, |_, found, [run]| [carry.next(run) & found]);
    }
    trail.advance(text, step, First, |word, found, _| match begin {
        Begin::Anywhere => [found],
        Begin::WithWord => [found & text.word_starts[word]],
        Begin::WithKey => [found & text.heads(word)],
    })
}

/// The letters in order, and in a row.
#[inline(always)]
pub fn subletters(
    trail: &mut Trail<2>,
    text: ChunkText<impl Lanes>,
    i: usize,
    step: Step,
) -> usize {
    if i == 0 {
        return trail.advance(text, step, First, |_, found, _| [found; 2]);
    }
    let [mut a, mut b] = [Carry::default(); 2];
    trail.advance(text, step, First, |word, found, [gapped, run]| {
        [a.follow(gapped, step, text.ends[word]) & found, b.next(run) & found]
    })
}

/// The letters in order.
#[inline(always)]
pub fn scattered(trail: &mut Trail<1>, text: ChunkText<impl Lanes>, i: usize, step: Step) -> usize {
    if i == 0 {
        return trail.advance(text, step, First, |_, found, _| [found]);
    }
    let mut carry = Carry::default();
    trail.advance(text, step, First, |word, found, [set]| {
        [carry.follow(set, step, text.ends[word]) & found]
    })
}

/// The letters by word starts. The sets are those with a typo, those without one, and where that
/// second set was before the last step, if that step may be the typo.
#[inline(always)]
pub fn by_words(
    trail: &mut Trail<3>,
    text: ChunkText<impl Lanes>,
    i: usize,
    step: Step,
    needle: Needle,
) {
    match i {
        // The first step keeps nearly every word, so the second does its work in the same pass.
        0 if needle.steps.len() > 1 => (),
        0 => {
            let rule = |word, found, _| at_word_starts(found, text.word_starts[word], step);
            trail.advance(text, step, FirstTwo, rule);
        }
        1 => go_on_by_words::<true>(trail, text, [needle.steps[0], step]),
        _ => go_on_by_words::<false>(trail, text, [needle.steps[i - 1], step]),
    }
}

/// Every position if `step` may be the typo, and else none.
#[inline(always)]
fn if_forgivable(step: Step) -> u64 {
    u64::from(step.forgivable).wrapping_neg()
}

/// The sets of [`by_words`] after the first step, which has `found` its letter.
#[inline(always)]
fn at_word_starts(found: u64, starts: u64, first: Step) -> [u64; 3] {
    [starts & if_forgivable(first), found & starts, 0]
}

#[inline(always)]
fn go_on_by_words<const IS_SECOND: bool>(
    trail: &mut Trail<3>,
    text: ChunkText<impl Lanes>,
    [before, step]: [Step; 2],
) {
    let forgivable = if_forgivable(step);
    let first_skipped = if IS_SECOND { if_forgivable(before) } else { 0 };
    let mut swap = Carry::default();
    let [mut a, mut b, mut c] = [ByWords::default(); 3];
    trail.advance(
        text,
        step,
        FirstTwo,
        #[inline(always)]
        |word, found, sets| {
            let (ends, starts) = (text.ends[word], text.word_starts[word]);
            let found_before = text.find(word, before);
            let [mistyped, clean, skipped] =
                if IS_SECOND { at_word_starts(found_before, starts, before) } else { sets };
            let allowed = a.follow(clean, step, ends, starts);
            let goes_on = b.follow(mistyped, step, ends, starts) | starts & first_skipped;
            let early = if IS_SECOND {
                starts & first_skipped
            } else {
                c.follow(skipped, step, ends, starts)
            };
            let swapped = swap.next(early & found) & found_before;
            [
                goes_on & found | (clean | allowed & !ends | swapped) & forgivable,
                allowed & found,
                clean & forgivable,
            ]
        },
    );
}

/// The carries of a set that goes on in the same word, or at the start of a later one.
#[derive(Clone, Copy, Default)]
struct ByWords(Carry, Carry);

impl ByWords {
    #[inline(always)]
    fn follow(&mut self, set: u64, step: Step, ends: u64, starts: u64) -> u64 {
        self.0.follow(set, step, ends) & starts | self.1.next(set)
    }
}
