//! The range that a server's item replaces, and its imports.

use std::{ops::Range, rc::Rc};

use gtk::prelude::*;

use super::{position::LinePosition, server_item::ServerItem};
use crate::{
    editor::line_end_at,
    source::{
        context::Context,
        item::{Item, ItemEdits},
    },
    text::characters::with_line_end,
};

/// The edits of a server's item that is taken for `typed`, as far as they are known.
pub(super) fn edits_of(item: &Item, context: &Context, typed: &Range<i32>) -> ItemEdits {
    let Some(candidate) = ServerItem::of(item.upcast_ref()) else { return ItemEdits::default() };
    let mut edits = candidate.extra_edits();
    if let Some([start, end, word_end]) = candidate.entry.range {
        // The flow's range goes past the caret if the whole word is to go.
        let end = if typed.end > context.caret() { word_end } else { end };
        edits.set_range(&candidate.origin.context, start..end);
    }
    edits
}

impl ServerItem {
    /// The edits that only `resolved` brings.
    pub async fn late_edits(self: Rc<Self>, resolved: impl Future) -> ItemEdits {
        resolved.await;
        self.extra_edits()
    }

    pub fn has_extra_edits(&self) -> bool {
        self.json()["additionalTextEdits"].get(0).is_some()
    }

    fn extra_edits(&self) -> ItemEdits {
        let (document, json) = (&self.origin.document, self.json());
        let (basis, mut edits) = (self.basis.borrow().clone(), ItemEdits::default());
        let given = json["additionalTextEdits"].as_array().filter(|given| !given.is_empty());
        let Some(offset) = given.and_then(|_| document.offsets_at(basis.revision())) else {
            return edits;
        };
        let line_end = document.buffer.upgrade().map_or("\n", |it| line_end_at(&it.start_iter()));
        for edit in given.into_iter().flatten() {
            if let Some(range) = LinePosition::read_range(&edit["range"])
                && let Some(text) = edit["newText"].as_str()
            {
                let [start, end] = range.map(&offset);
                edits.add_edit(&basis, start..end, with_line_end(text, line_end));
            }
        }
        edits
    }
}
