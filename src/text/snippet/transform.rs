//! A snippet's transform, such as `/(.*)/${1:/upcase}/`, on GLib's regular expressions.
//!
//! A transform comes from a server, and runs on each key. So its time and size are bounded, and one
//! that goes beyond a bound leaves the text as it is.

use std::{
    cell::Cell,
    rc::Rc,
    time::{Duration, Instant},
};

use gtk::glib::{self, RegexCompileFlags, RegexMatchFlags, translate::*};

/// The longest pattern, and the longest text that is transformed, in bytes.
const MAX_INPUT: usize = 512;
const MAX_OUTPUT: usize = 16 << 10;
/// How often the expression may go back for one place in the text. Only a pattern's very start can
/// set this, so the group after it keeps a server's from doing so.
const LIMIT: &str = "(*LIMIT_MATCH=5000)(?:)";
/// Once the transforms of a snippet have taken this long in all, none of them is run again.
const PATIENCE: Duration = Duration::from_millis(100);

/// One part of what a match is replaced with.
pub(super) enum Format {
    Text(String),
    /// A group of the match, in the case that is named, such as `upcase`.
    Group {
        number: i32,
        case: String,
    },
    /// One text if the group has matched something, which is the group itself if there is none.
    Either {
        number: i32,
        matched: Option<String>,
        unmatched: String,
    },
}

pub(crate) struct Transform {
    regex: Option<glib::Regex>,
    format: Vec<Format>,
    is_global: bool,
    spent: Rc<Cell<Duration>>,
}

impl Transform {
    pub(super) fn new(
        pattern: &str,
        format: Vec<Format>,
        options: &str,
        spent: Rc<Cell<Duration>>,
    ) -> Self {
        let named = [
            ('i', RegexCompileFlags::CASELESS),
            ('m', RegexCompileFlags::MULTILINE),
            ('s', RegexCompileFlags::DOTALL),
        ];
        let flags = named.into_iter().filter(|it| options.contains(it.0)).map(|it| it.1).collect();
        let compile = || {
            glib::Regex::new(&format!("{LIMIT}{pattern}"), flags, RegexMatchFlags::empty()).ok()?
        };
        let regex = (pattern.len() <= MAX_INPUT && !pattern.contains('\0')).then(compile).flatten();
        Self { regex, format, is_global: options.contains('g'), spent }
    }

    pub fn apply(&self, text: &str) -> String {
        let start = Instant::now();
        let is_allowed = text.len() <= MAX_INPUT && self.spent.get() < PATIENCE;
        let result = is_allowed.then(|| self.replace(text, start)).flatten();
        // Quick ones do not add up, however long the user types.
        self.spent.update(|spent| spent + start.elapsed().saturating_sub(PATIENCE / 1000));
        result.unwrap_or_else(|| text.into())
    }

    fn replace(&self, text: &str, start: Instant) -> Option<String> {
        let input = glib::GString::from(text);
        let found = first_match(self.regex.as_ref()?, input.as_gstr())?;
        let span = |number| {
            let (from, to) = found.fetch_pos(number)?;
            Some(usize::try_from(from).ok()?..usize::try_from(to).ok()?)
        };
        let has_default =
            |it: &Format| matches!(it, Format::Either { unmatched, .. } if !unmatched.is_empty());
        let (mut result, mut copied) = (String::new(), 0);
        if !found.matches() && self.format.iter().any(has_default) {
            return self.write(&mut result, |_| "").map(|()| result);
        }
        while found.matches() {
            let whole = span(0)?;
            result += text.get(copied..whole.start)?;
            copied = whole.end;
            self.write(&mut result, |number| {
                span(number).and_then(|it| text.get(it)).unwrap_or_default()
            })?;
            if self.spent.get() + start.elapsed() > PATIENCE {
                return None;
            } else if !self.is_global || !found.next().ok()? {
                break;
            }
        }
        Some(result + text.get(copied..)?)
    }

    fn write<'a>(&self, result: &mut String, group: impl Fn(i32) -> &'a str) -> Option<()> {
        for part in &self.format {
            match part {
                Format::Text(text) => *result += text,
                Format::Group { number, case } => *result += &in_case(group(*number), case),
                Format::Either { number, unmatched, .. } if group(*number).is_empty() => {
                    *result += unmatched
                }
                Format::Either { number, matched, .. } => {
                    *result += matched.as_deref().unwrap_or(group(*number))
                }
            }
            (result.len() <= MAX_OUTPUT).then_some(())?;
        }
        Some(())
    }
}

fn in_case(text: &str, case: &str) -> String {
    let with_first = |word: &str, is_upper: bool| {
        let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        (if is_upper { first.to_uppercase() } else { first.to_lowercase() }) + rest
    };
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    match case {
        "upcase" => text.to_uppercase(),
        "downcase" => text.to_lowercase(),
        "capitalize" => with_first(text, true),
        "pascalcase" => words.map(|word| with_first(word, true)).collect(),
        "camelcase" => words.enumerate().map(|(at, word)| with_first(word, at > 0)).collect(),
        _ => text.into(),
    }
}

/// `None` beyond a bound. `Regex::match_` of glib-rs would leak then, and panic in a debug build.
fn first_match<'a>(regex: &glib::Regex, text: &'a glib::GStr) -> Option<glib::MatchInfo<'a>> {
    let (mut found, mut error) = (std::ptr::null_mut(), std::ptr::null_mut());
    // SAFETY: GLib gives one reference to each result that it sets, and the match borrows `text`.
    unsafe {
        glib::ffi::g_regex_match_full(
            regex.to_glib_none().0,
            text.as_ptr(),
            -1,
            0,
            0,
            &mut found,
            &mut error,
        );
        let (found, error): (Option<glib::MatchInfo>, Option<glib::Error>) =
            (from_glib_full(found), from_glib_full(error));
        found.filter(|_| error.is_none())
    }
}
