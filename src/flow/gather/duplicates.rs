//! Finds the buffer words that another source lists already.

use gtk::prelude::*;

use super::listing::Scored;
use crate::{
    flow::jobs::gate::{AppCalls, Interrupted},
    matching::{Ranking, THRESHOLD},
    source::{Hooks, SourceExt},
};

/// How many of each source's best matches are compared. Nobody sees a word twice if its twin is
/// further down than this.
const COMPARED: usize = 400;

/// The hits of sources that give way which have the text of another source's hit. Each is given as
/// its place in `scored` and its position in that list.
pub(crate) fn find(app: &AppCalls, scored: &[Scored]) -> Result<Vec<(usize, u32)>, Interrupted> {
    let gives_way = |it: &Scored| it.place.source.hooks().is_some_and(Hooks::gives_way);
    let mut duplicates = Vec::new();
    for (at, words) in scored.iter().enumerate().filter(|(_, it)| gives_way(it)) {
        let Some(hooks) = words.place.source.hooks() else { continue };
        let query = words.place.source.options().query(&words.place.context.filter());
        for other in scored.iter().filter(|it| !gives_way(it)) {
            let (source, context) = (&other.place.source, &other.place.context);
            let mut ranking = Ranking::new([other.hits]);
            for (_, position) in (0..COMPARED).map_while(|rank| ranking.get(rank)) {
                let text_of = |item| source.text_for_object(context, &item);
                let text = app.call(|| other.list.item(position).map(text_of))?.unwrap_or_default();
                let duplicate = hooks.position_of(words.list, &text);
                duplicates.extend(
                    duplicate.filter(|_| query.score(&text) >= THRESHOLD).map(|it| (at, it)),
                );
            }
        }
    }
    Ok(duplicates)
}
