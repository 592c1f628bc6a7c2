//! Tells typing from other changes of an entry.
//!
//! Typing, paste and redo look alike in the signals of an edit. But the input method's commit, or a
//! key's own signal, ends right after a typed edit and after no other.

use std::{cell::Cell, rc::Rc};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

use super::line::Line;
use crate::{
    editor::interface::{Edits, Event, Text},
    glue::{Handlers, strings},
};

#[derive(Default)]
struct State {
    edits: Cell<Edits>,
    /// How many of the changes were there before the current keystroke.
    earlier: Cell<u32>,
}

pub(super) struct Tracker {
    state: Rc<State>,
    _handlers: Handlers,
}

impl Tracker {
    pub fn new(
        text: &gtk::Text,
        line: &Rc<Line>,
        context: Option<&gtk::IMContext>,
        tell: Rc<dyn Fn(Event)>,
    ) -> Self {
        let (state, mut handlers) = (Rc::<State>::default(), Handlers::default());
        let mut on =
            |object: &glib::Object, signal, act: fn(&State, &Line, &[glib::Value]) -> Event| {
                let handler = clone!(
                    #[strong]
                    state,
                    #[strong]
                    line,
                    #[strong]
                    tell,
                    move |values: &[glib::Value]| {
                        tell(act(&state, &line, values));
                        None
                    }
                );
                handlers.add(object, object.connect_local(signal, true, handler));
            };
        let text = text.upcast_ref();
        on(text, "changed", State::changed);
        on(text, "notify::cursor-position", State::moved);
        on(text, "notify::selection-bound", State::moved);
        on(text, "backspace", |state, line, _| state.typed(line, ""));
        on(text, "delete-from-cursor", |state, line, values| {
            let count = values.get(2).and_then(|count| count.get::<i32>().ok());
            if count < Some(0) { state.typed(line, "") } else { Event::Edited }
        });
        on(text, "insert-at-cursor", State::committed);
        if let Some(context) = context {
            on(context.upcast_ref(), "commit", State::committed);
        }
        on(text, "notify::buffer", |_, line, _| {
            if let Some(text) = line.widget().and_downcast::<gtk::Text>() {
                line.undo.follow(&text.buffer());
            }
            line.changed();
            Event::Reset
        });
        for property in ["notify::editable", "notify::visibility", "notify::input-purpose"] {
            on(text, property, |_, line, _| {
                line.changed();
                Event::Left
            });
        }
        Self { state, _handlers: handlers }
    }

    pub fn take(&self) -> Edits {
        self.state.earlier.take();
        self.state.edits.take()
    }
}

impl State {
    fn changed(&self, line: &Line, _: &[glib::Value]) -> Event {
        line.changed();
        self.edits.update(|it| Edits { changes: it.changes.saturating_add(1), ..Edits::default() });
        Event::Edited
    }

    fn moved(&self, _: &Line, _: &[glib::Value]) -> Event {
        self.edits.update(|edits| Edits { moved: true, character: None, ..edits });
        Event::Edited
    }

    fn committed(&self, line: &Line, values: &[glib::Value]) -> Event {
        let text = values.get(1).filter(|_| line.shown().is_some()).and_then(strings::of_value);
        self.typed(line, &text.unwrap_or_default())
    }

    /// Makes the changes since the last keystroke one typed change.
    fn typed(&self, line: &Line, text: &str) -> Event {
        if self.edits.get().changes > self.earlier.get() && !line.is_editing() {
            self.earlier.update(|earlier| earlier + 1);
            self.edits.set(Edits {
                changes: self.earlier.get(),
                typed: true,
                inserted: !text.is_empty(),
                character: text.parse().ok(),
                ..Edits::default()
            });
        }
        Event::Edited
    }
}
