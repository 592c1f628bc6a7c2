//! The Fuzzy algorithm. Bit operations put a key in its tier. In the three lower tiers, the cost
//! of its best alignment then gives its place.

use super::{alignment::Leeway, slip};
use crate::matching::{
    bits::{Bits, Words},
    fold::letters::WORD_START,
    options::{THRESHOLD, TIE},
    query::Needle,
    store::key::{Key, Likeness, Step, follow},
};

// The gaps above and below the prefixes are wider than any bonus from the history.
const EXACT: f64 = 0.99;
pub const PREFIX: f64 = 0.85;
/// The letters are in a row, from the start of a later word.
pub const ONE_WORD: f64 = 0.67;
pub const BEST_ONE_WORD: f64 = one_word_score(true, true, true, Likeness::Same);
/// What the same case adds to an exact match or a prefix.
const SAME_CASE: f64 = 0.01;

/// A tier whose scores are refined, from its `floor` up to just below its `ceiling`.
#[derive(Clone, Copy)]
pub struct Tier {
    pub floor: f64,
    pub ceiling: f64,
    leeway: Leeway,
}

pub const ABBREVIATION: Tier = Tier { floor: 0.65, ceiling: 0.669, leeway: Leeway::WordStarts };
pub const SCATTERED: Tier = Tier { floor: 0.35, ceiling: 0.5, leeway: Leeway::Anywhere };
pub const TYPO: Tier = Tier { floor: THRESHOLD, ceiling: 0.25, leeway: Leeway::Typo };

/// The tier that has `estimate` as its ceiling.
fn tier(estimate: f64) -> Option<Tier> {
    [ABBREVIATION, SCATTERED, TYPO].into_iter().find(|tier| tier.ceiling == estimate)
}

/// Whether it is the score of a slip, of scattered letters or of a typo.
pub fn is_near_miss(score: f64) -> bool {
    score > 0.0 && score < slip::CEILING.midpoint(ABBREVIATION.floor)
}

pub fn is_ceiling(estimate: f64) -> bool {
    tier(estimate).is_some()
}

pub fn leeway(estimate: f64) -> Leeway {
    tier(estimate).map_or(Leeway::Anywhere, |tier| tier.leeway)
}

pub fn refine(estimate: f64, cost: i32) -> f64 {
    /// The cost that puts a key in the middle of its tier.
    const MIDDLE: f64 = 200.0;
    let quality = MIDDLE / (MIDDLE + 1.0 + f64::from(cost.max(0)));
    tier(estimate).map_or(estimate, |tier| tier.floor + (tier.ceiling - tier.floor) * quality)
}

/// One letter has no alignment to speak of, so its score is final.
#[inline(always)]
pub fn scattered_ceiling(needle: Needle) -> f64 {
    if needle.steps.len() == 1 { 0.49 } else { SCATTERED.ceiling }
}

#[inline(always)]
pub fn estimate<W: Words>(needle: Needle, key: Key) -> f64 {
    let Some((first, rest)) = needle.steps.split_first() else { return 1.0 };
    if key.has_at(0, needle.steps) {
        let (same_case, likeness) =
            (key.same_case_at(0, needle.steps), key.likeness_at(0, needle.steps));
        return prefix_score(key.len == needle.steps.len(), same_case, likeness);
    }
    let starts = key.flagged(WORD_START, true);
    // Each set holds the places where the filter so far can end, matched in that way.
    let mut scattered: Bits<W> = key.find(first);
    let mut by_words = scattered.clone().and(&starts);
    let mut in_a_row = by_words.clone();
    for step in rest {
        let found = key.find(step);
        scattered = follow(&scattered, step).and(&found);
        by_words = next_by_words(&by_words, step, &starts).and(&found);
        in_a_row = in_a_row.next().and(&found);
    }
    if in_a_row.any() {
        let is_last = in_a_row.has(key.len - 1);
        let same_case =
            in_a_row.positions().any(|end| key.same_case_at(end - rest.len(), needle.steps));
        let likeness =
            in_a_row.positions().map(|end| key.likeness_at(end - rest.len(), needle.steps)).max();
        let is_whole = is_last || in_a_row.next().and(&starts).any();
        one_word_score(is_whole, is_last, same_case, likeness.unwrap_or(Likeness::Same))
    } else if by_words.any() {
        ABBREVIATION.ceiling
    } else if !needle.query.forgives {
        if scattered.any() { scattered_ceiling(needle) } else { 0.0 }
    } else if scattered.any() {
        slip::score(needle.steps, key).unwrap_or(SCATTERED.ceiling)
    } else {
        let ends = mistyped_ends(needle.steps, key, &starts);
        let is_whole = key.len > 0 && ends.has(key.len - 1);
        let whole = is_whole.then(|| slip::score(needle.steps, key)).flatten();
        whole.unwrap_or(if ends.any() { TYPO.ceiling } else { 0.0 })
    }
}

/// Where the filter would end if it matched by word starts, but for one extra, wrong or swapped
/// letter.
fn mistyped_ends<W: Words>(steps: &[Step], key: Key, starts: &Bits<W>) -> Bits<W> {
    let (none, letters) = (Bits::none(key.len), Bits::new(key.len, |_| u64::MAX));
    let (mut clean, mut mistyped) = (none.clone(), none.clone());
    // Where `clean` was before the last step, if that step may be the typo.
    let mut skipped = none.clone();
    for (i, step) in steps.iter().enumerate() {
        let found = key.find(step);
        let allowed = if i == 0 { starts.clone() } else { next_by_words(&clean, step, starts) };
        let first_skipped = if i == 1 && steps[0].forgivable { starts } else { &none };
        mistyped = next_by_words(&mistyped, step, starts).or(first_skipped).and(&found);
        if step.forgivable {
            mistyped = mistyped.or(&clean).or(&allowed.clone().and(&letters));
        }
        if step.forgivable && i > 0 {
            let early = next_by_words(&skipped, step, starts).or(first_skipped).and(&found);
            mistyped = mistyped.or(&early.next().and(&key.find(&steps[i - 1])));
        }
        skipped = if step.forgivable { clean } else { none.clone() };
        clean = allowed.and(&found);
    }
    mistyped
}

pub fn prefix_score(exact: bool, same_case: bool, likeness: Likeness) -> f64 {
    let gain = match (likeness, same_case) {
        (Likeness::Same, true) => SAME_CASE,
        _ => TIE * f64::from(2 * likeness as u8 + u8::from(same_case)),
    };
    gain + if exact { EXACT } else { PREFIX }
}

/// The letters may make `whole` words, and those may be the key's `last` ones.
pub const fn one_word_score(whole: bool, last: bool, same_case: bool, likeness: Likeness) -> f64 {
    let unit = [0.00001, 0.0001, 0.001][likeness as usize];
    ONE_WORD + unit * (1 + whole as u8 * 4 + last as u8 * 2 + same_case as u8) as f64
}

/// Where `step` may match if it goes on in the same word or starts a later one.
#[inline(always)]
pub fn next_by_words<W: Words>(ends: &Bits<W>, step: &Step, starts: &Bits<W>) -> Bits<W> {
    follow(ends, step).and(starts).or(&ends.next())
}
