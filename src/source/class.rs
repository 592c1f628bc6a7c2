//! The class `AutocompleteSource`: its properties and its default virtual methods.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
    sync::LazyLock,
    time::Instant,
};

use gtk::{
    gio,
    glib::{self, subclass::Signal},
    prelude::*,
    subclass::prelude::*,
};

use super::{
    answer::PrivateMethods,
    defaults,
    keys::{Indexes, Keys, Reading},
    planning::Taking,
    separators::Separators,
    slots::slots,
    subclass_traits::subclass_traits,
};
use crate::{
    gobject::{SLICE, set_safely, threads::require_main, warning},
    matching::{CaseMatching, MatchingAlgorithm, Options},
    source::{
        context::Context,
        trigger::Trigger,
        virtual_methods::{self, Method, Padding, empty_list},
    },
};

mod c_side {
    use super::{Context, slots};

    slots!(context);
}
use c_side::{Caller, Methods, Slots};

subclass_traits! {
    /// The virtual methods of a [`Source`], in the order of the flow. Each is given a
    /// [`Context`], because one source may serve many views.
    SourceImpl: ObjectImpl, SourceImplExt for Source, SourceClass, context
}

#[repr(C)]
pub struct SourceClass {
    parent_class: glib::gobject_ffi::GObjectClass,
    slots: Slots,
    padding: Padding,
}

// SAFETY: the struct is `repr(C)` and starts with the parent's class.
unsafe impl ClassStruct for SourceClass {
    type Type = imp::Source;
}

/// What can be wrong with a range.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RangeFault {
    Reversed,
    OutOfBounds,
}

/// Gives a source as the subclass that has private methods.
type AsPrivate = fn(&Source) -> Option<&dyn PrivateMethods>;

/// Says whether a class leaves a virtual method as it is.
type Inherits = fn(glib::Type, Method) -> bool;

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::Source, ext_trait = Generated)]
    pub struct Source {
        #[property(get, set, nullable)]
        pub(super) items: RefCell<Option<gio::ListModel>>,
        #[property(get, set, default)]
        pub(super) matching_algorithm: Cell<MatchingAlgorithm>,
        #[property(get, set, default)]
        pub(super) case_matching: Cell<CaseMatching>,
        #[property(get, set)]
        pub(super) ignore_accents: Cell<bool>,
        #[property(get, set)]
        priority: Cell<i32>,
        #[property(get, set)]
        delay: Cell<u32>,
        #[property(get, set)]
        minimum_length: Cell<u32>,
        #[property(get, set)]
        code_only: Cell<bool>,
        #[property(get, set)]
        pub(super) preselect_score: Cell<f64>,
        #[property(get, set)]
        prefiltered: Cell<bool>,
        #[property(get, set, nullable)]
        title: RefCell<Option<String>>,
        #[property(get, set)]
        pinned: Cell<bool>,
        #[property(get, set, nullable)]
        pub(super) separators: RefCell<Option<String>>,
        #[property(get, set, nullable)]
        pub(super) quote_characters: RefCell<Option<String>>,
        #[property(get, set)]
        open_on_empty: Cell<bool>,
        #[property(get, set)]
        request_only: Cell<bool>,
        #[property(get, set, nullable)]
        empty_text: RefCell<Option<String>>,
        pub(super) as_private: Cell<Option<AsPrivate>>,
        /// The class whose virtual methods this source passes its own on to.
        pub(super) forwards_to: Cell<Option<(glib::Type, Inherits)>>,
        /// Overrules `case-matching`.
        pub(super) ignores_case: Cell<bool>,
        pub(super) indexes: Indexes,
        pub(super) has_warned_of_items: Cell<bool>,
        pub(super) fault: Cell<Option<RangeFault>>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Source {
        const NAME: &str = "AutocompleteSource";
        type Type = super::Source;
        type Class = SourceClass;

        fn class_init(class: &mut SourceClass) {
            class.slots = Slots::of::<Self>();
        }
    }

    #[glib::derived_properties]
    impl ObjectImpl for Source {
        fn signals() -> &'static [Signal] {
            static SIGNALS: LazyLock<[Signal; 2]> = LazyLock::new(|| {
                let arguments = [Context::static_type(), glib::Object::static_type()];
                ["item-selected", "item-shown"]
                    .map(|name| Signal::builder(name).param_types(arguments).build())
            });
            &*SIGNALS
        }

        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            set_safely(&*self.obj(), spec, value, |value| {
                self.derived_set_property(id, value, spec)
            });
        }
    }

    impl Methods for Source {
        fn trigger(&self, _: &Context) -> Option<Trigger> {
            Some(defaults::trigger())
        }

        fn range(&self, context: &Context) -> Range<i32> {
            let separators = self.obj().separator_rules();
            context.editable_text().map_or(0..0, |text| defaults::range(text, &separators))
        }

        fn list(&self, _: &Context, _: &Trigger) -> gio::ListModel {
            self.items.borrow().clone().unwrap_or_else(empty_list)
        }

        fn score(&self, context: &Context, item: &glib::Object, filter: &str) -> f64 {
            let text = self.obj().call().text(context, item);
            defaults::score(self.obj().options(), item, &text, filter)
        }

        fn cell_type(&self, _: &Context, trigger: &Trigger, _: &glib::Object) -> glib::GString {
            trigger.name().into()
        }

        fn text(&self, _: &Context, item: &glib::Object) -> glib::GString {
            defaults::text(item)
        }

        fn insert(
            &self,
            context: &Context,
            trigger: &Trigger,
            item: &glib::Object,
            range: Range<i32>,
        ) {
            self.obj().taking(context, trigger, item, range).insert();
        }
    }
}

glib::wrapper! {
    /// One supplier of candidates for a [`Completion`](crate::Completion).
    ///
    /// As it is, it completes the word before the caret from its `items`. A subclass overrides
    /// the virtual methods of [`SourceImpl`](super::SourceImpl). It holds no state of any one
    /// view, so it can serve many.
    #[doc(alias = "AutocompleteSource")]
    pub struct Source(ObjectSubclass<imp::Source>);
}

impl Source {
    /// No object, for an argument that takes any subclass.
    ///
    /// Since 1.2.
    pub const NONE: Option<&'static Self> = None;

    /// Makes a source that completes from `items`.
    #[doc(alias = "autocomplete_source_new")]
    pub fn new(items: &impl IsA<gio::ListModel>) -> Self {
        glib::Object::builder().property("items", items).build()
    }

    pub(crate) fn private(&self) -> &dyn PrivateMethods {
        self.imp().as_private.get().and_then(|cast| cast(self)).unwrap_or(&())
    }

    /// Notes that it is a `T`, whose private methods are to be called.
    pub(crate) fn use_private_methods<T: IsA<Self> + PrivateMethods>(&self) {
        self.imp().as_private.set(Some(|source| Some(source.downcast_ref::<T>()?)));
    }

    pub(crate) fn forward_to(&self, class: glib::Type, inherits: Inherits) {
        self.imp().forwards_to.set(Some((class, inherits)));
    }

    pub(crate) fn set_ignores_case(&self, ignores_case: bool) {
        self.imp().ignores_case.set(ignores_case);
    }

    pub(crate) fn taking<'a>(
        &'a self,
        context: &'a Context,
        trigger: &'a Trigger,
        item: &'a glib::Object,
        range: Range<i32>,
    ) -> Taking<'a> {
        let name = Box::new(|| self.call().text(context, item));
        Taking { answer: self.private().answer(context, None), name, context, trigger, item, range }
    }

    /// Whether the index gives the same scores as calling `item_matches_filter` would.
    pub(crate) fn scores_by_algorithm(&self) -> bool {
        self.inherits(Method::Score)
    }

    pub(crate) fn inherits(&self, method: Method) -> bool {
        let (class, inherits) = self.imp().forwards_to.get().unwrap_or((self.type_(), inherits));
        inherits(class, method)
    }

    pub(crate) fn options(&self) -> Options {
        let imp = self.imp();
        let ignores_case = imp.ignores_case.get();
        let case = if ignores_case { CaseMatching::Insensitive } else { imp.case_matching.get() };
        Options::new(imp.matching_algorithm.get(), case, imp.ignore_accents.get())
    }

    /// Whether the app hears of each row that comes into sight, and so may give it a picture then.
    pub(crate) fn loads_when_shown(&self) -> bool {
        let signal = glib::subclass::SignalId::lookup("item-shown", Self::static_type());
        signal.is_some_and(|it| glib::signal::signal_has_handler_pending(self, it, None, true))
    }

    /// Whether text that differs from `typed` only in case does not match it.
    pub(crate) fn minds_case_of(&self, typed: &str) -> bool {
        match self.options().case {
            CaseMatching::Sensitive => true,
            CaseMatching::Smart => typed.contains(char::is_uppercase),
            CaseMatching::Insensitive => false,
        }
    }

    pub(crate) fn separator_rules(&self) -> Separators {
        let [characters, quotes] = [&self.imp().separators, &self.imp().quote_characters]
            .map(|it| it.borrow().clone().unwrap_or_default());
        Separators { characters, quotes }
    }

    /// Gives it the matching options that the ready-made sources start with.
    pub(crate) fn match_loosely(&self, case: CaseMatching, preselect_score: f64) {
        let imp = self.imp();
        imp.matching_algorithm.set(MatchingAlgorithm::Fuzzy);
        imp.case_matching.set(case);
        imp.preselect_score.set(preselect_score);
        imp.ignore_accents.set(true);
    }

    /// The index of `list`, which is kept for as long as the list lives. An override may give other
    /// texts under another `trigger`. The default texts need none.
    pub(crate) fn keys(&self, list: &gio::ListModel, trigger: Option<&Trigger>) -> Rc<Keys> {
        self.imp().indexes.get(list, trigger.map(Trigger::name), self.options().folding)
    }

    /// Does a slice of what a first list would otherwise have to wait for. No virtual method is
    /// called. Returns whether there is more to do.
    pub(crate) fn warm_up(&self, widget: &gtk::Widget) -> bool {
        if self.private().warm_up(widget) {
            return true;
        }
        let is_indexed = self.inherits(Method::Score)
            && self.inherits(Method::Text)
            && !self.property::<bool>("prefiltered");
        let items = self.imp().items.borrow().clone().filter(|_| is_indexed);
        items.is_some_and(|items| {
            self.keys(&items, None).read_plain(&items, Instant::now() + SLICE) != Reading::Whole
        })
    }

    /// Warns, once, if the first item of a `list` that is matched by its default texts has none.
    pub(crate) fn check_items(&self, list: &gio::ListModel) {
        let has_warned = &self.imp().has_warned_of_items;
        if let Some(lack) = (!has_warned.get()).then(|| defaults::lack_of(&list.item(0)?)).flatten()
        {
            has_warned.set(true);
            warning!("{lack}");
        }
    }

    /// Has the app's own texts in long lists be read again. Those of a small one are for each word.
    pub(crate) fn forget_long_lists(&self) {
        self.imp().indexes.all().iter().for_each(|keys| keys.forget_own_texts(false));
    }

    pub(super) fn forget_keys(&self) {
        if require_main() {
            let items = self.imp().items.borrow().clone();
            self.imp().indexes.forget(items, self.options().folding);
        }
    }

    /// Whether this fault of the source's range is news, so that typing on does not repeat a
    /// warning. `None` says that the range is sound again.
    pub(crate) fn is_new_fault(&self, fault: Option<RangeFault>) -> bool {
        self.imp().fault.replace(fault) != fault
    }
}
