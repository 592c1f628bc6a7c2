//! Tells what kind of CSS token is being typed.

#[derive(Debug, PartialEq)]
pub enum Kind {
    Property,
    /// Of the named property.
    Value(String),
    Important,
    AtRule,
    PseudoClass,
    PseudoElement,
}

pub fn is_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '-' | '_')
}

/// The statement that `css` ends in, less its comments and strings, and whether the block around
/// it holds declarations. `None` inside a comment, a string or a URL.
fn last_statement(mut css: &str) -> Option<(String, bool)> {
    let (mut statement, mut blocks) = (String::new(), Vec::new());
    while let Some(c) = css.chars().next() {
        css = &css[c.len_utf8()..];
        match c {
            '/' if css.starts_with('*') => {
                css = css[1..].split_once("*/")?.1;
                statement.push(' ');
            }
            '"' | '\'' => {
                let mut escaped = false;
                let end = css.find(|next| {
                    let ends = !escaped && (next == c || next == '\n');
                    escaped = !escaped && next == '\\';
                    ends
                })?;
                css = &css[end + 1..];
                statement.push_str("\"\"");
            }
            '(' if statement.ends_with("url") && !css.starts_with(['"', '\'']) => {
                css = css.split_once(')')?.1;
                statement.push_str("()");
            }
            '{' => {
                let groups =
                    ["@media", "@supports", "@layer", "@container", "@keyframes", "@scope"];
                let group = groups.iter().any(|name| statement.trim_start().starts_with(name));
                blocks.push(!group || blocks.last() == Some(&true));
                statement.clear();
            }
            '}' => {
                blocks.pop();
                statement.clear();
            }
            ';' => statement.clear(),
            _ => statement.push(c),
        }
    }
    Some((statement, blocks.last() == Some(&true)))
}

/// The kind of the token at the end of `css`, and its name so far.
pub fn at_end(css: &str) -> Option<(Kind, String)> {
    let (statement, declares) = last_statement(css)?;
    let head = statement.trim_end_matches(is_name);
    let (name, head) = (&statement[head.len()..], head.trim_start());
    let property = head.split_once(':').map(|(property, _)| property.trim_end());
    let property =
        property.filter(|name| declares && !name.is_empty() && name.chars().all(is_name));
    let is_number = name.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    let kind = match property {
        _ if head == "@" => Kind::AtRule,
        _ if head.starts_with('@') || is_number => return None,
        Some(_) if head.ends_with('#') || name.starts_with("--") => return None,
        Some(_) if head.ends_with('!') => Kind::Important,
        Some(property) => Kind::Value(property.to_lowercase()),
        None if head.ends_with("::") => Kind::PseudoElement,
        None if head.ends_with(':') => Kind::PseudoClass,
        None if declares && head.is_empty() => Kind::Property,
        None => return None,
    };
    Some((kind, name.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::{Kind::*, *};

    #[test]
    fn the_kind_depends_on_what_comes_before() {
        let value = |property: &str| Value(property.into());
        for (css, kind, name) in [
            ("a { back", Property, "back"),
            ("a { content: \"}\\\";\"; /* { */ font-s", Property, "font-s"),
            ("a { background: url(//x.org/a;b); ", Property, ""),
            ("@media (min-width: 1px) { a { col", Property, "col"),
            ("a { COLOR :re", value("color"), "re"),
            ("a { border: 1px so", value("border"), "so"),
            ("a { top: 0 !im", Important, "im"),
            ("a {} @me", AtRule, "me"),
            ("@media print { a:ho", PseudoClass, "ho"),
            ("a { &:", PseudoClass, ""),
            ("a:hover::be", PseudoElement, "be"),
        ] {
            assert_eq!(at_end(css), Some((kind, name.into())), "{css}");
        }
    }

    #[test]
    fn comments_strings_numbers_and_selectors_are_left_alone() {
        for css in [
            "a { /* col",
            "a { /*/ col",
            "a { content: 'col",
            "a { top: 1p",
            "a { color: #fa",
            "a { b: url(re",
            "bo",
            "@media sc",
            "@media x { bo",
        ] {
            assert_eq!(at_end(css), None, "{css}");
        }
    }
}
