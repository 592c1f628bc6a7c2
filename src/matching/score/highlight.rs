//! Which letters of a key made it match.

use super::{
    fuzzy,
    stretch::{match_from, shortest_stretch},
    words,
};
use crate::matching::{
    bits::Bits,
    fold::letters::WORD_START,
    options::MatchingAlgorithm,
    query::Needle,
    store::key::{Key, Step},
};

type LetterSet = Bits<Vec<u64>>;

/// The matched positions, in any order.
pub fn positions(needle: Needle, key: Key) -> Vec<usize> {
    let Needle { query, steps, .. } = needle;
    let estimate = needle.estimate(key);
    if words::score(needle, [key].into_iter()) > estimate {
        return words::positions(needle, key);
    } else if estimate == 0.0 {
        return Vec::new();
    }
    match query.algorithm {
        MatchingAlgorithm::Prefix | MatchingAlgorithm::PrefixSuffixSorted => {
            (0..steps.len()).collect()
        }
        MatchingAlgorithm::Substring => runs(steps, key, 1),
        MatchingAlgorithm::DiceCoefficient => query
            .pairs
            .iter()
            .flat_map(|(pair, count)| runs(&steps[pair.clone()], key, *count))
            .collect(),
        MatchingAlgorithm::Fuzzy if estimate >= fuzzy::ABBREVIATION.floor => by_words(steps, key),
        MatchingAlgorithm::Fuzzy if shortest_stretch(steps, key).is_none() => {
            let typos = (0..steps.len()).rev().filter(|typo| steps[*typo].forgivable);
            let readings =
                typos.map(|typo| closest(&[&steps[..typo], &steps[typo + 1..]].concat(), key));
            let span = |positions: &Vec<usize>| Some(positions.last()? - positions.first()?);
            readings
                .min_by_key(|positions| span(positions).unwrap_or(usize::MAX))
                .unwrap_or_default()
        }
        MatchingAlgorithm::Subletters | MatchingAlgorithm::Fuzzy => closest(steps, key),
    }
}

fn runs(steps: &[Step], key: Key, count: usize) -> Vec<usize> {
    let ends: LetterSet = key.find_run(steps);
    ends.positions().take(count).flat_map(|end| end + 1 - steps.len()..=end).collect()
}

fn closest(steps: &[Step], key: Key) -> Vec<usize> {
    let mut positions = Vec::new();
    if let Some((start, _)) = shortest_stretch(steps, key) {
        match_from(steps, key, start, |found| positions.extend(found));
    }
    positions
}

fn by_words(steps: &[Step], key: Key) -> Vec<usize> {
    let starts: LetterSet = key.flagged(WORD_START, true);
    if let Some(start) = starts.positions().find(|start| key.has_at(*start, steps)) {
        return (start..start + steps.len()).collect();
    }
    let mut ends: Vec<LetterSet> = Vec::new();
    for step in steps {
        let allowed =
            ends.last().map_or(starts.clone(), |last| fuzzy::next_by_words(last, step, &starts));
        ends.push(allowed.and(&key.find(step)));
    }
    // Walk back, staying in the same word wherever that is possible.
    let mut positions: Vec<usize> = Vec::new();
    for set in ends.iter().rev() {
        let neighbour = positions.last().and_then(|after| after.checked_sub(1));
        positions.extend(neighbour.filter(|at| set.has(*at)).or_else(|| set.positions().next()));
    }
    positions
}
