//! What a source is told about the place being completed.

use std::{
    cell::{Cell, OnceCell},
    ops::Range,
    rc::Rc,
    sync::OnceLock,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use crate::{
    editor::{Text, Written, write},
    gobject::{MainThread, threads::require_main},
    text::{
        characters::char_count,
        journal::{Position, Revision, Side},
        plan::Plan,
    },
};

/// Why the flow runs.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteReason")]
#[non_exhaustive]
pub enum Reason {
    /// The user typed, or pressed Backspace.
    #[default]
    Typing,
    /// Something else changed: a paste, an undo, the program's own edit or an option.
    Change,
    /// The user or the program asked for the list.
    Request,
}

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::Context)]
    pub struct Context {
        pub(super) text: MainThread<OnceCell<Rc<dyn Text>>>,
        /// The caret's offset in characters, as it was when the flow started.
        #[doc(alias = "autocomplete_context_get_caret")]
        #[property(get)]
        pub(super) caret: Cell<i32>,
        /// What is typed so far, without the marker. It is empty until the range is known. It
        /// ends with an input method's preedit text where that is the word itself, as in Korean.
        #[doc(alias = "autocomplete_context_get_filter")]
        #[property(type = String, get = |imp: &Self| imp.filter.get().cloned().unwrap_or_default())]
        pub(super) filter: OnceLock<String>,
        pub(super) filter_start: Cell<i32>,
        /// The quote that would close the one before the filter.
        pub(super) closing_quote: Cell<Option<char>>,
        /// During an accept, the commit character that is still to be typed after the item.
        pub(super) commit: Cell<Option<char>>,
        /// The best that has come of its plans since the last accept began.
        pub(super) written: Cell<Option<Written>>,
        /// The text that the offsets are those of.
        pub(super) revision: OnceLock<Revision>,
        /// Why the flow runs.
        #[doc(alias = "autocomplete_context_get_reason")]
        #[property(get, default)]
        pub(super) reason: Cell<Reason>,
        /// Cancelled when the list that was returned for this context stops mattering.
        #[doc(alias = "autocomplete_context_get_cancellable")]
        #[property(type = gio::Cancellable, get = |imp: &Self| imp.cancellable.clone())]
        cancellable: gio::Cancellable,
        /// The text view, while it lives.
        #[doc(alias = "autocomplete_context_get_view")]
        #[property(get = |imp: &Self| imp.obj().editable_text()?.widget().and_downcast())]
        view: std::marker::PhantomData<Option<gtk::TextView>>,
        /// The entry, while it lives, where that is what is completed.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_context_get_editable")]
        #[property(get = |imp: &Self| imp.obj().editable_text()?.entry())]
        editable: std::marker::PhantomData<Option<gtk::Editable>>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Context {
        const NAME: &str = "AutocompleteContext";
        type Type = super::Context;
    }

    #[glib::derived_properties]
    impl ObjectImpl for Context {}
}

glib::wrapper! {
    /// One run of the flow, as a [`Source`](crate::Source) sees it.
    ///
    /// Offsets count characters. An embedded widget, a picture and an invisible character read as
    /// U+FFFC. A source that uses only these methods does not depend on the kind of widget that
    /// holds the text.
    ///
    /// Any thread may read its `caret`, `filter`, `reason` and `cancellable`, and may drop it.
    #[doc(alias = "AutocompleteContext")]
    pub struct Context(ObjectSubclass<imp::Context>);
}

impl Context {
    pub(crate) fn new(text: &Rc<dyn Text>, reason: Reason) -> Self {
        let context: Self = glib::Object::new();
        let imp = context.imp();
        imp.text.get_or_init(|| text.clone());
        imp.caret.set(text.caret());
        imp.revision.get_or_init(|| text.revision());
        imp.reason.set(reason);
        context
    }

    /// The text being completed. A context that an app has made itself has none.
    pub(crate) fn editable_text(&self) -> Option<&dyn Text> {
        require_main().then(|| self.imp().text.get().map(Rc::as_ref))?
    }

    pub(crate) fn set_filter(&self, filter: String, start: i32) {
        self.imp().filter.get_or_init(|| filter);
        self.imp().filter_start.set(start);
    }

    pub(crate) fn revision(&self) -> Revision {
        self.imp().revision.get().cloned().unwrap_or_default()
    }

    /// Where the filter started when the flow did.
    pub(crate) fn filter_start(&self) -> i32 {
        self.imp().filter_start.get()
    }

    /// Follows that start through the edits since.
    pub(crate) fn word_start(&self) -> Position {
        Position::new(self.filter_start(), Side::Start, self.revision())
    }

    /// The same run in the text as it is now, where its filter is at `filter_start`.
    pub(crate) fn moved_to(&self, filter_start: i32) -> Self {
        let Some(text) = self.imp().text.get() else { return self.clone() };
        let moved = Self::new(text, self.reason());
        moved.imp().caret.set(self.caret() - self.filter_start() + filter_start);
        moved.set_filter(self.filter(), filter_start);
        moved.imp().closing_quote.set(self.closing_quote());
        moved
    }

    /// The same run as it was when only `filter` had been typed.
    pub(crate) fn cut_to(&self, filter: &str) -> Self {
        let Some(text) = self.imp().text.get() else { return self.clone() };
        let cut = Self::new(text, self.reason());
        cut.imp().caret.set(self.caret().min(self.filter_start() + char_count(filter)));
        cut.set_filter(filter.into(), self.filter_start());
        cut
    }

    /// The same run, with the `filter` that starts inside an open quote.
    pub(crate) fn inside_quote(&self, filter: &str, start: i32, closing: char) -> Self {
        let Some(text) = self.imp().text.get() else { return self.clone() };
        let inner = Self::new(text, self.reason());
        inner.set_filter(filter.into(), start);
        inner.imp().closing_quote.set(Some(closing));
        inner
    }

    pub(crate) fn closing_quote(&self) -> Option<char> {
        self.imp().closing_quote.get()
    }

    pub(crate) fn commit(&self) -> &Cell<Option<char>> {
        &self.imp().commit
    }

    /// Writes `plan`, and notes what has come of it.
    pub(crate) fn write(&self, plan: &Plan) -> Written {
        let written = self.editable_text().map_or(Written::Refused, |text| write(text, plan));
        self.imp().written.update(|before| before.max(Some(written)));
        if plan.has_commit && written != Written::Refused {
            self.commit().set(None);
        }
        written
    }

    pub(crate) fn take_written(&self) -> Option<Written> {
        self.imp().written.take()
    }

    /// Where the caret's offset has got to. Others may edit while a source is at work.
    fn moved_caret(&self) -> i32 {
        Position::new(self.caret(), Side::Before, self.revision()).nearest()
    }

    /// The `length` characters before the caret, or as many as there are.
    #[doc(alias = "autocomplete_context_get_text_before")]
    pub fn text_before(&self, length: i32) -> String {
        let caret = self.moved_caret();
        self.text(caret.saturating_sub(length.max(0))..caret)
    }

    /// The `length` characters after the caret, or as many as there are.
    #[doc(alias = "autocomplete_context_get_text_after")]
    pub fn text_after(&self, length: i32) -> String {
        let caret = self.moved_caret();
        self.text(caret..caret.saturating_add(length.max(0)))
    }

    /// The part of `range` that lies within the text.
    #[doc(alias = "autocomplete_context_get_text")]
    pub fn text(&self, range: Range<i32>) -> String {
        self.editable_text().map(|text| text.public_slice(range)).unwrap_or_default()
    }

    /// Replaces `range` with `text` and puts the caret after it, as one undo step.
    ///
    /// Returns false, and changes nothing, if the range is not valid or not editable, or if a
    /// handler of the app's refuses the edit. The new text gets the tags of the old.
    #[doc(alias = "autocomplete_context_replace")]
    pub fn replace(&self, range: Range<i32>, text: &str) -> bool {
        self.write(&Plan::replacing(range, text)) != Written::Refused
    }

    /// Moves the caret, for instance into what [`replace`](Self::replace) has inserted.
    #[doc(alias = "autocomplete_context_place_caret")]
    pub fn place_caret(&self, offset: i32) {
        if let Some(text) = self.editable_text() {
            text.place_caret(offset);
        }
    }
}
