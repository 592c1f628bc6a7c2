//! Presents a view's virtual methods to its completion as one source.

use std::ops::Range;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::{AutocompleteTextView, AutocompleteTextViewExt, slots};
use crate::{
    Context, Source, Trigger,
    source::{Hooks, SourceImpl, empty_list},
};

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct ViewSource {
        pub view: glib::WeakRef<AutocompleteTextView>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for ViewSource {
        const NAME: &str = "AutocompleteViewSource";
        type Type = super::ViewSource;
        type ParentType = Source;
    }

    impl ObjectImpl for ViewSource {}

    impl SourceImpl for ViewSource {
        fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
            // The view's offsets mean nothing in another view.
            let view = self
                .view
                .upgrade()
                .filter(|view| context.view().as_ref() == Some(view.upcast_ref()));
            view?.trigger_for_current_position()
        }

        fn range_for_current_position(&self, _: &Context) -> Range<i32> {
            self.view.upgrade().map_or(0..0, |view| view.range_for_current_position())
        }

        fn autocompletion_list_for_trigger(
            &self,
            _: &Context,
            trigger: &Trigger,
        ) -> gio::ListModel {
            self.view
                .upgrade()
                .map_or_else(empty_list, |view| view.autocompletion_list_for_trigger(trigger))
        }

        fn item_matches_filter(&self, _: &Context, item: &glib::Object, filter: &str) -> f64 {
            self.view.upgrade().map_or(0.0, |view| view.item_matches_filter(item, filter))
        }

        fn cell_type_for_trigger(
            &self,
            _: &Context,
            trigger: &Trigger,
            item: &glib::Object,
        ) -> glib::GString {
            self.view
                .upgrade()
                .map(|view| view.cell_type_for_trigger(trigger, item))
                .unwrap_or_default()
        }

        fn text_for_object(&self, _: &Context, item: &glib::Object) -> glib::GString {
            self.view.upgrade().map(|view| view.text_for_object(item)).unwrap_or_default()
        }

        fn insert_object(
            &self,
            _: &Context,
            trigger: &Trigger,
            item: &glib::Object,
            range: Range<i32>,
        ) {
            if let Some(view) = self.view.upgrade() {
                view.insert_object(trigger, item, range);
            }
        }
    }
}

glib::wrapper! {
    pub struct ViewSource(ObjectSubclass<imp::ViewSource>) @extends Source;
}

impl ViewSource {
    pub fn serve(&self, view: &AutocompleteTextView) {
        self.imp().view.set(Some(view));
        self.upcast_ref::<Source>().set_hooks(view.downgrade());
    }
}

impl Hooks for glib::WeakRef<AutocompleteTextView> {
    fn inherits_scoring(&self) -> Option<bool> {
        self.upgrade().map(|view| slots::inherits_scoring(&view))
    }

    fn follow(&self, context: Option<&Context>) {
        if let Some(view) = self.upgrade() {
            view.imp().follow(context);
        }
    }
}
