//! Scores one source's list in slices: through its index, or by calling an override.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    rc::Rc,
    time::Instant,
};

use gtk::{gio, prelude::*};

use super::place::Place;
use crate::{
    History, Source,
    matching::{Block, CHUNK_ITEMS, Placed, Preferences, Query, Scan, THRESHOLD},
    source::{Keys, SourceExt},
};

/// An override that changes its list this often in one run would never let the run end.
const MAX_DISTURBANCES: u32 = 8;

/// What a slice works on.
pub(super) struct Job<'a> {
    pub source: &'a Source,
    pub place: &'a Place,
    pub history: Option<&'a History>,
    pub deadline: Instant,
    pub interrupted: &'a dyn Fn() -> bool,
}

/// The scores that an override has given so far.
#[derive(Default)]
struct Called {
    blocks: Vec<Placed>,
    scores: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Scoring {
    list: RefCell<Option<gio::ListModel>>,
    /// Present once the whole list is scored.
    hits: RefCell<Option<Rc<[Placed]>>>,
    scan: RefCell<Option<Scan>>,
    /// The index that `scan` has the right query for, if it has.
    keys: RefCell<Option<Rc<Keys>>>,
    called: RefCell<Called>,
    /// Changes whenever the work so far is void.
    version: Cell<u64>,
    disturbances: Cell<u32>,
    has_ties: Cell<bool>,
}

impl Scoring {
    pub fn restart(&self) {
        self.void();
        self.keys.take();
        self.disturbances.set(0);
    }

    pub fn list_changed(&self, list: &gio::ListModel) {
        if self.list.borrow().as_ref() == Some(list) {
            self.void();
            // Ties go by position. Without them, the same query skips the unchanged chunks.
            if self.has_ties.get() {
                self.keys.take();
            }
        }
    }

    fn void(&self) {
        self.hits.take();
        self.called.take();
        self.version.update(|version| version + 1);
    }

    pub fn set_list(&self, list: Option<gio::ListModel>) {
        if *self.list.borrow() != list {
            self.restart();
            self.list.replace(list);
        }
    }

    pub fn list(&self) -> Option<gio::ListModel> {
        self.list.borrow().clone()
    }

    pub fn hits(&self) -> Option<Rc<[Placed]>> {
        self.hits.borrow().clone()
    }

    /// Works until the job's deadline. Returns whether the whole list is scored.
    pub fn advance(&self, job: &Job) -> bool {
        let version = self.version.get();
        let stop = || self.version.get() != version || (job.interrupted)();
        let job = &Job { interrupted: &stop, ..*job };
        let hits = match self.list().filter(|_| self.disturbances.get() < MAX_DISTURBANCES) {
            None => Some(Rc::default()),
            Some(list) if job.source.scores_by_algorithm() => self.through_index(&list, job),
            Some(list) => self.through_override(&list, job),
        };
        if self.version.get() != version {
            self.disturbances.update(|count| count + 1);
            return false;
        }
        self.hits.replace(hits);
        self.hits.borrow().is_some()
    }

    fn through_index(&self, list: &gio::ListModel, job: &Job) -> Option<Rc<[Placed]>> {
        let Job { source, place: Place { context, trigger, .. }, .. } = job;
        let keys = source.keys(list, trigger);
        let whole = keys.read(job.deadline, |position| {
            let text = list.item(position).map(|item| source.text_for_object(context, &item));
            (!(job.interrupted)()).then(|| text.unwrap_or_default())
        });
        if !whole {
            return None;
        }
        let mut scan = self.scan.take();
        if !self.keys.replace(Some(keys.clone())).is_some_and(|known| Rc::ptr_eq(&known, &keys)) {
            let ties = source.hooks().and_then(|hooks| hooks.ties(context, list));
            self.has_ties.set(ties.is_some());
            let query = Query::new(
                &context.filter(),
                source.options(),
                Preferences { bonuses: job.bonuses(), ties },
            );
            scan = Some(Scan::new(Rc::new(query), scan));
        }
        let hits = scan.as_mut()?.advance(&keys.index.borrow(), job.deadline).map(Rc::from);
        self.scan.replace(scan);
        hits
    }

    fn through_override(&self, list: &gio::ListModel, job: &Job) -> Option<Rc<[Placed]>> {
        let (source, context) = (job.source, &job.place.context);
        let (filter, count) = (context.filter(), list.n_items() as usize);
        let bonuses: HashMap<String, f64> = job.bonuses().into_iter().collect();
        let mut called = self.called.take();
        for position in called.blocks.len() * CHUNK_ITEMS + called.scores.len()..count {
            let score = list.item(position as u32).map_or(0.0, |item| {
                // NaN stays NaN, and is below no threshold and above none.
                let score = source.item_matches_filter(context, &item, &filter).clamp(0.0, 1.0);
                let favoured = score >= THRESHOLD && !bonuses.is_empty();
                let bonus =
                    favoured.then(|| bonuses.get(source.text_for_object(context, &item).as_str()));
                score + bonus.flatten().unwrap_or(&0.0)
            });
            if (job.interrupted)() {
                return None;
            }
            // A Rust class shows only by scoring an item that it has no override.
            if position == 0 && source.scores_by_algorithm() {
                return self.through_index(list, job);
            }
            called.scores.push(score);
            if called.scores.len() == CHUNK_ITEMS || position + 1 == count {
                let start = (called.blocks.len() * CHUNK_ITEMS) as u32;
                called.blocks.push(Placed { start, block: Block::from_scores(&called.scores) });
                called.scores.clear();
            }
            if position + 1 < count && Instant::now() >= job.deadline {
                self.called.replace(called);
                return None;
            }
        }
        Some(called.blocks.into())
    }
}

impl Job<'_> {
    fn bonuses(&self) -> Vec<(String, f64)> {
        self.history.map_or(Vec::new(), |history| history.bonuses(&self.place.trigger.name()))
    }
}
