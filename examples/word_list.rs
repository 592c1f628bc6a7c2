//! Completes from a word list, with no subclass. Type `ap`.

use gtk::prelude::*;
use gtk_autocomplete::{AutocompleteTextView, prelude::*};

fn main() -> gtk::glib::ExitCode {
    let app = gtk::Application::default();
    app.connect_activate(|app| {
        let view = AutocompleteTextView::new();
        view.set_items(Some(&gtk::StringList::new(&["apple", "apricot", "banana", "blueberry"])));
        gtk::Window::builder().application(app).child(&view).build().present();
    });
    app.run()
}
