//! Puts the selected item into the text.

use std::ops::Range;

use super::{
    gate::{Interrupted, Turn},
    job::By,
    listing::Candidate,
    place::Place,
    settings::Settings,
    word::Word,
};
use crate::{
    characters::{char_count, is_spaced_word_char},
    editor::Text,
    matching::{MAX_FILTER_LENGTH, THRESHOLD},
    source::SourceExt,
};

/// The selected match, checked against the text as it is now.
pub(super) struct Acceptance {
    pub candidate: Candidate,
    /// The word as it is now, which may be longer than when the match was found.
    pub place: Place,
    range: Range<i32>,
    by: By,
}

#[derive(PartialEq)]
pub(super) enum Insertion {
    Made,
    /// The text was there already, and the caret has not moved.
    Needless,
    Refused,
}

impl Acceptance {
    /// `None` if nothing is selected, or what is selected no longer fits the word.
    pub fn of_selected(
        turn: &Turn,
        word: &Word,
        settings: &Settings,
        by: By,
    ) -> Result<Option<Self>, Interrupted> {
        let Some(candidate) = word.selected() else { return Ok(None) };
        let Some(place) = word.places().find(|it| it.is_same_word(&candidate.place)).cloned()
        else {
            return Ok(None);
        };
        let Place { source, context, trigger, .. } = &place;
        let score = || source.item_matches_filter(context, &candidate.item, &context.filter());
        let matches = !word.stale || turn.call(score)? >= THRESHOLD;

        let mut range = place.range.clone();
        if trigger.keep_marker() {
            range.start = place.filter_start;
        }
        if settings.replace_word && !matches!(by, By::Character(_)) {
            let whole = range.start..word_end(&*turn.text, range.end);
            range = if turn.text.is_editable(&whole) { whole } else { range };
        }
        let fits = matches && turn.text.is_editable(&range);
        Ok(fits.then_some(Self { candidate, place, range, by }))
    }

    /// Calls `insert_object`, as one undo step. A commit character ends up after the item.
    pub fn insert(&self, text: &dyn Text) -> Insertion {
        let Place { source, context, trigger, .. } = &self.place;
        let (revision, caret, tally) = (text.revision(), text.caret(), text.tally());
        let mut refused = true;
        text.as_one_step(&mut || {
            let character = if let By::Character(it) = self.by { Some(it) } else { None };
            if character.is_some() && !text.replace(caret - 1..caret, "") {
                return;
            }
            let before = text.tally();
            source.insert_object(context, trigger, &self.candidate.item, self.range.clone());
            refused = text.tally().is_refused_since(before);
            if let Some(character) = character {
                text.replace(text.caret()..text.caret(), character.encode_utf8(&mut [0; 4]));
            }
        });
        let untouched = (text.revision(), text.caret()) == (revision, caret);
        match () {
            _ if refused => Insertion::Refused,
            _ if untouched && text.tally().needless != tally.needless => Insertion::Needless,
            _ => Insertion::Made,
        }
    }
}

/// The end of the letters and digits that follow `offset`.
fn word_end(text: &dyn Text, offset: i32) -> i32 {
    let after = text.slice(offset..offset.saturating_add(MAX_FILTER_LENGTH));
    offset + char_count(after.split(|c| !is_spaced_word_char(c)).next().unwrap_or_default())
}
