//! What callers can do with an [`AutocompleteTextView`].

use std::ops::Range;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::class::AutocompleteTextView;
use crate::{
    completion::Completion,
    gobject::accessors,
    gobject::builder,
    matching::{CaseMatching, MatchingAlgorithm},
    source::{Source, SourceExt, context::Context, trigger::Trigger},
};

/// The methods of an [`AutocompleteTextView`] and its subclasses.
pub trait AutocompleteTextViewExt: IsA<AutocompleteTextView> {
    accessors! {
        /// The candidates, unless a subclass supplies its own.
        #[doc(alias = "autocomplete_text_view_get_items")]
        #[doc(alias = "autocomplete_text_view_set_items")]
        "items": items -> Option<gio::ListModel>, set_items(Option<&impl IsA<gio::ListModel>>)
            => connect_items_notify;
        /// How items are scored. `Prefix` by default.
        #[doc(alias = "autocomplete_text_view_get_matching_algorithm")]
        #[doc(alias = "autocomplete_text_view_set_matching_algorithm")]
        "matching-algorithm": matching_algorithm -> MatchingAlgorithm, set_matching_algorithm(MatchingAlgorithm)
            => connect_matching_algorithm_notify;
        /// Whether case matters. `Sensitive` by default.
        #[doc(alias = "autocomplete_text_view_get_case_matching")]
        #[doc(alias = "autocomplete_text_view_set_case_matching")]
        "case-matching": case_matching -> CaseMatching, set_case_matching(CaseMatching)
            => connect_case_matching_notify;
        /// Whether `zoe` finds `zoë`. False by default.
        #[doc(alias = "autocomplete_text_view_get_ignore_accents")]
        #[doc(alias = "autocomplete_text_view_set_ignore_accents")]
        "ignore-accents": ignore_accents -> bool, set_ignore_accents(bool)
            => connect_ignore_accents_notify;
        /// The text of the range, less the marker. Empty once the flow has stopped.
        #[doc(alias = "autocomplete_text_view_get_autocomplete_filter")]
        "autocomplete-filter": autocomplete_filter -> glib::GString
            => connect_autocomplete_filter_notify;
        /// True exactly while the popover shows.
        #[doc(alias = "autocomplete_text_view_autocompletion_is_active")]
        "autocompletion-active": autocompletion_is_active -> bool
            => connect_autocompletion_active_notify;
        /// What runs the flow for this view.
        #[doc(alias = "autocomplete_text_view_get_completion")]
        "completion": completion -> Completion
            => connect_completion_notify;
    }

    /// The source that stands for this view's virtual methods in its completion. Set its
    /// priority, delay and other options there.
    #[doc(alias = "autocomplete_text_view_get_autocomplete_source")]
    fn autocomplete_source(&self) -> Source {
        self.as_ref().imp().source.clone().upcast()
    }

    /// The current run of the flow, from when its filter is known until it stops. An override
    /// with a slow list finds its cancellable there.
    #[doc(alias = "autocomplete_text_view_get_autocomplete_context")]
    fn autocomplete_context(&self) -> Option<Context> {
        self.as_ref().imp().source.context()
    }

    /// Opens the list, also on an empty range. See [`Completion::show`].
    #[doc(alias = "autocomplete_text_view_show_autocomplete")]
    fn show_autocomplete(&self) {
        self.completion().show();
    }

    /// Closes the list.
    #[doc(alias = "autocomplete_text_view_hide_autocomplete")]
    fn hide_autocomplete(&self) {
        self.completion().hide();
    }

    /// Has the text of the items be read again now. See [`SourceExt::invalidate_keys`].
    #[doc(alias = "autocomplete_text_view_invalidate_keys")]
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

    /// Calls the [virtual method](super::AutocompleteTextViewImpl::trigger_for_current_position).
    #[doc(alias = "autocomplete_text_view_trigger_for_current_position")]
    fn trigger_for_current_position(&self) -> Option<Trigger> {
        self.as_ref().call().trigger()
    }

    /// Calls the [virtual method](super::AutocompleteTextViewImpl::range_for_current_position).
    #[doc(alias = "autocomplete_text_view_range_for_current_position")]
    fn range_for_current_position(&self) -> Range<i32> {
        self.as_ref().call().range()
    }

    /// Calls the [virtual method](super::AutocompleteTextViewImpl::autocompletion_list_for_trigger).
    #[doc(alias = "autocomplete_text_view_autocompletion_list_for_trigger")]
    fn autocompletion_list_for_trigger(&self, trigger: &Trigger) -> gio::ListModel {
        self.as_ref().call().list(trigger)
    }

    /// Calls the [virtual method](super::AutocompleteTextViewImpl::item_matches_filter).
    #[doc(alias = "autocomplete_text_view_item_matches_filter")]
    fn item_matches_filter(&self, item: &glib::Object, filter: &str) -> f64 {
        self.as_ref().call().score(item, filter)
    }

    /// Calls the [virtual method](super::AutocompleteTextViewImpl::cell_type_for_trigger).
    #[doc(alias = "autocomplete_text_view_cell_type_for_trigger")]
    fn cell_type_for_trigger(&self, trigger: &Trigger, item: &glib::Object) -> glib::GString {
        self.as_ref().call().cell_type(trigger, item)
    }

    /// Calls the [virtual method](super::AutocompleteTextViewImpl::text_for_object).
    #[doc(alias = "autocomplete_text_view_text_for_object")]
    fn text_for_object(&self, item: &glib::Object) -> glib::GString {
        self.as_ref().call().text(item)
    }

    /// Calls the [virtual method](super::AutocompleteTextViewImpl::insert_object).
    #[doc(alias = "autocomplete_text_view_insert_object")]
    fn insert_object(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
        self.as_ref().call().insert(trigger, item, range);
    }
}

impl<T: IsA<AutocompleteTextView>> AutocompleteTextViewExt for T {}

builder! { AutocompleteTextViewBuilder for AutocompleteTextView;
    buffer: object(gtk::TextBuffer);
    wrap_mode: value(gtk::WrapMode);
    accepts_tab: value(bool);
    monospace: value(bool);
    hexpand: value(bool);
    vexpand: value(bool);
    items: object(gio::ListModel);
    matching_algorithm: value(MatchingAlgorithm);
    case_matching: value(CaseMatching);
    ignore_accents: value(bool);
}
