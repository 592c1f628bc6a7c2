//! Reads a server's signatures, and finds the current parameter in the label of one.

use std::ops::Range;

use serde_json::Value;

use crate::{ready_made::lsp::position::Encoding, text::characters::is_word_char};

/// How much of a label is read, in characters, and how many parameters.
const MAX_LABEL: usize = 2000;
const MAX_PARAMETERS: usize = 200;
const MAX_OVERLOADS: usize = 100;

/// `help` with as many overloads as are kept, since the server gets them back with each request.
pub(super) fn cut(mut help: Value) -> Value {
    let active = help["activeSignature"].as_u64().unwrap_or(0) as usize;
    let Some(all) = help.get_mut("signatures").and_then(Value::as_array_mut) else { return help };
    let is_beyond = (MAX_OVERLOADS..all.len()).contains(&active);
    if is_beyond {
        all.swap(active, MAX_OVERLOADS - 1);
    }
    all.truncate(MAX_OVERLOADS);
    if is_beyond {
        help["activeSignature"] = (MAX_OVERLOADS - 1).into();
    }
    help
}

/// `text` with one space for each run of white space and control characters.
fn flat(text: &str) -> String {
    let mut line = String::new();
    for c in text.chars() {
        if !c.is_whitespace() && !c.is_control() {
            line.push(c);
        } else if !line.ends_with(' ') {
            line.push(' ');
        }
    }
    line
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::ready_made::lsp) struct Signature {
    pub label: String,
    /// The bytes of the current parameter.
    pub marked: Option<Range<usize>>,
    /// Which overload it is, from 0, and how many there are.
    pub position: (usize, usize),
}

impl Signature {
    pub fn parameter(&self) -> Option<&str> {
        self.label.get(self.marked.clone()?)
    }

    /// The signature that `help` has as its active one.
    pub fn read(help: &Value, encoding: Encoding) -> Option<Self> {
        let all = help["signatures"].as_array()?;
        let number = help["activeSignature"]
            .as_u64()
            .map(|it| it as usize)
            .filter(|it| *it < all.len())
            .unwrap_or(0);
        let signature = all.get(number)?;
        let label: String = signature["label"].as_str()?.chars().take(MAX_LABEL).collect();
        let parameters = signature["parameters"]
            .as_array()
            .map_or(&[][..], |it| &it[..it.len().min(MAX_PARAMETERS)]);
        // The protocol counts these in UTF-16, and some servers count them as they do columns.
        let read = |encoding| places(&label, parameters, encoding);
        let is_sound = |places: &Vec<Option<Range<usize>>>| {
            places.iter().all(|it| it.as_ref().is_some_and(|it| is_whole(&label, it)))
        };
        let places = [Encoding::Utf16, encoding].map(read);
        let places = places.iter().find(|it| is_sound(it)).unwrap_or(&places[0]);
        // Without the field it is the first. With a null, or any other value that is no place, it is none.
        let active = signature.get("activeParameter").or(help.get("activeParameter"));
        let active = active.map_or(Some(0), Value::as_u64);
        let takes_more = |last: &Range<usize>| label[last.clone()].starts_with("...");
        let marked = active.and_then(|active| match places.get(active as usize) {
            Some(place) => place.clone(),
            None => places.last()?.clone().filter(takes_more),
        });
        let marked = marked.map(|it| flat(&label[..it.start]).len()..flat(&label[..it.end]).len());
        let (label, position) = (flat(&label), (number, all.len()));
        (!label.trim().is_empty()).then_some(Self { label, marked, position })
    }
}

/// Whether no name of `label` is cut at either end of `range`.
fn is_whole(label: &str, range: &Range<usize>) -> bool {
    let cuts =
        |at: usize| label[..at].ends_with(is_word_char) && label[at..].starts_with(is_word_char);
    !range.is_empty()
        && !cuts(range.start)
        && !cuts(range.end)
        && !label[range.clone()].ends_with([',', ' '])
}

/// The bytes of each parameter. One that is given by its text is the next whole one with that text.
fn places(label: &str, parameters: &[Value], encoding: Encoding) -> Vec<Option<Range<usize>>> {
    let byte = |column: &Value| {
        let passed = encoding.characters(label, column.as_u64()? as usize) as usize;
        Some(label.char_indices().nth(passed).map_or(label.len(), |(at, _)| at))
    };
    let mut from = label.find('(').map_or(0, |at| at + 1);
    let place = |parameter: &Value| {
        let range = match parameter["label"].as_str() {
            Some(name) if name.len() > label.len() => None,
            Some(name) => {
                let found = |from: usize| {
                    label[from..]
                        .match_indices(name)
                        .map(move |(at, _)| from + at..from + at + name.len())
                };
                let starts_one =
                    |it: &Range<usize>| label[..it.start].trim_end().ends_with(['(', ',', '*']);
                let whole = |from| found(from).filter(|it| is_whole(label, it));
                whole(from)
                    .find(starts_one)
                    .or_else(|| whole(from).next())
                    .or_else(|| whole(0).next())
            }
            None => Some(byte(&parameter["label"][0])?..byte(&parameter["label"][1])?),
        };
        range.filter(|it| !it.is_empty()).inspect(|it| from = it.end)
    };
    parameters.iter().map(place).collect()
}
