//! Sources, and the ready-made ones.

use gtk::{gio, glib, prelude::*};
use gtk_autocomplete::{prelude::*, *};

use crate::{arguments::Out, export, properties, results::*};

export! {
    autocomplete_source_get_type() -> glib::Type = Source::static_type();
    autocomplete_source_trigger_for_current_position(this: Source, context: Context) -> Owned =
        owned::<Trigger>(this.trigger_for_current_position(&context));
    autocomplete_source_range_for_current_position(this: Source, context: Context, start: Out<i32>, end: Out<i32>) -> () =
        {
            let range = this.range_for_current_position(&context);
            start.set(|| range.start);
            end.set(|| range.end)
        };
    autocomplete_source_autocompletion_list_for_trigger(this: Source, context: Context, trigger: Trigger) -> Owned =
        owned(this.autocompletion_list_for_trigger(&context, &trigger));
    autocomplete_source_item_matches_filter(this: Source, context: Context, item: glib::Object, filter: String, score: Out<f64>) -> () =
        score.set(|| this.item_matches_filter(&context, &item, &filter));
    autocomplete_source_cell_type_for_trigger(this: Source, context: Context, trigger: Trigger, item: glib::Object) -> glib::GString =
        this.cell_type_for_trigger(&context, &trigger, &item);
    autocomplete_source_text_for_object(this: Source, context: Context, item: glib::Object) -> glib::GString =
        this.text_for_object(&context, &item);
    autocomplete_source_insert_object(this: Source, context: Context, trigger: Trigger, item: glib::Object, start: i32, end: i32) -> () =
        this.insert_object(&context, &trigger, &item, start..end);
    autocomplete_source_new(items: Option<gio::ListModel>) -> Owned =
        owned(glib::Object::builder::<Source>().property("items", items).build());
    autocomplete_source_invalidate_keys(this: Source) -> () = this.invalidate_keys();
    autocomplete_marker_placement_get_type() -> glib::Type = MarkerPlacement::static_type();
    autocomplete_marker_source_get_type() -> glib::Type = MarkerSource::static_type();
    autocomplete_marker_source_new(marker: String, items: Option<gio::ListModel>) -> Owned =
        owned(glib::Object::builder::<MarkerSource>().property("marker", marker).property("items", items).build());
    autocomplete_skin_tone_get_type() -> glib::Type = SkinTone::static_type();
    autocomplete_emoji_source_get_type() -> glib::Type = EmojiSource::static_type();
    autocomplete_emoji_source_new() -> Owned = owned(EmojiSource::new());
    autocomplete_word_source_get_type() -> glib::Type = WordSource::static_type();
    autocomplete_word_source_new() -> Owned = owned(WordSource::new());
    autocomplete_word_source_add_buffer(this: WordSource, buffer: gtk::TextBuffer) -> () =
        this.add_buffer(&buffer);
    autocomplete_word_source_remove_buffer(this: WordSource, buffer: gtk::TextBuffer) -> () =
        this.remove_buffer(&buffer);
}

properties! { Source;
    "items": autocomplete_source_get_items -> Lent,
        autocomplete_source_set_items(Option<gio::ListModel>);
    "matching-algorithm": autocomplete_source_get_matching_algorithm -> Enum,
        autocomplete_source_set_matching_algorithm(MatchingAlgorithm);
    "case-matching": autocomplete_source_get_case_matching -> Enum,
        autocomplete_source_set_case_matching(CaseMatching);
    "ignore-accents": autocomplete_source_get_ignore_accents -> bool,
        autocomplete_source_set_ignore_accents(bool);
    "empty-text": autocomplete_source_get_empty_text -> LentText,
        autocomplete_source_set_empty_text(Option<String>);
    "priority": autocomplete_source_get_priority -> i32, autocomplete_source_set_priority(i32);
    "delay": autocomplete_source_get_delay -> u32, autocomplete_source_set_delay(u32);
    "minimum-length": autocomplete_source_get_minimum_length -> u32,
        autocomplete_source_set_minimum_length(u32);
    "code-only": autocomplete_source_get_code_only -> bool, autocomplete_source_set_code_only(bool);
    "preselect-score": autocomplete_source_get_preselect_score -> f64,
        autocomplete_source_set_preselect_score(f64);
    "prefiltered": autocomplete_source_get_prefiltered -> bool,
        autocomplete_source_set_prefiltered(bool);
    "title": autocomplete_source_get_title -> LentText,
        autocomplete_source_set_title(Option<String>);
    "pinned": autocomplete_source_get_pinned -> bool,
        autocomplete_source_set_pinned(bool);
    "separators": autocomplete_source_get_separators -> LentText,
        autocomplete_source_set_separators(Option<String>);
    "quote-characters": autocomplete_source_get_quote_characters -> LentText,
        autocomplete_source_set_quote_characters(Option<String>);
    "open-on-empty": autocomplete_source_get_open_on_empty -> bool,
        autocomplete_source_set_open_on_empty(bool);
    "request-only": autocomplete_source_get_request_only -> bool,
        autocomplete_source_set_request_only(bool);
}

properties! { MarkerSource;
    "marker": autocomplete_marker_source_get_marker -> LentText,
        autocomplete_marker_source_set_marker(String);
    "trigger-name": autocomplete_marker_source_get_trigger_name -> LentText,
        autocomplete_marker_source_set_trigger_name(Option<String>);
    "placement": autocomplete_marker_source_get_placement -> Enum,
        autocomplete_marker_source_set_placement(MarkerPlacement);
    "allow-spaces": autocomplete_marker_source_get_allow_spaces -> bool,
        autocomplete_marker_source_set_allow_spaces(bool);
    "keep-marker": autocomplete_marker_source_get_keep_marker -> bool,
        autocomplete_marker_source_set_keep_marker(bool);
    "closing-text": autocomplete_marker_source_get_closing_text -> LentText,
        autocomplete_marker_source_set_closing_text(String);
    "keep-case": autocomplete_marker_source_get_keep_case -> bool,
        autocomplete_marker_source_set_keep_case(bool);
    "skip-markdown-code": autocomplete_marker_source_get_skip_markdown_code -> bool,
        autocomplete_marker_source_set_skip_markdown_code(bool);
}

properties! { WordSource;
    "ignored-words": autocomplete_word_source_get_ignored_words -> glib::StrV,
        autocomplete_word_source_set_ignored_words(Vec<String>);
    "word-characters": autocomplete_word_source_get_word_characters -> LentText,
        autocomplete_word_source_set_word_characters(Option<String>);
    "adapt-case": autocomplete_word_source_get_adapt_case -> bool,
        autocomplete_word_source_set_adapt_case(bool);
}

properties! { EmojiSource;
    "skin-tone": autocomplete_emoji_source_get_skin_tone -> Enum,
        autocomplete_emoji_source_set_skin_tone(SkinTone);
}
