//! The class `AutocompleteToken`.

use std::sync::OnceLock;

use gtk::{glib, prelude::*, subclass::prelude::*};

use super::list::Stretch;

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::Token)]
    pub struct Token {
        /// What it stands for, as the app has said.
        #[doc(alias = "autocomplete_token_get_id")]
        #[property(type = String, get = |imp: &Self| imp.id.get().cloned().unwrap_or_default())]
        pub(super) id: OnceLock<String>,
        /// Its text, with any marker.
        #[doc(alias = "autocomplete_token_get_text")]
        #[property(type = String, get = |imp: &Self| imp.text.get().cloned().unwrap_or_default())]
        pub(super) text: OnceLock<String>,
        /// The offset of its first character.
        #[doc(alias = "autocomplete_token_get_start")]
        #[property(type = i32, get = |imp: &Self| imp.start.get().copied().unwrap_or(0))]
        pub(super) start: OnceLock<i32>,
        /// The offset after its last character.
        #[doc(alias = "autocomplete_token_get_end")]
        #[property(type = i32, get = |imp: &Self| imp.end.get().copied().unwrap_or(0))]
        pub(super) end: OnceLock<i32>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Token {
        const NAME: &str = "AutocompleteToken";
        type Type = super::Token;
    }

    #[glib::derived_properties]
    impl ObjectImpl for Token {}
}

glib::wrapper! {
    /// A stretch of a text view's buffer that stands for something, such as a person.
    ///
    /// It is the token as it was when [`Completion::tokens`](crate::Completion::tokens) was called,
    /// and does not change. Offsets count characters.
    ///
    /// Since 1.2.
    #[doc(alias = "AutocompleteToken")]
    pub struct Token(ObjectSubclass<imp::Token>);
}

impl Token {
    pub(super) fn new(stretch: &Stretch, text: String) -> Self {
        let token: Self = glib::Object::new();
        let imp = token.imp();
        imp.id.get_or_init(|| stretch.meaning.id.clone());
        imp.text.get_or_init(|| text);
        imp.start.get_or_init(|| stretch.range.start);
        imp.end.get_or_init(|| stretch.range.end);
        token
    }
}
