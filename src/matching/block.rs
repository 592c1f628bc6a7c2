//! The hits of one query in one chunk.

use std::{
    cell::{Cell, RefCell},
    cmp::Reverse,
    rc::Rc,
};

use super::{
    CHUNK_ITEMS, MatchingAlgorithm, Query, THRESHOLD,
    chunk::{Chunk, bit},
    key::{ABSENT, Step},
    query::Needle,
    sweep::{self, Tally},
};

/// A score and a place in the block, packed so that a greater number ranks first.
///
/// Scores lie between 1/16 and 2, so nine bits of their exponent are the same in all of them
/// and can hold the place without rounding the score.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) struct Hit(u64);

impl Hit {
    const ORIGIN: u64 = 0.0625_f64.to_bits();
    const PLACE_BITS: u32 = CHUNK_ITEMS.ilog2();

    #[inline(always)]
    fn new(score: f64, item: usize) -> Self {
        let level = score.to_bits().wrapping_sub(Self::ORIGIN);
        Self(level << Self::PLACE_BITS | (CHUNK_ITEMS - 1 - item) as u64)
    }

    /// The score as an integer of the same order.
    pub fn level(self) -> u64 {
        self.0 >> Self::PLACE_BITS
    }

    fn score(self) -> f64 {
        f64::from_bits(self.level() + Self::ORIGIN)
    }

    #[inline(always)]
    pub fn item(self) -> usize {
        !self.0 as usize % CHUNK_ITEMS
    }
}

pub(crate) struct Block {
    /// What was scanned, unless the scores came from elsewhere.
    origin: Option<(Rc<Chunk>, Rc<Query>)>,
    /// Fewer than `len` if they were only counted. They are listed when the first is settled.
    hits: RefCell<Vec<Hit>>,
    len: usize,
    /// No hit ranks before this one.
    pub(super) best: Option<Hit>,
    sorted: Cell<bool>,
    /// Scores from this level up are exact.
    exact_from: Cell<u64>,
}

impl Block {
    /// A block of at most [`CHUNK_ITEMS`] scores below 2 that were worked out elsewhere.
    pub fn from_scores(scores: &[f64]) -> Rc<Self> {
        let shown = scores.iter().enumerate().filter(|(_, score)| **score >= THRESHOLD);
        Rc::new(Self::new(None, shown.map(|(item, score)| Hit::new(*score, item)).collect()))
    }

    fn new(origin: Option<(Rc<Chunk>, Rc<Query>)>, hits: Vec<Hit>) -> Self {
        Self {
            origin,
            best: hits.iter().max().copied(),
            len: hits.len(),
            hits: RefCell::new(hits),
            sorted: Cell::new(false),
            exact_from: Cell::new(u64::MAX),
        }
    }

    /// Finds the hits of `query`, among the chunk's latest hits where that is enough.
    pub(super) fn scan(chunk: &Rc<Chunk>, query: &Rc<Query>, scratch: &mut Scratch) -> Rc<Self> {
        let latest = chunk.latest.borrow().upgrade();
        let latest = latest.as_ref().and_then(|block| Some((block, &block.origin.as_ref()?.1)));
        let wider = match latest {
            Some((block, earlier)) if Rc::ptr_eq(earlier, query) => return block.clone(),
            Some((block, earlier)) if query.narrows(earlier) && block.len == 0 => {
                return block.clone();
            }
            Some((block, earlier)) if query.narrows(earlier) => {
                Some(block.hits.borrow()).filter(|hits| hits.len() == block.len)
            }
            _ => None,
        };
        let (wider, origin) =
            (wider.as_deref().map(Vec::as_slice), Some((chunk.clone(), query.clone())));
        let needle = query.translate(&chunk.alphabet, &mut scratch.steps);
        let block =
            Rc::new(if sweep::suits(chunk, needle, wider.map_or(chunk.len(), <[Hit]>::len)) {
                let Tally { count, ceiling } = sweep::tally(chunk, needle);
                Self {
                    len: count,
                    best: (count > 0).then(|| Hit::new(ceiling, 0)),
                    ..Self::new(origin, Vec::new())
                }
            } else {
                let mut hits = match &chunk.outsized {
                    Some(letters) => {
                        let score = query.score_letters(letters);
                        Vec::from_iter((score >= THRESHOLD).then(|| Hit::new(score, 0)))
                    }
                    None => scratch.lists.hits(chunk, needle, wider),
                };
                if !query.bonuses.is_empty() {
                    add_bonuses(chunk, query, &mut hits);
                }
                Self::new(origin, hits)
            });
        chunk.latest.replace(Rc::downgrade(&block));
        block
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn hit(&self, rank: usize) -> Option<Hit> {
        self.hits.borrow().get(rank).copied()
    }

    /// What orders equal scores, for a block that starts at `start` in its list.
    pub(super) fn tie(&self, start: u32, hit: Hit) -> Option<u32> {
        let ties = self.origin.as_ref()?.1.ties.as_ref()?;
        Some(ties.get(start as usize + hit.item()).copied().unwrap_or(u32::MAX))
    }

    /// Makes the hit at `rank` final. Hits before it never move again.
    pub(super) fn settle(&self, start: u32, rank: usize) {
        let mut hits = self.hits.borrow_mut();
        if let Some((chunk, query)) = self.origin.as_ref().filter(|_| hits.len() < self.len) {
            let Scratch { mut steps, mut lists } = Scratch::new();
            *hits = lists.hits(chunk, query.translate(&chunk.alphabet, &mut steps), None);
        }
        let sort = |hits: &mut [Hit]| match hits.first().and_then(|hit| self.tie(start, *hit)) {
            Some(_) => hits.sort_unstable_by_key(|hit| {
                (Reverse(hit.level()), self.tie(start, *hit), hit.item())
            }),
            None => hits.sort_unstable_by_key(|hit| Reverse(*hit)),
        };
        if !self.sorted.replace(true) {
            sort(&mut hits);
        }
        let Some((chunk, query)) =
            self.origin.as_ref().filter(|(chunk, _)| chunk.outsized.is_none())
        else {
            return;
        };
        while let Some(&first) = hits.get(rank)
            && first.level() < self.exact_from.get()
            && query.is_ceiling(first.score())
        {
            let mut steps = Vec::new();
            let needle = query.translate(&chunk.alphabet, &mut steps);
            for hit in hits[rank..].iter_mut().take_while(|hit| hit.level() == first.level()) {
                let key = chunk.key(hit.item(), query.case_sensitive);
                *hit = Hit::new(needle.refine(key, first.score()), hit.item());
            }
            self.exact_from.set(first.level());
            sort(&mut hits[rank..]);
        }
    }
}

fn add_bonuses(chunk: &Chunk, query: &Query, hits: &mut [Hit]) {
    let mut letters = Vec::new();
    for hit in hits {
        let Some(favoured) = query.bonuses_for(chunk.fingerprints[hit.item()]) else { continue };
        chunk.letters(hit.item(), &mut letters);
        if let Some((_, bonus)) = favoured.iter().find(|(key, _)| *key == letters) {
            *hit = Hit::new(query.score_letters(&letters) + bonus, hit.item());
        }
    }
}

/// The buffers of a scan, kept from chunk to chunk.
pub(super) struct Scratch {
    steps: Vec<Step>,
    lists: Lists,
}

struct Lists {
    candidates: [u16; CHUNK_ITEMS],
    hits: [Hit; CHUNK_ITEMS],
}

impl Scratch {
    pub fn new() -> Self {
        Self {
            steps: Vec::new(),
            lists: Lists { candidates: [0; CHUNK_ITEMS], hits: [Hit(0); CHUNK_ITEMS] },
        }
    }
}

impl Lists {
    fn hits(&mut self, chunk: &Chunk, needle: Needle, wider: Option<&[Hit]>) -> Vec<Hit> {
        let query = needle.query;
        let count = prefilter(chunk, needle, wider, &mut self.candidates);
        let candidates = &self.candidates[..count];
        if is_decided_by_mask(chunk, needle) {
            return candidates.iter().map(|item| Hit::new(1.0, usize::from(*item))).collect();
        }
        let mut count = 0;
        // One loop for each algorithm, with no branch on whether a key matches.
        macro_rules! estimate {
            ($($algorithm:ident)*) => {
                match query.algorithm {
                    $(MatchingAlgorithm::$algorithm => for item in candidates.iter().map(|item| usize::from(*item)) {
                        let key = chunk.key(item, query.case_sensitive);
                        let score = needle.estimate(MatchingAlgorithm::$algorithm, key);
                        self.hits[count % CHUNK_ITEMS] = Hit::new(score, item);
                        count += usize::from(score >= THRESHOLD);
                    })*
                }
            };
        }
        estimate!(Prefix PrefixSuffixSorted Substring DiceCoefficient Subletters Fuzzy);
        self.hits[..count].to_vec()
    }
}

/// Whether the filter is one letter that may be anywhere, and has a bit of the masks to itself.
fn is_decided_by_mask(chunk: &Chunk, Needle { query, steps }: Needle) -> bool {
    matches!(query.algorithm, MatchingAlgorithm::Substring | MatchingAlgorithm::Subletters)
        && steps.len() == 1
        && !query.case_sensitive
        && chunk.alphabet.len() <= 64
}

/// Lists the items that have the letters a match needs, and returns how many there are.
fn prefilter(
    chunk: &Chunk,
    needle: Needle,
    wider: Option<&[Hit]>,
    out: &mut [u16; CHUNK_ITEMS],
) -> usize {
    #[inline(always)]
    fn gather<T: Copy>(
        of: &[T],
        wider: Option<&[Hit]>,
        out: &mut [u16; CHUNK_ITEMS],
        keep: impl Fn(T) -> bool,
    ) -> usize {
        let mut count = 0;
        let mut consider = |item: usize| {
            out[count % CHUNK_ITEMS] = item as u16;
            count += usize::from(keep(of[item]));
        };
        match wider {
            Some(hits) => hits.iter().for_each(|hit| consider(hit.item())),
            None => (0..of.len()).for_each(consider),
        }
        count
    }

    let Needle { query, steps } = needle;
    let present = |steps: &[Step]| steps.iter().all(|step| step.code != ABSENT);
    let mask_of = |steps: &[Step]| {
        steps.iter().filter(|step| step.code != ABSENT).fold(0, |mask, step| mask | bit(step.code))
    };
    let needed = mask_of(steps);
    match (query.algorithm, steps.first()) {
        (_, None) => gather(&chunk.heads, wider, out, |_| true),
        (MatchingAlgorithm::DiceCoefficient, _) => {
            let pairs = query
                .pairs
                .iter()
                .map(|(pair, _)| &steps[pair.clone()])
                .filter(|pair| present(pair));
            let doubled =
                pairs.map(mask_of).filter(|mask| mask.is_power_of_two()).fold(0, |a, b| a | b);
            gather(&chunk.masks, wider, out, |mask| several(mask & needed) | (mask & doubled != 0))
        }
        _ if query.forgives && present(steps) => {
            gather(&chunk.masks, wider, out, |mask| !several(needed & !mask))
        }
        _ if !query.forgives && !present(steps) => 0,
        (MatchingAlgorithm::Prefix | MatchingAlgorithm::PrefixSuffixSorted, Some(first))
            if wider.is_none() =>
        {
            // In a sorted list, most chunks end here.
            if chunk.heads.contains(&first.code) {
                gather(&chunk.heads, None, out, |head| head == first.code)
            } else {
                0
            }
        }
        _ => gather(&chunk.masks, wider, out, |mask| mask & needed == needed),
    }
}

#[inline(always)]
fn several(mask: u64) -> bool {
    mask & mask.wrapping_sub(1) != 0
}
