//! Follows the edits of one trial, and those that others make after it.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use super::patches::{Letter, Patch, Patches, moved};

/// The text under a widget, as a record reads and rewrites it.
pub(in crate::editor) trait Content {
    /// Whether text that is inserted at the caret ends up before it.
    const PUSHES_CARET: bool;

    fn len(&self) -> i32;

    fn letters(&self, range: Range<i32>) -> Vec<Letter>;

    /// The caret, and the other end of the selection.
    fn selection(&self) -> [i32; 2];

    fn select(&self, selection: [i32; 2]);

    /// Replaces `range`, even if a handler of the app's refuses.
    fn rewrite(&self, range: Range<i32>, letters: &[Letter]);
}

#[derive(Clone, Default)]
struct Known {
    patches: Patches,
    /// How long the text is, if no edit has been missed.
    length: i32,
    /// The selection that the trial has left, or that is to stay, moved along with the edits since.
    selection: [i32; 2],
    /// Somebody else has edited the text.
    is_touched: bool,
    /// They have done more than delete what the trial has inserted.
    is_changed: bool,
}

pub(in crate::editor) struct Record<C> {
    pub content: C,
    known: RefCell<Known>,
    /// What was known before the last edit, which a subclass of the buffer may not have made.
    earlier: RefCell<Known>,
    /// The edits in progress are the trial's.
    is_open: Cell<bool>,
    /// They are those of the take-back.
    is_ending: Cell<bool>,
    first_selection: [i32; 2],
}

impl<C: Content> Record<C> {
    pub fn open(content: C) -> Rc<Self> {
        let known = Known { length: content.len(), ..Known::default() };
        Rc::new(Self {
            first_selection: content.selection(),
            content,
            earlier: known.clone().into(),
            known: known.into(),
            is_open: true.into(),
            is_ending: false.into(),
        })
    }

    pub fn is_open(&self) -> bool {
        self.is_open.get()
    }

    /// Makes what is known agree with a text of this `length`. If an edit has been missed, nobody
    /// knows where the patches are, and their text has to stay.
    fn check(&self, length: i32) {
        let (mut known, earlier) = (self.known.borrow_mut(), self.earlier.borrow());
        if known.length != length {
            *known = match earlier.length == length {
                true => earlier.clone(),
                false => Known { length, is_touched: true, is_changed: true, ..Known::default() },
            };
        }
    }

    /// Follows one edit of a text of this `length`. What it removes must still be there.
    pub fn note(&self, removed: Range<i32>, added: i32, length: i32) {
        self.check(length);
        let mut known = self.known.borrow_mut();
        self.earlier.replace(known.clone());
        known.length += added - removed.len() as i32;
        let pushes = |offset| C::PUSHES_CARET && !self.is_ending.get() && offset == removed.end;
        known.selection = known
            .selection
            .map(|at| if pushes(at) { removed.start + added } else { moved(at, &removed, added) });
        if self.is_open() {
            known.patches.add(removed, added, |range| self.content.letters(range));
        } else {
            known.is_touched = true;
            known.is_changed |= added > 0 || !known.patches.have_inserted(&removed);
            known.patches.follow(removed, added);
        }
    }

    /// Ends the trial's own edits. Returns all that they have replaced, even with the same again,
    /// by the offsets that it had.
    pub fn close(&self) -> Vec<(i32, Vec<Letter>)> {
        self.is_open.set(false);
        self.check(self.content.len());
        let (mut known, mut growth) = (self.known.borrow_mut(), 0);
        let replaced = known.patches.0.iter().map(|Patch { range, old }| {
            let start = range.start - growth;
            growth += range.len() as i32 - old.len() as i32;
            (start, old.clone())
        });
        let replaced = replaced.collect();
        known.patches.trim(|range| self.content.letters(range));
        known.selection = self.content.selection();
        self.earlier.replace(known.clone());
        replaced
    }

    pub fn is_empty(&self) -> bool {
        self.known.borrow().patches.0.is_empty()
    }

    pub fn is_untouched(&self) -> bool {
        self.check(self.content.len());
        let known = self.known.borrow();
        !known.is_touched && known.selection == self.content.selection()
    }

    /// Selects what was selected before the trial.
    pub fn restore_selection(&self) {
        self.content.select(self.first_selection);
    }

    /// Rewrites the patches. Returns whether the text is now as it was before the trial.
    pub fn take_back(&self) -> bool {
        let (is_untouched, now) = (self.is_untouched(), self.content.selection());
        let mut known = self.known.borrow_mut();
        let is_as_before = !known.is_changed;
        // A selection that is still the trial's own goes with it.
        known.selection =
            if known.selection == now { [now[usize::from(C::PUSHES_CARET)]; 2] } else { now };
        drop(known);
        self.is_ending.set(true);
        // The suggestion itself goes first. A mirror or a handler may then mend the rest by itself.
        while let Some(Patch { range, old }) = self.next_patch(now[0]) {
            self.content.rewrite(range, &old);
        }
        let kept = self.known.borrow().selection;
        self.content.select(if is_untouched { self.first_selection } else { kept });
        is_as_before
    }

    fn next_patch(&self, caret: i32) -> Option<Patch> {
        self.check(self.content.len());
        let mut known = self.known.borrow_mut();
        let patch = known.patches.take_nearest(caret);
        self.earlier.replace(known.clone());
        patch
    }
}
