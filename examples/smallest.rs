//! The smallest subclass: it overrides the list step alone. Type `he`.

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{AutocompleteTextView, Trigger, subclass::prelude::*};

#[derive(Default)]
pub struct Greetings;

impl AutocompleteTextViewImpl for Greetings {
    fn autocompletion_list_for_trigger(&self, _: &Trigger) -> gio::ListModel {
        gtk::StringList::new(&["hello", "hey", "howdy"]).upcast()
    }
}

#[glib::object_subclass]
impl ObjectSubclass for Greetings {
    const NAME: &str = "GreetingView";
    type Type = GreetingView;
    type ParentType = AutocompleteTextView;
}

impl ObjectImpl for Greetings {}
impl WidgetImpl for Greetings {}
impl TextViewImpl for Greetings {}

glib::wrapper! {
    pub struct GreetingView(ObjectSubclass<Greetings>)
        @extends AutocompleteTextView, gtk::TextView, gtk::Widget,
        @implements gtk::Buildable, gtk::ConstraintTarget, gtk::Scrollable;
}

fn main() -> glib::ExitCode {
    let app = gtk::Application::default();
    app.connect_activate(|app| {
        let view: GreetingView = glib::Object::new();
        gtk::Window::builder().application(app).child(&view).build().present();
    });
    app.run()
}
