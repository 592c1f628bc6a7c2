//! The hits of one query in one chunk.

use std::{
    cell::{Cell, RefCell},
    cmp::Reverse,
    rc::Rc,
};

use crate::matching::{
    fold::letters::texts,
    options::THRESHOLD,
    query::{Needle, Query},
    score::fuzzy::PREFIX,
    store::{chunk::Chunk, key::Step},
    sweep::Sweep,
};

/// A score and a place in the block. The greater hit ranks first.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub struct Hit {
    /// The score as an integer of the same order.
    pub level: u64,
    item: Reverse<usize>,
}

impl Hit {
    fn new(score: f64, item: usize) -> Self {
        Self { level: score.to_bits(), item: Reverse(item) }
    }

    fn score(self) -> f64 {
        f64::from_bits(self.level)
    }

    pub fn item(self) -> usize {
        self.item.0
    }
}

pub struct Block {
    /// What was scanned, unless the scores came from elsewhere.
    origin: Option<(Rc<Chunk>, Rc<Query>)>,
    /// What counted the hits, until a longer filter takes it over.
    sweep: RefCell<Option<Sweep>>,
    /// Fewer than `len` if they were only counted. They are listed when the first is settled.
    hits: RefCell<Vec<Hit>>,
    len: usize,
    /// No hit has a higher level.
    pub ceiling: Cell<u64>,
    sorted: Cell<bool>,
    /// Scores from this level up are exact.
    exact_from: Cell<u64>,
}

impl Block {
    /// A block of scores that were worked out elsewhere.
    pub fn from_scores(scores: &[f64]) -> Rc<Self> {
        let shown = scores.iter().enumerate().filter(|(_, score)| **score >= THRESHOLD);
        Rc::new(Self::new(None, shown.map(|(item, score)| Hit::new(*score, item)).collect()))
    }

    fn new(origin: Option<(Rc<Chunk>, Rc<Query>)>, hits: Vec<Hit>) -> Self {
        Self {
            origin,
            sweep: RefCell::default(),
            ceiling: Cell::new(hits.iter().map(|hit| hit.level).max().unwrap_or(0)),
            len: hits.len(),
            hits: RefCell::new(hits),
            sorted: Cell::new(false),
            exact_from: Cell::new(u64::MAX),
        }
    }

    /// Finds the hits of `query`, going on from the chunk's latest ones if its filter has grown.
    /// `steps` is only a buffer.
    pub fn scan(chunk: &Rc<Chunk>, query: &Rc<Query>, steps: &mut Vec<Step>) -> Rc<Self> {
        let slot = &chunk.latest[usize::from(query.prefixes_only)];
        let latest = slot.borrow().as_ref().and_then(|it| it.upgrade()?.downcast::<Self>().ok());
        let latest = latest.as_ref().and_then(|block| Some((block, &block.origin.as_ref()?.1)));
        let earlier = match latest {
            Some((block, earlier)) if Rc::ptr_eq(earlier, query) => return block.clone(),
            Some((block, earlier)) if query.extends(earlier) => {
                let may_be_worded = query
                    .wording
                    .as_ref()
                    .is_some_and(|it| it.has_joiners || !chunk.spellings.is_empty());
                if !may_be_worded
                    && query.forgives_as(earlier)
                    && block.sweep.borrow().as_ref().is_some_and(Sweep::is_exhausted)
                {
                    return block.clone();
                }
                block.sweep.take().map(|sweep| (sweep, &**earlier))
            }
            _ => None,
        };
        let origin = Some((chunk.clone(), query.clone()));
        let block = Rc::new(if let Some(letters) = &chunk.outsized {
            let hit = with_bonus(chunk, query, 0).or_else(|| {
                let score = query.score_letters(letters);
                (score >= THRESHOLD).then(|| Hit::new(score, 0))
            });
            let counts = |_: &Hit| {
                !query.prefixes_only || query.score_letters(letters) >= PREFIX.next_down()
            };
            Self::new(origin, Vec::from_iter(hit.filter(counts)))
        } else {
            let needle = query.translate(&chunk.alphabet, steps);
            Self { origin, ..Self::swept(chunk, needle, Sweep::new(chunk, needle, earlier)) }
        });
        slot.replace(Some(Rc::<Self>::downgrade(&block)));
        block
    }

    fn swept(chunk: &Chunk, needle: Needle, sweep: Sweep) -> Self {
        let block = if Sweep::may_overcount(chunk, needle.query) {
            Self::new(None, list(chunk, needle, &sweep))
        } else {
            let ceiling = ceiling(chunk, needle.query, &sweep).into();
            Self { len: sweep.count, ceiling, ..Self::new(None, Vec::new()) }
        };
        Self { sweep: Some(sweep).into(), ..block }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn hit(&self, rank: usize) -> Option<Hit> {
        self.hits.borrow().get(rank).copied()
    }

    /// What orders equal scores, for a block that starts at `start` in its list.
    pub fn tie(&self, start: u32, hit: Hit) -> Option<u32> {
        let ties = self.origin.as_ref()?.1.ties.as_ref()?;
        Some(ties.get(start as usize + hit.item()).copied().unwrap_or(u32::MAX))
    }

    /// Lowers the ceiling of hits that are not listed yet, if it can. Returns whether it did.
    pub fn tighten(&self) -> bool {
        let (mut sweep, mut steps) = (self.sweep.borrow_mut(), Vec::new());
        let (Some((chunk, query)), Some(sweep)) = (&self.origin, &mut *sweep) else { return false };
        let tightened = self.hits.borrow().is_empty()
            && sweep.tighten(chunk, query.translate(&chunk.alphabet, &mut steps));
        if tightened {
            self.ceiling.set(ceiling(chunk, query, sweep));
        }
        tightened
    }

    /// Makes the hit at `rank` final. Hits before it never move again.
    pub fn settle(&self, start: u32, rank: usize) {
        let mut hits = self.hits.borrow_mut();
        if let Some((chunk, query)) = self.origin.as_ref().filter(|_| hits.len() < self.len) {
            let mut steps = Vec::new();
            let needle = query.translate(&chunk.alphabet, &mut steps);
            let mut sweep = self.sweep.borrow_mut();
            *hits =
                list(chunk, needle, sweep.get_or_insert_with(|| Sweep::new(chunk, needle, None)));
        }
        let sort = |hits: &mut [Hit]| match hits.first().and_then(|hit| self.tie(start, *hit)) {
            Some(_) => hits.sort_unstable_by_key(|hit| {
                (Reverse(hit.level), self.tie(start, *hit), hit.item())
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
            && first.level < self.exact_from.get()
            && query.is_ceiling(first.score())
        {
            let mut steps = Vec::new();
            let needle = query.translate(&chunk.alphabet, &mut steps);
            for hit in hits[rank..].iter_mut().take_while(|hit| hit.level == first.level) {
                *hit = Hit::new(needle.refine_item(chunk, hit.item(), first.score()), hit.item());
            }
            self.exact_from.set(first.level);
            sort(&mut hits[rank..]);
        }
    }
}

/// The hits among the keys that `sweep` has counted, in the chunk's order.
fn list(chunk: &Chunk, needle: Needle, sweep: &Sweep) -> Vec<Hit> {
    let query = needle.query;
    let hits = sweep.items(chunk, query).into_iter().filter_map(|item| {
        let score = needle.estimate_item(chunk, item).max(sweep.worded.score(item));
        (score >= THRESHOLD)
            .then(|| with_bonus(chunk, query, item).unwrap_or(Hit::new(score, item)))
    });
    hits.collect()
}

/// A level that no counted key exceeds, even with a bonus.
fn ceiling(chunk: &Chunk, query: &Query, sweep: &Sweep) -> u64 {
    let items = if query.bonuses.is_empty() || sweep.count == 0 {
        Vec::new()
    } else {
        sweep.items(chunk, query)
    };
    let favoured = items.into_iter().filter_map(|item| with_bonus(chunk, query, item));
    favoured.fold(Hit::new(sweep.ceiling, 0), Hit::max).level
}

/// The hit for a key, if that matches and has a bonus.
#[inline(always)]
fn with_bonus(chunk: &Chunk, query: &Query, item: usize) -> Option<Hit> {
    let print = Some(chunk.fingerprints[item]).filter(|print| query.may_favour(*print))?;
    let letters = chunk.letters(item);
    let bonus = match chunk.identity(item) {
        Some(identity) => query.id_bonuses.get(&identity)?,
        None => {
            &query
                .bonuses
                .get(&print)?
                .iter()
                .find(|(key, _)| Some(&key[..]) == texts(&letters).next())?
                .1
        }
    };
    let score = query.score_letters(&letters);
    (score >= THRESHOLD).then(|| Hit::new(score + bonus, item))
}
