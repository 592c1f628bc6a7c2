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

use gtk::{
    glib::{self, clone},
    prelude::*,
};
use serde_json::{Value, json};

use super::{
    capabilities::{Capabilities, Sync},
    position::{Position, Spot},
    session::Session,
};
use crate::{
    characters::char_count,
    glue::{BufferEdit, Handlers, Task, follow_edits},
};

const PARAGRAPH: char = '\u{2029}';
/// How long changes may wait for a request to take them along.
const PAUSE: Duration = Duration::from_millis(300);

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
    handlers: RefCell<Handlers>,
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
        let (version, flush, handlers) = Default::default();
        let document = Rc::new(Self {
            session,
            capabilities,
            buffer: buffer.downgrade(),
            uri: uri.into(),
            version,
            changes,
            is_irregular,
            flush,
            handlers,
        });
        document.watch(buffer);
        document
    }

    /// Takes its text from another buffer from now on, if `buffer` is one.
    pub fn follow(self: &Rc<Self>, buffer: &gtk::TextBuffer) {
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
        let describe =
            move |start: &_, end: &_, text: &str| weak.upgrade()?.describe(start, end, text);
        let changed = clone!(
            #[weak(rename_to = document)]
            self,
            move |edit| document.changed(edit)
        );
        self.handlers.replace(follow_edits(buffer, describe, changed));
    }

    /// An edit that is about to be made. `None` if it cannot be sent as a range.
    fn describe(&self, start: &gtk::TextIter, end: &gtk::TextIter, text: &str) -> Option<Value> {
        let follows_cr = |at: &gtk::TextIter| {
            let mut before = *at;
            before.backward_char() && before.char() == '\r'
        };
        let may_upset = follows_cr(start) || text.ends_with('\r') || text.contains(PARAGRAPH);
        let splits_line_end = |at: &gtk::TextIter| at.char() == '\n' && follows_cr(at);
        self.is_irregular.update(|known| known || may_upset);
        if self.capabilities.sync != Sync::Incremental
            || splits_line_end(start)
            || splits_line_end(end)
        {
            return None;
        }
        let [start, end] = [start, end].map(|at| self.locate(at).0.to_json());
        Some(json!({ "range": { "start": start, "end": end }, "text": text }))
    }

    fn changed(self: &Rc<Self>, edit: BufferEdit<Option<Value>>) {
        let known = self.changes.take().zip(edit.note.flatten());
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

    /// The offset of a position in the text as it is now.
    pub fn offset(&self, position: Position) -> Option<i32> {
        let buffer = self.buffer.upgrade()?;
        let start = if self.is_irregular.get() {
            let text = whole(&buffer);
            let above = lines(&text).take(position.line as usize);
            buffer.iter_at_offset(above.map(|(line, ending)| char_count(line) + ending).sum())
        } else {
            buffer.iter_at_line(position.line).unwrap_or(buffer.end_iter())
        };
        Some(
            start.offset()
                + self
                    .capabilities
                    .encoding
                    .characters(&Self::rest_of_line(&start), position.column),
        )
    }

    /// Items may still refer to the document, but the server hears no more of it.
    pub fn close(&self) {
        self.handlers.take();
        self.flush.cancel();
        self.session
            .notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri } }));
    }
}
