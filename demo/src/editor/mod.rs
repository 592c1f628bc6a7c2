//! The Editor page: a completion on a GtkSourceView.

mod files;
mod languages;
mod server;

use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
};

use adw::{ResponseAppearance, prelude::*, subclass::prelude::*};
use files::{Origin, text_of};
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
        let file = self.origin.borrow().file();
        self.server.get_or_init(bar).choose(id, file);
    }

    fn name(&self) -> String {
        let name = self.origin.borrow().file().and_then(|file| file.basename());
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

    /// The present text stays until the file has been read. It is saved first, since it may be
    /// that very file's.
    pub async fn open(&self, file: &gio::File) {
        if !self.may_drop_text().await {
            return;
        }
        let imp = self.imp();
        imp.view.set_editable(false);
        let read = Origin::read(file).await;
        imp.view.set_editable(true);
        match read {
            Ok((buffer, origin)) => {
                imp.show(&buffer, origin, languages::guess(file, &text_of(&buffer)).as_deref());
                imp.view.grab_focus();
            }
            Err(error) => {
                dialogs::tell(self, &gettext("Cannot Open the File"), error.message()).await
            }
        }
    }

    /// Returns whether the text was saved.
    pub async fn save(&self, ask_where: bool) -> bool {
        let imp = self.imp();
        let (buffer, mut origin) = (imp.buffer(), imp.origin.borrow().clone());
        let file = match origin.file().filter(|_| !ask_where) {
            Some(file) => {
                let body = gettext("Another program has changed the file.");
                if origin.is_outdated(&file).await
                    && !self.insists(&body, gettext("_Overwrite")).await
                {
                    return false;
                }
                file
            }
            None => {
                let (title, action) = (gettext("Save File"), gtk::FileChooserAction::Save);
                let Some(file) = dialogs::choose_file(self, &title, action).await else {
                    return false;
                };
                file
            }
        };
        let text = text_of(&buffer);
        let mut written = origin.write(&text, &file, false).await;
        if written.as_ref().is_err_and(|error| error.matches(gio::IOErrorEnum::InvalidData)) {
            let body = gettext("The file’s encoding lacks some of the characters.");
            if !self.insists(&body, gettext("Save as _UTF-8")).await {
                return false;
            }
            written = origin.write(&text, &file, true).await;
        }
        if let Err(error) = written {
            dialogs::tell(self, &gettext("Cannot Save the File"), error.message()).await;
            return false;
        }
        // The user may have typed on, or opened another file, during the save.
        if buffer == imp.buffer() {
            imp.origin.replace(origin);
            if let Some(server) = imp.server.get() {
                server.saved(&file);
            }
        }
        buffer.set_modified(text_of(&buffer) != text);
        imp.update_title();
        !buffer.is_modified()
    }

    /// Says what is in the way of saving, and asks whether to use the `remedy`.
    async fn insists(&self, obstacle: &str, remedy: String) -> bool {
        let choices = [
            ("cancel", gettext("_Cancel"), ResponseAppearance::Default),
            ("insist", remedy, ResponseAppearance::Destructive),
        ];
        dialogs::ask(self, &gettext("Cannot Save the File"), obstacle, &choices).await == "insist"
    }
}
