//! Shows where the stops to come are.

use std::ops::Range;

use gtk::{graphene::Rect, prelude::*};

use crate::editor::{quirks::hidden_text::is_hidden, text_view::canvas::shade};

/// Tints the text of a stop and underlines it. An empty one is a thin bar.
pub(super) fn draw(view: &gtk::TextView, snapshot: &gtk::Snapshot, stop: Range<i32>) {
    let [mut start, end] = [stop.start, stop.end].map(|at| view.buffer().iter_at_offset(at));
    let fill = |strength: f32, area: Rect| snapshot.append_color(&shade(view, strength), &area);
    loop {
        while is_hidden(&start) {
            if !start.forward_to_tag_toggle(gtk::TextTag::NONE) || start >= end {
                return;
            }
        }
        let mut last = start;
        view.forward_display_line_end(&mut last);
        let last = last.min(end).max(start);
        let [from, to] = [start, last].map(|at| view.iter_location(&at));
        let (left, width) = (from.x().min(to.x()) as f32, (from.x() - to.x()).abs() as f32);
        let (top, height) = (from.y() as f32, from.height() as f32);
        if stop.is_empty() {
            fill(0.45, Rect::new(left - 1.0, top + height / 4.0, 2.0, height * 0.75));
        } else {
            fill(0.1, Rect::new(left, top, width, height));
            fill(0.45, Rect::new(left, top + height - 1.0, width, 1.0));
        }
        if !view.forward_display_line(&mut start) || start >= end {
            break;
        }
    }
}
