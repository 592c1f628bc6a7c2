//! Ghost text: the rest of a match, which is drawn after the caret and is not in the text.
//!
//! It follows from the matches after each job. Only while the user types along it does it outlive
//! its word, since a suggestion may be a whole sentence.

use super::{Driver, JobContext, take_edits};
use crate::{
    characters::{is_line_break, is_word_char},
    editor::{Preedit, Text},
    flow::{
        gather::{listing::Candidate, word::is_strong},
        insert::{accept::Acceptance, suffix::after_typed},
        jobs::{gate::Interrupted, job::Outcome},
        show::ghost::Ghost,
        states::machine::{Event, State},
    },
};

/// What `whole` has after the text from the start of its match to the caret, if that is at a line's
/// end.
fn rest_of(found: &Candidate, whole: &str, text: &dyn Text) -> Option<String> {
    let (start, caret) = (found.place.filter_start, text.caret());
    let is_at_end = start <= caret && text.slice(caret..caret + 1).chars().all(is_line_break);
    let rest =
        after_typed(whole, &text.slice(start..caret)).filter(|it| is_at_end && !it.is_empty());
    rest.map(String::from)
}

impl Driver {
    pub(super) fn update_ghost(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        let (editor, text, showing) =
            (&context.editor, context.editor.text(), self.widgets.is_showing());
        let has_room = context.settings.ghost_text
            && !text.is_entry()
            && self.on_trial().is_none()
            && text.selection().is_empty()
            && editor.input_method().preedit() == Preedit::None
            // There, Tab means the next stop.
            && (showing || !editor.is_in_snippet());
        let Some(old) = has_room.then(|| self.ghost.take()) else {
            self.ghost = None;
            return Ok(());
        };
        let with_rest = |(found, whole): (Candidate, String)| {
            Some((rest_of(&found, &whole, &*text)?, found, whole))
        };
        let fresh = self.match_for_ghost(context)?.and_then(with_rest);
        let followed = old.as_ref().filter(|old| old.is_followed && !showing);
        let followed = followed.and_then(|old| {
            with_rest((old.found.clone(), old.text.clone()))
                .filter(|(rest, ..)| old.is_typed_along || rest.len() < old.rest.len())
        });
        let is_typed_along = followed.is_some();
        let is_other_word = |it: &(_, Candidate, _)| {
            fresh.as_ref().is_none_or(|new| !new.1.place.is_same_word(&it.1.place))
        };
        let Some((rest, found, whole)) = followed.filter(is_other_word).or(fresh) else {
            return Ok(());
        };
        let is_known =
            old.as_ref().is_some_and(|old| old.text.ends_with(&rest) || old.text == whole);
        if !is_known && !showing {
            self.widgets.speaker.ghost(&whole);
        }
        let kept = old.filter(|old| old.rest == rest).map(|old| old.drawing);
        self.ghost = kept.or_else(|| editor.draw_ghost(&rest)).map(|drawing| Ghost {
            found,
            text: whole,
            rest,
            is_followed: true,
            is_typed_along: is_typed_along && is_known,
            drawing,
        });
        Ok(())
    }

    /// The selected match and its text. Without a list, it is the one that would be preselected.
    fn match_for_ghost(
        &self,
        context: &JobContext,
    ) -> Result<Option<(Candidate, String)>, Interrupted> {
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
        let text = app.call(|| found.plain_text())?;
        Ok(Some((found, text)))
    }

    pub(super) fn accept_ghost(&mut self, context: &JobContext) -> Result<Outcome, Interrupted> {
        let found = self.ghost.take().map(|ghost| ghost.found);
        let acceptance =
            found.and_then(|found| Acceptance::up_to_caret(&*context.editor.text(), found));
        acceptance.map_or(Ok(Outcome::Nothing), |it| self.insert(it, false, context))
    }

    /// Puts the next word of the ghost text into the text. The last word accepts the match.
    pub(super) fn take_ghost_word(&mut self, context: &JobContext) -> Result<Outcome, Interrupted> {
        let Some(Ghost { rest, .. }) = &self.ghost else { return Ok(Outcome::Nothing) };
        let after = rest.trim_start_matches(|c| !is_word_char(c)).trim_start_matches(is_word_char);
        if after.is_empty() {
            return self.accept_ghost(context);
        }
        let text = context.editor.text();
        text.replace(text.caret()..text.caret(), &rest[..rest.len() - after.len()]);
        take_edits(&*context.editor);
        context.editor.scroll_to_caret();
        self.send(Event::CaretLeft, context).map(|_| Outcome::Done)
    }
}
