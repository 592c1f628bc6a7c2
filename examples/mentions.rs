//! Mentions and emoji on a text view that an app already has. Type `@a` or `:star`.

use gtk::prelude::*;
use gtk_autocomplete::{Completion, EmojiSource, MarkerSource, prelude::*};

fn add_completion(view: &gtk::TextView) {
    let people = MarkerSource::new("@", &gtk::StringList::new(&["Ann Lee", "Ann Roe", "Zoë"]));
    people.set_allow_spaces(true);

    let completion = Completion::new(view);
    completion.add_source(&people);
    completion.add_source(&EmojiSource::new());
}

fn main() -> gtk::glib::ExitCode {
    let app = gtk::Application::default();
    app.connect_activate(|app| {
        let view = gtk::TextView::new();
        add_completion(&view);
        gtk::Window::builder().application(app).child(&view).build().present();
    });
    app.run()
}
