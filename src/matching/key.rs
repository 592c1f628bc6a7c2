//! One key as the algorithms see it: a byte of code and a byte of flags for each letter.

use super::{
    bits::{Bits, Words},
    letters::{CASE, CONTINUES},
};

/// The code of a letter that the alphabet lacks. It never matches.
pub(super) const ABSENT: u8 = u8::MAX;

/// One letter of the filter, in the alphabet of the keys that it is compared with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Step {
    pub code: u8,
    pub case: u8,
    /// It must come right after the step before, because they are one grapheme.
    pub glued: bool,
    /// It may be the one typo.
    pub forgivable: bool,
}

/// Both slices run at least a word of letters past `len`.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    pub codes: &'a [u8],
    pub flags: &'a [u8],
    pub len: usize,
    pub case_sensitive: bool,
}

impl Key<'_> {
    /// Where the letter of `step` occurs.
    #[inline(always)]
    pub fn find<W: Words>(&self, step: &Step) -> Bits<W> {
        let found = Bits::matching(self.codes, self.len, u8::MAX, step.code);
        if self.case_sensitive { found.and(&self.flagged(CASE, step.case)) } else { found }
    }

    /// Where the flags under `mask` equal `value`.
    #[inline(always)]
    pub fn flagged<W: Words>(&self, mask: u8, value: u8) -> Bits<W> {
        Bits::matching(self.flags, self.len, mask, value)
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
        steps.iter().zip(&self.flags[position..]).all(|(step, flags)| step.case == flags & CASE)
    }

    /// How many graphemes start from `start` up to `end`.
    pub fn graphemes(&self, start: usize, end: usize) -> usize {
        self.flags[start..end].iter().filter(|flags| *flags & CONTINUES == 0).count()
    }
}

/// Where `step` may match, given where the step before it did.
#[inline(always)]
pub(super) fn follow<W: Words>(ends: &Bits<W>, step: &Step) -> Bits<W> {
    if step.glued { ends.next() } else { ends.later() }
}
