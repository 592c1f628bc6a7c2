//! Has the keys that undo and redo pass over suggestions, and over the middle of an accept.
//!
//! An entry's history has a step for each deletion and insertion, and cannot group them. It has no
//! signal for an undo either, so only the keys can be followed.

use std::{cell::RefCell, rc::Rc};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

use crate::{
    editor::undo_steps::{Direction, UndoSteps},
    glue::{Controller, Handlers},
};

pub(super) struct Undo {
    pub steps: Rc<UndoSteps>,
    edits: RefCell<Handlers>,
    _keys: Controller,
}

impl Undo {
    pub fn new(text: &gtk::Text) -> Self {
        let (keys, steps) = (gtk::ShortcutController::new(), Rc::<UndoSteps>::default());
        for (trigger, direction) in
            [("<Control>z", Direction::Undo), ("<Control><Shift>z|<Control>y", Direction::Redo)]
        {
            let steps = steps.clone();
            let run = gtk::CallbackAction::new(move |text, _| {
                text.downcast_ref().is_some_and(|text| run(text, &steps, direction)).into()
            });
            keys.add_shortcut(gtk::Shortcut::new(
                gtk::ShortcutTrigger::parse_string(trigger),
                Some(run),
            ));
        }
        let undo = Self { steps, edits: RefCell::default(), _keys: Controller::add(text, keys) };
        undo.follow(&text.buffer());
        undo
    }

    pub fn follow(&self, buffer: &gtk::EntryBuffer) {
        let edited = clone!(
            #[weak(rename_to = steps)]
            self.steps,
            move |_, removed, added| steps.edited(added - removed)
        );
        self.edits.replace(follow_edits(buffer, edited));
    }
}

/// Calls `edited` with the offset, and how many characters go and come, before each deletion and
/// after each insertion. The text is not read, since it may not be UTF-8.
pub(super) fn follow_edits(
    buffer: &gtk::EntryBuffer,
    edited: impl Fn(i32, i32, i32) + 'static,
) -> Handlers {
    let (edited, mut handlers) = (Rc::new(edited), Handlers::default());
    for (signal, inserts) in [("inserted-text", true), ("deleted-text", false)] {
        let edited = edited.clone();
        let handler = buffer.connect_local(signal, false, move |values| {
            let number = |value: &glib::Value| i32::try_from(value.get::<u32>().ok()?).ok();
            let (at, count) = (number(values.get(1)?)?, number(values.last()?)?);
            if inserts {
                edited(at, 0, count)
            } else {
                edited(at, count, 0)
            }
            None
        });
        handlers.add(buffer, handler);
    }
    handlers
}

/// Returns whether there was anything to undo or redo.
fn run(text: &gtk::Text, steps: &UndoSteps, direction: Direction) -> bool {
    let step = |direction| {
        let action = if direction == Direction::Undo { "text.undo" } else { "text.redo" };
        let _ = text.activate_action(action, None);
    };
    // The app hears of one change, to where the steps end.
    let (start, _frozen) = (steps.state(), text.buffer().freeze_notify());
    steps.go_on(start, direction, step);
    let end = steps.state();
    if let Some(caret) = end.caret.filter(|_| end.id != start.id) {
        text.set_position(caret);
    }
    end.id != start.id
}
