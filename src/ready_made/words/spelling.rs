//! What a word is.

use crate::text::characters::{is_word_char, unspaced_script};

/// The characters that belong to a word where they stand between two of its letters.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Joiners {
    /// Apostrophes join in prose. In code they are quotes, as in `b'x'`.
    pub apostrophes: bool,
    pub others: String,
}

fn are_one_script(a: char, b: char) -> bool {
    a.is_ascii() && b.is_ascii() || unspaced_script(a) == unspaced_script(b)
}

impl Joiners {
    fn join(&self, c: char) -> bool {
        self.apostrophes && matches!(c, '\'' | '’') || self.others.contains(c)
    }

    /// Every word of `text`, with its offset in characters.
    pub fn words<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (i32, &'a str)> {
        let mut chars = (0..).zip(text.char_indices()).peekable();
        std::iter::from_fn(move || {
            let (offset, (start, mut last)) = chars.find(|(_, (_, c))| is_word_char(*c))?;
            let mut end = start + last.len_utf8();
            while let Some(&(_, (at, c))) = chars.peek() {
                let goes_on = |next: char| is_word_char(next) && are_one_script(last, next);
                if goes_on(c) {
                    (last, end) = (c, at + c.len_utf8());
                } else if !self.join(c) || !text[at + c.len_utf8()..].starts_with(goes_on) {
                    break;
                }
                chars.next();
            }
            Some((offset, &text[start..end]))
        })
    }

    /// The word that `text` ends with. It may end with a joiner such as the hyphen of `well-`, but
    /// not with an apostrophe, which is as often a closing quote.
    pub fn last_word<'a>(&self, text: &'a str) -> &'a str {
        let stem = text.strip_suffix(|c| self.others.contains(c)).unwrap_or(text);
        let last = self.words(stem).last().filter(|_| stem.ends_with(is_word_char));
        last.map_or("", |(_, word)| &text[stem.len() - word.len()..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joiners_count_only_between_letters() {
        let prose = Joiners { apostrophes: true, others: "-".into() };
        let text = "'so' don’t well-known a--b dogs' -x 東京タワー";
        let words: Vec<_> = prose.words(text).map(|(_, word)| word).collect();
        assert_eq!(words, ["so", "don’t", "well-known", "a", "b", "dogs", "x", "東京", "タワー"]);
        assert_eq!(
            ["a can't", "a well-", "dogs'", "a -", "a "].map(|it| prose.last_word(it)),
            ["can't", "well-", "", "", ""]
        );
    }
}
