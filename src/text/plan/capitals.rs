//! Whose capitals an item gets: its own, or those that were typed.

use crate::text::characters::after_typed;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Capitals {
    #[default]
    Own,
    /// The typed letters stay as they are if they start the item, as hashtags need.
    Kept,
    /// The item takes them on.
    Adapted,
}

impl Capitals {
    /// `text` as it is written in place of `typed`.
    pub fn spell(self, typed: &str, text: String) -> String {
        match (self, after_typed(&text, typed)) {
            (Self::Kept, Some(rest)) => typed.to_owned() + rest,
            (Self::Adapted, _) => with_capitals_of(typed, &text),
            _ => text,
        }
    }
}

/// `word` with the capitals of `typed`. Two or more capitals and no small letter stand for a word
/// that is all in capitals.
fn with_capitals_of(typed: &str, word: &str) -> String {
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
