//! GTK lays out no line whose text is all invisible, and warns if it is asked for a place in one.

use gtk::prelude::*;

/// Whether the character at `at` is folded away. At the end of the text, the one before it counts.
pub(crate) fn is_hidden(at: &gtk::TextIter) -> bool {
    let mut at = *at;
    if at.is_end() && !at.starts_line() {
        at.backward_char();
    }
    let decides = at.tags().into_iter().rfind(|tag| tag.is_invisible_set());
    decides.is_some_and(|tag| tag.is_invisible())
}
