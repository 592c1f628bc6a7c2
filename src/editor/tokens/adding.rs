//! Makes a token, and with the first one all that looks after them.

use std::{cell::RefCell, ops::Range, rc::Rc};

use gtk::prelude::*;

use super::{
    caret, carrying, deleting,
    list::{Meaning, Picture, Stretch, fingerprint},
    store::Tokens,
};
use crate::text::plan::{PlannedToken, plain};

impl Tokens {
    /// Makes a token of `range`. Returns false if that is empty, outside the text or across a token.
    pub fn add(buffer: &gtk::TextBuffer, range: Range<i32>, id: &str) -> bool {
        // No item says what the marker is, so it is the sign that the text starts with.
        let marker_of = |text: &str| {
            let signs = plain(text);
            let sign = signs.chars().next().filter(char::is_ascii_punctuation);
            signs.chars().take_while(|c| Some(*c) == sign).count() as i32
        };
        add(buffer, range, id, Picture::NotAskedFor, marker_of)
    }

    /// The same for an accept, whose undo takes the token away even if its text stays.
    pub fn add_accepted(buffer: &gtk::TextBuffer, range: Range<i32>, token: &PlannedToken) {
        let (start, picture) = (range.start, Picture::OfItem(token.item.clone()));
        if add(buffer, range, &token.id, picture, |_| token.lead) {
            Self::of(buffer).note_accepted(start);
        }
    }
}

fn add(
    buffer: &gtk::TextBuffer,
    range: Range<i32>,
    id: &str,
    picture: Picture,
    marker_of: impl Fn(&str) -> i32,
) -> bool {
    if range.start < 0 || range.is_empty() || range.end > buffer.char_count() {
        return false;
    }
    caret::watch();
    deleting::watch();
    carrying::watch();
    let tokens = Tokens::of(buffer);
    tokens.forget_what_undo_has_lost();
    let text = tokens.slice(range.clone());
    let meaning = Meaning {
        id: id.into(),
        fingerprint: fingerprint(&text),
        marker: Some(marker_of(&text)).filter(|length| *length < range.len() as i32).unwrap_or(0),
        picture: RefCell::new(picture),
    };
    tokens.restore(Stretch { range, meaning: Rc::new(meaning) })
}
