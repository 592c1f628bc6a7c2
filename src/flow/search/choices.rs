//! The source that lists the choices of a snippet's stop. While it does, it is the only source.

use std::ops::Range;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use crate::{
    editor::Choices,
    source::{
        Answer, Offered, PrivateMethods, Source, SourceImpl, context::Context, trigger::Trigger,
    },
};

#[derive(Default)]
pub struct Chooser;

#[glib::object_subclass]
impl ObjectSubclass for Chooser {
    const NAME: &str = "AutocompleteChoiceSource";
    type Type = ChoiceSource;
    type ParentType = Source;
}

impl ObjectImpl for Chooser {}

fn choices(context: &Context) -> Option<Choices> {
    context.editable_text()?.choices()
}

impl SourceImpl for Chooser {
    fn range_for_current_position(&self, context: &Context) -> Range<i32> {
        choices(context).map_or(0..0, |it| it.range)
    }

    fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
        choices(context).into_iter().flat_map(|it| it.fitting).collect::<gtk::StringList>().upcast()
    }

    /// Only the choices that fit are listed.
    fn item_matches_filter(&self, _: &Context, _: &glib::Object, _: &str) -> f64 {
        1.0
    }
}

glib::wrapper! {
    pub struct ChoiceSource(ObjectSubclass<Chooser>) @extends Source;
}

impl ChoiceSource {
    pub fn source() -> Source {
        let source: Source =
            glib::Object::builder::<Self>().property("prefiltered", true).build().upcast();
        source.use_private_methods::<Self>();
        source
    }
}

impl PrivateMethods for ChoiceSource {
    /// A stop that the user comes back to keeps its value, also if that is none of the choices.
    fn answer(&self, context: &Context, _: Option<&gio::ListModel>) -> Answer {
        let Some(Choices { fitting, is_selected, .. }) = choices(context) else {
            return Answer::default();
        };
        match fitting.iter().position(|it| *it == context.filter()) {
            Some(own) => Answer { first_row: own as u32, ..Answer::default() },
            None if is_selected => Answer { offered: Offered::None, ..Answer::default() },
            None => Answer::default(),
        }
    }
}
