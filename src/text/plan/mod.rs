//! What taking a row does, as a plain value. Nothing here needs a widget.
//!
//! Say that the text is `see [[gar‸`, and the row is the snippet `Garden ${1:Plan}`. The [`Order`]
//! says what is wanted: that text in place of `gar`, closed with `]]`. The [`Plan`] says what it
//! takes in this text: replace `gar`, add `]]` outside the stop, and select `Plan`. With `]]` there
//! already, it would add nothing.
//!
//! Enter, Tab, a click, a commit character and cycling have `editor/write.rs` write a plan. A preview
//! has the plan of a bare order, and ghost text draws what a plan would add.

mod capitals;
mod closing;
mod replacement;
mod words;

use std::ops::Range;

pub(crate) use capitals::Capitals;
use closing::mirror_of;
pub(crate) use closing::{Frame, plain};
pub(crate) use replacement::{Read, Replacement};
pub(crate) use words::first_word;

use crate::{
    matching::MAX_FILTER_LENGTH,
    text::{
        characters::{char_count, is_spaced_word_char},
        snippet::Stops,
    },
};

/// Where the caret is left.
#[derive(Clone, Default)]
pub(crate) enum Landing {
    /// After the item and its closing text.
    #[default]
    End,
    /// So many characters after the start of the item.
    At(i32),
    /// On the first stop of a snippet.
    Stops(Stops),
    /// In a snippet that the widget expands by itself after the item.
    WidgetsSnippet(String),
    /// Before the item, which is selected.
    Selected,
    /// On the text that it was on.
    Stays,
}

/// What an item and its source ask for.
#[derive(Default)]
pub(crate) struct Order {
    /// The item's text, and the word or the range of its own that it replaces.
    pub item: Replacement,
    pub landing: Landing,
    /// The item's extra edits.
    pub edits: Vec<Replacement>,
    pub frame: Frame,
    pub capitals: Capitals,
    /// What was typed of the item.
    pub typed: String,
    /// A character that will be typed at the caret afterwards.
    pub commit: Option<char>,
    /// Completion goes on after the item, which therefore gets no closing text.
    pub continues: bool,
    /// The item's token. Its text is so far just the marker that stays before the item.
    pub token: Option<PlannedToken>,
}

/// The text that is to be a token. It starts `lead` characters before the item.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PlannedToken {
    pub id: String,
    pub text: String,
    pub lead: i32,
    /// What has its picture.
    pub item: Option<gtk::glib::Object>,
}

/// The edits of each list are made in their order, and each has the offsets that hold by then.
#[derive(Clone, Default)]
pub(crate) struct Plan {
    /// This is made first, since undo leaves the caret at the first edit of a step.
    pub item: Replacement,
    /// Their offsets count from the end of the item.
    pub after: Vec<Replacement>,
    pub before: Vec<Replacement>,
    /// It may lie past the item, in the text as that is after the edits.
    pub landing: Landing,
    /// The closing text ends with the commit character, which therefore is not typed again.
    pub has_commit: bool,
    pub token: Option<PlannedToken>,
}

/// Puts `edits` in an order in which none moves those that are still to be made, and leaves out
/// those that overlap a later one. Edits at one place end up in the text in their order.
fn last_first(mut edits: Vec<Replacement>) -> Vec<Replacement> {
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits.reverse();
    let mut limit = i32::MAX;
    edits.retain(|edit| {
        let is_clear = edit.range.end <= limit;
        limit = if is_clear { edit.range.start } else { limit };
        is_clear
    });
    edits
}

/// What follows `end`, as far as closing text can matter, once `edits` have been made there.
fn text_after(read: Read, end: i32, edits: &[Replacement]) -> String {
    let mut text: Vec<char> = read(end..end.saturating_add(MAX_FILTER_LENGTH)).chars().collect();
    for edit in edits {
        let [start, end] = [edit.range.start, edit.range.end].map(|at| text.len().min(at as usize));
        text.splice(start..end, edit.text.chars().take(MAX_FILTER_LENGTH as usize));
    }
    text.into_iter().collect()
}

impl Order {
    pub fn plan(self, read: Read) -> Plan {
        let Self { mut item, landing, edits, frame, commit, continues, .. } = self;
        item.text = self.capitals.spell(&self.typed, item.text);
        item.range.end = item.range.end.max(end_of_name(read, item.range.start, &frame.name));
        let Range { start, end } = item.range;

        let edits = edits.into_iter().filter(|it| it.range.end <= start || it.range.start >= end);
        let (before, after): (Vec<_>, _) = edits.partition(|it| it.range.end <= start);
        let mut after: Vec<_> = last_first(after).into_iter().map(|it| it.moved(-end)).collect();
        let respelling = frame.respelling(read, start);
        let before = last_first(before.into_iter().chain(respelling.clone()).collect());

        let length = char_count(&item.text);
        let landing = match landing {
            Landing::At(offset) if !(0..=length).contains(&offset) => Landing::End,
            Landing::Stops(stops) if !stops.has_any_but_the_end() => Landing::End,
            other => other,
        };
        // An item that only removes its query leaves nothing to close.
        let closed = match continues || item.text.is_empty() && frame.name.is_empty() {
            true => Default::default(),
            false => {
                let commit = commit.filter(|_| matches!(landing, Landing::End));
                let line = read(start - MAX_FILTER_LENGTH..start);
                frame.close([&line, &item.text, &text_after(read, end, &after)], commit)
            }
        };
        after.extend(closed.edit);
        let token = self.token.map(|token| {
            let marker = token.text.clone();
            let is_there = read(start - char_count(&marker)..start) == marker;
            let marker =
                respelling.map_or(if is_there { marker } else { String::new() }, |it| it.text);
            let signs = mirror_of(&marker, &closed.signs);
            let text = format!("{marker}{}{signs}", item.text).trim_end().to_owned();
            PlannedToken { text, lead: char_count(&marker), ..token }
        });
        let landing = match landing {
            Landing::End => Landing::At(length + closed.passed),
            Landing::Stops(mut stops) => {
                stops.extend(closed.passed);
                Landing::Stops(stops)
            }
            other => other,
        };
        Plan { item, after, before, landing, has_commit: closed.has_commit, token }
    }
}

/// The end of the text that spells `name` from `start` on, or else `start`. The caret may be inside
/// the very name that is accepted.
fn end_of_name(read: Read, start: i32, name: &str) -> i32 {
    let end = start.saturating_add(char_count(name));
    let is_whole = !read(end..end.saturating_add(1)).starts_with(is_spaced_word_char);
    if is_whole && read(start..end).to_lowercase() == name.to_lowercase() { end } else { start }
}

impl Plan {
    /// Puts `text` in place of `range`, and the caret after it.
    pub fn replacing(range: Range<i32>, text: &str) -> Self {
        Self { item: Replacement::new(range, text), ..Self::default() }
    }

    /// Makes `edits` away from the caret, if there are any.
    pub fn aside(edits: Vec<Replacement>) -> Option<Self> {
        let mut edits = last_first(edits).into_iter();
        let (item, before) = (edits.next()?, edits.collect());
        Some(Self { item, before, landing: Landing::Stays, ..Self::default() })
    }

    /// All that it puts in place of the item's range, unless it also edits elsewhere.
    pub fn whole_text(&self) -> Option<String> {
        let closing = match &self.after[..] {
            [] => "",
            [only] if only.range == (0..0) => &only.text,
            _ => return None,
        };
        let is_left_to_widget = matches!(self.landing, Landing::WidgetsSnippet(_));
        (self.before.is_empty() && !is_left_to_widget).then(|| self.item.text.clone() + closing)
    }
}

#[cfg(test)]
mod tests;
