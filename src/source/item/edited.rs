//! Tells the indexes which items have other keywords or another id than they have read.
//!
//! There is one log for the process, so an edit costs the same however many lists have indexes.

use std::{cell::Cell, collections::VecDeque, sync::Mutex};

use crate::gobject::threads::lock;

/// An index that has missed more edits than this reads all of its items again.
const MOST: usize = 100_000;

/// The handles of the items that were edited last, and how many edits there have ever been.
static LOG: Mutex<(VecDeque<usize>, usize)> = Mutex::new((VecDeque::new(), 0));

/// How far one index has read the log.
pub(crate) struct EditedItems(Cell<usize>);

impl EditedItems {
    pub fn follow() -> Self {
        Self(lock(&LOG).1.into())
    }

    /// The handles that are new since the last call, in order. `None` if any item may have been edited.
    pub fn take(&self) -> Option<Vec<usize>> {
        let (handles, count) = &*lock(&LOG);
        let first = handles.len().checked_sub(count - self.0.replace(*count))?;
        let mut new = Vec::from_iter(handles.range(first..).copied());
        new.sort_unstable();
        new.dedup();
        Some(new)
    }

    pub fn any(&self) -> bool {
        lock(&LOG).1 != self.0.get()
    }
}

pub(super) fn note(handle: usize) {
    let (handles, count) = &mut *lock(&LOG);
    if handles.len() == MOST {
        handles.pop_front();
    }
    handles.push_back(handle);
    *count += 1;
}
