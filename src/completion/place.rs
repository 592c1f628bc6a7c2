//! The first two steps of the flow: a source's trigger and range.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::{
    Context, MAX_FILTER_LENGTH, Source, Trigger,
    editor::Code,
    source::{Fault, SourceExt},
    util::{text::char_count, warning},
};

/// Where one source completes, in one run.
#[derive(Clone)]
pub(super) struct Place {
    pub context: Context,
    pub trigger: Trigger,
    pub range: Range<i32>,
    /// The start of the range, past the marker.
    pub filter_start: i32,
}

impl Place {
    /// Asks `source`. Sets the context's filter if it does complete here.
    pub fn find(
        source: &Source,
        context: Context,
        may_be_empty: bool,
        interrupted: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let text = context.editor();
        if source.code_only() && Code::is_in_comment_or_string(&text) {
            return None;
        }
        let trigger = source.trigger_for_current_position(&context).filter(|_| !interrupted())?;
        let range = source.range_for_current_position(&context);
        if interrupted() {
            return None;
        }

        let fault = match () {
            _ if range.start > range.end => Some(Fault::Reversed),
            _ if !text.contains(&range) => Some(Fault::OutOfBounds),
            _ => None,
        };
        if source.is_new_fault(fault)
            && let Some(fault) = fault
        {
            let problem = if fault == Fault::Reversed { "reversed" } else { "out of bounds" };
            warning!(
                "range_for_current_position() returned the range {range:?}, which is {problem}: the text has the offsets 0..{}",
                text.len()
            );
        }
        let usable = fault.is_none()
            && (may_be_empty || !range.is_empty())
            && range.end - range.start <= MAX_FILTER_LENGTH
            && text.is_editable(&range);
        let typed = usable.then(|| text.slice(range.clone()))?;
        let filter =
            trigger.marker().and_then(|marker| typed.strip_prefix(&marker)).unwrap_or(&typed);
        context.set_filter(filter);
        Some(Self { context, trigger, filter_start: range.end - char_count(filter), range })
    }

    pub fn filter_length(&self) -> u32 {
        self.context.filter().graphemes(true).count() as u32
    }

    /// Whether `other` is this word, at another stage of being typed.
    pub fn is_same_word(&self, other: &Self) -> bool {
        self.range.start == other.range.start && self.trigger.name() == other.trigger.name()
    }
}
