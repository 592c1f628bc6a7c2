//! The flags of consecutive letters, turned on their side: one bit set for each flag.

use std::ops::Range;

use crate::matching::bits::{WORD, equal_word};

/// How many of a letter's flags are kept, from the lowest up.
const FLAGS: usize = 7;

#[derive(Default)]
pub struct Planes {
    /// One plane after another, and a word for a window to run into.
    bits: Box<[u64]>,
    words: usize,
    /// The flags that any letter has.
    used: u8,
}

impl Planes {
    pub fn new(flags: &[u8]) -> Self {
        let words = flags.len().div_ceil(WORD);
        let mut bits = vec![0; FLAGS * words + 1];
        for (word, flags) in flags.chunks(WORD).enumerate() {
            let mut bytes = [0; WORD];
            bytes[..flags.len()].copy_from_slice(flags);
            for plane in 0..FLAGS {
                let flag = 1 << plane;
                bits[plane * words + word] = equal_word(&bytes.map(|all| all & flag), flag);
            }
        }
        Self { bits: bits.into(), words, used: flags.iter().fold(0, |used, flags| used | flags) }
    }

    #[inline(always)]
    fn start(&self, flag: u8) -> usize {
        flag.trailing_zeros() as usize * self.words
    }

    pub fn any(&self, flag: u8) -> bool {
        self.used & flag != 0
    }

    /// The letters that have `flag`.
    #[inline(always)]
    pub fn of(&self, flag: u8) -> &[u64] {
        // Reading memory is most of a sweep's time, and this stays in the cache.
        static BLANK: [u64; 1024] = [0; _];
        let blank = BLANK.get(..self.words).filter(|_| !self.any(flag));
        blank.unwrap_or(&self.bits[self.start(flag)..][..self.words])
    }

    #[inline(always)]
    pub fn has(&self, flag: u8, position: usize) -> bool {
        self.bits[self.start(flag) + position / WORD] >> (position % WORD) & 1 == 1
    }

    /// Which of a word of letters from `position` on have `flag`. Past the last letter, any may.
    #[inline(always)]
    pub fn window(&self, flag: u8, position: usize) -> u64 {
        let two = self.bits.get(self.start(flag) + position / WORD..).and_then(<[_]>::first_chunk);
        two.map_or(0, |&[low, high]| {
            ((u128::from(high) << WORD | u128::from(low)) >> (position % WORD)) as u64
        })
    }

    /// Appends the flags of some letters to `flags`, a byte each.
    pub fn unpack(&self, letters: Range<usize>, flags: &mut Vec<u8>) {
        // The lowest bit of each byte is one of the eight bits.
        let spread = |bits: u8| {
            let apart = (u64::from(bits) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
            (apart + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101
        };
        for start in letters.clone().step_by(WORD) {
            let mut eights = [0; WORD / 8];
            for plane in (0..FLAGS).filter(|plane| self.any(1 << plane)) {
                let window = self.window(1 << plane, start).to_le_bytes();
                eights
                    .iter_mut()
                    .zip(window)
                    .for_each(|(eight, bits)| *eight |= spread(bits) << plane);
            }
            let bytes = eights.map(u64::to_le_bytes);
            flags.extend(&bytes.as_flattened()[..WORD.min(letters.end - start)]);
        }
    }
}
