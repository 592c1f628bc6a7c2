//! What the user has done earlier in this text, as far as that says where a word ends.

use std::collections::VecDeque;

use super::place::Place;
use crate::{
    editor::Text,
    matching::MAX_FILTER_LENGTH,
    text::{
        characters::{char_count, is_line_break, is_word_char},
        journal::{Position, Revision, Side},
    },
};

/// How many of each are remembered.
const REMEMBERED: usize = 64;

/// Each place follows each edit. They catch up after the first number of edits, and are forgotten if
/// the second has come at once.
const LAGS: [usize; 2] = [100, 1000];

/// The latest come first.
#[derive(Default)]
pub(crate) struct Earlier {
    /// Where each accepted mention starts, and its text with the marker.
    mentions: VecDeque<(Position, String)>,
    /// The stretches that the user has typed in front of other text.
    insertions: VecDeque<[Position; 2]>,
    /// No place is older than this.
    revision: Option<Revision>,
}

impl Earlier {
    /// Keeps the places from falling so far behind that catching up would hold up a key.
    pub fn keep_up(&mut self, text: &dyn Text) {
        let lag =
            self.revision.get_or_insert_with(|| text.revision()).clone().take(LAGS[1]).count();
        if lag == LAGS[1] {
            *self = Self::default();
        }
        if lag >= LAGS[0] {
            let starts = self.mentions.iter().map(|(start, _)| start);
            for place in starts.chain(self.insertions.iter().flatten()) {
                place.nearest();
            }
            self.revision = Some(text.revision());
        }
    }

    /// Notes that an item has been accepted for the marker's query from `start` to the caret.
    pub fn note_mention(&mut self, text: &dyn Text, start: i32) {
        let mention = text.slice(start..text.caret().min(start + MAX_FILTER_LENGTH));
        self.mentions.retain(|(known, _)| known.nearest() != start);
        self.mentions.push_front((text.position(start, Side::After), mention.trim_end().into()));
        self.mentions.truncate(REMEMBERED);
    }

    /// Whether `place` goes on past the end of an accepted mention, into the words after it.
    pub fn is_past_mention(&self, text: &dyn Text, place: &Place) -> bool {
        let is_here = |(start, _): &&(Position, String)| start.now() == Some(place.range().start);
        self.mentions.iter().find(is_here).is_some_and(|(_, mention)| {
            let query = text.slice(place.range());
            let rest = query.strip_prefix(mention).filter(|_| char_count(mention) > 1);
            rest.is_some_and(|it| !it.starts_with(is_word_char) && it.contains(char::is_whitespace))
        })
    }

    /// Notes that the user has typed or pasted the text from `start` to the caret.
    pub fn note_typing(&mut self, text: &dyn Text, start: i32) {
        let caret = text.caret();
        let goes_on = self.insertions.front().is_some_and(|[_, end]| end.nearest() == caret);
        if !goes_on && !text.slice(caret..caret + 1).chars().all(is_line_break) {
            let ends = [text.position(start, Side::Start), text.position(caret, Side::End)];
            self.insertions.push_front(ends);
            self.insertions.truncate(REMEMBERED);
        }
    }

    /// How much of the end of the text stood after the caret before the word of `place` was begun.
    pub fn older_than_word(&self, text: &dyn Text, place: &Place) -> i32 {
        let word = place.range();
        let mut stretches =
            self.insertions.iter().map(|[start, end]| start.nearest()..end.nearest());
        let typed = stretches.find(|it| it.contains(&word.start));
        typed.or(word.is_empty().then_some(word)).map_or(0, |it| text.len() - it.end)
    }
}
