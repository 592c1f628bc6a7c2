//! The completion.

use std::path::PathBuf;

use gtk::{glib, prelude::*};
use gtk_autocomplete::*;

use crate::{export, properties, results::*};

export! {
    autocomplete_activation_get_type() -> glib::Type = Activation::static_type();
    autocomplete_accept_keys_get_type() -> glib::Type = AcceptKeys::static_type();
    autocomplete_completion_get_type() -> glib::Type = Completion::static_type();
    autocomplete_completion_new(view: gtk::TextView) -> Owned = owned(Completion::new(&view));
    autocomplete_completion_new_for_editable(editable: gtk::Editable) -> Owned =
        owned(Completion::new_for_editable(&editable));
    autocomplete_completion_detach(this: Completion) -> () = this.detach();
    autocomplete_completion_show(this: Completion) -> () = this.show();
    autocomplete_completion_show_all(this: Completion) -> () = this.show_all();
    autocomplete_completion_hide(this: Completion) -> () = this.hide();
    autocomplete_completion_block(this: Completion) -> () = this.block();
    autocomplete_completion_unblock(this: Completion) -> () = this.unblock();
    autocomplete_completion_accept(this: Completion) -> bool = this.accept();
    autocomplete_completion_add_source(this: Completion, source: Source) -> () =
        this.add_source(&source);
    autocomplete_completion_remove_source(this: Completion, source: Source) -> () =
        this.remove_source(&source);
    autocomplete_completion_get_sources(this: Completion) -> glib::List<glib::Object> =
        this.sources().into_iter().map(Cast::upcast).collect();
    autocomplete_completion_get_tokens(this: Completion) -> glib::List<glib::Object> =
        this.tokens().into_iter().map(Cast::upcast).collect();
    autocomplete_completion_get_token_at(this: Completion, x: f64, y: f64) -> Owned =
        owned::<Token>(this.token_at(x, y));
    autocomplete_completion_add_token(this: Completion, start: i32, end: i32, id: String) -> bool =
        this.add_token(start, end, &id);
    autocomplete_completion_remove_tokens(this: Completion, start: i32, end: i32) -> () =
        this.remove_tokens(start, end);
    autocomplete_completion_set_accels_for_action(this: Completion, action: String, accels: Vec<String>) -> () =
        this.set_accels_for_action(&action, &accels.iter().map(String::as_str).collect::<Vec<_>>());
    autocomplete_completion_get_accels_for_action(this: Completion, action: String) -> glib::StrV =
        this.accels_for_action(&action).into();
    autocomplete_completion_add_cell_resource_path(this: Completion, path: String) -> () =
        this.add_cell_resource_path(&path);
    autocomplete_completion_add_cell_search_path(this: Completion, path: PathBuf) -> () =
        this.add_cell_search_path(path);
}

properties! { Completion;
    "view": autocomplete_completion_get_view -> Lent,
        autocomplete_completion_set_view(Option<gtk::TextView>);
    "activation": autocomplete_completion_get_activation -> Enum,
        autocomplete_completion_set_activation(Activation);
    "accept-keys": autocomplete_completion_get_accept_keys -> Enum,
        autocomplete_completion_set_accept_keys(AcceptKeys);
    "preselect": autocomplete_completion_get_preselect -> bool,
        autocomplete_completion_set_preselect(bool);
    "replace-word": autocomplete_completion_get_replace_word -> bool,
        autocomplete_completion_set_replace_word(bool);
    "minimum-filter-length": autocomplete_completion_get_minimum_filter_length -> u32,
        autocomplete_completion_set_minimum_filter_length(u32);
    "delay": autocomplete_completion_get_delay -> u32, autocomplete_completion_set_delay(u32);
    "visible-rows": autocomplete_completion_get_visible_rows -> u32,
        autocomplete_completion_set_visible_rows(u32);
    "history": autocomplete_completion_get_history -> Lent,
        autocomplete_completion_set_history(Option<History>);
    "token-tag": autocomplete_completion_get_token_tag -> Lent;
    "active": autocomplete_completion_get_active -> bool;
    "loading": autocomplete_completion_get_loading -> bool;
    "matches": autocomplete_completion_get_matches -> Lent;
    "selected": autocomplete_completion_get_selected -> u32,
        autocomplete_completion_set_selected(u32);
    "selected-item": autocomplete_completion_dup_selected_item -> Owned;
    "wrap-around": autocomplete_completion_get_wrap_around -> bool,
        autocomplete_completion_set_wrap_around(bool);
    "open-on-move": autocomplete_completion_get_open_on_move -> bool,
        autocomplete_completion_set_open_on_move(bool);
    "open-on-focus": autocomplete_completion_get_open_on_focus -> bool,
        autocomplete_completion_set_open_on_focus(bool);
    "inline-completion": autocomplete_completion_get_inline_completion -> bool,
        autocomplete_completion_set_inline_completion(bool);
    "inline-best-match": autocomplete_completion_get_inline_best_match -> bool,
        autocomplete_completion_set_inline_best_match(bool);
    "cell-scope": autocomplete_completion_get_cell_scope -> Lent,
        autocomplete_completion_set_cell_scope(Option<gtk::BuilderScope>);
    "ghost-text": autocomplete_completion_get_ghost_text -> bool,
        autocomplete_completion_set_ghost_text(bool);
    "inline-selection": autocomplete_completion_get_inline_selection -> bool,
        autocomplete_completion_set_inline_selection(bool);
    "popup-completion": autocomplete_completion_get_popup_completion -> bool,
        autocomplete_completion_set_popup_completion(bool);
    "editable": autocomplete_completion_get_editable -> Lent,
        autocomplete_completion_set_editable(Option<gtk::Editable>);
}
