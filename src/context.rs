//! What a source is told about the place being completed.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use crate::editor::Text;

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
        pub(super) text: RefCell<Rc<Text>>,
        /// The caret's offset in characters, as it was when the flow started.
        #[property(get)]
        pub(super) caret: Cell<i32>,
        /// What is typed so far, without the marker. It is empty until the range is known.
        #[property(get)]
        pub(super) filter: RefCell<String>,
        /// Why the flow runs.
        #[property(get, default)]
        pub(super) reason: Cell<Reason>,
        /// Cancelled when the list that was returned for this context stops mattering.
        #[property(get)]
        cancellable: RefCell<gio::Cancellable>,
        /// The text view, while it lives.
        #[property(get = |imp: &Self| imp.text.borrow().view())]
        view: std::marker::PhantomData<Option<gtk::TextView>>,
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
    /// Offsets count characters, and an embedded widget or picture reads as U+FFFC. A source
    /// that uses only these methods does not depend on the kind of widget that holds the text.
    pub struct Context(ObjectSubclass<imp::Context>);
}

impl Context {
    pub(crate) fn new(text: &Rc<Text>, reason: Reason) -> Self {
        let context: Self = glib::Object::new();
        let imp = context.imp();
        imp.text.replace(text.clone());
        imp.caret.set(text.caret());
        imp.reason.set(reason);
        context
    }

    pub(crate) fn editor(&self) -> Rc<Text> {
        self.imp().text.borrow().clone()
    }

    pub(crate) fn set_filter(&self, filter: &str) {
        self.imp().filter.replace(filter.to_owned());
    }

    /// The `length` characters before the caret, or as many as there are.
    pub fn text_before(&self, length: i32) -> String {
        self.text(self.caret().saturating_sub(length.max(0))..self.caret())
    }

    /// The `length` characters after the caret, or as many as there are.
    pub fn text_after(&self, length: i32) -> String {
        self.text(self.caret()..self.caret().saturating_add(length.max(0)))
    }

    /// The part of `range` that lies within the text.
    pub fn text(&self, range: Range<i32>) -> String {
        self.editor().slice(range)
    }

    /// Replaces `range` with `text` and puts the caret after it, as one undo step.
    ///
    /// Returns false, and changes nothing, if the range is not valid or not editable.
    pub fn replace(&self, range: Range<i32>, text: &str) -> bool {
        self.editor().replace(range, text)
    }

    /// Moves the caret, for instance into what [`replace`](Self::replace) has inserted.
    pub fn place_caret(&self, offset: i32) {
        self.editor().place_caret(offset);
    }
}
