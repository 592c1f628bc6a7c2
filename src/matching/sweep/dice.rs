//! How many letter pairs each key of a chunk shares with a filter.

use std::ops::Range;

use super::{
    found::ChunkHits,
    trail::{AHEAD, Carry, ChunkText},
};
use crate::matching::{
    bits::{Lanes, WORD, equal_word, ones},
    fold::letters::MAX_LETTERS,
    score::algorithms::dice_coefficient,
    store::{
        chunk::Chunk,
        key::{ABSENT, Step},
    },
};

/// Each shared pair makes up for this many pairs of the key and the filter, at the threshold.
const PAIRS_PER_SHARED: u16 = 20;

/// Whether a key with its `own` pairs, some of them `shared`, matches a filter of this many `pairs`.
#[inline(always)]
fn matches(shared: u16, own: u16, pairs: usize) -> bool {
    shared * PAIRS_PER_SHARED >= own + pairs as u16
}

/// A count for each key.
pub struct Shared(Vec<u16>);

impl Shared {
    pub fn new(chunk: &Chunk) -> Self {
        Self(vec![0; chunk.pairs.len()])
    }

    /// Counts the uses of `pair` in the filter that are in `uses`, numbered from 0.
    #[inline(always)]
    pub fn add(
        &mut self,
        chunk: &Chunk,
        text: ChunkText<impl Lanes>,
        pair: &[Step],
        uses: Range<usize>,
    ) {
        let &[first, second, ref rest @ ..] = pair else { return };
        if uses.is_empty() || pair.iter().any(|step| step.code == ABSENT) {
            return;
        }
        // First the words that have the pair, because a branch on that would often be mispredicted.
        let (mut found, mut kept) = (vec![(0, 0); text.ends.len()], 0);
        let (mut carry, mut carries) = (Carry::default(), vec![Carry::default(); rest.len()]);
        for word in 0..text.ends.len() {
            text.prefetch(word + AHEAD);
            let mut set = carry.next(text.find(word, first)) & text.find(word, second);
            for (step, carry) in rest.iter().zip(&mut carries) {
                set = carry.next(set) & text.find(word, *step);
            }
            found[kept] = (word, set);
            kept += usize::from(set != 0);
        }
        let (mut last, mut seen) = (usize::MAX, 0);
        for &(word, set) in &found[..kept] {
            chunk.for_each_key(word, set, |key| {
                seen = if std::mem::replace(&mut last, key) == key { seen + 1 } else { 0 };
                self.0[key] += u16::from(uses.contains(&seen));
            });
        }
    }

    /// How many keys match a filter of this many pairs.
    #[inline(always)]
    pub fn count(&self, chunk: &Chunk, pairs: usize) -> usize {
        let keys = self.0.iter().zip(&chunk.pairs);
        keys.map(|(shared, own)| u16::from(matches(*shared, *own, pairs))).sum::<u16>().into()
    }

    /// Adds those keys to `found`.
    #[inline(always)]
    pub fn add_to(&self, found: &mut ChunkHits, pairs: usize) {
        let lanes = self.0.chunks(WORD).zip(found.chunk.pairs.chunks(WORD));
        for (first, (shared, own)) in (0..).step_by(WORD).zip(lanes) {
            // Many keys are compared at once, because a branch for each would often be mispredicted.
            let mut bytes = [0; WORD];
            for (byte, (shared, own)) in bytes.iter_mut().zip(shared.iter().zip(own)) {
                *byte = matches(*shared, *own, pairs).into();
            }
            for key in ones(equal_word(&bytes, 1)) {
                found.add_key(first + key);
            }
        }
    }

    /// The best score of any key.
    #[inline(always)]
    pub fn best(&self, chunk: &Chunk, pairs: usize) -> f64 {
        let mut best = 0.0_f64;
        for least in 1.. {
            let mut fewest = u16::MAX;
            for (shared, own) in self.0.iter().zip(&chunk.pairs) {
                // A key that shares fewer counts as too long. A branch would not be vectorised.
                fewest = fewest.min(u16::saturating_sub(least, *shared).wrapping_neg().max(*own));
            }
            if usize::from(fewest) > MAX_LETTERS {
                break;
            }
            best = best.max(dice_coefficient(least.into(), pairs + usize::from(fewest)));
        }
        best
    }
}
