//! The editor's language server, and the bar that says what it is doing.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{
    gio,
    glib::{self, clone},
    prelude::*,
};
use gtk_autocomplete::{
    Completion, LanguageServer, LanguageServerSource, LanguageServerState, prelude::*,
};

use crate::i18n::gettext;

/// For each GtkSourceLanguage: its server, the protocol's name for it, a name for a new file, and a
/// command that installs the server.
const SERVERS: [[&str; 5]; 3] = [
    ["rust", "rust-analyzer", "rust", "main.rs", "rustup component add rust-analyzer"],
    ["c", "clangd", "c", "main.c", "apt install clangd"],
    ["python3", "pylsp", "python", "main.py", "pipx install python-lsp-server"],
];

const MANIFEST: &str = "[package]\nname = 'sample'\nedition = '2021'\n[[bin]]\nname = 'sample'\npath = 'main.rs'\n[workspace]\n";

pub struct ServerBar {
    completion: Completion,
    status: gtk::Label,
    start: gtk::Button,
    /// The row of [`SERVERS`] that is waiting to be started, and the opened file if there is one.
    wanted: RefCell<Option<([&'static str; 5], Option<gio::File>)>>,
    source: RefCell<Option<LanguageServerSource>>,
}

/// A file in a project of the demo's own, for text that has not come from a file.
fn scratch_file(name: &str) -> std::io::Result<gio::File> {
    let folder = glib::user_cache_dir().join("gtk-autocomplete-demo");
    std::fs::create_dir_all(&folder)?;
    std::fs::write(folder.join("Cargo.toml"), MANIFEST)?;
    std::fs::write(folder.join(name), "")?;
    Ok(gio::File::for_path(folder.join(name)))
}

/// The nearest folder above `file` that looks like a project's, or else the file's own.
fn project_of(file: &gio::File) -> Option<gio::File> {
    let is_project = |folder: &gio::File| {
        let has = |name: &&str| folder.child(name).query_exists(gio::Cancellable::NONE);
        ["Cargo.toml", "pyproject.toml", ".git"].iter().any(has)
    };
    std::iter::successors(file.parent(), FileExt::parent).find(is_project).or(file.parent())
}

fn advice([_, program, .., command]: [&str; 5]) -> String {
    if std::path::Path::new("/.flatpak-info").exists() {
        // Translators: {name} is a program, such as clangd.
        return gettext(
            "The demo’s sandbox has no {name}, so only keywords, snippets and words are completed.",
        )
        .replace("{name}", program);
    }
    // Translators: {name} is a program, such as clangd, and {command} is typed in a terminal.
    gettext("Install {name} to complete with it, for instance with “{command}”.")
        .replace("{name}", program)
        .replace("{command}", command)
}

impl ServerBar {
    /// Tells the server of a save. From now on the text is that of `file`, which may be a new one.
    pub fn saved(&self, file: &gio::File) {
        if let Some((_, wanted)) = &mut *self.wanted.borrow_mut() {
            *wanted = Some(file.clone());
        }
        let Some(mut source) = self.source.take() else { return };
        if let Some(server) = source.server().filter(|_| source.file().as_ref() != Some(file)) {
            self.completion.remove_source(&source);
            source = self.add_source(&server, file, &source.language_id().unwrap_or_default());
        }
        source.did_save();
        self.source.replace(Some(source));
    }

    fn add_source(
        &self,
        server: &LanguageServer,
        file: &gio::File,
        language: &str,
    ) -> LanguageServerSource {
        let source = LanguageServerSource::new(server, file, language);
        // The server knows what fits at the caret, which the keywords and the words do not.
        source.set_priority(2);
        source.set_signature_help(true);
        self.completion.add_source(&source);
        source
    }

    pub fn new(completion: Completion, status: &gtk::Label, start: &gtk::Button) -> Rc<Self> {
        let (status, start, wanted, source) =
            (status.clone(), start.clone(), RefCell::default(), RefCell::default());
        let bar = Rc::new(Self { completion, status, start, wanted, source });
        bar.start.connect_clicked(clone!(
            #[weak]
            bar,
            move |_| {
                bar.run();
                if let Some(view) = bar.completion.view() {
                    view.grab_focus();
                }
            }
        ));
        bar.status.connect_map(clone!(
            #[weak]
            bar,
            move |_| bar.run_unless_asking()
        ));
        bar
    }

    /// Stops the present server, and finds the one for a GtkSourceLanguage.
    pub fn choose(&self, language: Option<&str>, file: Option<gio::File>) {
        if let Some(source) = self.source.take() {
            self.completion.remove_source(&source);
        }

        let row = SERVERS.into_iter().find(|row| Some(row[0]) == language);
        let installed = row.filter(|row| glib::find_program_in_path(row[1]).is_some());
        let status = match (row, installed) {
            (None, _) => gettext("The demo knows no language server for this language."),
            (Some(row), None) => advice(row),
            // Translators: {name} is a program, such as clangd.
            _ => gettext("Start {name}? It may run code from this file’s project."),
        };
        self.status.set_text(&status.replace("{name}", row.map_or("", |row| row[1])));
        self.start.set_visible(installed.is_some() && file.is_some());
        self.wanted.replace(installed.map(|row| (row, file)));
        self.run_unless_asking();
    }

    fn run_unless_asking(&self) {
        if self.status.is_mapped() && !self.start.get_visible() {
            self.run();
        }
    }

    fn run(&self) -> Option<()> {
        let (row @ [_, program, language, name, _], file) = self.wanted.take()?;
        self.start.set_visible(false);
        let file = file.map_or_else(|| scratch_file(name), Ok);
        let file = file.inspect_err(|error| self.status.set_text(&error.to_string())).ok()?;
        let server = LanguageServer::new(&[program], &project_of(&file)?);
        let (status, has_run) = (self.status.clone(), Cell::new(false));
        let report = move |server: &LanguageServer| {
            let is_running = server.state() == LanguageServerState::Running;
            has_run.update(|before| before || is_running);

            status.set_tooltip_text(server.error().as_ref().map(glib::Error::message));
            let text = match server.state() {
                // rustup has a program of this name even while the server itself is missing.
                LanguageServerState::Failed if !has_run.get() => advice(row),
                LanguageServerState::Starting => {
                    gettext("Starting {name}…").replace("{name}", program)
                }
                LanguageServerState::Running => {
                    gettext("Completing with {name}").replace("{name}", program)
                }
                _ => server.error().map_or(status.text().into(), |error| error.to_string()),
            };
            status.set_text(&text);
        };
        report(&server);
        server.connect_state_notify(report);
        self.source.replace(Some(self.add_source(&server, &file, language)));
        None
    }
}
