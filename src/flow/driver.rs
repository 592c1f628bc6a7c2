//! Performs jobs: it turns each into events for the state machine, and carries out the effects.
//!
//! The gate lets only one job run at a time, so everything here is plain, owned data.

use std::{
    rc::Rc,
    time::{Duration, Instant},
};

use gtk::prelude::*;

use super::{
    accept::{Acceptance, Insertion},
    gate::{Gate, Interrupted, Turn},
    job::{By, Command, Inbox, Job, Message, Outcome},
    machine::{self, Cause, Edit, Effect, Event, Opens, State},
    news::News,
    presenter::Presenter,
    search::{Dismissal, Search},
    settings::{Activation, Settings},
    stage::Stage,
    word::{Budget, Word},
};
use crate::{
    characters::one_line,
    context::Reason,
    editor::{Editor, Edits, Preedit},
    glue::{SLICE, Task},
    item::Item,
};

/// How long a command waits for the matches of what was typed before it. Typing never waits.
const CATCH_UP: Duration = Duration::from_millis(50);
/// The same for small indexed lists, which need it only in a debug build or on a busy machine.
const SMALL_CATCH_UP: Duration = Duration::from_millis(500);
/// Up to this many items, a command also waits for a list that is not on screen yet.
const SMALL_LIST: u32 = 10_000;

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
    /// The latest edits, which a search is the answer to.
    edits: Edits,
    delay: Task,
    pub news: Vec<News>,
    stage: Rc<Stage>,
    inbox: Inbox,
}

impl Driver {
    pub fn new(stage: Rc<Stage>, inbox: Inbox) -> Self {
        let (state, current, dismissal, edits, delay, news) = Default::default();
        Self { state, current, dismissal, edits, delay, news, stage, inbox }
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

    /// Closes the list, and forgets the edits that were about to open it. With no editor left,
    /// this is all that a job can do.
    pub fn close(&mut self, event: Event) {
        self.stage.editor().map(|editor| take_edits(&*editor));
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
            Job::Hide => self.close(Event::Ended),
            Job::Reset => self.close(Event::Reset),
            Job::Select(position) => self.choose(Some(position), scene)?,
            Job::Click(position) => {
                self.choose(Some(position), scene)?;
                return self.obey(Command::Accept(By::Other), scene);
            }
            Job::Scroll(first) => {
                self.word().into_iter().for_each(|word| word.selection.first = first);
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
            Job::Repair => (),
        }
        Ok(Outcome::Done)
    }

    fn obey(&mut self, command: Command, scene: &Scene) -> Result<Outcome, Interrupted> {
        if command == Command::Show {
            let widget =
                scene.editor.widget().filter(|it| it.is_mapped() && !scene.settings.blocked);
            let Some(widget) = widget else { return Ok(Outcome::Nothing) };
            if !widget.is_focus() {
                widget.grab_focus();
            }
            self.step(Some(Event::Requested), SLICE, scene)?;
            return Ok((self.stage.is_showing() || self.is_loading()).into());
        }
        self.catch_up(scene)?;
        let showing = self.stage.is_showing();
        match command {
            Command::Dismiss => self.send(Event::Escaped, scene).map(|_| showing.into()),
            Command::Accept(by) if showing => {
                self.settle_preedit(by, scene)?;
                self.accept(by, scene)
            }
            Command::Move { down, by_page } if showing => {
                let position = self.current.as_ref().and_then(|(word, presenter)| {
                    let (page, wraps) =
                        (by_page.then(|| presenter.rows()), scene.settings.wrap_around);
                    word.selection.moved(word.listing.len(), down, page.or((!wraps).then_some(1)))
                });
                self.choose(position, scene).map(|()| position.is_some().into())
            }
            _ => Ok(Outcome::Nothing),
        }
    }

    /// Makes preedit text part of the text, if there is a row to put in its place.
    fn settle_preedit(&mut self, by: By, scene: &Scene) -> Result<(), Interrupted> {
        let has_row = self.word().is_some_and(|word| by == By::Tab || word.selected().is_some());
        let input_method = scene.editor.input_method();
        if !has_row || input_method.preedit() == Preedit::None {
            return Ok(());
        }
        if let Some(dropped) = input_method.settle() {
            let text = scene.editor.text();
            text.replace(text.caret()..text.caret(), &dropped);
        }
        scene.editor.take_edits();
        self.catch_up(scene)
    }

    /// Finishes with what was typed before a command.
    fn catch_up(&mut self, scene: &Scene) -> Result<(), Interrupted> {
        self.step(None, SLICE, scene)?;
        let Some((word, _)) = self.current.as_ref().filter(|_| self.is_loading()) else {
            return Ok(());
        };
        let small = word.is_within(SMALL_LIST);
        if small && word.places().all(|place| place.source.scores_by_algorithm()) {
            self.step(None, SMALL_CATCH_UP, scene)?;
        } else if small || self.stage.is_showing() {
            self.step(None, CATCH_UP, scene)?;
        }
        Ok(())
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
        let edits = take_edits(&**editor);
        if edits.changes > 0 {
            self.edits = edits;
            self.commit(edits, scene)?;
        }
        let options_changed = scene.options_changed.take().then_some(Event::OptionsChanged);
        let events =
            if scene.settings.blocked || !editor.has_focus() || editor.text().has_selection() {
                [self.caret_event(edits, scene), Some(Event::Ended)]
            } else if event == Some(Event::Requested) {
                [None, event]
            } else {
                let left = self.caret_event(edits, scene);
                let visit =
                    left.filter(|_| scene.settings.open_on_move).map(|_| Event::CaretEntered);
                [left, edit_event(edits, &scene.settings).or(visit).or(event).or(options_changed)]
            };
        let mut searched = false;
        for event in events.into_iter().flatten() {
            searched |= self.send(event, scene)?;
        }
        self.work(searched, Budget { deadline, least: budget.min(SLICE / 4) }, scene)
    }

    /// Whether the caret has left the word, other than as part of a paste or an undo.
    fn caret_event(&self, edits: Edits, scene: &Scene) -> Option<Event> {
        let elsewhere = || {
            let known = self.current.as_ref().map(|(word, _)| word.caret);
            known.is_none_or(|known| known != scene.editor.text().caret())
        };
        let left = edits.moved && if edits.changes > 0 { edits.typed } else { elsewhere() };
        left.then_some(Event::CaretLeft)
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
            self.current.take().into_iter().for_each(|(word, _)| word.end(&mut self.news));
        }
    }

    fn search(&mut self, cause: Cause, scene: &Scene) -> Result<Event, Interrupted> {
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

    /// Selects a match for the user, or none if `position` is not one.
    fn choose(&mut self, position: Option<u32>, scene: &Scene) -> Result<(), Interrupted> {
        let Some((word, presenter)) = &mut self.current else { return Ok(()) };
        word.selection.position = position.filter(|at| word.listing.get(*at).is_some());
        word.selection.chosen = word.selection.position.is_some();
        word.selection.reveal(presenter.main_rows(word));
        self.redraw(scene)
    }

    /// Accepts an item if the edits are a character that commits it, or that closes its name.
    fn commit(&mut self, edits: Edits, scene: &Scene) -> Result<(), Interrupted> {
        let character = edits.character.filter(|_| edits.changes == 1 && edits.typed);
        let Some((character, (word, _))) = character.zip(self.current.as_ref()) else {
            return Ok(());
        };
        let item = word.selected().map(|selected| selected.item).and_downcast::<Item>();
        let commits = item.and_then(|item| item.commit_characters());
        if let Some(named) = Acceptance::of_closed_name(&*scene.editor.text(), word, character) {
            self.insert(named, false, scene)?;
        } else if commits.is_some_and(|all| all.contains(character)) {
            self.accept(By::Character(character), scene)?;
        }
        Ok(())
    }

    fn accept(&mut self, by: By, scene: &Scene) -> Result<Outcome, Interrupted> {
        let Some((word, _)) = self.current.as_ref().filter(|_| self.state == State::Open) else {
            return Ok(Outcome::Nothing);
        };
        let unasked = by == By::Enter && !word.selection.chosen;
        let acceptance = Acceptance::of_selected(&scene.turn(), word, &scene.settings, by)?;
        acceptance.map_or(Ok(Outcome::Nothing), |it| self.insert(it, unasked, scene))
    }

    /// Inserts an item and closes the list. One that is taken `unasked` and adds nothing to the
    /// text does not count as accepted.
    fn insert(
        &mut self,
        acceptance: Acceptance,
        unasked: bool,
        scene: &Scene,
    ) -> Result<Outcome, Interrupted> {
        let (turn, settings) = (scene.turn(), &scene.settings);
        let key = turn.call(|| settings.history.as_ref().map(|_| acceptance.key()))?;
        let insertion = acceptance.insert(&*turn.text);
        let label = one_line(turn.text.slice(acceptance.start()..turn.text.caret()).trim());
        self.close(Event::Ended);
        match insertion {
            Insertion::Refused => return Ok(Outcome::Refused),
            Insertion::Needless if unasked => return Ok(Outcome::Nothing),
            _ => (),
        }
        let Acceptance { item, place, .. } = acceptance;
        scene.editor.scroll_to_caret();
        self.dismiss_after_space(Some(place.range.start), &turn);
        if let Some((history, key)) = settings.history.as_ref().zip(key) {
            history.record(&place.trigger.name(), &key);
        }
        self.stage.speaker.accepted(&label);
        self.news.push(News::Accepted(place.source, place.trigger, item));
        Ok(Outcome::Done)
    }
}

/// What has happened in `editor`. A change of preedit text that is part of the word is typing.
fn take_edits(editor: &dyn Editor) -> Edits {
    match (editor.take_edits(), editor.input_method().take_text_change()) {
        (Edits { changes: 0, .. }, true) => Edits { changes: 1, typed: true, ..Edits::default() },
        (edits, _) => edits,
    }
}

/// The event for `edits`, if the text has changed.
fn edit_event(edits: Edits, settings: &Settings) -> Option<Event> {
    let any_change = settings.activation == Activation::AnyChange;
    let edit = match edits {
        Edits { changes: 0, .. } => return None,
        Edits { typed: true, moved: false, .. } => Edit::Typing,
        Edits { changes: 1, moved: false, .. } if any_change => Edit::Small,
        _ => Edit::Other,
    };
    let opens = any_change || settings.activation == Activation::Typing && edit == Edit::Typing;
    let opens = match (opens, settings.delay) {
        (false, _) => Opens::No,
        (true, 0) => Opens::Now,
        (true, _) => Opens::AfterDelay,
    };
    Some(Event::Edited(edit, opens))
}
