//! What a row may do before the user has chosen it. Enter takes a preselected row, so this is what
//! keeps text that is right as it is.

use super::listing::Candidate;
use crate::{
    flow::{
        jobs::gate::{AppCalls, Interrupted},
        search::place::Place,
        settings::Settings,
        states::machine::Cause,
    },
    matching::{MatchingAlgorithm, THRESHOLD, TIE, is_near_miss},
    source::{Offered, SourceExt, defaults},
    text::characters::char_count,
};

#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) enum Standing {
    /// It is only listed.
    Listed,
    /// Ghost text may show it.
    Suggested,
    Preselected,
}

/// The standing of a first row, for the filter that `place` has now.
pub(crate) fn standing(
    app: &AppCalls,
    (settings, opened_by): (&Settings, Cause),
    found: &Candidate,
    place: &Place,
) -> Result<Standing, Interrupted> {
    let Place { source, answer, .. } = place;
    let may_select = place.is_preselected(settings) && !place.is_open_on_empty();
    if opened_by == Cause::Visit || settings.popup_completion && !may_select {
        return Ok(Standing::Listed);
    }

    let least = source.preselect_score();
    let is_given = found.is_given_for(place);
    let is_sure_to_match = least <= 0.0 && !source.prefiltered();
    let score = if is_sure_to_match { 1.0 } else { app.call(|| found.score(place))? };
    // A keyword, or a key without the typed marks, scores a little lower only to lose a tie.
    let reaches =
        |score: f64, least: f64| score + 2.0 * TIE >= least.max(THRESHOLD) && least <= 1.0;
    let is_good = reaches(score, least.min(answer.ghost_score.unwrap_or(least)))
        && app.call(|| is_offered(found, place, score))?;
    if !is_good {
        return Ok(Standing::Listed);
    } else if !may_select || !reaches(score, least) {
        return Ok(Standing::Suggested);
    }

    let is_in_code = match place.has_marker() {
        true => !answer.shares_query && place.is_in_markdown_code(&*app.text),
        false => app.text.is_in_comment_or_string() && app.text.choices().is_none(),
    };
    let fits = match is_given {
        // After a marker the user has asked for a search, and its source knows best.
        true if place.has_marker() => true,
        true => app.call(|| reaches(found.own_score(place), least) && !is_slip(found, place))?,
        false => !app.call(|| is_slip(found, place))?,
    };
    Ok(if fits && !is_in_code { Standing::Preselected } else { Standing::Suggested })
}

/// Whether the source's answer lets this row be taken unasked. This calls the app.
fn is_offered(found: &Candidate, Place { answer, context, .. }: &Place, score: f64) -> bool {
    let filter = context.filter();
    let text = || answer.capitals.spell(&filter, found.text().into());
    match answer.offered {
        Offered::All => true,
        Offered::NoRespelling => {
            score < 0.99 || text() == filter || char_count(&text()) > char_count(&filter)
        }
        Offered::Starting => text().starts_with(&filter),
        Offered::Same => text() == filter,
        Offered::None => false,
    }
}

/// Whether Fuzzy finds the row only by a slip, scattered letters or a typo. What was typed may then
/// well be another word. This calls the app.
fn is_slip(found: &Candidate, Place { source, context, .. }: &Place) -> bool {
    let (options, filter) = (source.options(), context.filter());
    options.algorithm == MatchingAlgorithm::Fuzzy
        && is_near_miss(defaults::score(options, &found.item, &found.text(), &filter))
}
