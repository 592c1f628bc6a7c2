//! What the user does with the matches: opening, choosing, cycling and accepting.

use std::time::Duration;

use gtk::prelude::*;

use super::{Driver, JobContext};
use crate::{
    characters::one_line,
    editor::{Preedit, Text},
    flow::{
        insert::{
            accept::{Acceptance, Insertion},
            record::Record,
        },
        jobs::{
            gate::Interrupted,
            job::{By, Command, Job, Outcome},
            notification::Notification,
        },
        search::{choices::ChoiceSource, place::Place},
        states::{
            edits::Edits,
            machine::{Event, State},
            trial::{self, Kind},
        },
    },
    glue::SLICE,
    item::Item,
    source::{Source, SourceExt},
};

/// How long a command waits for the matches of what was typed before it. Typing never waits.
const CATCH_UP: Duration = Duration::from_millis(50);
/// The same for small indexed lists, which need it only in a debug build or on a busy machine.
const SMALL_CATCH_UP: Duration = Duration::from_millis(500);
/// Up to this many items, a command also waits for a list that is not on screen yet.
const SMALL_LIST: u32 = 10_000;

impl Driver {
    pub(super) fn obey(
        &mut self,
        command: Command,
        context: &JobContext,
    ) -> Result<Outcome, Interrupted> {
        if command.opens() {
            return self.show(command == Command::ShowAll, context);
        }
        self.catch_up(context)?;
        if matches!(command, Command::Move { .. } | Command::Cycle { .. }) {
            self.finish_counting(context)?;
        }
        let is_open = self.state == State::Open;
        // Catching up may have changed the matches, and the command is meant for their ghost text.
        self.update_ghost(context)?;
        let is_ghost_alone = self.ghost.is_some() && !self.widgets.is_showing();
        match command {
            Command::Accept(By::Enter) if is_ghost_alone => Ok(Outcome::Nothing),
            Command::Accept(_) if is_ghost_alone => self.accept_ghost(context),
            Command::TakeWord => self.take_ghost_word(context),
            Command::Dismiss => {
                let was_seen = self.ghost.take().is_some()
                    || self.widgets.is_showing()
                    || self.on_trial().is_some();
                self.tell_trial(trial::Event::Rejected);
                self.send(Event::Escaped, context).map(|_| was_seen.into())
            }
            Command::Accept(by) if is_open => {
                self.settle_preedit(by, context)?;
                self.accept_or_keep(by, context)
            }
            Command::Move { down, by_page } if self.is_engaged(&context.settings) => {
                let position = self.current.as_ref().and_then(|(word, presenter)| {
                    let (page, wraps) =
                        (by_page.then(|| presenter.rows()), context.settings.wrap_around);
                    word.selection.moved(word.listing.len(), down, page.or((!wraps).then_some(1)))
                });
                // Past either end of the list, a preview gives way to what was typed.
                let from = self.word().and_then(|word| word.selection.position);
                let is_past_end = |(from, to): (u32, u32)| {
                    if down {
                        to < from || to == from && context.settings.wrap_around
                    } else {
                        to >= from
                    }
                };
                if self.on_trial() == Some(Kind::Preview)
                    && !by_page
                    && from.zip(position).is_some_and(is_past_end)
                {
                    return self.choose(None, context).map(|()| Outcome::Done);
                }
                let has_rows = self.widgets.is_showing() || context.settings.inline_selection;
                if !has_rows {
                    return Ok(Outcome::Nothing);
                }
                self.choose(position, context).map(|()| position.is_some().into())
            }
            Command::Cycle { back } => self.start_cycle(back, context),
            _ => Ok(Outcome::Nothing),
        }
    }

    fn show(&mut self, all: bool, context: &JobContext) -> Result<Outcome, Interrupted> {
        let widget =
            context.editor.widget().filter(|it| it.is_mapped() && !context.settings.blocked);
        let Some(widget) = widget else { return Ok(Outcome::Nothing) };
        if !widget.is_focus() {
            context.editor.grab_focus();
        }
        if all && self.on_trial().is_none() {
            // A selection would stand in the way.
            let text = context.editor.text();
            if !text.selection().is_empty() {
                text.place_caret(text.selection().end);
            }
        }
        self.wants_all = all;
        self.step(Some(Event::Requested), SLICE, context)?;
        Ok((self.is_engaged(&context.settings) || self.is_loading()).into())
    }

    /// Makes preedit text part of the text, if there is a row to put in its place.
    fn settle_preedit(&mut self, by: By, context: &JobContext) -> Result<(), Interrupted> {
        let has_row = self.word().is_some_and(|word| by == By::Tab || word.selected().is_some());
        let input_method = context.editor.input_method();
        if !has_row || input_method.preedit() == Preedit::None {
            return Ok(());
        }
        if let Some(dropped) = input_method.settle() {
            let text = context.editor.text();
            text.replace(text.caret()..text.caret(), &dropped);
        }
        self.forget_edits();
        self.catch_up(context)
    }

    /// Finishes with what was typed before a command.
    fn catch_up(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        self.step(None, SLICE, context)?;
        let Some((word, _)) = self
            .current
            .as_ref()
            .filter(|(word, presenter)| word.awaits_rows() || presenter.put_off)
        else {
            return Ok(());
        };
        let small = word.is_within(SMALL_LIST);
        if small && word.places().all(|place| place.source.scores_by_algorithm()) {
            self.step(None, SMALL_CATCH_UP, context)?;
        } else if small || self.widgets.is_showing() {
            self.step(None, CATCH_UP, context)?;
        }
        Ok(())
    }

    /// Finds the rest of the matches. A step may lead beyond the first ones, as Up does from the
    /// top.
    fn finish_counting(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        let is_partial = self.word().is_some_and(|word| word.is_partial);
        if is_partial { self.step(None, SMALL_CATCH_UP, context) } else { Ok(()) }
    }

    /// Asks for the matches if there are none yet. Where nothing completes, the key keeps its
    /// meaning.
    fn start_cycle(&mut self, back: bool, context: &JobContext) -> Result<Outcome, Interrupted> {
        if self.state != State::Open {
            self.show(false, context)?;
            let is_idle = |place: &Place| place.range().is_empty() && !place.is_open_on_empty();
            if self.word().is_none_or(|word| word.places().all(is_idle)) {
                self.close(Event::Ended);
                return Ok(Outcome::Nothing);
            }
            self.catch_up(context)?;
        }
        self.settle_preedit(By::Tab, context)?;
        if self.is_loading() || self.state == State::Open {
            self.advance_trial(trial::Event::CyclePressed { back }, context)?;
            self.make_due_trial(context)?;
        } else {
            self.close(Event::Ended);
            if let Some(widget) = context.editor.widget() {
                widget.error_bell();
            }
        }
        Ok(Outcome::Done)
    }

    /// Accepts the selected row. If there is none to accept, a suffix stays where the key would
    /// not overwrite it: on either key in an entry, and on Tab, which it uses up, in a text view.
    fn accept_or_keep(&mut self, by: By, context: &JobContext) -> Result<Outcome, Interrupted> {
        let (kind, showing) = (self.on_trial(), self.widgets.is_showing());
        let selected = self.word().and_then(|word| word.selected());
        let is_plain =
            selected.as_ref().is_some_and(|it| it.item.downcast_ref().is_none_or(Item::is_plain));
        if kind == Some(Kind::Cycled) && by == By::Enter && is_plain {
            // The match is in the text already, so the key is meant for that text.
            self.close(Event::Ended);
            return Ok(Outcome::Nothing);
        }
        let first = self.word().and_then(|word| word.first_for_tab(&context.settings));
        let has_row = selected.is_some() || by == By::Tab && first.is_some();
        if has_row && (showing || kind == Some(Kind::Preview) || by == By::Other) {
            return self.accept(by, context);
        }
        let is_entry = context.editor.text().is_entry();
        if kind == Some(Kind::Suffix) && (is_entry || by != By::Enter) {
            self.tell_trial(trial::Event::Confirmed);
            self.close(Event::Ended);
            return Ok((!is_entry || by == By::Other).into());
        }
        Ok(Outcome::Nothing)
    }

    /// Accepts an item if the edits are a character that commits it, or that closes its name.
    pub(super) fn commit(&mut self, edits: Edits, context: &JobContext) -> Result<(), Interrupted> {
        let character = edits.character.filter(|_| edits.changes == 1 && edits.typed);
        let Some((character, (word, _))) = character.zip(self.current.as_ref()) else {
            return Ok(());
        };
        let item = word.selected().map(|selected| selected.item).and_downcast::<Item>();
        let commits = item.and_then(|item| item.commit_characters());
        if let Some(named) = Acceptance::of_closed_name(&*context.editor.text(), word, character) {
            self.insert(named, false, context)?;
        } else if self.widgets.is_showing() && commits.is_some_and(|all| all.contains(character)) {
            self.accept(By::Character(character), context)?;
        }
        Ok(())
    }

    pub(super) fn accept(&mut self, by: By, context: &JobContext) -> Result<Outcome, Interrupted> {
        self.tell_trial(trial::Event::Rejected);
        let Some((word, _)) = self.current.as_ref().filter(|_| self.state == State::Open) else {
            return Ok(Outcome::Nothing);
        };
        let is_choice = context.editor.text().choices().is_some();
        let unasked = by == By::Enter && !word.selection.chosen && !is_choice;
        let acceptance =
            Acceptance::of_selected(&context.app_calls(), word, &context.settings, by)?;
        acceptance.map_or(Ok(Outcome::Nothing), |it| self.insert(it, unasked, context))
    }

    /// Inserts an item and closes the list. One that is taken `unasked` and adds nothing to the
    /// text does not count as accepted.
    pub(super) fn insert(
        &mut self,
        acceptance: Acceptance,
        unasked: bool,
        context: &JobContext,
    ) -> Result<Outcome, Interrupted> {
        let (app, settings) = (context.app_calls(), &context.settings);
        let record = app.call(|| Record::of(&acceptance.item, &acceptance.place, settings))?;
        let insertion = acceptance.insert(&*app.text);
        let label = one_line(app.text.slice(acceptance.range().start..app.text.caret()).trim());
        self.close(Event::Ended);
        match insertion {
            Insertion::Refused => return Ok(Outcome::Refused),
            Insertion::Needless if unasked => return Ok(Outcome::Nothing),
            _ => (),
        }
        let Acceptance { item, place, .. } = acceptance;
        context.editor.scroll_to_caret();
        self.dismiss_after_space(Some(place.range().start), &app);
        if let Some(record) = record {
            record.write();
        }
        self.widgets.speaker.accepted(&label);
        let continues = place.source.hooks().is_some_and(|hooks| hooks.continues_after(&item))
            || opens_after(&place.source, &*app.text);
        if !place.source.is::<ChoiceSource>() {
            self.notifications.push(Notification::Accepted(place.source, place.trigger, item));
        }
        if continues || app.text.choices().is_some_and(|it| it.is_selected) {
            context.gate.enqueue(Job::Command(Command::Show));
        }
        Ok(Outcome::Done)
    }
}

/// Whether an item has ended with a separator after which its source goes on, as a folder does.
fn opens_after(source: &Source, text: &dyn Text) -> bool {
    let last = text.slice(text.caret() - 1..text.caret());
    let is_separator =
        |c: char| !c.is_whitespace() && source.separator_rules().characters.contains(c);
    source.open_on_empty() && last.contains(is_separator)
}
