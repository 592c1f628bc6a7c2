//! Ties an index to the list model whose keys it holds.

use std::{
    cell::{Cell, Ref, RefCell},
    collections::HashMap,
    convert::Infallible,
    ops::Range,
    rc::{Rc, Weak},
    sync::Arc,
    time::Instant,
};

use gtk::{gio, glib, prelude::*};

use super::defaults;
use crate::{
    gobject::{Attachment, Changes, MainThread, PerObject, Splice, drop_gradually, strings},
    matching::{Batch, Folding, Index},
    source::item::EditedItems,
};

/// Edited items that are closer than this are read again together with those between them.
const NEAR: usize = 256;

/// A small list has at most this many items.
pub(crate) const SMALL_LIST: u32 = 10_000;

/// How far the keys have been read.
#[derive(PartialEq)]
pub(crate) enum Reading {
    Whole,
    Unfinished,
}

pub(crate) struct Keys {
    edited: EditedItems,
    index: RefCell<Index>,
    /// The list's changes that the index has yet to follow.
    changes: Changes,
    /// Some text is the app's own, which may change with no signal.
    has_own_texts: Cell<bool>,
}

impl Keys {
    fn new(list: &gio::ListModel, folding: Folding) -> Rc<Self> {
        let index = RefCell::new(Index::new(list.n_items() as usize, folding));
        let (edited, changes) = (EditedItems::follow(), Changes::follow(list, None));
        Rc::new(Self { edited, index, changes, has_own_texts: Cell::default() })
    }

    /// The index of the default texts, which all sources of `list` share.
    fn shared(list: &gio::ListModel, folding: Folding) -> Rc<Self> {
        type All = Arc<MainThread<RefCell<Vec<Weak<Keys>>>>>;
        static SHARED: Attachment<All> = Attachment::new("autocomplete-indexes");
        let all = SHARED.get(list).unwrap_or_default();
        SHARED.set(list, Some(all.clone()));
        let known = all
            .borrow()
            .iter()
            .filter_map(Weak::upgrade)
            .find(|it| it.index().folding() == folding);
        known.unwrap_or_else(|| {
            let keys = Self::new(list, folding);
            all.borrow_mut().retain(|known| known.strong_count() > 0);
            all.borrow_mut().push(Rc::downgrade(&keys));
            keys
        })
    }

    /// Has every key be read again.
    fn forget(&self) {
        let mut index = self.index.borrow_mut();
        let length = index.len();
        drop_gradually(index.take_chunks());
        index.splice(0, 0, length);
    }

    /// Has the texts that are the app's own be read again, if the list `is_small` or is not.
    pub fn forget_own_texts(&self, is_small: bool) {
        if self.has_own_texts.get() && (self.index().len() <= SMALL_LIST as usize) == is_small {
            self.forget();
        }
    }

    /// The index. It is true to the list only right after [`Self::read`] has found it whole.
    pub fn index(&self) -> Ref<'_, Index> {
        self.index.borrow()
    }

    /// The same as [`Self::read`], for a source that gives each item its default text.
    pub fn read_plain(&self, list: &gio::ListModel, deadline: Instant) -> Reading {
        // Looking at the clock takes as long as reading from a list that only stores its items. Any
        // other list may be slow to make each one.
        let strings = list.downcast_ref::<gtk::StringList>();
        let at_once = if strings.is_some() || list.is::<gio::ListStore>() { 32 } else { 1 };
        let Ok(reading) = self.read(list, deadline, |positions, batch| {
            Ok::<_, Infallible>(positions.clone().step_by(at_once as usize).all(|start| {
                let some = start..positions.end.min(start.saturating_add(at_once));
                match strings {
                    Some(strings) => {
                        strings::with_listed(strings, some, |key| batch.push_bytes(key))
                    }
                    None => some.for_each(|position| self.add(batch, list.item(position))),
                }
                Instant::now() < deadline
            }))
        });
        reading
    }

    fn add(&self, batch: &mut Batch, item: Option<glib::Object>) {
        let Some(item) = item else { return batch.push("", &[]) };
        self.has_own_texts.update(|known| known || !defaults::has_fixed_text(&item));
        defaults::add_to(batch, &item, &defaults::text(&item));
    }

    /// Follows the changes of `list` and reads the missing keys, until `deadline`. `read_items` adds
    /// the keys from the start of a range on, and returns false if it has had to stop early.
    pub fn read<E>(
        &self,
        list: &gio::ListModel,
        deadline: Instant,
        mut read_items: impl FnMut(Range<u32>, &mut Batch) -> Result<bool, E>,
    ) -> Result<Reading, E> {
        let mut late = false;
        loop {
            let length = list.n_items() as usize;
            let mut index = self.index.borrow_mut();
            if let Some(Splice { position, removed, added }) = self.changes.take_oldest() {
                index.splice(position as usize, removed as usize, added as usize);
                if Instant::now() >= deadline {
                    return Ok(Reading::Unfinished);
                }
                continue;
            } else if index.len() != length {
                // The list has changed without saying so, or has not said so yet.
                let known = index.len();
                index.splice(0, known, length);
            } else if self.edited.any() {
                let positions = self.edited.take().map(|handles| index.positions_of(&handles));
                // Each splice packs a chunk again, so many of them cost more than reading all that they span.
                match positions.as_deref() {
                    Some(few) if few.len() <= 8 => {
                        few.iter().for_each(|at| index.splice(*at, 1, 1))
                    }
                    Some(many) => many.chunk_by(|a, b| b - a < NEAR).for_each(|run| {
                        let count = run[run.len() - 1] + 1 - run[0];
                        index.splice(run[0], count, count);
                    }),
                    None => index.splice(0, length, length),
                }
            }
            let Some(unread) = index.unread() else { return Ok(Reading::Whole) };
            if late {
                return Ok(Reading::Unfinished);
            }
            let (version, mut keys) = (index.version(), index.batch());
            drop(index);
            late = !read_items(unread.start as u32..unread.end as u32, &mut keys)?;
            // `read_items` runs the app's code, which may have changed the list.
            let mut index = self.index.borrow_mut();
            if index.version() != version || self.changes.any() {
                return Ok(Reading::Unfinished);
            }
            index.supply(keys);
        }
    }
}

impl Drop for Keys {
    fn drop(&mut self) {
        drop_gradually(self.index.get_mut().take_chunks());
    }
}

/// The indexes of one source, one for each list and trigger name. Each is dropped with its list.
#[derive(Default)]
pub(super) struct Indexes(PerObject<Rc<ByTrigger>>);

type ByTrigger = RefCell<HashMap<Option<String>, Rc<Keys>>>;

impl Indexes {
    pub fn get(
        &self,
        list: &gio::ListModel,
        trigger: Option<String>,
        folding: Folding,
    ) -> Rc<Keys> {
        let by_trigger = self.0.get_or_insert(list, Rc::default);
        let holds = |keys: &&Rc<Keys>| keys.index().folding() == folding;
        if let Some(keys) = by_trigger.borrow().get(&trigger).filter(holds) {
            return keys.clone();
        }
        let keys =
            if trigger.is_none() { Keys::shared(list, folding) } else { Keys::new(list, folding) };
        keys.has_own_texts.update(|known| known || trigger.is_some());
        by_trigger.borrow_mut().insert(trigger, keys.clone());
        keys
    }

    pub fn all(&self) -> Vec<Rc<Keys>> {
        self.0
            .values()
            .iter()
            .flat_map(|it| Vec::from_iter(it.borrow().values().cloned()))
            .collect()
    }

    /// Has the keys of these lists be read again, also by the other sources that share them.
    pub fn forget(&self, items: Option<gio::ListModel>, folding: Folding) {
        items.iter().for_each(|list| Keys::shared(list, folding).forget());
        self.all().iter().for_each(|keys| keys.forget());
        self.0.clear();
    }
}
