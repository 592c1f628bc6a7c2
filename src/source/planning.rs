//! Makes the [`Plan`] for one of a source's items, and carries it out.

use std::{ops::Range, rc::Rc};

use gtk::{glib, prelude::*};

use super::{defaults, hooks::Hooks};
use crate::{
    editor::Text,
    gobject::warning,
    source::{context::Context, item::Item, trigger::Trigger},
    text::{
        characters::char_count,
        plan::{Frame, Landing, Order, Plan, PlannedToken, Replacement},
    },
};

/// What a plan needs of an item's source.
pub(crate) trait Supplier {
    fn hooks(&self) -> Rc<dyn Hooks>;
    /// This calls the app.
    fn text_of(&self, context: &Context, item: &glib::Object) -> glib::GString;
}

/// One item, and the range that it is to be taken for.
pub(crate) struct Taking<'a> {
    pub source: &'a dyn Supplier,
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
    /// `None` if there is nothing to insert, or if the widget would expand a snippet by itself.
    /// This calls the app.
    pub fn plan(&self, extent: Extent) -> Option<Plan> {
        let text = self.context.editable_text()?;
        let (order, own_snippet) = self.order(text, extent)?;
        own_snippet.is_none().then(|| order.plan(&|range| text.slice(range)))
    }

    /// What the default `insert_object` does.
    pub fn insert(&self) {
        let Some(text) = self.context.editable_text() else { return };
        if !text.contains(&self.range) {
            let (range, length) = (&self.range, text.len());
            return warning!("Cannot insert at {range:?}: the text has the offsets 0..{length}");
        }
        let Some((order, own_snippet)) = self.order(text, Extent::Whole) else { return };
        let plan = order.plan(&|range| text.slice(range));
        text.as_one_step(&mut || {
            if carry_out(text, &plan) {
                self.context.commit().update(|commit| commit.filter(|_| !plan.has_commit));
                own_snippet.iter().for_each(|expand| expand());
            }
        });
    }

    /// With a snippet that only the widget can expand, the order just makes room for that.
    #[allow(clippy::type_complexity)]
    fn order(&self, text: &dyn Text, extent: Extent) -> Option<(Order, Option<Box<dyn Fn()>>)> {
        let (hooks, revision) = (self.source.hooks(), text.revision());
        let object = hooks.stand_in(self.context, self.item, self.range.clone());
        let object = object.as_ref().unwrap_or(self.item);
        let name = self.source.text_of(self.context, object);
        let plain = defaults::inserted_text(object, || name.clone());
        // After an override's edit the range means other text.
        (text.revision() == revision).then_some(())?;

        let mut order =
            Order { item: Replacement::new(self.range.clone(), plain), ..Order::default() };

        hooks.add_to_order(&mut order, self.context, self.trigger, &name);
        let item = object.downcast_ref::<Item>();
        let mut own_snippet = None;
        if extent == Extent::Bare {
            order.frame.closing.clear();
        } else if let Some(item) = item {
            let changes = item.changes();
            order.item.range = changes.range(text, self.range.clone());
            (order.edits, order.continues) = (changes.edits(text), item.continues());
            order.landing = Landing::At(item.caret_offset());
            let snippet = item.snippet().filter(|it| !it.is_empty());
            own_snippet = snippet.as_ref().and_then(|it| text.own_snippet(it));
            let expand =
                |it: String| text.expand_snippet(order.item.range.start, &it, item.is_indented());
            if own_snippet.is_some() {
                (order.item.text, order.frame) = Default::default();
            } else if let Some((expanded, stops)) = snippet.and_then(expand) {
                (order.item.text, order.landing) = (expanded, Landing::Stops(stops));
            }
        }
        let is_in_quote = extent == Extent::Whole && order.item.range.start == self.range.start;
        if let Some(quote) = self.context.closing_quote().filter(|_| is_in_quote) {
            let marker = text.slice(self.range.start - 1..self.range.start);
            order.frame = Frame { marker, closing: quote.into(), ..Frame::default() };
        }
        let marker = match self.context.closing_quote() {
            Some(_) => order.frame.marker.clone(),
            None => {
                self.trigger.marker().filter(|_| self.trigger.keep_marker()).unwrap_or_default()
            }
        };
        order.token = item.and_then(Item::token_id).map(|id| (id, marker));
        order.commit = self.context.commit().get();
        // With nothing to insert, what the user typed would only be lost.
        let may_be_empty =
            item.is_some_and(|it| it.insert_text().is_some() || it.snippet().is_some());
        (may_be_empty || !order.item.text.is_empty()).then_some((order, own_snippet))
    }
}

/// Makes the edits of `plan`, as one undo step. Returns false if the app refuses the item.
pub(crate) fn carry_out(text: &dyn Text, plan: &Plan) -> bool {
    let Replacement { range, text: new } = &plan.item;
    let mut is_made = false;
    text.as_one_step(&mut || {
        let length = text.len() - range.len() as i32 + char_count(new);
        is_made = text.replace(range.clone(), new);
        if !is_made {
            return;
        }
        // If a handler has altered the text, nobody knows where the stops are.
        let is_as_planned = text.len() == length;
        for edit in &plan.after {
            let end = text.caret();
            replace_aside(text, end + edit.range.start..end + edit.range.end, &edit.text);
        }
        plan.before.iter().for_each(|it| replace_aside(text, it.range.clone(), &it.text));
        let start = text.caret() - char_count(new);
        if let Some(token) = &plan.token {
            make_token(text, start, token);
        }
        match plan.landing.clone() {
            Landing::Stops(mut stops) if is_as_planned => {
                stops.move_to(start);
                text.begin_snippet(stops);
            }
            Landing::At(offset) if start + offset != text.caret() => {
                text.place_caret(start + offset)
            }
            _ => (),
        }
    });
    is_made
}

/// Makes the token of an item that starts at `start`, unless somebody has altered its text.
pub(crate) fn make_token(text: &dyn Text, start: i32, token: &PlannedToken) {
    let range = start - token.lead..start - token.lead + char_count(&token.text);
    if text.slice(range.clone()) == token.text {
        text.add_token(range, &token.id);
    }
}

/// Replaces `range`, and leaves the selection on the text that it was on.
pub(crate) fn replace_aside(text: &dyn Text, range: Range<i32>, new: &str) {
    let selection = text.selection();
    let growth = char_count(new) - range.len() as i32;
    let shift = if range.start < selection.start { growth } else { 0 };
    if text.replace(range, new) {
        text.select(selection.start + shift..selection.end + shift);
    }
}
