//! Presents a view's virtual methods to its completion as one source.

use std::{
    cell::{OnceCell, RefCell},
    ops::Range,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::slots::{Call, Slots};
use crate::{
    gobject::MainThread,
    source::{
        Hooks, Source, SourceImpl,
        context::Context,
        trigger::Trigger,
        virtual_methods::{Method, empty_list},
    },
};

/// The view that a source stands for. Each method gives `None` once the view has gone.
pub(super) trait View {
    fn widget(&self) -> Option<gtk::Widget>;
    /// The slots of the widget's class.
    fn slots(&self) -> Option<Slots>;
    fn inherits(&self, method: Method) -> Option<bool>;
}

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct ViewSource {
        pub(super) view: MainThread<OnceCell<Box<dyn View>>>,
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
            self.view.get()?.widget()
        }

        fn on_view<T>(&self, call: impl FnOnce(Call) -> T) -> Option<T> {
            let (widget, slots) = (self.widget()?, self.view.get()?.slots()?);
            // SAFETY: `View` gives the slots of its widget's class.
            Some(call(unsafe { Call::new(widget.upcast_ref(), slots) }))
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
            _: &Context,
            trigger: &Trigger,
            item: &glib::Object,
            range: Range<i32>,
        ) {
            self.on_view(|view| view.insert(trigger, item, range));
        }
    }
}

glib::wrapper! {
    pub struct ViewSource(ObjectSubclass<imp::ViewSource>) @extends Source;
}

impl ViewSource {
    pub(super) fn serve(&self, view: impl View + 'static) {
        self.imp().view.get_or_init(|| Box::new(view));
        self.upcast_ref::<Source>().set_hooks(self.downgrade());
    }

    pub(super) fn context(&self) -> Option<Context> {
        self.imp().context.borrow().clone()
    }

    pub(super) fn filter(&self) -> String {
        self.context().map(|context| context.filter()).unwrap_or_default()
    }
}

impl Hooks for glib::WeakRef<ViewSource> {
    fn inherits(&self, method: Method) -> Option<bool> {
        self.upgrade()?.imp().view.get()?.inherits(method)
    }

    fn note_run(&self, context: Option<&Context>) {
        if let Some(source) = self.upgrade() {
            source.imp().context.replace(context.cloned());
        }
    }

    fn announce(&self) {
        let Some(source) = self.upgrade() else { return };
        if source.imp().announced.replace(source.filter()) != source.filter()
            && let Some(view) = source.imp().widget()
        {
            view.notify("autocomplete-filter");
        }
    }
}
