//! Cuts a suggestion into the words that can be taken one by one.

use unicode_segmentation::UnicodeSegmentation;

use crate::text::characters::{is_word_char, unspaced_script};

/// The start of `text`, up to the end of its first word. `None` if no word follows that one.
///
/// In a script without spaces, a word is a short run of that script.
pub(crate) fn first_word(text: &str) -> Option<&str> {
    let word = text.trim_start_matches(|c| !is_word_char(c));
    let script = unspaced_script(word.chars().next()?);
    let most = match script {
        0 => usize::MAX,
        _ if script == unspaced_script('字') => 2,
        _ => 6,
    };
    let belongs = |c: char| is_word_char(c) && unspaced_script(c) == script;
    let ends_word = |(count, (at, letter)): &(usize, (usize, &str))| {
        let is_apostrophe =
            matches!(*letter, "'" | "’") && word[at + letter.len()..].starts_with(belongs);
        *count == most || !letter.starts_with(belongs) && !is_apostrophe
    };
    let (_, (end, _)) = word.grapheme_indices(true).enumerate().skip(1).find(ends_word)?;
    word[end..].contains(is_word_char).then(|| &text[..text.len() - word.len() + end])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_has_its_apostrophe_and_a_sentence_without_spaces_has_parts() {
        for (text, word) in [
            (" don't know", Some(" don't")),
            ("’t know", Some("’t")),
            ("dogs' home", Some("dogs")),
            ("/Taxes/old", Some("/Taxes")),
            ("東京タワーに行きます", Some("東京")),
            ("タワーに行きます", Some("タワー")),
            ("今天天气很好", Some("今天")),
            (" Plan]]", None),
            (". ", None),
        ] {
            assert_eq!(first_word(text), word, "{text}");
        }
    }
}
