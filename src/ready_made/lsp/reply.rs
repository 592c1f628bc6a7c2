//! Reads a server's list of completions. This runs on a worker, and skips an item that is unsound.

use std::{collections::HashMap, sync::Arc};

use serde_json::Value;

use super::position::{AskedSpot, LinePosition};
use crate::text::characters::{is_word_char, one_line};

/// An item whose range starts this many characters before the word is unsound.
const MAX_LEAD: i32 = 1000;
/// At most this many items of a reply are read.
const MAX_ITEMS: usize = 200_000;

/// What a row and an accept need of one item.
pub(super) struct ReplyItem {
    pub key: String,
    pub label: String,
    pub detail: Option<String>,
    pub kind: u64,
    /// How many different sort texts come before its own.
    pub rank: usize,
    /// Accepting it adds an import, as far as that shows before it is resolved.
    pub imports: bool,
    pub is_deprecated: bool,
    pub text: String,
    pub is_snippet: bool,
    /// Its later lines are to be indented like the first.
    pub is_indented: bool,
    /// The list is to open again after it.
    pub continues: bool,
    /// Where its own range starts, where that ends, and where it ends if the whole word is to go.
    pub range: Option<[i32; 3]>,
    /// The item as the server sent it, with the list's defaults but for the data.
    pub raw: String,
    /// The list's data, for an item that has none. It may be large, so the items share it.
    pub default_data: Arc<Value>,
}

impl ReplyItem {
    pub fn is_function(&self) -> bool {
        (2..=4).contains(&self.kind)
    }
}

/// The entries in the server's order. Among those that it ranks alike, the last in the `nearby` text
/// come first. It also says whether more typing could bring others. A server that is
/// still reading the project has nothing yet, so an empty reply is never taken for the whole.
pub(super) fn read(mut result: Value, spot: &AskedSpot, nearby: &str) -> (Vec<ReplyItem>, bool) {
    let is_incomplete = result["isIncomplete"] == true;
    let mut field = |name| result.get_mut(name).map(Value::take);
    let (mut defaults, items) = (field("itemDefaults").unwrap_or_default(), field("items"));
    let data = Arc::new(defaults.get_mut("data").map(Value::take).unwrap_or_default());
    let data = (&data, notes_import(&data));
    let Value::Array(mut items) = items.unwrap_or(result) else {
        return (Vec::new(), true);
    };
    items.retain(|item| item["label"].is_string());
    let is_cut = items.len() > MAX_ITEMS;
    items.truncate(MAX_ITEMS);
    let is_ranked = items.iter().any(|item| item["sortText"].is_string());
    items.sort_by(|one, other| sort_text(one).cmp(&sort_text(other)));
    let runs = items.chunk_by(|one, other| sort_text(one) == sort_text(other)).enumerate();
    let ranks: Vec<_> = runs.flat_map(|(rank, run)| std::iter::repeat_n(rank, run.len())).collect();
    let entries = items
        .into_iter()
        .zip(ranks)
        .filter_map(|(item, rank)| entry(item, rank, &defaults, data, spot));
    let mut entries: Vec<_> = entries.collect();
    // Among equal scores, a name that goes on from more of the typed text comes first.
    let places: HashMap<_, _> = nearby.split(|c| !is_word_char(c)).zip(0_i32..).collect();
    entries.sort_by_cached_key(|entry| {
        let is_later = entry.range.is_none_or(|it| !spot.lead(it[0]).contains(is_word_char));
        (
            is_later,
            if is_ranked { entry.rank } else { 0 },
            places.get(&*entry.key).map_or(1, |at| -at),
        )
    });
    let is_empty = entries.is_empty();
    (entries, is_incomplete || is_empty || is_cut)
}

fn sort_text(item: &Value) -> Option<&str> {
    item["sortText"].as_str().or(item["label"].as_str())
}

fn entry(
    mut item: Value,
    rank: usize,
    defaults: &Value,
    (data, data_imports): (&Arc<Value>, bool),
    spot: &AskedSpot,
) -> Option<ReplyItem> {
    for name in ["insertTextFormat", "insertTextMode"] {
        if item[name].is_null() && defaults[name].is_number() {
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
    let text = text.unwrap_or(label);
    // clangd gives whole names an empty range at the caret, in a branch that is not compiled.
    let is_glued = |range: &[i32; 3]| {
        spot.is_in_name(range[0])
            && text.starts_with(is_word_char)
            && !label.starts_with(&(spot.text(spot.word.start..range[0]) + text))
    };
    let range = read_range(ranges, spot)
        .filter(|it| !is_glued(it))
        .or_else(|| spot.typed_start_of(text).map(|start| [start, spot.word.end, spot.word.end]));
    // A label may go on with the parameters, which are no part of the name.
    let name = label.split('(').next().filter(|name| !name.is_empty()).unwrap_or(label);
    let key = item["filterText"].as_str().filter(|it| !it.is_empty()).unwrap_or(name).trim_end();
    let start = range.map_or(spot.word.start, |range| range[0]);
    let lead = (spot.word.start - start <= MAX_LEAD).then(|| spot.lead(start))?;
    let (key, passed) = (
        key_for_word(key, &lead).or_else(|| key_for_word(name, &lead))?,
        spot.text(spot.word.start..start),
    );
    let details = &item["labelDetails"];
    let has_tag = item["tags"].as_array().is_some_and(|tags| tags.contains(&1.into()));
    Some(ReplyItem {
        key: one_line(&if key.starts_with(&passed) && spot.is_in_name(start) {
            key.into()
        } else {
            passed + key
        }),
        rank,
        imports: adds_import(&item) || data_imports && item["data"].is_null(),
        is_indented: item["insertTextMode"] != 1,
        continues: item["command"]["command"] == "editor.action.triggerSuggest",
        label: one_line(&(label.to_owned() + details["detail"].as_str().unwrap_or_default())),
        detail: details["description"].as_str().or(item["detail"].as_str()).map(one_line),
        kind: item["kind"].as_u64().unwrap_or(0),
        is_deprecated: has_tag || item["deprecated"] == true,
        text: text.replace('\0', ""),
        is_snippet: item["insertTextFormat"] == 2,
        range,
        raw: item.to_string(),
        default_data: data.clone(),
    })
}

/// `ranges` is one range, or one to insert at and one to replace.
fn read_range(ranges: &Value, spot: &AskedSpot) -> Option<[i32; 3]> {
    let [start, end] = LinePosition::read_range(ranges.get("insert").unwrap_or(ranges))?;
    let whole_end = LinePosition::read_range(&ranges["replace"]).map_or(end, |[_, end]| end);
    let range = [spot.offset(start)?, spot.offset(end)?, spot.offset(whole_end)?];
    (range[0] <= spot.word.end).then_some(range)
}

/// What is left of `key` for the typed word to match, if the item's range starts earlier with
/// `lead`. The key must have all of that, but for the sign of a member, which an item may correct.
fn key_for_word<'a>(key: &'a str, lead: &str) -> Option<&'a str> {
    let (wanted, mut offered) = (
        lead.trim_matches(['.', '-', '>', '?', ' ', '\t']).to_lowercase(),
        key.chars().flat_map(char::to_lowercase),
    );
    key.strip_prefix(lead).or(wanted.chars().all(|c| offered.any(|it| it == c)).then_some(key))
}

/// The protocol has no flag for this. A server that keeps its edits for the resolve says so in the
/// row, or notes in the item's data what it will import.
fn adds_import(item: &Value) -> bool {
    let details = &item["labelDetails"];
    let says_so = |text: &Value| {
        text.as_str().map(str::to_lowercase).is_some_and(|it| {
            ["(use ", "auto-import", "auto import"].iter().any(|phrase| it.contains(phrase))
        })
    };

    let is_last = item["sortText"].as_str().is_some_and(|it| it.starts_with('\u{ffff}'));
    item["additionalTextEdits"].get(0).is_some()
        || [&item["label"], &item["detail"], &details["detail"], &details["description"]]
            .into_iter()
            .any(says_so)
        || notes_import(&item["data"])
        || is_last
}

fn notes_import(data: &Value) -> bool {
    data.as_object().into_iter().flatten().any(|(name, value)| {
        name.to_lowercase().contains("import") && (value.is_string() || value.get(0).is_some())
    })
}
