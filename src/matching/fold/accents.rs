//! Which marks people leave out when they search, and which letters their keyboards mix.

use gtk::glib::{Unichar, UnicodeScript};
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

const GRAVE: char = '\u{300}';
const ACUTE: char = '\u{301}';
const DIAERESIS: char = '\u{308}';

/// Whether `mark` may be dropped from `base`, a lower-case letter without marks.
///
/// Marks that spell another word stay: Indic and Thai vowels and tones, kana voicing, the
/// breve of й, the stroke of ≠.
pub fn is_optional(base: char, mark: char) -> bool {
    match mark {
        '\u{300}'..='\u{36f}' | '\u{1ab0}'..='\u{1aff}' | '\u{1dc0}'..='\u{1dff}' => match base {
            'е' => matches!(mark, GRAVE | ACUTE | DIAERESIS),
            // Macedonian ѓ and ќ are letters; elsewhere the acute only shows stress.
            'г' | 'к' => false,
            '\u{400}'..='\u{52f}' => matches!(mark, GRAVE | ACUTE),
            _ => base.is_alphabetic(),
        },
        // Hebrew points and cantillation.
        '\u{591}'..='\u{5c7}' => true,
        // Madda and hamza are left off an alef, but make other letters of waw and yeh.
        '\u{653}'..='\u{655}' => base == 'ا',
        // Arabic vowel signs and Quranic marks; Syriac points.
        '\u{610}'..='\u{61a}' | '\u{64b}'..='\u{65f}' | '\u{670}' | '\u{6d6}'..='\u{6ed}' => true,
        '\u{730}'..='\u{74a}' => true,
        _ => false,
    }
}

/// Adds the usual letters that `c` is an ornamental, wide, narrow or joined form of, or else `c`.
pub fn plain_forms(c: char, plain: &mut Vec<char>) {
    // A sign such as ™ or ½ is no way to write its letters.
    let is_word =
        c.is_alphanumeric() && c.nfkd().all(|it| it.is_alphanumeric() || is_combining_mark(it));
    if is_word { plain.extend(c.nfkd()) } else { plain.push(c) }
}

/// Whether the letter with this spelling may be typed as ae, oe or ue.
pub fn is_spelt_with_e(spelling: u16) -> bool {
    ['ä', 'ö', 'ø', 'ü'].iter().any(|it| *it as u16 == spelling)
}

/// Adds the plain spelling of a lower-case letter that Unicode does not decompose, such as oe for œ.
/// No other script is turned into Latin.
pub fn add_plain_spelling(letter: char, plain: &mut Vec<char>) {
    let latin =
        (letter.script() == UnicodeScript::Latin).then(|| any_ascii::any_ascii_char(letter));
    match latin.filter(|it| !it.is_empty() && it.bytes().all(|c| c.is_ascii_alphabetic())) {
        Some(spelling) => plain.extend(spelling.chars().map(|c| c.to_ascii_lowercase())),
        None => plain.extend(usual_letter(letter)),
    }
}

/// The letter that keyboards mix with this one, or `None` for the Arabic tatweel, which only stretches
/// a word. ICU's search collation or Lucene's Persian normaliser takes the same letters as one.
fn usual_letter(letter: char) -> Option<char> {
    Some(match letter {
        'ٱ' => 'ا',
        'ى' | 'ی' | 'ے' => 'ي',
        'ة' | 'ۀ' | 'ہ' => 'ه',
        'ک' => 'ك',
        // Unicode has the katakana in the order of the hiragana.
        'ァ'..='ヶ' | 'ヽ' | 'ヾ' => char::from_u32(letter as u32 - 0x60)?,
        '\u{640}' => return None,
        other => other,
    })
}
