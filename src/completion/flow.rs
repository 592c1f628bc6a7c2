//! From an edit to ranked matches.
//!
//! Nothing runs inside a buffer's signal: edits are noted, and one [`Completion::step`] looks at
//! them before the next event. Overrides and handlers may then do anything, so after each call
//! into the app the step checks whether it has been interrupted.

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

/// After this many steps that each asked for another, with no rest between, the app is going round in circles.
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
    fn stepper(&self) -> impl FnOnce() + 'static {
        clone!(
            #[weak(rename_to = imp)]
            self,
            move || imp.step(SLICE)
        )
    }

    /// Makes sure of a step before the next event.
    pub(super) fn wake(&self) {
        if self.flow.is_busy() {
            self.flow.busy.set(Some(true));
        } else if !self.flow.next_step.is_pending() {
            self.flow.next_step.soon(self.stepper());
        }
    }

    /// Makes sure of another slice, once events and frames have had their turn.
    pub(super) fn keep_working(&self) {
        self.flow.next_slice.when_idle(self.stepper());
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
                self.score(deadline, &interrupted);
                self.present(editor, deadline, &interrupted);
            }
            if text.revision() != revision {
                // Running again on an override's own edit might never end.
                self.close();
            }
        });
    }

    /// Whether to run the flow now, and why. Closes the list where the edits call for that.
    fn decide(&self, editor: &Editor, text: &Text, edits: Edits) -> Option<Reason> {
        let flow = &self.flow;
        let (wanted, phase, activation) =
            (flow.wanted.take(), flow.phase.get(), self.activation.get());
        let changed = edits.changes > 0;
        let one_word = edits.typed || activation == Activation::AnyChange && edits.changes == 1;
        if edits.moved || changed && !one_word || wanted == Some(Wanted::Request) {
            flow.dismissal.take();
        }
        let reason = |typed| if typed { Reason::Typing } else { Reason::Change };
        let follows =
            phase == Phase::Open || phase == Phase::Waiting && edits.typed && self.loading.get();
        let opens = match activation {
            Activation::Typing => edits.typed && !edits.moved,
            Activation::AnyChange => true,
            Activation::Manual => false,
        };
        let caret_left =
            || edits.moved && if changed { edits.typed } else { text.caret() != flow.caret.get() };
        let ended = self.blocks.get() > 0 || !editor.has_focus() || text.has_selection();
        match wanted {
            _ if ended => (),
            Some(Wanted::Request) => return Some(Reason::Request),
            _ if phase != Phase::Closed && caret_left() => (),
            Some(Wanted::AfterDelay(typed)) if !changed => return Some(reason(typed)),
            Some(Wanted::Again) if !changed => return Some(Reason::Change),
            _ if !changed => return None,
            _ if follows || opens && self.delay.get() == 0 => return Some(reason(edits.typed)),
            _ if opens => {
                self.stop();
                flow.phase.set(Phase::Delayed);
                flow.caret.set(text.caret());
                let due = clone!(
                    #[weak(rename_to = imp)]
                    self,
                    move || {
                        imp.flow.want(Wanted::AfterDelay(edits.typed));
                        imp.step(SLICE);
                    }
                );
                flow.delay.after(Duration::from_millis(self.delay.get().into()), due);
                return None;
            }
            _ => (),
        }
        self.stop();
        None
    }

    /// Asks every source for its trigger and range.
    fn run(&self, text: &Rc<Text>, reason: Reason, edits: Edits, interrupted: &dyn Fn() -> bool) {
        let flow = &self.flow;
        let (old, phase) = (flow.requests(), flow.phase.get());
        let afresh = edits.changes == 0 || reason == Reason::Request;
        let requested = reason == Reason::Request || flow.requested.get();
        // An edit that also took the caret elsewhere, as undo can, does not start on a new word.
        let only_old = edits.moved && !afresh && self.activation.get() != Activation::AnyChange;
        let dismissal =
            flow.dismissal.borrow().as_ref().map(|it| (it.last_start.offset(), it.floor));
        let mut sources = self.sources();
        sources.sort_by_key(|source| Reverse(source.priority()));

        let (mut places, mut dismissed) = (Vec::new(), false);
        for source in sources {
            let place =
                Place::find(&source, Context::new(text, reason), requested && afresh, interrupted);
            if interrupted() {
                return;
            }
            let Some(place) = place else { continue };
            let same =
                old.iter().find(|old| old.source == source && old.place().is_same_word(&place));
            let minimum = self.minimum_filter_length.get().max(source.minimum_length());
            if dismissal.is_some_and(|(last_start, floor)| {
                place.range.start <= last_start && place.range.end > floor
            }) {
                dismissed = true;
            } else if (requested || place.filter_length() >= minimum)
                && (same.is_some() || !only_old)
            {
                places.push((
                    same.cloned().unwrap_or_else(|| self.new_request(source, &place)),
                    place,
                ));
            }
        }
        if !dismissed {
            flow.dismissal.take();
        }
        if places.is_empty() {
            return self.stop();
        }

        let requests: Vec<_> = places.iter().map(|(request, _)| request.clone()).collect();
        let goes_on = requests.iter().any(|request| old.iter().any(|old| Rc::ptr_eq(old, request)));
        flow.requests.replace(requests.clone());
        flow.phase.set(if phase == Phase::Open { phase } else { Phase::Waiting });
        flow.caret.set(text.caret());
        flow.requested.set(reason == Reason::Request || requested && goes_on);
        flow.stale.set(true);
        flow.unpublished.set(true);
        flow.staged.take();
        flow.delay.cancel();
        // Steady typing must not keep old rows, or hide the loading row, for good.
        if !flow.grace.is_pending() && !self.loading.get() {
            flow.grace.after(GRACE, self.stepper());
        }
        self.selection.chosen.update(|chosen| chosen && reason == Reason::Change && afresh);
        self.enter_screen(text, reason);
        end(&old, &requests);
        for (request, place) in places {
            if !interrupted() {
                request.update(place, afresh);
            }
        }
    }

    fn new_request(&self, source: Source, place: &Place) -> Rc<Request> {
        let wake = clone!(
            #[weak(rename_to = imp)]
            self,
            #[strong]
            source,
            move |change: Option<(&gio::ListModel, Splice)>| {
                if let Some((list, splice)) = change {
                    imp.matches.note(list, splice, &source);
                    imp.flow.staged.take();
                }
                imp.wake();
            }
        );
        Request::new(source, place.clone(), Rc::new(wake))
    }

    /// Asks for the lists that are due, scores them for a slice, and publishes what is ready.
    fn score(&self, deadline: Instant, interrupted: &dyn Fn() -> bool) {
        let flow = &self.flow;
        let requests = flow.requests();
        for request in requests.iter().take_while(|_| !interrupted()) {
            request.ask();
            request.scoring.set_list(request.list());
            if let Some(error) = request.new_error() {
                self.obj().emit_by_name::<()>("source-failed", &[&request.source, &error]);
            }
        }
        let unscored = || requests.iter().filter(|request| request.scoring.hits().is_none());
        let history = self.obj().history();
        let mut left = unscored().count() as u32;
        for request in unscored().take_while(|_| !interrupted()) {
            // Equal shares, so that a slow source does not starve a quick one.
            let now = Instant::now();
            let deadline =
                now + deadline.saturating_duration_since(now).max(SLICE / 4) / left.max(1);
            left = left.saturating_sub(1);
            let job = Job {
                source: &request.source,
                place: &request.place(),
                history: history.as_ref(),
                deadline,
                interrupted,
            };
            if request.scoring.advance(&job) {
                flow.unpublished.set(true);
                flow.staged.take();
            }
        }
        if interrupted() {
            return;
        }

        // Rows do not vanish just because their source is being scored again, unless they are
        // from an older filter and have outstayed the grace.
        let missed = unscored().any(|request| self.matches.includes(&request.source));
        if flow.unpublished.get() && (!missed || flow.stale.get() && !flow.grace.is_pending()) {
            let mut snapshot = flow.staged.take().unwrap_or_else(|| Snapshot::of(&requests));
            if snapshot.ranking.prepare(self.rows() as usize, Some(deadline)) {
                flow.unpublished.set(false);
                self.screen.outdated.set(true);
                self.publish(snapshot, interrupted);
            } else {
                flow.staged.replace(Some(snapshot));
            }
        }
        if !interrupted() && (flow.unpublished.get() || unscored().next().is_some()) {
            self.keep_working();
        }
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
