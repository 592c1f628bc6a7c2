use std::ops::Range;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{AutocompleteTextView, Trigger, subclass::prelude::*};

#[derive(Default)]
pub struct Tags;

impl AutocompleteTextViewImpl for Tags {
    fn trigger_for_current_position(&self) -> Option<Trigger> {
        let word = self.parent_range_for_current_position();
        let first = self.obj().buffer().iter_at_offset(word.start).char();
        (first == '#').then(|| Trigger::with_marker("tag", "#"))
    }

    fn autocompletion_list_for_trigger(&self, _: &Trigger) -> gio::ListModel {
        gtk::StringList::new(&["idea", "urgent"]).upcast()
    }

    fn insert_object(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
        self.parent_insert_object(trigger, item, range.clone());
        let buffer = self.obj().buffer();
        if buffer.tag_table().lookup("tag").is_none() {
            buffer.create_tag(Some("tag"), &[("weight", &700)]);
        }
        let [start, end] = [range.start - 1, buffer.cursor_position()];
        buffer.apply_tag_by_name("tag", &buffer.iter_at_offset(start), &buffer.iter_at_offset(end));
    }
}

#[glib::object_subclass]
impl ObjectSubclass for Tags {
    const NAME: &str = "TagView";
    type Type = TagView;
    type ParentType = AutocompleteTextView;
}

impl ObjectImpl for Tags {}
impl WidgetImpl for Tags {}
impl TextViewImpl for Tags {}

glib::wrapper! {
    pub struct TagView(ObjectSubclass<Tags>)
        @extends AutocompleteTextView, gtk::TextView, gtk::Widget,
        @implements gtk::Buildable, gtk::ConstraintTarget, gtk::Scrollable;
}
