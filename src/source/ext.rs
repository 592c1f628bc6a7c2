//! What callers can do with a [`Source`].

use std::ops::Range;

use gtk::{gio, glib, prelude::*};

use super::class::Source;
use crate::{
    gobject::accessors,
    gobject::builder,
    matching::{CaseMatching, MatchingAlgorithm},
    source::{context::Context, trigger::Trigger},
};

/// The methods of a [`Source`] and its subclasses.
pub trait SourceExt: IsA<Source> {
    accessors! {
        /// The candidates, unless a subclass supplies its own.
        #[doc(alias = "autocomplete_source_get_items")]
        #[doc(alias = "autocomplete_source_set_items")]
        "items": items -> Option<gio::ListModel>, set_items(Option<&impl IsA<gio::ListModel>>)
            => connect_items_notify;
        /// How items are scored: `Prefix` by default, `Fuzzy` in the ready-made sources.
        #[doc(alias = "autocomplete_source_get_matching_algorithm")]
        #[doc(alias = "autocomplete_source_set_matching_algorithm")]
        "matching-algorithm": matching_algorithm -> MatchingAlgorithm, set_matching_algorithm(MatchingAlgorithm)
            => connect_matching_algorithm_notify;
        /// Whether case matters: `Sensitive` by default, `Insensitive` for markers and emoji, and
        /// `Smart` for words.
        #[doc(alias = "autocomplete_source_get_case_matching")]
        #[doc(alias = "autocomplete_source_set_case_matching")]
        "case-matching": case_matching -> CaseMatching, set_case_matching(CaseMatching)
            => connect_case_matching_notify;
        /// Whether `zoe` finds `zoë`: false by default, true in the ready-made sources.
        #[doc(alias = "autocomplete_source_get_ignore_accents")]
        #[doc(alias = "autocomplete_source_set_ignore_accents")]
        "ignore-accents": ignore_accents -> bool, set_ignore_accents(bool)
            => connect_ignore_accents_notify;
        /// Among equal scores, the source with the higher priority comes first. 0 by default.
        #[doc(alias = "autocomplete_source_get_priority")]
        #[doc(alias = "autocomplete_source_set_priority")]
        "priority": priority -> i32, set_priority(i32)
            => connect_priority_notify;
        /// How many milliseconds typing must pause before the source is asked for its list.
        /// 0 by default. A request never waits.
        #[doc(alias = "autocomplete_source_get_delay")]
        #[doc(alias = "autocomplete_source_set_delay")]
        "delay": delay -> u32, set_delay(u32)
            => connect_delay_notify;
        /// How many graphemes the filter needs before typing asks this source.
        #[doc(alias = "autocomplete_source_get_minimum_length")]
        #[doc(alias = "autocomplete_source_set_minimum_length")]
        "minimum-length": minimum_length -> u32, set_minimum_length(u32)
            => connect_minimum_length_notify;
        /// Whether to stay out of comments and strings. False by default. It needs a
        /// GtkSourceBuffer and the `sourceview` feature.
        #[doc(alias = "autocomplete_source_get_code_only")]
        #[doc(alias = "autocomplete_source_set_code_only")]
        "code-only": code_only -> bool, set_code_only(bool)
            => connect_code_only_notify;
        /// A first row that scores less, before any bonus from the history, is listed but not
        /// selected, so Enter keeps its usual meaning. Above 1, no row is preselected. It is 0 by
        /// default, 0.67 for markers and emoji, and 2 for words.
        #[doc(alias = "autocomplete_source_get_preselect_score")]
        #[doc(alias = "autocomplete_source_set_preselect_score")]
        "preselect-score": preselect_score -> f64, set_preselect_score(f64)
            => connect_preselect_score_notify;
        /// Whether the list is shown as it is given, in its order, and is asked for again on each
        /// key. That suits a server which does the searching. False by default.
        #[doc(alias = "autocomplete_source_get_prefiltered")]
        #[doc(alias = "autocomplete_source_set_prefiltered")]
        "prefiltered": prefiltered -> bool, set_prefiltered(bool)
            => connect_prefiltered_notify;
        /// A header over the source's rows, which then stay together. A screen reader calls the
        /// list by it. None by default.
        #[doc(alias = "autocomplete_source_get_title")]
        #[doc(alias = "autocomplete_source_set_title")]
        "title": title -> Option<glib::GString>, set_title(Option<&str>)
            => connect_title_notify;
        /// Whether the source's rows come after all others, with the last one always in sight.
        /// False by default.
        #[doc(alias = "autocomplete_source_get_pinned")]
        #[doc(alias = "autocomplete_source_set_pinned")]
        "pinned": pinned -> bool, set_pinned(bool)
            => connect_pinned_notify;
        /// The characters that end the default range, such as `,` in a list of addresses. Spaces at
        /// its start are skipped. With none, as by default, the range is the whole text of an
        /// entry, and goes back to whitespace in a text view.
        #[doc(alias = "autocomplete_source_get_separators")]
        #[doc(alias = "autocomplete_source_set_separators")]
        "separators": separators -> Option<glib::GString>, set_separators(Option<&str>)
            => connect_separators_notify;
        /// A separator between two of these characters does not count, and neither does one after
        /// a quote that is still open. None by default.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_source_get_quote_characters")]
        #[doc(alias = "autocomplete_source_set_quote_characters")]
        "quote-characters": quote_characters -> Option<glib::GString>, set_quote_characters(Option<&str>)
            => connect_quote_characters_notify;
        /// Whether an empty range completes too: after a separator, for cycling and inline. No row
        /// is preselected there. False by default.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_source_get_open_on_empty")]
        #[doc(alias = "autocomplete_source_set_open_on_empty")]
        "open-on-empty": open_on_empty -> bool, set_open_on_empty(bool)
            => connect_open_on_empty_notify;
        /// Whether the source answers only when the list is asked for, and typing does not open
        /// it. False by default.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_source_get_request_only")]
        #[doc(alias = "autocomplete_source_set_request_only")]
        "request-only": request_only -> bool, set_request_only(bool)
            => connect_request_only_notify;
        /// The list's only line when this source has answered and nothing matches. None by default.
        ///
        /// Since 1.2.
        #[doc(alias = "autocomplete_source_get_empty_text")]
        #[doc(alias = "autocomplete_source_set_empty_text")]
        "empty-text": empty_text -> Option<glib::GString>, set_empty_text(Option<&str>)
            => connect_empty_text_notify;
    }

    /// Connects to `item-selected`, which is emitted when one of the source's items has become the
    /// selected one. That is the time to fetch its documentation.
    fn connect_item_selected(
        &self,
        handler: impl Fn(&Source, &Context, &glib::Object) + 'static,
    ) -> glib::SignalHandlerId {
        connect_for_item(self.as_ref(), "item-selected", handler)
    }

    /// Connects to `item-shown`, which is emitted when the row of one of the source's items has come
    /// into sight. That is the time to load its picture, or the next page.
    ///
    /// Since 1.2.
    fn connect_item_shown(
        &self,
        handler: impl Fn(&Source, &Context, &glib::Object) + 'static,
    ) -> glib::SignalHandlerId {
        connect_for_item(self.as_ref(), "item-shown", handler)
    }

    /// Has the text of the items be read again now, and not only for the next word or, in a long
    /// list, when the widget next takes the focus. An open list follows.
    #[doc(alias = "autocomplete_source_invalidate_keys")]
    fn invalidate_keys(&self) {
        let source: &Source = self.as_ref();
        source.forget_keys();
        source.notify("items");
    }

    /// Calls the [virtual method](super::SourceImpl::trigger_for_current_position) of this name.
    #[doc(alias = "autocomplete_source_trigger_for_current_position")]
    fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
        self.as_ref().call().trigger(context)
    }

    /// Calls the [virtual method](super::SourceImpl::range_for_current_position) of this name.
    #[doc(alias = "autocomplete_source_range_for_current_position")]
    fn range_for_current_position(&self, context: &Context) -> Range<i32> {
        self.as_ref().call().range(context)
    }

    /// Calls the [virtual method](super::SourceImpl::autocompletion_list_for_trigger) of this name.
    #[doc(alias = "autocomplete_source_autocompletion_list_for_trigger")]
    fn autocompletion_list_for_trigger(
        &self,
        context: &Context,
        trigger: &Trigger,
    ) -> gio::ListModel {
        self.as_ref().call().list(context, trigger)
    }

    /// Calls the [virtual method](super::SourceImpl::item_matches_filter) of this name.
    #[doc(alias = "autocomplete_source_item_matches_filter")]
    fn item_matches_filter(&self, context: &Context, item: &glib::Object, filter: &str) -> f64 {
        self.as_ref().call().score(context, item, filter)
    }

    /// Calls the [virtual method](super::SourceImpl::cell_type_for_trigger) of this name.
    #[doc(alias = "autocomplete_source_cell_type_for_trigger")]
    fn cell_type_for_trigger(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
    ) -> glib::GString {
        self.as_ref().call().cell_type(context, trigger, item)
    }

    /// Calls the [virtual method](super::SourceImpl::text_for_object) of this name.
    #[doc(alias = "autocomplete_source_text_for_object")]
    fn text_for_object(&self, context: &Context, item: &glib::Object) -> glib::GString {
        self.as_ref().call().text(context, item)
    }

    /// Calls the [virtual method](super::SourceImpl::insert_object) of this name.
    #[doc(alias = "autocomplete_source_insert_object")]
    fn insert_object(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
        range: Range<i32>,
    ) {
        self.as_ref().call().insert(context, trigger, item, range);
    }
}

impl<T: IsA<Source>> SourceExt for T {}

fn connect_for_item(
    source: &Source,
    signal: &str,
    handler: impl Fn(&Source, &Context, &glib::Object) + 'static,
) -> glib::SignalHandlerId {
    let closure =
        glib::closure_local!(move |this: Source, context: Context, item: glib::Object| {
            handler(&this, &context, &item);
        });
    source.connect_closure(signal, false, closure)
}

/// The methods that the builders of this class and of its subclasses share.
macro_rules! of_source {
    () => {
        $crate::gobject::builders::setters! {
            items: object(gtk::gio::ListModel);
            matching_algorithm: value($crate::matching::MatchingAlgorithm);
            case_matching: value($crate::matching::CaseMatching);
            ignore_accents: value(bool);
            empty_text: text;
            priority: value(i32);
            delay: value(u32);
            minimum_length: value(u32);
            code_only: value(bool);
            preselect_score: value(f64);
            prefiltered: value(bool);
            title: text;
            pinned: value(bool);
            separators: text;
            quote_characters: text;
            open_on_empty: value(bool);
            request_only: value(bool);
        }
    };
}
pub(crate) use of_source;

builder! { SourceBuilder for Source, of_source; }
