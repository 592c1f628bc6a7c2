//! Where an entry, or a word in it, is on screen.

use gtk::{gdk, pango, prelude::*};

use crate::editor::{clipping::unclipped_part, interface::Anchor};

/// The list always keeps clear of the whole of `owner`. It lines up with that too, unless a word
/// has a `start`.
pub(super) fn anchor(text: &gtk::Text, owner: &gtk::Widget, start: Option<i32>) -> Option<Anchor> {
    let bounds = owner.compute_bounds(owner)?;
    let [left, top, width, height] =
        [bounds.x(), bounds.y(), bounds.width(), bounds.height()].map(|it| it.round() as i32);
    let is_mirrored = owner.direction() == gtk::TextDirection::Rtl;
    unclipped_part(owner, gdk::Rectangle::new(left, top, width.max(1), height.max(1)))?;
    let Some(start) = start else {
        let x = if is_mirrored { left + width } else { left };
        return Some(Anchor { x, top, height, right_to_left: is_mirrored, width: Some(width) });
    };
    let right_to_left = match pango::find_base_dir(&text.chars(start, text.position().max(start))) {
        pango::Direction::Neutral => is_mirrored,
        direction => direction == pango::Direction::Rtl,
    };
    let x = text.compute_cursor_extents(start.max(0) as usize).0.x() as i32;
    let x = x.clamp(0, text.width().max(0)) + text.compute_bounds(owner)?.x() as i32;
    Some(Anchor { x, top, height, right_to_left, width: None })
}
