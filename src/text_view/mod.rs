//! The text view, as its callers see it.

mod imp;
mod subclass;
mod view_source;

use std::ops::Range;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use imp::Class;
use slots::Call;
pub use subclass::{AutocompleteTextViewImpl, AutocompleteTextViewImplExt};

use crate::{
    CaseMatching, Completion, Context, MatchingAlgorithm, Source, Trigger,
    source::SourceExt,
    util::{
        accessors,
        interfaces::{MaybeAccessible, MaybeAccessibleText},
    },
};

crate::virtual_methods::slots!(AutocompleteTextView, Class, AutocompleteTextViewImpl);

glib::wrapper! {
    /// A text view that completes what is typed in it.
    ///
    /// Give it `items`, or subclass it and override the methods of
    /// [`AutocompleteTextViewImpl`]. Keys, timing and further sources belong to its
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
    /// Makes a view with no items.
    pub fn new() -> Self {
        glib::Object::new()
    }
}

/// The methods of an [`AutocompleteTextView`] and its subclasses.
pub trait AutocompleteTextViewExt: IsA<AutocompleteTextView> {
    accessors! {
        /// The candidates, unless a subclass supplies its own.
        "items": items -> Option<gio::ListModel>, set_items(Option<&impl IsA<gio::ListModel>>);
        /// How items are scored. `Prefix` by default.
        "matching-algorithm": matching_algorithm -> MatchingAlgorithm, set_matching_algorithm(MatchingAlgorithm);
        /// Whether case matters. `Sensitive` by default.
        "case-matching": case_matching -> CaseMatching, set_case_matching(CaseMatching);
        /// Whether `zoe` finds `zoë`. False by default.
        "ignore-accents": ignore_accents -> bool, set_ignore_accents(bool);
        /// The text of the range, less the marker. Empty once the flow has stopped.
        "autocomplete-filter": autocomplete_filter -> glib::GString;
        /// True exactly while the popover shows.
        "autocompletion-active": autocompletion_is_active -> bool;
        /// What runs the flow for this view.
        "completion": completion -> Completion;
    }

    /// The source that stands for this view's virtual methods in its completion. Set its
    /// priority, delay and other options there.
    fn autocomplete_source(&self) -> Source {
        self.as_ref().imp().source.clone().upcast()
    }

    /// The current run of the flow, from when its filter is known until it stops. An override
    /// with a slow list finds its cancellable there.
    fn autocomplete_context(&self) -> Option<Context> {
        self.as_ref().imp().context.borrow().clone()
    }

    /// Opens the list, also on an empty range. See [`Completion::show`].
    fn show_autocomplete(&self) {
        self.completion().show();
    }

    /// Closes the list.
    fn hide_autocomplete(&self) {
        self.completion().hide();
    }

    /// Says that the text of items has changed without an `items-changed` signal, so that it is
    /// read again. An open list follows.
    fn invalidate_keys(&self) {
        self.autocomplete_source().invalidate_keys();
    }

    /// Connects to `accepted`, which is emitted after an item of any source has been inserted.
    fn connect_accepted(
        &self,
        handler: impl Fn(&Self, &Trigger, &glib::Object) + 'static,
    ) -> glib::SignalHandlerId {
        let closure =
            glib::closure_local!(move |view: AutocompleteTextView,
                                       trigger: Trigger,
                                       item: glib::Object| {
                // SAFETY: the signal is emitted by the object that it was connected on.
                handler(unsafe { view.unsafe_cast_ref() }, &trigger, &item);
            });
        self.connect_closure("accepted", false, closure)
    }

    /// Calls [`AutocompleteTextViewImpl::trigger_for_current_position`].
    fn trigger_for_current_position(&self) -> Option<Trigger> {
        Call::on(self).trigger()
    }

    /// Calls [`AutocompleteTextViewImpl::range_for_current_position`].
    fn range_for_current_position(&self) -> Range<i32> {
        Call::on(self).range()
    }

    /// Calls [`AutocompleteTextViewImpl::autocompletion_list_for_trigger`].
    fn autocompletion_list_for_trigger(&self, trigger: &Trigger) -> gio::ListModel {
        Call::on(self).list(trigger)
    }

    /// Calls [`AutocompleteTextViewImpl::item_matches_filter`].
    fn item_matches_filter(&self, item: &glib::Object, filter: &str) -> f64 {
        Call::on(self).score(item, filter)
    }

    /// Calls [`AutocompleteTextViewImpl::cell_type_for_trigger`].
    fn cell_type_for_trigger(&self, trigger: &Trigger, item: &glib::Object) -> glib::GString {
        Call::on(self).cell_type(trigger, item)
    }

    /// Calls [`AutocompleteTextViewImpl::text_for_object`].
    fn text_for_object(&self, item: &glib::Object) -> glib::GString {
        Call::on(self).text(item)
    }

    /// Calls [`AutocompleteTextViewImpl::insert_object`].
    fn insert_object(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
        Call::on(self).insert(trigger, item, range);
    }
}

impl<T: IsA<AutocompleteTextView>> AutocompleteTextViewExt for T {}
