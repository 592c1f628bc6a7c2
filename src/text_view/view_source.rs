//! Presents a view's virtual methods to its completion as one source.

use std::{
    cell::{OnceCell, RefCell},
    ops::Range,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::slots::{Caller, Slots};
use crate::{
    gobject::threads::require_main,
    source::{
        PrivateMethods, Source, SourceImpl, context::Context, trigger::Trigger,
        virtual_methods::empty_list,
    },
};

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct ViewSource {
        /// The view, and the slots of its class.
        pub(super) view: OnceCell<(glib::WeakRef<gtk::Widget>, Slots)>,
        /// The current run of the flow, once it has its filter.
        pub(super) context: RefCell<Option<Context>>,
        /// The filter that the view last notified.
        pub(super) announced: RefCell<String>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for ViewSource {
        const NAME: &str = "AutocompleteViewSource";
        type Type = super::ViewSource;
        type ParentType = Source;
    }

    impl ObjectImpl for ViewSource {}

    impl ViewSource {
        pub(super) fn widget(&self) -> Option<gtk::Widget> {
            self.view.get().filter(|_| require_main())?.0.upgrade()
        }

        fn on_view<T>(&self, call: impl FnOnce(Caller) -> T) -> Option<T> {
            let (widget, slots) = (self.widget()?, self.view.get()?.1);
            // SAFETY: `serve` has the promise that the slots suit the view.
            Some(call(unsafe { Caller::new(widget.upcast_ref(), slots) }))
        }
    }

    impl SourceImpl for ViewSource {
        fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
            // The view's offsets mean nothing in another view.
            let is_own = context.editable_text()?.widget() == self.widget();
            self.on_view(|view| is_own.then(|| view.trigger()))??
        }

        fn range_for_current_position(&self, _: &Context) -> Range<i32> {
            self.on_view(|view| view.range()).unwrap_or_default()
        }

        fn autocompletion_list_for_trigger(
            &self,
            _: &Context,
            trigger: &Trigger,
        ) -> gio::ListModel {
            self.on_view(|view| view.list(trigger)).unwrap_or_else(empty_list)
        }

        fn item_matches_filter(&self, _: &Context, item: &glib::Object, filter: &str) -> f64 {
            self.on_view(|view| view.score(item, filter)).unwrap_or_default()
        }

        fn cell_type_for_trigger(
            &self,
            _: &Context,
            trigger: &Trigger,
            item: &glib::Object,
        ) -> glib::GString {
            self.on_view(|view| view.cell_type(trigger, item)).unwrap_or_default()
        }

        fn text_for_object(&self, _: &Context, item: &glib::Object) -> glib::GString {
            self.on_view(|view| view.text(item)).unwrap_or_default()
        }

        fn insert_object(
            &self,
            context: &Context,
            trigger: &Trigger,
            item: &glib::Object,
            range: Range<i32>,
        ) {
            // The item may be of a word that has ended, as one of ghost text is.
            let current = self.context.replace(Some(context.clone()));
            self.on_view(|view| view.insert(trigger, item, range));
            self.context.replace(current);
        }
    }
}

glib::wrapper! {
    pub struct ViewSource(ObjectSubclass<imp::ViewSource>) @extends Source;
}

impl ViewSource {
    /// # Safety
    ///
    /// `slots` are those of the class of `view`.
    pub(super) unsafe fn serve(&self, view: &gtk::Widget, slots: Slots) {
        self.imp().view.get_or_init(|| (view.downgrade(), slots));
        self.upcast_ref::<Source>().use_private_methods::<Self>();
    }

    pub(super) fn context(&self) -> Option<Context> {
        self.imp().context.borrow().clone()
    }

    pub(super) fn filter(&self) -> String {
        self.context().map(|context| context.filter()).unwrap_or_default()
    }
}

impl PrivateMethods for ViewSource {
    fn follow(&self, context: Option<&Context>) {
        self.imp().context.replace(context.cloned());
    }

    fn announce(&self) {
        if self.imp().announced.replace(self.filter()) != self.filter()
            && let Some(view) = self.imp().widget()
        {
            view.notify("autocomplete-filter");
        }
    }
}
