//! Performs jobs: it turns each into events for the state machine, and carries out the effects.
//!
//! The gate lets only one job run at a time, so everything here is plain, owned data.

mod accepting;
mod commands;
mod ghost;
mod late_edits;
mod seen;
mod short_codes;
mod trials;

use std::{
    rc::Rc,
    time::{Duration, Instant},
};

use crate::{
    editor::{Editor, Preedit},
    flow::{
        gather::{
            lookup::{Budget, Lookup},
            selection::Scroll,
        },
        insert::tried::Tried,
        jobs::{
            gate::{AppCalls, Gate, Interrupted},
            job::{By, Command, Job, Message, Outcome, Sender},
            notification::Notification,
        },
        search::{
            earlier::Earlier,
            sources::{Dismissal, Search},
        },
        settings::{Activation, Settings},
        show::{
            ghost::Ghost,
            presenter::{Presenter, RowsState},
            widgets::Widgets,
        },
        states::{
            edits::{Edits, Seen},
            events::{self, Situation},
            machine::{self, Cause, ListEffect, ListEvent, ListState},
            trial,
        },
    },
    gobject::{SLICE, Task},
    source::context::Reason,
};

/// What the driver has at hand for one job.
pub(super) struct JobContext<'a> {
    pub gate: &'a Gate,
    pub editor: Rc<dyn Editor>,
    pub settings: Settings,
    /// The sources or their options have changed since the last step.
    pub options_changed: &'a std::cell::Cell<bool>,
}

impl JobContext<'_> {
    fn app_calls(&self) -> AppCalls<'_> {
        self.gate.app_calls(self.editor.text())
    }

    /// Whether an input method has the keys, and the space under the word.
    fn is_reading(&self) -> bool {
        self.editor.input_method().preedit() == Preedit::Reading
    }
}

pub(super) struct Driver {
    state: ListState,
    current: Option<(Lookup, Presenter)>,
    dismissal: Option<Dismissal>,
    trial: trial::TrialState,
    /// The trial, while it shows.
    trial_text: Option<Tried>,
    ghost: Ghost,
    earlier: Earlier,
    /// The short code that the last key has converted.
    converted: Option<short_codes::Converted>,
    late_edits: late_edits::LateEdits,
    /// The latest edits, which a search is the answer to.
    edits: Edits,
    seen: Seen,
    delay: Task,
    pub notifications: Vec<Notification>,
    widgets: Rc<Widgets>,
    sender: Sender,
}

impl Driver {
    pub fn new(widgets: Rc<Widgets>, sender: Sender) -> Self {
        Self {
            state: ListState::Closed,
            current: None,
            dismissal: None,
            trial: trial::TrialState::Absent,
            trial_text: None,
            ghost: Ghost::default(),
            earlier: Earlier::default(),
            converted: None,
            late_edits: Default::default(),
            edits: Edits::default(),
            seen: Seen::default(),
            delay: Task::default(),
            notifications: Vec::new(),
            widgets,
            sender,
        }
    }

    pub fn word(&mut self) -> Option<&mut Lookup> {
        self.current.as_mut().map(|(word, _)| word)
    }

    /// Whether the matches are not final, or have yet to be shown.
    pub fn is_loading(&self) -> bool {
        self.current.as_ref().is_some_and(|(word, presenter)| {
            word.is_loading() || presenter.state == RowsState::Deferred
        })
    }

    /// Whether the keys that work in a list have a meaning.
    pub fn takes_keys(&self, settings: &Settings) -> bool {
        let steps_unseen = settings.inline_selection && !settings.popup_completion;
        self.widgets.is_showing()
            || self.on_trial().is_some()
            || self.ghost.is_drawn()
            || steps_unseen && self.state == ListState::Open
    }

    /// Closes the list, and forgets the edits that were about to open it. With no editor left,
    /// this is all that a job can do.
    pub fn close(&mut self, event: ListEvent) {
        self.forget_edits();
        self.tell_trial(trial::TrialEvent::WentOn);
        self.ghost = Ghost::default();
        if event == ListEvent::Reset {
            self.earlier = Earlier::default();
        }
        let effects;
        (self.state, effects) = machine::next(self.state, event);
        effects.iter().for_each(|effect| self.tidy(*effect));
    }

    pub fn perform(&mut self, job: Job, context: &JobContext) -> Outcome {
        let performed = self.try_to_perform(job, context).and_then(|outcome| {
            // An input that is about to act may be preedit text, and GTK would then keep the layout
            // that ghost text has asked for, without that text.
            if !matches!(job, Job::Painted | Job::Before(_) | Job::TokensChanged) {
                self.update_ghost(context)?;
            }
            Ok(outcome)
        });
        self.note_word(&*context.editor);
        performed.unwrap_or_else(|Interrupted| {
            // Running again on an override's own edit might never end.
            self.close(ListEvent::Ended);
            Outcome::Nothing
        })
    }

    fn try_to_perform(&mut self, job: Job, context: &JobContext) -> Result<Outcome, Interrupted> {
        if matches!(job, Job::Before(_) | Job::Select(_) | Job::Click(_)) && self.is_behind(context)
        {
            self.step(None, SLICE, context)?;
        }
        if let (Job::Command(Command::Accept(_)), Some(word)) = (job, self.word())
            && let Some((down, by_page)) = word.far_step
        {
            // The key is meant for the row that the arrow is on its way to.
            word.listing.get(word.listing.len().saturating_sub(1));
            self.move_selection(down, by_page, context)?;
        }
        match job {
            Job::Command(command) => return self.obey(command, context),
            Job::Before(input) => return self.before_input(input, context),
            Job::Focused if context.editor.has_focus() && self.state == ListState::Closed => {
                return self.obey(Command::Show, context);
            }
            Job::Hide => self.close(ListEvent::Ended),
            Job::Reset => self.close(ListEvent::Reset),
            Job::Select(position) => self.choose(Some(position), context)?,
            Job::Click(position)
                if !self.word().is_some_and(|it| it.listing.can_take(position)) => {}
            Job::Click(position) => {
                self.choose(Some(position), context)?;
                return self.obey(Command::Accept(By::Other), context);
            }
            Job::Scroll { first, is_between_rows } => {
                if let Some(word) = self.word() {
                    word.selection.first = first;
                    word.selection.scroll =
                        if is_between_rows { Scroll::BetweenRows } else { Scroll::ToRow };
                }
                self.redraw(context)?;
            }
            Job::Redraw => {
                let is_dimmed = |word: &mut Lookup| {
                    word.selection.position.is_some_and(|at| !word.listing.can_take(at))
                };
                if self.word().is_some_and(is_dimmed) {
                    self.choose(None, context)?
                } else {
                    self.redraw(context)?
                }
            }
            Job::Step(budget) => self.step(None, budget, context)?,
            Job::DelayOver => self.step(Some(ListEvent::DelayOver), SLICE, context)?,
            Job::Painted => {
                let current = self.current.as_mut().filter(|_| !context.is_reading());
                if current
                    .is_some_and(|(word, presenter)| !presenter.move_with(word, &context.settings))
                {
                    self.present(Instant::now() + SLICE, context)?;
                }
            }
            Job::TokensChanged => self.notifications.push(Notification::TokensChanged),
            // Every job ends with the repair.
            Job::Repair | Job::Focused => (),
        }
        Ok(Outcome::Done)
    }

    /// Catches up with everything that has happened, and scores for about `budget`. An `event`
    /// other than a request counts only if nothing has been edited.
    fn step(
        &mut self,
        event: Option<ListEvent>,
        budget: Duration,
        context: &JobContext,
    ) -> Result<(), Interrupted> {
        let (deadline, editor) = (Instant::now() + budget, &context.editor);
        if context.is_reading() || editor.is_appearing() {
            if let Some((_, presenter)) = &mut self.current {
                presenter.hide();
            }
            return Ok(());
        }
        self.make_late_edits(context);
        self.earlier.keep_up(&*editor.text());
        self.dismissal.iter().for_each(Dismissal::keep_up);
        let typed_from = self.seen.selection.start;
        let edits = self.catch_up_trial(context)?;
        if edits.inserted && !edits.moved && !edits.intruded {
            let text = editor.text();
            self.earlier.note_typing(&*text, typed_from.min(text.caret() - 1));
        }
        if edits.changes > 0 {
            self.edits = edits;
            self.take_conversion_back(context);
            self.convert_short_code(context)?;
            self.commit(context)?;
        }
        let options_changed = context.options_changed.take().then_some(ListEvent::OptionsChanged);
        let is_selecting = self.on_trial().is_none() && editor.text().has_selection();
        let situation = Situation {
            edits,
            cause: event.or(options_changed),
            may_complete: !context.settings.blocked && editor.has_focus() && !is_selecting,
        };
        let has_only_typed = !edits.moved && !edits.intruded && (edits.changes == 0 || edits.typed);
        if !has_only_typed || !situation.may_complete || options_changed.is_some() {
            self.ghost.forget_offers();
        }
        let mut searched = false;
        for event in events::for_list(situation, &context.settings).into_iter().flatten() {
            searched |= self.send(event, context)?;
        }
        self.work(searched, Budget { deadline, least: budget.min(SLICE / 4) }, context)?;
        if let Some((down, by_page)) = self.word().and_then(|word| word.far_step) {
            self.move_selection(down, by_page, context)?;
        }
        self.make_due_trial(context)
    }

    /// Gives the machine an event, and carries out the effects. Returns whether it searched.
    fn send(&mut self, event: ListEvent, context: &JobContext) -> Result<bool, Interrupted> {
        let effects;
        (self.state, effects) = machine::next(self.state, event);
        for effect in effects {
            match *effect {
                ListEffect::Search(cause) => {
                    let outcome = self.search(cause, context)?;
                    return self.send(outcome, context).map(|_| true);
                }
                ListEffect::StartDelay => {
                    let (pause, sender) = (context.settings.delay.into(), self.sender.clone());
                    let over = move || sender(Message::Do(Job::DelayOver));
                    self.delay.after(Duration::from_millis(pause), over);
                }
                ListEffect::DismissWord => {
                    let text = context.editor.text();
                    let places = self.current.iter().flat_map(|(word, _)| word.places());
                    let start = places.map(|it| it.range().start).fold(text.caret() - 1, i32::max);
                    self.dismissal = Some(Dismissal::of_word(&*text, start));
                }
                other => self.tidy(other),
            }
        }
        Ok(false)
    }

    /// Carries out the effects that only drop something.
    fn tidy(&mut self, effect: ListEffect) {
        if effect == ListEffect::ForgetDismissal {
            self.dismissal = None;
        } else if effect == ListEffect::DropWord {
            self.delay.cancel();
            self.tell_trial(trial::TrialEvent::WordEnded);
            if let Some((word, _)) = self.current.take() {
                word.end(&mut self.notifications);
            }
        }
    }

    fn search(&mut self, cause: Cause, context: &JobContext) -> Result<ListEvent, Interrupted> {
        let requested = cause.is_request();
        self.tell_trial(trial::TrialEvent::Searching { requested });
        let (app, settings) = (context.app_calls(), &context.settings);
        let word = self.current.as_ref().map(|(word, _)| word);
        let search = Search {
            cause,
            opened_by: match (cause, word.map(|word| word.opened_by)) {
                (Cause::Request { .. } | Cause::Visit, _) => cause,
                (Cause::Options, Some(earlier)) => earlier,
                (_, Some(Cause::Request { .. })) => Cause::Request { all: false },
                _ => Cause::Editing,
            },
            is_typed: self.edits.typed,
            only_known: cause == Cause::Editing
                && (self.edits.moved || !self.edits.typed)
                && settings.activation != Activation::AnyChange,
        };
        let known: Vec<_> = word.into_iter().flat_map(Lookup::places).cloned().collect();
        self.delay.cancel();
        let preedit = context.editor.input_method().preedit();
        let found = search.run(
            &app,
            settings,
            (&known, preedit.text()),
            (self.dismissal.as_ref(), &self.earlier),
        )?;
        if !found.dismissed {
            self.dismissal = None;
        }
        if found.places.is_empty() {
            return Ok(if found.dismissed {
                ListEvent::FoundOnlyDismissed
            } else {
                ListEvent::FoundNothing
            });
        }
        let (word, presenter) = self.current.get_or_insert_with(|| {
            let (widgets, sender) = (self.widgets.clone(), self.sender.clone());
            (Lookup::new(sender.clone()), Presenter::new(widgets, context.editor.clone(), sender))
        });
        word.update(found.places, search, &mut self.notifications);
        presenter.awaiting_scroll = search.reason() != Reason::Change;
        if requested {
            context.editor.scroll_to_caret();
        }
        Ok(ListEvent::Found)
    }

    /// Scores for one slice, and shows what has come of it.
    fn work(
        &mut self,
        searched: bool,
        mut budget: Budget,
        context: &JobContext,
    ) -> Result<(), Interrupted> {
        let Some((word, presenter)) = &mut self.current else { return Ok(()) };
        let (app, showing) = (context.app_calls(), self.widgets.is_showing());

        presenter.want_rows(context.settings.visible_rows);
        if searched {
            // Rows that are not ready for the key's own frame would need a second frame, which
            // costs more than a little more waiting.
            budget.deadline += SLICE / 2;
        } else if presenter.state == RowsState::Deferred {
            // The rows have waited for this job.
            budget = Budget { deadline: Instant::now(), least: Duration::ZERO };
        }
        let listed = word.advance(
            &app,
            &context.settings,
            (budget, presenter.rows()),
            &mut self.notifications,
        )?;
        presenter.state =
            if listed { RowsState::Outdated } else { presenter.state.min(RowsState::Outdated) };
        // A match that the user has chosen is in the new listing too, unless it has been removed.
        if listed && !word.selection.chosen {
            self.tell_trial(trial::TrialEvent::Outdated);
        }
        let Some((word, presenter)) = &mut self.current else { return Ok(()) };
        // New rows may wait for a job of their own if this one's time is used up. Those that answer a
        // key or a call from a small list may not, unless they are the first while it still loads.
        let used_up = !budget.least.is_zero() && Instant::now() + SLICE / 2 > budget.deadline;
        let may_wait = !searched || !word.is_small() || !showing && word.waiting;
        if listed && used_up && may_wait {
            presenter.state = RowsState::Deferred;
            word.show_next();
            return Ok(());
        }
        self.present(budget.deadline, context)
    }

    fn present(&mut self, deadline: Instant, context: &JobContext) -> Result<(), Interrupted> {
        let Some((word, presenter)) = &mut self.current else { return Ok(()) };
        let (app, terms) =
            (&context.app_calls(), (&context.settings, self.state == ListState::Open));
        let outcome = presenter.present(app, word, terms, deadline)?;
        self.notifications.append(&mut presenter.newly_shown);
        let Some(outcome) = outcome else { return Ok(()) };
        if outcome == ListEvent::NoRows {
            let spaced =
                word.places().filter(|it| it.context.filter().ends_with(char::is_whitespace));
            let start = spaced.map(|place| place.range().start).max();
            self.dismiss_after_space(start, app);
        }
        self.send(outcome, context).map(drop)
    }

    fn dismiss_after_space(&mut self, start: Option<i32>, app: &AppCalls) {
        let dismissal = start.and_then(|start| Dismissal::after_space(&*app.text, start));
        self.dismissal = dismissal.or(self.dismissal.take());
    }

    fn redraw(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        if let Some((_, presenter)) = &mut self.current {
            presenter.outdate();
        }
        if !self.widgets.is_showing() {
            return Ok(());
        }
        self.present(Instant::now() + SLICE, context)
    }
}
