//! Scores one source's list in slices: through its index, or by calling an override.

use std::{
    collections::HashMap,
    rc::Rc,
    time::{Duration, Instant},
};

use gtk::{gio, prelude::*};

use super::called::Called;
use crate::{
    flow::{
        history::History,
        jobs::gate::{AppCalls, Interrupted},
        search::place::Place,
    },
    gobject::{Changes, SLICE, drop_gradually},
    matching::{Block, CHUNK_ITEMS, Placed, Preferences, Query, Scan, THRESHOLD},
    source::{Keys, Reading, SourceExt, defaults, virtual_methods::Method},
};

/// From this many chunks on, counting all matches takes long enough to show the first ones before
/// it.
const LONG_LIST: usize = 24;

/// How long the best matches of a long list wait for the count of the others, if the slice then
/// still has time for their rows.
const QUICK_COUNT: Duration = Duration::from_micros(750);

/// What one slice works with.
pub(crate) struct Slice<'a> {
    pub app: &'a AppCalls<'a>,
    pub history: Option<&'a History>,
    pub deadline: Instant,
    /// How many rows show at once.
    pub rows: u32,
}

/// The hits of the whole list, or `None` while more slices are needed.
type Progress = Result<Option<Rc<[Placed]>>, Interrupted>;

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    /// The best matches of a long list are being looked for.
    Head,
    /// The hits are only those best ones, and the others are being counted.
    Counting,
    #[default]
    All,
}

#[derive(Default)]
pub(crate) struct Scoring {
    /// The list, and its changes since the work on it began.
    list: Option<(gio::ListModel, Changes)>,
    hits: Option<Rc<[Placed]>>,
    scan: Option<Scan>,
    /// The scan for the best matches of a long list.
    head: Option<Scan>,
    stage: Stage,
    /// The index that `scan` has the right query for, if it has.
    keys: Option<Rc<Keys>>,
    /// The query depends on the items themselves, so a change of the list outdates it.
    has_ties: bool,
    called: Called,
    /// The texts that are the app's own have been read for this word.
    has_fresh_texts: bool,
    has_restarted: bool,
}

impl Scoring {
    /// Starts over, for another filter.
    pub fn restart(&mut self) {
        self.hits = None;
        self.stage = if self.head.is_some() { Stage::Head } else { Stage::All };
        self.called = Default::default();
        self.keys = None;
        self.has_restarted = true;
    }

    /// Whether it has started over since the last call.
    pub fn take_restart(&mut self) -> bool {
        std::mem::take(&mut self.has_restarted)
    }

    /// Starts over if `list` is another list, or has changed.
    pub fn set_list(&mut self, list: Option<gio::ListModel>) {
        if self.list() != list.as_ref() {
            self.restart();
            self.list = list.map(|list| (list.clone(), Changes::follow(&list, None)));
        } else if let Some((_, changes)) = self.list.as_ref().filter(|(_, changes)| changes.any()) {
            let mut called = std::mem::take(&mut self.called);
            std::iter::from_fn(|| changes.take_oldest()).for_each(|it| called.splice(it));
            // The same query skips the chunks that have not changed.
            let keys = self.keys.take().filter(|_| !self.has_ties);
            self.restart();
            (self.keys, self.called) = (keys, called);
        }
    }

    pub fn list(&self) -> Option<&gio::ListModel> {
        self.list.as_ref().map(|(list, _)| list)
    }

    fn has_changed(&self) -> bool {
        self.list.as_ref().is_some_and(|(_, changes)| changes.any())
    }

    /// Whether it has the hits of a first page, and more may follow.
    pub fn is_counting(&self) -> bool {
        self.stage == Stage::Counting && self.hits().is_some()
    }

    /// The best hits, which are all unless it [is counting](Self::is_counting). A change of the
    /// list voids them.
    pub fn hits(&self) -> Option<&[Placed]> {
        self.hits.as_deref().filter(|_| !self.has_changed())
    }

    pub fn has_hits(&self) -> bool {
        self.hits().is_some_and(|hits| hits.iter().any(|it| it.block.len() > 0))
    }

    /// Works until the slice's deadline. Returns whether there are new hits.
    pub fn advance(&mut self, place: &Place, slice: &Slice) -> Result<bool, Interrupted> {
        let hits = match self.list().cloned() {
            None => Some(Rc::default()),
            Some(list) if place.source.prefiltered() => Some(as_given(list.n_items())),
            Some(list) if place.source.scores_by_algorithm() => {
                self.through_index(&list, place, slice)?
            }
            Some(list) => self.through_override(&list, place, slice)?,
        };
        let is_new = hits.is_some();
        self.hits = hits.or(self.hits.take());
        Ok(is_new)
    }

    fn through_index(&mut self, list: &gio::ListModel, place: &Place, slice: &Slice) -> Progress {
        let Place { source, context, trigger, .. } = place;
        let is_plain = source.inherits(Method::Text);
        let keys = source.keys(list, (!is_plain).then_some(trigger));
        if !std::mem::replace(&mut self.has_fresh_texts, true) {
            keys.forget_own_texts(true);
        }
        let mut has_learnt = false;
        let reading = match is_plain {
            true => slice.app.call(|| keys.read_plain(list, slice.deadline))?,
            false => keys.read(list, slice.deadline, |positions, batch| {
                for position in positions {
                    slice.app.call(|| match list.item(position) {
                        Some(item) => {
                            defaults::add_to(batch, &item, &source.text_for_object(context, &item))
                        }
                        None => batch.push("", &[]),
                    })?;
                    // A Rust class shows only by giving a text that it has no override.
                    has_learnt |= position == 0 && source.inherits(Method::Text);
                    if has_learnt || Instant::now() >= slice.deadline {
                        return Ok(false);
                    }
                }
                Ok(true)
            })?,
        };
        if has_learnt {
            return self.through_index(list, place, slice);
        }
        if reading != Reading::Whole {
            return Ok(None);
        }
        if !self.keys.replace(keys.clone()).is_some_and(|known| Rc::ptr_eq(&known, &keys)) {
            let (ties, mut bonuses) = (place.answer.ties.clone(), place.answer.bonuses.clone());
            self.has_ties = ties.is_some() || !bonuses.is_empty();
            let picked = slice
                .bonuses(place)
                .into_iter()
                .filter(|it| !bonuses.iter().any(|own| own.0 == it.0));
            bonuses.extend(picked.collect::<Vec<_>>());
            let preferences = Preferences { bonuses, ties };
            let query = Query::new(&context.filter(), source.options(), preferences);
            let head =
                query.head().filter(|_| keys.index().chunks_from(LONG_LIST).next().is_some());
            self.stage = if head.is_some() { Stage::Head } else { Stage::All };
            self.head = head.map(|head| Scan::new(Rc::new(head), self.head.take()));
            self.scan = Some(Scan::new(Rc::new(query), self.scan.take()));
        }
        if let Some(head) = self.head.as_mut().filter(|_| self.stage == Stage::Head) {
            let Some(hits) = head.advance(&keys.index(), slice.deadline) else { return Ok(None) };
            self.stage = Stage::All;
            if hits.iter().map(|it| it.block.len()).sum::<usize>() > slice.rows as usize {
                // Rows that come first are ranked and shown twice, which a quick count spares.
                let deadline = Instant::now() + QUICK_COUNT;
                let scan = self.scan.as_mut().filter(|_| deadline + SLICE / 2 < slice.deadline);
                let all = scan.and_then(|scan| scan.advance(&keys.index(), deadline));
                self.stage = if all.is_none() { Stage::Counting } else { Stage::All };
                return Ok(Some(all.unwrap_or(hits).into()));
            }
        }
        let hits = self.scan.as_mut().and_then(|scan| scan.advance(&keys.index(), slice.deadline));
        let hits = hits.map(Rc::<[Placed]>::from);
        if let Some(hits) = &hits {
            self.stage = Stage::All;
            if is_plain && hits.iter().all(|it| it.block.len() == 0) {
                slice.app.call(|| source.check_items(list))?;
            }
        }
        Ok(hits)
    }

    fn through_override(
        &mut self,
        list: &gio::ListModel,
        place: &Place,
        slice: &Slice,
    ) -> Progress {
        let Place { source, context, .. } = place;
        let (filter, count) = (context.filter(), list.n_items() as usize);
        let bonuses: HashMap<String, f64> = slice.bonuses(place).into_iter().collect();
        let score_of = |item| {
            // NaN stays NaN, and is below no threshold and above none.
            let score = source.item_matches_filter(context, &item, &filter).clamp(0.0, 1.0);
            let favoured = score >= THRESHOLD && !bonuses.is_empty();
            let name = || source.text_for_object(context, &item).into();
            let text = favoured.then(|| defaults::token_id(&item).unwrap_or_else(name));
            score + text.and_then(|text| bonuses.get(&text)).unwrap_or(&0.0)
        };
        while let Some(position) = self.called.unscored(count) {
            let score = slice.app.call(|| list.item(position as u32).map_or(0.0, score_of))?;
            // A Rust class shows only by scoring an item that it has no override.
            if position == 0 && source.scores_by_algorithm() {
                return self.through_index(list, place, slice);
            }
            self.called.supply(score);
            if self.has_changed() || position + 1 < count && Instant::now() >= slice.deadline {
                return Ok(None);
            }
        }
        Ok(self.called.hits(count, slice.deadline))
    }
}

impl Drop for Scoring {
    fn drop(&mut self) {
        self.scan.iter_mut().chain(&mut self.head).for_each(|scan| drop_gradually(scan.take_all()));
    }
}

/// A hit with the top score for each of `count` items.
fn as_given(count: u32) -> Rc<[Placed]> {
    let block = |items: usize| Block::from_scores(&vec![1.0; items]);
    let (whole, starts) = (block(CHUNK_ITEMS.min(count as usize)), (0..count).step_by(CHUNK_ITEMS));
    let placed = starts.map(|start| match (count - start) as usize {
        ..CHUNK_ITEMS => Placed { start, block: block((count - start) as usize) },
        _ => Placed { start, block: whole.clone() },
    });
    placed.collect()
}

impl Slice<'_> {
    fn bonuses(&self, place: &Place) -> Vec<(String, f64)> {
        self.history.map_or(Vec::new(), |history| history.bonuses(&place.trigger.name()))
    }
}
