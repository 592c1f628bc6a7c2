//! Sets of positions in a key, one bit each, filled sixteen letters at a time.

/// How many letters one comparison covers. Keys are followed by this much readable memory.
pub(super) const LANE: usize = 16;

/// The bit of each byte of `lane` that equals `value` under `mask`.
#[inline(always)]
pub(super) fn equal(lane: &[u8; LANE], mask: u8, value: u8) -> u16 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE2 is part of x86-64, and the unaligned load reads exactly the bytes of `lane`.
    unsafe {
        use std::arch::x86_64::*;
        let bytes = _mm_and_si128(_mm_loadu_si128(lane.as_ptr().cast()), _mm_set1_epi8(mask as i8));
        _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(value as i8))) as u16
    }
    #[cfg(not(target_arch = "x86_64"))]
    lane.iter().rev().fold(0, |bits, byte| bits << 1 | u16::from(byte & mask == value))
}

/// Storage for a set, chosen by the key's length so that common keys stay in registers.
pub(super) trait Words: AsRef<[u64]> + AsMut<[u64]> + Clone {
    fn zeroed(len: usize) -> Self;
}

impl<const N: usize> Words for [u64; N] {
    #[inline(always)]
    fn zeroed(_: usize) -> Self {
        [0; N]
    }
}

impl Words for Vec<u64> {
    fn zeroed(len: usize) -> Self {
        vec![0; len.div_ceil(64)]
    }
}

#[derive(Clone)]
pub(super) struct Bits<W>(W);

impl<W: Words> Bits<W> {
    #[inline(always)]
    pub fn none(len: usize) -> Self {
        Self(W::zeroed(len))
    }

    /// The positions below `len` whose bit `lane` sets, given the offset of each lane.
    #[inline(always)]
    pub fn from_lanes(len: usize, lane: impl Fn(usize) -> u16) -> Self {
        let mut bits = Self::none(len);
        for (i, word) in bits.0.as_mut().iter_mut().enumerate() {
            let left = len.saturating_sub(i * 64).min(64);
            for offset in [0, LANE, 2 * LANE, 3 * LANE] {
                if offset < left {
                    *word |= u64::from(lane(i * 64 + offset)) << offset;
                }
            }
            *word &= u64::MAX.unbounded_shr(64 - left as u32);
        }
        bits
    }

    #[inline(always)]
    fn zip(mut self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        for (word, other) in self.0.as_mut().iter_mut().zip(other.0.as_ref()) {
            *word = combine(*word, *other);
        }
        self
    }

    #[inline(always)]
    pub fn and(self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    pub fn or(self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    /// The positions right after those of the set.
    #[inline(always)]
    pub fn next(&self) -> Self {
        let (mut bits, mut carry) = (self.clone(), 0);
        for word in bits.0.as_mut() {
            (*word, carry) = (*word << 1 | carry, *word >> 63);
        }
        bits
    }

    /// Every position after the first of the set.
    #[inline(always)]
    pub fn later(&self) -> Self {
        let (mut bits, mut seen) = (self.clone(), 0);
        for word in bits.0.as_mut() {
            let later = seen | (*word ^ word.wrapping_neg());
            seen |= u64::from(*word != 0).wrapping_neg();
            *word = later;
        }
        bits
    }

    #[inline(always)]
    pub fn any(&self) -> bool {
        self.0.as_ref().iter().fold(0, |all, word| all | word) != 0
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.0.as_ref().iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn has(&self, position: usize) -> bool {
        self.0.as_ref().get(position / 64).is_some_and(|word| word >> (position % 64) & 1 == 1)
    }

    pub fn positions(&self) -> impl Iterator<Item = usize> {
        (0..self.0.as_ref().len() * 64).filter(|position| self.has(*position))
    }
}
