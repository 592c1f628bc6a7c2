//! Reads and changes one buffer of one view, in character offsets.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
};

use gtk::{glib, prelude::*};

use crate::util::text::{char_count, without_nul};

/// The caret and the text before it, as of the last keystroke.
///
/// GTK finds an offset by counting from the start of its line. Knowing this much spares a
/// keystroke that count, however long the line is.
pub(super) struct Tail {
    pub caret: i32,
    pub text: String,
}

/// It keeps neither the view nor the buffer alive. Once they are gone, it reads as empty.
#[derive(Default)]
pub(crate) struct Text {
    view: glib::WeakRef<gtk::TextView>,
    buffer: glib::WeakRef<gtk::TextBuffer>,
    pub(super) tail: RefCell<Option<Tail>>,
    /// Counts the buffer's changes, if an editor is watching it.
    pub(super) revision: Cell<u64>,
    /// Set when a replacement finds its text already there.
    pub already_there: Cell<bool>,
}

impl Text {
    pub fn new(view: &gtk::TextView) -> Self {
        Self { view: view.downgrade(), buffer: view.buffer().downgrade(), ..Self::default() }
    }

    pub fn view(&self) -> Option<gtk::TextView> {
        self.view.upgrade()
    }

    pub fn buffer(&self) -> Option<gtk::TextBuffer> {
        self.buffer.upgrade()
    }

    /// Cuts the tie to a buffer that the view no longer shows.
    pub(super) fn retire(&self) {
        self.buffer.set(None);
        self.tail.take();
        self.revision.update(|revision| revision + 1);
    }

    pub fn revision(&self) -> u64 {
        self.revision.get()
    }

    pub fn len(&self) -> i32 {
        self.buffer().map_or(0, |buffer| buffer.char_count())
    }

    pub fn caret(&self) -> i32 {
        let known = self.tail.borrow().as_ref().map(|tail| tail.caret);
        known.or_else(|| Some(self.buffer()?.cursor_position())).unwrap_or(0)
    }

    pub fn has_selection(&self) -> bool {
        self.buffer().is_some_and(|buffer| buffer.selection_bounds().is_some())
    }

    pub fn contains(&self, range: &Range<i32>) -> bool {
        0 <= range.start && range.start <= range.end && range.end <= self.len()
    }

    pub(super) fn iters(
        &self,
        range: &Range<i32>,
    ) -> Option<(gtk::TextBuffer, gtk::TextIter, gtk::TextIter)> {
        let buffer = self.buffer().filter(|_| self.contains(range))?;
        let start = buffer.iter_at_offset(range.start);
        let mut end = start;
        end.forward_chars(range.end - range.start);
        Some((buffer, start, end))
    }

    /// The part of `range` that lies within the text.
    pub fn slice(&self, range: Range<i32>) -> String {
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

    pub fn is_editable(&self, range: &Range<i32>) -> bool {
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

    pub fn place_caret(&self, offset: i32) {
        if let Some(buffer) = self.buffer() {
            buffer.place_cursor(&buffer.iter_at_offset(offset.max(0)));
        }
    }

    /// Makes the edits of `edit` one undo step.
    pub fn as_one_step<T>(&self, edit: impl FnOnce() -> T) -> T {
        let buffer = self.buffer();
        buffer.iter().for_each(TextBufferExt::begin_user_action);
        let result = edit();
        buffer.iter().for_each(TextBufferExt::end_user_action);
        result
    }

    pub fn replace(&self, range: Range<i32>, text: &str) -> bool {
        let text = without_nul(text);
        let Some((buffer, mut start, mut end)) =
            self.iters(&range).filter(|_| self.is_editable(&range))
        else {
            return false;
        };
        if start.slice(&end) == text {
            self.already_there.set(true);
            buffer.place_cursor(&end);
            return true;
        }
        let typed = start.text(&end);
        // The app's handlers run in each edit, and may edit in turn, which voids iterators.
        let place = Bookmark(buffer.create_mark(None, &start, false));
        let insert = |text: &str| {
            let length = buffer.char_count();
            buffer.insert(&mut buffer.iter_at_mark(&place.0), text);
            text.is_empty() || buffer.char_count() != length
        };
        self.as_one_step(|| {
            buffer.delete(&mut start, &mut end);
            if range.is_empty() && buffer.enables_undo() {
                // GTK merges a user action that is one insertion with the typing around it. It
                // leaves alone one that also deletes.
                let first: String = text.chars().take(1).collect();
                if !first.is_empty() && insert(&first) {
                    let mut end = buffer.iter_at_mark(&place.0);
                    buffer.delete(&mut buffer.iter_at_offset(end.offset() - 1), &mut end);
                }
            }
            // A handler may refuse the text, as one that limits the length does.
            let inserted = insert(&text);
            if !inserted {
                insert(&typed);
            }
            buffer.place_cursor(&buffer.iter_at_mark(&place.0));
            inserted
        })
    }

    pub fn scroll_to_caret(&self) {
        if let (Some(view), Some(buffer)) = (self.view(), self.buffer()) {
            view.scroll_mark_onscreen(&buffer.get_insert());
        }
    }

    pub fn bookmark(&self, offset: i32) -> Option<Bookmark> {
        let buffer = self.buffer()?;
        Some(Bookmark(buffer.create_mark(None, &buffer.iter_at_offset(offset.max(0)), true)))
    }
}

/// An offset that moves with the text before it.
pub(crate) struct Bookmark(gtk::TextMark);

impl Bookmark {
    pub fn offset(&self) -> i32 {
        self.0.buffer().map_or(-1, |buffer| buffer.iter_at_mark(&self.0).offset())
    }
}

impl Drop for Bookmark {
    fn drop(&mut self) {
        if let Some(buffer) = self.0.buffer() {
            buffer.delete_mark(&self.0);
        }
    }
}
