//! Reads a snippet in the syntax of the Language Server Protocol, and works out its text.

use std::{collections::HashMap, iter::Peekable, str::Chars};

use super::stops::{Stop, Stops};
use crate::characters::char_count;

/// How deeply placeholders may be nested.
const MAX_DEPTH: usize = 32;
/// How many parts and bytes a snippet may expand to. Mirrors of mirrors grow fast.
const MAX_SIZE: usize = 1 << 20;

enum Part {
    Text(String),
    Stop { number: u32, content: Vec<Part>, choices: Vec<String> },
    Variable { name: String, default: Vec<Part> },
}

struct Parser<'a>(Peekable<Chars<'a>>);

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
        let (mut content, mut choices) = (Vec::new(), Vec::new());
        match if has_braces { self.0.next()? } else { '}' } {
            _ if name.is_empty() || depth > MAX_DEPTH => return None,
            '}' => (),
            ':' => content = self.parts(depth)?,
            '|' if is_number => {
                choices = self.choices()?;
                content.push(Part::Text(choices.first()?.clone()));
            }
            '/' => self.skip_transform()?,
            _ => return None,
        }
        Some(match is_number {
            true => Part::Stop { number: name.parse().ok()?, content, choices },
            false => Part::Variable { name, default: content },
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

    /// Passes `pattern/format/options}`. The value is used as it is.
    fn skip_transform(&mut self) -> Option<()> {
        let (mut slashes, mut in_braces) = (0, false);
        loop {
            match self.0.next()? {
                '\\' => drop(self.0.next()?),
                '$' if slashes == 1 => in_braces |= self.eat('{'),
                '/' if !in_braces => slashes += 1,
                '}' if slashes >= 2 => return Some(()),
                '}' => in_braces = false,
                _ => (),
            }
        }
    }
}

/// What the place of a snippet adds to it.
pub(super) struct Surroundings<'a> {
    /// What follows each line break.
    pub indent: &'a str,
    /// What a tab becomes.
    pub tab: &'a str,
    /// The value of a variable, or `None` if it is not a known one.
    pub variable: &'a dyn Fn(&str) -> Option<String>,
}

struct Writer<'a> {
    around: &'a Surroundings<'a>,
    /// The first content that each number is given. Its other stops mirror that one.
    contents: HashMap<u32, &'a [Part]>,
    /// The numbers whose content is being written.
    within: Vec<u32>,
    text: String,
    length: i32,
    size: usize,
    edges: Vec<i32>,
    stops: Vec<Stop>,
}

impl<'a> Writer<'a> {
    fn collect(&mut self, parts: &'a [Part]) {
        for part in parts {
            match part {
                Part::Stop { number, content, .. } if !content.is_empty() => {
                    self.contents.entry(*number).or_insert(content);
                    self.collect(content);
                }
                Part::Variable { default, .. } => self.collect(default),
                _ => (),
            }
        }
    }

    fn push(&mut self, text: &str) {
        self.text += text;
        self.length += char_count(text);
    }

    /// Writes `parts`. Inside a mirror, stops are only text.
    fn write(&mut self, parts: &'a [Part], in_mirror: bool) -> Option<()> {
        for part in parts {
            self.size += 1;
            if self.size + self.text.len() > MAX_SIZE || self.within.len() > MAX_DEPTH {
                return None;
            }
            match part {
                Part::Text(text) => {
                    let line_break = format!("\n{}", self.around.indent);
                    self.push(&text.replace('\t', self.around.tab).replace('\n', &line_break));
                }
                Part::Variable { name, default } => match (self.around.variable)(name) {
                    Some(value) if !value.is_empty() => self.push(&value),
                    None if default.is_empty() => self.push(name),
                    _ => self.write(default, in_mirror)?,
                },
                Part::Stop { number, .. } if self.within.contains(number) => (),
                Part::Stop { number, content, choices } => {
                    let shared = self.contents.get(number).copied().unwrap_or_default();
                    let is_mirror = !shared.is_empty() && !std::ptr::eq(shared, &content[..]);
                    let (open, place) = (self.edges.len(), self.stops.len());
                    self.edges.push(self.length);
                    self.within.push(*number);
                    self.write(shared, in_mirror || is_mirror)?;
                    self.within.pop();
                    if !in_mirror {
                        let (number, close, choices) = (*number, self.edges.len(), choices.clone());
                        self.stops.insert(place, Stop { number, open, close, is_mirror, choices });
                    }
                    self.edges.push(self.length);
                }
            }
        }
        Some(())
    }
}

/// The text of a snippet that goes in at the offset `start`, and its stops. A snippet that is
/// malformed or too large is its own text.
pub(super) fn expand(snippet: &str, start: i32, around: &Surroundings) -> (String, Stops) {
    let parts = Parser(snippet.chars().peekable()).parts(0);
    let written = parts.as_deref().and_then(|parts| {
        let (contents, within, text, size, stops) = Default::default();
        let mut writer = Writer {
            around,
            contents,
            within,
            text,
            length: start,
            size,
            edges: vec![start],
            stops,
        };
        writer.collect(parts);
        writer.write(parts, false)?;
        writer.edges.push(writer.length);
        Some((writer.text, Stops::new(writer.edges, writer.stops)))
    });
    written.unwrap_or_else(|| {
        (snippet.into(), Stops::new(vec![start, start + char_count(snippet)], Vec::new()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expanded(snippet: &str) -> (String, Stops) {
        let variable = |name: &str| {
            ["YEAR", "EMPTY"].contains(&name).then(|| name.replace("EMPTY", "").to_lowercase())
        };
        expand(snippet, 0, &Surroundings { indent: " ", tab: "__", variable: &variable })
    }

    #[test]
    fn nothing_of_the_text_is_lost() {
        for (snippet, text) in [
            (r"\\begin{$1} \$1 \} \x $ a$", r"\begin{} $1 } \x $ a$"),
            ("$1 ${1:a ${2:b}} $2 ${0:x}", "a b a b b x"),
            (r"${1|a\,b,c|}$1", "a,ba,b"),
            ("a\n\tb", "a\n __b"),
            ("$YEAR ${EMPTY:d} $EMPTY$OTHER ${OTHER:e}", "year d OTHER e"),
            ("${1:a}${1/(.*)/${1:/upcase}/g}!", "aa!"),
            ("${1:a$1}${2:$3}${3:$2}", "a"),
        ] {
            assert_eq!(expanded(snippet).0, text);
        }
        let deep = "${1:".repeat(100_000) + &"}".repeat(100_000);
        let doubling: String = (1..30).map(|n| format!("${{{n}:x${0}${0}}}", n + 1)).collect();
        for malformed in ["f(${1:a", "${}", "${1|a}", "${1?}", "$99999999999", &deep, &doubling] {
            assert!(expanded(malformed).0 == malformed);
        }
    }

    #[test]
    fn any_snippet_has_stops_within_its_text() {
        let pieces = [
            "$", "${", "1", "2", "0", "}", "}", ":", "${1:", "${2:", "|", ",", "\\", "/", "é",
            "\n", "YEAR",
        ];
        let (mut rng, mut visited) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let snippet: String = (0..rng.usize(..12)).filter_map(|_| rng.choice(pieces)).collect();
            let (text, mut stops) = expanded(&snippet);
            assert!(snippet.contains(['$', '\\', '\n']) || text == snippet);
            while stops.advance(true) {
                let range = stops.current_range();
                assert!(
                    0 <= range.start && range.start <= range.end && range.end <= char_count(&text),
                    "{snippet}"
                );
                visited += 1;
            }
        }
        assert!(visited > 1000);
    }
}
