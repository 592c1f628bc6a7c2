//! The source that lists the choices of a snippet's stop. While it does, it is the only source.

use std::ops::Range;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use crate::{
    context::Context,
    source::{Source, SourceImpl},
    trigger::Trigger,
};

#[derive(Default)]
pub struct Choices;

#[glib::object_subclass]
impl ObjectSubclass for Choices {
    const NAME: &str = "AutocompleteChoiceSource";
    type Type = ChoiceSource;
    type ParentType = Source;
}

impl ObjectImpl for Choices {}

fn choices(context: &Context) -> (Range<i32>, Vec<String>) {
    context.editable_text().and_then(|text| text.choices()).unwrap_or_default()
}

impl SourceImpl for Choices {
    fn range_for_current_position(&self, context: &Context) -> Range<i32> {
        choices(context).0
    }

    fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
        choices(context).1.into_iter().collect::<gtk::StringList>().upcast()
    }
}

glib::wrapper! {
    pub struct ChoiceSource(ObjectSubclass<Choices>) @extends Source;
}

impl ChoiceSource {
    pub fn source() -> Source {
        glib::Object::builder::<Self>().property("prefiltered", true).build().upcast()
    }
}
