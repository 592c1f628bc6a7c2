//! Reads a server's signatures, and finds the current parameter in the label of one.

use std::ops::Range;

use serde_json::Value;

use crate::{ready_made::lsp::position::Encoding, text::characters::is_word_char};

/// How much of a label is read, in characters, and how many parameters.
const MAX_LABEL: usize = 2000;
const MAX_PARAMETERS: usize = 200;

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
        let flat =
            |c: char| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c };
        let label: String =
            signature["label"].as_str()?.chars().take(MAX_LABEL).map(flat).collect();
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
        let active = [&signature["activeParameter"], &help["activeParameter"]]
            .into_iter()
            .find_map(Value::as_u64);
        let is_none =
            active.is_none() && help.get("activeParameter").is_some_and(|it| !it.is_null());
        let takes_more = |it: &&Option<Range<usize>>| {
            it.as_ref().is_some_and(|it| {
                label[it.clone()].contains("...") || label[it.clone()].starts_with('*')
            })
        };
        let marked = places
            .get(active.unwrap_or(0) as usize)
            .or(places.last().filter(takes_more))
            .filter(|_| !is_none);
        let marked = marked.cloned().flatten();
        (!label.trim().is_empty()).then_some(Self { label, marked, position: (number, all.len()) })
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
