//! The edits that an item makes beyond replacing the typed word.
//!
//! They are given for the text as it was when the list was asked for, and follow the edits since.

use std::ops::Range;

use crate::{
    editor::Text,
    source::context::Context,
    text::{
        journal::{Side, Span},
        plan::Replacement,
    },
};

/// What an item replaces. It takes in whatever the user goes on to type in the word.
#[derive(Clone)]
struct OwnRange {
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
fn extra_span(context: &Context, range: Range<i32>) -> Span {
    let is_before = range.start < context.caret() || range.end <= context.filter_start();
    let sides = match range.is_empty() {
        true => [if is_before { Side::Before } else { Side::After }; 2],
        false => [Side::After, Side::Before],
    };
    Span::new(range, sides, context.revision())
}

#[derive(Clone, Default)]
pub(crate) struct ItemEdits {
    range: Option<OwnRange>,
    edits: Vec<(Span, String)>,
}

impl ItemEdits {
    pub(super) fn is_empty(&self) -> bool {
        self.range.is_none() && self.edits.is_empty()
    }

    pub fn set_range(&mut self, context: &Context, range: Range<i32>) {
        self.range = Some(OwnRange::new(context, range));
    }

    pub fn add_edit(&mut self, context: &Context, range: Range<i32>, text: String) {
        if range.start <= range.end {
            self.edits.push((extra_span(context, range), text));
        }
    }

    /// The range that the item replaces now, which is `typed` unless it has its own.
    pub fn range(&self, text: &dyn Text, typed: Range<i32>) -> Range<i32> {
        self.range.as_ref().map_or(typed.clone(), |own| own.now(text, &typed))
    }

    /// The extra edits whose text is still as it was.
    pub fn extra(&self, text: &dyn Text) -> Vec<Replacement> {
        let place = |span: &Span| span.at(&text.revision()).filter(|range| text.contains(range));
        let edits = self.edits.iter();
        edits.filter_map(|(span, new)| Some(Replacement::new(place(span)?, new))).collect()
    }
}
