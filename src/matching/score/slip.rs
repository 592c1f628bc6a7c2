//! Fuzzy's tier for a whole key that is one slip away from the filter.

use crate::matching::{
    fold::letters::{CONTINUES, UPPER},
    store::key::{Key, Step},
};

pub const FLOOR: f64 = 0.51;
pub const CEILING: f64 = 0.6;

/// What each kind of slip adds, by how often people make it.
const SWAPPED: f64 = 0.04;
const DOUBLING: f64 = 0.04;
const MISSING: f64 = 0.03;
const EXTRA: f64 = 0.01;
const WRONG: f64 = 0.0;
/// People seldom get the first letter wrong, or leave out a name's capital.
const SAME_START: f64 = 0.015;
const SAME_CAPITAL: f64 = 0.03;

/// The score, if one swapped, missing, extra or wrong letter is all that tells the two apart.
#[inline(always)]
pub fn score(steps: &[Step], key: Key) -> Option<f64> {
    (steps.len().abs_diff(key.len) <= 1).then(|| compare(steps, key))?
}

fn compare(steps: &[Step], key: Key) -> Option<f64> {
    let has =
        |position, step: usize| steps.get(step..=step).is_some_and(|it| key.has_at(position, it));
    let at = (0..).find(|at| !has(*at, *at))?;
    let ends_with = |position, step: usize| {
        position + steps.len() == key.len + step
            && steps.get(step..).is_some_and(|rest| key.has_at(position, rest))
    };
    let may_slip = |step: usize| steps.get(step).is_some_and(|it| it.forgivable);
    let kind = if ends_with(at + 1, at)
        && may_slip(at)
        && !key.planes.has(CONTINUES, key.start + at)
    {
        if at > 0 && has(at, at - 1) { DOUBLING } else { MISSING }
    } else if !may_slip(at) {
        return None;
    } else if ends_with(at, at + 1) {
        if at > 0 && has(at - 1, at) { DOUBLING } else { EXTRA }
    } else if ends_with(at + 1, at + 1) {
        WRONG
    } else if ends_with(at + 2, at + 2) && has(at, at + 1) && has(at + 1, at) && may_slip(at + 1) {
        SWAPPED
    } else {
        return None;
    };
    let same_capital = key.planes.has(UPPER, key.start) == (steps[0].case & UPPER != 0);
    Some(FLOOR + kind + SAME_START * f64::from(at > 0) + SAME_CAPITAL * f64::from(same_capital))
}
