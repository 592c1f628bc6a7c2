//! The changes that an item makes beyond replacing the typed word.
//!
//! They are given for the text as it was when the list was asked for, and follow the edits since.

use std::ops::Range;

use crate::{
    characters::char_count,
    context::Context,
    editor::Text,
    journal::{Side, Span},
};

/// What an item replaces. It takes in whatever the user goes on to type in the word.
#[derive(Clone)]
pub(crate) struct OwnRange {
    /// It starts no later than the word, whose letters may be deleted and typed again.
    span: Span,
    /// How far into that the item's range starts.
    lead: i32,
}

impl OwnRange {
    pub fn new(context: &Context, range: Range<i32>) -> Self {
        let (start, end) =
            (range.start.min(context.filter_start()), range.end.max(context.caret()));
        let span = Span::new(start..end, [Side::Start, Side::End], context.revision());
        Self { span, lead: range.start.saturating_sub(start) }
    }

    /// Where it is now. It is just `typed` if somebody has edited it, or if it is another word's.
    pub fn now(&self, text: &dyn Text, typed: &Range<i32>) -> Range<i32> {
        let own = self.span.at(&text.revision()).filter(|own| text.contains(own));
        let own = own.filter(|own| own.start <= typed.end && typed.start <= own.end);
        let own = own.map(|own| own.start.saturating_add(self.lead)..own.end.max(typed.end));
        own.filter(|own| text.contains(own)).unwrap_or(typed.clone())
    }
}

/// The place of an extra edit. What is typed in the word stays outside it.
pub(crate) fn extra_span(context: &Context, range: Range<i32>) -> Span {
    let is_before = range.start < context.caret() || range.end <= context.filter_start();
    let sides = match range.is_empty() {
        true => [if is_before { Side::Before } else { Side::After }; 2],
        false => [Side::After, Side::Before],
    };
    Span::new(range, sides, context.revision())
}

#[derive(Clone, Default)]
pub(crate) struct Changes {
    range: Option<OwnRange>,
    edits: Vec<(Span, String)>,
}

impl Changes {
    pub(super) fn is_empty(&self) -> bool {
        self.range.is_none() && self.edits.is_empty()
    }

    pub(super) fn set_range(&mut self, context: &Context, range: Range<i32>) {
        self.range = Some(OwnRange::new(context, range));
    }

    pub(super) fn add_edit(&mut self, context: &Context, range: Range<i32>, text: String) {
        if range.start <= range.end {
            self.edits.push((extra_span(context, range), text));
        }
    }

    /// Makes the changes as one undo step. `insert` gets the range that the item is to replace,
    /// which is `typed` unless the item has its own.
    pub fn apply(&self, text: &dyn Text, typed: Range<i32>, insert: &dyn Fn(Range<i32>)) {
        let main = self.range.as_ref().map_or(typed.clone(), |own| own.now(text, &typed));
        let place = |span: &Span| span.at(&text.revision()).filter(|range| text.contains(range));
        let edits = self.edits.iter().filter_map(|(span, new)| Some((place(span)?, &**new)));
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
