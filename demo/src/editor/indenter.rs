//! Indents the line after an opening bracket, and takes that back for the closing one.

use gtk::{
    gdk::{Key, ModifierType},
    glib,
    prelude::*,
    subclass::prelude::*,
};
use sourceview5::{prelude::*, subclass::prelude::*};

const STEP: &str = "    ";

#[derive(Default)]
pub struct Rules;

#[glib::object_subclass]
impl ObjectSubclass for Rules {
    const NAME: &str = "DemoIndenter";
    type Type = Indenter;
    type Interfaces = (sourceview5::Indenter,);
}

impl ObjectImpl for Rules {}

/// The text from the start of a line to `end`.
fn line_before(end: &gtk::TextIter) -> String {
    let mut start = *end;
    start.set_line_offset(0);
    start.slice(end).into()
}

impl IndenterImpl for Rules {
    fn is_trigger(
        &self,
        _: &sourceview5::View,
        at: &gtk::TextIter,
        held: ModifierType,
        key: Key,
    ) -> bool {
        match key {
            Key::Return | Key::KP_Enter => {
                !held.intersects(ModifierType::SHIFT_MASK | ModifierType::CONTROL_MASK)
            }
            Key::braceright | Key::parenright | Key::bracketright => {
                line_before(at).trim().is_empty()
            }
            _ => false,
        }
    }

    /// The key's own character is in the text by now, before `at`.
    fn indent(&self, view: &sourceview5::View, at: &mut gtk::TextIter) {
        let (buffer, mut above) = (view.buffer(), *at);
        if !at.starts_line() {
            let line = line_before(at);
            let extra = if line.starts_with('\t') {
                1
            } else if line.starts_with(STEP) {
                STEP.len()
            } else {
                0
            };
            let (column, mut start) = (at.line_offset() - extra as i32, *at);
            start.set_line_offset(0);
            at.set_line_offset(extra as i32);
            buffer.delete(&mut start, at);
            return at.set_line_offset(column);
        }
        above.backward_cursor_position();
        let line = line_before(&above);
        let indent = &line[..line.len() - line.trim_start().len()];
        let code = buffer.downcast_ref::<sourceview5::Buffer>();
        above.backward_char();
        let is_comment = code.is_some_and(|it| it.iter_has_context_class(&above, "comment"));
        let opens = line.trim_end().ends_with(['{', '(', '[', ':']) && !is_comment;
        let step = if indent.contains('\t') { "\t" } else { STEP };
        buffer.insert(at, &format!("{indent}{}", if opens { step } else { "" }));
    }
}

glib::wrapper! {
    pub struct Indenter(ObjectSubclass<Rules>) @implements sourceview5::Indenter;
}
