//! Carries out the table of trials: inline completion, previews and cycling.

use super::{Driver, JobContext};
use crate::{
    editor::{Input, Preedit, Written, write},
    flow::{
        gather::{listing::Candidate, selection::Scroll},
        insert::{
            accept::{Acceptance, Reach},
            pick::Pick,
            suffix::Suffix,
            tried::Tried,
        },
        jobs::{
            gate::Interrupted,
            job::{By, Outcome},
        },
        states::{
            edits::Edits,
            events, machine,
            trial::{self, TrialEffect, TrialEvent, TrialKind, TrialState},
        },
    },
    source::Extent,
};

impl Driver {
    /// The kind of the text that is on trial, if any is.
    pub fn on_trial(&self) -> Option<TrialKind> {
        if let TrialState::Showing(kind) = self.trial { Some(kind) } else { None }
    }

    /// Gives the table an event, and ends the trial if it says so. Any other effect is the
    /// caller's.
    pub(super) fn tell_trial(&mut self, event: TrialEvent) -> TrialEffect {
        let (state, effect) = trial::next(self.trial, event);
        self.trial = state;
        let ended = self
            .trial_text
            .take_if(|_| matches!(effect, TrialEffect::TakeBack | TrialEffect::Keep));
        let (Some(ended), editor) = (ended, self.widgets.editor()) else { return effect };
        if effect == TrialEffect::TakeBack {
            ended.edits.take_back();
        } else if let Some(editor) = &editor {
            let text = &*editor.text();
            self.notifications.extend(ended.keep(text).map(|pick| pick.keep(text)));
        }
        self.forget_edits();
        effect
    }

    /// The same, and text that is kept ends the word, which is no longer the one that was typed.
    pub(super) fn end_trial(
        &mut self,
        event: TrialEvent,
        context: &JobContext,
    ) -> Result<TrialEffect, Interrupted> {
        let effect = self.tell_trial(event);
        if effect == TrialEffect::Keep {
            self.send(machine::ListEvent::CaretLeft, context)?;
        }
        Ok(effect)
    }

    /// Takes the editor's edits, and tells the trial what they mean.
    pub(super) fn catch_up_trial(&mut self, context: &JobContext) -> Result<Edits, Interrupted> {
        let edits = self.take_edits(&*context.editor);
        let is_allowed = match self.trial {
            TrialState::Due(TrialKind::Suffix) | TrialState::Showing(TrialKind::Suffix) => {
                context.settings.inline_completion
            }
            TrialState::Due(TrialKind::Preview) | TrialState::Showing(TrialKind::Preview) => {
                context.settings.inline_selection
            }
            _ => true,
        };
        if !is_allowed {
            self.tell_trial(TrialEvent::Rejected);
        }
        let has_preedit = context.editor.input_method().preedit() != Preedit::None;
        if let Some(event) =
            events::for_trial(edits, context.settings.inline_completion && !has_preedit)
        {
            self.end_trial(event, context)?;
        }
        Ok(edits)
    }

    /// Ends the trial before the widget acts on `input`.
    pub(super) fn before_input(
        &mut self,
        input: Input,
        context: &JobContext,
    ) -> Result<Outcome, Interrupted> {
        let effect = self.end_trial(events::before(input), context)?;
        if input == Input::Undo && effect == TrialEffect::TakeBack {
            self.close(machine::ListEvent::Ended);
        }
        Ok((effect != TrialEffect::Nothing).into())
    }

    /// Makes the trial that had to wait for the matches, once they are final.
    pub(super) fn make_due_trial(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        let is_final = self.state == machine::ListState::Open && !self.is_loading();
        if is_final { self.advance_trial(TrialEvent::MatchesFinal, context) } else { Ok(()) }
    }

    /// Gives the table an event that may put text in.
    pub(super) fn advance_trial(
        &mut self,
        event: TrialEvent,
        context: &JobContext,
    ) -> Result<(), Interrupted> {
        let effect = self.tell_trial(event);
        let Some((word, _)) = &self.current else { return Ok(()) };
        match effect {
            TrialEffect::Make(TrialKind::Suffix) => self.try_suffix(context),
            TrialEffect::Make(kind) if word.selection.chosen => self.try_selected(kind, context),
            // As in a shell, the only match is final.
            TrialEffect::Cycle { .. } if word.listing.len() == 1 => {
                self.choose_on_trial(Some(0), None, context)?;
                self.accept(By::Other, context).map(drop)
            }
            TrialEffect::Cycle { back } => {
                let stays = word.selection.position.filter(|_| self.on_trial().is_none() && !back);
                let position = stays.or(word.step(!back, None));
                self.choose_on_trial(position, Some(TrialKind::Cycled), context)
            }
            _ => Ok(()),
        }
    }

    /// Selects a match for the user, or none if `position` is not one.
    pub(super) fn choose(
        &mut self,
        position: Option<u32>,
        context: &JobContext,
    ) -> Result<(), Interrupted> {
        let cycled = self.on_trial().filter(|kind| *kind == TrialKind::Cycled);
        let preview = context.settings.inline_selection.then_some(TrialKind::Preview);
        self.choose_on_trial(position, cycled.or(preview), context)
    }

    /// The same, and with a `kind` it also puts the match in the text.
    fn choose_on_trial(
        &mut self,
        position: Option<u32>,
        kind: Option<TrialKind>,
        context: &JobContext,
    ) -> Result<(), Interrupted> {
        let Some((word, _)) = &mut self.current else { return Ok(()) };
        (word.far_step, word.missing) = (None, None);
        word.selection.position = position.filter(|at| word.listing.can_take(*at));
        word.selection.chosen = word.selection.position.is_some();
        word.selection.scroll = Scroll::WithSelection;
        if let Some(kind) =
            kind.filter(|_| context.editor.input_method().preedit() == Preedit::None)
        {
            self.tell_trial(TrialEvent::Rejected);
            self.try_selected(kind, context)?;
        }
        self.redraw(context)
    }

    fn try_selected(&mut self, kind: TrialKind, context: &JobContext) -> Result<(), Interrupted> {
        let found = self.word().and_then(|word| word.selected());
        let acceptance = found.as_ref().and_then(|found| self.acceptance_of(found, context));
        let (Some((found, acceptance)), app) = (found.zip(acceptance), context.app_calls()) else {
            return Ok(());
        };
        let is_whole = kind == TrialKind::Cycled && found.is_plain();
        let extent = if is_whole { Extent::Whole } else { Extent::Bare };
        let Some(plan) = app.call(|| acceptance.plan(&*app.text, extent))? else {
            return Ok(());
        };
        let pick = app.call(|| Pick::new(found, Some(&plan), &*app.text, &context.settings))?;
        let before = app.text.revision();
        self.try_out(kind, (None, Some(pick)), context, &mut || match is_whole {
            true => acceptance.insert(&*app.text, None),
            false => write(&*app.text, &plan),
        });
        self.await_edits(&acceptance, &before, &*app.text);
        Ok(())
    }

    fn try_suffix(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        let (Some((word, _)), app) = (&self.current, context.app_calls()) else { return Ok(()) };
        let Some(suffix) = Suffix::of(&app, word, context.settings.inline_best_match)? else {
            return Ok(());
        };
        let pick = |found: Candidate| {
            let plan = Acceptance::new(found.item.clone(), &found.place, Reach::Caret)
                .plan(&*app.text, Extent::Bare);
            Pick::new(found, plan.as_ref(), &*app.text, &context.settings)
        };
        let pick = app.call(|| suffix.whole.clone().map(pick))?;
        let plan = suffix.plan(app.text.caret());
        self.try_out(TrialKind::Suffix, (Some(suffix), pick), context, &mut || {
            write(&*app.text, &plan)
        });
        Ok(())
    }

    fn try_out(
        &mut self,
        kind: TrialKind,
        (suffix, pick): (Option<Suffix>, Option<Pick>),
        context: &JobContext,
        edit: &mut dyn FnMut() -> Written,
    ) {
        let edits = context.editor.try_out(&mut || {
            edit();
        });
        self.trial_text = edits.map(|edits| Tried { edits, suffix, pick });
        self.forget_edits();
        let Some(Tried { edits, .. }) = &self.trial_text else { return };
        // A suffix that the app has refused or has deselected would pass for typed text.
        let is_hidden = kind == TrialKind::Suffix
            && (edits.is_empty() || context.editor.text().selection().is_empty());
        self.tell_trial(TrialEvent::Made(kind));
        if is_hidden {
            self.tell_trial(TrialEvent::Rejected);
        }
    }
}
