//! Builders for the classes, as gtk4-rs has them.
//!
//! Since 1.2.

use gtk::{gdk, gio, glib, pango, prelude::*};

#[cfg(feature = "lsp")]
use crate::ready_made::lsp::{LanguageServer, LanguageServerSource};
#[cfg(feature = "emoji")]
use crate::ready_made::{EmojiSource, SkinTone};
use crate::{
    completion::Completion,
    flow::{AcceptKeys, Activation, history::History},
    gobject::strings::without_nul,
    matching::{CaseMatching, MatchingAlgorithm},
    popover::cell::Cell,
    ready_made::{MarkerPlacement, MarkerSource, WordSource},
    source::{Source, async_list::AsyncList, item::Item, trigger::Trigger},
    text_view::AutocompleteTextView,
};

/// One method of a builder, for a property of one of four kinds.
macro_rules! setter {
    ($name:literal, $method:ident, text) => {
        setter!($name, $method, text: impl AsRef<str> => without_nul(text.as_ref()));
    };
    ($name:literal, $method:ident, texts) => {
        setter!($name, $method, texts: impl IntoIterator<Item = impl AsRef<str>> =>
            Vec::from_iter(texts.into_iter().map(|text| without_nul(text.as_ref()))));
    };
    ($name:literal, $method:ident, value($type:ty)) => {
        setter!($name, $method, value: $type => value.to_value());
    };
    ($name:literal, $method:ident, object($type:ty)) => {
        setter!($name, $method, object: &impl IsA<$type> => object.as_ref());
    };
    ($name:literal, $method:ident, $argument:ident: $type:ty => $value:expr) => {
        #[doc = concat!("Sets the `", $name, "` property.")]
        pub fn $method(self, $argument: $type) -> Self {
            self.property($name, $value)
        }
    };
}

/// Defines the builder of a class, with methods for these properties and for those of its parents.
macro_rules! builder {
    ($builder:ident for $class:ident $(, $parent:ident)*; $($properties:tt)*) => {
        #[doc = concat!("Makes a [`", stringify!($class), "`] with the properties that it is given.")]
        #[must_use = "nothing is made until `build` is called"]
        pub struct $builder(glib::object::ObjectBuilder<'static, $class>);

        impl $class {
            /// Starts to make one, with other properties than the default ones.
            ///
            /// Since 1.2.
            pub fn builder() -> $builder {
                $builder(glib::Object::builder())
            }
        }

        impl $builder {
            setters!($($properties)*);
            $($parent!();)*

            /// Sets any property by its name, such as one of GTK's own.
            pub fn property(self, name: &'static str, value: impl Into<glib::Value>) -> Self {
                Self(self.0.property(name, value))
            }

            /// Makes the object.
            pub fn build(self) -> $class {
                self.0.build()
            }
        }
    };
}

macro_rules! setters {
    ($($name:literal: $method:ident $kind:ident $(($type:ty))?;)*) => {
        $(setter!($name, $method, $kind $(($type))?);)*
    };
}

macro_rules! of_source {
    () => {
        setters! {
            "items": items object(gio::ListModel);
            "matching-algorithm": matching_algorithm value(MatchingAlgorithm);
            "case-matching": case_matching value(CaseMatching);
            "ignore-accents": ignore_accents value(bool);
            "empty-text": empty_text text;
            "priority": priority value(i32);
            "delay": delay value(u32);
            "minimum-length": minimum_length value(u32);
            "code-only": code_only value(bool);
            "preselect-score": preselect_score value(f64);
            "prefiltered": prefiltered value(bool);
            "title": title text;
            "pinned": pinned value(bool);
            "separators": separators text;
            "quote-characters": quote_characters text;
            "open-on-empty": open_on_empty value(bool);
            "request-only": request_only value(bool);
        }
    };
}

macro_rules! of_marker_source {
    () => {
        setters! {
            "marker": marker text;
            "trigger-name": trigger_name text;
            "placement": placement value(MarkerPlacement);
            "allow-spaces": allow_spaces value(bool);
            "keep-marker": keep_marker value(bool);
            "closing-text": closing_text text;
            "keep-case": keep_case value(bool);
            "skip-markdown-code": skip_markdown_code value(bool);
        }
    };
}

builder! { SourceBuilder for Source, of_source; }
builder! { MarkerSourceBuilder for MarkerSource, of_marker_source, of_source; }
builder! { CellBuilder for Cell; }

builder! { CompletionBuilder for Completion;
    "view": view object(gtk::TextView);
    "activation": activation value(Activation);
    "accept-keys": accept_keys value(AcceptKeys);
    "preselect": preselect value(bool);
    "replace-word": replace_word value(bool);
    "minimum-filter-length": minimum_filter_length value(u32);
    "delay": delay value(u32);
    "visible-rows": visible_rows value(u32);
    "history": history object(History);
    "wrap-around": wrap_around value(bool);
    "open-on-move": open_on_move value(bool);
    "open-on-focus": open_on_focus value(bool);
    "inline-completion": inline_completion value(bool);
    "inline-best-match": inline_best_match value(bool);
    "cell-scope": cell_scope object(gtk::BuilderScope);
    "ghost-text": ghost_text value(bool);
    "inline-selection": inline_selection value(bool);
    "popup-completion": popup_completion value(bool);
    "editable": editable object(gtk::Editable);
}

builder! { AutocompleteTextViewBuilder for AutocompleteTextView;
    "buffer": buffer object(gtk::TextBuffer);
    "wrap-mode": wrap_mode value(gtk::WrapMode);
    "accepts-tab": accepts_tab value(bool);
    "monospace": monospace value(bool);
    "hexpand": hexpand value(bool);
    "vexpand": vexpand value(bool);
    "items": items object(gio::ListModel);
    "matching-algorithm": matching_algorithm value(MatchingAlgorithm);
    "case-matching": case_matching value(CaseMatching);
    "ignore-accents": ignore_accents value(bool);
}

builder! { ItemBuilder for Item;
    "key": key text;
    "label": label text;
    "detail": detail text;
    "icon": icon object(gio::Icon);
    "paintable": paintable object(gdk::Paintable);
    "insert-text": insert_text text;
    "caret-offset": caret_offset value(i32);
    "commit-characters": commit_characters text;
    "documentation": documentation text;
    "snippet": snippet text;
    "data": data object(glib::Object);
    "keywords": keywords texts;
    "continues": continues value(bool);
    "token-id": token_id text;
    "sensitive": sensitive value(bool);
    "kind": kind text;
    "deprecated": deprecated value(bool);
    "documentation-attributes": documentation_attributes value(&pango::AttrList);
}

builder! { TriggerBuilder for Trigger;
    "name": name text;
    "data": data object(glib::Object);
    "marker": marker text;
    "keep-marker": keep_marker value(bool);
    "word-end": word_end value(i32);
}

builder! { AsyncListBuilder for AsyncList;
    "incomplete": incomplete value(bool);
}

builder! { HistoryBuilder for History;
    "capacity": capacity value(u32);
}

builder! { WordSourceBuilder for WordSource, of_source;
    "ignored-words": ignored_words texts;
    "word-characters": word_characters text;
    "adapt-case": adapt_case value(bool);
}

#[cfg(feature = "emoji")]
builder! { EmojiSourceBuilder for EmojiSource, of_marker_source, of_source;
    "skin-tone": skin_tone value(SkinTone);
}

#[cfg(feature = "lsp")]
builder! { LanguageServerBuilder for LanguageServer;
    "argv": argv texts;
    "root": root object(gio::File);
    "timeout": timeout value(u32);
    "initialization-options": initialization_options text;
    "settings": settings text;
    "environment": environment texts;
}

#[cfg(feature = "lsp")]
builder! { LanguageServerSourceBuilder for LanguageServerSource, of_source;
    "server": server object(LanguageServer);
    "file": file object(gio::File);
    "language-id": language_id text;
    "signature-help": signature_help value(bool);
    "word-characters": word_characters text;
}
