//! Text that is put in on trial, and may be taken back.
//!
//! While a trial stands, the word is still the one that was typed, and so are its matches. The
//! trial ends, and its text becomes ordinary text, as soon as anybody else edits or moves the caret.

use std::{ops::Range, rc::Rc};

use crate::{
    characters::char_count,
    editor::{Bookmark, Editor, Text},
    flow::states::events::take_edits,
    matching::MAX_FILTER_LENGTH,
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// What all matches have after the typed text. It is selected, and nobody has asked for it.
    Suffix,
    /// The text of the row that the user has chosen.
    Preview,
    /// A match, inserted as accepting would.
    Cycled,
}

pub(crate) struct Trial {
    pub kind: Kind,
    editor: Rc<dyn Editor>,
    text: Rc<dyn Text>,
    /// The stretch of the text that the trial may have changed, as it was before.
    original: String,
    start: Box<dyn Bookmark>,
    /// How many characters follow that stretch.
    following: i32,
    /// Where the caret was in it.
    caret: i32,
    /// The revision and the selection that the trial has left.
    left: (u64, Range<i32>),
}

impl Trial {
    /// Lets `edit` change `range`, and the text right after it. `None` if nothing has changed.
    pub fn make(
        editor: &Rc<dyn Editor>,
        kind: Kind,
        range: Range<i32>,
        edit: impl FnOnce(&dyn Text),
    ) -> Option<Self> {
        let text = editor.text();
        let end = range.end.saturating_add(MAX_FILTER_LENGTH).min(text.len());
        let (original, start) = (text.slice(range.start..end), text.bookmark(range.start)?);
        let (following, caret) = (text.len() - end, text.caret() - range.start);
        let before = (text.revision(), text.selection());
        edit(&*text);
        take_edits(&**editor);
        let (editor, left) = (editor.clone(), (text.revision(), text.selection()));
        let counts = left != before || kind != Kind::Suffix;
        counts.then_some(Self { kind, editor, text, original, start, following, caret, left })
    }

    pub fn stands(&self) -> bool {
        self.left == (self.text.revision(), self.text.selection())
    }

    /// Leaves the text as it is, with the caret after a suffix.
    pub fn keep(self) {
        if self.kind == Kind::Suffix && self.stands() {
            self.text.place_caret(self.left.1.end);
            take_edits(&*self.editor);
        }
    }

    /// Restores what was typed.
    pub fn take_back(self) {
        if !self.stands() || self.text.is_busy() {
            return;
        }
        let (start, end) = (self.start.offset(), self.text.len() - self.following);
        // Only what differs is replaced, so the rest keeps its tags and widgets.
        let now = self.text.slice(start..end);
        let head = common_prefix(&now, &self.original);
        let (new, old) = (&now[head.len()..], &self.original[head.len()..]);
        let same = new.chars().rev().zip(old.chars().rev()).take_while(|(new, old)| new == old);
        let tail = &old[old.len() - same.map(|(c, _)| c.len_utf8()).sum::<usize>()..];
        let range = start + char_count(head)..end - char_count(tail);
        if self.text.replace(range, &old[..old.len() - tail.len()]) {
            self.text.place_caret(start + self.caret);
        }
        take_edits(&*self.editor);
    }
}

pub(crate) fn common_prefix<'a>(text: &'a str, other: &str) -> &'a str {
    let same = text.chars().zip(other.chars()).take_while(|(one, other)| one == other);
    &text[..same.map(|(c, _)| c.len_utf8()).sum()]
}
