//! Small things that any part does to widgets.

use std::ops::Range;

use gtk::prelude::*;

pub(crate) fn children(widget: &gtk::Widget) -> impl Iterator<Item = gtk::Widget> + use<> {
    std::iter::successors(widget.first_child(), WidgetExt::next_sibling)
}

/// The colour of a widget's text.
pub(crate) fn text_color(widget: &impl IsA<gtk::Widget>) -> gtk::gdk::RGBA {
    // Its replacement needs GTK 4.10.
    #[allow(deprecated)]
    widget.style_context().color()
}

/// The offsets of the caret, and of the other end of the selection.
pub(crate) fn selection_of(buffer: &gtk::TextBuffer) -> [i32; 2] {
    [buffer.get_insert(), buffer.selection_bound()].map(|mark| buffer.iter_at_mark(&mark).offset())
}

/// The stretches between two places that have `tag`, or that lack it.
pub(crate) fn stretches(
    tag: &gtk::TextTag,
    [mut at, end]: [gtk::TextIter; 2],
    have_it: bool,
) -> Vec<Range<i32>> {
    let mut stretches = Vec::new();
    while at < end {
        let (start, is_wanted) = (at.offset(), at.has_tag(tag) == have_it);
        at.forward_to_tag_toggle(Some(tag));
        stretches.extend(is_wanted.then(|| start..at.min(end).offset()));
    }
    stretches
}

/// Whether the app has left `tag` in the buffer's table.
pub(crate) fn is_in_table(buffer: &gtk::TextBuffer, tag: &gtk::TextTag) -> bool {
    let mut found = false;
    buffer.tag_table().foreach(|other| found |= other == tag);
    found
}
