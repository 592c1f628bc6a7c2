//! Somebody else's crate, which subclasses the view and completes a word.

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{AutocompleteTextView, Trigger, prelude::*, subclass::prelude::*};

#[derive(Default)]
pub struct Imp;

#[glib::object_subclass]
impl ObjectSubclass for Imp {
    const NAME: &str = "OutsideView";
    type Type = View;
    type ParentType = AutocompleteTextView;
}

impl ObjectImpl for Imp {}
impl WidgetImpl for Imp {}
impl TextViewImpl for Imp {}

impl AutocompleteTextViewImpl for Imp {
    fn autocompletion_list_for_trigger(&self, _: &Trigger) -> gio::ListModel {
        gtk::StringList::new(&["outside"]).upcast()
    }
}

macro_rules! view {
    ($($interface:ty),*) => {
        glib::wrapper! {
            pub struct View(ObjectSubclass<Imp>)
                @extends AutocompleteTextView, gtk::TextView, gtk::Widget,
                @implements $($interface,)* gtk::Buildable, gtk::ConstraintTarget, gtk::Scrollable;
        }
    };
}

#[cfg(not(feature = "v4_10"))]
view!();
#[cfg(feature = "v4_10")]
view!(gtk::Accessible);

fn main() {
    gtk_autocomplete::init();
    let view: View = glib::Object::new();
    let window = gtk::Window::builder().child(&view).build();
    window.present();
    while !window.is_active() {
        glib::MainContext::default().iteration(true);
    }
    view.buffer().insert_interactive_at_cursor("o", true);
    while !view.autocompletion_is_active() {
        glib::MainContext::default().iteration(true);
    }
    assert!(view.completion().accept());
    assert_eq!(view.buffer().property::<String>("text"), "outside");
}
