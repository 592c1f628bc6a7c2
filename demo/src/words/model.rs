//! A list model that makes an object for a word only when it is asked for one.

use std::cell::OnceCell;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::reader::Words;

#[derive(Default)]
pub struct Model(OnceCell<Words>);

#[glib::object_subclass]
impl ObjectSubclass for Model {
    const NAME: &str = "DemoWordList";
    type Type = WordList;
    type Interfaces = (gio::ListModel,);
}

impl ObjectImpl for Model {}

impl ListModelImpl for Model {
    fn item_type(&self) -> glib::Type {
        gtk::StringObject::static_type()
    }

    fn n_items(&self) -> u32 {
        self.0.get().map_or(0, Words::len)
    }

    fn item(&self, position: u32) -> Option<glib::Object> {
        Some(gtk::StringObject::new(self.0.get()?.get(position)?).upcast())
    }
}

glib::wrapper! {
    pub struct WordList(ObjectSubclass<Model>) @implements gio::ListModel;
}

impl WordList {
    pub fn new(words: Words) -> Self {
        let list: Self = glib::Object::new();
        list.imp().0.get_or_init(|| words);
        list
    }
}
