//! The words of the buffer, and of other buffers.

mod dictionary;
mod list;
mod segments;
mod spelling;

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use list::{WordList, joiners_for};
use spelling::Joiners;

use crate::{
    editor::is_secret,
    gobject::builder,
    gobject::{PerObject, set_safely, threads::require_main},
    matching::{CaseMatching, MAX_FILTER_LENGTH},
    source::of_source,
    source::{
        Answer, Offered, PrivateMethods, Source, SourceImpl, context::Context, trigger::Trigger,
        virtual_methods::empty_list,
    },
    text::{characters::char_count, plan::Capitals},
};

/// A whole word is often the start of another, as `you` is of `your`. So no row is preselected.
const PRESELECT_SCORE: f64 = 2.0;

/// Ghost text shows a prefix.
const GHOST_SCORE: f64 = 0.8;

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::WordSource)]
    pub struct WordSource {
        /// Words that are never offered.
        #[doc(alias = "autocomplete_word_source_get_ignored_words")]
        #[doc(alias = "autocomplete_word_source_set_ignored_words")]
        #[property(get, set = |imp: &Self, words| {
            imp.ignored_words.replace(words);
            imp.lists.clear();
        })]
        ignored_words: RefCell<Vec<String>>,
        /// More characters that join the letters of a word, such as `-`. None by default.
        #[doc(alias = "autocomplete_word_source_get_word_characters")]
        #[doc(alias = "autocomplete_word_source_set_word_characters")]
        #[property(get, set, nullable)]
        word_characters: RefCell<Option<String>>,
        /// Whether words are matched without regard to case, and inserted with the capitals that
        /// were typed. False by default.
        #[doc(alias = "autocomplete_word_source_get_adapt_case")]
        #[doc(alias = "autocomplete_word_source_set_adapt_case")]
        #[property(get, set = |imp: &Self, adapts| {
            imp.adapt_case.set(adapts);
            imp.obj().upcast_ref::<Source>().set_ignores_case(adapts);
        })]
        adapt_case: Cell<bool>,
        /// Keeps the list of each buffer that has been completed in.
        pub(super) lists: PerObject<Rc<RefCell<Option<WordList>>>>,
        copies: PerObject<gtk::TextBuffer>,
        pub(super) others: RefCell<Vec<glib::WeakRef<gtk::TextBuffer>>>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for WordSource {
        const NAME: &str = "AutocompleteWordSource";
        type Type = super::WordSource;
        type ParentType = Source;
    }

    #[glib::derived_properties]
    impl ObjectImpl for WordSource {
        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            if require_main() {
                set_safely(&*self.obj(), spec, value, |value| {
                    self.derived_set_property(id, value, spec)
                });
            }
        }

        fn constructed(&self) {
            self.parent_constructed();
            let source = self.obj();
            source.upcast_ref::<Source>().match_loosely(CaseMatching::Smart, PRESELECT_SCORE);
            source.upcast_ref::<Source>().use_private_methods::<super::WordSource>();
        }
    }

    impl WordSource {
        fn word_characters(&self) -> String {
            self.word_characters.borrow().clone().unwrap_or_default()
        }

        fn joiners(&self, context: &Context) -> Joiners {
            match context.view() {
                Some(view) => joiners_for(&view.buffer(), &self.word_characters()),
                None => Joiners { apostrophes: true, others: self.word_characters() },
            }
        }

        /// The view's buffer, or one with a copy of an entry's text.
        fn buffer(&self, context: &Context) -> Option<gtk::TextBuffer> {
            context.view().map(|view| view.buffer()).or_else(|| {
                let entry = context.editable_text()?.widget()?;
                let copy = self.copies.get_or_insert(&entry, || gtk::TextBuffer::new(None));
                copy.set_text(&context.text(0..i32::MAX));
                Some(copy)
            })
        }
    }

    impl SourceImpl for WordSource {
        fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
            let (trigger, start) =
                (Trigger::new("word"), self.range_for_current_position(context).start);
            let (joiners, from_start) =
                (self.joiners(context), context.text(start..start + 2 * MAX_FILTER_LENGTH));
            let whole = joiners.words(&from_start).next().filter(|(offset, _)| *offset == 0);
            trigger.set_word_end(start + whole.map_or(0, |(_, word)| char_count(word)));
            Some(trigger)
        }

        fn range_for_current_position(&self, context: &Context) -> Range<i32> {
            let before = context.text_before(MAX_FILTER_LENGTH + 1);
            context.caret() - char_count(self.joiners(context).last_word(&before))..context.caret()
        }

        fn autocompletion_list_for_trigger(
            &self,
            context: &Context,
            _: &Trigger,
        ) -> gio::ListModel {
            let Some(buffer) = self.buffer(context) else {
                return empty_list();
            };
            let kept = self.lists.get_or_insert(&buffer, Rc::default);
            let mut buffers = vec![buffer];
            buffers.extend(self.others.borrow().iter().filter_map(glib::WeakRef::upgrade));
            buffers.retain(|buffer| !is_secret(buffer));
            let list = WordList::for_buffers(
                &buffers,
                &self.word_characters(),
                &self.ignored_words.borrow(),
            );
            kept.replace(Some(list.clone()));
            list.update(context.caret(), &buffers, &self.word_characters());
            list.upcast()
        }
    }
}

impl PrivateMethods for WordSource {
    fn answer(&self, context: &Context, list: Option<&gio::ListModel>) -> Answer {
        let words = list.and_then(|list| list.downcast_ref::<WordList>());
        Answer {
            ties: words.map(|words| words.likelihood(context.filter_start())),
            gives_way: true,
            offered: Offered::NoRespelling,
            ghost_score: Some(GHOST_SCORE),
            capitals: if self.adapt_case() { Capitals::Adapted } else { Capitals::Own },
            ..Answer::default()
        }
    }

    fn follow(&self, context: Option<&Context>) {
        if context.is_none() {
            for kept in self.imp().lists.values() {
                kept.borrow().iter().for_each(WordList::stop_hurrying);
            }
        }
    }
}

glib::wrapper! {
    /// Completes the words that the view's buffer already has.
    ///
    /// Among equal scores, the words that have followed the previous words come first, and then the
    /// nearest. It stays out of markers' queries, and leaves out what other sources list. No row
    /// is preselected, so Enter stays a new line and Tab takes the first word.
    ///
    /// A word is from two to 100 letters, digits and underscores, and not only digits. Outside
    /// code, an apostrophe between letters belongs to it. In scripts without spaces it is a run of
    /// one script. The word at the caret does not count. The buffer is read in slices when first
    /// needed, and after that only where it has changed.
    #[doc(alias = "AutocompleteWordSource")]
    pub struct WordSource(ObjectSubclass<imp::WordSource>) @extends Source;
}

impl Default for WordSource {
    fn default() -> Self {
        Self::new()
    }
}

impl WordSource {
    /// Makes the source.
    #[doc(alias = "autocomplete_word_source_new")]
    pub fn new() -> Self {
        glib::Object::new()
    }

    /// Also offers the words of `buffer`, for as long as somebody else keeps it.
    #[doc(alias = "autocomplete_word_source_add_buffer")]
    pub fn add_buffer(&self, buffer: &impl IsA<gtk::TextBuffer>) {
        self.remove_buffer(buffer);
        self.imp().others.borrow_mut().push(buffer.as_ref().downgrade());
    }

    /// Undoes [`add_buffer`](Self::add_buffer).
    #[doc(alias = "autocomplete_word_source_remove_buffer")]
    pub fn remove_buffer(&self, buffer: &impl IsA<gtk::TextBuffer>) {
        self.imp()
            .others
            .borrow_mut()
            .retain(|other| other.upgrade().is_some_and(|other| other != *buffer.as_ref()));
    }
}

builder! { WordSourceBuilder for WordSource, of_source;
    ignored_words: texts;
    word_characters: text;
    adapt_case: value(bool);
}
