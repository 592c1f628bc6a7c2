//! How a GtkTextView holds and draws its overlays.

use gtk::prelude::*;

use crate::gobject::children;

/// The overlays of `view`, which are inside a private child. GTK cannot remove one, so one that is
/// not in use is hidden and used again. If none is found, each drawing adds another.
pub(crate) fn all(view: &gtk::TextView) -> impl Iterator<Item = gtk::Widget> + use<> {
    children(view.upcast_ref()).flat_map(|holder| children(&holder))
}

/// Adds an overlay that takes no input.
pub(crate) fn add(view: &gtk::TextView, overlay: &gtk::Widget) {
    view.add_overlay(overlay, 0, 0);
    // What holds the overlays covers the text, and would take the clicks of anchored widgets.
    if let Some(holder) = overlay.parent().filter(|it| it != view && children(it).count() == 1) {
        holder.insert_after(view, gtk::Widget::NONE);
    }
}

/// What to paint with in an overlay, so that it comes out as `alpha`. Before 4.14, GTK draws an
/// overlay twice.
pub(crate) fn alpha_for(alpha: f32) -> f32 {
    if gtk::minor_version() < 14 { 1.0 - (1.0 - alpha).sqrt() } else { alpha }
}

/// The opacity that has faint colours in an overlay come out as they are meant.
pub(crate) fn opacity_for_tints() -> f64 {
    f64::from(alpha_for(0.2) / 0.2)
}
