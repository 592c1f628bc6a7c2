//! What the user does with the matches: opening, choosing, cycling and accepting.

use std::time::Duration;

use gtk::prelude::*;

use super::{Driver, Scene, Wish};
use crate::{
    characters::{char_count, one_line},
    editor::{Edits, Preedit},
    flow::{
        accept::{Acceptance, Insertion},
        choices::ChoiceSource,
        gate::Interrupted,
        job::{By, Command, Job, Outcome},
        machine::{Event, State},
        news::News,
        suffix,
        trial::{Kind, Trial},
    },
    glue::SLICE,
    item::Item,
};

/// How long a command waits for the matches of what was typed before it. Typing never waits.
const CATCH_UP: Duration = Duration::from_millis(50);
/// The same for small indexed lists, which need it only in a debug build or on a busy machine.
const SMALL_CATCH_UP: Duration = Duration::from_millis(500);
/// Up to this many items, a command also waits for a list that is not on screen yet.
const SMALL_LIST: u32 = 10_000;

impl Driver {
    pub(super) fn obey(&mut self, command: Command, scene: &Scene) -> Result<Outcome, Interrupted> {
        if command == Command::Show {
            return self.show(scene);
        }
        self.catch_up(scene)?;
        let is_open = self.state == State::Open;
        match command {
            Command::Dismiss => {
                let was_seen = self.stage.is_showing() || self.trial.is_some();
                self.take_back();
                self.wish = None;
                self.send(Event::Escaped, scene).map(|_| was_seen.into())
            }
            Command::Accept(by) if is_open => {
                self.settle_preedit(by, scene)?;
                self.accept_or_keep(by, scene)
            }
            Command::Move { down, by_page } if self.is_engaged(&scene.settings) => {
                let position = self.current.as_ref().and_then(|(word, presenter)| {
                    let (page, wraps) =
                        (by_page.then(|| presenter.rows()), scene.settings.wrap_around);
                    word.selection.moved(word.listing.len(), down, page.or((!wraps).then_some(1)))
                });
                let has_rows = self.stage.is_showing() || scene.settings.inline_selection;
                if !has_rows {
                    return Ok(Outcome::Nothing);
                }
                self.choose(position, scene).map(|()| position.is_some().into())
            }
            Command::Cycle { back } => self.start_cycle(back, scene),
            _ => Ok(Outcome::Nothing),
        }
    }

    fn show(&mut self, scene: &Scene) -> Result<Outcome, Interrupted> {
        let widget = scene.editor.widget().filter(|it| it.is_mapped() && !scene.settings.blocked);
        let Some(widget) = widget else { return Ok(Outcome::Nothing) };
        if !widget.is_focus() {
            scene.editor.grab_focus();
        }
        self.step(Some(Event::Requested), SLICE, scene)?;
        Ok((self.is_engaged(&scene.settings) || self.is_loading()).into())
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

    /// Selects a match for the user, or none if `position` is not one.
    pub(super) fn choose(
        &mut self,
        position: Option<u32>,
        scene: &Scene,
    ) -> Result<(), Interrupted> {
        let is_cycling = self.trial.as_ref().is_some_and(|trial| trial.kind == Kind::Cycled);
        let preview = scene.settings.inline_selection.then_some(Kind::Preview);
        self.choose_on_trial(position, is_cycling.then_some(Kind::Cycled).or(preview), scene)
    }

    /// The same, and with a `kind` it also puts the match in the text.
    fn choose_on_trial(
        &mut self,
        position: Option<u32>,
        kind: Option<Kind>,
        scene: &Scene,
    ) -> Result<(), Interrupted> {
        let Some((word, _)) = &mut self.current else { return Ok(()) };
        word.selection.position = position.filter(|at| word.listing.get(*at).is_some());
        word.selection.chosen = word.selection.position.is_some();
        word.selection.scrolled = false;
        if let Some(kind) = kind.filter(|_| scene.editor.input_method().preedit() == Preedit::None)
        {
            self.take_back();
            self.trial = self.try_selected(kind, scene)?;
        }
        self.redraw(scene)
    }

    fn try_selected(&self, kind: Kind, scene: &Scene) -> Result<Option<Trial>, Interrupted> {
        let (Some((word, _)), turn) = (&self.current, scene.turn()) else { return Ok(None) };
        let acceptance = Acceptance::of_selected(&turn, word, &scene.settings, By::Other)?;
        let Some((acceptance, found)) = acceptance.zip(word.selected()) else { return Ok(None) };
        let (range, plain) = (acceptance.range(), turn.call(|| found.plain_text())?);
        let whole = acceptance.place.range.start..range.end;
        // A snippet, or an edit elsewhere in the text, could not be taken back.
        let is_plain = found.item.downcast_ref().is_none_or(Item::is_plain);
        Ok(Trial::make(&scene.editor, kind, whole, |text| match kind {
            Kind::Cycled if is_plain => drop(acceptance.insert(text)),
            _ => drop(text.replace(range, &plain)),
        }))
    }

    /// Asks for the matches if there are none yet. With nothing typed, the key keeps its meaning.
    fn start_cycle(&mut self, back: bool, scene: &Scene) -> Result<Outcome, Interrupted> {
        if self.state != State::Open {
            self.show(scene)?;
            if self.word().is_none_or(|word| word.places().all(|place| place.range.is_empty())) {
                self.close(Event::Ended);
                return Ok(Outcome::Nothing);
            }
            self.catch_up(scene)?;
        }
        self.settle_preedit(By::Tab, scene)?;
        let has_any = self.is_loading() || self.state == State::Open;
        self.wish = has_any.then_some(Wish::Cycle { back });
        self.grant_wish(scene).map(|()| has_any.into())
    }

    /// Does what had to wait for the matches, once they are final.
    pub(super) fn grant_wish(&mut self, scene: &Scene) -> Result<(), Interrupted> {
        let is_ready = self.state == State::Open && !self.is_loading();
        let Some((word, _)) = self.current.as_ref().filter(|_| is_ready) else { return Ok(()) };
        match self.wish.take() {
            Some(Wish::Trial(_)) if self.trial.is_some() => (),
            Some(Wish::Trial(Kind::Suffix)) => {
                let (suffix, caret) =
                    (suffix::of(&scene.turn(), word)?, scene.editor.text().caret());
                self.trial = Trial::make(&scene.editor, Kind::Suffix, caret..caret, |text| {
                    if !suffix.is_empty() && text.replace(caret..caret, &suffix) {
                        text.select(caret..caret + char_count(&suffix));
                    }
                });
            }
            Some(Wish::Trial(kind)) if word.selection.chosen => {
                self.trial = self.try_selected(kind, scene)?
            }
            // As in a shell, the only match is final.
            Some(Wish::Cycle { .. }) if word.listing.len() == 1 => {
                self.choose_on_trial(Some(0), None, scene)?;
                self.accept(By::Other, scene)?;
            }
            Some(Wish::Cycle { back }) => {
                let is_in_text = self.trial.as_ref().is_some_and(|it| it.kind != Kind::Suffix);
                let stays = word.selection.position.filter(|_| !is_in_text && !back);
                let position = stays.or(word.selection.moved(word.listing.len(), !back, None));
                self.choose_on_trial(position, Some(Kind::Cycled), scene)?;
            }
            _ => (),
        }
        Ok(())
    }

    /// Accepts the selected row. If there is none to accept, a suffix stays where the key would
    /// not overwrite it: on either key in an entry, and on Tab, which it uses up, in a text view.
    fn accept_or_keep(&mut self, by: By, scene: &Scene) -> Result<Outcome, Interrupted> {
        let (kind, showing) = (self.trial.as_ref().map(|it| it.kind), self.stage.is_showing());
        let takes_first = by == By::Tab && scene.settings.preselect;
        let has_row = self.word().is_some_and(|word| takes_first || word.selected().is_some());
        if has_row && (showing || kind == Some(Kind::Preview) || by == By::Other) {
            return self.accept(by, scene);
        }
        let is_entry = scene.editor.text().is_entry();
        if kind == Some(Kind::Suffix) && (is_entry || by != By::Enter) {
            self.trial.take().into_iter().for_each(Trial::keep);
            self.close(Event::Ended);
            return Ok((!is_entry || by == By::Other).into());
        }
        Ok(Outcome::Nothing)
    }

    /// Accepts an item if the edits are a character that commits it, or that closes its name.
    pub(super) fn commit(&mut self, edits: Edits, scene: &Scene) -> Result<(), Interrupted> {
        let character = edits.character.filter(|_| edits.changes == 1 && edits.typed);
        let Some((character, (word, _))) = character.zip(self.current.as_ref()) else {
            return Ok(());
        };
        let item = word.selected().map(|selected| selected.item).and_downcast::<Item>();
        let commits = item.and_then(|item| item.commit_characters());
        if let Some(named) = Acceptance::of_closed_name(&*scene.editor.text(), word, character) {
            self.insert(named, false, scene)?;
        } else if self.stage.is_showing() && commits.is_some_and(|all| all.contains(character)) {
            self.accept(By::Character(character), scene)?;
        }
        Ok(())
    }

    fn accept(&mut self, by: By, scene: &Scene) -> Result<Outcome, Interrupted> {
        self.take_back();
        let Some((word, _)) = self.current.as_ref().filter(|_| self.state == State::Open) else {
            return Ok(Outcome::Nothing);
        };
        let is_choice = scene.editor.text().choices().is_some();
        let unasked = by == By::Enter && !word.selection.chosen && !is_choice;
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
        let label = one_line(turn.text.slice(acceptance.range().start..turn.text.caret()).trim());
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
        if !place.source.is::<ChoiceSource>() {
            self.news.push(News::Accepted(place.source, place.trigger, item));
        }
        if turn.text.choices().is_some() {
            scene.gate.enqueue(Job::Command(Command::Show));
        }
        Ok(Outcome::Done)
    }
}
