//! What the user does with the list: opening it, moving in it, and cycling.

use std::time::{Duration, Instant};

use gtk::prelude::*;

use super::{Driver, JobContext};
use crate::{
    editor::{Preedit, write},
    flow::{
        jobs::{
            gate::Interrupted,
            job::{Command, Outcome},
        },
        search::place::Place,
        show::presenter::RowsState,
        states::{
            machine::{EditKind, ListEvent, ListState, Opens},
            trial::{self, TrialKind},
        },
    },
    gobject::SLICE,
    source::SourceExt,
    text::plan::Plan,
};

/// How long a command waits for the matches of what was typed before it. Typing never waits.
const CATCH_UP: Duration = Duration::from_millis(50);
/// The same for small indexed lists, which need it only in a debug build or on a busy machine.
const SMALL_CATCH_UP: Duration = Duration::from_millis(500);

/// Ranking this many rows takes about a frame. A longer step is ranked in slices.
const FAR_ROWS: u32 = 200_000;

impl Driver {
    pub(super) fn obey(
        &mut self,
        command: Command,
        context: &JobContext,
    ) -> Result<Outcome, Interrupted> {
        if command.opens() {
            // A cycle that still waits for its matches is not meant for the new ones.
            if matches!(self.trial, trial::TrialState::CycleDue { .. }) {
                self.tell_trial(trial::TrialEvent::WentOn);
            }
            return self.show(command == Command::ShowAll, context);
        }
        // Catching up now might open a list in a comment that the buffer has yet to find.
        let JobContext { editor, settings, .. } = context;
        let is_unsure = editor.is_analysing() && settings.sources.iter().any(SourceExt::code_only);
        if is_unsure && !command.starts() && !self.takes_keys(settings) {
            return Ok(Outcome::Nothing);
        }
        self.catch_up(context)?;
        if matches!(command, Command::Move { .. } | Command::Cycle { .. }) {
            self.finish_counting(context)?;
        }

        // Catching up may have changed the matches, and the command is meant for their ghost text.
        self.update_ghost(context)?;
        match command {
            Command::Accept(by) => self.accept(by, context),
            Command::TakeWord => self.take_ghost_word(context),
            Command::Dismiss => {
                let was_seen = std::mem::take(&mut self.ghost).is_drawn()
                    || self.widgets.is_showing()
                    || self.on_trial().is_some();
                self.tell_trial(trial::TrialEvent::Rejected);
                self.send(ListEvent::Escaped, context).map(|_| was_seen.into())
            }
            Command::Move { down, by_page } => self.move_selection(down, by_page, context),
            Command::Cycle { back } => self.start_cycle(back, context),
            Command::Show | Command::ShowAll => Ok(Outcome::Nothing),
        }
    }

    pub(super) fn move_selection(
        &mut self,
        down: bool,
        by_page: bool,
        context: &JobContext,
    ) -> Result<Outcome, Interrupted> {
        let (settings, is_shown) = (&context.settings, self.widgets.is_showing());
        let has_rows = is_shown || settings.inline_selection && self.state == ListState::Open;
        let Some((word, presenter)) = self.current.as_mut().filter(|_| has_rows) else {
            return Ok(Outcome::Nothing);
        };
        let stride = by_page.then(|| presenter.rows()).or((!settings.wrap_around).then_some(1));
        let reach = word.selection.moved(word.listing.len(), down, stride).map_or(0, |at| at + 1);
        let deadline = Instant::now() + 3 * SLICE;
        let is_near = word.selection.position.unwrap_or(0).abs_diff(reach) < FAR_ROWS;
        word.far_step =
            (!is_near && !word.listing.prepare(reach, deadline)).then_some((down, by_page));
        if word.far_step.is_some() {
            word.keep_working();
            return Ok(Outcome::Done);
        }
        let position = word.step(down, stride);
        // Past either end of the list, a preview gives way to what was typed.
        let is_past_end =
            word.selection.position.zip(position).is_some_and(|(from, to)| match down {
                true => to < from || to == from && settings.wrap_around,
                false => to >= from,
            });
        if down
            && word.awaits_rows()
            && word.selection.position.is_some()
            && position <= word.selection.position
        {
            // The next page is on its way, and the arrow is meant for that.
            word.far_step = Some((down, by_page));
            return Ok(Outcome::Done);
        }
        let is_used = word.listing.len() > 0;
        let gives_way = is_past_end && !by_page && self.on_trial() == Some(TrialKind::Preview);
        self.choose(position.filter(|_| !gives_way), context).map(|()| is_used.into())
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
        self.step(Some(ListEvent::Requested { all }), SLICE, context)?;
        Ok((self.takes_keys(&context.settings) || self.is_loading()).into())
    }

    /// Makes preedit text part of the text, so that a row can take its place. Returns whether there
    /// was any.
    pub(super) fn settle_preedit(&mut self, context: &JobContext) -> Result<bool, Interrupted> {
        let input_method = context.editor.input_method();
        if input_method.preedit() == Preedit::None {
            return Ok(false);
        }
        let (text, start) = (context.editor.text(), context.editor.text().caret());
        if let Some(dropped) = input_method.settle() {
            write(&*text, &Plan::replacing(text.caret()..text.caret(), &dropped));
        }
        self.earlier.note_typing(&*text, start);
        self.forget_edits();
        self.send(ListEvent::Edited(EditKind::Typing, Opens::No), context)?;
        self.catch_up(context)?;
        self.update_ghost(context).map(|()| true)
    }

    /// Finishes with what was typed before a command. It waits for a list that is not on screen yet
    /// only if that is small.
    fn catch_up(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        self.step(None, SLICE, context)?;
        let Some((word, _)) = self.current.as_ref().filter(|(word, presenter)| {
            word.awaits_rows() || presenter.state == RowsState::Deferred
        }) else {
            return Ok(());
        };
        let small = word.is_small();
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
        let is_partial = self.word().is_some_and(|word| word.listing.is_partial);
        if is_partial { self.step(None, SMALL_CATCH_UP, context) } else { Ok(()) }
    }

    /// Asks for the matches if there are none yet. Where nothing completes, the key keeps its
    /// meaning.
    fn start_cycle(&mut self, back: bool, context: &JobContext) -> Result<Outcome, Interrupted> {
        if self.state != ListState::Open {
            self.show(false, context)?;
            let is_idle = |place: &Place| place.range().is_empty() && !place.is_open_on_empty();
            if self.word().is_none_or(|word| word.places().all(is_idle)) {
                self.close(ListEvent::Ended);
                return Ok(Outcome::Nothing);
            }
            self.catch_up(context)?;
        }
        if self.current.is_some() {
            self.settle_preedit(context)?;
        }
        let has_matches = self.word().is_some_and(|word| word.listing.best().is_some());
        if self.is_loading() || self.state == ListState::Open && has_matches {
            self.advance_trial(trial::TrialEvent::CyclePressed { back }, context)?;
            self.make_due_trial(context)?;
        } else {
            self.close(ListEvent::Ended);
            if let Some(widget) = context.editor.widget() {
                widget.error_bell();
            }
        }
        Ok(Outcome::Done)
    }
}
