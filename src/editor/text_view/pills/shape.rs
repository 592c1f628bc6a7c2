//! Where tokens are on screen, in the coordinates of the buffer.

use std::ops::Range;

use gtk::{gdk, graphene::Rect, prelude::*};

use crate::editor::{
    quirks::hidden_text::is_hidden,
    tokens::{Stretch, Tokens},
};

/// A paragraph with more characters than this is searched for the part that is in sight.
const LONG_STRETCH: usize = 1000;

/// How far a pill reaches into a space beside it, as a part of the font's size.
pub(super) const PADDING: f32 = 0.28;

/// The tokens that may be in `area`, each with the stretch of its paragraph that may be there.
pub(super) fn tokens_in(
    view: &gtk::TextView,
    tokens: &Tokens,
    area: gdk::Rectangle,
) -> Vec<(Stretch, Range<i32>)> {
    let (mut at, last) = (view.line_at_y(area.y()).0, view.line_at_y(area.y() + area.height()).0);
    let mut found = Vec::new();
    while at.line() <= last.line() {
        let (start, goes_on) = (at.offset(), at.forward_visible_line());
        let mut shown = start..at.offset();
        if shown.len() > LONG_STRETCH && tokens.first_in(shown.clone()).is_some() {
            shown = part_in(view, shown.clone(), area).unwrap_or(shown);
        }
        found.extend(tokens.within(shown.clone()).into_iter().map(|token| (token, shown.clone())));
        if !goes_on {
            break;
        }
    }
    found
}

/// The part of a long paragraph that is in `area`, unless invisible text is in the way of the search.
fn part_in(
    view: &gtk::TextView,
    paragraph: Range<i32>,
    area: gdk::Rectangle,
) -> Option<Range<i32>> {
    let place = |offset| {
        let at = view.buffer().iter_at_offset(offset);
        (!is_hidden(&at)).then(|| view.iter_location(&at))
    };
    let first_where = |is_past: &dyn Fn(gdk::Rectangle) -> bool| {
        let Range { mut start, mut end } = paragraph;
        while start < end {
            let middle = start.midpoint(end);
            if is_past(place(middle)?) { end = middle } else { start = middle + 1 }
        }
        Some(start)
    };
    let (first, last) = (place(paragraph.start)?, place(paragraph.end - 1)?);
    let (left, right) = (area.x(), area.x() + area.width());
    let (start, end) = if last.y() >= first.y() + first.height() {
        let bottom = area.y() + area.height();
        (first_where(&|it| it.y() + it.height() > area.y())?, first_where(&|it| it.y() > bottom)?)
    } else if first.x() < last.x() {
        (first_where(&|it| it.x() > left)?, first_where(&|it| it.x() > right)?)
    } else {
        (first_where(&|it| it.x() < right)?, first_where(&|it| it.x() < left)?)
    };
    // A word in the other direction, or a token that is cut by the edge, starts a little earlier.
    Some(paragraph.start.max(start - 100)..paragraph.end.min(end + 100))
}

fn letter(view: &gtk::TextView, at: &gtk::TextIter) -> Option<gdk::Rectangle> {
    (!at.ends_line() && !is_hidden(at)).then(|| view.iter_location(at))
}

/// A right-to-left character has a negative width, which this makes a positive one.
fn area(place: gdk::Rectangle) -> Rect {
    Rect::new(place.x() as f32, place.y() as f32, place.width() as f32, place.height() as f32)
}

pub(super) fn right(area: &Rect) -> f32 {
    area.x() + area.width()
}

fn is_on_one_line(one: &Rect, other: &Rect) -> bool {
    (one.y()..=one.y() + one.height()).contains(&other.center().y())
}

/// What the text of `range` covers: one area for each line, or more where directions are mixed.
pub(super) fn areas(view: &gtk::TextView, range: Range<i32>) -> Vec<Rect> {
    let [mut at, end] = [range.start, range.end].map(|at| view.buffer().iter_at_offset(at));
    let mut last = end;
    last.backward_char();
    if let Some(ends) = letter(view, &at).zip(letter(view, &last))
        && ends.0.width() > 0
        && ends.1.width() > 0
        && is_on_one_line(&area(ends.0), &area(ends.1))
        && at.slice(&end).is_ascii()
    {
        return vec![area(ends.0).union(&area(ends.1))];
    }
    let mut areas: Vec<Rect> = Vec::new();
    while at < end {
        if let Some(mut new) = letter(view, &at).filter(|it| it.width() != 0).map(area) {
            let touches = |old: &Rect, new: &Rect| {
                is_on_one_line(old, new)
                    && new.x() <= right(old) + 2.0
                    && old.x() <= right(new) + 2.0
            };
            while let Some(old) = areas.pop_if(|old| touches(old, &new)) {
                new = new.union(&old);
            }
            areas.push(new);
        }
        at.forward_char();
    }
    areas
}

/// The areas of the part of `token` that is among the `shown` offsets, with the pill's padding.
pub(super) fn pills(
    view: &gtk::TextView,
    tokens: &Tokens,
    Stretch { range, .. }: &Stretch,
    (shown, font_size): (&Range<i32>, f32),
) -> Vec<Rect> {
    let room_at = |offset: i32| {
        let neighbour = view.buffer().iter_at_offset(offset.max(0)).char();
        if tokens.first_in(offset..offset + 1).is_some() {
            -0.5
        } else if offset < 0 || neighbour == '\0' || neighbour.is_whitespace() {
            (font_size * PADDING).round()
        } else {
            1.0
        }
    };
    let (before, after) = (room_at(range.start - 1), room_at(range.end));
    let first = || letter(view, &view.buffer().iter_at_offset(range.start)).map(area);
    let areas = areas(view, range.start.max(shown.start)..range.end.min(shown.end));
    let pad = |text: &Rect| {
        let first =
            (before != after).then(first).flatten().filter(|it| it.intersection(text).is_some());
        let [leading, trailing] = match first {
            // Text in the other direction has split it, and may stand right beside it.
            _ if areas.iter().filter(|it| is_on_one_line(it, text)).count() > 1 => [0.0; 2],
            Some(first) if first.x() <= text.x() + 1.0 => [before, after],
            Some(_) => [after, before],
            None => [after, after],
        };
        // A view with no margin has no room before its first letter.
        let left = (text.x() - leading).max(0.0);
        Rect::new(left, text.y() + 1.0, right(text) + trailing - left, text.height() - 1.0)
    };
    areas.iter().map(pad).collect()
}
