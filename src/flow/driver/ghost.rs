//! Ghost text: the rest of a match, which is drawn after the caret and is not in the text.
//!
//! It follows from the matches after each job. Only while the user types along it does it outlive
//! its word, since a suggestion may be a whole sentence.

use super::{Driver, JobContext};
use crate::{
    characters::{is_line_break, is_word_char},
    editor::{Preedit, Text},
    flow::{
        gather::{listing::Candidate, word::is_strong},
        insert::{accept::Acceptance, suffix::after_typed},
        jobs::{gate::Interrupted, job::Outcome},
        show::ghost::{Ghost, Suggestion},
        states::machine::{Event, State},
    },
};

/// `None` unless the text from the match's start to the caret is the start of `whole`, and the
/// caret is at the end of its line.
fn suggest(found: Candidate, whole: String, text: &dyn Text) -> Option<Suggestion> {
    let (start, caret) = (found.place.filter_start(), text.caret());
    let is_at_end = start <= caret && text.slice(caret..caret + 1).chars().all(is_line_break);
    let rest = after_typed(&whole, &text.slice(start..caret))?.to_owned();
    (is_at_end && !rest.is_empty()).then_some(Suggestion { found, whole, rest })
}

/// What is left of a ghost text that the user is typing along.
fn typed_along(ghost: &Ghost, text: &dyn Text) -> Option<Suggestion> {
    let Suggestion { found, whole, rest } = &ghost.suggestion;
    let left = suggest(found.clone(), whole.clone(), text).filter(|_| ghost.is_followed)?;
    (ghost.is_typed_along || left.rest.len() < rest.len()).then_some(left)
}

impl Driver {
    pub(super) fn update_ghost(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        let old = self.ghost.take();
        if !self.may_have_ghost(context) {
            return Ok(());
        }
        let (text, showing) = (context.editor.text(), self.widgets.is_showing());
        let fresh = self.match_for_ghost(context)?;
        let followed = old.as_ref().filter(|_| !showing).and_then(|old| typed_along(old, &*text));
        let is_typed_along = followed.is_some();
        let suggestion = match (followed, fresh) {
            (Some(followed), Some(fresh))
                if fresh.found.place.is_same_word(&followed.found.place) =>
            {
                fresh
            }
            (Some(suggestion), _) | (None, Some(suggestion)) => suggestion,
            (None, None) => return Ok(()),
        };
        let is_known = old.as_ref().is_some_and(|Ghost { suggestion: old, .. }| {
            old.whole.ends_with(&suggestion.rest) || old.whole == suggestion.whole
        });
        if !is_known && !showing {
            self.widgets.speaker.ghost(&suggestion.whole);
        }
        let kept = old.filter(|old| old.suggestion.rest == suggestion.rest).map(|old| old.drawing);
        let drawing = kept.or_else(|| context.editor.draw_ghost(&suggestion.rest));
        self.ghost = drawing.map(|drawing| Ghost {
            suggestion,
            is_followed: true,
            is_typed_along: is_typed_along && is_known,
            drawing,
        });
        Ok(())
    }

    fn may_have_ghost(&self, JobContext { editor, settings, .. }: &JobContext) -> bool {
        settings.ghost_text
            && !editor.text().is_entry()
            && self.on_trial().is_none()
            && editor.text().selection().is_empty()
            && editor.input_method().preedit() == Preedit::None
            // There, Tab means the next stop.
            && (self.widgets.is_showing() || !editor.is_in_snippet())
    }

    /// The selected match. Without a list, it is the one that would be preselected.
    fn match_for_ghost(&self, context: &JobContext) -> Result<Option<Suggestion>, Interrupted> {
        let (app, word) = (context.app_calls(), self.current.as_ref().map(|(word, _)| word));
        let Some(word) = word.filter(|_| self.state == State::Open) else { return Ok(None) };
        let first = word
            .listing
            .get(0)
            .filter(|_| !context.settings.popup_completion && !word.only_visited);
        let Some(found) = word.selected().or(first) else { return Ok(None) };
        let Some(place) = word.places().find(|it| it.is_same_word(&found.place)) else {
            return Ok(None);
        };
        if word.selected().is_none() && !is_strong(&app, &found, place)? {
            return Ok(None);
        }
        let whole = app.call(|| found.plain_text())?;
        Ok(suggest(found, whole, &*app.text))
    }

    pub(super) fn accept_ghost(&mut self, context: &JobContext) -> Result<Outcome, Interrupted> {
        let found = self.ghost.take().map(|ghost| ghost.suggestion.found);
        let acceptance =
            found.and_then(|found| Acceptance::up_to_caret(&*context.editor.text(), found));
        acceptance.map_or(Ok(Outcome::Nothing), |it| self.insert(it, false, context))
    }

    /// Puts the next word of the ghost text into the text. The last word accepts the match.
    pub(super) fn take_ghost_word(&mut self, context: &JobContext) -> Result<Outcome, Interrupted> {
        let Some(ghost) = &self.ghost else { return Ok(Outcome::Nothing) };
        let rest = &ghost.suggestion.rest;
        let after = rest.trim_start_matches(|c| !is_word_char(c)).trim_start_matches(is_word_char);
        if after.is_empty() {
            return self.accept_ghost(context);
        }
        let text = context.editor.text();
        text.replace(text.caret()..text.caret(), &rest[..rest.len() - after.len()]);
        self.forget_edits();
        context.editor.scroll_to_caret();
        self.send(Event::CaretLeft, context).map(|_| Outcome::Done)
    }
}
