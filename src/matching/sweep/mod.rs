//! Counts the matches in a chunk, and finds a score that none exceeds, without visiting its keys.
//!
//! Most chunks are never ranked, so nothing more is needed of them. A sweep keeps what it has
//! found, and a filter that has grown costs only its new letters.

mod closeness;
mod dice;
mod found;
mod rules;
mod tiers;
mod trail;
mod words;

use dice::Shared;
use found::ChunkHits;
use rules::Begin;
use tiers::Tiers;
use trail::{ChunkText, Trail};
use words::Worded;

use super::{
    bits::{Lanes, widest},
    fold::letters::CONTINUES,
    options::{MatchingAlgorithm, THRESHOLD},
    query::{Needle, Query},
    score::algorithms::{GAPPED_CEILING, suffix_score},
    store::{chunk::Chunk, key::ABSENT},
};

pub struct Sweep {
    state: SweepState,
    pub worded: Worded,
    /// How many items match, unless it [may overcount](Self::may_overcount).
    pub count: usize,
    pub ceiling: f64,
}

enum SweepState {
    /// The filter is empty.
    Everything,
    /// The keys lack a letter that no match can do without.
    Nothing,
    Unbroken(Trail<1>),
    Subletters(Trail<2>),
    Fuzzy(Tiers),
    Dice(Shared),
}

impl Sweep {
    /// Sweeps for `needle`, going on from the sweep for a query that it [extends](Query::extends).
    pub fn new(chunk: &Chunk, needle: Needle, earlier: Option<(Self, &Query)>) -> Self {
        let mut sweep = Self {
            worded: Worded::find(chunk, needle),
            ..Self::by_letters(chunk, needle, earlier)
        };
        if !sweep.worded.items.is_empty() {
            sweep.count = sweep.found(chunk, needle.query).count();
            sweep.ceiling = sweep.ceiling.max(sweep.worded.best);
        }
        sweep
    }

    fn by_letters(chunk: &Chunk, needle: Needle, earlier: Option<(Self, &Query)>) -> Self {
        if needle.steps.is_empty() {
            return Self {
                state: SweepState::Everything,
                worded: Worded::default(),
                count: chunk.len(),
                ceiling: 1.0,
            };
        } else if is_ruled_out(needle) {
            return Self {
                state: SweepState::Nothing,
                worded: Worded::default(),
                count: 0,
                ceiling: 0.0,
            };
        }
        match earlier {
            Some((Self { state: SweepState::Everything | SweepState::Nothing, .. }, _)) | None => {
                run(chunk, needle, SweepState::new(chunk, needle), None)
            }
            Some((sweep, done)) => run(chunk, needle, sweep.state, Some(done)),
        }
    }

    /// Whether a chunk has keys so long that they would be counted, yet score too low to be shown.
    pub fn may_overcount(chunk: &Chunk, query: &Query) -> bool {
        query.algorithm == MatchingAlgorithm::PrefixSuffixSorted
            && suffix_score(chunk.longest.saturating_sub(query.len())) < THRESHOLD
    }

    /// Whether no longer filter can match either, unless by its wording.
    pub fn is_exhausted(&self) -> bool {
        match &self.state {
            SweepState::Nothing => true,
            SweepState::Unbroken(trail) => trail.is_empty(),
            SweepState::Subletters(trail) => trail.is_empty(),
            SweepState::Fuzzy(tiers) => tiers.is_exhausted(),
            SweepState::Everything | SweepState::Dice(_) => false,
        }
    }

    /// Works out a closer ceiling, where that is much quicker than scoring the keys. Returns
    /// whether it did.
    pub fn tighten(&mut self, chunk: &Chunk, needle: Needle) -> bool {
        self.ceiling = match &mut self.state {
            // Letters bound a number of graphemes only if each is one.
            SweepState::Subletters(trail)
                if self.ceiling == GAPPED_CEILING && !chunk.planes.any(CONTINUES) =>
            {
                needle.query.gapped_score(closeness::fewest_letters(chunk, needle.steps, trail))
            }
            SweepState::Fuzzy(tiers) => match tiers.tighten(chunk, needle) {
                true => tiers.ceiling(chunk, needle).max(self.worded.best),
                false => return false,
            },
            _ => return false,
        };
        true
    }

    /// The items that were counted, in order.
    pub fn items(&self, chunk: &Chunk, query: &Query) -> Vec<usize> {
        self.found(chunk, query).items()
    }

    fn found<'a>(&self, chunk: &'a Chunk, query: &Query) -> ChunkHits<'a> {
        let mut found = self.state.found(chunk, query);
        found.add_items(&self.worded.items);
        found
    }
}

impl SweepState {
    fn new(chunk: &Chunk, needle: Needle) -> Self {
        match needle.query.algorithm {
            MatchingAlgorithm::DiceCoefficient => Self::Dice(Shared::new(chunk)),
            MatchingAlgorithm::Subletters => Self::Subletters(Trail::new(chunk.words())),
            MatchingAlgorithm::Fuzzy if !needle.query.prefixes_only => {
                Self::Fuzzy(Tiers::new(chunk, needle))
            }
            MatchingAlgorithm::Substring => Self::Unbroken(Trail::new(chunk.words())),
            _ => Self::Unbroken(Trail::new(chunk.words_with_head(needle.steps[0].code))),
        }
    }

    #[inline(always)]
    fn found<'a>(&self, chunk: &'a Chunk, query: &Query) -> ChunkHits<'a> {
        let mut found = ChunkHits::none(chunk);
        match self {
            Self::Everything => (0..chunk.len()).for_each(|key| found.add_key(key)),
            Self::Nothing => (),
            Self::Unbroken(trail) => trail.add_to(&mut found),
            Self::Subletters(trail) => trail.add_to(&mut found),
            Self::Fuzzy(tiers) => tiers.add_to(&mut found, query),
            Self::Dice(shared) => shared.add_to(&mut found, query.pair_count()),
        }
        found
    }
}

/// The prefilter: what a chunk's alphabet says before any key is read.
fn is_ruled_out(Needle { query, steps, .. }: Needle) -> bool {
    let mut absent = steps.iter().filter(|step| step.code == ABSENT);
    query.algorithm != MatchingAlgorithm::DiceCoefficient
        && (absent.next().is_some_and(|typo| !typo.forgivable || query.prefixes_only)
            || absent.next().is_some())
}

widest!(fn run(chunk: &Chunk, needle: Needle, state: SweepState, done: Option<&Query>) -> Sweep = go_on);

/// Takes `state`, which has followed the steps of `done`, through the rest of `needle`.
#[inline(always)]
fn go_on(
    lanes: impl Lanes,
    chunk: &Chunk,
    needle: Needle,
    mut state: SweepState,
    done: Option<&Query>,
) -> Sweep {
    let Needle { query, steps, .. } = needle;
    let text = ChunkText::new(lanes, chunk, query.case_sensitive);
    let rest = steps.iter().copied().enumerate().skip(done.map_or(0, Query::len));
    let mut count = 0;
    let ceiling = match &mut state {
        SweepState::Everything | SweepState::Nothing => 0.0,
        SweepState::Unbroken(trail) => {
            let begin = if query.algorithm.is_anchored() || query.prefixes_only {
                Begin::WithKey
            } else {
                Begin::Anywhere
            };
            for (i, step) in rest {
                count = rules::unbroken(trail, text, i, step, begin);
            }
            let matches = trail.set(0);
            match query.algorithm {
                // Letters bound a number of graphemes from below only if each is one.
                MatchingAlgorithm::PrefixSuffixSorted if !chunk.planes.any(CONTINUES) => {
                    matches.best_score(chunk, |it| suffix_score(it.fewest_left(chunk)))
                }
                MatchingAlgorithm::Fuzzy => tiers::prefix_ceiling(matches, chunk, needle),
                _ => matches.best_score(chunk, |_| 1.0),
            }
        }
        SweepState::Subletters(trail) => {
            for (i, step) in rest {
                count = rules::subletters(trail, text, i, step);
            }
            let in_a_row = trail.set(1);
            if in_a_row.any() { in_a_row.best_score(chunk, |_| 1.0) } else { GAPPED_CEILING }
        }
        SweepState::Fuzzy(tiers) => {
            if done.is_some_and(|done| !query.forgives_as(done)) {
                tiers.forget_typos();
            }
            count = tiers.advance(lanes, chunk, needle, done.map_or(0, Query::len));
            tiers.ceiling(chunk, needle)
        }
        SweepState::Dice(shared) => {
            for (i, (pair, uses)) in query.pairs.iter().enumerate() {
                let counted = done.and_then(|done| done.pairs.get(i)).map_or(0, |(_, uses)| *uses);
                shared.add(chunk, text, &steps[pair.clone()], counted..*uses);
            }
            let pairs = query.pair_count();
            count = shared.count(chunk, pairs);
            shared.best(chunk, pairs)
        }
    };
    // The trails count keys instead of items, and leave out the keys with a typo.
    let has_typos = matches!(&state, SweepState::Fuzzy(tiers) if tiers.has_typos(query));
    if chunk.keywords.is_some() && count > 1 || has_typos {
        count = state.found(chunk, query).count();
    }
    Sweep { state, worded: Worded::default(), count, ceiling }
}
