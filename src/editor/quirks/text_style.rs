//! What a GtkTextView's layout takes from places that have no getter.

use gtk::{pango, prelude::*};

use super::overlays;
use crate::gobject::children;

/// What a text view leaves free at the end of a line, in pixels. If that changes, ghost text may
/// wrap a word earlier or later than the real text.
pub(crate) const ROOM_FOR_CARET: i32 = 1;

/// A hidden child for an overlay, through which [`css_attributes`] reads the view's style.
pub(crate) fn probe() -> gtk::Label {
    gtk::Label::builder().css_name("probe").label("x").visible(false).build()
}

/// The line height and the letter spacing that CSS gives the view. A label inherits both, and has
/// them in its layout. Without them, ghost text has the font's own.
pub(crate) fn css_attributes(view: &gtk::TextView) -> Vec<pango::Attribute> {
    let labels = overlays::all(view).flat_map(|it| children(&it));
    let probe = labels
        .filter(|it| it.css_name() == "probe")
        .find_map(|it| it.downcast::<gtk::Label>().ok());
    let attributes = probe.and_then(|probe| {
        // A hidden label does not notice a change of its style.
        probe.set_attributes(Some(&pango::AttrList::new()));
        probe.layout().attributes()
    });
    attributes.map(|list| list.attributes().into_iter().collect()).unwrap_or_default()
}
