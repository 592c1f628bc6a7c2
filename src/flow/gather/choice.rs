//! Finds the row that the user has chosen again, after its list has changed or been replaced.

use gtk::prelude::*;

use super::listing::{Candidate, Listing};
use crate::{
    flow::jobs::gate::{AppCalls, Interrupted},
    source::{defaults, item::Item},
};

/// A row with the same text is looked for among this many at the top, and this far from its old rank.
const NAMESAKE_SEARCH: u32 = 1000;

/// The rank in `listing` of the object that was `chosen`, or else of a row that stands for the same.
pub(super) fn find(
    app: &AppCalls,
    chosen: &Candidate,
    listing: &Listing,
) -> Result<Option<u32>, Interrupted> {
    if let Some(rank) = app.call(|| listing.rank_of_object(chosen))? {
        return Ok(Some(rank));
    }
    // Overloads of a function differ only in what their rows show.
    let look = |it: &Candidate| {
        let shown = it.item.downcast_ref::<Item>().map(|it| (it.label(), it.detail()));
        ((it.text(), defaults::token_id(&it.item)), shown)
    };
    let (wanted, mut namesake) = (app.call(|| look(chosen))?, None);
    let near = chosen.rank.saturating_sub(NAMESAKE_SEARCH).max(NAMESAKE_SEARCH)
        ..chosen.rank.saturating_add(NAMESAKE_SEARCH);
    for rank in (0..NAMESAKE_SEARCH).chain(near).take_while(|rank| *rank < listing.len()) {
        let other = listing.get(rank).filter(|it| it.place.source == chosen.place.source);
        match app.call(|| other.as_ref().map(look))? {
            Some(found) if found == wanted => return Ok(Some(rank)),
            Some((name, _)) if name == wanted.0 => namesake = namesake.or(Some(rank)),
            _ => (),
        }
    }
    Ok(namesake)
}
