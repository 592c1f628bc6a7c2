//! What inline completion offers: the text that all matches have after what was typed.

use unicode_segmentation::UnicodeSegmentation;

use crate::{
    characters::{is_line_break, is_word_char},
    flow::{
        gather::{listing::Candidate, word::Word},
        jobs::gate::{AppCalls, Interrupted},
    },
};

/// If more matches than this start with the typed text, they are not compared.
const MOST_MATCHES: u32 = 2000;

/// It is empty if there is nothing to offer. Matches that do not start with the typed text have no
/// say in it.
pub(crate) fn of(app: &AppCalls, word: &Word) -> Result<String, Interrupted> {
    let (caret, mut common) = (app.text.caret(), None::<String>);
    if app.text.slice(caret..caret + 1).contains(is_word_char) {
        return Ok(String::new());
    }
    for rank in 0..word.listing.len().min(MOST_MATCHES + 1) {
        let rest = app.call(|| word.listing.get(rank).and_then(|it| rest_of(&it, caret)))?;
        let Some(rest) = rest else { continue };
        let known = common.get_or_insert_with(|| rest.clone());
        let same = common_prefix(known, &rest).len();
        // Neither text may be cut inside a grapheme.
        let is_edge =
            |text: &str, at| at == text.len() || text.grapheme_indices(true).any(|it| it.0 == at);
        let end = (0..=same).rfind(|at| is_edge(known, *at) && is_edge(&rest, *at));
        known.truncate(end.filter(|_| rank < MOST_MATCHES).unwrap_or(0));
        if known.is_empty() {
            break;
        }
    }
    Ok(common.unwrap_or_default())
}

/// What a match has after its filter, if it starts with that in either case. This calls the app.
fn rest_of(found: &Candidate, caret: i32) -> Option<String> {
    let (text, filter) = (found.plain_text(), found.place.context.filter());
    let mut rest = text.chars();
    let starts = filter
        .chars()
        .all(|typed| rest.next().is_some_and(|c| c.to_lowercase().eq(typed.to_lowercase())));
    let fits = starts && !filter.is_empty() && found.place.range.end == caret;
    fits.then(|| rest.take_while(|c| !is_line_break(*c)).collect())
}

fn common_prefix<'a>(text: &'a str, other: &str) -> &'a str {
    let same = text.chars().zip(other.chars()).take_while(|(one, other)| one == other);
    &text[..same.map(|(c, _)| c.len_utf8()).sum()]
}
