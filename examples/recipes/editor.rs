//! A Python editor that completes from pylsp, and from a snippet of its own. Type "pri" or "main".
//!
//!     cargo run --example editor --features lsp

use gtk::{gio, glib, prelude::*};
use gtk_autocomplete::{prelude::*, *};

fn activate(app: &gtk::Application) {
    let folder = gio::File::for_path(glib::current_dir());
    let server = LanguageServer::new(&["pylsp"], &folder);

    let main = Item::new("main");
    main.set_snippet(Some("if __name__ == \"__main__\":\n    ${1:main}()"));
    let snippets = Source::new(&gio::ListStore::from_iter([main]));
    snippets.set_preselect_score(2.0);

    let view = gtk::TextView::builder().monospace(true).build();
    let completion = Completion::new(&view);
    completion.add_source(&LanguageServerSource::new(&server, &folder.child("new.py"), "python"));
    completion.add_source(&snippets);
    completion.connect_source_failed(|_, _, error| eprintln!("{error}"));
    let window = gtk::Window::builder().application(app).default_width(500).default_height(300);
    window.child(&view).build().present();
}

fn main() -> glib::ExitCode {
    let app = gtk::Application::builder().build();
    app.connect_activate(activate);
    app.run()
}
