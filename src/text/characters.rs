//! Classes of characters, in every script.

use unicode_normalization::char::is_combining_mark;

/// What stands in a buffer's text for an embedded widget or picture.
pub(crate) const OBJECT: char = '\u{fffc}';

/// Whitespace, and what else ends a stretch of typing: a zero-width space or an embedded object.
pub(crate) fn is_gap(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | OBJECT)
}

pub(crate) fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

/// A letter, digit, mark or underscore, or the non-joiner that Persian has inside words.
pub(crate) fn is_word_char(c: char) -> bool {
    let mark = || is_combining_mark(c) && !matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{20e3}');
    c.is_alphanumeric() || c == '_' || !c.is_ascii() && (c == '\u{200c}' || mark())
}

/// Tells apart the scripts that are written without spaces. All others are 0.
pub(crate) fn unspaced_script(c: char) -> u8 {
    match c {
        '\u{e00}'..='\u{eff}' => 1,                             // Thai, Lao
        '\u{f00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' => 2,  // Tibetan, Myanmar, Khmer
        '\u{3040}'..='\u{309f}' => 3,                           // Hiragana
        '\u{30a0}'..='\u{30ff}' | '\u{ff66}'..='\u{ff9f}' => 4, // Katakana
        '\u{3005}'..='\u{3007}' | '\u{3400}'..='\u{9fff}' => 5, // Han
        '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}' => 5,
        _ => 0,
    }
}

/// A character of a word whose edges are spaces or punctuation.
pub(crate) fn is_spaced_word_char(c: char) -> bool {
    is_word_char(c) && unspaced_script(c) == 0
}

pub(crate) fn char_count(text: &str) -> i32 {
    i32::try_from(text.chars().count()).unwrap_or(i32::MAX)
}

/// The start of `text` as one line, short enough to lay out at once.
pub(crate) fn one_line(text: &str) -> String {
    const SHOWN: usize = 256;
    let mut chars = text.chars();
    let flat =
        |c: char| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c };
    let mut line: String = chars.by_ref().take(SHOWN).map(flat).collect();
    line.extend(chars.next().map(|_| '…'));
    line
}

/// `text` with `end` in place of each of its line ends.
pub(crate) fn with_line_end(text: &str, end: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', end)
}

/// What `text` has after `typed`, if it starts with that in either case.
pub(crate) fn after_typed<'a>(text: &'a str, typed: &str) -> Option<&'a str> {
    let mut chars = text.chars();
    let is_next =
        |typed: char| chars.next().is_some_and(|c| c.to_lowercase().eq(typed.to_lowercase()));
    typed.chars().all(is_next).then_some(chars.as_str())
}
