//! Joins an inserted item to the text after it, so that one whole mention or link is left.

use super::syntax::{Syntax, plain};
use crate::{
    characters::{char_count, is_spaced_word_char},
    context::Context,
    matching::MAX_FILTER_LENGTH,
};

pub(super) fn text_from(context: &Context, offset: i32) -> String {
    context.text(offset..offset.saturating_add(MAX_FILTER_LENGTH))
}

/// The end of the text that spells `name` from `start` on, if the text does. That is so when the
/// caret is inside the very name that is accepted.
pub(super) fn end_of_name(context: &Context, start: i32, name: &str) -> Option<i32> {
    let end = start.checked_add(char_count(name))?;
    let is_whole = !text_from(context, end).starts_with(is_spaced_word_char);
    (is_whole && context.text(start..end).to_lowercase() == name.to_lowercase()).then_some(end)
}

/// Adds as much of `closing` as is missing at `end`, and moves the caret past it.
pub(super) fn close(context: &Context, syntax: &Syntax, closing: &str, end: i32) {
    let after = text_from(context, end);
    if let Some(link) = syntax.link_end(&after) {
        // The link is closed already, though perhaps in another spelling.
        let start = end + link.closing;
        context.replace(start..start + char_count(closing), closing);
        if link.closing > 0 {
            context.place_caret(end);
        }
        return;
    } else if closing == " " && after.starts_with([',', '.', ';', ':', '!', '?', ')']) {
        return;
    }
    let after: Vec<char> = plain(&after).chars().collect();
    let present = syntax.closing.chars().zip(&after).take_while(|(a, b)| a == *b).count();
    let missing: String = closing.chars().skip(present).collect();
    let end = end + present as i32;
    // A space that follows serves as the closing text's last one.
    let shared = missing.strip_suffix(' ').filter(|_| after.get(present) == Some(&' '));
    context.replace(end..end, shared.unwrap_or(&missing));
    if let Some(added) = shared {
        context.place_caret(end + char_count(added) + 1);
    }
}
