//! Tells the indexes which items have other keywords or another id than they have read.

use std::{
    collections::BTreeSet,
    sync::{Arc, Mutex, Weak},
};

use crate::gobject::threads::lock;

/// A record with more items than this only says that there are many.
const MOST: usize = 100_000;

/// `None` stands for too many.
type Handles = Mutex<Option<BTreeSet<usize>>>;

static RECORDS: Mutex<Vec<Weak<Handles>>> = Mutex::new(Vec::new());

/// The handles of the items that have been edited since they were last taken from here.
pub(crate) struct EditedItems(Arc<Handles>);

impl EditedItems {
    pub fn follow() -> Self {
        let (record, mut all) = (Arc::new(Mutex::new(Some(BTreeSet::new()))), lock(&RECORDS));
        all.retain(|known| known.strong_count() > 0);
        all.push(Arc::downgrade(&record));
        Self(record)
    }

    /// In order, or `None` if any item may have been edited.
    pub fn take(&self) -> Option<Vec<usize>> {
        lock(&self.0).replace(BTreeSet::new()).map(Vec::from_iter)
    }

    pub fn any(&self) -> bool {
        lock(&self.0).as_ref().is_none_or(|it| !it.is_empty())
    }
}

pub(super) fn note(handle: usize) {
    for record in lock(&RECORDS).iter().filter_map(Weak::upgrade) {
        lock(&record).take_if(|handles| handles.insert(handle) && handles.len() > MOST);
    }
}
