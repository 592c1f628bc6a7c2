//! Asks every source where it completes, and keeps the places that the options allow.

use std::cmp::Reverse;

use super::{
    earlier::Earlier,
    place::{Place, Terms},
};
use crate::{
    editor::Text,
    flow::{
        jobs::gate::{AppCalls, Interrupted},
        settings::Settings,
        states::machine::Cause,
    },
    source::{SourceExt, context::Reason},
    text::journal::{Position, Side},
};

/// A word that typing does not open the list for.
pub(crate) struct Dismissal {
    /// It covers the ranges that start here or before.
    last_start: Position,
    /// Deleting back to here lifts it.
    floor: Option<Position>,
}

impl Dismissal {
    /// For the whole of the word that starts at `start`.
    pub fn of_word(text: &dyn Text, start: i32) -> Self {
        Self { last_start: text.position(start.max(0), Side::Start), floor: None }
    }

    /// If there is a space before the caret: for the range from `start`, until that space is
    /// deleted. This keeps the rest of a sentence from a source whose filter may hold spaces.
    pub fn after_space(text: &dyn Text, start: i32) -> Option<Self> {
        let floor = text.caret() - 1;
        text.slice(floor..floor + 1).ends_with(char::is_whitespace).then(|| Self {
            floor: Some(text.position(floor, Side::Before)),
            ..Self::of_word(text, start)
        })
    }

    /// Follows the edits so far, which the next key would otherwise have to.
    pub fn keep_up(&self) {
        for place in self.floor.iter().chain([&self.last_start]) {
            place.nearest();
        }
    }

    fn covers(&self, place: &Place) -> bool {
        let is_above =
            |floor: &Position| floor.now().is_some_and(|floor| place.range().end > floor);
        place.range().start <= self.last_start.nearest() && self.floor.as_ref().is_none_or(is_above)
    }
}

/// The terms of one search.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub cause: Cause,
    /// The cause that still holds for the word, as a request does while the user types on.
    pub opened_by: Cause,
    /// The last edit was typing or Backspace.
    pub is_typed: bool,
    /// Only the words that were being completed count. That is so after an edit which is not
    /// typing, or which also took the caret elsewhere.
    pub only_known: bool,
}

pub(crate) struct Found {
    /// The sources with the highest priority come first.
    pub places: Vec<Place>,
    /// Some source would have completed the dismissed word.
    pub dismissed: bool,
}

impl Search {
    /// The cause, as sources are told it.
    pub fn reason(self) -> Reason {
        match self.cause {
            Cause::Request { .. } => Reason::Request,
            Cause::Editing | Cause::Pause if self.is_typed => Reason::Typing,
            _ => Reason::Change,
        }
    }
    /// `known` are the places of the last search, if its word is still being completed.
    /// `preedit` is the part of the word that an input method has yet to commit.
    pub fn run(
        self,
        app: &AppCalls,
        settings: &Settings,
        (known, preedit): (&[Place], &str),
        (dismissal, earlier): (Option<&Dismissal>, &Earlier),
    ) -> Result<Found, Interrupted> {
        let mut sources = settings.sources.clone();
        sources.sort_by_key(|source| Reverse(source.priority()));
        let mut found = Found { places: Vec::new(), dismissed: false };
        let mut queries = Vec::new();
        for source in sources {
            let terms = Terms {
                reason: self.reason(),
                may_be_empty: self.opened_by.is_request() && self.cause != Cause::Editing,
                unfiltered: self.opened_by == Cause::Request { all: true },
            };
            let Some(place) = Place::find(app, &source, terms, preedit)? else {
                continue;
            };
            let minimum = settings.minimum_filter_length.max(source.minimum_length());
            let is_known = known.iter().any(|known| known.is_same_word(&place));
            // An entry's text has no next word to wait for, so there the next key opens the list.
            let may_be_dismissed = place.has_marker() || !app.text.is_entry();
            if may_be_dismissed && dismissal.is_some_and(|dismissal| dismissal.covers(&place)) {
                found.dismissed = true;
                continue;
            } else if !is_known && earlier.is_past_mention(&*app.text, &place) {
                continue;
            } else if place.has_marker() {
                queries.push(place.range());
            }
            if (self.opened_by.is_request() || place.filter_length() >= minimum)
                && (is_known || !self.only_known)
                && (is_known || self.cause.is_request() || !source.request_only())
                && (place.has_marker() || self.opened_by != Cause::Visit)
            {
                found.places.push(place);
            }
        }
        // A marker's query is its own, even while it is too short to be asked about.
        found.places.retain(|place| {
            let in_query = queries.iter().any(|query| query.start <= place.range().start);
            !(in_query && place.answer.gives_way)
        });
        Ok(found)
    }
}
