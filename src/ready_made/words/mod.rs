//! The words of the buffer, and of other buffers.

mod dictionary;
mod list;
mod segments;

use std::{cell::RefCell, ops::Range, rc::Rc};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use list::WordList;

use crate::{
    characters::{char_count, is_word_char},
    context::Context,
    glue::{PerObject, threads::require_main, with_repaired},
    matching::MAX_FILTER_LENGTH,
    source::{Hooks, Source, SourceImpl},
    trigger::Trigger,
    virtual_methods::empty_list,
};

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::WordSource)]
    pub struct WordSource {
        /// Words that are never offered, such as keywords that another source has.
        #[property(get, set = |imp: &Self, words| {
            imp.ignored_words.replace(words);
            imp.lists.clear();
        })]
        ignored_words: RefCell<Vec<String>>,
        /// One for each buffer that has been completed in.
        pub(super) lists: PerObject<WordList>,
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
                with_repaired(value, |value| self.derived_set_property(id, value, spec));
            }
        }

        fn constructed(&self) {
            self.parent_constructed();
            let source = self.obj();
            source.upcast_ref::<Source>().match_loosely();
            source.upcast_ref::<Source>().set_hooks(NearestFirst);
        }
    }

    impl SourceImpl for WordSource {
        fn trigger_for_current_position(&self, _: &Context) -> Option<Trigger> {
            Some(Trigger::new("word"))
        }

        fn range_for_current_position(&self, context: &Context) -> Range<i32> {
            let before = context.text_before(MAX_FILTER_LENGTH + 1);
            let last = segments::words(&before).last().filter(|_| before.ends_with(is_word_char));
            context.caret() - last.map_or(0, |(_, word)| char_count(word))..context.caret()
        }

        fn autocompletion_list_for_trigger(
            &self,
            context: &Context,
            _: &Trigger,
        ) -> gio::ListModel {
            let Some(buffer) = context.view().map(|view| view.buffer()) else {
                return empty_list();
            };
            let list = self
                .lists
                .get_or_insert(&buffer, || WordList::new(&buffer, &self.ignored_words.borrow()));
            let others: Vec<_> =
                self.others.borrow().iter().filter_map(glib::WeakRef::upgrade).collect();
            list.update(context.caret(), &others);
            list.upcast()
        }
    }
}

struct NearestFirst;

impl Hooks for NearestFirst {
    fn ties(&self, context: &Context, list: &gio::ListModel) -> Option<Rc<[u32]>> {
        Some(
            list.downcast_ref::<WordList>()?
                .nearness(context.caret() - char_count(&context.filter())),
        )
    }
}

glib::wrapper! {
    /// Completes the words that the view's buffer already has, nearest first among equal scores.
    ///
    /// A word is from two to 100 letters, digits and underscores, and not only digits. In scripts
    /// without spaces it is a run of one script. The word at the caret does not count. The buffer
    /// is read in slices when first needed, and after that only where it has changed.
    pub struct WordSource(ObjectSubclass<imp::WordSource>) @extends Source;
}

impl Default for WordSource {
    fn default() -> Self {
        Self::new()
    }
}

impl WordSource {
    /// Makes the source.
    pub fn new() -> Self {
        glib::Object::new()
    }

    /// Also offers the words of `buffer`, for as long as somebody else keeps it.
    pub fn add_buffer(&self, buffer: &impl IsA<gtk::TextBuffer>) {
        self.remove_buffer(buffer);
        self.imp().others.borrow_mut().push(buffer.as_ref().downgrade());
    }

    /// Undoes [`add_buffer`](Self::add_buffer).
    pub fn remove_buffer(&self, buffer: &impl IsA<gtk::TextBuffer>) {
        self.imp()
            .others
            .borrow_mut()
            .retain(|other| other.upgrade().is_some_and(|other| other != *buffer.as_ref()));
    }
}
