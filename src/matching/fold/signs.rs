//! The forms that keyboards and typography give to one sign.

/// The ASCII character that `c` is another form of, or else `c`.
///
/// Typography curls quotes and lengthens dashes. East Asian input methods give wide forms and
/// other brackets for the same keys, and an Arabic keyboard has mirrored punctuation.
pub fn plain_sign(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        '‘' | '’' | '‚' | '‛' | 'ʻ' | 'ʼ' | 'ʽ' | 'ʾ' | 'ʿ' | 'ʹ' | '′' | '‵' | '´' | 'ꞌ' | 'Ꞌ'
        | '՚' | '׳' => '\'',
        '“' | '”' | '„' | '‟' | '″' | '«' | '»' | '״' => '"',
        '\u{2010}'..='\u{2015}' | '−' | '﹣' | '־' => '-',
        '\u{a0}' | '\u{2009}' | '\u{202f}' | '\u{3000}' => ' ',
        '【' | '「' | '〔' | '〖' => '[',
        '】' | '」' | '〕' | '〗' => ']',
        '『' | '﹛' => '{',
        '』' | '﹜' => '}',
        '《' | '〈' | '‹' => '<',
        '》' | '〉' | '›' => '>',
        '〜' => '~',
        '⁄' | '∕' => '/',
        '﹕' | '∶' => ':',
        '﹟' | '♯' => '#',
        '﹫' => '@',
        '﹩' => '$',
        '،' => ',',
        '؛' => ';',
        '؟' => '?',
        '٪' => '%',
        other => other,
    }
}
