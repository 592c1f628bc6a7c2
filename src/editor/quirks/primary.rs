//! The primary selection, which a widget loses its own selection with.

use std::{ops::Range, time::Duration};

use gtk::prelude::*;

/// Call this before selecting `range`, and after ending a selection of it that the user may follow
/// with their own at once.
///
/// X11 tells a widget late that its last selection has ended. If the
/// next one began in the same millisecond, GTK takes that for the end of the new one.
pub(crate) fn wait_for_last_selection(widget: &impl IsA<gtk::Widget>, range: &Range<i32>) {
    if !range.is_empty() && widget.display().backend().is_x11() {
        std::thread::sleep(Duration::from_millis(1));
    }
}
