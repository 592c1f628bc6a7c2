//! Makes the edits of an item that are known only after it has gone in, such as a server's imports.
//!
//! They join the item's undo step if nobody has edited since. They are left out if the item has
//! gone, and wait for as long as it is only on trial.

use std::{cell::RefCell, rc::Rc};

use gtk::prelude::*;

use super::{Driver, JobContext};
use crate::{
    editor::{Preedit, Text, write},
    flow::{insert::accept::Acceptance, jobs::job::Message},
    gobject::spawn,
    source::item::{Item, ItemEdits},
    text::{
        journal::{Revision, Side, Span},
        plan::Plan,
    },
};

struct Arrived {
    edits: ItemEdits,
    first_letter: Span,
    /// The text as the item has left it, unless the item has changed nothing.
    left: Option<Revision>,
}

#[derive(Default)]
pub(super) struct LateEdits(Rc<RefCell<Vec<Arrived>>>);

impl Driver {
    /// Waits for the edits that the item of `acceptance` has promised, if it has. It has just gone
    /// into the text that was at `before`.
    pub(super) fn await_edits(&self, acceptance: &Acceptance, before: &Revision, text: &dyn Text) {
        let item = acceptance.item.downcast_ref();
        let Some(promised) = item.and_then(Item::take_promised_edits) else { return };
        let start = acceptance.start();
        let first_letter =
            Span::new(start..start + 1, [Side::After, Side::Before], text.revision());
        let left = Some(text.revision()).filter(|now| now != before);
        let (arrived, sender) = (Rc::downgrade(&self.late_edits.0), self.sender.clone());
        spawn(async move {
            let edits = promised.await;
            if let Some(arrived) = arrived.upgrade() {
                arrived.borrow_mut().push(Arrived { edits, first_letter, left });
                sender(Message::Changed);
            }
        });
    }

    pub(super) fn make_late_edits(&mut self, context: &JobContext) {
        let is_composing = context.editor.input_method().preedit() != Preedit::None;
        if self.on_trial().is_some() || is_composing {
            return;
        }
        let text = &*context.editor.text();
        for Arrived { edits, first_letter, left } in self.late_edits.0.take() {
            let item = first_letter.at(&text.revision()).filter(|letter| !letter.is_empty());
            let Some(item) = item else { continue };
            let mut edits = edits.extra(text);
            edits.retain(|edit| edit.range.end <= item.start);
            let Some(plan) = Plan::aside(edits) else { continue };
            if left == Some(text.revision()) {
                text.as_part_of_last_step(&mut || {
                    write(text, &plan);
                });
            } else {
                write(text, &plan);
            }
        }
    }
}
