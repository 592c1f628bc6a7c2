//! Has a buffer's undo and redo pass over suggestions.

use std::{cell::Cell, rc::Rc, sync::Arc};

use gtk::{glib, prelude::*};

use super::steps::{UndoState, UndoSteps};
use crate::{
    editor::quirks::buffer_history,
    gobject::{Attachment, MainThread, selection_of},
    text::journal::{Direction, Journal},
};

/// It stays with the buffer, since the history outlasts any view and any completion. The buffer's
/// handlers hold nothing, so any thread may drop the buffer.
static FOLLOWER: Attachment<Arc<MainThread<UndoFollower>>> = Attachment::new("autocomplete-undo");

struct UndoFollower {
    steps: Rc<UndoSteps>,
    start: Cell<Option<Start>>,
}

/// How the buffer was when an undo or a redo began.
struct Start {
    state: UndoState,
    is_modified: bool,
    selection: [i32; 2],
}

/// The steps of `buffer`, which is followed from now on.
pub(crate) fn steps_of(buffer: &gtk::TextBuffer) -> Rc<UndoSteps> {
    if FOLLOWER.get(buffer).is_none() {
        let steps = UndoSteps::new(Journal::of_buffer(buffer));
        let follower = UndoFollower { steps, start: Cell::default() };
        FOLLOWER.set(buffer, Some(Arc::new(MainThread::new(follower))));
        for (signal, direction) in [("undo", Direction::Undo), ("redo", Direction::Redo)] {
            buffer
                .connect(signal, false, move |values| call(values, direction, UndoFollower::begin));
            buffer
                .connect(signal, true, move |values| call(values, direction, UndoFollower::finish));
        }
    }
    FOLLOWER.get(buffer).and_then(|it| Some(it.here()?.steps.clone())).unwrap_or_default()
}

fn call(
    values: &[glib::Value],
    direction: Direction,
    method: fn(&UndoFollower, &gtk::TextBuffer, Direction),
) -> Option<glib::Value> {
    let buffer = values[0].get::<&gtk::TextBuffer>().ok()?;
    method(FOLLOWER.get(buffer)?.here()?, buffer, direction);
    None
}

impl UndoFollower {
    fn begin(&self, buffer: &gtk::TextBuffer, direction: Direction) {
        let can = if direction == Direction::Undo { buffer.can_undo() } else { buffer.can_redo() };
        let (state, is_modified) = (self.steps.state(), buffer.is_modified());
        self.start.set(can.then(|| Start { state, is_modified, selection: selection_of(buffer) }));
    }

    fn finish(&self, buffer: &gtk::TextBuffer, direction: Direction) {
        // A subclass may refuse, or undo by a history of its own, which leaves GTK nothing to redo.
        let has_moved = |start: &Start| {
            self.steps.state().id != start.state.id
                && (direction == Direction::Redo || buffer.can_redo())
        };
        let Some(start) = self.start.take().filter(has_moved) else { return };
        let step = |direction| buffer_history::step(buffer, direction);
        if let Some(selection) = self.steps.go_on(start.state, start.selection, direction, step) {
            let [caret, bound] = selection.map(|at| buffer.iter_at_offset(at));
            buffer.select_range(&caret, &bound);
        }
        if self.steps.state().same_as == start.state.same_as
            && !buffer_history::may_crash_when_marked(buffer, self.steps.count())
        {
            buffer.set_modified(start.is_modified);
        }
    }
}
