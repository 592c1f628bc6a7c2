//! Lets the user type a snippet's own text as if it were not there, with or without its spaces.

use std::ops::Range;

use gtk::prelude::*;

use crate::text::{
    characters::is_line_break,
    journal::Edit,
    snippet::{EditRole, Stops, ends_stop},
};

/// At most this many spaces of the snippet's give way.
const MAX_SPACES: i32 = 8;

/// A character that has just been typed, and the text after it that it takes the place of.
#[derive(Clone, Copy)]
pub(super) struct TypedOver {
    at: i32,
    /// The snippet's own spaces, which the user has left out.
    spaces: i32,
    /// The length of the stop that the character starts to fill, unless the snippet has it too.
    placeholder: Option<i32>,
}

impl TypedOver {
    /// For the character at `at`, which `stops` have not heard of yet.
    pub fn find(stops: &Stops, buffer: &gtk::TextBuffer, at: i32) -> Option<Self> {
        let (char_at, filled) =
            (|at| buffer.iter_at_offset(at).char(), stops.filled_before_own_text(at)?);
        let typed = Some(char_at(at)).filter(|it| !is_line_break(*it))?;
        let is_own = |passed: &i32| stops.filled_before_own_text(at + passed).is_some();
        let spaces = (0..MAX_SPACES)
            .take_while(|it| typed != ' ' && char_at(at + 1 + it) == ' ' && is_own(it))
            .count() as i32;
        let is_between_stops = stops.current_range() != filled && filled.is_empty();
        let [start, end] = [filled.start, filled.end].map(|at| buffer.iter_at_offset(at));
        if is_own(&spaces) && char_at(at + 1 + spaces) == typed {
            (is_between_stops || ends_stop(&start.slice(&end), typed)).then_some(Self {
                at,
                spaces,
                placeholder: None,
            })
        } else {
            let next = stops.later_at(at + spaces).filter(|_| is_between_stops && spaces > 0)?;
            Some(Self { at, spaces, placeholder: Some(next.len() as i32) })
        }
    }

    pub fn covered(self) -> Range<i32> {
        self.at + 1..self.at + 1 + self.spaces + self.placeholder.unwrap_or(1)
    }

    /// Brings the `open` snippets up to date, once that text has gone. Returns whether the last of
    /// them has come to a stop that is to be selected.
    pub fn follow(self, open: &mut Vec<Stops>) -> bool {
        let at = self.at;
        for stops in open.iter_mut() {
            if self.spaces > 0 {
                stops.track(&Edit::deletion(at..at + self.spaces), EditRole::Echo);
            }
            if let Some(length) = self.placeholder {
                stops.arrive(at);
                stops.track(&Edit::insertion(at, 1), EditRole::Filling);
                if length > 0 {
                    stops.track(&Edit::deletion(at + 1..at + 1 + length), EditRole::Filling);
                }
            }
        }
        if self.placeholder.is_some() {
            return false;
        }
        open.retain(|stops| stops.whole().end > at);
        let arrives = open.last_mut().is_some_and(|stops| stops.arrive(at + 1));
        open.pop_if(|stops| !arrives && stops.whole().end == at + 1);
        arrives
    }
}
