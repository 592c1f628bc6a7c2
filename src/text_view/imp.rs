//! The class `AutocompleteTextView`: its properties and its default virtual methods.

use std::{cell::RefCell, ffi::CStr, ops::Range, rc::Rc, sync::LazyLock};

use gtk::{
    gio,
    glib::{self, clone, subclass::Signal, translate::*},
    prelude::*,
    subclass::prelude::*,
};

use super::{
    AutocompleteTextViewExt, AutocompleteTextViewImpl, slots::Slots, view_source::ViewSource,
};
use crate::{
    CaseMatching, Completion, Context, MatchingAlgorithm, Source, Trigger, editor::Text,
    source::defaults, virtual_methods::Padding,
};

/// The properties that are really those of the view's source.
const SHARED: [&str; 4] = ["items", "matching-algorithm", "case-matching", "ignore-accents"];

#[repr(C)]
pub struct Class {
    parent_class: gtk::ffi::GtkTextViewClass,
    pub(super) slots: Slots,
    padding: Padding,
}

// SAFETY: the struct is `repr(C)` and starts with the parent's class.
unsafe impl ClassStruct for Class {
    type Type = AutocompleteTextView;
}

pub struct AutocompleteTextView {
    completion: Completion,
    pub(super) source: ViewSource,
    pub(super) context: RefCell<Option<Context>>,
}

#[glib::object_subclass]
impl ObjectSubclass for AutocompleteTextView {
    const NAME: &str = "AutocompleteTextView";
    type Type = super::AutocompleteTextView;
    type ParentType = gtk::TextView;
    type Class = Class;

    fn new() -> Self {
        Self {
            completion: glib::Object::new(),
            source: glib::Object::new(),
            context: RefCell::default(),
        }
    }

    fn type_init(_: &mut glib::subclass::InitializingType<Self>) {
        let info = glib::gobject_ffi::GInterfaceInfo {
            interface_init: Some(buildable_init),
            interface_finalize: None,
            interface_data: std::ptr::null_mut(),
        };
        // SAFETY: the type is being registered, and GLib copies `info`.
        unsafe {
            glib::gobject_ffi::g_type_add_interface_static(
                glib::Type::from_name(Self::NAME).unwrap_or(glib::Type::INVALID).into_glib(),
                gtk::Buildable::static_type().into_glib(),
                &info,
            );
        }
    }

    fn class_init(class: &mut Class) {
        class.slots = Slots::of::<Self>();
    }
}

/// Overrides one method of GtkBuildable. The vtable starts as a copy of the parent's, which
/// gtk-rs would replace altogether, custom tags included.
unsafe extern "C" fn buildable_init(vtable: glib::ffi::gpointer, _: glib::ffi::gpointer) {
    unsafe extern "C" fn internal_child(
        this: *mut gtk::ffi::GtkBuildable,
        builder: *mut gtk::ffi::GtkBuilder,
        name: *const std::ffi::c_char,
    ) -> *mut glib::gobject_ffi::GObject {
        // SAFETY: GTK passes an instance of our class and a C string, and borrows the result.
        unsafe {
            if CStr::from_ptr(name) == c"completion" {
                let instance = &*this.cast::<<AutocompleteTextView as ObjectSubclass>::Instance>();
                return instance.imp().completion.as_ptr().cast();
            }
            let parent_class = AutocompleteTextView::type_data().as_ref().parent_class();
            let parent = glib::gobject_ffi::g_type_interface_peek(
                parent_class.cast(),
                gtk::Buildable::static_type().into_glib(),
            );
            let inherited = (*parent.cast::<gtk::ffi::GtkBuildableIface>()).get_internal_child;
            inherited.map_or(std::ptr::null_mut(), |inherited| inherited(this, builder, name))
        }
    }
    // SAFETY: GLib passes the vtable of the interface that this was registered for.
    unsafe {
        (*vtable.cast::<gtk::ffi::GtkBuildableIface>()).get_internal_child = Some(internal_child)
    };
}

impl ObjectImpl for AutocompleteTextView {
    fn properties() -> &'static [glib::ParamSpec] {
        static PROPERTIES: LazyLock<Vec<glib::ParamSpec>> = LazyLock::new(|| {
            vec![
                glib::ParamSpecObject::builder::<gio::ListModel>("items").explicit_notify().build(),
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
            "autocomplete-filter" => self.filter().to_value(),
            "autocompletion-active" => self.completion.active().to_value(),
            "completion" => self.completion.to_value(),
            shared => self.source.property_value(shared),
        }
    }

    fn set_property(&self, _: usize, value: &glib::Value, spec: &glib::ParamSpec) {
        // SAFETY: both values are of the type of `spec`.
        let unchanged = unsafe {
            let old = self.source.property_value(spec.name());
            glib::gobject_ffi::g_param_values_cmp(spec.as_ptr(), old.as_ptr(), value.as_ptr()) == 0
        };
        if !unchanged {
            self.source.set_property_from_value(spec.name(), value);
        }
    }

    fn constructed(&self) {
        self.parent_constructed();
        let view = self.obj();
        self.source.serve(&view);
        self.source.connect_notify_local(
            None,
            clone!(
                #[weak]
                view,
                move |_, spec| {
                    if SHARED.contains(&spec.name()) {
                        view.notify(spec.name());
                    }
                }
            ),
        );
        self.completion.connect_active_notify(clone!(
            #[weak]
            view,
            move |_| view.notify("autocompletion-active")
        ));
        self.completion.connect_accepted(clone!(
            #[weak]
            view,
            move |_, _, trigger, item| {
                view.emit_by_name::<()>("accepted", &[trigger, item]);
            }
        ));
        self.completion.add_source(&self.source);
        self.completion.set_view(Some(view.upcast_ref::<gtk::TextView>()));
    }

    fn dispose(&self) {
        self.completion.release();
        // Items may hold the view.
        self.source.set_property("items", None::<gio::ListModel>);
    }
}

impl WidgetImpl for AutocompleteTextView {}
impl TextViewImpl for AutocompleteTextView {}

impl AutocompleteTextView {
    fn filter(&self) -> String {
        self.context.borrow().as_ref().map(Context::filter).unwrap_or_default()
    }

    pub(super) fn follow(&self, context: Option<&Context>) {
        let before = self.filter();
        self.context.replace(context.cloned());
        if self.filter() != before {
            self.obj().notify("autocomplete-filter");
        }
    }

    fn text(&self) -> Rc<Text> {
        self.completion.text().unwrap_or_else(|| Rc::new(Text::new(self.obj().upcast_ref())))
    }
}

impl AutocompleteTextViewImpl for AutocompleteTextView {
    fn trigger_for_current_position(&self) -> Option<Trigger> {
        Some(defaults::trigger())
    }

    fn range_for_current_position(&self) -> Range<i32> {
        defaults::range(&self.text())
    }

    fn autocompletion_list_for_trigger(&self, _: &Trigger) -> gio::ListModel {
        self.obj().items().unwrap_or_else(defaults::empty_list)
    }

    fn item_matches_filter(&self, item: &glib::Object, filter: &str) -> f64 {
        let text = self.obj().text_for_object(item);
        self.source.upcast_ref::<Source>().options().query(filter).score(&text)
    }

    fn cell_type_for_trigger(&self, trigger: &Trigger, _: &glib::Object) -> glib::GString {
        trigger.name().into()
    }

    fn text_for_object(&self, item: &glib::Object) -> glib::GString {
        defaults::text(item)
    }

    fn insert_object(&self, _: &Trigger, item: &glib::Object, range: Range<i32>) {
        defaults::insert(&self.text(), item, range, || self.obj().text_for_object(item));
    }
}
