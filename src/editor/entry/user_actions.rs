//! Tells an entry's journal when the user is at work.
//!
//! Typing, paste and redo look alike in the signals of an edit. But a typed edit is made inside the
//! input method's commit, or inside a key's own signal.

use std::rc::Rc;

use gtk::{glib, prelude::*};

use super::line::Line;
use crate::{
    gobject::{FirstHandler, Handlers},
    text::journal::Author,
};

#[derive(Default)]
pub(super) struct UserActions {
    beginnings: Vec<FirstHandler>,
    ends: Handlers,
}

impl UserActions {
    pub fn new(text: &gtk::Text, line: &Rc<Line>, context: Option<gtk::IMContext>) -> Self {
        let mut actions = Self::default();
        let mut on =
            |object: &glib::Object, signal: &std::ffi::CStr, action: fn(&[_]) -> Author| {
                let [begun, ended] = [line.clone(), line.clone()];
                let begin = move |values: &[_]| begun.journal().set_action(Some(action(values)));
                actions.beginnings.push(FirstHandler::on(object, signal, begin));
                let end = object.connect_local(&signal.to_string_lossy(), true, move |_| {
                    ended.journal().set_action(None);
                    None
                });
                actions.ends.add(object, end);
            };
        let text = text.upcast_ref();
        on(text, c"insert-at-cursor", |_| Author::Typing);
        on(text, c"backspace", |_| Author::Erasing);
        on(text, c"cut-clipboard", |_| Author::User);
        on(text, c"delete-from-cursor", |values| {
            let count = values.get(2).and_then(|count| count.get::<i32>().ok());
            if count < Some(0) { Author::Erasing } else { Author::User }
        });
        if let Some(context) = context {
            on(context.upcast_ref(), c"commit", |_| Author::Typing);
            // A handler of this signal ends it, so the journal has to end the action by itself.
            let line = line.clone();
            let deleting = move |_: &[_]| line.journal().set_action(Some(Author::User));
            actions.beginnings.push(FirstHandler::on(&context, c"delete-surrounding", deleting));
        }
        actions
    }
}
