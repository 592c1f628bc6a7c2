//! Has a buffer's undo and redo pass over suggestions.

use std::{cell::Cell, rc::Rc, sync::Arc};

use gtk::{glib, prelude::*};

use super::steps::{State, UndoSteps};
use crate::{
    glue::{Attachment, MainThread},
    journal::{Direction, Journal},
    quirks::buffer_history,
};

/// It stays with the buffer, since the history outlasts any view and any completion. The buffer's
/// handlers hold nothing, so any thread may drop the buffer.
static FOLLOWER: Attachment<Arc<MainThread<Follower>>> = Attachment::new("autocomplete-undo");

struct Follower {
    steps: Rc<UndoSteps>,
    /// Where the undo or redo that is under way began.
    start: Cell<Option<Visit>>,
}

/// How the buffer was at a state of its history.
#[derive(Clone, Copy)]
struct Visit {
    state: State,
    is_modified: bool,
    selection: [i32; 2],
}

/// The steps of `buffer`, which is followed from now on.
pub(crate) fn steps_of(buffer: &gtk::TextBuffer) -> Rc<UndoSteps> {
    if FOLLOWER.get(buffer).is_none() {
        let steps = UndoSteps::new(Journal::of_buffer(buffer));
        let follower = Follower { steps, start: Cell::default() };
        FOLLOWER.set(buffer, Some(Arc::new(MainThread::new(follower))));
        for (signal, direction) in [("undo", Direction::Undo), ("redo", Direction::Redo)] {
            buffer.connect(signal, false, move |values| call(values, direction, Follower::begin));
            buffer.connect(signal, true, move |values| call(values, direction, Follower::finish));
        }
    }
    FOLLOWER.get(buffer).and_then(|it| Some(it.here()?.steps.clone())).unwrap_or_default()
}

fn call(
    values: &[glib::Value],
    direction: Direction,
    method: fn(&Follower, &gtk::TextBuffer, Direction),
) -> Option<glib::Value> {
    let buffer = values[0].get::<&gtk::TextBuffer>().ok()?;
    method(FOLLOWER.get(buffer)?.here()?, buffer, direction);
    None
}

impl Follower {
    fn begin(&self, buffer: &gtk::TextBuffer, direction: Direction) {
        let can = if direction == Direction::Undo { buffer.can_undo() } else { buffer.can_redo() };
        self.start.set(can.then(|| self.visit(buffer)));
    }

    fn visit(&self, buffer: &gtk::TextBuffer) -> Visit {
        let marks = [buffer.get_insert(), buffer.selection_bound()];
        let selection = marks.map(|mark| buffer.iter_at_mark(&mark).offset());
        Visit { state: self.steps.state(), is_modified: buffer.is_modified(), selection }
    }

    fn finish(&self, buffer: &gtk::TextBuffer, direction: Direction) {
        // A subclass may refuse, or undo by a history of its own, which leaves GTK nothing to redo.
        let has_moved = |start: &Visit| {
            self.steps.state().id != start.state.id
                && (direction == Direction::Redo || buffer.can_redo())
        };
        let Some(start) = self.start.take().filter(has_moved) else { return };
        // Where the latest text of the user's was first reached.
        let arrival = Cell::new(start);
        self.steps.go_on(start.state, direction, |direction| {
            let text = self.steps.state().same_as;
            if text.is_some() && text != arrival.get().state.same_as {
                arrival.set(self.visit(buffer));
            }
            buffer_history::step(buffer, direction);
        });
        let (text, arrival) = (self.steps.state().same_as, arrival.get());
        // The steps since then were a suggestion's, and have left the caret wherever that was.
        if text == arrival.state.same_as {
            let [caret, bound] = arrival.selection.map(|at| buffer.iter_at_offset(at));
            buffer.select_range(&caret, &bound);
        }
        if text == start.state.same_as {
            buffer.set_modified(start.is_modified);
        }
    }
}

/// Undoes or redoes one step of the library's own, with no signal for the app to take as the user's.
#[cfg(feature = "lsp")]
pub(crate) fn step_silently(buffer: &gtk::TextBuffer, direction: Direction) {
    use crate::journal::{Author, Purpose};

    let journal = Journal::of_buffer(buffer);
    let step = || journal.replay(Some(direction), || buffer_history::step(buffer, direction));
    journal.by(Author::Ours(Purpose::TakeBack), step);
}
