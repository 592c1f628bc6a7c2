//! The small classes: triggers, contexts, items, lists, the history and cells.

use gtk::{
    gdk, gio,
    glib::{self, translate::*},
    prelude::*,
};
use gtk_autocomplete::*;

use crate::{arguments::Out, export, properties, results::*};

export! {
    autocomplete_trigger_get_type() -> glib::Type = Trigger::static_type();
    autocomplete_trigger_new(name: String) -> Owned = owned(Trigger::new(&name));
    autocomplete_trigger_new_with_marker(name: String, marker: String) -> Owned =
        owned(Trigger::with_marker(&name, &marker));
    autocomplete_reason_get_type() -> glib::Type = Reason::static_type();
    autocomplete_context_get_type() -> glib::Type = Context::static_type();
    autocomplete_context_get_text_before(this: Context, length: i32) -> glib::GString =
        this.text_before(length).into();
    autocomplete_context_get_text_after(this: Context, length: i32) -> glib::GString =
        this.text_after(length).into();
    autocomplete_context_get_text(this: Context, start: i32, end: i32) -> glib::GString =
        this.text(start..end).into();
    autocomplete_context_replace(this: Context, start: i32, end: i32, text: String) -> bool =
        this.replace(start..end, &text);
    autocomplete_context_place_caret(this: Context, offset: i32) -> () = this.place_caret(offset);
    autocomplete_item_get_type() -> glib::Type = Item::static_type();
    autocomplete_item_set_range(this: Item, context: Context, start: i32, end: i32) -> () =
        this.set_range(&context, start..end);
    autocomplete_item_add_edit(this: Item, context: Context, start: i32, end: i32, text: String) -> () =
        this.add_edit(&context, start..end, &text);
    autocomplete_item_new(key: String) -> Owned = owned(Item::new(&key));
    autocomplete_async_list_get_type() -> glib::Type = AsyncList::static_type();
    autocomplete_async_list_new() -> Owned = owned(AsyncList::new());
    autocomplete_async_list_extend(this: AsyncList, items: Vec<glib::Object>) -> () =
        this.extend(&items);
    autocomplete_async_list_finish(this: AsyncList) -> () = this.finish();
    autocomplete_async_list_fail(this: AsyncList, error: glib::Error) -> () = this.fail(&error);
    autocomplete_history_get_type() -> glib::Type = History::static_type();
    autocomplete_history_new() -> Owned = owned(History::new());
    autocomplete_history_record(this: History, trigger: String, key: String) -> () =
        this.record(&trigger, &key);
    autocomplete_history_forget(this: History, trigger: String, key: String) -> () =
        this.forget(&trigger, &key);
    autocomplete_history_clear(this: History) -> () = this.clear();
    autocomplete_history_save(this: History) -> glib::Variant = this.save();
    autocomplete_history_restore(this: History, saved: glib::Variant, error: Out<*mut glib::ffi::GError>) -> bool =
        this.restore(&saved).map_err(|cause| error.set(|| cause.into_glib_ptr())).is_ok();
    autocomplete_token_get_type() -> glib::Type = Token::static_type();
    autocomplete_cell_get_type() -> glib::Type = Cell::static_type();
}

properties! { Trigger;
    "name": autocomplete_trigger_get_name -> LentText;
    "data": autocomplete_trigger_get_data -> Lent,
        autocomplete_trigger_set_data(Option<glib::Object>);
    "marker": autocomplete_trigger_get_marker -> LentText,
        autocomplete_trigger_set_marker(Option<String>);
    "keep-marker": autocomplete_trigger_get_keep_marker -> bool,
        autocomplete_trigger_set_keep_marker(bool);
    "word-end": autocomplete_trigger_get_word_end -> i32,
        autocomplete_trigger_set_word_end(i32);
}

properties! { Context;
    "caret": autocomplete_context_get_caret -> i32;
    "filter": autocomplete_context_get_filter -> LentText;
    "reason": autocomplete_context_get_reason -> Enum;
    "cancellable": autocomplete_context_get_cancellable -> Lent;
    "view": autocomplete_context_get_view -> Lent;
    "editable": autocomplete_context_get_editable -> Lent;
}

properties! { Item;
    "key": autocomplete_item_get_key -> LentText;
    "label": autocomplete_item_get_label -> LentText, autocomplete_item_set_label(Option<String>);
    "detail": autocomplete_item_get_detail -> LentText,
        autocomplete_item_set_detail(Option<String>);
    "icon": autocomplete_item_get_icon -> Lent, autocomplete_item_set_icon(Option<gio::Icon>);
    "paintable": autocomplete_item_get_paintable -> Lent,
        autocomplete_item_set_paintable(Option<gdk::Paintable>);
    "insert-text": autocomplete_item_get_insert_text -> LentText,
        autocomplete_item_set_insert_text(Option<String>);
    "caret-offset": autocomplete_item_get_caret_offset -> i32,
        autocomplete_item_set_caret_offset(i32);
    "commit-characters": autocomplete_item_get_commit_characters -> LentText,
        autocomplete_item_set_commit_characters(Option<String>);
    "documentation": autocomplete_item_get_documentation -> LentText,
        autocomplete_item_set_documentation(Option<String>);
    "snippet": autocomplete_item_get_snippet -> LentText,
        autocomplete_item_set_snippet(Option<String>);
    "data": autocomplete_item_get_data -> Lent, autocomplete_item_set_data(Option<glib::Object>);
    "keywords": autocomplete_item_get_keywords -> glib::StrV,
        autocomplete_item_set_keywords(Vec<String>);
    "continues": autocomplete_item_get_continues -> bool, autocomplete_item_set_continues(bool);
    "token-id": autocomplete_item_get_token_id -> LentText,
        autocomplete_item_set_token_id(Option<String>);
    "sensitive": autocomplete_item_get_sensitive -> bool, autocomplete_item_set_sensitive(bool);
    "kind": autocomplete_item_get_kind -> LentText, autocomplete_item_set_kind(Option<String>);
    "deprecated": autocomplete_item_get_deprecated -> bool,
        autocomplete_item_set_deprecated(bool);
    "documentation-attributes": autocomplete_item_get_documentation_attributes -> LentAttributes,
        autocomplete_item_set_documentation_attributes(Option<gtk::pango::AttrList>);
}

properties! { AsyncList;
    "loading": autocomplete_async_list_get_loading -> bool;
    "incomplete": autocomplete_async_list_get_incomplete -> bool,
        autocomplete_async_list_set_incomplete(bool);
    "error": autocomplete_async_list_dup_error -> Option<glib::Error>;
}

properties! { Token;
    "id": autocomplete_token_get_id -> LentText;
    "text": autocomplete_token_get_text -> LentText;
    "start": autocomplete_token_get_start -> i32;
    "end": autocomplete_token_get_end -> i32;
}

properties! { History;
    "capacity": autocomplete_history_get_capacity -> u32, autocomplete_history_set_capacity(u32);
}

properties! { Cell;
    "item": autocomplete_cell_get_item -> Lent;
    "text": autocomplete_cell_get_text -> LentText;
    "filter": autocomplete_cell_get_filter -> LentText;
    "keyword": autocomplete_cell_get_keyword -> LentText;
    "highlight": autocomplete_cell_get_highlight -> LentAttributes;
}
