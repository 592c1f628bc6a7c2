//! Puts the selected item into the text.

use std::ops::Range;

use gtk::glib;

use crate::{
    characters::{char_count, is_spaced_word_char},
    editor::Text,
    flow::{
        gather::{
            listing::Candidate,
            word::{Word, is_strong},
        },
        jobs::{
            gate::{AppCalls, Interrupted},
            job::By,
        },
        search::place::Place,
        settings::Settings,
    },
    matching::{MAX_FILTER_LENGTH, THRESHOLD},
    source::{Hooks, SourceExt},
};

/// How many characters after the caret are searched for a separator.
const PIECE_REACH: i32 = 4096;

/// An item that is about to be inserted.
pub(crate) struct Acceptance {
    pub item: glib::Object,
    /// The word as it is now, which may be longer than when the item was found.
    pub place: Place,
    range: Range<i32>,
    /// A character that was typed after the word, and is to follow the item.
    commit: Option<char>,
}

#[derive(PartialEq)]
pub(crate) enum Insertion {
    Made,
    /// The text was there already, and the caret has not moved.
    Needless,
    Refused,
}

impl Acceptance {
    /// For the selected match. `None` if there is none, or it no longer fits the word.
    pub fn of_selected(
        app: &AppCalls,
        word: &Word,
        settings: &Settings,
        by: By,
    ) -> Result<Option<Self>, Interrupted> {
        // Tab also takes a first row that was too weak to be preselected.
        let first = word.first_for_tab(settings).filter(|_| by == By::Tab);
        let asks_for_first = first.is_some();
        let Some(found) = word.selected().or(first) else { return Ok(None) };
        let Some(place) = word.places().find(|it| it.is_same_word(&found.place)) else {
            return Ok(None);
        };
        let unasked = !word.selection.chosen && !asks_for_first;
        let declines = |hooks: &dyn Hooks| !hooks.takes_enter(&place.context, &found.item);
        if by == By::Enter && unasked && place.source.hooks().is_some_and(declines) {
            return Ok(None);
        }
        if word.stale {
            let matches = app.call(|| found.score(place))? >= THRESHOLD;
            if !matches || unasked && !is_strong(app, &found, place)? {
                return Ok(None);
            }
        }
        let commit = if let By::Character(character) = by { Some(character) } else { None };
        let replaces = settings.replace_word && commit.is_none();
        let end = app.call(|| replaces.then(|| word_end(&*app.text, place, &found)))?;
        let new = |end| Self::new(&*app.text, found.item.clone(), place, end, commit);
        Ok(end.and_then(new).or_else(|| new(place.range().end)))
    }

    /// For an item whose name `character` has closed, as the second colon of `:tada:` does.
    pub fn of_closed_name(text: &dyn Text, word: &Word, character: char) -> Option<Self> {
        word.places().filter(|place| place.range().end + 1 == text.caret()).find_map(|place| {
            let item = place.source.hooks()?.closed_by(character, &place.context.filter())?;
            Self::new(text, item, place, text.caret(), None)
        })
    }

    /// For a match whose start has been typed, perhaps beyond the end of its word.
    pub fn up_to_caret(text: &dyn Text, found: Candidate) -> Option<Self> {
        Self::new(text, found.item, &found.place, text.caret(), None)
    }

    fn new(
        text: &dyn Text,
        item: glib::Object,
        place: &Place,
        end: i32,
        commit: Option<char>,
    ) -> Option<Self> {
        let start =
            if place.trigger.keep_marker() { place.filter_start() } else { place.range().start };
        let mut place = place.clone();
        place.catch_up();
        text.is_editable(&(start..end)).then_some(Self { item, place, range: start..end, commit })
    }

    /// The text that the item is to replace.
    pub fn range(&self) -> Range<i32> {
        self.range.clone()
    }

    /// Calls `insert_object`, as one undo step. A commit character ends up after the item.
    pub fn insert(&self, text: &dyn Text) -> Insertion {
        let Place { source, context, trigger, .. } = &self.place;
        let (revision, caret, tally) = (text.revision(), text.caret(), text.tally());
        let mut refused = true;
        text.as_one_step(&mut || {
            if self.commit.is_some() && !text.replace(caret - 1..caret, "") {
                return;
            }
            let before = text.tally();
            source.insert_object(context, trigger, &self.item, self.range.clone());
            refused = text.tally().is_refused_since(before);
            if let Some(character) = self.commit {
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

/// Where the word ends: as its source says, at its next separator, or with its letters and digits.
/// This calls the app.
fn word_end(text: &dyn Text, place: &Place, found: &Candidate) -> i32 {
    let end = place.range().end;
    if let Some(tail) = &place.tail {
        return tail.at(&text.revision()).map_or(end, |tail| tail.end.max(end));
    }
    let separators = place.source.separator_rules();
    if !separators.characters.is_empty() && !place.has_marker() {
        let rest = text.slice(place.range().start..end.saturating_add(PIECE_REACH));
        return end.max(
            place.range().start + char_count(separators.first_piece(&rest, &found.plain_text())),
        );
    }
    let after = text.slice(end..end.saturating_add(MAX_FILTER_LENGTH));
    end + char_count(after.split(|c| !is_spaced_word_char(c)).next().unwrap_or_default())
}
