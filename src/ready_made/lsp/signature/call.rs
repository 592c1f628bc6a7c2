//! Guesses which call the caret is in. That places the line, and says which call the user has closed
//! it for. Only the server says whether there is a call.

use crate::{ready_made::lsp::language::Language, text::characters::char_count};

/// How many characters before the caret are read.
pub(super) const REACH: i32 = 4000;
/// How many brackets are looked at, since each is checked for being in a string or a comment.
const MAX_BRACKETS: usize = 400;

/// How many characters before the end of `before` the innermost round bracket is that is open there.
pub(super) fn find(before: &str, language: &Language) -> Option<i32> {
    let is_code = |at: usize| {
        language.open_prose(&before[before[..at].rfind('\n').map_or(0, |it| it + 1)..at]).is_none()
    };
    let mut closed = 0;
    let brackets = before.rmatch_indices(['(', ')', '[', ']', '{', '}']).take(MAX_BRACKETS);
    for (at, bracket) in brackets.filter(|(at, _)| is_code(*at)) {
        match bracket {
            ")" | "]" | "}" => closed += 1,
            _ if closed > 0 => closed -= 1,
            "(" => return Some(char_count(&before[at..])),
            _ => (),
        }
    }
    None
}
