//! One edit of a plan, and the text that it is made for.

use std::ops::Range;

/// Gives the part of a range that lies within the text.
pub(crate) type Read<'a> = &'a dyn Fn(Range<i32>) -> String;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Replacement {
    pub range: Range<i32>,
    pub text: String,
}

impl Replacement {
    pub fn new(range: Range<i32>, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub fn moved(self, shift: i32) -> Self {
        Self { range: self.range.start + shift..self.range.end + shift, ..self }
    }
}
