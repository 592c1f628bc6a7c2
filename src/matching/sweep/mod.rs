//! Counts the matches in a chunk, and finds a score that none exceeds, without visiting its keys.
//!
//! Most chunks are never ranked, so nothing more is needed of them. A sweep keeps what it has
//! found, and a filter that has grown costs only its new letters.

mod closeness;
mod dice;
mod rules;
mod trail;

use dice::Shared;
use trail::{Carry, Matches, Text, Trail};

use super::{
    bits::widest,
    fold::letters::{CONTINUES, END, WORD_START},
    options::MatchingAlgorithm,
    query::{Needle, Query},
    score::{algorithms::GAPPED_CEILING, fuzzy},
    store::{chunk::Chunk, key::ABSENT},
};

pub struct Sweep {
    state: State,
    /// How many items match. Under `PrefixSuffixSorted`, some of them may still score too low.
    pub count: usize,
    pub ceiling: f64,
}

enum State {
    /// The filter is empty.
    Everything,
    /// The keys lack a letter that no match can do without.
    Nothing,
    Unbroken(Trail<1>),
    Subletters(Trail<2>),
    Fuzzy {
        loose: Trail<4>,
        close: Trail<2>,
    },
    Dice(Shared),
}

impl Sweep {
    /// Sweeps for `needle`, going on from the sweep for a query that it [extends](Query::extends).
    pub fn new(chunk: &Chunk, needle: Needle, earlier: Option<(Self, &Query)>) -> Self {
        if needle.steps.is_empty() {
            return Self { state: State::Everything, count: chunk.len(), ceiling: 1.0 };
        } else if is_ruled_out(chunk, needle) {
            return Self { state: State::Nothing, count: 0, ceiling: 0.0 };
        }
        match earlier {
            Some((Self { state: State::Everything, .. }, _)) | None => {
                run(chunk, needle, State::new(chunk, needle.query.algorithm), None)
            }
            Some((sweep, done)) => run(chunk, needle, sweep.state, Some(done)),
        }
    }

    /// Whether no longer filter can match either.
    pub fn is_exhausted(&self) -> bool {
        match &self.state {
            State::Nothing => true,
            State::Unbroken(trail) => trail.is_empty(),
            State::Subletters(trail) => trail.is_empty(),
            State::Fuzzy { loose, .. } => loose.is_empty(),
            State::Everything | State::Dice(_) => false,
        }
    }

    /// Lowers the ceiling, where that is much quicker than scoring the keys. Returns whether it did.
    pub fn tighten(&mut self, chunk: &Chunk, needle: Needle) -> bool {
        let State::Subletters(trail) = &self.state else { return false };
        // Letters bound a number of graphemes only if each is one.
        let possible = self.ceiling == GAPPED_CEILING && !chunk.planes.any(CONTINUES);
        if possible {
            self.ceiling =
                needle.query.gapped_score(closeness::fewest_letters(chunk, needle.steps, trail));
        }
        possible
    }

    /// The items that were counted, in order.
    pub fn items(&self, chunk: &Chunk, query: &Query) -> Vec<usize> {
        let mut items = Vec::with_capacity(self.count);
        let found = |key| {
            let item = chunk.item_of(key);
            if items.last() != Some(&item) {
                items.push(item);
            }
        };
        match &self.state {
            State::Everything => (0..chunk.pairs.len()).for_each(found),
            State::Nothing => (),
            State::Unbroken(trail) => trail.for_each_match(chunk, Matches::First, found),
            State::Subletters(trail) => trail.for_each_match(chunk, Matches::First, found),
            State::Fuzzy { loose, .. } => {
                let matches = if query.forgives { Matches::FirstTwo } else { Matches::First };
                loose.for_each_match(chunk, matches, found);
            }
            State::Dice(shared) => {
                let matches = shared.matches(chunk, query.pair_count()).enumerate();
                matches.filter_map(|(item, matches)| matches.then_some(item)).for_each(found);
            }
        }
        items
    }
}

impl State {
    fn new(chunk: &Chunk, algorithm: MatchingAlgorithm) -> Self {
        let words = chunk.planes.of(END).len();
        match algorithm {
            MatchingAlgorithm::DiceCoefficient => Self::Dice(Shared::new(chunk)),
            MatchingAlgorithm::Subletters => Self::Subletters(Trail::new(words)),
            MatchingAlgorithm::Fuzzy => {
                Self::Fuzzy { loose: Trail::new(words), close: Trail::new(words) }
            }
            _ => Self::Unbroken(Trail::new(words)),
        }
    }
}

/// The prefilter: what a chunk's alphabet and first letters say before any key is read.
fn is_ruled_out(chunk: &Chunk, Needle { query, steps }: Needle) -> bool {
    let mut absent = steps.iter().filter(|step| step.code == ABSENT);
    match query.algorithm {
        MatchingAlgorithm::DiceCoefficient => false,
        _ if query.algorithm.is_anchored() && !chunk.has_head(steps[0].code) => true,
        _ => absent.next().is_some_and(|typo| !typo.forgivable) || absent.next().is_some(),
    }
}

widest!(fn run(chunk: &Chunk, needle: Needle, state: State, done: Option<&Query>) -> Sweep = go_on);

/// Takes `state`, which has followed the steps of `done`, through the rest of `needle`.
#[inline(always)]
fn go_on<const AVX2: bool>(
    chunk: &Chunk,
    needle: Needle,
    mut state: State,
    done: Option<&Query>,
) -> Sweep {
    let Needle { query, steps } = needle;
    let text = Text::<AVX2>::new(chunk, query.case_sensitive);
    let rest = steps.iter().copied().enumerate().skip(done.map_or(0, Query::len));
    let mut count = 0;
    let ceiling = match &mut state {
        State::Everything | State::Nothing => 0.0,
        State::Unbroken(trail) => {
            for (i, step) in rest {
                count = rules::unbroken(trail, text, i, step, query.algorithm.is_anchored());
            }
            1.0
        }
        State::Subletters(trail) => {
            for (i, step) in rest {
                count = rules::subletters(trail, text, i, step);
            }
            if trail.has(1) { 1.0 } else { GAPPED_CEILING }
        }
        State::Fuzzy { loose, close } => {
            for (i, step) in rest {
                count = rules::loosely(loose, text, i, step, needle);
                rules::closely(close, text, i, step);
            }
            fuzzy_ceiling(loose, close, chunk, needle)
        }
        State::Dice(shared) => {
            for (i, (pair, uses)) in query.pairs.iter().enumerate() {
                let counted = done.and_then(|done| done.pairs.get(i)).map_or(0, |(_, uses)| *uses);
                shared.add(chunk, text, &steps[pair.clone()], counted..*uses);
            }
            let pairs = query.pair_count();
            count = chunk.count_items(shared.matches(chunk, pairs));
            shared.best(chunk, pairs)
        }
    };
    Sweep { state, count, ceiling }
}

fn fuzzy_ceiling(loose: &Trail<4>, close: &Trail<2>, chunk: &Chunk, needle: Needle) -> f64 {
    // Whether a match in a set of `close` is followed by a letter with `flag`.
    let stops_at = |set: usize, flag| {
        let (flagged, mut carry) = (chunk.planes.of(flag), Carry::default());
        close.words().any(|(word, sets)| carry.next(sets[set]) & flagged[word] != 0)
    };
    if close.has(1) {
        fuzzy::prefix_score(stops_at(1, END), true)
    } else if close.has(0) {
        let last = stops_at(0, END);
        fuzzy::one_word_score(last || stops_at(0, WORD_START), last, true)
    } else if loose.has(2) {
        fuzzy::ABBREVIATION.ceiling
    } else if loose.has(0) {
        fuzzy::scattered_ceiling(needle)
    } else {
        fuzzy::TYPO.ceiling
    }
}
