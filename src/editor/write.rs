//! The one writer of the text. Every edit of a completion is a [`Plan`], and is made here.

use super::interface::{Text, Written};
use crate::text::{
    characters::char_count,
    journal::Side,
    plan::{Landing, Plan, PlannedToken, Replacement},
};

/// Makes the edits of `plan`, as one undo step. If the app refuses the first, no other is made.
pub(crate) fn write(text: &dyn Text, plan: &Plan) -> Written {
    let Replacement { range, text: new } = &plan.item;
    let mut written = Written::Refused;
    text.as_one_step(&mut || {
        let (place, old_length) = (text.position(range.start, Side::Before), text.len());
        written = match plan.landing {
            Landing::Stays => replace_aside(text, &plan.item),
            _ => text.replace(range.clone(), new),
        };
        if written == Written::Refused {
            return;
        }
        // If a handler has altered the text, nobody knows where the stops are.
        let is_as_planned = text.len() == old_length - range.len() as i32 + char_count(new);
        for edit in &plan.after {
            written = written.max(replace_aside(text, &edit.clone().moved(text.caret())));
        }
        for edit in &plan.before {
            written = written.max(replace_aside(text, edit));
        }
        let start = text.caret() - char_count(new);
        if let Some(token) = &plan.token {
            make_token(text, start, token);
        }
        match plan.landing.clone() {
            Landing::At(offset) if start + offset != text.caret() => {
                text.place_caret(start + offset);
            }
            Landing::Stops(mut stops) if is_as_planned => {
                stops.move_to(start);
                text.begin_snippet(stops);
            }
            Landing::Selected => {
                // A handler may have shortened the item, or edited the text before it.
                let following = old_length - range.end;
                let end = (place.nearest() + char_count(new)).min(text.len() - following);
                text.select(place.nearest()..end);
            }
            Landing::WidgetsSnippet(snippet) => {
                text.expand_own_snippet(&snippet);
                written = Written::Made;
            }
            _ => (),
        }
    });
    written
}

/// Makes the token of an item that starts at `start`, unless somebody has altered its text.
pub(crate) fn make_token(text: &dyn Text, start: i32, token: &PlannedToken) {
    let range = start - token.lead..start - token.lead + char_count(&token.text);
    if text.slice(range.clone()) == token.text {
        text.add_token(range, token);
    }
}

/// Makes `edit`, and leaves the selection on the text that it was on.
fn replace_aside(text: &dyn Text, Replacement { range, text: new }: &Replacement) -> Written {
    let selection = text.selection();
    let growth = char_count(new) - range.len() as i32;
    let shift = if range.start < selection.start { growth } else { 0 };
    let written = text.replace(range.clone(), new);
    if written != Written::Refused {
        text.select(selection.start + shift..selection.end + shift);
    }
    written
}
