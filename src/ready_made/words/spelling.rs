//! What a word is, and how it takes on the capitals that were typed.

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

/// `word` with the capitals of `typed`. Two or more capitals and no small letter stand for a word
/// that is all in capitals.
pub(super) fn with_capitals_of(typed: &str, word: &str) -> String {
    let shouts = |text: &str| {
        text.matches(char::is_uppercase).count() > 1 && !text.contains(char::is_lowercase)
    };
    if shouts(typed) {
        return word.to_uppercase();
    }
    let word = if shouts(word) && typed.contains(char::is_lowercase) {
        word.to_lowercase()
    } else {
        word.into()
    };
    let mut typed = typed.chars().map(Some).chain(std::iter::repeat(None));
    let mut in_step = true;
    let adapt = |c: char| {
        let same = typed.next().flatten().filter(|typed| typed.to_lowercase().eq(c.to_lowercase()));
        // After a letter that differs, the two are no longer letter for letter.
        in_step &= same.is_some();
        same.filter(|_| in_step).unwrap_or(c)
    };
    word.chars().map(adapt).collect()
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

    #[test]
    fn typed_capitals_carry_over() {
        for (typed, word, inserted) in [
            ("Lig", "lighthouse", "Lighthouse"),
            ("lig", "Lighthouse", "lighthouse"),
            ("LIG", "lighthouse", "LIGHTHOUSE"),
            ("Lig", "LIGHTHOUSE", "Lighthouse"),
            ("L", "LIGHTHOUSE", "LIGHTHOUSE"),
            ("Gtv", "getTextView", "GetTextView"),
            ("Éc", "éclair", "Éclair"),
        ] {
            assert_eq!(with_capitals_of(typed, word), inserted);
        }
    }
}
