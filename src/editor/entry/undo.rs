//! Has the keys that undo and redo pass over suggestions, and over the middle of an accept.
//!
//! An entry's history has a step for each deletion and insertion, and cannot group them. It has no
//! signal for an undo either, so only the keys can be followed.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::prelude::*;

use crate::{
    editor::{
        quirks::{
            controller::Controller,
            entry_edits::as_one_change,
            primary::wait_for_last_selection,
            private_parts::{history_action, history_keys},
        },
        undo::UndoSteps,
    },
    text::journal::{Direction, Journal},
};

pub(super) struct EntryUndo {
    steps: Rc<RefCell<Rc<UndoSteps>>>,
    _keys: Controller,
}

impl EntryUndo {
    pub fn new(text: &gtk::Text) -> Self {
        let (keys, steps) =
            (gtk::ShortcutController::new(), Rc::<RefCell<Rc<UndoSteps>>>::default());
        for direction in [Direction::Undo, Direction::Redo] {
            let steps = steps.clone();
            let run = gtk::CallbackAction::new(move |text, _| {
                let steps = steps.borrow().clone();
                text.downcast_ref().is_some_and(|text| run(text, &steps, direction)).into()
            });
            for trigger in history_keys(text.upcast_ref(), direction) {
                keys.add_shortcut(gtk::Shortcut::new(Some(trigger), Some(run.clone())));
            }
        }
        let undo = Self { steps, _keys: Controller::add(text, keys) };
        undo.set_buffer(&text.buffer());
        undo
    }

    pub fn set_buffer(&self, buffer: &gtk::EntryBuffer) {
        self.steps.replace(UndoSteps::new(Journal::of_entry(buffer)));
    }

    pub fn steps(&self) -> Rc<UndoSteps> {
        self.steps.borrow().clone()
    }
}

pub(super) fn step(text: &gtk::Text, direction: Direction) {
    let _ = text.activate_action(history_action(direction), None);
}

/// Returns whether there was anything to undo or redo.
fn run(text: &gtk::Text, steps: &UndoSteps, direction: Direction) -> bool {
    let has_moved = Cell::new(false);
    let selection = ["cursor-position", "selection-bound"].map(|it| text.property(it));
    let take_step = |direction| {
        let before = steps.state().id;
        if has_moved.get() {
            // Each of GTK's steps selects what it has brought back.
            wait_for_last_selection(text, &(0..1));
        }
        step(text, direction);
        has_moved.update(|has_moved| has_moved || steps.state().id != before);
    };
    as_one_change(text, || {
        if let Some([caret, bound]) = steps.go_on(steps.state(), selection, direction, take_step) {
            wait_for_last_selection(text, &(caret.min(bound)..caret.max(bound)));
            text.select_region(bound, caret);
        }
    });
    has_moved.get()
}
