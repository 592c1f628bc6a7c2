//! GTK lays out no line whose text is all invisible, and warns if it is asked for a place in one.

/// Whether the character at `at` is folded away. At the end of the text, the one before it counts.
pub(crate) fn is_hidden(at: &gtk::TextIter) -> bool {
    let mut at = *at;
    if at.is_end() && !at.starts_line() {
        at.backward_char();
    }
    let mut next = at;
    next.forward_char();
    at != next && at.visible_slice(&next).is_empty()
}
