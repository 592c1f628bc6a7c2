//! Small things that the parts of the popover do to widgets.

use std::cell::Cell;

use gtk::{gdk, pango, prelude::*};

use super::row_text::RowText;
use crate::gobject::children;

/// A popover that never takes the focus. `stuck` is called if it cannot get the size that it needs.
pub(crate) fn passive_popover(
    parent: &gtk::Widget,
    stuck: impl Fn(&gtk::Popover) + Clone + 'static,
) -> gtk::Popover {
    let popover = gtk::Popover::builder().autohide(false).has_arrow(false).can_focus(false).build();
    popover.add_css_class("autocomplete");
    // GTK versions differ on whether a popover's alignment is mirrored. This one's never is.
    popover.set_direction(gtk::TextDirection::Ltr);
    popover.set_cursor_from_name(Some("default"));
    popover.set_parent(parent);
    popover.connect_realize(move |popover| keep_size_true(popover, stuck.clone()));
    popover
}

/// Checks in each frame's layout that the popover's surface has the size that it needs.
///
/// Under X11, GDK skips a resize to the size of the last frame, even if another resize has come
/// between. And if only the surface changes size, GTK does not lay out the popover again.
fn keep_size_true(popover: &gtk::Popover, stuck: impl Fn(&gtk::Popover) + 'static) {
    let (weak, asked) = (popover.downgrade(), Cell::new((None, 0)));
    let check = move |surface: &gdk::Surface, width, height| {
        let Some(popover) = weak.upgrade().filter(WidgetExt::is_mapped) else { return };
        let natural = popover.preferred_size().1;
        let (wanted, given) = ((natural.width(), natural.height()), (width, height));
        // The windowing system may have its reasons, so it is asked only once.
        let sizes = Some((wanted, given)).filter(|_| wanted != given);
        asked.update(|(known, count)| (sizes, if known == sizes { (count + 1).min(2) } else { 0 }));
        match asked.get() {
            (Some(_), 0) => {
                present_again(&popover);
                surface.request_layout();
            }
            (Some(_), 1) => stuck(&popover),
            _ => (),
        }
        let bounds = popover.compute_bounds(&popover);
        if bounds.is_some_and(|it| (it.width() as i32, it.height() as i32) != given) {
            popover.allocate(width, height, -1, None);
        }
    };
    if let Some(surface) = popover.surface() {
        surface.connect_layout(check);
    }
}

pub(super) fn present_again(popover: &gtk::Popover) {
    let (is_set, area) = popover.pointing_to();
    popover.set_pointing_to(is_set.then_some(&area));
}

pub(crate) fn set_class(widget: &impl IsA<gtk::Widget>, class: &str, on: bool) {
    if on { widget.add_css_class(class) } else { widget.remove_css_class(class) }
}

/// A widget's direction is not inherited, so this sets it on each descendant but a row's inscription.
pub(super) fn set_direction(widget: &gtk::Widget, right_to_left: bool) {
    if !widget.is::<gtk::Popover>() {
        widget.set_direction(if right_to_left {
            gtk::TextDirection::Rtl
        } else {
            gtk::TextDirection::Ltr
        });
    }
    if !widget.is::<RowText>() {
        children(widget).for_each(|child| set_direction(&child, right_to_left));
    }
}

/// How wide an average character of the widget's font is, in pixels.
pub(crate) fn char_width(widget: &impl IsA<gtk::Widget>) -> f64 {
    let metrics = widget.pango_context().metrics(None, None);
    f64::from(metrics.approximate_char_width()) / f64::from(pango::SCALE)
}

pub(super) fn natural_width(widget: &impl IsA<gtk::Widget>) -> i32 {
    widget.measure(gtk::Orientation::Horizontal, -1).1
}
