//! What a copy carries: its text, and its whole tokens.

use std::ops::Range;

use gtk::prelude::*;

use super::{list::Stretch, store::Tokens};
use crate::{editor::privacy::public_text, text::characters::OBJECT};

/// GTK leaves widgets out of a copy, and may leave out pictures and invisible text too. So a clip is
/// compared by its other characters.
pub(super) struct Clip {
    /// The characters with their offsets: all of them, and the visible ones.
    spellings: [Vec<(i32, char)>; 2],
    tokens: Vec<Stretch>,
}

fn letters(text: &str, start: i32) -> Vec<(i32, char)> {
    (start..).zip(text.chars()).filter(|(_, c)| *c != OBJECT).collect()
}

impl Clip {
    /// `None` if there is no whole token between the two.
    pub fn of(start: &gtk::TextIter, end: &gtk::TextIter) -> Option<Self> {
        let range = start.offset()..end.offset();
        let mut tokens = Tokens::find(&start.buffer())?.within(range.clone());
        tokens.retain(|it| range.start <= it.range.start && it.range.end <= range.end);
        let texts = || [start.slice(end).into(), public_text(start, end)];
        (!tokens.is_empty())
            .then(|| Self { spellings: texts().map(|text| letters(&text, range.start)), tokens })
    }

    pub fn of_selection(buffer: &gtk::TextBuffer) -> Option<Self> {
        let (start, end) = buffer.selection_bounds()?;
        Self::of(&start, &end)
    }

    pub fn spells(&self, text: &str) -> bool {
        let text = || text.chars().filter(|c| *c != OBJECT);
        self.spellings.iter().any(|own| own.iter().map(|it| it.1).eq(text()))
    }

    /// Gives its tokens to the text before `end`, and returns true, if that is its text.
    pub fn give_to(&self, end: &gtk::TextIter) -> bool {
        let buffer = end.buffer();
        for own in &self.spellings {
            let (mut at, mut offsets) = (*end, Vec::new());
            let is_same = own.iter().rev().all(|(_, letter)| {
                let has_moved = at.backward_find_char(|c| c != OBJECT, None);
                offsets.push(at.offset());
                has_moved && at.char() == *letter
            });
            if is_same && !own.is_empty() {
                offsets.reverse();
                for token in &self.tokens {
                    if let Some(range) = moved(&token.range, own, &offsets) {
                        Tokens::of(&buffer).restore(Stretch { range, ..token.clone() });
                    }
                }
                return true;
            }
        }
        false
    }
}

/// Where `range` is, now that the `own` letters stand at `offsets`.
fn moved(range: &Range<i32>, own: &[(i32, char)], offsets: &[i32]) -> Option<Range<i32>> {
    let start = offsets[own.binary_search_by_key(&range.start, |it| it.0).ok()?];
    Some(start..start + range.len() as i32)
}
