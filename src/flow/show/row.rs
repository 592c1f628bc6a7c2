//! What the popover is told about one match.

use gtk::{glib, pango, prelude::*};

use crate::{
    flow::{
        gather::listing::Candidate,
        jobs::gate::{AppCalls, Interrupted},
        search::place::Place,
    },
    matching::{CaseMatching, MAX_KEYWORDS, MAX_LETTERS, MatchingAlgorithm, THRESHOLD},
    popover::Row,
    source::{SourceExt, defaults, item::Item},
    text::characters::one_line,
};

pub(crate) fn row(
    app: &AppCalls,
    position: u32,
    candidate: &Candidate,
) -> Result<Row, Interrupted> {
    let Candidate { place: Place { source, context, trigger, .. }, item, .. } = candidate;
    let cell_type = app.call(|| source.cell_type_for_trigger(context, trigger, item))?;
    let label = item.downcast_ref::<Item>().and_then(Item::label);
    let has_label = label.is_some();
    let text = one_line(&app.call(|| label.unwrap_or_else(|| candidate.text().into()))?);

    let filter = context.filter();
    // A label may have more than the name that was matched, such as its parameters.
    let key = item.downcast_ref::<Item>().filter(|_| has_label).map(Item::key);
    let key = key.filter(|key| (1..=text.len()).contains(&key.len()));
    let name =
        key.and_then(|key| text.find(&key).map(|at| at..at + key.len())).unwrap_or(0..text.len());
    let query = source.options().query(&filter);
    let (mut start, mut ranges) = (name.start, query.matched_ranges(&text[name]));
    if ranges.is_empty() {
        (start, ranges) = (0, query.matched_ranges(&text));
    }
    if ranges.is_empty() {
        ranges = query.word_ranges(&text);
    }
    if ranges.is_empty() {
        // An override chose the item, or its label is not its key.
        let loosely = MatchingAlgorithm::Subletters;
        ranges = loosely.matched_ranges(&text, &filter, CaseMatching::Insensitive, true);
    }
    let highlight = pango::AttrList::new();

    for range in ranges {
        let mut bold = pango::AttrInt::new_weight(pango::Weight::Bold);
        bold.set_start_index((start + range.start) as u32);
        bold.set_end_index((start + range.end) as u32);
        highlight.insert(bold);
    }
    if item.downcast_ref().is_some_and(Item::deprecated) {
        highlight.insert(pango::AttrInt::new_strikethrough(true));
    }
    let keyword = app.call(|| matched_keyword(candidate))?.map(|it| one_line(&it));
    Ok(Row {
        position,
        title: source.title().map(|it| one_line(&it).into()),
        is_sensitive: defaults::is_sensitive(item),
        awaits_picture: source.loads_when_shown(),
        item: item.clone(),
        cell_type,
        text,
        highlight,
        filter,
        keyword,
    })
}

/// The best keyword, if that matches better than the item's text. This calls the app.
fn matched_keyword(candidate: &Candidate) -> Option<String> {
    let keywords = defaults::with_keywords(&candidate.item, |all| {
        let mut room = MAX_LETTERS;
        let cut = |it: &String| {
            let start: String = it.chars().take(room).collect();
            room -= start.chars().count();
            start
        };
        Vec::from_iter(all.iter().take(MAX_KEYWORDS).map(cut).filter(|it| !it.is_empty()))
    });
    let Place { source, context, .. } = &candidate.place;
    let query = (!keywords.is_empty()).then(|| source.options().query(&context.filter()))?;
    let (text, score) = (candidate.text(), |text: &str| query.score(text));
    let (best, keyword) =
        keywords.iter().rev().map(|it| (score(it), it)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let own = score(&text);
    if query.score_item(&text, &keywords) > best.max(own) {
        // The filter's words are spread over several texts.
        return keywords.iter().find(|it| query.score_item(&text, &[(*it).clone()]) > own).cloned();
    }
    (best >= THRESHOLD && best > own).then(|| keyword.clone())
}

/// An item's label, where it can be had without calling a virtual method.
pub(crate) fn known_label(item: &glib::Object) -> Option<String> {
    let label = item.downcast_ref::<Item>().and_then(Item::label);
    let readable = item.is::<gtk::StringObject>() || item.find_property("key").is_some();
    Some(one_line(&label.or_else(|| readable.then(|| defaults::text(item).into()))?))
}
