//! Types real files again into a view with the ready-made sources.

use std::fs;

use gtk::{glib, prelude::*};
use gtk_autocomplete::{Completion, MarkerSource, WordSource, prelude::*};

use crate::common::report_at_least;

/// How many lines of each file are typed.
const LINES: usize = 600;

struct Editor {
    window: gtk::Window,
    view: gtk::TextView,
    completion: Completion,
}

impl Editor {
    fn new() -> Self {
        let view = gtk::TextView::new();
        let completion = Completion::new(&view);
        completion.add_source(&WordSource::new());
        let scroller = gtk::ScrolledWindow::builder().child(&view).build();
        let window =
            gtk::Window::builder().child(&scroller).default_width(900).default_height(500).build();
        window.present();
        while !window.is_active() {
            glib::MainContext::default().iteration(true);
        }
        Self { window, view, completion }
    }

    /// Pastes `context`, types `key`, and waits for the matches.
    fn type_after(&self, context: &str, key: char) {
        self.view.buffer().insert_at_cursor(context);
        self.completion.hide();
        self.view.buffer().insert_interactive_at_cursor(&key.to_string(), true);
        while glib::MainContext::default().iteration(self.completion.loading()) {}
    }

    fn text_from(&self, offset: i32) -> String {
        let buffer = self.view.buffer();
        buffer.iter_at_offset(offset).slice(&buffer.end_iter()).into()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.window.destroy();
    }
}

fn files() -> [(&'static str, String); 3] {
    let read =
        |path: &str| fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let python = std::process::Command::new("/usr/bin/python3")
        .args(["-c", "import argparse; print(argparse.__file__, end='')"])
        .output();
    let rust = ["driver/mod", "gather/lookup"]
        .map(|name| read(&format!("{}/src/flow/{name}.rs", env!("CARGO_MANIFEST_DIR"))));
    let files = [
        ("Python", read(&String::from_utf8(python.unwrap().stdout).unwrap())),
        ("Rust", rust.concat()),
        ("Prose", read("/usr/share/common-licenses/GPL-3")),
    ];
    files.map(|(name, text)| (name, text.split_inclusive('\n').take(LINES).collect()))
}

/// How often the word is the first row after its first letter, beside a simulation of taking the
/// nearest word with that letter.
pub fn first_after_one_letter() {
    println!("WordSource: the word is first after one letter");
    for (name, text) in files() {
        let (editor, mut seen, mut typed) = (Editor::new(), Vec::<&str>::new(), 0);
        let (mut ours, mut nearest) = (0.0, 0.0);
        for word in text.split(|c: char| !c.is_alphanumeric() && c != '_') {
            let Some(first) = word.chars().next().filter(|c| !c.is_numeric() && word.len() > 1)
            else {
                continue;
            };
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            editor.type_after(&text[typed..start], first);
            typed = start + first.len_utf8();
            let top = editor.completion.matches().item(0).map(|it| it.property::<String>("string"));
            ours += f64::from(top.as_deref() == Some(word));
            nearest += f64::from(seen.iter().rfind(|it| it.starts_with(first)) == Some(&word));
            seen.push(word);
        }
        let percent = |hits: f64| 100.0 * hits / seen.len() as f64;
        println!(
            "  {name}: {} words, {:.0}% against {:.0}%",
            seen.len(),
            percent(ours),
            percent(nearest)
        );
        report_at_least(&format!("{name}, ours / nearest first"), ours / nearest, 1.2);
    }
}

/// Types each line of prose after a whole name, and counts the lines that Enter then changes.
pub fn prose_after_a_mention() {
    let (names, [.., (_, prose)]) = (crate::common::names(3000), files());
    let (editor, source) =
        (Editor::new(), MarkerSource::new("@", &gtk::StringList::from_iter(names.clone())));
    editor.completion.remove_source(&editor.completion.sources()[0]);
    source.set_allow_spaces(true);
    editor.completion.add_source(&source);
    let (mut lines, mut spoilt) = (0, 0);
    for (at, (line, name)) in
        prose.lines().filter(|it| !it.trim().is_empty()).zip(&names).enumerate()
    {
        // Short lines are the ones that could be taken for more of a name.
        let words: Vec<_> = line.split_whitespace().take(1 + at % 4).collect();
        let line = format!("@{name} {}", words.join(" "));
        let (at, last) = line.char_indices().last().unwrap();
        editor.view.buffer().set_text("");
        editor.type_after(&line[..at], last);
        editor.completion.accept();
        (lines, spoilt) = (lines + 1, spoilt + u32::from(editor.text_from(0) != line));
    }
    println!("Prose after a name that was typed in full, among {} names", names.len());
    crate::common::report(&format!("Lines of {lines} that Enter changes"), spoilt.into(), 0.0);
}
