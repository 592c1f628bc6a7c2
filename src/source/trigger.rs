//! What kind of thing is being completed.

use std::cell::{Cell, RefCell};

use gtk::{glib, prelude::*, subclass::prelude::*};

use crate::gobject::builder;
use crate::gobject::{set_safely, strings::without_nul};

mod imp {
    use super::*;

    #[derive(glib::Properties)]
    #[properties(wrapper_type = super::Trigger)]
    pub struct Trigger {
        /// The kind of thing. It is also the default cell type.
        #[doc(alias = "autocomplete_trigger_get_name")]
        #[property(get, construct_only, default = Some("default"), set = |imp: &Self, name: Option<String>| {
            imp.name.replace(name.unwrap_or_else(|| "default".into()));
        })]
        name: RefCell<String>,
        /// Any object, for the later steps of the flow to read.
        #[doc(alias = "autocomplete_trigger_get_data")]
        #[doc(alias = "autocomplete_trigger_set_data")]
        #[property(get, set, nullable)]
        data: RefCell<Option<glib::Object>>,
        /// The text that starts the range, such as `@`. The filter leaves it out.
        #[doc(alias = "autocomplete_trigger_get_marker")]
        #[doc(alias = "autocomplete_trigger_set_marker")]
        #[property(get, set, nullable)]
        marker: RefCell<Option<String>>,
        /// Whether the marker stays in the text on accept. True by default.
        #[doc(alias = "autocomplete_trigger_get_keep_marker")]
        #[doc(alias = "autocomplete_trigger_set_keep_marker")]
        #[property(get, set, default = true)]
        keep_marker: Cell<bool>,
        /// The offset where the word at the caret ends, which is how far `replace-word` replaces.
        /// If it is negative, as by default, the word ends with its letters and digits.
        #[doc(alias = "autocomplete_trigger_get_word_end")]
        #[doc(alias = "autocomplete_trigger_set_word_end")]
        #[property(get, set, default = -1)]
        word_end: Cell<i32>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Trigger {
        const NAME: &str = "AutocompleteTrigger";
        type Type = super::Trigger;

        fn new() -> Self {
            Self {
                name: RefCell::default(),
                data: RefCell::default(),
                marker: RefCell::default(),
                keep_marker: true.into(),
                word_end: Cell::new(-1),
            }
        }
    }

    #[glib::derived_properties]
    impl ObjectImpl for Trigger {
        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            set_safely(&*self.obj(), spec, value, |value| {
                self.derived_set_property(id, value, spec)
            });
        }
    }
}

glib::wrapper! {
    /// Says that there is something to complete at the caret, and what kind of thing.
    #[doc(alias = "AutocompleteTrigger")]
    pub struct Trigger(ObjectSubclass<imp::Trigger>);
}

impl Trigger {
    /// Makes a trigger with no marker.
    #[doc(alias = "autocomplete_trigger_new")]
    pub fn new(name: &str) -> Self {
        glib::Object::builder().property("name", without_nul(name)).build()
    }

    /// Makes a trigger for a range that starts with `marker`.
    #[doc(alias = "autocomplete_trigger_new_with_marker")]
    pub fn with_marker(name: &str, marker: &str) -> Self {
        let trigger = Self::new(name);
        trigger.set_marker(Some(without_nul(marker)));
        trigger
    }
}

builder! { TriggerBuilder for Trigger;
    name: text;
    data: object(glib::Object);
    marker: text;
    keep_marker: value(bool);
    word_end: value(i32);
}
