//! Reads the text around the caret: where a marker's query starts, and where it ends.

use gtk::glib;

use crate::{
    characters::{OBJECT, char_count, is_gap, is_line_break, is_spaced_word_char},
    matching::plain_sign,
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

/// `text` with each sign in its plain form, such as `[` for `【`. Its length in characters stays.
pub(super) fn plain(text: &str) -> String {
    text.chars().map(plain_sign).collect()
}

/// How one kind of mention, tag or link is written. The marker and the closing text are plain.
pub(super) struct Syntax {
    pub marker: String,
    pub closing: String,
    pub placement: MarkerPlacement,
    pub allow_spaces: bool,
}

/// The rest of a link that the caret is in, in characters from the caret.
pub(super) struct LinkEnd {
    /// Where the link's target ends. An alias or a heading may follow it.
    pub target: i32,
    pub closing: i32,
}

impl Syntax {
    fn ends_query(&self, c: char) -> bool {
        is_line_break(c) || c == OBJECT || is_gap(c) && !self.allow_spaces
    }

    /// Whether the closing text is part of what is written, as `]]` is and `, ` is not.
    pub fn is_link(&self) -> bool {
        !self.closing.is_empty() && !self.closing.contains(is_gap)
    }

    /// How many characters from the end of `before` the nearest open marker starts.
    pub fn query_length(&self, before: &str) -> Option<i32> {
        let (before, closing) = (plain(before), self.closing.trim());
        let places = before.char_indices().rev().take_while(|(_, c)| !self.ends_query(*c));
        places.map(|(at, _)| before.split_at(at)).find_map(|(head, tail)| {
            let query = tail.strip_prefix(&self.marker).filter(|_| !self.marker.is_empty())?;
            let open =
                !query.starts_with(is_gap) && (closing.is_empty() || !query.contains(closing));
            let placed = self.placement.allows(head.chars().last(), &self.marker);
            (open && placed).then(|| char_count(tail))
        })
    }

    /// The end of the link, if `after` closes one before another starts.
    pub fn link_end(&self, after: &str) -> Option<LinkEnd> {
        let after = plain(after);
        let line = after.split(|c| self.ends_query(c)).next().filter(|_| self.is_link())?;
        let inside = &line[..line.find(&self.closing)?];
        let target = inside.split(['|', '#']).next().filter(|_| !inside.contains(&self.marker))?;
        Some(LinkEnd { target: char_count(target), closing: char_count(inside) })
    }

    /// How many characters of `after` belong to the link's target or the handle at the caret.
    /// A handle goes on over signs that stand between its letters, as in `gargron@host.org`.
    pub fn word_rest(&self, after: &str) -> i32 {
        self.link_end(after).map(|link| link.target).unwrap_or_else(|| {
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
        let (placement, allow_spaces) = (MarkerPlacement::WordStart, closing == "]]");
        Syntax { marker: marker.into(), closing: closing.into(), placement, allow_spaces }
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
