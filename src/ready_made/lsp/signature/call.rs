//! Finds the call that the caret is in, as far as the text alone can tell.

use crate::{ready_made::lsp::language::Language, text::characters::char_count};

/// How many characters before the caret are read.
pub(super) const REACH: i32 = 4000;
/// How many brackets are looked at, since each is checked for being in a string or a comment.
const MAX_BRACKETS: usize = 400;

#[derive(Debug, PartialEq)]
pub(super) struct Call {
    /// How many characters before the caret its bracket is.
    pub back: i32,
    /// The caret is in a list, a block or a string inside it, whose commas are not the call's.
    pub is_nested: bool,
}

/// The innermost round bracket that is open at the end of `before`.
pub(super) fn find(before: &str, language: &Language) -> Option<Call> {
    let is_code = |at: usize| {
        language.open_prose(&before[before[..at].rfind('\n').map_or(0, |it| it + 1)..at]).is_none()
    };
    let (mut closed, mut is_nested) = (0, !is_code(before.len()));
    let brackets = before.rmatch_indices(['(', ')', '[', ']', '{', '}']).take(MAX_BRACKETS);
    for (at, bracket) in brackets.filter(|(at, _)| is_code(*at)) {
        match bracket {
            ")" | "]" | "}" => closed += 1,
            _ if closed > 0 => closed -= 1,
            "(" => return Some(Call { back: char_count(&before[at..]), is_nested }),
            _ => is_nested = true,
        }
    }
    None
}
