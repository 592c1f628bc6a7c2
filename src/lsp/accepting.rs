//! Puts a server's item into the text, with its imports.

use std::{ops::Range, rc::Rc};

use gtk::prelude::*;

use super::{candidate::Candidate, position::Position};
use crate::{
    context::Context,
    editor::{Text, line_end_at, with_line_end},
    glue::follow_edits,
    item::{Item, replace_all},
    source::defaults,
};

pub(super) struct Accept {
    candidate: Rc<Candidate>,
    context: Context,
    /// What the flow would replace.
    typed: Range<i32>,
}

impl Accept {
    pub fn new(candidate: Rc<Candidate>, context: &Context, typed: Range<i32>) -> Self {
        Self { candidate, context: context.clone(), typed }
    }

    /// Where an offset in the line that the server was asked about is now.
    fn moved(&self, offset: i32) -> i32 {
        let asked = self.candidate.origin.spot.word.end;
        if offset >= asked { offset - asked + self.context.caret() } else { offset }
    }

    /// What the item replaces. The flow's range goes past the caret if the whole word is to go.
    fn range(&self) -> Range<i32> {
        let is_whole = self.typed.end > self.context.caret();
        let own =
            |[start, end, whole]: [i32; 3]| start..self.moved(if is_whole { whole } else { end });
        self.candidate.entry.range.map_or(self.typed.clone(), own)
    }

    /// The further edits that are known so far. With `only_before`, they are those before the item.
    fn edits(&self, only_before: bool) -> Vec<(Range<i32>, String)> {
        let (origin, json, main) = (&self.candidate.origin, self.candidate.json(), self.range());
        let offset = |position: Position| match origin.spot.offset(position) {
            Some(offset) => Some(if offset <= main.start { offset } else { self.moved(offset) }),
            None if only_before && position.line > origin.spot.caret.line => None,
            None => origin.document.offset(position),
        };
        let line_end =
            origin.document.buffer.upgrade().map_or("\n", |it| line_end_at(&it.start_iter()));
        let edits =
            json["additionalTextEdits"].as_array().into_iter().flatten().filter_map(|edit| {
                let [start, end] = Position::read_range(&edit["range"])?;
                Some((
                    offset(start)?..offset(end)?,
                    with_line_end(edit["newText"].as_str()?, line_end),
                ))
            });
        edits.filter(|(range, _)| !only_before || range.end <= main.start).collect()
    }

    pub fn insert(&self, text: &dyn Text) {
        let (entry, item) = (&self.candidate.entry, Item::new(""));
        // Several lines of plain text need the indentation and the line ends that a snippet gets.
        let as_snippet = || entry.text.replace('\\', "\\\\").replace('$', "\\$");
        item.set_insert_text(Some(&*entry.text));
        item.set_snippet(if entry.is_snippet {
            Some(entry.text.clone())
        } else {
            entry.text.contains('\n').then(as_snippet)
        });
        item.set_indented(entry.is_indented);
        item.set_range(&self.context, self.range());
        self.edits(false)
            .into_iter()
            .for_each(|(range, new)| item.add_edit(&self.context, range, &new));
        defaults::insert(text, item.upcast_ref(), self.typed.clone(), Default::default);
    }

    /// Inserts the item now, and the imports that only `resolved` brings once that is done.
    ///
    /// If the user has done nothing meanwhile, the accept is undone and made again with them, so
    /// that it stays one undo step. Otherwise they are a step of their own, and are left out if the
    /// text before the item has changed.
    pub fn insert_early<F: Future<Output = ()>>(
        self,
        text: &dyn Text,
        resolved: F,
    ) -> impl Future<Output = Option<()>> + use<F> {
        let (had_edits, before) = (!self.edits(false).is_empty(), (text.revision(), text.len()));
        let refusals = text.tally();
        self.insert(text);
        let (is_refused, is_step) =
            (text.tally().is_refused_since(refusals), text.revision() != before.0);
        let (left, start) = ((text.revision(), text.selection()), self.range().start);
        let (buffer, upset) =
            (self.candidate.origin.document.buffer.upgrade(), Rc::new(std::cell::Cell::new(false)));
        let seen = upset.clone();
        let watch = buffer.as_ref().map(|buffer| {
            // Undoing the accept counts too, since that edits the item's start.
            follow_edits(
                buffer,
                |_, _, _| (),
                move |edit| seen.update(|upset| upset || edit.at <= start),
            )
        });
        async move {
            resolved.await;
            drop(watch);
            let (text, buffer) = (self.context.editable_text()?, buffer?);
            if had_edits
                || is_refused
                || upset.get()
                || self.candidate.json()["additionalTextEdits"].get(0).is_none()
            {
                return None;
            }
            if is_step && left == (text.revision(), text.selection()) && buffer.can_undo() {
                buffer.undo();
                if text.len() == before.1 {
                    self.insert(text);
                    return None;
                }
                buffer.redo();
            }
            let edits = self.edits(true);
            let edits: Vec<_> = edits.iter().map(|(range, new)| (range.clone(), &**new)).collect();
            text.as_one_step(&mut || replace_all(text, &edits, 0));
            None
        }
    }
}
