//! The Words page: a long list in a view with no subclass.

mod model;
mod reader;

use std::{
    cell::Cell,
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering},
    },
    time::Instant,
};

use adw::{prelude::*, subclass::prelude::*};
use gtk::{
    gio,
    glib::{self, clone},
};
use gtk_autocomplete::{AutocompleteTextView, prelude::*};
use reader::Error;

use crate::{
    dialogs,
    i18n::{gettext, ngettext},
    page::page,
};

/// The largest first.
const SYSTEM_LISTS: [&str; 2] =
    ["/usr/share/dict/american-english-insane", "/usr/share/dict/words"];

#[derive(Default, gtk::CompositeTemplate)]
#[template(resource = "/org/gtk_autocomplete/Demo/ui/words-page.ui")]
pub struct Page {
    #[template_child]
    view: TemplateChild<AutocompleteTextView>,
    #[template_child]
    algorithm: TemplateChild<gtk::DropDown>,
    #[template_child]
    case: TemplateChild<gtk::DropDown>,
    #[template_child]
    progress: TemplateChild<gtk::ProgressBar>,
    #[template_child]
    list_status: TemplateChild<gtk::Label>,
    #[template_child]
    match_status: TemplateChild<gtk::Label>,
    /// Counts the lists that were asked for, so that only the last one is used.
    loads: Cell<u32>,
    /// When the key that is being answered was typed.
    typed: Cell<Option<Instant>>,
}

page!(WordsPage, "DemoWordsPage", Page);

impl ObjectImpl for Page {
    fn constructed(&self) {
        self.parent_constructed();
        self.view.completion().set_ghost_text(true);
        // A word also starts after a bracket, a quote or a dash.
        self.view.autocomplete_source().set_separators(Some(" \t([{\"“„«/—"));
        // The rows of each drop-down are in the order of its enumeration.
        for (option, choice) in
            [("matching-algorithm", &self.algorithm), ("case-matching", &self.case)]
        {
            let values = self.view.property_type(option).and_then(glib::EnumClass::with_type);
            self.view
                .bind_property(option, &**choice, "selected")
                .transform_from_with_values(move |_, row| {
                    values.as_ref()?.to_value(row.get::<u32>().ok()? as i32)
                })
                .bidirectional()
                .sync_create()
                .build();
        }
        self.view.buffer().connect_changed(clone!(
            #[weak(rename_to = page)]
            self,
            move |_| {
                page.typed.set(Some(Instant::now()));
                // The completion's own work has a higher priority, and drawing a lower one.
                glib::spawn_future_local(clone!(
                    #[weak]
                    page,
                    async move { page.report() }
                ));
            }
        ));
        self.view.completion().connect_loading_notify(clone!(
            #[weak(rename_to = page)]
            self,
            move |_| page.report()
        ));
        self.obj().connect_map(|page| {
            if page.imp().loads.get() > 0 {
                return;
            }
            match SYSTEM_LISTS.iter().map(PathBuf::from).find(|path| path.exists()) {
                Some(path) => page.load(path),
                None => page.imp().list_status.set_text(&gettext(
                    "No word list was found. Open a file with one word on each line.",
                )),
            }
        });
    }
}

impl Page {
    fn report(&self) {
        let completion = self.view.completion();
        if completion.loading() {
            return;
        }
        let Some(typed) = self.typed.take() else { return };
        let count = completion.matches().n_items();
        // Translators: "ms" is milliseconds.
        let status = ngettext("{count} match in {time} ms", "{count} matches in {time} ms", count)
            .replace("{count}", &count.to_string())
            .replace("{time}", &format!("{:.1}", typed.elapsed().as_secs_f64() * 1000.0));
        self.match_status.set_text(if self.view.autocomplete_filter().is_empty() {
            ""
        } else {
            &status
        });
    }
}

fn explain(error: Error) -> String {
    match error {
        Error::Io(error) => error.to_string(),
        Error::Refused(refusal) => refusal.message(),
        Error::Empty => gettext("The file has no words."),
    }
}

impl WordsPage {
    pub async fn choose_list(&self) {
        let file =
            dialogs::choose_file(self, &gettext("Open Word List"), gtk::FileChooserAction::Open)
                .await;
        if let Some(path) = file.and_then(|file| file.path()) {
            self.load(path);
        }
    }

    pub fn load(&self, path: PathBuf) {
        self.imp().loads.update(|loads| loads + 1);
        let (page, load) = (self.clone(), self.imp().loads.get());
        glib::spawn_future_local(async move { page.read(&path, load).await });
    }

    async fn read(&self, path: &Path, load: u32) {
        let (imp, percent) = (self.imp(), Arc::new(AtomicU32::new(0)));
        imp.progress.set_visible(true);
        let ticks = imp.progress.add_tick_callback(clone!(
            #[strong]
            percent,
            move |bar, _| {
                bar.set_fraction(f64::from(percent.load(Ordering::Relaxed)) / 100.0);
                glib::ControlFlow::Continue
            }
        ));
        let owned = path.to_owned();
        let result = gio::spawn_blocking(move || reader::read(&owned, &percent)).await;
        ticks.remove();
        let (Ok(result), true) = (result, imp.loads.get() == load) else { return };
        imp.progress.set_visible(false);
        match result {
            Ok(words) => {
                // Translators: {name} is the name of a file.
                let status =
                    ngettext("{count} word in {name}", "{count} words in {name}", words.len())
                        .replace("{count}", &words.len().to_string())
                        .replace("{name}", &path.file_name().unwrap_or_default().to_string_lossy());
                imp.list_status.set_text(&status);
                // What was typed meanwhile is matched only now.
                imp.typed.set(Some(Instant::now()));
                imp.view.set_items(Some(&model::WordList::new(words)));
                imp.view.grab_focus();
            }
            Err(error) => {
                dialogs::tell(self, &gettext("Cannot Open the Word List"), &explain(error)).await
            }
        }
    }
}
