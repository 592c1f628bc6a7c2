//! Works out the text of a snippet, and where its stops are.

use std::collections::HashMap;

use super::{
    stops::{Stop, Stops},
    syntax::{MAX_DEPTH, Part, parse},
};
use crate::text::characters::{char_count, with_line_end};

/// How many bytes and parts a snippet may expand to. Mirrors of mirrors grow fast.
const MAX_SIZE: usize = 1 << 20;
const MAX_PARTS: usize = 10_000;

/// How many stops and mirrors it may have. Each key goes through all of them.
const MAX_STOPS: usize = 500;

/// What the place of a snippet adds to it.
pub(crate) struct Surroundings<'a> {
    /// What each line end becomes, with the next line's indentation.
    pub line_break: &'a str,
    /// What a tab at the start of a line becomes.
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
    /// The last line has only white space so far.
    is_indenting: bool,
    size: usize,
    /// The greatest number so far. A variable that is not known becomes a stop after all others.
    last_number: u32,
    /// The numbers that such variables have got. A name that comes again is a mirror.
    unknown: HashMap<&'a str, u32>,
    edges: Vec<i32>,
    stops: Vec<Stop>,
}

impl<'a> Writer<'a> {
    fn collect(&mut self, parts: &'a [Part]) {
        for part in parts {
            match part {
                Part::Stop { number, content, .. } => {
                    self.last_number = self.last_number.max(*number);
                    if !content.is_empty() {
                        self.contents.entry(*number).or_insert(content);
                        self.collect(content);
                    }
                }
                Part::Variable { default, .. } => self.collect(default),
                Part::Text(_) => (),
            }
        }
    }

    fn push(&mut self, text: &str) {
        self.is_indenting &= text.trim().is_empty();
        self.text += text;
        self.length += char_count(text);
    }

    /// Writes `parts`. Inside a mirror, stops are only text.
    fn write(&mut self, parts: &'a [Part], in_mirror: bool) -> Option<()> {
        for part in parts {
            self.size += 1;
            if self.size > MAX_PARTS
                || self.text.len() > MAX_SIZE
                || self.within.len() > MAX_DEPTH
                || self.stops.len() >= MAX_STOPS
            {
                return None;
            }
            match part {
                Part::Text(text) => {
                    for line in text.split_inclusive('\n') {
                        let rest = if self.is_indenting {
                            line.trim_start_matches([' ', '\t'])
                        } else {
                            line
                        };
                        self.push(&line[..line.len() - rest.len()].replace('\t', self.around.tab));
                        self.push(&with_line_end(rest, self.around.line_break));
                        self.is_indenting |= line.ends_with('\n');
                    }
                }
                Part::Variable { name, default, transform } => match (self.around.variable)(name)
                    .or(transform.as_ref().map(|_| String::new()))
                {
                    Some(value) if transform.is_some() || !value.is_empty() => {
                        self.push(&transform.as_ref().map_or(value.clone(), |it| it.apply(&value)));
                    }
                    Some(_) => self.write(default, in_mirror)?,
                    None => {
                        let is_mirror = self.unknown.contains_key(name.as_str());
                        self.last_number = self.last_number.saturating_add(1);
                        let number = *self.unknown.entry(name).or_insert(self.last_number);
                        let stop = Stop { number, is_mirror, ..Stop::default() };
                        self.write_stop(stop, in_mirror, |this| {
                            this.push(if default.is_empty() { name } else { "" });
                            this.write(default, in_mirror)
                        })?;
                    }
                },
                Part::Stop { number, .. } if self.within.contains(number) => (),
                Part::Stop { number, content, choices, transform } => {
                    // The final stop has no mirrors, so each has its own text.
                    let shared = self.contents.get(number).copied().filter(|_| *number != 0);
                    let shared = shared.unwrap_or(content);
                    let is_mirror = transform.is_some()
                        || !shared.is_empty() && !std::ptr::eq(shared, &content[..]);
                    let stop = Stop {
                        number: *number,
                        is_mirror,
                        choices: choices.clone(),
                        transform: transform.clone(),
                        ..Stop::default()
                    };
                    self.write_stop(stop, in_mirror, |this| {
                        this.write(shared, in_mirror || is_mirror)
                    })?;
                }
            }
        }
        Some(())
    }

    fn write_stop(
        &mut self,
        mut stop: Stop,
        in_mirror: bool,
        write: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let (place, start, offset) = (self.stops.len(), self.text.len(), self.length);
        stop.open = self.edges.len();
        self.edges.push(offset);
        self.within.push(stop.number);
        write(self)?;
        self.within.pop();
        if let Some(transform) = &stop.transform {
            let plain = self.text.split_off(start);
            self.edges.truncate(stop.open + 1);
            self.length = offset;
            self.push(&transform.apply(&plain));
        }
        stop.close = self.edges.len();
        self.edges.push(self.length);
        if !in_mirror {
            self.stops.insert(place, stop);
        }
        Some(())
    }
}

/// The text of a snippet that goes in at the offset `start`, and its stops. A snippet that is
/// too large is its own text.
pub(crate) fn expand(snippet: &str, start: i32, around: &Surroundings) -> (String, Stops) {
    let parts = parse(snippet);
    let written = parts.as_deref().and_then(|parts| {
        let (contents, within, text, size, last_number, stops) = Default::default();
        let mut writer = Writer {
            around,
            contents,
            within,
            text,
            length: start,
            is_indenting: true,
            size,
            last_number,
            unknown: HashMap::new(),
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
    use crate::text::fuzz;

    fn expanded(snippet: &str) -> (String, Stops) {
        let variable = |name: &str| {
            ["YEAR", "EMPTY"].contains(&name).then(|| name.replace("EMPTY", "").to_lowercase())
        };
        expand(snippet, 0, &Surroundings { line_break: "\n ", tab: "__", variable: &variable })
    }

    #[test]
    fn nothing_of_the_text_is_lost() {
        for (snippet, text) in [
            (r"\\begin{$1} \$1 \} \x $ a$", r"\begin{} $1 } \x $ a$"),
            ("$1 ${1:a ${2:b}} $2 ${0:x}", "a b a b b x"),
            (r"${1|a\,b,c|}$1", "a,ba,b"),
            ("a\n\tb", "a\n __b"),
            ("$YEAR ${EMPTY:d} $EMPTY$OTHER ${OTHER:e}", "year d OTHER e"),
            ("${1:a}${1/(.*)/${1:/upcase}/g}!", "aA!"),
            ("${1:a_b c} ${1/(.*)/${1:/pascalcase}-${1:/camelcase}/}", "a_b c ABC-aBC"),
            (
                r"${1:a/B}${1/(\/)|b/${1:?_:\/}/gi}${1/x/${1:-none}/}${1/(a)/${1:+y}$1${1}/}",
                "a/Ba_/noneyaa/B",
            ),
            ("${YEAR/^(.)/${1:/capitalize}/}${YEAR/(/x/}", "Yearyear"),
            ("a\r\nb", "a\n b"),
            (r#"${1:name} = "${net.main.id}""#, r#"name = "${net.main.id}""#),
            ("${1:a} ${} ${2|b} ${#x[@]} $1", "a ${} ${2|b} ${#x[@]} a"),
            ("f(${1:a ${2:b}", "f(${1:a b"),
            ("${1:a} $99999999999 ${2/x", "a $99999999999 ${2/x"),
            ("f(${0:first}, ${0:second})", "f(first, second)"),
            ("a\tb\n\t\tc\td", "a\tb\n ____c\td"),
            ("${NO_SUCH/^$/none/}", "none"),
            ("${1:a$1}${2:$3}${3:$2}", "a"),
        ] {
            assert_eq!(expanded(snippet).0, text);
        }
        let deep = "${1:".repeat(100_000) + &"}".repeat(100_000);
        let doubling: String = (1..30).map(|n| format!("${{{n}:x${0}${0}}}", n + 1)).collect();
        for malformed in [
            "f(${1:a",
            "${}",
            "${1|a}",
            "${1?}",
            "$99999999999",
            &deep,
            &doubling,
            &"${1/a/b/".repeat(100_000),
            &"$1".repeat(10_000),
        ] {
            assert!(expanded(malformed).0 == malformed);
        }
    }

    #[test]
    fn a_transform_beyond_its_bounds_leaves_the_text_as_it_is() {
        let text = "a".repeat(60) + "b";
        let (large, limitless) =
            (format!("./{}/g", "x".repeat(1000)), "(*LIMIT_MATCH=999999999)^(a+)+$/x/");
        for transform in ["^(a+)+$/x/", "(a|aa)*c|^$/x/g", limitless, &large] {
            assert_eq!(expanded(&format!("${{1:{text}}}${{1/{transform}}}")).0, text.repeat(2));
        }
    }

    fn generated(rng: &mut fastrand::Rng, depth: u32) -> String {
        let patterns =
            ["(", ")", "a", "+", "*", "|", ".", "^", "$", "(a+)", "\\1", "?", "{99}", "\\K", "é"];
        let part = |rng: &mut fastrand::Rng| {
            let name = ["0", "1", "2", "3", "YEAR", "OTHER"][rng.usize(..6)];
            match rng.u8(..if depth == 0 { 4 } else { 6 }) {
                0 => fuzz::text_of(rng, &["a", "aaaaaaaaaaaa", "é", "\n", "\t", "\\$"], 4),
                1 => format!("${name} "),
                2 => "${1|a,b|}".into(),
                3 => {
                    let format = fuzz::text_of(rng, &["$1", "${0:/upcase}", "${1:?a:b}", "x"], 4);
                    format!("${{{name}/{}/{format}/g}}", fuzz::text_of(rng, &patterns, 7))
                }
                _ => format!("${{{name}:{}}}", generated(rng, depth - 1)),
            }
        };
        (0..rng.u8(..6)).map(|_| part(rng)).collect()
    }

    #[test]
    fn no_generated_snippet_outgrows_its_bounds() {
        fuzz::run(|rng| {
            let snippet = generated(rng, 3);
            let snippet = fuzz::damaged(rng, snippet, &["}", "$", "/", "\\"]);
            let (text, mut stops) = expanded(&snippet);
            assert!(
                text.len() <= 2 * MAX_SIZE && stops.whole().end == char_count(&text),
                "{snippet}"
            );
            while stops.advance(true) {
                assert!(stops.current_range().end <= stops.whole().end, "{snippet}");
            }
        });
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
