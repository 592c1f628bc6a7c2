//! Folds text into letters: the units that every algorithm compares.
//!
//! A letter is a case-folded, canonically composed character. Graphemes that are typed in
//! several strokes (Hangul syllables, Indic clusters, emoji sequences) are several letters, so
//! that a half-typed one matches the whole.

use std::{
    ops::Range,
    sync::atomic::{AtomicU64, Ordering},
};

use unicode_normalization::{
    UnicodeNormalization,
    char::{decompose_canonical, decompose_compatible, is_combining_mark},
};
use unicode_segmentation::UnicodeSegmentation;

use super::{accents, signs::plain_sign};

/// The two bits that tell apart the spellings of one folded letter.
pub const CASE: u8 = 0b11;
pub const UPPER: u8 = 0b01;
/// Lower case, yet not the folded form: ß, ς, ſ. Together with `UPPER`, title case.
pub const VARIANT: u8 = 0b10;
/// The letter is not the first of its grapheme.
pub const CONTINUES: u8 = 1 << 2;
pub const WORD_START: u8 = 1 << 3;
pub const SPACE: u8 = 1 << 4;
/// Neither a letter nor a digit.
pub const SEPARATOR: u8 = 1 << 5;
/// No letter, but what follows the last one of each key in a chunk.
pub const END: u8 = 1 << 6;
/// Only until the word starts are marked.
const DIGIT: u8 = 1 << 7;

/// Only this many letters of an item are matched, which bounds the work on one item.
pub const MAX_LETTERS: usize = 16_384;

/// Only this many keywords of an item are matched, which bounds the work on one item.
pub const MAX_KEYWORDS: usize = 1000;

/// Marks in one grapheme beyond this many are ignored; Unicode's stream-safe limit is 30.
const MAX_CLUSTER: usize = 32;

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct Letter {
    /// A character, or a number above them all for a flag emoji.
    pub id: u32,
    pub flags: u8,
    /// What was written, if ignoring accents has made another letter of it, and else 0. It is the
    /// lower-case character where that fits, and otherwise a hash.
    pub spelling: u16,
}

/// Which differences between texts are dropped, besides case.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Folding {
    pub ignore_accents: bool,
    /// Whether `’` and `'` are one letter, and likewise for other signs.
    pub unify_signs: bool,
}

/// Stands before each keyword, where an item's key and keywords are one series of letters.
pub const DIVIDER: Letter = Letter { id: 0, flags: END, spelling: 0 };

/// The key and the keywords of an item.
pub fn texts(letters: &[Letter]) -> impl Iterator<Item = &[Letter]> {
    letters.split(|letter| letter.flags & END != 0)
}

/// Appends a keyword to the `letters` of an item, if there is room. `scratch` is only a buffer.
pub fn add_keyword(
    keyword: &str,
    folding: Folding,
    letters: &mut Vec<Letter>,
    scratch: &mut Vec<Letter>,
) {
    let room = MAX_LETTERS.saturating_sub(letters.len());
    if room == 0 {
        return;
    }
    fold(keyword, folding, scratch);
    scratch.truncate(room);
    if !scratch.is_empty() {
        letters.push(DIVIDER);
        letters.append(scratch);
    }
}

/// Replaces the contents of `letters` with those of `text`.
pub fn fold(text: &str, folding: Folding, letters: &mut Vec<Letter>) {
    letters.clear();
    let all_plain = text
        .chars()
        .take(MAX_LETTERS)
        .all(|c| plain(c, folding).map(|letter| letters.push(letter)).is_some());
    if all_plain {
        mark_word_starts(letters);
    } else {
        fold_graphemes(text, folding, letters, |_, _| ());
    }
}

/// As [`fold`], telling `folded` the bytes of each grapheme and the letter count after it.
pub fn fold_graphemes(
    text: &str,
    folding: Folding,
    letters: &mut Vec<Letter>,
    mut folded: impl FnMut(Range<usize>, usize),
) {
    letters.clear();
    // One grapheme may have any number of marks.
    let text = text.char_indices().nth(2 * MAX_LETTERS).map_or(text, |(end, _)| &text[..end]);
    for (start, grapheme) in text.grapheme_indices(true).take(MAX_LETTERS) {
        let mut chars = grapheme.chars();
        let single = chars.next().filter(|_| chars.as_str().is_empty());
        match single.and_then(|c| plain(c, folding)) {
            Some(letter) => letters.push(letter),
            None => fold_cluster(grapheme, folding, letters),
        }
        letters.truncate(MAX_LETTERS);
        folded(start..start + grapheme.len(), letters.len());
    }
    mark_word_starts(letters);
}

/// The letter of a character that is one letter and one grapheme next to any other such
/// character. Most text is made of these, so the answers are kept in a table.
#[inline]
fn plain(c: char, folding: Folding) -> Option<Letter> {
    const UNKNOWN: u64 = 0;
    const NOT_PLAIN: u64 = u64::MAX;
    const KNOWN: u64 = 1 << 56;
    static TABLE: [AtomicU64; 0x4_0000] = [const { AtomicU64::new(UNKNOWN) }; 0x4_0000];

    let variant = usize::from(folding.ignore_accents) * 2 + usize::from(folding.unify_signs);
    let slot = TABLE.get(c as usize * 4 + variant)?;
    let mut entry = slot.load(Ordering::Relaxed);
    if entry == UNKNOWN {
        entry = work_out_plain(c, folding).map_or(NOT_PLAIN, |letter| {
            KNOWN
                | u64::from(letter.id)
                | u64::from(letter.spelling) << 32
                | u64::from(letter.flags) << 48
        });
        slot.store(entry, Ordering::Relaxed);
    }
    (entry != NOT_PLAIN).then_some(Letter {
        id: entry as u32,
        spelling: (entry >> 32) as u16,
        flags: (entry >> 48) as u8,
    })
}

#[cold]
fn work_out_plain(c: char, folding: Folding) -> Option<Letter> {
    let alone = c != '\r' && format!("a{c}{c}a").graphemes(true).count() == 4;
    let mut letters = Vec::new();
    fold_cluster(c.encode_utf8(&mut [0; 4]), folding, &mut letters);
    letters.pop().filter(|_| alone && letters.is_empty())
}

fn fold_cluster(grapheme: &str, folding: Folding, letters: &mut Vec<Letter>) {
    if let Some(id) = flag_emoji(grapheme) {
        return letters.push(Letter { id, flags: SEPARATOR, spelling: 0 });
    }
    let (flags, folded) = fold_characters(grapheme, folding);
    let exact = Folding { ignore_accents: false, ..folding };
    let written = folding.ignore_accents.then(|| fold_characters(grapheme, exact).1);
    let written = written.filter(|written| *written != folded).unwrap_or_default();
    let hash =
        written.iter().fold(0_u16, |hash, c| hash.wrapping_mul(0x9e37).wrapping_add(*c as u16));
    let (first, spelling) = (letters.len(), hash.max(u16::from(!written.is_empty())));
    for c in folded {
        strokes(c, &mut |c| {
            let continues = if letters.len() > first { CONTINUES } else { 0 };
            letters.push(Letter { id: c as u32, flags: flags | continues, spelling });
        });
    }
}

/// The flags of a grapheme, and its composed characters without case.
fn fold_characters(grapheme: &str, folding: Folding) -> (u8, Vec<char>) {
    let mut characters = Vec::new();
    for c in grapheme.chars().take(MAX_CLUSTER) {
        let c = if folding.unify_signs { plain_sign(c) } else { c };
        match folding.ignore_accents {
            true => accents::plain_forms(c, &mut characters),
            false => characters.push(c),
        }
    }
    let mut written = characters.into_iter().nfd().peekable();
    let Some(&base) = written.peek() else { return (0, Vec::new()) };
    let mut flags = class_of(base);
    let mut folded: Vec<char> = Vec::new();
    for c in written {
        let last_base = folded.iter().rfind(|c| !is_combining_mark(**c)).copied();
        let left_out = folding.ignore_accents
            && is_combining_mark(c)
            && last_base.is_some_and(|base| accents::is_optional(base, c));
        if left_out || matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}') {
            continue;
        }
        // İ folds to i and a dot, which nobody types.
        if c == '\u{307}' && folded == ['i'] {
            flags |= VARIANT;
            continue;
        }
        let before = folded.len();
        fold_case(c, &mut folded);
        flags |= case_of(c, &folded[before..]);
    }
    let mut plain = Vec::new();
    for c in folded.into_iter().nfc() {
        if folding.ignore_accents {
            accents::add_plain_spelling(c, &mut plain)
        } else {
            plain.push(c)
        }
    }
    (flags, plain)
}

/// Unicode's full case folding, up to which member of a class stands for it.
fn fold_case(c: char, folded: &mut Vec<char>) {
    if c == 'ı' {
        // Its capital is I only in Turkic locales.
        folded.push(c);
    } else {
        let upper = c.to_lowercase().flat_map(char::to_uppercase);
        folded.extend(upper.flat_map(char::to_lowercase));
    }
}

fn case_of(c: char, folded: &[char]) -> u8 {
    if c.is_uppercase() {
        UPPER
    } else if folded == [c] {
        0
    } else if c.is_lowercase() {
        VARIANT
    } else {
        UPPER | VARIANT
    }
}

fn class_of(base: char) -> u8 {
    if base.is_whitespace() {
        SPACE | SEPARATOR
    } else if base.is_numeric() {
        DIGIT
    } else if base.is_alphabetic() {
        0
    } else {
        SEPARATOR
    }
}

/// A flag is one letter, or the halves of two neighbours would spell a third.
fn flag_emoji(grapheme: &str) -> Option<u32> {
    let half = |c: char| (c as u32).checked_sub(0x1_f1e6).filter(|n| *n < 26);
    let mut chars = grapheme.chars();
    Some(0x11_0000 + half(chars.next()?)? * 26 + half(chars.next()?)?)
}

/// Splits a character into what a keyboard types one after another.
fn strokes(c: char, push: &mut impl FnMut(char)) {
    match c {
        '\u{1100}'..='\u{11ff}' | '\u{3131}'..='\u{3163}' | '\u{ac00}'..='\u{d7a3}' => {
            decompose_compatible(c, |jamo| hangul_keys(jamo, push));
        }
        // Two-part vowels of the Indic scripts, Myanmar and Balinese.
        '\u{900}'..='\u{109f}' | '\u{1b00}'..='\u{1b7f}' => decompose_canonical(c, push),
        _ => push(c),
    }
}

/// The keys of a jamo. A consonant is the same key at either end of a syllable: 한 is on the
/// way to both 한국 and 하나.
fn hangul_keys(jamo: char, push: &mut impl FnMut(char)) {
    const INITIALS: &str = "ㄱ ㄲ ㄴ ㄷ ㄸ ㄹ ㅁ ㅂ ㅃ ㅅ ㅆ ㅇ ㅈ ㅉ ㅊ ㅋ ㅌ ㅍ ㅎ";
    const VOWELS: &str =
        "ㅏ ㅐ ㅑ ㅒ ㅓ ㅔ ㅕ ㅖ ㅗ ㅗㅏ ㅗㅐ ㅗㅣ ㅛ ㅜ ㅜㅓ ㅜㅔ ㅜㅣ ㅠ ㅡ ㅡㅣ ㅣ";
    const FINALS: &str = "ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ \
                          ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ";
    let keys = [(0x1100, INITIALS), (0x1161, VOWELS), (0x11a8, FINALS)]
        .into_iter()
        .rfind(|(first, _)| jamo as usize >= *first)
        .and_then(|(first, table)| table.split(' ').nth(jamo as usize - first));
    match keys {
        Some(keys) => keys.chars().for_each(push),
        None => push(jamo),
    }
}

/// The flags of a letter with its word start marked, given those of the letters around it.
#[inline(always)]
pub fn with_word_start(before: u8, flags: u8, next: u8) -> u8 {
    let lower_follows = next & (UPPER | SEPARATOR | DIGIT) == 0;
    // The B of fooBar, and the P of HTMLParser.
    let is_hump = (flags & UPPER != 0) & ((before & UPPER == 0) | lower_follows);
    let starts = ((before | flags) & SEPARATOR | (before ^ flags) & DIGIT != 0) | is_hump;
    (flags & !DIGIT) | (u8::from(starts & (flags & CONTINUES == 0)) * WORD_START)
}

fn mark_word_starts(letters: &mut [Letter]) {
    let mut before = SEPARATOR;
    for i in 0..letters.len() {
        let (flags, next) = (letters[i].flags, letters.get(i + 1).map_or(SEPARATOR, |it| it.flags));
        letters[i].flags = with_word_start(std::mem::replace(&mut before, flags), flags, next);
    }
}

/// The letter of each byte that is a plain ASCII character, without its word start. Any other byte
/// has a [`DIVIDER`].
pub fn ascii_letters(folding: Folding) -> [Letter; 256] {
    let letter = |byte: usize| {
        Some(char::from(byte as u8)).filter(char::is_ascii).and_then(|c| plain(c, folding))
    };
    std::array::from_fn(|byte| letter(byte).unwrap_or(DIVIDER))
}
