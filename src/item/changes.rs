//! The changes that an item makes beyond replacing the typed word.
//!
//! They are given for the text as it was when the list was asked for, and the user may have typed
//! on since. So an offset before the word counts from the start of the text, and one after it counts
//! from the end.

use std::ops::Range;

use crate::{characters::char_count, context::Context, editor::Text};

#[derive(Clone, Copy)]
enum Offset {
    FromStart(i32),
    FromEnd(i32),
}

#[derive(Clone)]
struct Span([Offset; 2]);

impl Span {
    fn now(&self, text: &dyn Text) -> Option<Range<i32>> {
        let [start, end] = self.0.map(|offset| match offset {
            Offset::FromStart(offset) => offset,
            Offset::FromEnd(distance) => text.len().saturating_sub(distance),
        });
        Some(start..end).filter(|range| text.contains(range))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Changes {
    range: Option<Span>,
    edits: Vec<(Span, String)>,
}

impl Changes {
    pub(super) fn is_empty(&self) -> bool {
        self.range.is_none() && self.edits.is_empty()
    }

    pub(super) fn set_range(&mut self, context: &Context, range: Range<i32>) {
        let end = context.length().saturating_sub(range.end.max(context.caret()));
        self.range = Some(Span([Offset::FromStart(range.start), Offset::FromEnd(end)]));
    }

    pub(super) fn add_edit(&mut self, context: &Context, range: Range<i32>, text: String) {
        let is_before = range.start < context.caret() || range.end <= context.filter_start();
        let offset = |at| match is_before {
            true => Offset::FromStart(at),
            false => Offset::FromEnd(context.length().saturating_sub(at)),
        };
        self.edits.push((Span([range.start, range.end].map(offset)), text));
    }

    /// Makes the changes as one undo step. `insert` gets the range that the item is to replace,
    /// which is `typed` unless the item has its own.
    pub fn apply(&self, text: &dyn Text, typed: Range<i32>, insert: &dyn Fn(Range<i32>)) {
        let own = self.range.as_ref().and_then(|span| span.now(text));
        let main = own.map_or(typed.clone(), |own| own.start..own.end.max(typed.end));
        let edits = self.edits.iter().filter_map(|(span, new)| Some((span.now(text)?, &**new)));
        let edits = edits.filter(|(range, _)| range.end <= main.start || range.start >= main.end);
        let (before, after): (Vec<_>, Vec<_>) =
            edits.partition(|(range, _)| range.end <= main.start);
        // Undo leaves the caret at the first edit of a step, so the item goes in early. Only edits
        // that touch it go first, since they would otherwise end up in a snippet's stops.
        let (touching, before): (Vec<_>, Vec<_>) =
            before.into_iter().partition(|it| it.0.end == main.start);
        text.as_one_step(&mut || {
            let (length, tally) = (text.len(), text.tally());
            replace_all(text, &touching, 0);
            insert(main.start + text.len() - length..main.end + text.len() - length);
            if !text.tally().is_refused_since(tally) {
                replace_all(text, &after, text.len() - length);
                replace_all(text, &before, 0);
            }
        });
    }
}

/// Makes `edits`, each moved by `shift`, and leaves the selection on the text that it was on. Edits
/// at one place end up in their order.
pub(crate) fn replace_all(text: &dyn Text, edits: &[(Range<i32>, &str)], shift: i32) {
    let mut edits: Vec<_> =
        edits.iter().map(|(it, new)| (it.start + shift..it.end + shift, *new)).collect();
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let mut limit = i32::MAX;
    for (range, new) in edits.into_iter().rev() {
        let selection = text.selection();
        if range.end <= limit && text.replace(range.clone(), new) {
            let growth = if range.start < selection.start {
                char_count(new) - range.len() as i32
            } else {
                0
            };
            text.select(selection.start + growth..selection.end + growth);
            limit = range.start;
        }
    }
}
