//! One supplier of candidates, as its callers see it.

pub(crate) mod defaults;
mod imp;
mod keys;
mod subclass;

use std::{ops::Range, rc::Rc};

pub(crate) use defaults::empty_list;
use gtk::{gio, glib, prelude::*, subclass::prelude::*};
pub(crate) use imp::{Class, Fault};
pub(crate) use keys::Keys;
use slots::Call;
pub use subclass::{SourceImpl, SourceImplExt};

use crate::{
    CaseMatching, Context, MatchingAlgorithm, Trigger, matching::Options, util::accessors,
};

crate::virtual_methods::slots!(Source, Class, SourceImpl, context: crate::Context);

glib::wrapper! {
    /// One supplier of candidates for a [`Completion`](crate::Completion).
    ///
    /// As it is, it completes the word before the caret from its `items`. A subclass overrides
    /// the virtual methods of [`SourceImpl`]. It holds no state of any one view, so it can serve
    /// many.
    pub struct Source(ObjectSubclass<imp::Source>);
}

/// What the library's own sources can tell the flow beyond the virtual methods.
pub(crate) trait Hooks {
    /// For a source that forwards its scoring: whether that ends at the matching algorithm.
    fn inherits_scoring(&self) -> Option<bool> {
        None
    }

    /// Learns of a run that has its filter, or that the flow has stopped.
    fn follow(&self, _context: Option<&Context>) {}

    /// A rank for each position of `list`, to order equal scores by.
    fn ties(&self, _context: &Context, _list: &gio::ListModel) -> Option<Rc<[u32]>> {
        None
    }
}

impl Source {
    /// Makes a source that completes from `items`.
    pub fn new(items: &impl IsA<gio::ListModel>) -> Self {
        glib::Object::builder().property("items", items).build()
    }

    pub(crate) fn hooks(&self) -> Option<&dyn Hooks> {
        self.imp().hooks.get().map(Box::as_ref)
    }

    pub(crate) fn set_hooks(&self, hooks: impl Hooks + 'static) {
        self.imp().hooks.get_or_init(|| Box::new(hooks));
    }

    /// Whether the index gives the same scores as calling `item_matches_filter` would.
    pub(crate) fn scores_by_algorithm(&self) -> bool {
        self.hooks()
            .and_then(Hooks::inherits_scoring)
            .unwrap_or_else(|| slots::inherits_scoring(self))
    }

    pub(crate) fn options(&self) -> Options {
        let imp = self.imp();
        Options::new(
            imp.matching_algorithm.get(),
            imp.case_matching.get(),
            imp.ignore_accents.get(),
        )
    }

    /// The options of the ready-made sources.
    pub(crate) fn match_loosely(&self) {
        let imp = self.imp();
        imp.matching_algorithm.set(MatchingAlgorithm::Fuzzy);
        imp.case_matching.set(CaseMatching::Smart);
        imp.ignore_accents.set(true);
    }

    /// The index of `list` under `trigger`, which is kept for as long as the list lives.
    pub(crate) fn keys(&self, list: &gio::ListModel, trigger: &Trigger) -> Rc<Keys> {
        self.imp().indexes.get(list, &trigger.name(), self.options().ignore_accents)
    }

    /// Whether this fault of the source's range is news, so that typing on does not repeat a
    /// warning. `None` says that the range is sound again.
    pub(crate) fn is_new_fault(&self, fault: Option<Fault>) -> bool {
        self.imp().fault.replace(fault) != fault
    }
}

/// The methods of a [`Source`] and its subclasses.
pub trait SourceExt: IsA<Source> {
    accessors! {
        /// The candidates, unless a subclass supplies its own.
        "items": items -> Option<gio::ListModel>, set_items(Option<&impl IsA<gio::ListModel>>);
        /// How items are scored: `Prefix` by default, `Fuzzy` in the ready-made sources.
        "matching-algorithm": matching_algorithm -> MatchingAlgorithm, set_matching_algorithm(MatchingAlgorithm);
        /// Whether case matters: `Sensitive` by default, `Smart` in the ready-made sources.
        "case-matching": case_matching -> CaseMatching, set_case_matching(CaseMatching);
        /// Whether `zoe` finds `zoë`: false by default, true in the ready-made sources.
        "ignore-accents": ignore_accents -> bool, set_ignore_accents(bool);
        /// Among equal scores, the source with the higher priority comes first. 0 by default.
        "priority": priority -> i32, set_priority(i32);
        /// How many milliseconds typing must pause before the source is asked for its list.
        /// 0 by default. A request never waits.
        "delay": delay -> u32, set_delay(u32);
        /// How many graphemes the filter needs before typing asks this source.
        "minimum-length": minimum_length -> u32, set_minimum_length(u32);
        /// Whether to stay out of comments and strings. False by default. It needs a
        /// GtkSourceBuffer and the `sourceview` feature.
        "code-only": code_only -> bool, set_code_only(bool);
    }

    /// Says that the text of items has changed without an `items-changed` signal, so that it is
    /// read again. An open list follows.
    fn invalidate_keys(&self) {
        let source: &Source = self.as_ref();
        source.imp().indexes.clear();
        source.notify("items");
    }

    /// Calls [`SourceImpl::trigger_for_current_position`].
    fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
        Call::on(self).trigger(context)
    }

    /// Calls [`SourceImpl::range_for_current_position`].
    fn range_for_current_position(&self, context: &Context) -> Range<i32> {
        Call::on(self).range(context)
    }

    /// Calls [`SourceImpl::autocompletion_list_for_trigger`].
    fn autocompletion_list_for_trigger(
        &self,
        context: &Context,
        trigger: &Trigger,
    ) -> gio::ListModel {
        Call::on(self).list(context, trigger)
    }

    /// Calls [`SourceImpl::item_matches_filter`].
    fn item_matches_filter(&self, context: &Context, item: &glib::Object, filter: &str) -> f64 {
        Call::on(self).score(context, item, filter)
    }

    /// Calls [`SourceImpl::cell_type_for_trigger`].
    fn cell_type_for_trigger(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
    ) -> glib::GString {
        Call::on(self).cell_type(context, trigger, item)
    }

    /// Calls [`SourceImpl::text_for_object`].
    fn text_for_object(&self, context: &Context, item: &glib::Object) -> glib::GString {
        Call::on(self).text(context, item)
    }

    /// Calls [`SourceImpl::insert_object`].
    fn insert_object(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
        range: Range<i32>,
    ) {
        Call::on(self).insert(context, trigger, item, range);
    }
}

impl<T: IsA<Source>> SourceExt for T {}
