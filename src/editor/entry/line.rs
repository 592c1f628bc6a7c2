//! Reads and changes the text of an entry.

use std::{ops::Range, rc::Rc};

use gtk::{glib, prelude::*};

use super::undo::EntryUndo;
use crate::{
    editor::{
        input_method::InputMethod,
        interface::{Text, Written},
        privacy::Privacy,
        quirks::{
            entry_edits::{as_one_change, splice},
            primary::wait_for_last_selection,
        },
    },
    gobject::{
        current_signal,
        strings::{self, without_nul},
    },
    text::{
        characters::char_count,
        journal::{Author, Journal, Purpose, Revision},
    },
};

pub(super) struct Line {
    owner: glib::WeakRef<gtk::Editable>,
    text: glib::WeakRef<gtk::Text>,
    pub undo: EntryUndo,
    input_method: Rc<InputMethod>,
}

impl Line {
    pub fn new(owner: &gtk::Editable, text: &gtk::Text, input_method: Rc<InputMethod>) -> Self {
        Self {
            owner: owner.downgrade(),
            text: text.downgrade(),
            undo: EntryUndo::new(text),
            input_method,
        }
    }

    /// The widget, unless its text is a secret or is not UTF-8. Everything is read through this, so
    /// such a text reads as empty.
    pub fn shown(&self) -> Option<gtk::Text> {
        let text = self.text.upgrade()?;
        (Privacy::of(&text) != Privacy::Secret && strings::is_valid(&text)).then_some(text)
    }

    pub fn journal(&self) -> Rc<Journal> {
        self.undo.steps().journal.clone()
    }

    /// Makes the edits of `edit` the library's own, and one change for the app.
    pub fn as_own(&self, purpose: Purpose, edit: impl FnOnce()) {
        self.journal().by(Author::Ours(purpose), || match self.text.upgrade() {
            Some(text) => as_one_change(&text, edit),
            None => edit(),
        });
        self.input_method.text_changed();
    }

    fn all(&self) -> String {
        self.slice(0..i32::MAX)
    }
}

/// Whether an edit of `buffer` is under way, or its announcement to the app.
pub(super) fn is_busy(buffer: &gtk::EntryBuffer, widget: Option<gtk::Text>) -> bool {
    let signal = widget.as_ref().and_then(current_signal);
    current_signal(buffer).is_some()
        || [Some(c"insert-text"), Some(c"delete-text")].contains(&signal)
}

impl Text for Line {
    fn widget(&self) -> Option<gtk::Widget> {
        self.text.upgrade().map(Cast::upcast)
    }

    fn revision(&self) -> Revision {
        self.journal().revision()
    }

    fn is_busy(&self) -> bool {
        self.text.upgrade().is_some_and(|text| is_busy(&text.buffer(), Some(text)))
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
            wait_for_last_selection(&text, &range);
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
        let steps = self.undo.steps();
        if steps.journal.purpose().is_some() {
            return edit();
        }
        let (before, start) = (self.all(), steps.begin(self.caret()));
        self.as_own(Purpose::Item, edit);
        steps.pass_over(start, self.all() == before);
    }

    fn replace(&self, range: Range<i32>, text: &str) -> Written {
        let text = without_nul(text);
        let Some(widget) = self.shown().filter(|_| self.is_editable(&range)) else {
            return Written::Refused;
        };
        if self.slice(range.clone()) == text {
            self.place_caret(range.end);
            return Written::Needless;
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
            });
        }
        if !made {
            wait_for_last_selection(&widget, &(caret.min(bound)..caret.max(bound)));
            widget.select_region(bound, caret);
            return Written::Refused;
        }
        Written::Made
    }

    fn is_in_comment_or_string(&self) -> bool {
        false
    }
}
