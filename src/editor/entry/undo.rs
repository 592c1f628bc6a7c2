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

pub(super) struct Undo {
    steps: Rc<RefCell<Rc<UndoSteps>>>,
    _keys: Controller,
}

impl Undo {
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
    let (start, steps_taken) = (steps.state(), Cell::new(0));
    let [caret, bound]: [i32; 2] =
        ["cursor-position", "selection-bound"].map(|it| text.property(it));
    as_one_change(text, || {
        steps.go_on(start, direction, |direction| {
            let before = steps.state().id;
            if steps_taken.get() > 0 {
                // Each of GTK's steps selects what it has brought back.
                wait_for_last_selection(text, &(0..1));
            }
            step(text, direction);
            steps_taken.update(|count| count + u32::from(steps.state().id != before));
        });
        // GTK's selection is not the user's after edits of the library's. But a redo selects as the
        // next edit has, if there is one.
        let has_passed = steps_taken.get() > 1;
        let is_foreign = match steps.next().filter(|_| direction == Direction::Redo) {
            Some(next) => steps_taken.get() > 0 && next.same_as.is_none(),
            None => has_passed,
        };
        let is_redone = direction == Direction::Redo && steps.state().id != start.id;
        if let Some(caret) = steps.caret_before_suggestion().filter(|_| is_redone) {
            return text.set_position(caret);
        }
        match steps.state() {
            _ if !is_foreign => (),
            end if end.id == start.id => {
                wait_for_last_selection(text, &(caret.min(bound)..caret.max(bound)));
                text.select_region(bound, caret);
            }
            end => end.caret.into_iter().for_each(|caret| text.set_position(caret)),
        }
    });
    steps_taken.get() > 0
}
