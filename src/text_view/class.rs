//! The class `AutocompleteTextView`: its properties and its default virtual methods.

use std::{ops::Range, rc::Rc, sync::LazyLock};

use gtk::{
    gio,
    glib::{
        self,
        subclass::{InitializingObject, InitializingType, Signal},
    },
    prelude::*,
    subclass::prelude::*,
};

use super::{
    slots::{Caller, Methods, Slots},
    view_source::ViewSource,
};
use crate::{
    completion::Completion,
    editor::{BufferText, Text},
    gobject::{
        MainThread, buildable,
        interfaces::{MaybeAccessible, MaybeAccessibleText},
    },
    matching::{CaseMatching, MatchingAlgorithm},
    source::{
        Source, SourceExt,
        context::{Context, Reason},
        defaults,
        subclass_traits::subclass_traits,
        trigger::Trigger,
        virtual_methods::{self, Method, Padding, empty_list},
    },
};

/// The properties that are really those of the view's source.
const SHARED: [&str; 4] = ["items", "matching-algorithm", "case-matching", "ignore-accents"];

subclass_traits! {
    /// The virtual methods of an [`AutocompleteTextView`], in the order of the flow.
    ///
    /// Overriding [`autocompletion_list_for_trigger`](Self::autocompletion_list_for_trigger) alone
    /// gives a working widget. Any of them may edit the buffer, close the list or destroy the view;
    /// the flow then stops.
    AutocompleteTextViewImpl: TextViewImpl, AutocompleteTextViewImplExt for AutocompleteTextView, ViewClass
}

#[repr(C)]
pub struct ViewClass {
    parent_class: gtk::ffi::GtkTextViewClass,
    slots: Slots,
    padding: Padding,
}

// SAFETY: the struct is `repr(C)` and starts with the parent's class.
unsafe impl ClassStruct for ViewClass {
    type Type = imp::AutocompleteTextView;
}

mod imp {
    use super::*;

    pub struct AutocompleteTextView {
        completion: Completion,
        pub(in crate::text_view) source: ViewSource,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for AutocompleteTextView {
        const NAME: &str = "AutocompleteTextView";
        type Type = super::AutocompleteTextView;
        type ParentType = gtk::TextView;
        type Class = ViewClass;

        fn new() -> Self {
            Self { completion: glib::Object::new(), source: glib::Object::new() }
        }

        fn type_init(_: &mut InitializingType<Self>) {
            buildable::implement::<Self>();
        }

        fn class_init(class: &mut ViewClass) {
            class.slots = Slots::of::<Self>();
        }

        /// A subclass may use the completion in its own `_init` function, which runs next.
        fn instance_init(view: &InitializingObject<Self>) {
            // SAFETY: the parent classes are set up, and no virtual method is called.
            let view = unsafe { view.as_ref() };
            let Self { completion, source } = view.imp();
            completion.add_source(source);
            completion.reserve(view.upcast_ref());
            forward_signals(view);
        }
    }

    impl buildable::Buildable for AutocompleteTextView {
        fn internal_child(&self, name: &str) -> Option<&glib::Object> {
            (name == "completion").then(|| self.completion.upcast_ref())
        }
    }

    /// Has the view repeat signals of its source and its completion. An app may keep either for
    /// longer than the view, and drop it on any thread.
    fn forward_signals(view: &super::AutocompleteTextView) {
        let AutocompleteTextView { completion, source } = view.imp();
        let weak = MainThread::new(view.downgrade());
        source.connect_notify(None, move |_, spec| {
            if let Some(view) = weak.upgrade().filter(|_| SHARED.contains(&spec.name())) {
                view.notify(spec.name());
            }
        });
        let weak = MainThread::new(view.downgrade());
        completion.connect_notify(Some("active"), move |_, _| {
            if let Some(view) = weak.upgrade() {
                view.notify("autocompletion-active");
            }
        });
        let weak = MainThread::new(view.downgrade());
        completion.connect("accepted", false, move |values| {
            weak.upgrade()?.emit_by_name_with_values("accepted", values.get(2..)?)
        });
    }

    impl ObjectImpl for AutocompleteTextView {
        fn properties() -> &'static [glib::ParamSpec] {
            static PROPERTIES: LazyLock<Vec<glib::ParamSpec>> = LazyLock::new(|| {
                vec![
                    glib::ParamSpecObject::builder::<gio::ListModel>("items")
                        .explicit_notify()
                        .build(),
                    glib::ParamSpecEnum::builder::<MatchingAlgorithm>("matching-algorithm")
                        .explicit_notify()
                        .build(),
                    glib::ParamSpecEnum::builder::<CaseMatching>("case-matching")
                        .explicit_notify()
                        .build(),
                    glib::ParamSpecBoolean::builder("ignore-accents").explicit_notify().build(),
                    glib::ParamSpecString::builder("autocomplete-filter")
                        .default_value("")
                        .read_only()
                        .build(),
                    glib::ParamSpecBoolean::builder("autocompletion-active").read_only().build(),
                    glib::ParamSpecObject::builder::<Completion>("completion").read_only().build(),
                ]
            });
            &PROPERTIES
        }

        fn signals() -> &'static [Signal] {
            static SIGNALS: LazyLock<[Signal; 1]> = LazyLock::new(|| {
                [Signal::builder("accepted")
                    .param_types([Trigger::static_type(), glib::Object::static_type()])
                    .build()]
            });
            &*SIGNALS
        }

        fn property(&self, _: usize, spec: &glib::ParamSpec) -> glib::Value {
            match spec.name() {
                "autocomplete-filter" => self.source.filter().to_value(),
                "autocompletion-active" => self.completion.active().to_value(),
                "completion" => self.completion.to_value(),
                shared => self.source.property_value(shared),
            }
        }

        fn set_property(&self, _: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            // SAFETY: both values are of the type of `spec`.
            let unchanged = unsafe {
                let old = self.source.property_value(spec.name());
                glib::gobject_ffi::g_param_values_cmp(spec.as_ptr(), old.as_ptr(), value.as_ptr())
                    == 0
            };
            if !unchanged {
                self.source.set_property_from_value(spec.name(), value);
            }
        }

        /// The view is followed only now, because that makes its buffer, which a subclass may
        /// supply.
        fn constructed(&self) {
            self.parent_constructed();
            // Only now does the object have its final class.
            let view = self.obj();
            let slots = AsRef::<ViewClass>::as_ref(view.class()).slots;
            // SAFETY: the slots are those of the view's class.
            unsafe { self.source.serve(view.upcast_ref(), slots) };
            self.source.upcast_ref::<Source>().forward_to(view.type_(), inherits);
            self.completion.set_view(Some(self.obj().upcast_ref::<gtk::TextView>()));
        }

        fn dispose(&self) {
            self.completion.release();
            // Items may hold the view.
            self.source.set_items(gio::ListModel::NONE);
        }
    }

    impl WidgetImpl for AutocompleteTextView {}
    impl TextViewImpl for AutocompleteTextView {}

    impl AutocompleteTextView {
        fn editable_text(&self) -> Rc<dyn Text> {
            self.completion
                .text()
                .unwrap_or_else(|| Rc::new(BufferText::new(self.obj().upcast_ref())))
        }
    }

    impl Methods for AutocompleteTextView {
        fn trigger(&self) -> Option<Trigger> {
            Some(defaults::trigger())
        }

        fn range(&self) -> Range<i32> {
            let separators = self.source.upcast_ref::<Source>().separator_rules();
            defaults::range(&*self.editable_text(), &separators)
        }

        fn list(&self, _: &Trigger) -> gio::ListModel {
            self.source.items().unwrap_or_else(empty_list)
        }

        fn score(&self, item: &glib::Object, filter: &str) -> f64 {
            let text = self.obj().call().text(item);
            defaults::score(self.source.upcast_ref::<Source>().options(), item, &text, filter)
        }

        fn cell_type(&self, trigger: &Trigger, _: &glib::Object) -> glib::GString {
            trigger.name().into()
        }

        fn text(&self, item: &glib::Object) -> glib::GString {
            defaults::text(item)
        }

        fn insert(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
            // The app may also call this while no list is open.
            let context = self.source.context();
            let context =
                &context.unwrap_or_else(|| Context::new(&self.editable_text(), Reason::Request));
            self.source.upcast_ref::<Source>().taking(context, trigger, item, range).insert();
        }
    }
}

glib::wrapper! {
    /// A text view that completes what is typed in it.
    ///
    /// Give it `items`, or subclass it and override the methods of
    /// [`AutocompleteTextViewImpl`](super::AutocompleteTextViewImpl). Keys, timing and further
    /// sources belong to its
    /// [`Completion`], which also describes the CSS nodes and accessibility of the list. In a
    /// `.ui` file, the completion is the internal child `completion`.
    pub struct AutocompleteTextView(ObjectSubclass<imp::AutocompleteTextView>)
        @extends gtk::TextView, gtk::Widget,
        @implements MaybeAccessible, MaybeAccessibleText, gtk::Buildable, gtk::ConstraintTarget, gtk::Scrollable;
}

impl Default for AutocompleteTextView {
    fn default() -> Self {
        Self::new()
    }
}

impl AutocompleteTextView {
    /// No object, for an argument that takes any subclass.
    ///
    /// Since 1.2.
    pub const NONE: Option<&'static Self> = None;

    /// Makes a view with no items.
    #[doc(alias = "autocomplete_text_view_new")]
    pub fn new() -> Self {
        glib::Object::new()
    }
}
