//! The Editor page: a completion on a GtkSourceView.

mod files;
mod languages;

use std::cell::RefCell;

use adw::{prelude::*, subclass::prelude::*};
use gettextrs::gettext;
use gtk::glib::{self, clone};
use gtk_autocomplete::{Source, WordSource, prelude::*};
use sourceview5::prelude::*;

use crate::{
    buffers::{follow_color_scheme, sample},
    window::page,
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
    words: TemplateChild<WordSource>,
    #[template_child]
    keywords: TemplateChild<Source>,
    /// Where the text is from, with its encoding and line ends.
    file: RefCell<sourceview5::File>,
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
        self.show(&buffer, sourceview5::File::new(), Some("rust"));
    }
}

impl Page {
    fn buffer(&self) -> sourceview5::Buffer {
        self.view.buffer().downcast().unwrap_or_default()
    }

    fn show(&self, buffer: &sourceview5::Buffer, file: sourceview5::File, language: Option<&str>) {
        follow_color_scheme(buffer);
        buffer.connect_modified_changed(clone!(
            #[weak(rename_to = page)]
            self,
            move |_| page.update_title()
        ));
        self.view.set_buffer(Some(buffer));
        self.file.replace(file);
        let row = LANGUAGES.iter().position(|id| Some(*id) == language);
        self.language.set_selected(row.unwrap_or(LANGUAGES.len()) as u32);
        self.set_language(language);
        self.update_title();
    }

    fn set_language(&self, id: Option<&str>) {
        let language = id.and_then(|id| sourceview5::LanguageManager::default().language(id));
        self.buffer().set_language(language.as_ref());
        self.keywords.set_items(Some(&languages::items(id.unwrap_or_default())));
        self.words.set_ignored_words(languages::keywords(id.unwrap_or_default()));
    }

    fn name(&self) -> String {
        let name = self
            .file
            .borrow()
            .property::<Option<gtk::gio::File>>("location")
            .and_then(|file| file.basename());
        name.map_or_else(|| gettext("Untitled"), |name| name.to_string_lossy().into())
    }

    fn update_title(&self) {
        let mark = if self.buffer().is_modified() { "• " } else { "" };
        self.title.set_text(&format!("{mark}{}", self.name()));
    }
}
