//! What inline completion offers: the text that all matches have after what was typed, or the rest
//! of the best one.

use unicode_segmentation::UnicodeSegmentation;

use crate::{
    editor::{Text, Written, write},
    flow::{
        gather::{listing::Candidate, lookup::Lookup},
        jobs::gate::{AppCalls, Interrupted},
    },
    source::{SourceExt, defaults},
    text::{
        characters::{after_typed, char_count, is_line_break, is_word_char},
        plan::{Landing, Plan},
    },
};

/// If more matches than this start with the typed text, they are not compared.
const MOST_MATCHES: u32 = 2000;

pub(crate) struct Suffix {
    typed: String,
    /// What is offered after the typed text.
    rest: String,
    /// What the two become if they are kept.
    spelling: String,
    /// The match whose whole text that is.
    pub whole: Option<Candidate>,
}

/// A match that starts with what was typed, in either case.
struct Fit {
    found: Candidate,
    /// Its text, up to where the typed text ends, and from there to the end of its first line.
    head: String,
    rest: String,
    has_more_lines: bool,
}

impl Fit {
    fn new(found: &Candidate, text: &str) -> Option<Self> {
        let filter = found.place.context.filter();
        let rest = after_typed(text, &filter)
            .filter(|_| !filter.is_empty() || found.place.is_open_on_empty())?;
        let (head, line) = (&text[..text.len() - rest.len()], rest.split(is_line_break).next()?);
        Some(Self {
            found: found.clone(),
            head: head.into(),
            rest: line.into(),
            has_more_lines: line != rest,
        })
    }

    fn is_as_typed(&self) -> bool {
        self.head == self.found.place.context.filter()
    }

    fn typed(&self, text: &dyn Text) -> String {
        text.slice(self.found.place.filter_start()..text.caret())
    }
}

impl Suffix {
    /// `None` if there is nothing to offer. Pinned rows have no say in it, and neither have matches
    /// that do not start with the typed text.
    pub fn of(
        app: &AppCalls,
        word: &Lookup,
        best_match: bool,
    ) -> Result<Option<Self>, Interrupted> {
        let caret = app.text.caret();
        if app.text.slice(caret..caret + 1).contains(is_word_char) {
            return Ok(None);
        }
        let ranks = 0..word.listing.len().min(MOST_MATCHES + 1);
        let matches = ranks.filter_map(|rank| Some((rank, word.listing.get(rank)?)));
        let matches = matches.filter(|(_, it)| {
            !it.place.source.pinned()
                && it.place.range().end == caret
                && defaults::is_sensitive(&it.item)
        });
        let suffix =
            if best_match { Self::of_best(app, matches)? } else { Self::of_all(app, matches)? };
        Ok(suffix.filter(|it| !it.rest.is_empty()))
    }

    fn of_best(
        app: &AppCalls,
        matches: impl Iterator<Item = (u32, Candidate)>,
    ) -> Result<Option<Self>, Interrupted> {
        for (_, found) in matches {
            let (spelling, key) = app.call(|| (found.plain_text(), found.text()))?;
            let by_keyword = |all: &[String]| all.iter().find_map(|it| Fit::new(&found, it));
            let fit = Fit::new(&found, &spelling).or_else(|| Fit::new(&found, &key));
            if let Some(fit) =
                app.call(|| fit.or_else(|| defaults::with_keywords(&found.item, by_keyword)))?
            {
                return Ok(Some(Self {
                    typed: fit.typed(&*app.text),
                    rest: fit.rest,
                    spelling,
                    whole: Some(found),
                }));
            }
        }
        Ok(None)
    }

    fn of_all(
        app: &AppCalls,
        matches: impl Iterator<Item = (u32, Candidate)>,
    ) -> Result<Option<Self>, Interrupted> {
        let (mut fits, mut rest) = (Vec::new(), None::<String>);
        for (rank, found) in matches {
            let Some(fit) = Fit::new(&found, &app.call(|| found.plain_text())?) else { continue };
            let known = rest.get_or_insert_with(|| fit.rest.clone());
            known.truncate(common_length(known, &fit.rest));
            if known.is_empty() || rank == MOST_MATCHES {
                return Ok(None);
            }
            fits.push(fit);
        }
        let Some((rest, first)) = rest.zip(fits.first()) else { return Ok(None) };
        let wholes = fits.iter().filter(|it| it.rest == rest && !it.has_more_lines);
        let whole = wholes.min_by_key(|it| !it.is_as_typed());
        // Where the matches spell the typed letters in several ways, those stay.
        let model = whole.or(Some(first).filter(|_| fits.iter().all(|it| it.head == first.head)));
        let typed = model.unwrap_or(first).typed(&*app.text);
        let spelling = model.map_or(&typed, |it| &it.head).clone() + &rest;
        Ok(Some(Self { typed, rest, spelling, whole: whole.map(|it| it.found.clone()) }))
    }

    /// Puts the rest after the `caret`, and selects it.
    pub fn plan(&self, caret: i32) -> Plan {
        Plan { landing: Landing::Selected, ..Plan::replacing(caret..caret, &self.rest) }
    }

    /// Gives the text before the caret the spelling of the matches. Returns false if that is not
    /// the text that was offered, or if the app refuses.
    pub fn respell(&self, text: &dyn Text) -> bool {
        let offered = self.typed.clone() + &self.rest;
        let range = text.caret() - char_count(&offered)..text.caret();
        text.slice(range.clone()) == offered
            && (offered == self.spelling
                || write(text, &Plan::replacing(range, &self.spelling)) != Written::Refused)
    }
}

/// How many bytes two texts have in common at their starts. Neither is cut inside a grapheme.
fn common_length(text: &str, other: &str) -> usize {
    let same =
        text.graphemes(true).zip(other.graphemes(true)).take_while(|(one, other)| one == other);
    same.map(|(grapheme, _)| grapheme.len()).sum()
}
