//! Reads a snippet in the syntax of the Language Server Protocol.

use std::{cell::Cell, iter::Peekable, rc::Rc, str::Chars, time::Duration};

use super::transform::{Format, Transform};

/// How deeply placeholders may be nested.
pub(super) const MAX_DEPTH: usize = 32;
/// How many of a snippet's transforms are applied.
const MAX_TRANSFORMS: usize = 16;

pub(super) enum Part {
    Text(String),
    Stop { number: u32, content: Vec<Part>, choices: Vec<String>, transform: Option<Rc<Transform>> },
    Variable { name: String, default: Vec<Part>, transform: Option<Rc<Transform>> },
}

/// `None` if the snippet is malformed.
pub(super) fn parse(snippet: &str) -> Option<Vec<Part>> {
    Parser(snippet.chars().peekable(), 0, Rc::default()).parts(0)
}

/// Whether `snippet` comes out differently each time, as the time of day does.
pub(crate) fn varies(snippet: &str) -> bool {
    fn any_varies(parts: &[Part]) -> bool {
        parts.iter().any(|part| match part {
            Part::Text(_) => false,
            Part::Stop { content, .. } => any_varies(content),
            Part::Variable { name, default, .. } => {
                name == "UUID" || name.starts_with("CURRENT_") || any_varies(default)
            }
        })
    }
    parse(snippet).is_some_and(|parts| any_varies(&parts))
}

/// The rest of the text, how many transforms there have been, and the time that they share.
struct Parser<'a>(Peekable<Chars<'a>>, usize, Rc<Cell<Duration>>);

impl Parser<'_> {
    fn eat(&mut self, wanted: char) -> bool {
        self.0.next_if_eq(&wanted).is_some()
    }

    /// The character that `c` stands for. A backslash escapes only those in `special`.
    fn unescape(&mut self, c: char, special: &str) -> char {
        self.0.next_if(|next| c == '\\' && special.contains(*next)).unwrap_or(c)
    }

    /// Reads to the end of the text, or at a `depth` to the closing brace.
    fn parts(&mut self, depth: usize) -> Option<Vec<Part>> {
        let mut parts = Vec::new();
        while let Some(c) = self.0.next() {
            let opens = |c: &char| c.is_ascii_alphanumeric() || matches!(c, '_' | '{');
            if c == '}' && depth > 0 {
                return Some(parts);
            } else if c == '$' && self.0.peek().is_some_and(opens) {
                parts.push(self.dollar(depth + 1).filter(|_| depth < MAX_DEPTH)?);
                continue;
            }
            let c = self.unescape(c, "$}\\");
            match parts.last_mut() {
                Some(Part::Text(text)) => text.push(c),
                _ => parts.push(Part::Text(c.into())),
            }
        }
        (depth == 0).then_some(parts)
    }

    fn dollar(&mut self, depth: usize) -> Option<Part> {
        let has_braces = self.eat('{');
        let is_number = self.0.peek()?.is_ascii_digit();
        let belongs =
            |c: &char| c.is_ascii_digit() || !is_number && (c.is_ascii_alphabetic() || *c == '_');
        let name: String = std::iter::from_fn(|| self.0.next_if(belongs)).collect();
        let (mut content, mut choices, mut transform) = (Vec::new(), Vec::new(), None);
        match if has_braces { self.0.next()? } else { '}' } {
            _ if name.is_empty() || depth > MAX_DEPTH => return None,
            '}' => (),
            ':' => content = self.parts(depth)?,
            '|' if is_number => {
                choices = self.choices()?;
                content.push(Part::Text(choices.first()?.clone()));
            }
            '/' => transform = Some(Rc::new(self.transform()?)),
            _ => return None,
        }
        Some(match is_number {
            true => Part::Stop { number: name.parse().ok()?, content, choices, transform },
            false => Part::Variable { name, default: content, transform },
        })
    }

    fn choices(&mut self) -> Option<Vec<String>> {
        let mut choices = vec![String::new()];
        loop {
            match self.0.next()? {
                '|' => return self.eat('}').then_some(choices),
                ',' => choices.push(String::new()),
                c => choices.last_mut()?.push(self.unescape(c, "$}\\,|")),
            }
        }
    }

    /// Reads up to `end`, and past it.
    fn text_until(&mut self, end: char) -> Option<String> {
        let mut text = String::new();
        loop {
            match self.0.next()? {
                c if c == end => return Some(text),
                c => text.push(self.unescape(c, "$}\\/:")),
            }
        }
    }

    /// Reads `pattern/format/options}`.
    fn transform(&mut self) -> Option<Transform> {
        let (mut pattern, mut format) = (String::new(), Vec::new());
        while let Some(c) = self.0.next_if(|c| *c != '/') {
            pattern.push(c);
            pattern.extend(self.0.next_if(|_| c == '\\'));
        }
        self.0.next()?;
        loop {
            match self.0.next()? {
                '/' => break,
                '$' if self.0.peek().is_some_and(|c| c.is_ascii_digit() || *c == '{') => {
                    format.push(self.group()?)
                }
                c => format.push(Format::Text(self.unescape(c, "$}\\/").into())),
            }
        }
        self.1 += 1;
        let options = self.text_until('}')?;
        Some(Transform::new(
            if self.1 > MAX_TRANSFORMS { "(*FAIL)" } else { &pattern },
            format,
            &options,
            self.2.clone(),
        ))
    }

    /// Reads what follows a dollar sign in a transform's format.
    fn group(&mut self) -> Option<Format> {
        let has_braces = self.eat('{');
        let digits: String = std::iter::from_fn(|| self.0.next_if(char::is_ascii_digit)).collect();
        let number = digits.parse().ok()?;
        if !has_braces || self.eat('}') {
            return Some(Format::Group { number, case: String::new() });
        }
        self.eat(':').then_some(())?;
        let (matched, unmatched) = match self.0.next_if(|c| "/+?-".contains(*c)) {
            Some('/') => return Some(Format::Group { number, case: self.text_until('}')? }),
            Some('+') => (Some(self.text_until('}')?), String::new()),
            Some('?') => (Some(self.text_until(':')?), self.text_until('}')?),
            _ => (None, self.text_until('}')?),
        };
        Some(Format::Either { number, matched, unmatched })
    }
}
