//! Finds the buffer words and the pinned rows that another source lists already.

use std::collections::HashSet;

use gtk::prelude::*;

use super::listing::Scored;
use crate::{
    flow::jobs::gate::{AppCalls, Interrupted},
    matching::{CaseMatching, Ranking, THRESHOLD},
    source::SourceExt,
};

/// How many of each source's best matches are compared. Nobody sees a word twice if its twin is
/// further down than this.
const COMPARED: usize = 400;

/// The hits of sources that give way which have the text of another source's hit. Each is given as
/// its place in `scored` and its position in that list.
pub(crate) fn find(app: &AppCalls, scored: &[Scored]) -> Result<Vec<(usize, u32)>, Interrupted> {
    let gives_way = |it: &Scored| it.place.source.hooks().gives_way();
    let mut duplicates = pinned(app, scored)?;
    for (at, words) in scored.iter().enumerate().filter(|(_, it)| gives_way(it)) {
        let hooks = words.place.source.hooks();
        let query = words.place.source.options().query(&words.place.context.filter());
        for other in scored.iter().filter(|it| !gives_way(it)) {
            for (_, text) in best_texts(app, other)? {
                let duplicate = hooks.position_of(words.list, &text);
                duplicates.extend(
                    duplicate.filter(|_| query.score(&text) >= THRESHOLD).map(|it| (at, it)),
                );
            }
        }
    }
    Ok(duplicates)
}

/// The pinned hits that have the text of a hit which is not pinned.
fn pinned(app: &AppCalls, scored: &[Scored]) -> Result<Vec<(usize, u32)>, Interrupted> {
    let (mut pinned, mut duplicates) = (Vec::new(), Vec::new());
    for (at, scored) in scored.iter().enumerate().filter(|(_, it)| it.place.source.pinned()) {
        let texts = best_texts(app, scored)?.into_iter();
        pinned.extend(texts.map(|(position, text)| ((at, position), text)));
    }
    for other in scored.iter().filter(|it| !pinned.is_empty() && !it.place.source.pinned()) {
        let minds_case = other.place.source.case_matching() == CaseMatching::Sensitive;
        let fold = |text: &str| if minds_case { text.to_owned() } else { text.to_lowercase() };
        let texts: HashSet<_> =
            best_texts(app, other)?.iter().map(|(_, text)| fold(text)).collect();
        let same = pinned.iter().filter(|(_, text)| texts.contains(&fold(text.trim_end())));
        duplicates.extend(same.map(|(hit, _)| *hit));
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
