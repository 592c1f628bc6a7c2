//! What a language server's reply and a large document cost the main thread.

use gtk::{gio::File, prelude::*};
use gtk_autocomplete::{Completion, LanguageServer, LanguageServerSource, LanguageServerState};
use serde_json::json;

use crate::typist::Typist;

/// A view at the end of `text`, whose server answers every request with `count` items of some 200
/// bytes each.
pub fn typist(text: &str, count: usize) -> Typist {
    let item = |number| {
        let (name, filler) = (format!("content_{number}"), "x".repeat(100));
        json!({ "label": name, "sortText": format!("{:08}", count - number), "kind": 3, "detail": filler, "insertText": name })
    };
    answering(text, &(0..count).map(item).collect())
}

/// The same for any reply.
pub fn answering(text: &str, reply: &serde_json::Value) -> Typist {
    let script = gtk::glib::user_runtime_dir().join(gtk::glib::uuid_string_random());
    std::fs::write(&script, reply.to_string()).unwrap();
    let argv = ["python3", "-c", include_str!("server.py"), script.to_str().unwrap()];
    let server = LanguageServer::new(&argv, &File::for_path("/"));
    let view = gtk::TextView::new();
    Completion::new(&view).add_source(&LanguageServerSource::new(
        &server,
        &File::for_path("/a"),
        "text",
    ));
    let typist = Typist::new(&view);
    while server.state() == LanguageServerState::Starting {
        typist.finish();
    }
    view.buffer().set_text(text);
    view.scroll_mark_onscreen(&view.buffer().get_insert());
    typist.finish();
    typist
}
