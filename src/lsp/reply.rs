//! Reads a server's list of completions. This runs on a worker, and skips an item that is unsound.

use serde_json::Value;

use super::position::{Position, Spot};
use crate::characters::{is_word_char, one_line};

/// What a row and an accept need of one item.
pub(super) struct Entry {
    pub key: String,
    pub label: String,
    pub detail: Option<String>,
    pub kind: u64,
    pub is_deprecated: bool,
    pub text: String,
    pub is_snippet: bool,
    /// Where its own range starts, where that ends, and where it ends if the whole word is to go.
    pub range: Option<[i32; 3]>,
    /// The item as the server sent it, with the list's defaults.
    pub raw: String,
}

/// The entries in the server's order, and whether more typing could bring others.
pub(super) fn read(mut result: Value, spot: &Spot) -> (Vec<Entry>, bool) {
    let is_incomplete = result["isIncomplete"] == true;
    let mut field = |name| result.get_mut(name).map(Value::take);
    let (defaults, items) = (field("itemDefaults").unwrap_or_default(), field("items"));
    let Value::Array(mut items) = items.unwrap_or(result) else {
        return (Vec::new(), is_incomplete);
    };
    items.retain(|item| item["label"].is_string());
    items.sort_by(|one, other| sort_text(one).cmp(&sort_text(other)));
    (items.into_iter().filter_map(|item| entry(item, &defaults, spot)).collect(), is_incomplete)
}

fn sort_text(item: &Value) -> Option<&str> {
    item["sortText"].as_str().or(item["label"].as_str())
}

fn entry(mut item: Value, defaults: &Value, spot: &Spot) -> Option<Entry> {
    for name in ["data", "insertTextFormat"] {
        if item[name].is_null() && !defaults[name].is_null() {
            item[name] = defaults[name].clone();
        }
    }
    // clangd starts a label with a space, or with a bullet if accepting it adds an include.
    let label = item["label"].as_str()?.trim_start_matches([' ', '•']);
    let (edit, default_range) = (&item["textEdit"], &defaults["editRange"]);
    let (ranges, text) = match edit["newText"].as_str() {
        Some(text) => (edit.get("range").unwrap_or(edit), Some(text)),
        None if default_range.is_object() => (default_range, item["textEditText"].as_str()),
        None => (&Value::Null, item["insertText"].as_str()),
    };
    let range = read_range(ranges, spot);
    let key = item["filterText"].as_str().filter(|it| !it.is_empty()).unwrap_or(label);
    let details = &item["labelDetails"];
    let has_tag = item["tags"].as_array().is_some_and(|tags| tags.contains(&1.into()));
    Some(Entry {
        key: one_line(key_for_word(key, &range.map_or(String::new(), |it| spot.lead(it[0])))?),
        label: one_line(&(label.to_owned() + details["detail"].as_str().unwrap_or_default())),
        detail: details["description"].as_str().or(item["detail"].as_str()).map(one_line),
        kind: item["kind"].as_u64().unwrap_or(0),
        is_deprecated: has_tag || item["deprecated"] == true,
        text: text.unwrap_or(label).replace('\0', ""),
        is_snippet: item["insertTextFormat"] == 2,
        range,
        raw: item.to_string(),
    })
}

/// `ranges` is one range, or one to insert at and one to replace.
fn read_range(ranges: &Value, spot: &Spot) -> Option<[i32; 3]> {
    let [start, end] = Position::read_range(ranges.get("insert").unwrap_or(ranges))?;
    let whole_end = Position::read_range(&ranges["replace"]).map_or(end, |[_, end]| end);
    let range = [spot.offset(start)?, spot.offset(end)?, spot.offset(whole_end)?];
    (range[0] <= spot.word.end).then_some(range)
}

/// What is left of `key` for the typed word to match, if the item's range starts earlier with
/// `lead`. The key may or may not have the punctuation of that, but it must have its letters.
fn key_for_word<'a>(key: &'a str, lead: &str) -> Option<&'a str> {
    let mut letters = key.chars().flat_map(char::to_lowercase);
    let has_letters = || {
        lead.to_lowercase().chars().filter(|c| is_word_char(*c)).all(|c| letters.any(|it| it == c))
    };
    key.strip_prefix(lead).or_else(|| { has_letters }().then_some(key))
}
