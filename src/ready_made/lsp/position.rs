//! Places in a text, as a server counts them.

use serde_json::{Value, json};

use crate::{
    matching::MAX_FILTER_LENGTH,
    text::characters::{char_count, is_word_char},
};

/// What a column counts.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    fn width(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }

    /// The column at the end of `text`.
    pub fn column(self, text: &str) -> usize {
        text.chars().map(|c| self.width(c)).sum()
    }

    /// How many characters of `line` come before `column`.
    pub fn characters(self, line: &str, column: usize) -> i32 {
        let mut passed = 0;
        let fits = |c: &char| {
            passed += self.width(*c);
            passed <= column
        };
        line.chars().take_while(fits).count() as i32
    }
}

#[derive(Clone, Copy)]
pub(super) struct LinePosition {
    pub line: i32,
    pub column: usize,
}

impl LinePosition {
    /// The start and the end of a range.
    pub fn read_range(range: &Value) -> Option<[Self; 2]> {
        let read = |position: &Value| {
            let line = position["line"].as_u64()?.try_into().unwrap_or(i32::MAX);
            Some(Self { line, column: position["character"].as_u64()?.try_into().ok()? })
        };
        Some([read(&range["start"])?, read(&range["end"])?])
    }

    pub fn to_json(self) -> Value {
        json!({ "line": self.line, "character": self.column })
    }
}

/// The caret's line as it was when a request was made. The reply's positions are for this text.
pub(super) struct AskedSpot {
    pub caret: LinePosition,
    /// Each character of the line, and the column after it.
    line: Vec<(char, usize)>,
    /// The offset of the line in the text.
    pub line_start: i32,
    /// The offsets of the typed word.
    pub word: std::ops::Range<i32>,
}

impl AskedSpot {
    pub fn new(
        encoding: Encoding,
        caret: LinePosition,
        line: &str,
        line_start: i32,
        word: std::ops::Range<i32>,
    ) -> Self {
        let mut column = 0;
        let line = line.chars().map(|c| {
            column += encoding.width(c);
            (c, column)
        });
        Self { caret, line: line.collect(), line_start, word }
    }

    /// The offset that a position had, if it is in this line.
    pub fn offset(&self, position: LinePosition) -> Option<i32> {
        let in_line =
            || self.line_start + self.line.partition_point(|it| it.1 <= position.column) as i32;
        (position.line == self.caret.line).then(in_line)
    }

    /// Whether `offset` is between two letters of the word, or after its last.
    pub fn is_in_name(&self, offset: i32) -> bool {
        offset > self.word.start && self.text(offset - 1..offset).contains(is_word_char)
    }

    /// The text from the offset `start` to the word.
    pub fn lead(&self, start: i32) -> String {
        self.text(start..self.word.start)
    }

    pub fn text(&self, range: std::ops::Range<i32>) -> String {
        let skipped = (range.start - self.line_start).max(0) as usize;
        self.line.iter().skip(skipped).take(range.len()).map(|it| it.0).collect()
    }

    /// Where `text` starts, if the line has its beginning right before the word. That is so when a
    /// name has a sign which the word does not, as `@media` or `--help` may.
    pub fn typed_start_of(&self, text: &str) -> Option<i32> {
        let first = text.chars().next()?;
        let before =
            self.text(self.line_start.max(self.word.start - MAX_FILTER_LENGTH)..self.word.start);
        let is_start = |at: &usize| {
            let is_inside_name = is_word_char(first) && before[..*at].ends_with(is_word_char);
            text.len() > before.len() - at
                && text.starts_with(&before[*at..])
                && !is_inside_name
                && !"([{ ".contains(first)
        };
        let at = before.match_indices(first).map(|(at, _)| at).find(is_start)?;
        Some(self.word.start - char_count(&before[at..]))
    }
}
