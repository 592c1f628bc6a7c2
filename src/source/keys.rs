//! Ties an index to the list model whose keys it holds.

use std::{
    cell::{Ref, RefCell},
    collections::HashMap,
    convert::Infallible,
    ops::Range,
    rc::Rc,
    time::Instant,
};

use gtk::{gio, prelude::*};

use super::defaults;
use crate::{
    glue::{Changes, PerObject, Splice, drop_gradually, strings},
    item::Item,
    matching::{Batch, Folding, Index},
};

/// How far the keys have been read.
#[derive(PartialEq)]
pub(crate) enum Reading {
    Whole,
    Unfinished,
}

pub(crate) struct Keys {
    /// What [`Item::keyword_edits`] was when the index was begun.
    keyword_edits: u64,
    index: RefCell<Index>,
    /// The list's changes that the index has yet to follow.
    changes: Changes,
}

impl Keys {
    /// The index. It is true to the list only right after [`Self::read`] has found it whole.
    pub fn index(&self) -> Ref<'_, Index> {
        self.index.borrow()
    }

    /// The same as [`Self::read`], for a source that gives each item its default text.
    pub fn read_plain(&self, list: &gio::ListModel, deadline: Instant) -> Reading {
        // Looking at the clock takes as long as reading from a list that only stores its items. Any
        // other list may be slow to make each one.
        let strings = list.downcast_ref::<gtk::StringList>();
        let is_stored = strings.is_some() || list.is::<gio::ListStore>();
        let Ok(reading) = self.read(list, deadline, |mut positions, batch| {
            Ok::<_, Infallible>(positions.all(|position| {
                if let Some(strings) = strings {
                    strings::with_listed(strings, position, |key| batch.push_bytes(key));
                } else if let Some(item) = list.item(position) {
                    defaults::add_to(batch, &item, &defaults::text(&item));
                } else {
                    batch.push("", &[]);
                }
                is_stored && position % 32 != 31 || Instant::now() < deadline
            }))
        });
        reading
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
        let (by_trigger, keyword_edits) =
            (self.0.get_or_insert(list, Rc::default), Item::keyword_edits());
        let holds = |keys: &&Rc<Keys>| {
            keys.index().folding() == folding && keys.keyword_edits == keyword_edits
        };
        if let Some(keys) = by_trigger.borrow().get(&trigger).filter(holds) {
            return keys.clone();
        }
        let index = RefCell::new(Index::new(list.n_items() as usize, folding));
        let keys = Rc::new(Keys { keyword_edits, index, changes: Changes::follow(list, None) });
        by_trigger.borrow_mut().insert(trigger, keys.clone());
        keys
    }

    pub fn clear(&self) {
        self.0.clear();
    }
}
