//! What a keystroke costs in a real window, beside GtkSourceView's completion.
//!
//! An argument picks one of the parts that `main` lists.

#[path = "../common/mod.rs"]
mod common;
mod entries;
mod lists;
mod load;
mod peer;
mod served;
mod texts;
mod typist;
mod words;

fn main() -> std::process::ExitCode {
    gtk::init().unwrap();
    sourceview5::init();
    let settings = gtk::Settings::default().unwrap();
    settings.set_gtk_cursor_blink(false);
    settings.set_gtk_enable_animations(false);
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    // Stalls come first, so that they include what a process does only once.
    for (name, part) in [
        ("stall", lists::stall as fn()),
        ("first", lists::first_key),
        ("short", lists::short_list),
        ("lists", lists::lists),
        ("frames", lists::same_frame),
        ("names", lists::names),
        ("other", lists::other_lists),
        ("buffers", texts::buffers),
        ("tokens", texts::tokens),
        ("words", texts::buffer_words),
        ("lsp", texts::language_server),
        ("entries", lists::in_entries),
        ("load", load::measure),
    ] {
        // Load has a process of its own, for its caps and its figures of memory.
        if wanted.as_ref().map_or(name != "load", |wanted| wanted == name) {
            part();
        }
    }
    common::outcome()
}
