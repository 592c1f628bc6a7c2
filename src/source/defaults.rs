//! What the virtual methods do unless overridden, in a source and in the text view alike.

use std::ops::Range;

use gtk::{glib, prelude::*};

use super::separators::Separators;
use crate::{
    editor::Text,
    gobject::{optional_property, strings},
    matching::{Batch, MAX_FILTER_LENGTH, Options},
    source::{item::Item, trigger::Trigger},
    text::characters::char_count,
};

/// How many characters before the caret are read to learn which quotes are open.
const QUOTE_REACH: i32 = 1 << 16;

pub(crate) fn trigger() -> Trigger {
    Trigger::new("default")
}

/// Back to one of `separators`. Without any, it is the whole of an entry, and back to whitespace in
/// a text view. It looks only far enough to know that a word is too long.
pub(crate) fn range(text: &dyn Text, separators: &Separators) -> Range<i32> {
    if separators.characters.is_empty() && text.is_entry() {
        return 0..text.len();
    }
    let (caret, reach) = (
        text.caret(),
        if separators.quotes.is_empty() { MAX_FILTER_LENGTH + 1 } else { QUOTE_REACH },
    );
    caret - char_count(separators.last_piece(&text.slice(caret - reach..caret)))..caret
}

pub(crate) fn text(item: &glib::Object) -> glib::GString {
    if let Some(string) = item.downcast_ref::<gtk::StringObject>() {
        strings::of_string_object(string).as_ref().into()
    } else if let Some(item) = item.downcast_ref::<Item>() {
        item.key().into()
    } else if item.find_property("key").is_some() {
        optional_property(item, "key").unwrap_or_default()
    } else {
        item.type_().name().into()
    }
}

/// Whether the default text of `item` never changes.
pub(crate) fn has_fixed_text(item: &glib::Object) -> bool {
    item.is::<gtk::StringObject>() || item.is::<Item>()
}

/// Why no typing can match `item`, and what it needs, if that is so.
pub(crate) fn lack_of(item: &glib::Object) -> Option<String> {
    let (class, has_keywords) = (item.type_().name(), with_keywords(item, |all| !all.is_empty()));
    match item.downcast_ref::<Item>() {
        _ if has_keywords || item.is::<gtk::StringObject>() => None,
        Some(item) => (item.key().is_empty() && item.label().is_some())
            .then(|| format!("An {class} has a label but no key. Give it a \"key\", which is what typing matches.")),
        None => item.find_property("key").is_none().then(|| {
            format!("Items of the class {class} have no text to match. Give it a string property \"key\", or override text_for_object.")
        }),
    }
}

/// Lends `read` the `keywords` property of an item, whatever its class.
pub(crate) fn with_keywords<T>(item: &glib::Object, read: impl FnOnce(&[String]) -> T) -> T {
    if item.is::<gtk::StringObject>() {
        read(&[])
    } else if let Some(item) = item.downcast_ref::<Item>() {
        item.read_keywords(read)
    } else {
        read(&optional_property::<Vec<String>>(item, "keywords").unwrap_or_default())
    }
}

/// The `token-id` property of an item, whatever its class.
pub(crate) fn token_id(item: &glib::Object) -> Option<String> {
    if item.is::<gtk::StringObject>() {
        None
    } else if let Some(item) = item.downcast_ref::<Item>() {
        item.token_id()
    } else {
        // In Python, a string property that nobody has set is empty.
        optional_property::<String>(item, "token-id").filter(|id| !id.is_empty())
    }
}

pub(crate) fn is_sensitive(item: &glib::Object) -> bool {
    item.downcast_ref().is_none_or(Item::sensitive)
}

/// Gives an index what it keeps of an item with the text `key`.
pub(crate) fn add_to(batch: &mut Batch, item: &glib::Object, key: &str) {
    with_keywords(item, |keywords| batch.push(key, keywords));
    if let Some(item) = item.downcast_ref::<Item>() {
        batch.set_handle(item.handle());
    }
    if let Some(id) = token_id(item) {
        batch.identify(&id);
    }
}

/// The best score of an item's text and its keywords.
pub(crate) fn score(options: Options, item: &glib::Object, text: &str, filter: &str) -> f64 {
    with_keywords(item, |keywords| options.query(filter).score_item(text, keywords))
}

pub(crate) fn inserted_text(
    object: &glib::Object,
    text_of: impl FnOnce() -> glib::GString,
) -> String {
    let item = object.downcast_ref::<Item>();
    item.and_then(|item| item.insert_text().or_else(|| item.label()))
        .unwrap_or_else(|| text_of().into())
}
