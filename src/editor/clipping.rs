//! How much of a widget can be seen.

use gtk::{gdk, graphene, prelude::*};

/// What is left of `area` of the view inside its ancestors, such as an outer scrolled window.
pub(super) fn unclipped_part(view: &gtk::Widget, area: gdk::Rectangle) -> Option<gdk::Rectangle> {
    let native = view.native();
    let ancestors = std::iter::successors(view.parent(), WidgetExt::parent);
    ancestors
        .take_while(|ancestor| ancestor.native() == native)
        .filter(|ancestor| ancestor.overflow() == gtk::Overflow::Hidden)
        .filter_map(|ancestor| ancestor.compute_bounds(view))
        .try_fold(area, |area, clip: graphene::Rect| {
            area.intersect(&gdk::Rectangle::new(
                clip.x() as i32,
                clip.y() as i32,
                clip.width() as i32,
                clip.height() as i32,
            ))
        })
}
