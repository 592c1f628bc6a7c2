//! When Enter may take one of a server's rows unasked, and which rows come first.
//!
//! In code, Enter mostly means a new line. So a row is taken only where what was typed is plainly
//! unfinished: it is in code, it is the start of that row's name, and it is no name by itself.

use std::rc::Rc;

use super::{language::Language, reply::ReplyItem};
use crate::{matching::Query, source::context::Context, text::characters::is_word_char};

/// How many characters before the word are read for comments, strings and names.
const REACH: i32 = 200_000;
/// What lifts any prefix above an exact match.
const BONUS: f64 = 0.16;
/// At most this many rows get that.
const LIFTED: usize = 50;

/// Matches below this score are weak. Two of them are alike if they differ by less than `ALIKE`.
const WEAK: f64 = 0.67;
const ALIKE: f64 = 0.003;
/// At most this many weak matches are compared for that.
const SCORED: usize = 1000;

/// The entries of one reply, in the server's order.
#[derive(Default)]
pub(super) struct Names(pub Vec<Rc<ReplyItem>>);

impl Names {
    /// Whether `word` is a name that needs no import.
    pub fn have(&self, word: &str) -> bool {
        // The first word of `then .. end`, or of `add-apt-repository`, may be all that is meant.
        let is_whole = |rest: &str| !rest.starts_with(is_word_char);
        self.0
            .iter()
            .any(|entry| !entry.imports && entry.key.strip_prefix(word).is_some_and(is_whole))
    }

    /// Puts the best matches in the server's order, if they are all weak and score much alike.
    fn in_servers_order(&self, filter: &str, query: &Query) -> Vec<(String, f64)> {
        let has_letters = |entry: &&Rc<ReplyItem>| {
            let mut letters = entry.key.bytes();
            filter.bytes().all(|wanted| letters.any(|it| it.eq_ignore_ascii_case(&wanted)))
        };
        let scored =
            self.0.iter().filter(has_letters).take(SCORED).map(|it| (it, query.score(&it.key)));
        let mut scored: Vec<_> = scored.collect();
        let best = scored.iter().map(|it| it.1).fold(0.0, f64::max);
        scored.retain(|it| best < WEAK && it.1 > best - ALIKE);
        let lift = |(at, (entry, score)): (usize, &(&Rc<ReplyItem>, f64))| {
            (entry.key.clone(), best - score + 1e-9 * (LIFTED - at) as f64)
        };
        scored.iter().take(LIFTED).enumerate().map(lift).collect()
    }

    /// Lifts the names that start with `filter` above one that may need an import, if the server
    /// ranks them higher and only the score would not.
    pub fn bonuses(&self, filter: &str, query: &Query) -> Vec<(String, f64)> {
        let starts = |entry: &&Rc<ReplyItem>| {
            entry.key.get(..filter.len()).is_some_and(|it| it.eq_ignore_ascii_case(filter))
        };
        let matches = || self.0.iter().filter(starts);
        let best =
            matches().min_by_key(|it| (it.key.len() != filter.len(), !it.key.starts_with(filter)));
        if best.is_none() {
            return self.in_servers_order(filter, query);
        }
        let Some(best) = best.filter(|it| it.imports) else { return Vec::new() };
        let higher =
            matches().filter(|it| it.rank < best.rank && !it.imports && it.key != best.key);
        higher.take(LIFTED).map(|entry| (entry.key.clone(), BONUS)).collect()
    }
}

/// The text before the word that is being completed. It is read once for each word.
pub(super) struct TextBefore {
    /// The run that it was read for.
    context: Context,
    before: String,
    /// Any word may stand here, whether it is a name or not.
    pub is_prose: bool,
    /// The line above ends in a comment or is a directive, which hides how the code there ends.
    follows_remark: bool,
}

/// Whether the word after `before` is an argument or a value, in a language that needs no quotes for
/// those, as a shell does not.
fn is_bare_word(before: &str, language: &Language) -> bool {
    let has_them = language.word_characters == "-" && language.open_prose("#") == Some("#");
    let line = before.rsplit('\n').next().unwrap_or_default().trim_end();
    has_them && !line.is_empty() && !line.ends_with([';', '|', '&', '(', '$', '{', '`'])
}

impl TextBefore {
    pub fn read(context: &Context, language: &Language) -> Self {
        let start = context.word_start().nearest();
        let reach = start.saturating_sub(REACH)..start;
        let before = context.editable_text().map(|text| text.slice(reach)).unwrap_or_default();
        let is_highlighted = context.editable_text().is_some_and(|it| it.is_in_comment_or_string());
        let above = before.trim_end().rsplit('\n').next().unwrap_or_default();
        Self {
            context: context.clone(),
            is_prose: is_highlighted
                || language.open_prose(&before).is_some()
                || is_bare_word(&before, language),
            follows_remark: language.open_prose(above).is_some()
                || above.trim_start().starts_with('#'),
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
        while let Some((code, _)) = before.strip_suffix("*/").and_then(|it| it.rsplit_once("/*")) {
            before = code.trim_end();
        }
        // A block starts with a statement, and the value of a variable does not.
        let opens_block = before.ends_with('{');
        let goes_on = before
            .trim_end_matches(|c: char| c == '{' || c.is_whitespace())
            .ends_with([',', '(', '[', '=', '+', '-', '*', '&', '|', '?', '.', '\\']);
        !goes_on
            && !self.follows_remark
            && (starts_line || opens_block || before.is_empty() || before.ends_with([';', '}']))
    }

    /// Whether a whole name is still unfinished, because a function alone is no statement.
    pub fn need_call(&self, entry: &ReplyItem, word: &str) -> bool {
        let is_call = entry.text.strip_prefix(word).is_some_and(|rest| rest.starts_with('('));
        is_call && entry.is_function() && self.starts_statement()
    }
}
