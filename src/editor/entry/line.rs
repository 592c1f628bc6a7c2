//! Reads and changes the text of an entry.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::{Rc, Weak},
};

use gtk::{glib, prelude::*};

use super::{splice::splice, undo::Undo};
use crate::{
    characters::char_count,
    editor::{
        input_method::InputMethod,
        interface::{Bookmark, Tally, Text},
        primary::outwait_last_selection,
    },
    glue::strings::{self, without_nul},
};

pub(super) struct Line {
    owner: glib::WeakRef<gtk::Editable>,
    text: glib::WeakRef<gtk::Text>,
    revision: Cell<u64>,
    editing: Cell<bool>,
    tally: Cell<Tally>,
    marks: RefCell<Vec<Weak<Cell<i32>>>>,
    /// The text as of the last change, while there are marks to move.
    known: RefCell<String>,
    pub undo: Undo,
    input_method: Rc<InputMethod>,
}

impl Line {
    pub fn new(owner: &gtk::Editable, text: &gtk::Text, input_method: Rc<InputMethod>) -> Self {
        let (revision, editing, tally, marks, known) = Default::default();
        Self {
            owner: owner.downgrade(),
            text: text.downgrade(),
            revision,
            editing,
            tally,
            marks,
            known,
            undo: Undo::new(text),
            input_method,
        }
    }

    /// The widget, unless its text is a secret or is not UTF-8. Everything is read through this, so
    /// such a text reads as empty.
    pub fn shown(&self) -> Option<gtk::Text> {
        use gtk::InputPurpose::{Password, Pin};
        let text = self.text.upgrade()?;
        let is_visible = text.property("visibility");
        let is_secret = matches!(text.input_purpose(), Password | Pin);
        (is_visible && !is_secret && strings::is_valid(&text)).then_some(text)
    }

    /// Whether the change in progress is the library's own.
    pub fn is_editing(&self) -> bool {
        self.editing.get()
    }

    fn all(&self) -> String {
        self.slice(0..i32::MAX)
    }

    /// Follows a change of the text.
    pub fn changed(&self) {
        self.revision.update(|revision| revision + 1);
        if !self.is_editing() {
            self.move_marks();
        }
    }

    fn move_marks(&self) {
        self.marks.borrow_mut().retain(|mark| mark.strong_count() > 0);
        let marks = self.marks.borrow();
        let new = if marks.is_empty() { String::new() } else { self.all() };
        let old = self.known.replace(new.clone());
        let same = old.chars().zip(new.chars()).take_while(|(old, new)| old == new).count() as i32;
        for mark in marks.iter().filter_map(Weak::upgrade).filter(|mark| mark.get() > same) {
            mark.update(|offset| same.max(offset + char_count(&new) - char_count(&old)));
        }
    }
}

impl Bookmark for Rc<Cell<i32>> {
    fn offset(&self) -> i32 {
        self.get()
    }
}

impl Text for Line {
    fn widget(&self) -> Option<gtk::Widget> {
        self.text.upgrade().map(Cast::upcast)
    }

    fn revision(&self) -> u64 {
        self.revision.get()
    }

    fn len(&self) -> i32 {
        self.shown().map_or(0, |text| text.text_length().into())
    }

    fn caret(&self) -> i32 {
        self.shown().map_or(0, |text| text.position())
    }

    fn is_entry(&self) -> bool {
        true
    }

    fn entry(&self) -> Option<gtk::Editable> {
        self.owner.upgrade()
    }

    /// An entry selects all of its text when it gets the focus, and can still be completed then.
    fn has_selection(&self) -> bool {
        !self.selection().is_empty() && self.selection() != (0..self.len())
    }

    fn selection(&self) -> Range<i32> {
        let bounds = self.shown().and_then(|text| text.selection_bounds());
        bounds.map_or(self.caret()..self.caret(), |(start, end)| start.min(end)..start.max(end))
    }

    fn select(&self, range: Range<i32>) {
        if let Some(text) = self.shown() {
            outwait_last_selection(&text, &range);
            text.select_region(range.end, range.start);
            self.input_method.text_changed();
        }
    }

    fn slice(&self, range: Range<i32>) -> String {
        let range = range.start.max(0)..range.end.min(self.len());
        let text = self.shown().filter(|_| !range.is_empty());
        text.map_or(String::new(), |text| text.chars(range.start, range.end).into())
    }

    fn is_editable(&self, range: &Range<i32>) -> bool {
        self.contains(range) && self.shown().is_some_and(|text| text.is_editable())
    }

    fn place_caret(&self, offset: i32) {
        self.select(offset.max(0)..offset.max(0));
    }

    fn as_one_step(&self, edit: &mut dyn FnMut()) {
        if self.editing.replace(true) {
            return edit();
        }
        let (before, start) = (self.all(), self.undo.steps.begin(self.caret()));
        // The app hears of one change, and never of the text between a deletion and an insertion.
        let frozen = self.text.upgrade().map(|text| text.buffer().freeze_notify());
        edit();
        self.move_marks();
        drop(frozen);
        self.undo.steps.pass_over(start, self.all() == before);
        self.editing.set(false);
        self.input_method.text_changed();
    }

    fn replace(&self, range: Range<i32>, text: &str) -> bool {
        let text = without_nul(text);
        let Some(widget) = self.shown().filter(|_| self.is_editable(&range)) else { return false };
        if self.slice(range.clone()) == text {
            self.tally.update(|tally| tally.plus(|it| &mut it.needless));
            self.place_caret(range.end);
            return true;
        }
        // GTK would cut what does not fit, in silence.
        let most = Some(widget.max_length()).filter(|most| *most > 0).unwrap_or(u16::MAX.into());
        let [caret, bound]: [i32; 2] =
            ["cursor-position", "selection-bound"].map(|it| widget.property(it));
        let mut made = false;
        if char_count(&text) <= most - (self.len() - range.len() as i32) {
            // GTK merges a bare insertion with the typing before it, so one letter is retyped.
            let start = (range.start - i32::from(range.is_empty())).max(0);
            let text = self.slice(start..range.start) + &text;
            self.as_one_step(&mut || {
                let before = self.all();
                splice(&widget, start..range.end, &text);
                made = self.all() != before;
                self.revision.update(|revision| revision + u64::from(made));
                self.move_marks();
            });
        }
        if !made {
            outwait_last_selection(&widget, &(caret.min(bound)..caret.max(bound)));
            widget.select_region(bound, caret);
        }
        self.tally
            .update(|tally| tally.plus(|it| if made { &mut it.made } else { &mut it.refused }));
        made
    }

    fn tally(&self) -> Tally {
        self.tally.get()
    }

    fn bookmark(&self, offset: i32) -> Option<Box<dyn Bookmark>> {
        let mark = Rc::new(Cell::new(offset.max(0)));
        self.known.replace(self.all());
        self.marks.borrow_mut().push(Rc::downgrade(&mark));
        Some(Box::new(mark))
    }

    fn is_in_comment_or_string(&self) -> bool {
        false
    }

    fn expand_snippet(&self, _: Range<i32>, _: &str, _: bool) -> bool {
        false
    }
}
