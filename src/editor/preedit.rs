//! Tells preedit text that is the word itself from a reading that is still to be converted.
//!
//! Hangul and Unikey keep the end of the word in preedit, just as it will be committed. Pinyin and
//! Anthy keep a reading there, and have a list of candidates of their own. GTK does not say which
//! kind an input method is, so the letters have to.

use crate::text::characters::{is_spaced_word_char, is_word_char};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Preedit {
    #[default]
    None,
    /// The end of the word being typed.
    Text(String),
    /// A reading, a dead key or a Compose sequence. The input method has the keys and the space.
    Reading,
}

impl Preedit {
    /// What it adds to the word.
    pub fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }
}

/// What the input method has been seen to do with plain Latin letters in preedit. Unikey commits
/// them. Anthy shows `k` on the way to `か`, and some Pinyin methods show the whole reading.
#[derive(Clone, Copy, Default)]
pub(super) struct Conversion {
    converts: bool,
}

/// Whether only a converting input method puts `c` into preedit: kana, Han, Bopomofo or wide Latin.
fn is_converted(c: char) -> bool {
    let is_east_asian = c >= '\u{3000}' && is_word_char(c) && !is_spaced_word_char(c);
    is_east_asian || matches!(c, '\u{3100}'..='\u{312f}' | '\u{ff00}'..='\u{ffef}')
}

impl Conversion {
    /// Learns from `text`, which has taken the place of the preedit text `before`.
    pub fn learn(&mut self, before: &str, text: &str, committed: bool) {
        if before.is_empty() || !before.is_ascii() {
            return;
        }
        if text.contains(is_converted) {
            self.converts = true;
        } else if !text.is_ascii() || committed && text.starts_with(before) {
            self.converts = false;
        }
    }

    pub fn classify(self, preedit: &str) -> Preedit {
        let is_reading = preedit.contains(|c| is_converted(c) || !is_word_char(c));
        match preedit {
            "" => Preedit::None,
            _ if is_reading || self.converts && preedit.is_ascii() => Preedit::Reading,
            _ => Preedit::Text(preedit.into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_letters_and_what_became_of_earlier_ones_tell_the_kind() {
        let (mut conversion, mut before) = (Conversion::default(), "");
        let texts = ["ㄱ", "김", "नम", "ca", "k", "việt", "v"];
        for preedit in
            ["ㄱ", "김", "नम", "´", "ㄋ", "你", "ca", "ni hao", "k", "か", "ky", "việt", "v"]
        {
            conversion.learn(before, preedit, false);
            assert_eq!(
                conversion.classify(preedit) != Preedit::Reading,
                texts.contains(&preedit),
                "{preedit}"
            );
            before = preedit;
        }
    }
}
