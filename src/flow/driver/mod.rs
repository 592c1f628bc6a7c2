//! Performs jobs: it turns each into events for the state machine, and carries out the effects.
//!
//! The gate lets only one job run at a time, so everything here is plain, owned data.

mod commands;

use std::{
    rc::Rc,
    time::{Duration, Instant},
};

use super::{
    edits::{edit_event, take_edits},
    gate::{Gate, Interrupted, Turn},
    job::{By, Command, Inbox, Job, Message, Outcome},
    machine::{self, Cause, Effect, Event, State},
    news::News,
    presenter::Presenter,
    search::{Dismissal, Search},
    settings::{Activation, Settings},
    stage::Stage,
    trial::{Kind, Trial},
    word::{Budget, Word},
};
use crate::{
    context::Reason,
    editor::{Editor, Edits, Preedit},
    glue::{SLICE, Task},
};

/// What is to be done once the matches of the last keystroke are final.
#[derive(Clone, Copy)]
enum Wish {
    Trial(Kind),
    Cycle { back: bool },
}

/// What the driver has at hand for one job.
pub(super) struct Scene<'a> {
    pub gate: &'a Gate,
    pub editor: Rc<dyn Editor>,
    pub settings: Settings,
    /// The sources or their options have changed since the last step.
    pub options_changed: &'a std::cell::Cell<bool>,
}

impl Scene<'_> {
    fn turn(&self) -> Turn<'_> {
        self.gate.turn(self.editor.text())
    }

    /// Whether an input method has the keys, and the space under the word.
    fn is_reading(&self) -> bool {
        self.editor.input_method().preedit() == Preedit::Reading
    }
}

pub(super) struct Driver {
    state: State,
    current: Option<(Word, Presenter)>,
    dismissal: Option<Dismissal>,
    trial: Option<Trial>,
    wish: Option<Wish>,
    /// The latest edits, which a search is the answer to.
    edits: Edits,
    delay: Task,
    pub news: Vec<News>,
    stage: Rc<Stage>,
    inbox: Inbox,
}

impl Driver {
    pub fn new(stage: Rc<Stage>, inbox: Inbox) -> Self {
        let (state, current, dismissal, trial, wish, edits, delay, news) = Default::default();
        Self { state, current, dismissal, trial, wish, edits, delay, news, stage, inbox }
    }

    pub fn word(&mut self) -> Option<&mut Word> {
        self.current.as_mut().map(|(word, _)| word)
    }

    /// Whether the matches are not final, or have yet to be shown.
    pub fn is_loading(&self) -> bool {
        self.current
            .as_ref()
            .is_some_and(|(word, presenter)| word.is_loading() || presenter.put_off)
    }

    /// Whether the keys that work in a list have a meaning.
    pub fn is_engaged(&self, settings: &Settings) -> bool {
        let steps_unseen = settings.inline_selection && !settings.popup_completion;
        self.stage.is_showing() || self.trial.is_some() || steps_unseen && self.state == State::Open
    }

    fn take_back(&mut self) {
        self.trial.take().into_iter().for_each(Trial::take_back);
    }

    /// What the user has chosen stays in the text, and a suffix goes.
    fn end_trial(&mut self) {
        self.trial
            .take()
            .filter(|it| it.kind == Kind::Suffix)
            .into_iter()
            .for_each(Trial::take_back);
    }

    /// Closes the list, and forgets the edits that were about to open it. With no editor left,
    /// this is all that a job can do.
    pub fn close(&mut self, event: Event) {
        self.stage.editor().map(|editor| take_edits(&*editor));
        self.wish = None;
        let effects;
        (self.state, effects) = machine::next(self.state, event);
        effects.iter().for_each(|effect| self.tidy(*effect));
    }

    pub fn perform(&mut self, job: Job, scene: &Scene) -> Outcome {
        self.try_to_perform(job, scene).unwrap_or_else(|Interrupted| {
            // Running again on an override's own edit might never end.
            self.close(Event::Ended);
            Outcome::Nothing
        })
    }

    fn try_to_perform(&mut self, job: Job, scene: &Scene) -> Result<Outcome, Interrupted> {
        match job {
            Job::Command(command) => return self.obey(command, scene),
            Job::Focused if scene.editor.has_focus() && self.state == State::Closed => {
                return self.obey(Command::Show, scene);
            }
            Job::Hide => self.close(Event::Ended),
            Job::Reset => self.close(Event::Reset),
            Job::Select(position) => self.choose(Some(position), scene)?,
            Job::Click(position) => {
                self.choose(Some(position), scene)?;
                return self.obey(Command::Accept(By::Other), scene);
            }
            Job::Scroll(first) => {
                if let Some(word) = self.word() {
                    (word.selection.first, word.selection.scrolled) = (first, true);
                }
                self.redraw(scene)?;
            }
            Job::Step(budget) => self.step(None, budget, scene)?,
            Job::DelayOver => self.step(Some(Event::DelayOver), SLICE, scene)?,
            Job::Painted => {
                let current = self.current.as_mut().filter(|_| !scene.is_reading());
                if current.is_some_and(|(word, presenter)| !presenter.follow(word)) {
                    self.present(&scene.turn(), Instant::now() + SLICE, scene)?;
                }
            }
            // Every job ends with the repair.
            Job::Repair | Job::Focused => (),
        }
        Ok(Outcome::Done)
    }

    /// Catches up with everything that has happened, and scores for about `budget`. An `event`
    /// other than a request counts only if nothing has been edited.
    fn step(
        &mut self,
        event: Option<Event>,
        budget: Duration,
        scene: &Scene,
    ) -> Result<(), Interrupted> {
        let (deadline, editor) = (Instant::now() + budget, &scene.editor);
        if scene.is_reading() {
            self.current.iter_mut().for_each(|(_, presenter)| presenter.hide());
            return Ok(());
        }
        let mut edits = take_edits(&**editor);
        let overtaken = self.trial.take_if(|trial| !trial.stands()).map(|trial| trial.kind);
        // Only an edit of a suffix goes on with the word that was typed.
        if overtaken.is_some_and(|kind| kind != Kind::Suffix || edits.changes == 0) {
            self.send(Event::CaretLeft, scene)?;
        }
        edits.moved &= self.trial.is_none() || edits.clicked;
        if edits.changes > 0 || edits.moved {
            let is_plain =
                edits.typed && edits.inserted && editor.input_method().preedit() == Preedit::None;
            self.wish = (is_plain && !edits.moved && scene.settings.inline_completion)
                .then_some(Wish::Trial(Kind::Suffix));
        }
        if edits.changes > 0 {
            self.edits = edits;
            self.commit(edits, scene)?;
        }
        let options_changed = scene.options_changed.take().then_some(Event::OptionsChanged);
        let is_selecting = self.trial.is_none() && editor.text().has_selection();
        let events = if scene.settings.blocked || !editor.has_focus() || is_selecting {
            [self.caret_event(edits, scene), Some(Event::Ended)]
        } else if event == Some(Event::Requested) {
            [None, event]
        } else {
            let left = self.caret_event(edits, scene);
            let visit = left.filter(|_| scene.settings.open_on_move).map(|_| Event::CaretEntered);
            [left, edit_event(edits, &scene.settings).or(visit).or(event).or(options_changed)]
        };
        let mut searched = false;
        for event in events.into_iter().flatten() {
            searched |= self.send(event, scene)?;
        }
        self.work(searched, Budget { deadline, least: budget.min(SLICE / 4) }, scene)?;
        self.grant_wish(scene)
    }

    /// Whether the caret has left the word, other than as part of a paste or an undo.
    fn caret_event(&self, edits: Edits, scene: &Scene) -> Option<Event> {
        let elsewhere = || {
            let known = self.current.as_ref().map(|(word, _)| word.caret);
            known.is_none_or(|known| scene.editor.text().selection() != (known..known))
        };
        let left = edits.moved && if edits.changes > 0 { edits.typed } else { elsewhere() };
        (left || edits.clicked).then_some(Event::CaretLeft)
    }

    /// Gives the machine an event, and carries out the effects. Returns whether it searched.
    fn send(&mut self, event: Event, scene: &Scene) -> Result<bool, Interrupted> {
        let effects;
        (self.state, effects) = machine::next(self.state, event);
        for effect in effects {
            match *effect {
                Effect::Search(cause) => {
                    let outcome = self.search(cause, scene)?;
                    return self.send(outcome, scene).map(|_| true);
                }
                Effect::StartDelay => {
                    let (pause, inbox) = (scene.settings.delay.into(), self.inbox.clone());
                    let over = move || inbox(Message::Do(Job::DelayOver));
                    self.delay.after(Duration::from_millis(pause), over);
                }
                Effect::DismissWord => {
                    let text = scene.editor.text();
                    let places = self.current.iter().flat_map(|(word, _)| word.places());
                    let start = places.map(|it| it.range.start).fold(text.caret() - 1, i32::max);
                    self.dismissal = Dismissal::of_word(&*text, start);
                }
                other => self.tidy(other),
            }
        }
        Ok(false)
    }

    /// Carries out the effects that only drop something.
    fn tidy(&mut self, effect: Effect) {
        if effect == Effect::ForgetDismissal {
            self.dismissal = None;
        } else if effect == Effect::DropWord {
            self.delay.cancel();
            self.end_trial();
            self.current.take().into_iter().for_each(|(word, _)| word.end(&mut self.news));
        }
    }

    fn search(&mut self, cause: Cause, scene: &Scene) -> Result<Event, Interrupted> {
        // Sources must see what was typed. A trial is made again with the new matches, but a request
        // goes on from a cycled match.
        if let Some(trial) =
            self.trial.take().filter(|it| it.kind != Kind::Cycled || cause != Cause::Request)
        {
            self.wish = Some(Wish::Trial(trial.kind));
            trial.take_back();
        }
        let (turn, settings) = (scene.turn(), &scene.settings);
        let word = self.current.as_ref().map(|(word, _)| word);
        let search = Search {
            reason: match cause {
                Cause::Request => Reason::Request,
                Cause::Editing | Cause::Pause if self.edits.typed => Reason::Typing,
                _ => Reason::Change,
            },
            afresh: cause != Cause::Editing,
            requested: cause == Cause::Request || word.is_some_and(|word| word.requested),
            only_markers: cause == Cause::Visit
                || cause == Cause::Options && word.is_some_and(|it| it.only_visited),
            only_known: cause == Cause::Editing
                && self.edits.moved
                && settings.activation != Activation::AnyChange,
        };
        let known: Vec<_> = word.into_iter().flat_map(Word::places).cloned().collect();
        self.delay.cancel();
        let preedit = scene.editor.input_method().preedit();
        let found =
            search.run(&turn, settings, (&known, preedit.text()), self.dismissal.as_ref())?;
        if !found.dismissed {
            self.dismissal = None;
        }
        if found.places.is_empty() {
            return Ok(if found.dismissed {
                Event::FoundOnlyDismissed
            } else {
                Event::FoundNothing
            });
        }
        let (word, presenter) = self.current.get_or_insert_with(|| {
            let (stage, inbox) = (self.stage.clone(), self.inbox.clone());
            (Word::new(inbox.clone()), Presenter::new(stage, scene.editor.clone(), inbox))
        });
        word.update(found.places, search, turn.text.caret(), &mut self.news);
        presenter.awaiting_scroll = search.reason != Reason::Change;
        if cause == Cause::Request {
            scene.editor.scroll_to_caret();
        }
        Ok(Event::Found)
    }

    /// Scores for one slice, and shows what has come of it.
    fn work(
        &mut self,
        searched: bool,
        mut budget: Budget,
        scene: &Scene,
    ) -> Result<(), Interrupted> {
        let Some((word, presenter)) = &mut self.current else { return Ok(()) };
        let (turn, showing) = (scene.turn(), self.stage.is_showing());
        presenter.pops_up = scene.settings.popup_completion;
        presenter.want_rows(scene.settings.visible_rows);
        if searched && showing {
            // Rows that are not ready for the key's own frame would need a second frame, which
            // costs more than a little more waiting.
            budget.deadline += SLICE / 2;
        }
        let listed =
            word.advance(&turn, &scene.settings, (budget, presenter.rows()), &mut self.news)?;
        presenter.outdated |= listed;
        // New rows may wait for a slice of their own if this one is used up. Those that answer a
        // key may not, unless they are the first of a list that is still loading.
        let used_up = !budget.least.is_zero() && Instant::now() + SLICE / 2 > budget.deadline;
        presenter.put_off = listed && used_up && (!searched || !showing && word.waiting);
        if presenter.put_off {
            word.keep_working();
            return Ok(());
        }
        self.present(&turn, budget.deadline, scene)
    }

    fn present(
        &mut self,
        turn: &Turn,
        deadline: Instant,
        scene: &Scene,
    ) -> Result<(), Interrupted> {
        let Some((word, presenter)) = &mut self.current else { return Ok(()) };
        let Some(outcome) = presenter.present(turn, word, self.state == State::Open, deadline)?
        else {
            return Ok(());
        };
        if outcome == Event::NoRows {
            let spaced =
                word.places().filter(|it| it.context.filter().ends_with(char::is_whitespace));
            let start = spaced.map(|place| place.range.start).max();
            self.dismiss_after_space(start, turn);
        }
        self.send(outcome, scene).map(drop)
    }

    fn dismiss_after_space(&mut self, start: Option<i32>, turn: &Turn) {
        let dismissal = start.and_then(|start| Dismissal::after_space(&*turn.text, start));
        self.dismissal = dismissal.or(self.dismissal.take());
    }

    fn redraw(&mut self, scene: &Scene) -> Result<(), Interrupted> {
        self.current.iter_mut().for_each(|(_, presenter)| presenter.outdated = true);
        if !self.stage.is_showing() {
            return Ok(());
        }
        self.present(&scene.turn(), Instant::now() + SLICE, scene)
    }
}
