//! Follows the edits of one trial, and those that others make after it.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use super::patches::{Patch, Patches, StyledChar};
use crate::text::journal::{Edit, Journal, Reader};

/// The text under a widget, as a record reads and rewrites it.
pub(in crate::editor) trait Content: 'static {
    /// Whether text that is inserted at the caret ends up before it.
    const PUSHES_CARET: bool;

    fn letters(&self, range: Range<i32>) -> Vec<StyledChar>;

    /// The caret, and the other end of the selection.
    fn selection(&self) -> [i32; 2];

    fn select(&self, selection: [i32; 2]);

    /// Replaces `range`, even if a handler of the app's refuses.
    fn rewrite(&self, range: Range<i32>, letters: &[StyledChar]);
}

#[derive(Clone, Copy, Default, PartialEq)]
enum TrialStage {
    /// The edits in progress are the trial's.
    #[default]
    Open,
    Standing,
    /// They are those of the take-back.
    Ending,
}

#[derive(Default)]
struct Known {
    patches: Patches,
    is_restyled: bool,
    /// What the trial's deletions that are under way will take out, the innermost last.
    doomed: Vec<Vec<StyledChar>>,
    /// The selection that the trial has left, or that is to stay, moved along with the edits since.
    selection: [i32; 2],
    /// The selection before the trial, in the text without it. It is lost once a patch is edited.
    first_selection: Option<[i32; 2]>,
    /// Somebody else has edited the text.
    is_touched: bool,
    /// They have done more than delete what the trial has inserted.
    is_changed: bool,
}

pub(in crate::editor) struct TrialEdits<C> {
    pub content: C,
    known: RefCell<Known>,
    stage: Cell<TrialStage>,
    _readers: [Reader; 2],
}

impl<C: Content> TrialEdits<C> {
    pub fn open(content: C, journal: &Rc<Journal>) -> Rc<Self> {
        let known = Known { first_selection: Some(content.selection()), ..Known::default() };
        Rc::new_cyclic(|record: &std::rc::Weak<Self>| {
            let [saver, reader] = [record.clone(), record.clone()];
            let readers = [
                journal.save_deleted(move |range| _ = saver.upgrade().map(|it| it.save(range))),
                journal.read(move |edit| _ = reader.upgrade().map(|it| it.note_edit(edit))),
            ];
            Self { content, known: known.into(), stage: Cell::default(), _readers: readers }
        })
    }

    pub fn is_open(&self) -> bool {
        self.stage.get() == TrialStage::Open
    }

    fn save(&self, range: Range<i32>) {
        if self.is_open() {
            self.known.borrow_mut().doomed.push(self.content.letters(range));
        }
    }

    /// Notes that the tags of `range` are about to be changed for the trial.
    pub fn restyle(&self, range: Range<i32>) {
        let mut known = self.known.borrow_mut();
        known.is_restyled = true;
        known.patches.add(range.clone(), range.len() as i32, &self.content.letters(range));
    }

    fn note_edit(&self, edit: &Edit) {
        let known = &mut *self.known.borrow_mut();
        let pushes = C::PUSHES_CARET && self.stage.get() != TrialStage::Ending;
        known.selection = known.selection.map(|at| edit.moved(at, pushes));
        if edit.is_guess {
            // Nobody knows where the patches are, so their text has to stay.
            *known = Known { is_touched: true, is_changed: true, ..Known::default() };
        } else if self.is_open() {
            let saved = known.doomed.iter().rposition(|it| it.len() as i32 == edit.removed);
            let old = saved.and_then(|at| known.doomed.drain(at..).next()).unwrap_or_default();
            known.patches.add(edit.old_range(), edit.added, &old);
        } else {
            let beside = known.patches.without_them(edit);
            let moved = |(first, edit): ([i32; 2], Edit)| first.map(|at| edit.moved(at, pushes));
            known.first_selection = known.first_selection.zip(beside).map(moved);
            known.is_touched = true;
            known.is_changed |= edit.added > 0 || !known.patches.have_inserted(&edit.old_range());
            known.patches.move_through(edit);
        }
    }

    /// Ends the trial's own edits. Returns all that they have replaced, even with the same again,
    /// by the offsets that it had.
    pub fn close(&self) -> Vec<(i32, Vec<StyledChar>)> {
        self.stage.set(TrialStage::Standing);
        let (mut known, mut growth) = (self.known.borrow_mut(), 0);
        let replaced = known.patches.0.iter().map(|patch| {
            let start = patch.range.start - growth;
            growth += patch.growth();
            (start, patch.old.clone())
        });
        let replaced = replaced.collect();
        known.patches.trim(|range| self.content.letters(range));
        known.selection = self.content.selection();
        replaced
    }

    /// Whether the trial has changed any tags.
    pub fn is_restyled(&self) -> bool {
        self.known.borrow().is_restyled
    }

    pub fn is_empty(&self) -> bool {
        self.known.borrow().patches.0.is_empty()
    }

    pub fn is_untouched(&self) -> bool {
        let known = self.known.borrow();
        !known.is_touched && known.selection == self.content.selection()
    }

    /// Has `revert` take the text back, and then selects what was selected before the trial.
    pub fn take_back_by(&self, revert: impl FnOnce() -> bool) -> bool {
        let first = self.known.borrow().first_selection;
        let is_done = revert();
        first.into_iter().filter(|_| is_done).for_each(|first| self.content.select(first));
        is_done
    }

    /// Rewrites the patches. Returns whether the text is now as it was before the trial.
    pub fn take_back(&self) -> bool {
        let (mut known, now) = (self.known.borrow_mut(), self.content.selection());
        // A selection that is still the trial's own goes with it.
        let (is_as_before, is_own) = (!known.is_changed, known.selection == now);
        let first = known.first_selection.filter(|_| is_own);
        known.selection = if is_own { [now[usize::from(C::PUSHES_CARET)]; 2] } else { now };
        drop(known);
        self.stage.set(TrialStage::Ending);
        // The suggestion itself goes first. A mirror or a handler may then mend the rest by itself.
        let next_patch = || self.known.borrow_mut().patches.take_nearest(now[0]);
        while let Some(Patch { range, old }) = next_patch() {
            self.content.rewrite(range, &old);
        }
        let kept = self.known.borrow().selection;
        self.content.select(first.unwrap_or(kept));
        is_as_before
    }
}
