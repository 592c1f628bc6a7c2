//! Reads a snippet in the syntax of the Language Server Protocol.

use std::{cell::Cell, iter::Peekable, rc::Rc, str::Chars, time::Duration};

use super::transform::{Format, Transform};

/// How deeply placeholders may be nested.
pub(super) const MAX_DEPTH: usize = 32;
/// How many of a snippet's transforms are applied.
const MAX_TRANSFORMS: usize = 16;

/// How many dollar signs may turn out to start no syntax. Each may have had the rest of the text read.
const MAX_SLIPS: usize = 100;

pub(super) enum Part {
    Text(String),
    Stop { number: u32, content: Vec<Part>, choices: Vec<String>, transform: Option<Rc<Transform>> },
    Variable { name: String, default: Vec<Part>, transform: Option<Rc<Transform>> },
}

/// What is no syntax stays as text. `None` if the snippet is past a limit.
pub(super) fn parse(snippet: &str) -> Option<Vec<Part>> {
    let (rest, spent) = (snippet.chars().peekable(), Rc::default());
    let mut parser = Parser { rest, transforms: 0, spent, slips: 0 };
    let (parts, _) = parser.parts(0);
    (parser.slips <= MAX_SLIPS).then_some(parts)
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

struct Parser<'a> {
    rest: Peekable<Chars<'a>>,
    /// How many transforms there have been, and the time that they share.
    transforms: usize,
    spent: Rc<Cell<Duration>>,
    slips: usize,
}

fn push_text(parts: &mut Vec<Part>, new: &str) {
    match parts.last_mut() {
        Some(Part::Text(text)) => text.push_str(new),
        _ => parts.push(Part::Text(new.into())),
    }
}

impl Parser<'_> {
    fn eat(&mut self, wanted: char) -> bool {
        self.rest.next_if_eq(&wanted).is_some()
    }

    /// The character that `c` stands for. A backslash escapes only those in `special`.
    fn unescape(&mut self, c: char, special: &str) -> char {
        self.rest.next_if(|next| c == '\\' && special.contains(*next)).unwrap_or(c)
    }

    /// Reads to the end of the text, or at a `depth` to the closing brace. Says whether that came.
    fn parts(&mut self, depth: usize) -> (Vec<Part>, bool) {
        let mut parts = Vec::new();
        while let Some(c) = self.rest.next().filter(|_| self.slips <= MAX_SLIPS) {
            let opens = |c: &char| c.is_ascii_alphanumeric() || matches!(c, '_' | '{');
            if c == '}' && depth > 0 {
                return (parts, true);
            } else if c == '$' && depth >= MAX_DEPTH && self.rest.peek().is_some_and(opens) {
                self.slips = usize::MAX;
            } else if c == '$' && self.rest.peek().is_some_and(opens) {
                let start = self.rest.clone();
                if let Some(read) = self.dollar(depth + 1) {
                    parts.extend(read);
                } else {
                    (self.rest, self.slips) = (start, self.slips.saturating_add(1));
                    push_text(&mut parts, "$");
                }
            } else {
                push_text(&mut parts, self.unescape(c, "$}\\").encode_utf8(&mut [0; 4]));
            }
        }
        (parts, false)
    }

    /// Reads what follows a dollar sign. A placeholder that is never closed gives text and its content.
    fn dollar(&mut self, depth: usize) -> Option<Vec<Part>> {
        let has_braces = self.eat('{');
        let is_number = self.rest.peek()?.is_ascii_digit();
        let belongs =
            |c: &char| c.is_ascii_digit() || !is_number && (c.is_ascii_alphabetic() || *c == '_');
        let name: String = std::iter::from_fn(|| self.rest.next_if(belongs)).collect();
        let number = if is_number { Some(name.parse().ok()?) } else { None };
        let (mut content, mut choices, mut transform) = (Vec::new(), Vec::new(), None);
        match if has_braces { self.rest.next()? } else { '}' } {
            _ if name.is_empty() => return None,
            '}' => (),
            ':' => match self.parts(depth) {
                (inner, true) => content = inner,
                (mut inner, false) => {
                    inner.insert(0, Part::Text(format!("${{{name}:")));
                    return Some(inner);
                }
            },
            '|' if is_number => {
                choices = self.choices()?;
                content.push(Part::Text(choices.first()?.clone()));
            }
            '/' => transform = Some(Rc::new(self.transform()?)),
            _ => return None,
        }
        Some(vec![match number {
            Some(number) => Part::Stop { number, content, choices, transform },
            None => Part::Variable { name, default: content, transform },
        }])
    }

    fn choices(&mut self) -> Option<Vec<String>> {
        let mut choices = vec![String::new()];
        loop {
            match self.rest.next()? {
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
            match self.rest.next()? {
                c if c == end => return Some(text),
                c => text.push(self.unescape(c, "$}\\/:")),
            }
        }
    }

    /// Reads `pattern/format/options}`.
    fn transform(&mut self) -> Option<Transform> {
        let (mut pattern, mut format) = (String::new(), Vec::new());
        while let Some(c) = self.rest.next_if(|c| *c != '/') {
            pattern.push(c);
            pattern.extend(self.rest.next_if(|_| c == '\\'));
        }
        self.rest.next()?;
        loop {
            match self.rest.next()? {
                '/' => break,
                '$' if self.rest.peek().is_some_and(|c| c.is_ascii_digit() || *c == '{') => {
                    format.push(self.group()?)
                }
                c => format.push(Format::Text(self.unescape(c, "$}\\/").into())),
            }
        }
        self.transforms += 1;
        let options = self.text_until('}')?;
        Some(Transform::new(
            if self.transforms > MAX_TRANSFORMS { "(*FAIL)" } else { &pattern },
            format,
            &options,
            self.spent.clone(),
        ))
    }

    /// Reads what follows a dollar sign in a transform's format.
    fn group(&mut self) -> Option<Format> {
        let has_braces = self.eat('{');
        let digits: String =
            std::iter::from_fn(|| self.rest.next_if(char::is_ascii_digit)).collect();
        let number = digits.parse().ok()?;
        if !has_braces || self.eat('}') {
            return Some(Format::Group { number, case: String::new() });
        }
        self.eat(':').then_some(())?;
        let (matched, unmatched) = match self.rest.next_if(|c| "/+?-".contains(*c)) {
            Some('/') => return Some(Format::Group { number, case: self.text_until('}')? }),
            Some('+') => (Some(self.text_until('}')?), String::new()),
            Some('?') => (Some(self.text_until(':')?), self.text_until('}')?),
            _ => (None, self.text_until('}')?),
        };
        Some(Format::Either { number, matched, unmatched })
    }
}
