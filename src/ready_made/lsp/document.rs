//! Keeps a server's copy of a buffer in step with it.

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
    lines::{LineStarts, PARAGRAPH, lines},
    position::{AskedSpot, LinePosition},
    session::Session,
};
use crate::{
    editor::is_secret,
    gobject::Task,
    text::{
        characters::char_count,
        journal::{Edit, Journal, Reader, Revision},
    },
};

/// With more changes than this waiting, the whole text is sent in their place.
const MAX_CHANGES: usize = 200;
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
    line_starts: RefCell<Option<LineStarts>>,
    flush: Task,
    reader: RefCell<Option<Reader>>,
}

fn whole(buffer: &gtk::TextBuffer) -> String {
    buffer.start_iter().slice(&buffer.end_iter()).into()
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
        let (changes, line_starts) =
            (Some(Vec::new()).into(), LineStarts::if_needed(&text, buffer.line_count()).into());
        let mut params =
            json!({ "textDocument": { "uri": uri, "languageId": language, "version": 0 } });
        params["textDocument"]["text"] = text.into();
        if capabilities.opens {
            session.notify("textDocument/didOpen", params);
        }
        let (version, flush, reader) = Default::default();
        let document = Rc::new(Self {
            session,
            capabilities,
            buffer: buffer.downgrade(),
            uri: uri.into(),
            version,
            changes,
            line_starts,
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
            self.line_starts.replace(LineStarts::if_needed(&whole(buffer), buffer.line_count()));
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

    /// An edit that has just been made, from `start` to `end`. `None` if it cannot be sent as a range.
    fn describe(
        &self,
        edit: &Edit,
        [start, end]: [gtk::TextIter; 2],
        follows_cr: bool,
    ) -> Option<Value> {
        let (old, new) = (edit.old_text.as_deref().unwrap_or_default(), start.slice(&end));
        let splits_line_end = follows_cr && old.chars().next().unwrap_or(end.char()) == '\n'
            || old.ends_with('\r') && end.char() == '\n';
        if self.capabilities.sync != Sync::Incremental || splits_line_end || edit.is_guess {
            return None;
        }
        let from = self.locate(&start).0;
        let (passed, (last, _)) = lines(old).enumerate().last().unwrap_or_default();
        let column = self.capabilities.encoding.column(last);
        let column = if passed == 0 { from.column + column } else { column };
        let to = LinePosition { line: from.line + passed as i32, column };
        let range = json!({ "start": from.to_json(), "end": to.to_json() });
        Some(json!({ "range": range, "text": new.as_str() }))
    }

    fn changed(self: &Rc<Self>, edit: &Edit) {
        let Some(buffer) = self.buffer.upgrade() else { return };
        let [start, end] = [edit.at, edit.new_end()].map(|at| buffer.iter_at_offset(at));
        let (mut before, mut after) = (start, end);
        let follows_cr = before.backward_char() && before.char() == '\r';
        after.forward_char();
        let around = before.slice(&after);
        let may_upset =
            follows_cr || around.contains(PARAGRAPH) || start.slice(&end).ends_with('\r');
        let has_starts = self.line_starts.borrow().is_some();
        let may_describe = (has_starts || !may_upset) && !is_secret(&buffer);
        let known = self.changes.take().filter(|it| it.len() < MAX_CHANGES && may_describe);
        self.changes.replace(known.and_then(|mut changes| {
            changes.push(self.describe(edit, [start, end], follows_cr)?);
            Some(changes)
        }));
        match &mut *self.line_starts.borrow_mut() {
            Some(starts) if !edit.is_guess => starts.follow(edit, &around),
            None if !may_upset && !edit.is_guess => (),
            starts => *starts = Some(LineStarts::of(&whole(&buffer))),
        }
        let this = Rc::downgrade(self);
        self.flush.after(PAUSE, move || this.upgrade().iter().for_each(|this| this.flush()));
    }

    /// Its buffer, while the server may know what that has.
    pub fn public_buffer(&self) -> Option<gtk::TextBuffer> {
        self.buffer.upgrade().filter(|buffer| !is_secret(buffer))
    }

    /// Sends what the server does not know yet.
    pub fn flush(&self) {
        let Some(buffer) = self.public_buffer() else { return };
        let changes = self.changes.replace(Some(Vec::new()));
        let is_due = self.capabilities.sync != Sync::None
            && self.session.process.is_some()
            && self.reader.borrow().is_some();
        if !is_due {
            return;
        }
        let changes = changes.unwrap_or_else(|| vec![Value::from_iter([("text", whole(&buffer))])]);
        if !changes.is_empty() {
            self.version.update(|version| version + 1);
            let mut params =
                json!({ "textDocument": { "uri": self.uri, "version": self.version.get() } });
            params["contentChanges"] = changes.into();
            self.session.notify("textDocument/didChange", params);
        }
    }

    /// The position of `at`, and the text of its line before it.
    pub fn locate(&self, at: &gtk::TextIter) -> (LinePosition, String) {
        let own = self.line_starts.borrow().as_ref().map(|starts| starts.find(at.offset()));
        let (line, start) = own.unwrap_or((at.line(), at.offset() - at.line_offset()));
        let before = String::from(at.buffer().iter_at_offset(start).slice(at));
        (LinePosition { line, column: self.capabilities.encoding.column(&before) }, before)
    }

    /// The text from `at` to the end of its line.
    fn rest_of_line(at: &gtk::TextIter) -> String {
        let mut end = *at;
        while (!end.ends_line() || end.char() == PARAGRAPH) && end.forward_to_line_end() {}
        at.slice(&end).into()
    }

    /// The line of the word at `word`, whose end is the caret.
    pub fn spot(&self, word: Range<i32>) -> Option<AskedSpot> {
        let at = self.buffer.upgrade()?.iter_at_offset(word.end);
        let (caret, before) = self.locate(&at);
        let (encoding, line_start) = (self.capabilities.encoding, word.end - char_count(&before));
        Some(AskedSpot::new(
            encoding,
            caret,
            &(before + &Self::rest_of_line(&at)),
            line_start,
            word,
        ))
    }

    /// A function that gives the offset of a position in the text as it was at `revision`.
    pub fn offsets_at(&self, revision: Revision) -> Option<impl Fn(LinePosition) -> i32 + use<>> {
        let edits: Vec<_> = revision.take(MAX_REVERTED).collect();
        let buffer = self.buffer.upgrade().filter(|_| edits.len() < MAX_REVERTED)?;
        let mut text: Vec<char> = whole(&buffer).chars().collect();
        for edit in edits.iter().rev() {
            let added = edit.at as usize..edit.new_end() as usize;
            text.get(added.clone()).filter(|_| !edit.is_guess)?;
            text.splice(added, edit.old_text.as_deref().unwrap_or_default().chars());
        }
        let (text, encoding) = (String::from_iter(text), self.capabilities.encoding);
        let mut end = 0;
        let table: Vec<_> = lines(&text)
            .map(|(line, ending)| {
                let start = end;
                end += char_count(line) + ending;
                (start, line.as_ptr() as usize - text.as_ptr() as usize, line.len())
            })
            .collect();
        Some(move |position: LinePosition| match table.get(position.line as usize) {
            Some(&(start, at, bytes)) => {
                start + encoding.characters(&text[at..at + bytes], position.column)
            }
            None => end,
        })
    }

    /// Returns whether it was still following its buffer.
    pub fn stop_following(&self) -> bool {
        self.flush.cancel();
        self.reader.take().is_some()
    }

    /// Items may still refer to the document, but the server hears no more of it.
    pub fn close(&self) {
        if self.stop_following() && self.capabilities.opens {
            self.session
                .notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri } }));
        }
    }
}
