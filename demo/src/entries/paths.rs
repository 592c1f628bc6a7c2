//! Completes the name after the last slash from the folder before it.

use std::{
    io,
    path::{Path, PathBuf},
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{
    AsyncList, CaseMatching, Context, Source, Trigger, prelude::*, subclass::prelude::*,
};

use crate::i18n::gettext;

/// How many names become items in one turn of the main loop.
const BATCH: usize = 2000;

#[derive(Default)]
pub struct Paths;

#[glib::object_subclass]
impl ObjectSubclass for Paths {
    const NAME: &str = "DemoPathSource";
    type Type = PathSource;
    type ParentType = Source;
}

impl ObjectImpl for Paths {}

glib::wrapper! {
    pub struct PathSource(ObjectSubclass<Paths>) @extends Source;
}

impl Default for PathSource {
    fn default() -> Self {
        let source: Self = glib::Object::new();
        source.set_case_matching(CaseMatching::Smart);
        source.set_separators(Some("/"));
        source.set_open_on_empty(true);
        source
    }
}

/// The text before the caret, up to its last slash.
fn folder_text(context: &Context) -> Option<String> {
    let before = context.text_before(context.caret());
    before.rsplit_once('/').map(|(folder, _)| folder.to_owned())
}

impl SourceImpl for Paths {
    fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
        folder_text(context).map(|_| Trigger::new("path"))
    }

    fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
        let typed = folder_text(context).unwrap_or_default() + "/";
        let folder =
            typed.strip_prefix("~/").map_or(PathBuf::from(&typed), |it| glib::home_dir().join(it));
        let (list, cancellable) = (AsyncList::new(), context.cancellable());
        // It is the whole folder, so typing on only narrows it.
        list.set_incomplete(false);
        let filled = fill(list.clone(), folder, typed);
        glib::spawn_future_local(gio::CancellableFuture::new(filled, cancellable));
        list.upcast()
    }
}

async fn fill(list: AsyncList, folder: PathBuf, typed: String) {
    let Ok(Ok(names)) = gio::spawn_blocking(move || read(&folder)).await else {
        let message = gettext("The folder {name} cannot be read").replace("{name}", &typed);
        return list.fail(&glib::Error::new(gio::IOErrorEnum::Failed, &message));
    };
    for names in names.chunks(BATCH) {
        list.extend(&names.iter().map(|name| gtk::StringObject::new(name)).collect::<Vec<_>>());
        glib::timeout_future_with_priority(glib::Priority::DEFAULT_IDLE, Default::default()).await;
    }
    list.finish();
}

/// The names in a folder, with hidden ones last. That of a folder ends with a slash. A name that
/// is not UTF-8 cannot be typed, and is left out.
fn read(folder: &Path) -> io::Result<Vec<String>> {
    let name = |entry: std::fs::DirEntry| {
        let is_folder = entry
            .file_type()
            .is_ok_and(|it| it.is_dir() || it.is_symlink() && entry.path().is_dir());
        Some(entry.file_name().into_string().ok()? + if is_folder { "/" } else { "" })
    };
    let mut names: Vec<_> = std::fs::read_dir(folder)?.flatten().filter_map(name).collect();
    names.sort_by_cached_key(|name| (name.starts_with('.'), name.to_lowercase()));
    Ok(names)
}
