//! Finds the buffer words and the pinned rows that another source lists already.

use std::collections::HashSet;

use gtk::prelude::*;

use super::listing::Scored;
use crate::{
    flow::jobs::gate::{AppCalls, Interrupted},
    matching::{CaseMatching, Ranking},
    source::SourceExt,
};

/// How many of each source's best matches are compared. Nobody sees a word twice if its twin is
/// further down than this.
const COMPARED: usize = 400;

/// Of two hits with one text, that with the lower claim is left out.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Claim {
    Pinned,
    GivesWay,
    Full,
}

fn claim(scored: &Scored) -> Claim {
    if scored.place.source.pinned() {
        Claim::Pinned
    } else if scored.place.answer.gives_way {
        Claim::GivesWay
    } else {
        Claim::Full
    }
}

/// The hits to leave out. Each is given as its place in `scored` and its position in that list.
pub(crate) fn find(app: &AppCalls, scored: &[Scored]) -> Result<Vec<(usize, u32)>, Interrupted> {
    let mut duplicates = Vec::new();
    for (at, weak) in scored.iter().enumerate() {
        for strong in scored.iter().filter(|it| claim(it) > claim(weak)) {
            // A pinned row is mostly made of what was typed, in whatever case that was.
            let ignores_case = claim(weak) == Claim::Pinned
                && strong.place.source.case_matching() != CaseMatching::Sensitive;
            let fold = |text: &str| if ignores_case { text.to_lowercase() } else { text.into() };
            let texts: HashSet<_> = best_texts(app, strong)?.iter().map(|it| fold(&it.1)).collect();
            if !texts.is_empty() {
                let hits = best_texts(app, weak)?.into_iter();
                let same = hits.filter(|(_, text)| texts.contains(&fold(text.trim_end())));
                duplicates.extend(same.map(|(position, _)| (at, position)));
            }
        }
    }
    Ok(duplicates)
}

/// The position and the text of each of the best hits.
fn best_texts(app: &AppCalls, scored: &Scored) -> Result<Vec<(u32, String)>, Interrupted> {
    let (source, context) = (&scored.place.source, &scored.place.context);
    let mut ranking = Ranking::new([scored.hits]);
    let text_at = |(_, position)| {
        let text_of = |item| source.text_for_object(context, &item).into();
        Ok((position, app.call(|| scored.list.item(position).map(text_of))?.unwrap_or_default()))
    };
    (0..COMPARED).map_while(|rank| ranking.get(rank)).map(text_at).collect()
}
