//! The Editor page: a completion on a GtkSourceView.

mod files;
mod format;
mod languages;
mod server;

use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
};

use adw::{ResponseAppearance, prelude::*, subclass::prelude::*};
use files::Origin;
use gtk::{
    gio,
    glib::{self, clone},
};
use gtk_autocomplete::{Completion, Source, prelude::*};
use server::ServerBar;
use sourceview5::prelude::*;

use crate::{
    buffers::{follow_color_scheme, sample},
    dialogs,
    i18n::gettext,
    indenter,
    page::page,
};

/// The languages of the drop-down. Its last row stands for any other.
const LANGUAGES: [&str; 3] = ["rust", "c", "python3"];

#[derive(Default, gtk::CompositeTemplate)]
#[template(resource = "/org/gtk_autocomplete/Demo/ui/editor-page.ui")]
pub struct Page {
    #[template_child]
    view: TemplateChild<sourceview5::View>,
    #[template_child]
    title: TemplateChild<gtk::Label>,
    #[template_child]
    language: TemplateChild<gtk::DropDown>,
    #[template_child]
    keywords: TemplateChild<Source>,
    #[template_child]
    server_status: TemplateChild<gtk::Label>,
    #[template_child]
    start_server: TemplateChild<gtk::Button>,
    server: OnceCell<Rc<ServerBar>>,
    origin: RefCell<Origin>,
}

page!(EditorPage, "DemoEditorPage", Page);

impl ObjectImpl for Page {
    fn constructed(&self) {
        self.parent_constructed();
        self.language.connect_selected_notify(clone!(
            #[weak(rename_to = page)]
            self,
            move |choice| {
                page.set_language(LANGUAGES.get(choice.selected() as usize).copied());
            }
        ));

        let buffer = sample(include_str!("../../data/sample-rust.txt"));
        self.show(&buffer, Origin::default(), Some("rust"));
    }
}

impl Page {
    fn buffer(&self) -> sourceview5::Buffer {
        self.view.buffer().downcast().unwrap_or_default()
    }

    fn show(&self, buffer: &sourceview5::Buffer, origin: Origin, language: Option<&str>) {
        follow_color_scheme(buffer);
        buffer.connect_modified_changed(clone!(
            #[weak(rename_to = page)]
            self,
            move |_| page.update_title()
        ));
        indenter::follow(buffer.upcast_ref(), "    ");
        self.view.set_buffer(Some(buffer));
        self.origin.replace(origin);
        let row = LANGUAGES.iter().position(|id| Some(*id) == language);
        self.language.set_selected(row.unwrap_or(LANGUAGES.len()) as u32);
        self.set_language(language);
        self.update_title();
    }

    fn set_language(&self, id: Option<&str>) {
        let language = id.and_then(|id| sourceview5::LanguageManager::default().language(id));
        self.buffer().set_language(language.as_ref());
        self.keywords.set_items(Some(&languages::items(id.unwrap_or_default())));
        let bar = || {
            ServerBar::new(Completion::new(&*self.view), &self.server_status, &self.start_server)
        };
        let file = self.origin.borrow().file.clone();
        self.server.get_or_init(bar).choose(id, file);
    }

    fn name(&self) -> String {
        let name = self.origin.borrow().file.as_ref().and_then(gio::File::basename);
        name.map_or_else(|| gettext("Untitled"), |name| name.to_string_lossy().into())
    }

    fn update_title(&self) {
        let mark = if self.buffer().is_modified() { "• " } else { "" };
        self.title.set_text(&format!("{mark}{}", self.name()));
    }
}

impl EditorPage {
    pub fn is_modified(&self) -> bool {
        self.imp().buffer().is_modified()
    }

    /// Asks what to do with unsaved text, and does it.
    pub async fn may_drop_text(&self) -> bool {
        if !self.is_modified() {
            return true;
        }
        // Translators: {name} is the name of a file.
        let body = gettext("“{name}” has changes that are not saved.")
            .replace("{name}", &self.imp().name());
        let choices = [
            ("cancel", gettext("_Cancel"), ResponseAppearance::Default),
            ("discard", gettext("_Discard"), ResponseAppearance::Destructive),
            ("save", gettext("_Save"), ResponseAppearance::Suggested),
        ];
        match dialogs::ask(self, &gettext("Save Changes?"), &body, &choices).await.as_str() {
            "save" => self.save(false).await,
            answer => answer == "discard",
        }
    }

    pub async fn choose_and_open(&self) {
        if let Some(file) =
            dialogs::choose_file(self, &gettext("Open File"), gtk::FileChooserAction::Open).await
        {
            self.open(&file).await;
        }
    }

    /// The present text stays until the file has been read.
    pub async fn open(&self, file: &gio::File) {
        let (text, origin) = match files::read(file).await {
            Ok(read) => read,
            Err(error) => {
                return dialogs::tell(self, &gettext("Cannot Open the File"), error.message())
                    .await;
            }
        };
        if !self.may_drop_text().await {
            return;
        }
        let buffer = sourceview5::Buffer::builder().implicit_trailing_newline(false).build();
        buffer.set_text(&text);
        buffer.set_modified(false);
        // After a byte-order mark, which has to stay first.
        buffer.place_cursor(&buffer.iter_at_offset(text.starts_with('\u{feff}').into()));
        self.imp().show(&buffer, origin, languages::guess(file, &text).as_deref());
        self.imp().view.grab_focus();
    }

    /// Returns whether the text was saved.
    pub async fn save(&self, ask_where: bool) -> bool {
        let imp = self.imp();
        let (buffer, mut origin) = (imp.buffer(), imp.origin.borrow().clone());
        if ask_where || origin.file.is_none() {
            let (title, action) = (gettext("Save File"), gtk::FileChooserAction::Save);
            origin.file = dialogs::choose_file(self, &title, action).await;
            origin.version = None;
        }
        let Some(file) = origin.file.clone() else { return false };
        let heading = gettext("Cannot Save the File");
        let text = || buffer.text(&buffer.start_iter(), &buffer.end_iter(), true);
        loop {
            let saved = text();
            let written = match origin.format.encode(&saved) {
                Some(bytes) => Some(files::write(&file, bytes, origin.version.as_deref()).await),
                None => None,
            };
            let (body, remedy) = match written {
                Some(Ok(version)) => {
                    // The user may have typed on, or opened another file, during the save.
                    if buffer == imp.buffer() {
                        imp.origin.replace(Origin { version, ..origin });
                        if let Some(server) = imp.server.get() {
                            server.saved();
                        }
                    }
                    buffer.set_modified(text() != saved);
                    imp.update_title();
                    return !buffer.is_modified();
                }
                Some(Err(error)) if error.matches(gio::IOErrorEnum::WrongEtag) => {
                    origin.version = None;
                    (gettext("Another program has changed the file."), gettext("_Overwrite"))
                }
                Some(Err(error)) => {
                    dialogs::tell(self, &heading, error.message()).await;
                    return false;
                }
                None => {
                    origin.format = origin.format.in_utf8();
                    let body = gettext("The file’s encoding lacks some of the characters.");
                    (body, gettext("Save as _UTF-8"))
                }
            };
            let choices = [
                ("cancel", gettext("_Cancel"), ResponseAppearance::Default),
                ("retry", remedy, ResponseAppearance::Destructive),
            ];
            if dialogs::ask(self, &heading, &body, &choices).await != "retry" {
                return false;
            }
        }
    }
}
