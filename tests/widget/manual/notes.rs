use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{prelude::*, subclass::prelude::*, *};

/// Offers to link to a note that does not exist yet.
#[derive(Default)]
pub struct Create;

impl SourceImpl for Create {
    fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
        let item = Item::new(&context.filter());
        item.set_label(Some(format!("Create “{}”", context.filter())));
        item.set_insert_text(Some(context.filter()));
        gio::ListStore::from_iter([item]).upcast()
    }
}

#[glib::object_subclass]
impl ObjectSubclass for Create {
    const NAME: &str = "CreateSource";
    type Type = CreateSource;
    type ParentType = MarkerSource;
}

impl ObjectImpl for Create {}
impl MarkerSourceImpl for Create {}

glib::wrapper!(pub struct CreateSource(ObjectSubclass<Create>) @extends MarkerSource, Source;);

pub fn set_up(view: &gtk::TextView, titles: &gtk::StringList) {
    let create: CreateSource = glib::Object::builder().property("marker", "[[").build();
    create.set_prefiltered(true);
    create.set_pinned(true);
    create.set_minimum_length(1);

    let completion = Completion::new(view);
    completion.set_replace_word(true);
    for links in [MarkerSource::new("[[", titles), create.upcast()] {
        links.set_allow_spaces(true);
        links.set_closing_text("]]");
        completion.add_source(&links);
    }
    let words = WordSource::new();
    words.set_adapt_case(true);
    words.set_minimum_length(3);
    completion.add_source(&words);
}
