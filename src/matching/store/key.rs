//! One key as the algorithms see it: a byte of code and some flags for each letter.

use std::ops::Range;

use super::planes::Planes;
use crate::matching::{
    bits::{Bits, WORD, Words, equal_word},
    fold::letters::{CONTINUES, Letter, UPPER, VARIANT},
};

/// The code of a letter that the alphabet lacks. It never matches.
pub const ABSENT: u8 = u8::MAX;

/// The code of whatever is no letter of the alphabet, in keys. No step has it.
pub const FILLER: u8 = ABSENT - 1;

/// One letter of the filter, in the alphabet of the keys that it is compared with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub code: u8,
    pub case: u8,
    /// It must come right after the step before, because they are one grapheme.
    pub glued: bool,
    /// It may be the one typo, if the query forgives any.
    pub forgivable: bool,
    pub spelling: u16,
}

/// The place and the spelling of each letter that has one, in order. Most letters have none.
pub type Spellings = [(u16, u16)];

pub fn spellings_in(all: &Spellings, letters: Range<usize>) -> &Spellings {
    let rest = &all[all.partition_point(|it| usize::from(it.0) < letters.start)..];
    &rest[..rest.partition_point(|it| usize::from(it.0) < letters.end)]
}

/// The spellings of `letters`, which start at `start`.
pub fn spellings_of(letters: &[Letter], start: usize) -> impl Iterator<Item = (u16, u16)> {
    (start..).zip(letters).filter(|it| it.1.spelling != 0).map(|(at, it)| (at as u16, it.spelling))
}

/// How close a match is to what was typed, apart from case.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub enum Likeness {
    /// The key lacks a mark or a sign that was typed.
    Lacking,
    /// The key has a mark that was left out, or another form of a letter.
    Richer,
    Same,
}

impl Likeness {
    pub fn of(typed: u16, written: u16) -> Self {
        match typed {
            _ if typed == written => Self::Same,
            0 => Self::Richer,
            _ => Self::Lacking,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Key<'a> {
    /// They run at least a word past `len`.
    pub codes: &'a [u8],
    pub planes: &'a Planes,
    pub spellings: &'a Spellings,
    /// Where the key is in `planes` and `spellings`.
    pub start: usize,
    pub len: usize,
    pub case_sensitive: bool,
}

impl Key<'_> {
    /// Where the letter of `step` occurs.
    #[inline(always)]
    pub fn find<W: Words>(&self, step: &Step) -> Bits<W> {
        let found = Bits::matching(self.codes, self.len, step.code);
        if !self.case_sensitive {
            return found;
        }
        let [upper, variant] = [UPPER, VARIANT].map(|flag| step.case & flag != 0);
        found.and(&self.flagged(UPPER, upper)).and(&self.flagged(VARIANT, variant))
    }

    /// The letters that have `flag`, or those that lack it.
    #[inline(always)]
    pub fn flagged<W: Words>(&self, flag: u8, set: bool) -> Bits<W> {
        let flip = u64::from(!set).wrapping_neg();
        Bits::new(self.len, |start| self.planes.window(flag, self.start + start) ^ flip)
    }

    /// Where unbroken runs of `steps` end.
    #[inline(always)]
    pub fn find_run<W: Words>(&self, steps: &[Step]) -> Bits<W> {
        let Some((first, rest)) = steps.split_first() else { return Bits::none(self.len) };
        let mut ends = self.find(first);
        for step in rest {
            ends = ends.next().and(&self.find(step));
        }
        ends
    }

    #[inline(always)]
    pub fn has_at(&self, position: usize, steps: &[Step]) -> bool {
        position + steps.len() <= self.len
            && steps.iter().zip(&self.codes[position..]).all(|(step, code)| step.code == *code)
            && (!self.case_sensitive || self.same_case_at(position, steps))
    }

    #[inline(always)]
    pub fn same_case_at(&self, position: usize, steps: &[Step]) -> bool {
        steps.iter().zip(self.start + position..).all(|(step, at)| {
            [UPPER, VARIANT]
                .into_iter()
                .all(|flag| self.planes.has(flag, at) == (step.case & flag != 0))
        })
    }

    pub fn spelling(&self, position: usize) -> u16 {
        let found = self.spellings.binary_search_by_key(&(self.start + position), |it| it.0.into());
        found.map_or(0, |at| self.spellings[at].1)
    }

    /// How close the letters from `position` on are to `steps`, which they match.
    #[inline(always)]
    pub fn likeness_at(&self, position: usize, steps: &[Step]) -> Likeness {
        let own = spellings_in(
            self.spellings,
            self.start + position..self.start + position + steps.len(),
        );
        let written = |at: usize| if own.is_empty() { 0 } else { self.spelling(position + at) };
        let each =
            steps.iter().enumerate().map(|(at, step)| Likeness::of(step.spelling, written(at)));
        each.min().unwrap_or(Likeness::Same)
    }

    /// Whether it has, anywhere, each marked letter of `steps`.
    pub fn has_marks_of(&self, steps: &[Step]) -> bool {
        let own = spellings_in(self.spellings, self.start..self.start + self.len);
        steps.iter().all(|step| step.spelling == 0 || own.iter().any(|it| it.1 == step.spelling))
    }

    /// The first position from `from` on that has `steps`.
    #[inline(always)]
    pub fn first_from(&self, mut from: usize, steps: &[Step]) -> Option<usize> {
        while from < self.len {
            let skipped = self.word_at(from, steps.first()?)?.trailing_zeros() as usize;
            if skipped < WORD && self.has_at(from + skipped, steps) {
                return Some(from + skipped);
            }
            from += WORD.min(skipped + 1);
        }
        None
    }

    /// The last position that has `steps`, all of them before `end`.
    #[inline(always)]
    pub fn last_before(&self, end: usize, steps: &[Step]) -> Option<usize> {
        let mut until = (end + 1).checked_sub(steps.len())?;
        while until > 0 {
            let start = until.saturating_sub(WORD);
            let found = self.word_at(start, steps.first()?)? << (WORD - (until - start));
            until = until.saturating_sub(WORD.min(found.leading_zeros() as usize + 1));
            if found != 0 && self.has_at(until, steps) {
                return Some(until);
            }
        }
        None
    }

    /// Where the code of `step` occurs in the word of letters from `start` on, even past `len`.
    #[inline(always)]
    fn word_at(&self, start: usize, step: &Step) -> Option<u64> {
        Some(equal_word(self.codes.get(start..)?.first_chunk()?, step.code))
    }

    /// How many graphemes start from `start` up to `end`.
    pub fn graphemes(&self, start: usize, end: usize) -> usize {
        let in_word = |at: usize| {
            let starts = !self.planes.window(CONTINUES, self.start + at);
            (starts << WORD.saturating_sub(end - at)).count_ones() as usize
        };
        (start..end).step_by(WORD).map(in_word).sum()
    }
}

/// Where `step` may match, given where the step before it did.
#[inline(always)]
pub fn follow<W: Words>(ends: &Bits<W>, step: &Step) -> Bits<W> {
    if step.glued { ends.next() } else { ends.later() }
}

pub fn code_in(alphabet: &[u32], id: u32) -> Option<u8> {
    alphabet.iter().position(|other| *other == id).map(|code| code as u8)
}
