//! Where the pieces of a list such as `anna, "Berg, Bob"` start and end.

use crate::text::characters::{OBJECT, is_gap, is_line_break};

/// Quotes that end with another character than they start with.
const PAIRS: [[char; 2]; 8] = [
    ['“', '”'],
    ['„', '“'],
    ['‘', '’'],
    ['«', '»'],
    ['「', '」'],
    ['(', ')'],
    ['<', '>'],
    ['[', ']'],
];

#[derive(Default)]
pub(crate) struct Separators {
    /// With none, whitespace separates.
    pub characters: String,
    pub quotes: String,
}

impl Separators {
    /// The byte offset and the character of each separator in `text` that is not in quotes.
    /// A quote that is still open goes on to the end of its line.
    pub fn in_text<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (usize, char)> + 'a {
        let (mut closing, mut is_escaped) = (None, false);
        text.char_indices().filter(move |&(_, c)| {
            let was_escaped = std::mem::take(&mut is_escaped);
            match closing {
                _ if is_line_break(c) || c == OBJECT => {
                    closing = None;
                    return true;
                }
                Some(_) if was_escaped => (),
                Some(end) if end == c => closing = None,
                Some(_) => is_escaped = c == '\\',
                None if self.quotes.contains(c) => closing = Some(self.closing_of(c)),
                None if self.characters.is_empty() => return is_gap(c),
                None => return self.characters.contains(c),
            }
            false
        })
    }

    pub fn closing_of(&self, quote: char) -> char {
        let pair =
            PAIRS.iter().find(|[open, close]| *open == quote && self.quotes.contains(*close));
        pair.map_or(quote, |[_, close]| *close)
    }

    /// What follows the last separator, without the spaces at its start.
    pub fn last_piece<'a>(&self, text: &'a str) -> &'a str {
        text[self.in_text(text).last().map_or(0, |(at, c)| at + c.len_utf8())..].trim_start()
    }

    /// The start of `text` that an item with the text `inserted` takes the place of. That is the
    /// first piece, and its separator too if the item brings one of its own. A quote that is never
    /// closed holds only for the first `typed` bytes.
    pub fn first_piece<'a>(&self, text: &'a str, typed: usize, inserted: &str) -> &'a str {
        let line = text.split(is_line_break).next().unwrap_or_default();
        let ended = line.to_owned() + &self.characters;
        let is_closed = self.in_text(&ended).next().is_some();
        let bare = Self { characters: self.characters.clone(), quotes: String::new() };
        let rules = if is_closed { self } else { &bare };
        match rules.in_text(text).find(|(at, _)| is_closed || *at >= typed) {
            Some((at, c)) if inserted.trim_end().ends_with(c) => {
                let rest = &text[at + c.len_utf8()..];
                let rest =
                    if inserted.ends_with(' ') { rest.trim_start_matches(' ') } else { rest };
                &text[..text.len() - rest.len()]
            }
            Some((at, _)) => text[..at].trim_end(),
            None => text.trim_end(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commas() -> Separators {
        Separators { characters: ",;".into(), quotes: "\"'“”".into() }
    }

    #[test]
    fn a_separator_in_quotes_does_not_count() {
        for piece in ["\"Berg, An", "\"O'Hara, A\" <a", "“Berg, A” b", r#""a\", b"#, ""] {
            assert_eq!(commas().last_piece(&format!("\"x, y\"; z,  {piece}")), piece);
        }
        assert_eq!(commas().last_piece("\"a\nb, c"), "c");
    }

    #[test]
    fn an_item_does_not_double_the_separator() {
        assert_eq!(commas().first_piece("\"a, b\" c , d", 0, "x"), "\"a, b\" c");
        assert_eq!(commas().first_piece("a, d", 0, "x, "), "a, ");
        assert_eq!(commas().first_piece("\"a, b, c", 5, "x"), "\"a, b");
    }
}
