//! What one more letter does to a trail. The stage `score` has the same rules for one key.
//!
//! Each function takes the filter's step number `i`, and returns how many keys match then.

use super::trail::{Carry, Matches, Text, Trail};
use crate::matching::{query::Needle, store::key::Step};

/// The letters in a row: anywhere, or if `anchored`, at the start of a key.
#[inline(always)]
pub fn unbroken<const AVX2: bool>(
    trail: &mut Trail<1>,
    text: Text<AVX2>,
    i: usize,
    step: Step,
    anchored: bool,
) -> usize {
    let mut carry = if i == 0 { Carry::SET } else { Carry::default() };
    trail.advance(text.ends, Matches::First, |word, [run]| {
        let allowed = match i {
            0 if anchored => carry.next(text.ends[word]),
            0 => u64::MAX,
            _ => carry.next(run),
        };
        [allowed & text.find(word, step)]
    })
}

/// The letters in order, and in a row.
#[inline(always)]
pub fn subletters<const AVX2: bool>(
    trail: &mut Trail<2>,
    text: Text<AVX2>,
    i: usize,
    step: Step,
) -> usize {
    if i == 0 {
        return trail.advance(text.ends, Matches::First, |word, _| [text.find(word, step); 2]);
    }
    let [mut a, mut b] = [Carry::default(); 2];
    trail.advance(text.ends, Matches::First, |word, [gapped, run]| {
        let found = text.find(word, step);
        [a.follow(gapped, step, text.ends[word]) & found, b.next(run) & found]
    })
}

/// Fuzzy's lower tiers: scattered letters, and those with a typo.
#[inline(always)]
pub fn loosely<const AVX2: bool>(
    trail: &mut Trail<2>,
    text: Text<AVX2>,
    i: usize,
    step: Step,
    needle: Needle,
) -> usize {
    if i == 0 {
        let matches = if step.forgivable { Matches::FirstSoFar } else { Matches::First };
        return trail.advance(text.ends, matches, |word, _| [text.find(word, step), 0]);
    }
    let early = step.forgivable && !needle.query.forgives;
    let all = |yes: bool| u64::from(yes).wrapping_neg();
    let (skips_first, skips_this) =
        (all(i == 1 && needle.steps[0].forgivable), all(step.forgivable));
    let [mut a, mut b] = [Carry::default(); 2];
    let matches = if early { Matches::FirstSoFar } else { Matches::Any };
    trail.advance(text.ends, matches, |word, [scattered, mistyped]| {
        let (found, ends) = (text.find(word, step), text.ends[word]);
        [
            a.follow(scattered, step, ends) & found,
            (b.follow(mistyped, step, ends) | skips_first) & found | scattered & skips_this,
        ]
    })
}

/// Fuzzy's upper tiers: by word starts, in one word, and as a prefix.
#[inline(always)]
pub fn closely<const AVX2: bool>(
    trail: &mut Trail<3>,
    text: Text<AVX2>,
    i: usize,
    step: Step,
) -> usize {
    if i == 0 {
        let mut heads = Carry::SET;
        return trail.advance(text.ends, Matches::First, |word, _| {
            let found = text.find(word, step) & text.word_starts[word];
            [found, found, found & heads.next(text.ends[word])]
        });
    }
    let [mut a, mut b, mut c, mut d] = [Carry::default(); 4];
    trail.advance(text.ends, Matches::First, |word, [by_words, one_word, prefix]| {
        let found = text.find(word, step);
        let in_later_word = a.follow(by_words, step, text.ends[word]) & text.word_starts[word];
        [
            (in_later_word | b.next(by_words)) & found,
            c.next(one_word) & found,
            d.next(prefix) & found,
        ]
    })
}
