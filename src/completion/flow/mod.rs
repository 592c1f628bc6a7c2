//! From an edit to ranked matches.
//!
//! Nothing runs inside a buffer's signal: edits are noted, and one [`Completion::step`] looks at
//! them before the next event. Overrides and handlers may then do anything, so after each call
//! into the app the step checks whether it has been interrupted.

mod decide;
mod rank;
mod run;

use std::{
    cell::{Cell, RefCell},
    cmp::Reverse,
    rc::Rc,
    time::{Duration, Instant},
};

use gtk::{
    gio,
    glib::{self, clone},
    prelude::*,
    subclass::prelude::*,
};

use super::{
    Activation,
    imp::Completion,
    matches::{Snapshot, Splice},
    place::Place,
    request::Request,
    scoring::Job,
};
use crate::{
    Context, Reason, Source,
    editor::{Bookmark, Editor, Edits, Text},
    source::SourceExt,
    util::{SLICE, Task},
};

/// How long the rows of the last filter may stay, and how long loading goes unmentioned.
const GRACE: Duration = Duration::from_millis(120);

/// After this many steps that each asked for another, with no rest between, the app is going
/// round in circles.
const MAX_ECHOES: u32 = 16;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Phase {
    #[default]
    Closed,
    /// Typing has not paused for the completion's delay yet.
    Delayed,
    /// Sources were asked and may still answer, but there is nothing to show.
    Waiting,
    /// The popover shows, unless preedit text has it hidden for the moment.
    Open,
}

/// A run that no edit asks for. A later one overrules an earlier one.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Wanted {
    Again,
    AfterDelay(bool),
    Request,
}

/// A word that typing does not open the list for.
pub(super) struct Dismissal {
    /// It covers the ranges that start here or before.
    pub last_start: Bookmark,
    /// Deleting back to here lifts it.
    pub floor: i32,
}

#[derive(Default)]
pub(super) struct Flow {
    pub phase: Cell<Phase>,
    pub dismissal: RefCell<Option<Dismissal>>,
    /// The matches are those of an older filter.
    pub stale: Cell<bool>,
    pub grace: Task,
    requests: RefCell<Vec<Rc<Request>>>,
    /// Where the caret was in the last run.
    caret: Cell<i32>,
    /// The list was requested, so no minimum length applies to this word.
    requested: Cell<bool>,
    /// Some request has hits that are not in the matches yet.
    pub unpublished: Cell<bool>,
    /// The next matches, while their top rows are being ranked.
    staged: RefCell<Option<Snapshot>>,
    wanted: Cell<Option<Wanted>>,
    /// Counts closings, so that a step can tell that one has happened.
    epoch: Cell<u64>,
    /// Inside a step: whether another has been asked for.
    busy: Cell<Option<bool>>,
    echoes: Cell<u32>,
    next_step: Task,
    next_slice: Task,
    delay: Task,
}

impl Flow {
    pub fn requests(&self) -> Vec<Rc<Request>> {
        self.requests.borrow().clone()
    }

    pub fn is_busy(&self) -> bool {
        self.busy.get().is_some()
    }

    fn want(&self, wanted: Wanted) {
        self.wanted.update(|old| if old > Some(wanted) { old } else { Some(wanted) });
    }
}

impl Completion {
    fn stepper(&self, budget: Duration) -> impl FnOnce() + 'static {
        clone!(
            #[weak(rename_to = imp)]
            self,
            move || imp.step(budget)
        )
    }

    /// Makes sure of a step before the next event.
    pub(super) fn wake(&self) {
        if self.flow.is_busy() {
            self.flow.busy.set(Some(true));
        } else if !self.flow.next_step.is_pending() {
            self.flow.next_step.soon(self.stepper(SLICE));
        }
    }

    /// Makes sure of another slice, once events and frames have had their turn.
    pub(super) fn keep_working(&self) {
        self.flow.next_slice.when_idle(self.stepper(SLICE));
    }

    pub(super) fn request(&self) {
        let Some(view) =
            self.obj().view().filter(|view| view.is_mapped() && self.blocks.get() == 0)
        else {
            return;
        };
        if !view.is_focus() {
            view.grab_focus();
        }
        self.flow.want(Wanted::Request);
        self.step(SLICE);
    }

    /// Follows a change of the sources or their options, unless an override is making it.
    pub(super) fn run_again(&self) {
        if !self.flow.is_busy() && matches!(self.flow.phase.get(), Phase::Waiting | Phase::Open) {
            self.flow.want(Wanted::Again);
            self.wake();
        }
    }

    pub(super) fn forget_edits(&self) {
        if let Some(editor) = self.editor() {
            editor.take_edits();
        }
    }

    /// Closes the list, and drops whatever was about to open it.
    pub(super) fn close(&self) {
        self.flow.wanted.take();
        self.forget_edits();
        self.stop();
    }

    /// Ends the work on this word.
    pub(super) fn stop(&self) {
        let flow = &self.flow;
        flow.epoch.update(|epoch| epoch + 1);
        if flow.phase.take() == Phase::Closed {
            return;
        }
        [&flow.next_slice, &flow.delay, &flow.grace].into_iter().for_each(Task::cancel);
        flow.requested.set(false);
        flow.staged.take();
        // Handlers run below. One that asks for the list again is served once all is tidy.
        let outermost = !flow.is_busy();
        flow.busy.update(|busy| busy.or(Some(false)));
        let requests = flow.requests.take();
        self.leave_screen();
        self.selection.chosen.set(false);
        self.publish(Snapshot::default(), &|| false);
        end(&requests, &[]);
        if outermost && flow.busy.take() == Some(true) {
            self.wake();
        }
    }

    /// Runs `run`, unless this is called from within the flow, which then takes another step.
    pub(super) fn exclusively<T>(&self, run: impl FnOnce(&Editor) -> T) -> Option<T> {
        if self.flow.is_busy() {
            self.wake();
            return None;
        }
        let (_alive, editor) = (self.obj().clone(), self.editor()?);
        // A view that an override destroys stays whole until the override's caller is done.
        let _view = editor.view();
        self.flow.busy.set(Some(false));
        let result = run(&editor);
        if self.flow.busy.get() == Some(true) {
            self.flow.echoes.update(|echoes| echoes + 1);
        } else if !self.flow.next_slice.is_pending() {
            self.flow.echoes.set(0);
        }
        if self.flow.echoes.get() > MAX_ECHOES {
            self.close();
            // A handler of the closing may have asked once more.
            self.flow.wanted.take();
        }
        if self.flow.busy.take() == Some(true) {
            self.keep_working();
            if self.flow.wanted.get().is_some() {
                self.wake();
            }
        }
        Some(result)
    }

    /// Catches up with everything that has happened, and scores for about `budget`.
    pub(super) fn step(&self, budget: Duration) {
        self.exclusively(|editor| {
            let deadline = Instant::now() + budget;
            self.flow.next_step.cancel();
            if editor.is_composing() {
                return self.make_way();
            }
            let text = editor.text();
            let edits = editor.take_edits();
            if edits.changes > 0 {
                self.flow.echoes.set(0);
            }
            if let Some(character) = edits.character.filter(|_| edits.changes == 1 && edits.typed) {
                self.commit(editor, character);
            }
            let reason = self.decide(editor, &text, edits);
            let (epoch, revision) = (self.flow.epoch.get(), text.revision());
            let interrupted = || self.flow.epoch.get() != epoch || text.revision() != revision;
            if let Some(reason) = reason {
                self.run(&text, reason, edits, &interrupted);
            }
            if matches!(self.flow.phase.get(), Phase::Waiting | Phase::Open) && !interrupted() {
                // Rows that miss the key's frame cost a second one, so an open list waits a little.
                let answers = reason.is_some() && self.active.get();
                let deadline = deadline + if answers { SLICE / 2 } else { Duration::ZERO };
                let published = self.score(deadline, budget.min(SLICE / 4), &interrupted);
                let spent = !budget.is_zero() && Instant::now() + SLICE / 2 > deadline;
                if published && spent && self.may_show_later(reason) {
                    self.keep_working();
                    self.set_loading(true);
                } else {
                    self.present(editor, deadline, &interrupted);
                }
            }
            if text.revision() != revision {
                // Running again on an override's own edit might never end.
                self.close();
            }
        });
    }

    /// Whether new rows may wait for a turn of their own. Those that answer a key may not, unless
    /// they are the first of a list that is still loading.
    fn may_show_later(&self, reason: Option<Reason>) -> bool {
        reason.is_none()
            || !self.active.get() && self.flow.requests().iter().any(|it| it.is_loading())
    }
}

/// Ends the requests that are not `kept`.
fn end(requests: &[Rc<Request>], kept: &[Rc<Request>]) {
    for request in
        requests.iter().filter(|request| !kept.iter().any(|kept| Rc::ptr_eq(kept, request)))
    {
        request.end();
        if let Some(hooks) = request.source.hooks() {
            hooks.follow(None);
        }
    }
}
