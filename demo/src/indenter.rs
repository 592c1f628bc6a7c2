//! Indents the line after an opening bracket, and takes that back for the closing one.
//!
//! This is no GtkSourceIndenter, because the binding of that interface frees its caller's iterator.

use std::{cell::Cell, rc::Rc};

use gtk::prelude::*;
use sourceview5::prelude::*;

/// `spaces` are one step, on a line that is not indented with tabs.
pub fn follow(buffer: &gtk::TextBuffer, spaces: &'static str) {
    let typed = Rc::new(Cell::new(None::<char>));
    let (forgotten, noted) = (typed.clone(), typed.clone());
    buffer.connect_begin_user_action(move |_| forgotten.set(None));
    buffer.connect_insert_text(move |_, _, text| noted.set(text.parse().ok()));
    buffer.connect_end_user_action(move |buffer| {
        let caret = buffer.iter_at_mark(&buffer.get_insert());
        match typed.take() {
            Some('\n') if caret.starts_line() => indent(buffer, caret, spaces),
            Some('}' | ')' | ']') => unindent(buffer, caret, spaces),
            _ => (),
        }
    });
}

/// The text from the start of a line to `end`.
fn line_before(end: &gtk::TextIter) -> String {
    let mut start = *end;
    start.set_line_offset(0);
    start.slice(end).into()
}

fn indent(buffer: &gtk::TextBuffer, mut caret: gtk::TextIter, spaces: &str) {
    let mut above = caret;
    above.backward_cursor_position();
    let line = line_before(&above);
    let indent = &line[..line.len() - line.trim_start().len()];
    above.backward_char();
    let code = buffer.downcast_ref::<sourceview5::Buffer>();
    let is_comment = code.is_some_and(|it| it.iter_has_context_class(&above, "comment"));
    let opens = line.trim_end().ends_with(['{', '(', '[', ':']) && !is_comment;
    let step = if indent.contains('\t') { "\t" } else { spaces };
    buffer.insert(&mut caret, &format!("{indent}{}", if opens { step } else { "" }));
}

fn unindent(buffer: &gtk::TextBuffer, caret: gtk::TextIter, spaces: &str) {
    let line = line_before(&caret);
    let step =
        ["\t", spaces].into_iter().find(|step| line.starts_with(step) && line.trim().len() == 1);
    let (mut start, mut end) = (caret, caret);
    start.set_line_offset(0);
    end.set_line_offset(step.map_or(0, str::len) as i32);
    buffer.delete(&mut start, &mut end);
}
