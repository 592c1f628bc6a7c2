//! Tells whether a typed character is the snippet's own, which stands there already.

/// Whether `typed`, at the end of a stop that has the text `filled`, ends that stop. It does not if
/// it belongs to a bracket or a string that is open in there.
pub(crate) fn ends_stop(filled: &str, typed: char) -> bool {
    let (mut depth, mut quote, mut rest) = (0, None, filled.chars());
    while let Some(c) = rest.next() {
        match c {
            '\\' if rest.next().is_none() => return false,
            _ if quote.is_some() => quote = quote.filter(|open| *open != c),
            // Only in such a stop is an apostrophe sure to be a quote.
            '"' | '`' | '\''
                if c != '\'' || typed == c || rest.clone().take(3).any(|it| it == c) =>
            {
                quote = Some(c)
            }
            '(' | '[' | '{' => depth += 1,
            '<' if typed == '>' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            '>' if typed == '>' => depth -= 1,
            _ => (),
        }
    }
    depth <= 0 && quote.is_none() && ")]}>,;:\"'`".contains(typed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_open_in_the_stop_is_closed_first() {
        for (filled, typed) in
            [("name", ')'), ("f(a)", ')'), ("\"(\"", ','), ("'('", ')'), ("it's", '"'), ("", ';')]
        {
            assert!(ends_stop(filled, typed), "{filled}");
        }
        for (filled, typed) in [
            ("f(a", ')'),
            ("\"a", ','),
            ("a\\", '"'),
            ("Vec<u8", '>'),
            ("unsigned", ' '),
            ("a", 'b'),
        ] {
            assert!(!ends_stop(filled, typed), "{filled}");
        }
    }
}
