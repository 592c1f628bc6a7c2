//! A ready-made object to complete.

use std::cell::{Cell, RefCell};

use gtk::{gdk, gio, glib, prelude::*, subclass::prelude::*};

use crate::glue::{strings::without_nul, with_repaired};

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::Item)]
    pub struct Item {
        /// The text that is matched. It never changes, so an index of it stays true.
        #[property(get, construct_only, default = Some(""), set = |imp: &Self, key: Option<String>| {
            imp.key.replace(key.unwrap_or_default());
        })]
        key: RefCell<String>,
        /// The text that is shown, if that is not the key.
        #[property(get, set, nullable)]
        label: RefCell<Option<String>>,
        /// A few dimmed words at the end of the row.
        #[property(get, set, nullable)]
        detail: RefCell<Option<String>>,
        /// An icon at the start of the row.
        #[property(get, set, nullable)]
        icon: RefCell<Option<gio::Icon>>,
        /// A picture at the start of the row, such as an avatar.
        #[property(get, set, nullable)]
        paintable: RefCell<Option<gdk::Paintable>>,
        /// The text that is inserted. Without it that is the label, or else the key.
        #[property(get, set, nullable)]
        insert_text: RefCell<Option<String>>,
        /// Where the caret goes, in characters from the start of the inserted text. A negative
        /// number, as by default, means the end.
        #[property(get, set, construct, default = -1)]
        caret_offset: Cell<i32>,
        /// Typing one of these characters accepts the selected item first.
        #[property(get, set, nullable)]
        commit_characters: RefCell<Option<String>>,
        /// Plain text for the details pane. It may be set while the item is showing.
        #[property(get, set, nullable)]
        documentation: RefCell<Option<String>>,
        /// A GtkSourceView snippet, such as `f(${1:a})$0`. On a GtkSourceView, and with the
        /// `sourceview` feature, it is expanded in place of the inserted text.
        #[property(get, set, nullable)]
        snippet: RefCell<Option<String>>,
        /// Any object of the app's, such as the person that the item stands for.
        #[property(get, set, nullable)]
        data: RefCell<Option<glib::Object>>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Item {
        const NAME: &str = "AutocompleteItem";
        type Type = super::Item;
    }

    #[glib::derived_properties]
    impl ObjectImpl for Item {
        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            with_repaired(value, |value| self.derived_set_property(id, value, spec));
        }
    }
}

glib::wrapper! {
    /// A candidate with a built-in row: a picture, a label, a detail and documentation.
    ///
    /// ```
    /// let arrow = gtk_autocomplete::Item::new("arrow");
    /// arrow.set_label(Some("→"));
    /// ```
    pub struct Item(ObjectSubclass<imp::Item>);
}

impl Item {
    /// Makes an item that matches, shows and inserts `key`.
    pub fn new(key: &str) -> Self {
        glib::Object::builder().property("key", without_nul(key)).build()
    }
}
