//! Puts a server's item into the text, with its imports.

use std::{ops::Range, rc::Rc};

use gtk::prelude::*;

use super::{candidate::Candidate, position::Position};
use crate::{
    editor::{Text, line_end_at, undo::step_silently},
    source::{
        Source, Taking,
        context::Context,
        item::{Item, OwnRange, extra_span},
        replace_aside,
        trigger::Trigger,
    },
    text::{
        characters::with_line_end,
        journal::{Direction, Revision, Side, Span},
        plan::{Replacement, last_first},
    },
};

/// Its offsets are those of the text just before the accept.
pub(super) struct Accept {
    candidate: Rc<Candidate>,
    context: Context,
    revision: Revision,
    /// What the flow would replace, and what the item does.
    typed: Range<i32>,
    range: Range<i32>,
}

impl Accept {
    pub fn new(candidate: Rc<Candidate>, context: &Context, typed: Range<i32>) -> Self {
        // The flow's range goes past the caret if the whole word is to go.
        let (text, is_whole) = (context.editable_text(), typed.end > context.caret());
        let own = |([start, end, whole], text): ([i32; 3], _)| {
            let range = start..if is_whole { whole } else { end };
            OwnRange::new(&candidate.origin.context, range).now(text, &typed)
        };
        let range = candidate.entry.range.zip(text).map_or(typed.clone(), own);
        let revision = text.map(Text::revision).unwrap_or_default();
        Self { candidate, context: context.clone(), revision, typed, range }
    }

    /// The further edits that are known so far, as they are at `revision`.
    fn edits(&self, revision: &Revision) -> Vec<Replacement> {
        let (document, json) = (&self.candidate.origin.document, self.candidate.json());
        let basis = self.candidate.basis.borrow().clone();
        let edits = json["additionalTextEdits"].as_array().filter(|edits| !edits.is_empty());
        let Some(offset) = edits.and_then(|_| document.offsets_at(basis.revision())) else {
            return Vec::new();
        };
        let line_end = document.buffer.upgrade().map_or("\n", |it| line_end_at(&it.start_iter()));
        let read = |edit: &serde_json::Value| {
            let [start, end] = Position::read_range(&edit["range"])?.map(&offset);
            let range = extra_span(&basis, start..end).at(revision).filter(|_| start <= end)?;
            Some(Replacement::new(range, with_line_end(edit["newText"].as_str()?, line_end)))
        };
        edits.into_iter().flatten().filter_map(read).collect()
    }

    /// An item with all that is known so far of the server's.
    pub fn item(&self) -> Item {
        let (entry, item) = (&self.candidate.entry, Item::new(""));
        // Several lines of plain text need the indentation and the line ends that a snippet gets.
        let as_snippet = || entry.text.replace('\\', "\\\\").replace('$', "\\$");
        item.set_insert_text(Some(if entry.is_snippet { &*entry.key } else { &*entry.text }));
        item.set_snippet(if entry.is_snippet {
            Some(entry.text.clone())
        } else {
            entry.text.contains('\n').then(as_snippet)
        });
        item.set_indented(entry.is_indented);
        let context = self.context.moved_to(self.context.filter_start());
        item.set_range(&context, self.range.clone());
        for edit in self.edits(&self.revision) {
            item.add_edit(&context, edit.range, &edit.text);
        }
        item
    }

    pub fn insert(&self, source: &Source, trigger: &Trigger) {
        let (context, item, range) = (&self.context, &self.item().upcast(), self.typed.clone());
        Taking { source, context, trigger, item, range }.insert();
    }

    /// Inserts the item now, and the imports that only `resolved` brings once that is done.
    ///
    /// If the user has done nothing meanwhile, the accept is undone and made again with them, so
    /// that it stays one undo step. Otherwise they are a step of their own, with only those before the
    /// item, and are left out if the item has gone.
    pub fn insert_early<F: Future<Output = ()>>(
        self,
        text: &dyn Text,
        (source, trigger): (Source, Trigger),
        resolved: F,
    ) -> impl Future<Output = Option<()>> + use<F> {
        let has_edits = |it: &Candidate| it.json()["additionalTextEdits"].get(0).is_some();
        let (had_edits, length, tally) = (has_edits(&self.candidate), text.len(), text.tally());
        self.insert(&source, &trigger);
        let (is_refused, start) = (text.tally().is_refused_since(tally), self.range.start);
        let left = (text.revision(), text.selection());
        let first_letter =
            Span::new(start..start + 1, [Side::After, Side::Before], text.revision());
        async move {
            resolved.await;
            let text = self.context.editable_text()?;
            let buffer = self.candidate.origin.document.buffer.upgrade()?;
            if had_edits || is_refused || !has_edits(&self.candidate) {
                return None;
            }
            let is_last_step = left.0 != self.revision && buffer.can_undo();
            if is_last_step && left == (text.revision(), text.selection()) {
                step_silently(&buffer, Direction::Undo);
                if text.len() == length {
                    self.insert(&source, &trigger);
                    return None;
                }
                step_silently(&buffer, Direction::Redo);
            }
            let start = first_letter.at(&text.revision()).filter(|it| !it.is_empty())?.start;
            let mut edits = last_first(self.edits(&text.revision()));
            edits.retain(|edit| edit.range.end <= start);
            text.as_one_step(&mut || {
                edits.iter().for_each(|edit| replace_aside(text, edit.range.clone(), &edit.text));
            });
            None
        }
    }
}
