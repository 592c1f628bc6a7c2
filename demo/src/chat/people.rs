//! Mentions from a source that takes its time, as a server would.

use std::{cell::Cell, time::Duration};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{
    AsyncList, Context, Item, MarkerSource, Source, Trigger, subclass::prelude::*,
};

pub const NAMES: [&str; 10] = [
    "Ada Sample",
    "Amir Example",
    "Ann Placeholder",
    "Anton Specimen",
    "Bea Testcase",
    "Chen Mockup",
    "Émile Exemple",
    "Maria Muster",
    "Noor Standin",
    "Zoë Dummy",
];

#[derive(Default, glib::Properties)]
#[properties(wrapper_type = People)]
pub struct Directory {
    /// How many milliseconds an answer takes.
    #[property(get, set)]
    latency: Cell<f64>,
}

#[glib::object_subclass]
impl ObjectSubclass for Directory {
    const NAME: &str = "DemoPeople";
    type Type = People;
    type ParentType = MarkerSource;
}

#[glib::derived_properties]
impl ObjectImpl for Directory {}
impl MarkerSourceImpl for Directory {}

impl SourceImpl for Directory {
    fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
        let latency = Duration::from_millis(self.latency.get() as u64);
        let answer = async move {
            glib::timeout_future(latency).await;
            Ok(NAMES.map(Item::new).into())
        };
        AsyncList::from_future(&context.cancellable(), answer).upcast()
    }
}

glib::wrapper! {
    pub struct People(ObjectSubclass<Directory>) @extends MarkerSource, Source;
}
