//! When Enter may take one of a server's rows unasked, and which rows come first.
//!
//! In code, Enter mostly means a new line. So a row is taken only where what was typed is plainly
//! unfinished: it is in code, it is the start of that row's name, and it is no name by itself.

use std::rc::Rc;

use gtk::prelude::*;

use super::{language::Language, reply::Entry};
use crate::{characters::is_word_char, context::Context, editor::is_in_comment_or_string};

/// How many characters before the word are read for comments, strings and names.
const REACH: i32 = 200_000;
/// What lifts any prefix above an exact match.
const BONUS: f64 = 0.16;
/// At most this many rows get that.
const LIFTED: usize = 50;

/// The entries of one reply, in the server's order.
#[derive(Default)]
pub(super) struct Names(pub Vec<Rc<Entry>>);

impl Names {
    /// Whether `word` is a name that needs no import.
    pub fn have(&self, word: &str) -> bool {
        self.0.iter().any(|entry| entry.key == word && !entry.imports)
    }

    /// Lifts the names that start with `filter` above one that may need an import, if the server
    /// ranks them higher and only the score would not.
    pub fn bonuses(&self, filter: &str) -> Vec<(String, f64)> {
        let starts = |entry: &&Rc<Entry>| {
            entry.key.get(..filter.len()).is_some_and(|it| it.eq_ignore_ascii_case(filter))
        };
        let matches = || self.0.iter().filter(starts);
        let best =
            matches().min_by_key(|it| (it.key.len() != filter.len(), !it.key.starts_with(filter)));
        let Some(best) = best.filter(|it| it.imports) else { return Vec::new() };
        let higher =
            matches().filter(|it| it.rank < best.rank && !it.imports && it.key != best.key);
        higher.take(LIFTED).map(|entry| (entry.key.clone(), BONUS)).collect()
    }
}

/// The text before the word that is being completed. It is read once for each word.
pub(super) struct Surroundings {
    /// The run that it was read for.
    context: Context,
    before: String,
    pub is_prose: bool,
}

impl Surroundings {
    pub fn read(context: &Context, language: &Language) -> Self {
        let start = context.word_start().nearest();
        let before = context.text(start.saturating_sub(REACH)..start);
        let is_highlighted =
            context.view().is_some_and(|view| is_in_comment_or_string(&view.buffer()));
        Self {
            context: context.clone(),
            is_prose: is_highlighted || language.ends_in_prose(&before),
            before,
        }
    }

    pub fn are_of(&self, context: &Context) -> bool {
        let start = self.context.filter_start();
        context.word_start().now() == Some(start)
            && self.context.revision().all(|edit| edit.at >= start)
    }

    /// Whether the text has `word` as a whole name. A server may not know yet of one that is new.
    pub fn have(&self, word: &str, is_in_name: impl Fn(char) -> bool) -> bool {
        let is_whole = |(at, _): (usize, &str)| {
            !self.before[..at].ends_with(&is_in_name)
                && !self.before[at + word.len()..].starts_with(&is_in_name)
        };
        self.before.match_indices(word).any(is_whole)
    }

    /// Whether the word is the first of a statement, and not of an element or an operand.
    fn starts_statement(&self) -> bool {
        let mut before = self.before.trim_end();
        let starts_line = self.before[before.len()..].contains('\n');
        if let Some((code, _)) = before.strip_suffix("*/").and_then(|it| it.rsplit_once("/*")) {
            before = code.trim_end();
        }
        // A block starts with a statement, and the value of a variable does not.
        let opens_block = before.ends_with('{');
        let goes_on = before
            .trim_end_matches(|c: char| c == '{' || c.is_whitespace())
            .ends_with([',', '(', '[', '=', '+', '-', '*', '&', '|', '?', '.', '\\']);
        !goes_on
            && (starts_line || opens_block || before.is_empty() || before.ends_with([';', '}']))
    }

    /// Whether a whole name is still unfinished, because a function alone is no statement.
    pub fn need_call(&self, entry: &Entry, word: &str) -> bool {
        let is_call = entry.text.strip_prefix(word).is_some_and(|rest| rest.starts_with('('));
        is_call && entry.is_function() && self.starts_statement()
    }
}

/// Whether `filter` is the start of the entry's name, just as that is spelt.
pub(super) fn is_start(filter: &str, entry: &Entry) -> bool {
    filter.contains(is_word_char) && entry.key.starts_with(filter)
}
