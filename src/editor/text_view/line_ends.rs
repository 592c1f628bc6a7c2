//! Gives inserted lines the line ends that the buffer has.

/// The end of the line of `at`, or of the one above if that is the last.
pub(crate) fn line_end_at(at: &gtk::TextIter) -> &'static str {
    let mut end = *at;
    if !end.ends_line() {
        end.forward_to_line_end();
    }
    if end.is_end() && end.backward_line() && !end.ends_line() {
        end.forward_to_line_end();
    }
    let mut next = end;
    next.forward_char();
    match (end.char(), next.char()) {
        ('\r', '\n') => "\r\n",
        ('\r', _) => "\r",
        _ => "\n",
    }
}
