//! Reads and changes one buffer of one view.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::{Rc, Weak},
};

use gtk::{glib, prelude::*};

use super::{
    snippets::{Expansion, Snippets},
    sourceview,
    span::{Mark, Span},
    undo,
};
use crate::{
    characters::char_count,
    editor::{
        input_method::InputMethod,
        interface::{Bookmark, Choices, Tally, Text},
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
    input_method: Weak<InputMethod>,
    /// A replacement is under way, so whoever else edits now is a handler of the app's.
    pub(super) replacing: Cell<bool>,
    /// Counts the insertions and deletions that replacements have asked for.
    pub(super) own_edits: Cell<u32>,
    tally: Cell<Tally>,
}

impl BufferText {
    pub fn new(view: &gtk::TextView) -> Self {
        Self { view: view.downgrade(), buffer: view.buffer().downgrade(), ..Self::default() }
    }

    pub(super) fn with_input_method(self, input_method: &Rc<InputMethod>) -> Self {
        Self { input_method: Rc::downgrade(input_method), ..self }
    }

    pub(super) fn buffer(&self) -> Option<gtk::TextBuffer> {
        self.buffer.upgrade()
    }

    /// Marks the edits of `edit` as the library's own.
    pub(super) fn as_own(&self, edit: impl FnOnce()) {
        let was_editing = self.snippets.is_own_edit.replace(true);
        edit();
        self.snippets.is_own_edit.set(was_editing);
        self.tell_input_method();
    }

    fn tell_input_method(&self) {
        if let Some(input_method) = self.input_method.upgrade() {
            input_method.text_changed();
        }
    }

    pub(super) fn view(&self) -> Option<gtk::TextView> {
        self.view.upgrade()
    }

    /// Whether the change in progress is the library's own.
    pub(super) fn is_editing(&self) -> bool {
        self.snippets.is_own_edit.get()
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
            if let Some(view) = self.view() {
                outwait_last_selection(&view, &range);
            }
            buffer.select_range(&start, &end);
            self.tell_input_method();
        }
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
            self.tell_input_method();
        }
    }

    fn as_one_step(&self, edit: &mut dyn FnMut()) {
        let Some(buffer) = self.buffer().filter(|_| !self.is_editing()) else { return edit() };
        self.as_own(|| {
            buffer.begin_user_action();
            edit();
            self.snippets.update_mirrors(&mut []);
            buffer.end_user_action();
        });
    }

    fn replace(&self, range: Range<i32>, text: &str) -> bool {
        let text = without_nul(text);
        let Some((buffer, start, end)) = self.iters(&range).filter(|_| self.is_editable(&range))
        else {
            return false;
        };
        if start.slice(&end) == text {
            self.tally.update(|tally| tally.plus(|it| &mut it.needless));
            self.place_caret(range.end);
            return true;
        }
        let (span, mut made) = (Span::new(&buffer, &start, &end), false);
        let steps = undo::steps_of(&buffer);
        let (before, was_replacing) = (steps.state().id, self.replacing.replace(true));
        self.as_one_step(&mut || made = span.replace(&text));
        self.replacing.set(was_replacing);
        self.own_edits.update(|count| count.wrapping_add(span.edits()));
        if !made {
            steps.pass_over(before, true);
        }
        self.tally
            .update(|tally| tally.plus(|it| if made { &mut it.made } else { &mut it.refused }));
        made
    }

    fn tally(&self) -> Tally {
        self.tally.get()
    }

    fn bookmark(&self, offset: i32) -> Option<Box<dyn Bookmark>> {
        let buffer = self.buffer.upgrade()?;
        Some(Box::new(Mark::new(&buffer.iter_at_offset(offset.max(0)), true)))
    }

    fn is_in_comment_or_string(&self) -> bool {
        self.buffer.upgrade().is_some_and(|buffer| sourceview::is_in_comment_or_string(&buffer))
    }

    fn expand_snippet(&self, range: Range<i32>, snippet: &str, indents: bool) -> bool {
        let Some((view, (_, start, _))) = self.view().zip(self.iters(&range)) else {
            return false;
        };
        if let Some(push) = sourceview::snippet_pusher(&view, snippet) {
            self.as_one_step(&mut || _ = self.replace(range.clone(), "").then(&push));
            return true;
        }
        let expansion = Expansion::new(&view, snippet, &start, indents);
        let length = self.len() - range.len() as i32 + char_count(&expansion.text);
        // If a handler has altered the text, nobody knows where the stops are.
        if self.replace(range, &expansion.text) && self.len() == length {
            self.snippets.begin(&view, expansion);
        }
        true
    }

    fn choices(&self) -> Option<Choices> {
        let ((range, mut fitting), selection) = (self.snippets.choices()?, self.selection());
        let (is_selected, typed) =
            (range == selection && !range.is_empty(), self.slice(range.clone()).to_lowercase());
        fitting.retain(|choice| is_selected || choice.to_lowercase().starts_with(&typed));
        let is_there = is_selected || selection == (range.end..range.end);
        (is_there && !fitting.is_empty()).then_some(Choices { range, fitting, is_selected })
    }
}
