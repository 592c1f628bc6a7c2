//! Replaces a stretch of a buffer, while the app's handlers stop edits or make their own.

use std::cell::Cell;

use gtk::prelude::*;

use super::styled;
use crate::{
    editor::quirks::class_handlers::force_insert,
    gobject::{FirstHandler, is_in_table},
    text::journal::Journal,
};

/// A mark that leaves its buffer when it is dropped.
struct Mark(gtk::TextMark);

impl Mark {
    fn new(at: &gtk::TextIter, left_gravity: bool) -> Self {
        Self(at.buffer().create_mark(None, at, left_gravity))
    }
}

impl Drop for Mark {
    fn drop(&mut self) {
        if let Some(buffer) = self.0.buffer() {
            buffer.delete_mark(&self.0);
        }
    }
}

/// Text that is being replaced. A handler's edit would void iterators, so its ends are marks.
pub(super) struct MarkedSpan {
    buffer: gtk::TextBuffer,
    start: Mark,
    end: Mark,
}

impl MarkedSpan {
    pub fn new(buffer: &gtk::TextBuffer, start: &gtk::TextIter, end: &gtk::TextIter) -> Self {
        let (start, end) = (Mark::new(start, true), Mark::new(end, false));
        Self { buffer: buffer.clone(), start, end }
    }

    pub fn bounds(&self) -> [gtk::TextIter; 2] {
        [&self.start, &self.end].map(|mark| self.buffer.iter_at_mark(&mark.0))
    }

    /// Returns whether the span is empty now.
    pub fn clear(&self) -> bool {
        let [mut start, mut end] = self.bounds();
        Journal::of_buffer(&self.buffer).ask(|| self.buffer.delete(&mut start, &mut end));
        let [start, end] = self.bounds();
        start == end
    }

    /// Returns whether any of `text` got in.
    pub fn append(&self, text: &str) -> bool {
        let length = self.buffer.char_count();
        Journal::of_buffer(&self.buffer).ask(|| self.buffer.insert(&mut self.bounds()[1], text));
        text.is_empty() || self.buffer.char_count() != length
    }

    /// Returns false, with the old text in place, if a handler refuses either edit.
    pub fn replace(&self, text: &str) -> bool {
        let (old, was_modified) = (styled::letters(self.bounds()), self.buffer.is_modified());
        let (typed, was_empty) = (self.bounds()[0].text(&self.bounds()[1]), old.is_empty());
        let tags = old.last().map_or(Vec::new(), |last| last.look.tags.clone());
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
        // The tags go on before the app hears of the change, so a highlighter has the last word.
        let (buffer, ends) = (self.buffer.clone(), [&self.start, &self.end].map(|it| it.0.clone()));
        let tags = Cell::new(tags);
        let tagging = FirstHandler::on(&self.buffer, c"changed", move |_| {
            for tag in tags.take().into_iter().filter(|tag| is_in_table(&buffer, tag)) {
                let [start, end] = ends.each_ref().map(|mark| buffer.iter_at_mark(mark));
                buffer.apply_tag(&tag, &start, &end);
            }
        });
        let inserted = self.append(text);
        drop(tagging);
        if !inserted {
            if !self.append(&typed) {
                force_insert(&self.bounds()[1], &typed);
            }
            styled::restyle(&self.buffer, self.bounds()[0].offset(), &old);
            self.buffer.set_modified(was_modified);
        }
        self.buffer.place_cursor(&self.bounds()[1]);
        inserted
    }
}
