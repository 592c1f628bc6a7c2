//! Where a word is on screen.

use gtk::{gdk, pango, prelude::*};

use crate::editor::{clipping::unclipped_part, interface::Anchor};

/// What can be seen of the view, in the coordinates of its buffer.
pub(super) fn visible_part(view: &gtk::TextView) -> Option<gdk::Rectangle> {
    let all = view.visible_rect();
    let (x, y) = view.buffer_to_window_coords(gtk::TextWindowType::Widget, all.x(), all.y());
    let part =
        unclipped_part(view.upcast_ref(), gdk::Rectangle::new(x, y, all.width(), all.height()))?;
    Some(gdk::Rectangle::new(
        all.x() + part.x() - x,
        all.y() + part.y() - y,
        part.width(),
        part.height(),
    ))
}

/// Where the list belongs for the word from `start` to the caret, or `None` while the caret
/// is scrolled out of sight.
pub(super) fn anchor(view: &gtk::TextView, start: i32, preedit: &str) -> Option<Anchor> {
    let buffer = view.buffer();
    let caret = buffer.iter_at_mark(&buffer.get_insert());
    let mut first = caret;
    first.backward_chars((caret.offset() - start).max(0));
    let in_widget = |rect: gdk::Rectangle| {
        let (x, y) = view.buffer_to_window_coords(gtk::TextWindowType::Widget, rect.x(), rect.y());
        gdk::Rectangle::new(x, y, rect.width(), rect.height())
    };

    let line = in_widget(view.iter_location(&caret));
    let mut word = in_widget(view.iter_location(&first));
    if word.y() + word.height() <= line.y() {
        // The word is wrapped: line up with the part that holds the caret.
        first = caret;
        view.backward_display_line_start(&mut first);
        word = in_widget(view.iter_location(&first));
    }
    if first == caret && !preedit.is_empty() {
        // GTK gives the caret's place as that after the preedit text.
        word.set_x(word.x() - view.create_pango_layout(Some(preedit)).pixel_size().0);
    }
    let visible = in_widget(visible_part(view)?);
    // A caret at the very edge is still in sight.
    visible.intersect(&gdk::Rectangle::new(line.x() - 2, line.y(), 4, line.height().max(1)))?;

    // A right-to-left character has a negative width. Before anything is typed, the one
    // before the caret says which way the text runs.
    let mut sample = first;
    let right_to_left = if first < caret || sample.backward_char() && !sample.ends_line() {
        view.iter_location(&sample).width() < 0
    } else {
        view.direction() == gtk::TextDirection::Rtl
    };
    let latin_in_rtl = pango::find_base_dir(&first.slice(&caret)) == pango::Direction::Ltr;
    let top = word.y().min(line.y());
    Some(Anchor {
        x: word.x().clamp(visible.x(), visible.x() + visible.width()),
        top,
        height: (word.y() + word.height()).max(line.y() + line.height()) - top,
        right_to_left: right_to_left && !latin_in_rtl,
        width: None,
    })
}
