//! Reads and changes one buffer of one view.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use gtk::{
    glib::{self, translate::*},
    prelude::*,
};

use super::{
    snippets::{Expansion, Snippets},
    sourceview,
};
use crate::{
    characters::char_count,
    editor::{
        interface::{Bookmark, Tally, Text},
        primary::outwait_last_selection,
    },
    glue::strings::without_nul,
};

/// The caret and the text before it, as of the last keystroke.
///
/// GTK finds an offset by counting from the start of its line. Knowing this much spares a
/// keystroke that count, however long the line is.
pub(super) struct Tail {
    pub caret: i32,
    pub text: String,
}

#[derive(Default)]
pub(crate) struct BufferText {
    view: glib::WeakRef<gtk::TextView>,
    buffer: glib::WeakRef<gtk::TextBuffer>,
    pub(super) tail: RefCell<Option<Tail>>,
    /// Counts the buffer's changes, if an editor is watching it.
    pub(super) revision: Cell<u64>,
    pub(super) snippets: Rc<Snippets>,
    editing: Cell<bool>,
    tally: Cell<Tally>,
}

impl BufferText {
    pub fn new(view: &gtk::TextView) -> Self {
        Self { view: view.downgrade(), buffer: view.buffer().downgrade(), ..Self::default() }
    }

    pub(super) fn view(&self) -> Option<gtk::TextView> {
        self.view.upgrade()
    }

    /// Whether the change in progress is the library's own.
    pub(super) fn is_editing(&self) -> bool {
        self.editing.get()
    }

    /// Cuts the tie to a buffer that the view no longer shows.
    pub(super) fn retire(&self) {
        self.buffer.set(None);
        self.tail.take();
        self.snippets.leave();
        self.revision.update(|revision| revision + 1);
    }

    fn iters(&self, range: &Range<i32>) -> Option<(gtk::TextBuffer, gtk::TextIter, gtk::TextIter)> {
        let buffer = self.buffer.upgrade().filter(|_| self.contains(range))?;
        let start = buffer.iter_at_offset(range.start);
        let mut end = start;
        end.forward_chars(range.end - range.start);
        Some((buffer, start, end))
    }
}

impl Text for BufferText {
    fn widget(&self) -> Option<gtk::Widget> {
        self.view().map(Cast::upcast)
    }

    fn revision(&self) -> u64 {
        self.revision.get()
    }

    fn len(&self) -> i32 {
        self.buffer.upgrade().map_or(0, |buffer| buffer.char_count())
    }

    fn caret(&self) -> i32 {
        let known = self.tail.borrow().as_ref().map(|tail| tail.caret);
        known.or_else(|| Some(self.buffer.upgrade()?.cursor_position())).unwrap_or(0)
    }

    fn has_selection(&self) -> bool {
        self.buffer.upgrade().is_some_and(|buffer| buffer.selection_bounds().is_some())
            && self.choices().is_none()
    }

    fn is_entry(&self) -> bool {
        false
    }

    fn selection(&self) -> Range<i32> {
        let bounds = self.buffer.upgrade().and_then(|buffer| buffer.selection_bounds());
        bounds
            .map_or_else(|| self.caret()..self.caret(), |(start, end)| start.offset()..end.offset())
    }

    fn select(&self, range: Range<i32>) {
        if let Some((buffer, start, end)) = self.iters(&range) {
            self.view().inspect(|view| outwait_last_selection(view, &range));
            buffer.select_range(&start, &end);
        }
    }

    fn is_busy(&self) -> bool {
        self.snippets.in_user_action.get() && !self.is_editing()
    }

    fn slice(&self, range: Range<i32>) -> String {
        let range = range.start.max(0)..range.end.min(self.len());
        if range.is_empty() {
            return String::new();
        }
        if let Some(tail) = &*self.tail.borrow()
            && range.end <= tail.caret
            && let Ok(skipped) =
                usize::try_from(range.start - (tail.caret - char_count(&tail.text)))
        {
            return tail.text.chars().skip(skipped).take(range.len()).collect();
        }
        self.iters(&range).map_or(String::new(), |(_, start, end)| start.slice(&end).into())
    }

    fn is_editable(&self, range: &Range<i32>) -> bool {
        let (Some(view), Some((_, mut at, end))) = (self.view(), self.iters(range)) else {
            return false;
        };
        if !view.is_editable() || range.is_empty() {
            return view.is_editable() && at.can_insert(true);
        }
        while at < end {
            if !at.editable(true) {
                return false;
            }
            at.forward_char();
        }
        true
    }

    fn place_caret(&self, offset: i32) {
        if let Some(buffer) = self.buffer.upgrade() {
            buffer.place_cursor(&buffer.iter_at_offset(offset.max(0)));
        }
    }

    fn as_one_step(&self, edit: &mut dyn FnMut()) {
        let (buffer, was_editing) = (self.buffer.upgrade(), self.editing.replace(true));
        buffer.iter().for_each(TextBufferExt::begin_user_action);
        edit();
        buffer.iter().for_each(TextBufferExt::end_user_action);
        self.editing.set(was_editing);
    }

    fn replace(&self, range: Range<i32>, text: &str) -> bool {
        let text = without_nul(text);
        let Some((buffer, start, end)) = self.iters(&range).filter(|_| self.is_editable(&range))
        else {
            return false;
        };
        if start.slice(&end) == text {
            self.tally.update(|tally| tally.plus(|it| &mut it.needless));
            buffer.place_cursor(&end);
            return true;
        }
        let (span, mut made) = (Span::new(&buffer, &start, &end), false);
        self.as_one_step(&mut || made = span.replace(&text));
        self.tally
            .update(|tally| tally.plus(|it| if made { &mut it.made } else { &mut it.refused }));
        made
    }

    fn tally(&self) -> Tally {
        self.tally.get()
    }

    fn bookmark(&self, offset: i32) -> Option<Box<dyn Bookmark>> {
        let buffer = self.buffer.upgrade()?;
        Some(Box::new(Mark(buffer.create_mark(None, &buffer.iter_at_offset(offset.max(0)), true))))
    }

    fn is_in_comment_or_string(&self) -> bool {
        self.buffer.upgrade().is_some_and(|buffer| sourceview::is_in_comment_or_string(&buffer))
    }

    fn expand_snippet(&self, range: Range<i32>, snippet: &str) -> bool {
        let Some((view, (buffer, start, _))) = self.view().zip(self.iters(&range)) else {
            return false;
        };
        if let Some(push) = sourceview::snippet_pusher(&view, snippet) {
            self.as_one_step(&mut || _ = self.replace(range.clone(), "").then(&push));
            return true;
        }
        let expansion = Expansion::new(&view, snippet, &start);
        let length = self.len() - range.len() as i32 + char_count(&expansion.text);
        // If a handler has altered the text, nobody knows where the stops are.
        if self.replace(range, &expansion.text) && self.len() == length {
            self.snippets.begin(&buffer, expansion);
        }
        true
    }

    fn choices(&self) -> Option<(Range<i32>, Vec<String>)> {
        self.snippets.choices().filter(|(range, _)| *range == self.selection())
    }
}

/// A mark that leaves its buffer when it is dropped.
struct Mark(gtk::TextMark);

impl Bookmark for Mark {
    fn offset(&self) -> i32 {
        self.0.buffer().map_or(-1, |buffer| buffer.iter_at_mark(&self.0).offset())
    }
}

impl Drop for Mark {
    fn drop(&mut self) {
        if let Some(buffer) = self.0.buffer() {
            buffer.delete_mark(&self.0);
        }
    }
}

/// Text that is being replaced. The app's handlers run in each edit, and may stop it or edit in
/// turn. That would void iterators, so its ends are marks.
struct Span {
    buffer: gtk::TextBuffer,
    start: Mark,
    end: Mark,
}

impl Span {
    fn new(buffer: &gtk::TextBuffer, start: &gtk::TextIter, end: &gtk::TextIter) -> Self {
        let mark = |at, left_gravity| Mark(buffer.create_mark(None, at, left_gravity));
        Self { buffer: buffer.clone(), start: mark(start, true), end: mark(end, false) }
    }

    fn bounds(&self) -> [gtk::TextIter; 2] {
        [&self.start, &self.end].map(|mark| self.buffer.iter_at_mark(&mark.0))
    }

    /// Returns whether the span is empty now.
    fn clear(&self) -> bool {
        let [mut start, mut end] = self.bounds();
        self.buffer.delete(&mut start, &mut end);
        let [start, end] = self.bounds();
        start == end
    }

    /// Returns whether any of `text` got in.
    fn append(&self, text: &str) -> bool {
        let length = self.buffer.char_count();
        self.buffer.insert(&mut self.bounds()[1], text);
        text.is_empty() || self.buffer.char_count() != length
    }

    /// Returns false, with the old text in place, if a handler refuses either edit.
    fn replace(&self, text: &str) -> bool {
        let [start, mut last] = self.bounds();
        let (typed, was_empty) = (start.text(&last), start == last);
        let tags = if !was_empty && last.backward_char() { last.tags() } else { Vec::new() };
        if was_empty && self.buffer.enables_undo() {
            // GTK merges a user action that is one insertion with the typing around it. It leaves
            // alone one that also deletes.
            let first: String = text.chars().take(1).collect();
            if self.append(&first) && !self.clear() {
                // The app lets nothing be deleted, so the rest has to follow that letter.
                self.append(&text[first.len()..]);
                return true;
            }
        } else if !self.clear() {
            return false;
        }
        let inserted = self.append(text);
        if !inserted && !self.append(&typed) {
            self.force_back(&typed);
        }
        for tag in tags {
            let [start, end] = self.bounds();
            self.buffer.apply_tag(&tag, &start, &end);
        }
        self.buffer.place_cursor(&self.bounds()[1]);
        inserted
    }

    /// Puts the user's text back past a handler that refuses every insertion.
    fn force_back(&self, typed: &str) {
        let class: &gtk::ffi::GtkTextBufferClass = self.buffer.class().as_ref();
        if let (Some(insert), Ok(length)) = (class.insert_text, i32::try_from(typed.len())) {
            let mut at = self.bounds()[1];
            // SAFETY: this is the signal's own default handler, called with its usual arguments.
            unsafe {
                insert(self.buffer.as_ptr(), at.to_glib_none_mut().0, typed.as_ptr().cast(), length)
            };
        }
    }
}
