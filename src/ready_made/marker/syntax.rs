//! Reads the text around the caret: where a marker's query starts, and where it ends.

use gtk::glib;

use crate::{
    matching::plain_sign,
    text::{
        characters::{char_count, is_gap, is_line_break, is_spaced_word_char},
        plan::{Frame, plain},
    },
};

/// What may come before a marker.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteMarkerPlacement")]
#[non_exhaustive]
pub enum MarkerPlacement {
    /// Anything but a letter, a digit, a slash or the marker itself, which rules out addresses,
    /// times and URLs. Letters of scripts that are written without spaces are allowed.
    #[default]
    WordStart,
    /// Whitespace, or nothing.
    AfterSpace,
    /// The start of a line.
    LineStart,
    /// The start of the text.
    TextStart,
    /// Anything.
    Anywhere,
}

impl MarkerPlacement {
    fn allows(self, before: Option<char>, marker: &str) -> bool {
        before.is_none_or(|c| match self {
            Self::WordStart => {
                !is_spaced_word_char(c) && c != '/' && !marker.starts_with(plain_sign(c))
            }
            Self::AfterSpace => is_gap(c),
            Self::LineStart => is_line_break(c),
            Self::TextStart => false,
            Self::Anywhere => true,
        })
    }
}

/// How one kind of mention, tag or link is written.
pub(super) struct Syntax {
    pub frame: Frame,
    pub placement: MarkerPlacement,
}

impl Syntax {
    /// How many characters from the end of `before` the nearest open marker starts.
    pub fn query_length(&self, before: &str) -> Option<i32> {
        let (before, marker) = (plain(before), plain(&self.frame.marker));
        let closing = &*plain(self.frame.closing.trim());
        let places = before.char_indices().rev().take_while(|(_, c)| !self.frame.ends_query(*c));
        places.map(|(at, _)| before.split_at(at)).find_map(|(head, tail)| {
            let query = tail.strip_prefix(&marker).filter(|_| !marker.is_empty())?;
            let open =
                !query.starts_with(is_gap) && (closing.is_empty() || !query.contains(closing));
            let placed = self.placement.allows(head.chars().last(), &marker);
            (open && placed).then(|| char_count(tail))
        })
    }

    /// How many characters of `after` belong to the link's target or the handle at the caret.
    /// A handle goes on over signs that stand between its letters, as in `gargron@host.org`.
    pub fn word_rest(&self, after: &str) -> i32 {
        self.frame.link_end(after).map(|link| link.target).unwrap_or_else(|| {
            let chars: Vec<char> = plain(after).chars().collect();
            let is_letter = |at: usize| chars.get(at).is_some_and(|c| is_spaced_word_char(*c));
            let joins = |at: usize| "@.-:+".contains(chars[at]) && is_letter(at + 1);
            (0..chars.len()).take_while(|at| is_letter(*at) || joins(*at)).count() as i32
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn syntax(marker: &str, closing: &str) -> Syntax {
        let (marker, allows_spaces) = (marker.into(), closing == "]]");
        let frame = Frame { marker, closing: closing.into(), allows_spaces, ..Frame::default() };
        Syntax { frame, placement: MarkerPlacement::WordStart }
    }

    #[test]
    fn a_word_ends_with_its_link_target_or_its_handle() {
        for (marker, closing, after, rest) in [
            ("[[", "]]", "en Plan]] and more", "en Plan"),
            ("[[", "]]", "dow|notes]]", "dow"),
            ("[[", "]]", "me#Roof】】", "me"),
            ("[[", "]]", "me and [[Other]]", "me"),
            ("[[", "]]", "me\nthen]]", "me"),
            ("@", " ", "gron@host.org. Hi", "gron@host.org"),
            ("@", " ", "ela's", "ela"),
            ("@", ", ", "ice and bob, hi", "ice"),
        ] {
            assert_eq!(syntax(marker, closing).word_rest(after), char_count(rest), "{after}");
        }
    }
}
