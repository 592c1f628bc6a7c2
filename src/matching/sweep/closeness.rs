//! How close together the letters of a filter can lie, at best, in any key of a chunk.

use super::trail::Trail;
use crate::matching::{
    bits::{Lanes, WORD, ones, widest},
    store::{chunk::Chunk, key::Step},
};

widest!(pub fn fewest_letters(chunk: &Chunk, steps: &[Step], trail: &Trail<2>) -> usize = look_back);

/// No match that ends in the trail's first set spans fewer letters. This only looks a word back
/// from each end and disregards case, so it has no branch to mispredict.
#[inline(always)]
fn look_back(lanes: impl Lanes, chunk: &Chunk, steps: &[Step], trail: &Trail<2>) -> usize {
    let mut fewest = WORD;
    for (word, [ends, _]) in trail.words() {
        for end in ones(ends).map(|at| word * WORD + at) {
            let start = end.saturating_sub(WORD - 1);
            let Some(codes) = chunk.codes[start..].first_chunk() else { return 0 };
            // The letters from `start` on that are still to be looked at.
            let mut left = (end - start) as u32;
            for step in steps.iter().rev().skip(1) {
                let found = lanes.equal_word(codes, step.code) & ((1 << left) - 1);
                left = (found | 1).ilog2();
            }
            fewest = fewest.min(end - start - left as usize + 1);
        }
    }
    fewest
}
