//! The matches that ghost text offers, and what the plan of each would add after the caret.

use gtk::prelude::*;

use crate::{
    editor::{GhostDrawing, Text},
    flow::{
        gather::listing::Candidate,
        insert::accept::{Acceptance, Reach},
        jobs::gate::{AppCalls, Interrupted},
    },
    source::{Extent, defaults::is_sensitive, item::Item},
    text::{
        characters::{after_typed, char_count, is_line_break},
        snippet::varies,
    },
};

/// How many spaces may follow the caret on its line.
const MOST_SPACES: i32 = 256;

/// A match that has been drawn. Lengths count from the start of its filter to the caret.
pub(crate) struct Offer {
    pub found: Candidate,
    /// How much was typed when it was last among the matches.
    pub matched: i32,
    /// The most that has been typed since, and the most of that which was its own text.
    pub typed: i32,
    pub fitted: i32,
    pub is_removed: Box<dyn Fn() -> bool>,
}

/// What a plan puts in from `start` on. The last of that is the `rest`, which is not typed yet.
#[derive(PartialEq)]
pub(crate) struct Addition {
    pub start: i32,
    pub whole: String,
    pub rest: String,
}

#[derive(Default)]
pub(crate) struct Ghost {
    /// The oldest comes first.
    pub offers: Vec<Offer>,
    pub drawn: Option<(Candidate, Addition, Box<dyn GhostDrawing>)>,
}

impl Ghost {
    pub fn is_drawn(&self) -> bool {
        self.drawn.is_some()
    }

    pub fn is_in_sight(&self) -> bool {
        self.drawn.as_ref().is_some_and(|(.., drawing)| drawing.is_in_sight())
    }

    /// Where the text starts that it goes on from.
    pub fn start(&self) -> Option<i32> {
        self.drawn.as_ref().map(|(found, ..)| found.place.range().start)
    }

    pub fn acceptance(&self) -> Option<Acceptance> {
        self.drawn.as_ref().map(|(found, ..)| acceptance(found))
    }

    /// The user has done something other than type, so only the word's own matches count.
    pub fn forget_offers(&mut self) {
        self.offers.clear();
    }
}

pub(crate) fn acceptance(found: &Candidate) -> Acceptance {
    Acceptance::new(found.item.clone(), &found.place, Reach::Caret)
}

/// `None` unless accepting `found` would only add text after the caret and the `preedit` text.
pub(crate) fn addition(
    app: &AppCalls,
    found: &Candidate,
    preedit: &str,
) -> Result<Option<Addition>, Interrupted> {
    let snippet = found.item.downcast_ref().and_then(Item::snippet);
    if !is_sensitive(&found.item) || snippet.is_some_and(|it| varies(&it)) {
        return Ok(None);
    }
    let plan = app.call(|| acceptance(found).plan(&*app.text, Extent::Whole))?;
    Ok(plan.filter(|plan| plan.item.range.end == app.text.caret()).and_then(|plan| {
        let (start, whole) = (plan.item.range.start, plan.whole_text()?);
        let typed = app.text.slice(plan.item.range) + preedit;
        let rest = after_typed(&whole, &typed).filter(|rest| !rest.trim().is_empty())?.to_owned();
        // The source has answered for the case of its filter, and not for what was typed after it.
        let answered =
            found.place.filter_start() - start + char_count(&found.place.context.filter());
        let has_same_case =
            typed.chars().zip(whole.chars()).skip(answered.max(0) as usize).all(|it| it.0 == it.1);
        (has_same_case || !found.place.source.minds_case_of(&typed)).then_some(Addition {
            start,
            whole,
            rest,
        })
    }))
}

pub(crate) fn is_at_end_of_line(text: &dyn Text) -> bool {
    let after = text.slice(text.caret()..text.caret() + MOST_SPACES);
    after.split(is_line_break).next().is_none_or(|rest| rest.trim().is_empty())
}
