//! How close together the letters of a filter lie in one key.

use std::ops::Range;

use crate::matching::store::key::{Key, Step};

/// Matches the filter's graphemes as early as possible from `start`, telling `found` of each.
/// Returns where the last one ends.
pub fn match_from(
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
pub fn shortest_stretch(steps: &[Step], key: Key) -> Option<(usize, usize)> {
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
