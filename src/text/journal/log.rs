//! The edits of one text, as a chain that leads only forwards.
//!
//! The log holds just the newest link. So an edit is freed once no revision from before it is left.

use std::sync::{Arc, Mutex, Weak};

use super::edit::{Author, Edit};
use crate::gobject::threads::lock;

/// The edits after a revision are kept until they take at least this many bytes. An item that the
/// app keeps for good holds twice as much at most, beside the last two edits.
const MAX_WEIGHT: usize = 4 << 20;

#[derive(Default)]
struct ChainLink(Mutex<Option<(Edit, Revision)>>);

impl Drop for ChainLink {
    /// A long chain would overflow the stack if each link dropped the next.
    fn drop(&mut self) {
        let mut next = lock(&self.0).take();
        while let Some(link) = next.and_then(|(_, revision)| Arc::into_inner(revision.0)) {
            next = lock(&link.0).take();
        }
    }
}

/// One state of a text. As an iterator, it moves on through the edits that were made since. Any
/// thread may drop it.
#[derive(Clone, Default)]
pub(crate) struct Revision(Arc<ChainLink>);

impl PartialEq for Revision {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Iterator for Revision {
    type Item = Edit;

    fn next(&mut self) -> Option<Edit> {
        let (edit, next) = lock(&self.0.0).clone()?;
        *self = next;
        Some(edit)
    }
}

/// Names an edit without keeping it.
#[derive(Default)]
pub(super) struct EditHandle(Weak<ChainLink>);

impl EditHandle {
    pub fn set_author(&self, author: Author) {
        if let Some(link) = self.0.upgrade()
            && let Some((edit, _)) = &mut *lock(&link.0)
        {
            edit.author = author;
        }
    }

    /// Whoever has yet to read this edit reads that all the text has gone, and nothing more.
    fn forget(&self) {
        if let Some(link) = self.0.upgrade() {
            let lost = Edit { is_guess: true, ..Edit::deletion(0..i32::MAX) };
            lock(&link.0).replace((lost, Revision::default()));
        }
    }
}

#[derive(Default)]
pub(super) struct Log {
    pub now: Revision,
    /// The chain is cut here once the edits after it have too much `weight`.
    checkpoint: EditHandle,
    weight: usize,
}

impl Log {
    pub fn push(&mut self, edit: Edit) -> EditHandle {
        self.weight += size_of::<ChainLink>() + edit.old_text.as_deref().map_or(0, str::len);
        let before = std::mem::take(&mut self.now);
        lock(&before.0.0).replace((edit, self.now.clone()));
        let entry = || EditHandle(Arc::downgrade(&before.0));
        if self.weight > MAX_WEIGHT {
            std::mem::replace(&mut self.checkpoint, entry()).forget();
            self.weight = 0;
        }
        entry()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MOST_EDITS: usize = MAX_WEIGHT / size_of::<ChainLink>();

    fn push(log: &mut Log, count: usize) {
        (0..count).for_each(|at| drop(log.push(Edit::insertion(at as i32, 1))));
    }

    #[test]
    fn an_edit_goes_with_the_last_revision_before_it() {
        let mut log = Log::default();
        let held = log.now.clone();
        let entry = log.push(Edit::insertion(3, 1));
        push(&mut log, MOST_EDITS);
        entry.set_author(Author::User);
        assert_eq!(held.clone().next().map(|it| (it.at, it.author)), Some((3, Author::User)));
        drop(held);
        assert!(entry.0.upgrade().is_none());
    }

    #[test]
    fn a_revision_that_is_kept_for_good_holds_only_so_much() {
        let mut log = Log::default();
        let mut old = log.now.clone();
        push(&mut log, MOST_EDITS * 5);
        let recent = log.now.clone();
        push(&mut log, MOST_EDITS);
        assert_eq!(recent.filter(|edit| !edit.is_guess).count(), MOST_EDITS);
        let edits: Vec<_> = old.by_ref().collect();
        assert!(edits.len() <= MOST_EDITS + 1 && edits.last().unwrap().is_guess);
        assert!(old != log.now);
    }

    #[test]
    fn deleted_text_counts_towards_the_limit() {
        let mut log = Log::default();
        let old = log.now.clone();
        for _ in 0..3 {
            log.push(Edit {
                old_text: Some("x".repeat(MAX_WEIGHT).into()),
                ..Edit::deletion(0..1)
            });
        }
        assert_eq!(old.map(|edit| edit.is_guess).collect::<Vec<_>>(), [true]);
    }
}
