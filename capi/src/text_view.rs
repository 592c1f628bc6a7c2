//! The text view, and initialisation.

use gtk::{gio, glib, prelude::*};
use gtk_autocomplete::{prelude::*, *};

use crate::{arguments::Out, export, properties, results::*};

export! {
    autocomplete_text_view_get_type() -> glib::Type = AutocompleteTextView::static_type();
    autocomplete_text_view_trigger_for_current_position(this: AutocompleteTextView) -> Owned =
        owned::<Trigger>(this.trigger_for_current_position());
    autocomplete_text_view_range_for_current_position(this: AutocompleteTextView, start: Out<i32>, end: Out<i32>) -> () =
        {
            let range = this.range_for_current_position();
            start.set(|| range.start);
            end.set(|| range.end)
        };
    autocomplete_text_view_autocompletion_list_for_trigger(this: AutocompleteTextView, trigger: Trigger) -> Owned =
        owned(this.autocompletion_list_for_trigger(&trigger));
    autocomplete_text_view_item_matches_filter(this: AutocompleteTextView, item: glib::Object, filter: String, score: Out<f64>) -> () =
        score.set(|| this.item_matches_filter(&item, &filter));
    autocomplete_text_view_cell_type_for_trigger(this: AutocompleteTextView, trigger: Trigger, item: glib::Object) -> glib::GString =
        this.cell_type_for_trigger(&trigger, &item);
    autocomplete_text_view_text_for_object(this: AutocompleteTextView, item: glib::Object) -> glib::GString =
        this.text_for_object(&item);
    autocomplete_text_view_insert_object(this: AutocompleteTextView, trigger: Trigger, item: glib::Object, start: i32, end: i32) -> () =
        this.insert_object(&trigger, &item, start..end);
    autocomplete_text_view_new() -> Floating = Floating(AutocompleteTextView::new().upcast());
    autocomplete_text_view_invalidate_keys(this: AutocompleteTextView) -> () =
        this.invalidate_keys();
    autocomplete_text_view_autocompletion_is_active(this: AutocompleteTextView) -> bool =
        this.autocompletion_is_active();
    autocomplete_text_view_get_autocomplete_source(this: AutocompleteTextView) -> Lent =
        lent(this.autocomplete_source());
    autocomplete_text_view_get_autocomplete_context(this: AutocompleteTextView) -> Lent =
        lent::<Context>(this.autocomplete_context());
    autocomplete_text_view_show_autocomplete(this: AutocompleteTextView) -> () =
        this.show_autocomplete();
    autocomplete_text_view_hide_autocomplete(this: AutocompleteTextView) -> () =
        this.hide_autocomplete();
    autocomplete_init() -> () = {
        // SAFETY: it may be called any number of times. gtk4-rs does not, in this build.
        unsafe { gtk::ffi::gtk_init_check() };
        init()
    };
}

properties! { AutocompleteTextView;
    "items": autocomplete_text_view_get_items -> Lent,
        autocomplete_text_view_set_items(Option<gio::ListModel>);
    "matching-algorithm": autocomplete_text_view_get_matching_algorithm -> Enum,
        autocomplete_text_view_set_matching_algorithm(MatchingAlgorithm);
    "case-matching": autocomplete_text_view_get_case_matching -> Enum,
        autocomplete_text_view_set_case_matching(CaseMatching);
    "ignore-accents": autocomplete_text_view_get_ignore_accents -> bool,
        autocomplete_text_view_set_ignore_accents(bool);
    "autocomplete-filter": autocomplete_text_view_get_autocomplete_filter -> LentText;
    "completion": autocomplete_text_view_get_completion -> Lent;
}
