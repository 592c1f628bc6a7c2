//! Has undo and redo pass over the states that the user never had.
//!
//! GTK's history records every edit, and nothing can be taken out of it. So this keeps a line of
//! its own beside it, with one state for each edit. A state needs no text: each action of GTK's is
//! a run of insertions or a run of deletions, so the change of length tells how far it has gone.

use std::{
    cell::{Cell, OnceCell, RefCell},
    collections::VecDeque,
    rc::Rc,
};

use crate::text::journal::{Direction, Edit, Journal, Reader, Undo};

/// How many edits are remembered. Undo shows every state before those.
const REMEMBERED: usize = 250_000;

/// Names one state.
#[derive(Clone, Copy, Default, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) struct StateId(u32);

#[derive(Clone, Copy, Default)]
pub(crate) struct UndoState {
    pub id: StateId,
    /// How much longer the text is than in the state before.
    growth: i32,
    /// Where the edit that has led here ends.
    pub edit_end: Option<i32>,
    /// The earliest state that is known to have this text. `None` if the user never had it.
    pub same_as: Option<StateId>,
    /// Where the caret was when an edit of the library's began here.
    pub caret: Option<i32>,
}

#[derive(Default)]
pub(crate) struct UndoSteps {
    states: RefCell<VecDeque<UndoState>>,
    current: Cell<usize>,
    last_id: Cell<u32>,
    path: RefCell<Vec<(UndoState, i32)>>,
    pub journal: Rc<Journal>,
    reader: OnceCell<Reader>,
}

impl UndoSteps {
    pub fn new(journal: Rc<Journal>) -> Rc<Self> {
        let steps = Rc::new(Self { journal, ..Self::default() });
        let weak = Rc::downgrade(&steps);
        let read = move |edit: &Edit| weak.upgrade().iter().for_each(|steps| steps.edited(edit));
        steps.reader.get_or_init(|| steps.journal.read(read));
        steps
    }

    fn new_state(&self, growth: i32) -> UndoState {
        self.last_id.update(|id| id.wrapping_add(1));
        let id = StateId(self.last_id.get());
        UndoState { id, growth, edit_end: None, same_as: Some(id), caret: None }
    }

    pub fn state(&self) -> UndoState {
        let mut states = self.states.borrow_mut();
        if states.is_empty() {
            states.push_back(self.new_state(0));
        }
        states[self.current.get()]
    }

    fn edited(&self, edit: &Edit) {
        self.state();
        self.path.borrow_mut().clear();
        let mut states = self.states.borrow_mut();
        let (mut at, mut left) = (self.current.get(), edit.growth());
        while left != 0 && edit.undo != Undo::Unrecorded {
            let (next, step) = match edit.undo {
                Undo::Replayed(Direction::Undo) => {
                    if at == 0 {
                        states[0].growth = -left;
                        states.push_front(self.new_state(0));
                        at = 1;
                    }
                    (at - 1, -states[at].growth)
                }
                Undo::Replayed(Direction::Redo) if at + 1 < states.len() => {
                    (at + 1, states[at + 1].growth)
                }
                _ => {
                    states.truncate(at + 1);
                    states.push_back(self.new_state(left));
                    (at + 1, left)
                }
            };
            if step.signum() != left.signum() || step.abs() > left.abs() {
                // A handler has edited or refused in the middle of an undo.
                states.clear();
                return self.current.set(0);
            }
            (at, left) = (next, left - step);
            self.path.borrow_mut().push((states[at], left));
        }
        if matches!(edit.undo, Undo::Recorded | Undo::Replayed(Direction::Redo)) {
            states[at].edit_end = Some(edit.new_end());
        }
        let forgotten = at.saturating_sub(REMEMBERED);
        states.drain(..forgotten);
        self.current.set(at - forgotten);
    }

    /// The states that the last edit has led through, each with how much of its growth came after that.
    /// One edit of an undo may stand for several of the user's.
    pub fn path(&self) -> Vec<(UndoState, i32)> {
        self.path.borrow().clone()
    }

    /// Names the current state, where edits of the library's begin with the caret at `caret`.
    pub fn begin(&self, caret: i32) -> StateId {
        let id = self.state().id;
        self.states.borrow_mut()[self.current.get()].caret = Some(caret);
        id
    }

    /// Notes that the user never had the states between `start` and the current one. With
    /// `is_as_before`, those two have the same text.
    pub fn pass_over(&self, start: StateId, is_as_before: bool) {
        let (mut states, now) = (self.states.borrow_mut(), self.current.get());
        let Some(first) = (0..now).rfind(|at| states[*at].id == start) else { return };
        states.range_mut(first + 1..now).for_each(|state| state.same_as = None);
        if is_as_before {
            (states[now].same_as, states[now].caret) = (states[first].same_as, states[first].caret);
        }
    }

    /// Notes that the user never had the state `id`, unless that is still the current one.
    pub fn pass_over_one(&self, id: StateId) {
        let mut states = self.states.borrow_mut();
        if let Some(state) = states.range_mut(..self.current.get()).rfind(|it| it.id == id) {
            state.same_as = None;
        }
    }

    /// Notes that the user never had the states that could be redone.
    pub fn pass_over_redo(&self) {
        let mut states = self.states.borrow_mut();
        states.iter_mut().skip(self.current.get() + 1).for_each(|state| state.same_as = None);
    }

    /// How many states are remembered.
    pub fn count(&self) -> usize {
        self.states.borrow().len()
    }

    /// How many edits have led from the state `start` to the current one.
    pub fn count_since(&self, start: StateId) -> usize {
        let states = self.states.borrow();
        states.iter().take(self.current.get() + 1).rev().position(|it| it.id == start).unwrap_or(0)
    }

    /// The state that a redo would lead to first.
    pub fn next(&self) -> Option<UndoState> {
        self.states.borrow().get(self.current.get() + 1).copied()
    }

    /// Lets `step` undo or redo once. Returns whether that has led to another state.
    pub fn replay(&self, direction: Direction, step: impl FnOnce(Direction)) -> bool {
        let before = self.state().id;
        self.journal.replay(Some(direction), || step(direction));
        self.state().id != before
    }

    /// Where a redo of the user's own last edit leaves the caret, if a suggestion has come and gone
    /// since that edit.
    fn caret_before_suggestion(&self) -> Option<i32> {
        let now = self.state();
        let first = now.same_as.filter(|first| *first != now.id)?;
        let states = self.states.borrow();
        states.range(..self.current.get()).rfind(|it| it.id == first)?.edit_end
    }

    /// Takes as many steps as lead from `start` to another text that the user has had.
    ///
    /// The steps of a suggestion leave the caret wherever that was. So this returns the caret and
    /// the selection's other end where GTK's are not the user's. `selection` is that of the start.
    pub fn go_on(
        &self,
        start: UndoState,
        selection: [i32; 2],
        direction: Direction,
        step: impl Fn(Direction),
    ) -> Option<[i32; 2]> {
        let mut taken = 0;
        while !self.is_stop(start, direction) && self.replay(direction, &step) {
            taken += 1;
        }
        // The history may end in a state that the user never had.
        let back = if direction == Direction::Undo { Direction::Redo } else { Direction::Undo };
        while self.state().same_as.is_none() && self.replay(back, &step) {
            taken += 1;
        }

        let (end, is_redo) = (self.state(), direction == Direction::Redo);
        if end.same_as == start.same_as {
            return (taken > 0 || end.id != start.id).then_some(selection);
        }
        // An entry's redo selects as the next edit has, if there is one.
        let is_foreign = match self.next().filter(|_| is_redo) {
            Some(next) => next.same_as.is_none(),
            None => taken > 1,
        };
        let redone = self.caret_before_suggestion().filter(|_| is_redo);
        redone.or(end.caret.filter(|_| is_foreign)).map(|caret| [caret; 2])
    }

    fn is_stop(&self, start: UndoState, direction: Direction) -> bool {
        let now = self.state().same_as;
        // GTK knows only the last of several equal states as the saved one.
        let next = self.states.borrow().range(self.current.get() + 1..).find_map(|it| it.same_as);
        let comes_again = direction == Direction::Redo && next == now;
        now.is_some() && now != start.same_as && !comes_again
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_states_are_forgotten() {
        let steps = UndoSteps::new(Rc::default());
        (0..REMEMBERED + 10).for_each(|_| steps.edited(&Edit::insertion(0, 1)));
        assert_eq!(steps.states.borrow().len(), REMEMBERED + 1);
    }
}
