//! Keeps a server's copy of a buffer in step with it.
//!
//! GTK's lines are usually the server's. But GTK also ends one at U+2029, and takes a CR and an LF
//! that edits have brought together for two line ends. Such a buffer is counted from its start.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
    time::Duration,
};

use gtk::{glib, prelude::*};
use serde_json::{Value, json};

use super::{
    capabilities::{Capabilities, Sync},
    position::{Position, Spot},
    session::Session,
};
use crate::{
    characters::char_count,
    glue::Task,
    journal::{Edit, Journal, Reader, Revision},
};

const PARAGRAPH: char = '\u{2029}';
/// How long changes may wait for a request to take them along.
const PAUSE: Duration = Duration::from_millis(300);
/// The text of a request is rebuilt through at most this many edits.
const MAX_REVERTED: usize = 2000;

pub(super) struct Document {
    pub session: Rc<Session>,
    pub capabilities: Rc<Capabilities>,
    pub buffer: glib::WeakRef<gtk::TextBuffer>,
    pub uri: String,
    version: Cell<u32>,
    /// Those that the server has yet to get. `None` if it needs the whole text.
    changes: RefCell<Option<Vec<Value>>>,
    is_irregular: Cell<bool>,
    flush: Task,
    reader: RefCell<Option<Reader>>,
}

fn whole(buffer: &gtk::TextBuffer) -> String {
    buffer.start_iter().slice(&buffer.end_iter()).into()
}

/// The lines of `text` as a server has them, each with the number of characters in its line end.
fn lines(text: &str) -> impl Iterator<Item = (&str, i32)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let (line, after) = rest?.split_at(rest?.find(['\n', '\r']).unwrap_or(rest?.len()));
        let ending = if after.starts_with("\r\n") { 2 } else { after.len().min(1) };
        rest = (ending > 0).then(|| &after[ending..]);
        Some((line, ending as i32))
    })
}

fn is_irregular(buffer: &gtk::TextBuffer, text: &str) -> bool {
    text.contains(PARAGRAPH)
        || text.contains('\r') && lines(text).count() != buffer.line_count() as usize
}

impl Document {
    pub fn open(
        session: Rc<Session>,
        capabilities: Rc<Capabilities>,
        buffer: &gtk::TextBuffer,
        uri: &str,
        language: &str,
    ) -> Rc<Self> {
        let text = whole(buffer);
        let (changes, is_irregular) = (Some(Vec::new()).into(), is_irregular(buffer, &text).into());
        let mut params =
            json!({ "textDocument": { "uri": uri, "languageId": language, "version": 0 } });
        params["textDocument"]["text"] = text.into();
        session.notify("textDocument/didOpen", params);
        let (version, flush, reader) = Default::default();
        let document = Rc::new(Self {
            session,
            capabilities,
            buffer: buffer.downgrade(),
            uri: uri.into(),
            version,
            changes,
            is_irregular,
            flush,
            reader,
        });
        document.watch(buffer);
        document
    }

    /// Takes its text from another buffer from now on, if `buffer` is one.
    pub fn set_buffer(self: &Rc<Self>, buffer: &gtk::TextBuffer) {
        if self.buffer.upgrade().as_ref() != Some(buffer) {
            self.buffer.set(Some(buffer));
            self.is_irregular.set(is_irregular(buffer, &whole(buffer)));
            self.changes.take();
            self.watch(buffer);
            self.flush();
        }
    }

    fn watch(self: &Rc<Self>, buffer: &gtk::TextBuffer) {
        let weak = Rc::downgrade(self);
        let read = move |edit: &Edit| _ = weak.upgrade().map(|document| document.changed(edit));
        self.reader.replace(Some(Journal::of_buffer(buffer).read(read)));
    }

    /// An edit that has just been made. `None` if it cannot be sent as a range.
    fn describe(&self, edit: &Edit) -> Option<Value> {
        let start = self.buffer.upgrade().filter(|_| !edit.is_guess)?.iter_at_offset(edit.at);
        let (mut before, mut end) = (start, start);
        end.forward_chars(edit.added);
        let (old, new) = (edit.old_text.as_deref().unwrap_or_default(), start.slice(&end));
        let follows_cr = before.backward_char() && before.char() == '\r';
        let may_upset = follows_cr || new.ends_with('\r') || new.contains(PARAGRAPH);
        self.is_irregular.update(|known| known || may_upset);
        let splits_line_end = follows_cr && old.chars().next().unwrap_or(end.char()) == '\n'
            || old.ends_with('\r') && end.char() == '\n';
        if self.capabilities.sync != Sync::Incremental || splits_line_end {
            return None;
        }
        let from = self.locate(&start).0;
        let (passed, (last, _)) = lines(old).enumerate().last().unwrap_or_default();
        let column = self.capabilities.encoding.column(last);
        let column = if passed == 0 { from.column + column } else { column };
        let to = Position { line: from.line + passed as i32, column };
        let range = json!({ "start": from.to_json(), "end": to.to_json() });
        Some(json!({ "range": range, "text": new.as_str() }))
    }

    fn changed(self: &Rc<Self>, edit: &Edit) {
        let known = self.changes.take().zip(self.describe(edit));
        self.changes.replace(known.map(|(mut changes, change)| {
            changes.push(change);
            changes
        }));
        let this = Rc::downgrade(self);
        self.flush.after(PAUSE, move || this.upgrade().iter().for_each(|this| this.flush()));
    }

    /// Sends what the server does not know yet.
    pub fn flush(&self) {
        let changes = self.changes.replace(Some(Vec::new()));
        let is_due = self.capabilities.sync != Sync::None && self.session.process.is_some();
        let Some(buffer) = self.buffer.upgrade().filter(|_| is_due) else { return };
        let changes = changes.unwrap_or_else(|| {
            let text = whole(&buffer);
            self.is_irregular.set(is_irregular(&buffer, &text));
            vec![Value::from_iter([("text", text)])]
        });
        if !changes.is_empty() {
            self.version.update(|version| version + 1);
            let mut params =
                json!({ "textDocument": { "uri": self.uri, "version": self.version.get() } });
            params["contentChanges"] = changes.into();
            self.session.notify("textDocument/didChange", params);
        }
    }

    /// The position of `at`, and the text of its line before it.
    fn locate(&self, at: &gtk::TextIter) -> (Position, String) {
        let mut start = *at;
        if self.is_irregular.get() {
            start.set_offset(0)
        } else {
            start.set_line_offset(0)
        }
        let text = start.slice(at);
        let (passed, (before, _)) = lines(&text).enumerate().last().unwrap_or_default();
        let column = self.capabilities.encoding.column(before);
        (Position { line: start.line() + passed as i32, column }, before.into())
    }

    /// The text from `at` to the end of its line.
    fn rest_of_line(at: &gtk::TextIter) -> String {
        let mut end = *at;
        while (!end.ends_line() || end.char() == PARAGRAPH) && end.forward_to_line_end() {}
        at.slice(&end).into()
    }

    /// The line of the word at `word`, whose end is the caret.
    pub fn spot(&self, word: Range<i32>) -> Option<Spot> {
        let at = self.buffer.upgrade()?.iter_at_offset(word.end);
        let (caret, before) = self.locate(&at);
        let (encoding, line_start) = (self.capabilities.encoding, word.end - char_count(&before));
        Some(Spot { encoding, caret, line: before + &Self::rest_of_line(&at), line_start, word })
    }

    /// A function that gives the offset of a position in the text as it was at `revision`.
    pub fn offsets_at(&self, revision: Revision) -> Option<impl Fn(Position) -> i32 + use<>> {
        let edits: Vec<_> = revision.take(MAX_REVERTED).collect();
        let buffer = self.buffer.upgrade().filter(|_| edits.len() < MAX_REVERTED)?;
        let mut text: Vec<char> = whole(&buffer).chars().collect();
        for edit in edits.iter().rev() {
            let added = edit.at as usize..edit.new_end() as usize;
            text.get(added.clone()).filter(|_| !edit.is_guess)?;
            text.splice(added, edit.old_text.as_deref().unwrap_or_default().chars());
        }
        let (text, encoding) = (String::from_iter(text), self.capabilities.encoding);
        Some(move |position: Position| {
            let mut lines = lines(&text);
            let above = lines.by_ref().take(position.line as usize);
            let start: i32 = above.map(|(line, ending)| char_count(line) + ending).sum();
            start + lines.next().map_or(0, |(line, _)| encoding.characters(line, position.column))
        })
    }

    /// Items may still refer to the document, but the server hears no more of it.
    pub fn close(&self) {
        self.reader.take();
        self.flush.cancel();
        self.session
            .notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri } }));
    }
}
