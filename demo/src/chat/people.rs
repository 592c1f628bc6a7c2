//! Mentions from a source that takes its time, as a server would.

use std::{cell::Cell, time::Duration};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{
    AsyncList, Context, Item, MarkerSource, Source, Trigger, subclass::prelude::*,
};

/// Each person's handle and name.
pub const PEOPLE: [(&str, &str); 10] = [
    ("ada", "Ada Sample"),
    ("amir_e", "Amir Example"),
    ("annp", "Ann Placeholder"),
    ("tony", "Anton Specimen"),
    ("qa_bee", "Bea Testcase"),
    ("cm88", "Chen Mockup"),
    ("milou", "Émile Exemple"),
    ("mmuster", "Maria Muster"),
    ("noor", "Noor O’Standin"),
    ("zq7", "Zoë Dummy"),
];

/// The handle is what is inserted, and the name finds it too.
fn person((handle, name): (&str, &str)) -> Item {
    let item = Item::new(handle);
    item.set_keywords(vec![name.to_owned()]);
    item.set_detail(Some(name));
    item
}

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
            Ok(PEOPLE.map(person).into())
        };
        AsyncList::from_future(&context.cancellable(), answer).upcast()
    }
}

glib::wrapper! {
    pub struct People(ObjectSubclass<Directory>) @extends MarkerSource, Source;
}
