//! Reads and changes one buffer of one view.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::{Rc, Weak},
};

use gtk::{glib, prelude::*};

use super::{
    snippets::{self, Snippets},
    sourceview,
    span::MarkedSpan,
};
use crate::{
    editor::{
        input_method::InputMethod,
        interface::{Choices, Text, Written},
        privacy,
        quirks::primary::wait_for_last_selection,
        tokens::Tokens,
        undo,
    },
    gobject::{current_signal, strings::without_nul},
    text::{
        journal::{Author, Journal, Purpose, Revision},
        plan::PlannedToken,
        snippet::Stops,
    },
};

#[derive(Default)]
pub(crate) struct BufferText {
    view: glib::WeakRef<gtk::TextView>,
    buffer: glib::WeakRef<gtk::TextBuffer>,
    journal: RefCell<Rc<Journal>>,
    pub(super) snippets: Rc<Snippets>,
    input_method: Weak<InputMethod>,
    /// A suggestion is going in on trial. It gets its token only if it is kept.
    pub(super) is_trying: Cell<bool>,
}

impl BufferText {
    pub fn new(view: &gtk::TextView) -> Self {
        let (buffer, journal) = (view.buffer().downgrade(), Journal::of_buffer(&view.buffer()));
        let snippets = Snippets::new(view, journal.clone());
        Self {
            view: view.downgrade(),
            buffer,
            journal: journal.into(),
            snippets,
            ..Self::default()
        }
    }

    pub(super) fn with_input_method(self, input_method: &Rc<InputMethod>) -> Self {
        Self { input_method: Rc::downgrade(input_method), ..self }
    }

    pub(super) fn buffer(&self) -> Option<gtk::TextBuffer> {
        self.buffer.upgrade()
    }

    pub(super) fn is_secret(&self) -> bool {
        self.buffer().is_some_and(|buffer| privacy::is_secret(&buffer))
    }

    pub(super) fn journal(&self) -> Rc<Journal> {
        self.journal.borrow().clone()
    }

    pub(super) fn tell_input_method(&self) {
        if let Some(input_method) = self.input_method.upgrade() {
            input_method.text_changed();
        }
    }

    pub(super) fn view(&self) -> Option<gtk::TextView> {
        self.view.upgrade()
    }

    /// Cuts the tie to a buffer that the view no longer shows.
    pub(super) fn retire(&self) {
        self.buffer.set(None);
        self.journal.take();
        self.snippets.leave();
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

    fn revision(&self) -> Revision {
        self.journal.borrow().revision()
    }

    fn is_busy(&self) -> bool {
        self.buffer().is_some_and(|buffer| current_signal(&buffer).is_some())
    }

    fn len(&self) -> i32 {
        self.buffer.upgrade().map_or(0, |buffer| buffer.char_count())
    }

    fn caret(&self) -> i32 {
        self.buffer().map_or(0, |buffer| buffer.cursor_position())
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
                wait_for_last_selection(&view, &range);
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
        self.iters(&range).map_or(String::new(), |(_, start, end)| start.slice(&end).into())
    }

    fn public_slice(&self, range: Range<i32>) -> String {
        let range = range.start.max(0)..range.end.min(self.len());
        let iters = self.iters(&range).filter(|_| !self.is_secret());
        iters.map_or(String::new(), |(_, start, end)| privacy::public_text(&start, &end))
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
        let is_outermost = self.journal().purpose().is_none();
        let Some(buffer) = self.buffer().filter(|_| is_outermost) else { return edit() };
        self.journal().by(Author::Ours(Purpose::Item), || {
            buffer.begin_user_action();
            edit();
            self.snippets.update_mirrors(&mut []);
            buffer.end_user_action();
        });
        self.tell_input_method();
    }

    fn as_part_of_last_step(&self, edit: &mut dyn FnMut()) {
        let Some(steps) = self.buffer().as_ref().map(undo::steps_of) else { return };
        let between = steps.state().id;
        self.as_one_step(edit);
        steps.pass_over_one(between);
    }

    fn replace(&self, range: Range<i32>, text: &str) -> Written {
        let text = without_nul(text);
        let Some((buffer, start, end)) = self.iters(&range).filter(|_| self.is_editable(&range))
        else {
            return Written::Refused;
        };
        if start.slice(&end) == text {
            self.place_caret(range.end);
            return Written::Needless;
        }
        let (span, mut made) = (MarkedSpan::new(&buffer, &start, &end), false);
        let steps = undo::steps_of(&buffer);
        let (before, author) = (steps.state().id, Author::Ours(Purpose::Replacement));
        self.as_one_step(&mut || made = steps.journal.by(author, || span.replace(&text)));
        if !made {
            steps.pass_over(before, true);
            return Written::Refused;
        }
        Written::Made
    }

    fn is_in_comment_or_string(&self) -> bool {
        self.buffer
            .upgrade()
            .is_some_and(|buffer| sourceview::is_in_context(&buffer, &["comment", "string"]))
    }

    fn expand_snippet(&self, start: i32, snippet: &str, indents: bool) -> Option<(String, Stops)> {
        let (view, (_, start, _)) = self.view().zip(self.iters(&(start..start)))?;
        Some(snippets::expand(&view, snippet, &start, indents))
    }

    fn begin_snippet(&self, stops: Stops) {
        self.snippets.begin(stops);
    }

    fn is_own_snippet(&self, snippet: &str) -> bool {
        self.view().is_some_and(|view| sourceview::is_own_snippet(&view, snippet))
    }

    fn expand_own_snippet(&self, snippet: &str) {
        if let Some(view) = self.view() {
            sourceview::push_snippet(&view, snippet);
        }
    }

    fn token_in(&self, range: Range<i32>) -> Option<Range<i32>> {
        Tokens::find(&self.buffer()?)?.first_in(range)
    }

    fn add_token(&self, range: Range<i32>, token: &PlannedToken) {
        if let Some(buffer) = self.buffer().filter(|_| !self.is_trying.get()) {
            Tokens::add_accepted(&buffer, range, token);
        }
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
