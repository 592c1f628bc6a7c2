//! When ghost text is drawn, and how it is taken.
//!
//! It follows from the matches after each job. A match that has been drawn outlives its word for as
//! long as the user only types, since it may be a whole sentence.

use super::{Driver, JobContext};
use crate::{
    editor::write,
    flow::{
        gather::preselection::{Standing, standing},
        jobs::{
            gate::Interrupted,
            job::{Message, Outcome},
        },
        show::ghost::{Addition, Ghost, Offer, acceptance, addition, is_at_end_of_line},
        states::{
            accept_keys::Then,
            machine::{ListEvent, ListState},
        },
    },
    gobject::Relay,
    source::SourceExt,
    text::{
        characters::char_count,
        plan::{Plan, first_word},
    },
};

/// A match is forgotten once this many characters have been typed that are not its own.
const LONGEST_SLIP: i32 = 24;

impl Driver {
    pub(super) fn update_ghost(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        if context.is_reading() {
            // The offers wait for what the input method makes of its text, as of a dead key.
            self.ghost.drawn = None;
            return Ok(());
        }
        let Ghost { mut offers, drawn: old } = std::mem::take(&mut self.ghost);
        if !self.may_have_ghost(context) {
            return Ok(());
        }
        let (app, preedit) = (context.app_calls(), context.editor.input_method().preedit());
        let (caret, is_listed) =
            (app.text.caret() + char_count(preedit.text()), self.widgets.is_showing());
        let typed = |offer: &Offer| caret - offer.found.place.filter_start();
        offers.retain_mut(|offer| {
            offer.typed = offer.typed.max(typed(offer));
            let is_left =
                typed(offer) < offer.matched || typed(offer) > offer.fitted + LONGEST_SLIP;
            let is_there = context.settings.sources.contains(&offer.found.place.source)
                && !(offer.is_removed)();
            is_there && !is_left && !is_listed && offer.typed > offer.matched
        });
        if let Some(fresh) = self.offer(caret, context)?
            && addition(&app, &fresh.found, preedit.text())?.is_some()
        {
            offers.retain(|old| !old.found.place.is_same_word(&fresh.found.place));
            offers.push(fresh);
        }
        let mut best = None;
        for offer in &mut offers {
            if let Some(added) = addition(&app, &offer.found, preedit.text())? {
                offer.fitted = typed(offer);
                best = Some((offer.found.clone(), added));
                break;
            }
        }
        self.ghost.offers = offers;
        let Some((found, added)) = best else { return Ok(()) };
        let is_known = old.as_ref().is_some_and(|(_, old, _)| old.whole.ends_with(&added.rest));
        let kept = old.filter(|(_, old, _)| *old == added).map(|(.., drawing)| drawing);
        let Some(drawing) = kept.or_else(|| context.editor.draw_ghost(&added.rest)) else {
            return Ok(());
        };
        if !is_known && !is_listed {
            self.widgets.speaker.ghost(added.whole.trim());
        }
        self.ghost.drawn = Some((found, added, drawing));
        Ok(())
    }

    fn may_have_ghost(&self, JobContext { editor, settings, .. }: &JobContext) -> bool {
        let text = editor.text();
        let is_free = || {
            text.selection().is_empty() && self.on_trial().is_none() && is_at_end_of_line(&*text)
        };
        // In a snippet, Tab takes only a row that the user has chosen.
        let is_chosen = self.current.as_ref().is_some_and(|(word, _)| word.selection.chosen);
        settings.ghost_text
            && !text.is_entry()
            && is_free()
            && (is_chosen || !editor.is_in_snippet())
    }

    /// The selected match, or else the first if that may be suggested.
    fn offer(&self, caret: i32, context: &JobContext) -> Result<Option<Offer>, Interrupted> {
        let word = self.current.as_ref().map(|(word, _)| word);
        let Some(word) = word.filter(|_| self.state == ListState::Open) else { return Ok(None) };
        let found = word.selected().or(word.listing.best().map(|it| it.1));
        let Some((place, found)) =
            found.as_ref().and_then(|it| word.place_of(it)).zip(found.clone())
        else {
            return Ok(None);
        };
        let (app, settings) = (context.app_calls(), &context.settings);
        if word.selected().is_none()
            && standing(&app, (settings, word.opened_by), &found, place)? == Standing::Listed
        {
            return Ok(None);
        }
        let sender = self.sender.clone();
        let is_removed =
            word.listing.removal_of(&found, Relay::new(move || sender(Message::Changed)));
        // A source that is asked on each key may well empty the one list that it has.
        let is_refilled = place.source.prefiltered();
        let is_removed = Box::new(move || !is_refilled && is_removed());
        let matched = caret - found.place.filter_start();
        Ok(Some(Offer { found, matched, typed: matched, fitted: matched, is_removed }))
    }

    /// Puts the next word of the ghost text into the text. The last word accepts the match.
    pub(super) fn take_ghost_word(&mut self, context: &JobContext) -> Result<Outcome, Interrupted> {
        if !self.ghost.is_in_sight() {
            return Ok(Outcome::Nothing);
        }
        self.settle_preedit(context)?;
        let Some((found, Addition { start, whole, rest }, _)) = &self.ghost.drawn else {
            return Ok(Outcome::Nothing);
        };
        let Some(word) = first_word(rest) else {
            return self.insert(acceptance(found), None, Then::Stop, context);
        };
        let text = context.editor.text();
        let taken = &whole[..whole.len() - rest.len() + word.len()];
        write(&*text, &Plan::replacing(*start..text.caret(), taken));
        self.forget_edits();
        context.editor.scroll_to_caret();
        self.send(ListEvent::CaretLeft, context).map(|_| Outcome::Done)
    }
}
