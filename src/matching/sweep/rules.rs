//! What one more letter does to a trail. The stage `score` has the same rules for one key.
//!
//! Each function takes the filter's step number `i`. One that returns a number counts the keys
//! that match then.

use super::trail::{
    Carry,
    Matches::{First, FirstTwo},
    Text, Trail,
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
    text: Text<impl Lanes>,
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
pub fn subletters(trail: &mut Trail<2>, text: Text<impl Lanes>, i: usize, step: Step) -> usize {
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
pub fn scattered(trail: &mut Trail<1>, text: Text<impl Lanes>, i: usize, step: Step) -> usize {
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
    text: Text<impl Lanes>,
    i: usize,
    step: Step,
    needle: Needle,
) {
    let all = |yes: bool| u64::from(yes).wrapping_neg();
    let forgivable = all(step.forgivable);
    if i == 0 {
        trail.advance(text, step, FirstTwo, |word, found, _| {
            let starts = text.word_starts[word];
            [starts & forgivable, found & starts, 0]
        });
        return;
    }
    let (before, first_skipped) = (needle.steps[i - 1], all(i == 1 && needle.steps[0].forgivable));
    let mut swap = Carry::default();
    let [mut a, mut b, mut c] = [ByWords::default(); 3];
    trail.advance(text, step, FirstTwo, |word, found, [mistyped, clean, skipped]| {
        let (ends, starts) = (text.ends[word], text.word_starts[word]);
        let allowed = a.follow(clean, step, ends, starts);
        let goes_on = b.follow(mistyped, step, ends, starts) | starts & first_skipped;
        let early = c.follow(skipped, step, ends, starts) | starts & first_skipped;
        let swapped = swap.next(early & found) & text.find(word, before);
        [
            goes_on & found | (clean | allowed & !ends | swapped) & forgivable,
            allowed & found,
            clean & forgivable,
        ]
    });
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
