//! Tells whether Markdown that is being written is inside code.

use crate::editor::Text;

/// How many characters are searched for the start of a block of code.
const REACH: i32 = 200_000;

/// Whether a word that starts at `offset` is in code.
pub(crate) fn is_in_markdown_code(text: &dyn Text, offset: i32) -> bool {
    let before = text.slice(offset.saturating_sub(REACH)..offset);
    (before.contains('`') || before.contains("~~~")) && ends_in_code(&(before + "x"))
}

/// Whether the end of `text` is in a fenced block or a code span. A span counts from its opening
/// backticks on, since the closing ones are yet to be typed.
fn ends_in_code(text: &str) -> bool {
    // The sign and the length of the open fence, and the backticks of the open span.
    let (mut fence, mut span) = (None, None);
    for line in text.split('\n') {
        let content = line.trim_start_matches([' ', '\t', '>']);
        let sign = content.chars().next().filter(|sign| matches!(sign, '`' | '~'));
        let rest = sign.map_or(content, |sign| content.trim_start_matches(sign));
        let run = sign.map(|sign| (sign, content.len() - rest.len())).filter(|(_, run)| *run >= 3);
        match (fence, run) {
            (Some((open, least)), Some((sign, run))) if open == sign && run >= least => {
                fence = fence.filter(|_| !rest.trim().is_empty());
            }
            (Some(_), _) => (),
            (None, Some((sign, _))) if sign == '~' || !rest.contains('`') => {
                (fence, span) = (run, None)
            }
            (None, _) if content.trim().is_empty() => span = None,
            (None, _) => span = open_span(content, span),
        }
    }
    fence.is_some() || span.is_some()
}

/// How many backticks close the span that is open after `line`.
fn open_span(mut line: &str, mut span: Option<usize>) -> Option<usize> {
    while let Some(at) = line.find('`') {
        let rest = line[at..].trim_start_matches('`');
        let run = line.len() - at - rest.len();
        span = match span {
            Some(open) => span.filter(|_| open != run),
            None => Some(run - usize::from(line[..at].ends_with('\\'))).filter(|run| *run > 0),
        };
        line = rest;
    }
    span
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_and_fences_are_code_until_they_close() {
        for code in [
            "`a @",
            "``a ` @",
            "```\n@",
            "```rust\n\nx\n@",
            "~~~\n```\n@",
            "````\n```\n@",
            "> ```\n> @",
            "`a\n@",
        ] {
            assert!(ends_in_code(code), "{code:?}");
        }
        for prose in [
            "@",
            "`a` @",
            "```\nx\n```\n@",
            "```a``` @",
            "\\` @",
            "`a\n\n@",
            "~~a~~ @",
            "```\r\n```\r\n@",
        ] {
            assert!(!ends_in_code(prose), "{prose:?}");
        }
    }
}
