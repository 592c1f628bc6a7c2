//! Makes the [`Plan`] for one of a source's items.

use std::ops::Range;

use gtk::{glib, prelude::*};

use super::{answer::Answer, context::Context, defaults, item::Item, trigger::Trigger};
use crate::{
    editor::Text,
    gobject::warning,
    text::plan::{Frame, Landing, Order, Plan, PlannedToken, Replacement},
};

/// One item, and the range that it is to be taken for.
pub(crate) struct Taking<'a> {
    pub answer: Answer,
    /// Calls the source's `text_for_object`, and so the app.
    pub name: Box<dyn Fn() -> glib::GString + 'a>,
    pub context: &'a Context,
    pub trigger: &'a Trigger,
    pub item: &'a glib::Object,
    pub range: Range<i32>,
}

/// How much of an item goes in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Whole,
    /// Only its plain text, in place of the word. A snippet would start on its stops, and an
    /// import would stay if the user typed on.
    Bare,
}

impl Taking<'_> {
    /// What the default `insert_object` does.
    pub fn insert(&self) {
        let Some(text) = self.context.editable_text() else { return };
        if !text.contains(&self.range) {
            let (range, length) = (&self.range, text.len());
            return warning!("Cannot insert at {range:?}: the text has the offsets 0..{length}");
        }
        if let Some(plan) = self.plan(Extent::Whole) {
            self.context.write(&plan);
        }
    }

    /// `None` if there is nothing to insert. This calls the app.
    pub fn plan(&self, extent: Extent) -> Option<Plan> {
        let Self { answer, context, trigger, range, .. } = self;
        let text = context.editable_text()?;
        let (revision, name) = (text.revision(), (self.name)());
        if text.revision() != revision {
            // After an override's edit the range means other text.
            return None;
        }

        let typed = context.text(context.word_start().nearest()..text.caret());
        let plain = defaults::inserted_text(self.item, || name.clone());
        let name = if trigger.keep_marker() { name.into() } else { String::new() };
        let mut order = Order {
            item: Replacement::new(range.clone(), plain),
            frame: answer.frame.clone(),
            capitals: answer.capitals,
            typed,
            commit: context.commit().get(),
            ..Order::default()
        };
        if !order.frame.marker.is_empty() {
            order.frame.name = name;
        }
        let item = self.item.downcast_ref::<Item>();
        if extent == Extent::Bare {
            order.frame.closing.clear();
        } else if let Some(item) = item {
            self.add_item(&mut order, item, text);
        }
        let is_in_quote = extent == Extent::Whole && order.item.range.start == range.start;
        if let Some(quote) = context.closing_quote().filter(|_| is_in_quote) {
            let marker = text.slice(range.start - 1..range.start);
            order.frame = Frame { marker, closing: quote.into(), ..Frame::default() };
        }
        let marker = match context.closing_quote() {
            Some(_) => order.frame.marker.clone(),
            None => trigger.marker().filter(|_| trigger.keep_marker()).unwrap_or_default(),
        };
        order.token = defaults::token_id(self.item).map(|id| PlannedToken {
            id,
            text: marker,
            lead: 0,
            item: Some(self.item.clone()),
        });
        // With nothing to insert, what the user typed would only be lost.
        let may_be_empty =
            item.is_some_and(|it| it.insert_text().is_some() || it.snippet().is_some());
        (may_be_empty || !order.item.text.is_empty())
            .then(|| order.plan(&|range| text.slice(range)))
    }

    /// Adds what an [`Item`] asks for beyond its plain text.
    fn add_item(&self, order: &mut Order, item: &Item, text: &dyn Text) {
        let edits = item.edits(self.context, &self.range);
        order.item.range = edits.range(text, self.range.clone());
        (order.edits, order.continues) = (edits.extra(text), item.continues());
        order.landing = Landing::At(item.caret_offset());
        let Some(snippet) = item.snippet().filter(|it| !it.is_empty()) else { return };
        if text.is_own_snippet(&snippet) {
            (order.item.text, order.frame) = Default::default();
            order.landing = Landing::WidgetsSnippet(snippet);
        } else if let Some((expanded, stops)) =
            text.expand_snippet(order.item.range.start, &snippet, item.is_indented())
        {
            (order.item.text, order.landing) = (expanded, Landing::Stops(stops));
        }
    }
}
