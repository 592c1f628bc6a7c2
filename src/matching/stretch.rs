//! How close together the letters of a filter lie: exactly in one key, or at best in a chunk.

use std::ops::Range;

use super::{
    bits::{WORD, equal_word, widest},
    chunk::Chunk,
    key::{Key, Step},
    trail::Trail,
};

/// Matches the filter's graphemes as early as possible from `start`, telling `found` of each.
/// Returns where the last one ends.
pub(super) fn match_from(
    steps: &[Step],
    key: Key,
    start: usize,
    mut found: impl FnMut(Range<usize>),
) -> Option<usize> {
    steps.chunk_by(|_, next| next.glued).try_fold(start, |from, grapheme| {
        let at = key.first_from(from, grapheme)?;
        found(at..at + grapheme.len());
        Some(at + grapheme.len())
    })
}

/// The start and the length in graphemes of the first shortest stretch that holds the filter.
pub(super) fn shortest_stretch(steps: &[Step], key: Key) -> Option<(usize, usize)> {
    let mut best: Option<(usize, usize)> = None;
    let mut from = 0;
    while let Some(end) = match_from(steps, key, from, |_| ()) {
        // Back from that end, the latest start.
        let start = steps
            .chunk_by(|_, next| next.glued)
            .try_rfold(end, |end, grapheme| key.last_before(end, grapheme))?;
        let graphemes = 1 + key.graphemes(start + 1, end);
        if best.is_none_or(|(_, shortest)| graphemes < shortest) {
            best = Some((start, graphemes));
        }
        from = start + 1;
    }
    best
}

widest!(pub(super) fn fewest_letters(chunk: &Chunk, steps: &[Step], trail: &Trail<2>) -> usize = look_back);

/// No match that ends in the trail's first set spans fewer letters. This only looks a word back
/// from each end and disregards case, so it has no branch to mispredict.
#[inline(always)]
fn look_back<const AVX2: bool>(chunk: &Chunk, steps: &[Step], trail: &Trail<2>) -> usize {
    let mut fewest = WORD;
    for (word, [mut ends, _]) in trail.words() {
        while ends != 0 {
            let end = word * WORD + ends.trailing_zeros() as usize;
            ends &= ends - 1;
            let start = end.saturating_sub(WORD - 1);
            let Some(codes) = chunk.codes[start..].first_chunk() else { return 0 };
            // The letters from `start` on that are still to be looked at.
            let mut left = (end - start) as u32;
            for step in steps.iter().rev().skip(1) {
                let found = equal_word::<AVX2>(codes, step.code) & ((1 << left) - 1);
                left = (found | 1).ilog2();
            }
            fewest = fewest.min(end - start - left as usize + 1);
        }
    }
    fewest
}
