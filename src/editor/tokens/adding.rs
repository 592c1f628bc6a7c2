//! Makes a token, and with a buffer's first one all that looks after them.

use std::ops::Range;

use gtk::prelude::*;

use super::{carrying::Carrier, list::Stretch, store::Tokens, whole::Guard};

impl Tokens {
    /// Makes a token of `range`. Returns false if that is empty, outside the text or across a token.
    pub fn add(buffer: &gtk::TextBuffer, range: Range<i32>, id: &str) -> bool {
        let is_sound = 0 <= range.start && !range.is_empty() && range.end <= buffer.char_count();
        is_sound && {
            let tokens = Self::find(buffer).unwrap_or_else(|| {
                Self::start(buffer, [Box::new(Guard::new(buffer)), Box::new(Carrier::new(buffer))])
            });
            tokens.restore(Stretch {
                text: tokens.slice(range.clone()).into(),
                range,
                id: id.into(),
            })
        }
    }

    /// The same for an accept, whose undo takes the token away even if its text stays.
    pub fn add_accepted(buffer: &gtk::TextBuffer, range: Range<i32>, id: &str) {
        let start = range.start;
        if let Some(tokens) = Self::add(buffer, range, id).then(|| Self::find(buffer)).flatten() {
            tokens.note_accepted(start);
        }
    }
}
