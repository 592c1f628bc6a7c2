//! Finds the `.ui` file of a cell type, reads it once, and reuses its cells.

use std::{
    cell::RefCell,
    collections::HashMap,
    io,
    path::{Path, PathBuf},
    rc::Rc,
};

use gtk::{gio, glib, prelude::*};

use crate::{
    gobject::{RESOURCE_PATH, children, debug, strings::without_nul, warning},
    popover::{cell::Cell, row_text::RowText},
    source::item::Item,
    text::characters::one_line,
};

#[derive(Clone, PartialEq)]
enum Folder {
    Resource(String),
    Disk(PathBuf),
}

impl Folder {
    fn name(&self) -> String {
        match self {
            Self::Resource(folder) => format!("resource://{folder}"),
            Self::Disk(folder) => folder.display().to_string(),
        }
    }

    /// Warns unless it is a folder.
    fn check(&self) {
        let cause = match self {
            Self::Disk(path) if path.is_dir() => return,
            Self::Disk(path) if path.exists() => "is a file. Give the folder that it is in",
            Self::Disk(_) => "does not exist. A relative path starts from the working directory",
            Self::Resource(path)
                if gio::resources_enumerate_children(path, gio::ResourceLookupFlags::NONE)
                    .is_ok() =>
            {
                return;
            }
            Self::Resource(_) => {
                "is no folder of a resource. Register the resource, and give the folder of its files"
            }
        };
        warning!("The cell folder {} {cause}.", self.name());
    }

    /// The file's name for messages, and its contents. `None` if there is no such file.
    fn read(&self, file: &str) -> Option<(String, io::Result<Vec<u8>>)> {
        match self {
            Self::Resource(folder) => {
                let path = format!("{}/{file}", folder.trim_end_matches('/'));
                let bytes =
                    gio::resources_lookup_data(&path, gio::ResourceLookupFlags::NONE).ok()?;
                Some((path, Ok(bytes.to_vec())))
            }
            Self::Disk(folder) => {
                let path = folder.join(file);
                path.is_file().then(|| (path.display().to_string(), std::fs::read(&path)))
            }
        }
    }
}

/// The text of one `.ui` file, and the cells of it that are not in use.
pub(super) struct Template {
    id: String,
    xml: String,
    built_in: bool,
    scope: Option<gtk::BuilderScope>,
    spare: RefCell<Vec<Cell>>,
}

impl Template {
    fn new(
        id: &str,
        contents: io::Result<Vec<u8>>,
        built_in: bool,
        scope: Option<gtk::BuilderScope>,
    ) -> Result<Self, String> {
        let bytes = contents.map_err(|error| error.to_string())?;
        let xml = String::from_utf8(bytes)
            .ok()
            .filter(|xml| !xml.contains('\0'))
            .ok_or("it is not UTF-8 text")?;
        let xml = xml.trim_start_matches('\u{feff}').to_owned();
        let template = Self { id: id.to_owned(), xml, built_in, scope, spare: RefCell::default() };
        template.give_back(template.build()?);
        Ok(template)
    }

    fn build(&self) -> Result<Cell, String> {
        RowText::ensure_type();
        let builder = gtk::Builder::new();
        if let Some(scope) = &self.scope {
            builder.set_scope(Some(scope));
        }
        builder.add_from_string(&self.xml).map_err(|error| error.to_string())?;
        let id = &self.id;
        let object: glib::Object =
            builder.object(id).ok_or_else(|| format!("it has no object with the id {id:?}"))?;
        let cell = object
            .downcast::<Cell>()
            .map_err(|other| format!("{id:?} is a {}, not an AutocompleteCell", other.type_()))?;
        limit_labels(cell.upcast_ref(), self.built_in);
        if self.built_in {
            children(cell.upcast_ref())
                .filter_map(|it| it.downcast().ok())
                .for_each(hide_while_empty);
        }
        match cell.parent() {
            Some(parent) => Err(format!("{id:?} is inside a {}", parent.type_())),
            None => Ok(cell),
        }
    }

    /// The picture in an emoji's row says well enough why it is there.
    pub fn shows_keyword(&self) -> bool {
        self.built_in && self.id != "emoji"
    }

    pub fn take_cell(&self) -> Cell {
        let spare = self.spare.borrow_mut().pop();
        spare.or_else(|| self.build().ok()).unwrap_or_else(glib::Object::new)
    }

    pub fn give_back(&self, cell: Cell) {
        self.spare.borrow_mut().push(cell);
    }
}

/// Cuts a text that is far longer than a row, before its label has laid it out.
fn limit_labels(widget: &gtk::Widget, is_built_in: bool) {
    const MOST_BYTES: usize = 4096;
    children(widget).for_each(|child| limit_labels(&child, is_built_in));
    let Some(label) = widget.downcast_ref::<gtk::Label>() else { return };
    label.connect_label_notify(move |label| {
        let text = label.text();
        if text.len() > MOST_BYTES || is_built_in && text.contains('\n') {
            label.set_label(&if label.uses_markup() {
                glib::markup_escape_text(&one_line(&text)).into()
            } else {
                one_line(&text)
            });
        }
    });
}

/// A `.ui` file could say this only with a closure, which gtk4-rs never frees.
fn hide_while_empty(image: gtk::Image) {
    // GTK 4.8 does not notify the storage type itself.
    image.connect_notify_local(None, |image, _| update_visibility(image));
}

/// The style class of an image that keeps its room while it is empty.
pub(super) const AWAITED: &str = "awaited";

pub(super) fn update_visibility(image: &gtk::Image) {
    image
        .set_visible(image.storage_type() != gtk::ImageType::Empty || image.has_css_class(AWAITED));
}

#[derive(Default)]
pub(crate) struct Cells {
    folders: RefCell<Vec<Folder>>,
    /// How many of those have been checked. That waits for the first row, since an app may make them late.
    checked: std::cell::Cell<usize>,
    scope: RefCell<Option<gtk::BuilderScope>>,
    /// `None` for a type whose file is missing or broken.
    templates: RefCell<HashMap<String, Option<Rc<Template>>>>,
}

impl Cells {
    pub fn add_resource_path(&self, path: &str) {
        self.add(Folder::Resource(without_nul(path)));
    }

    pub fn add_search_path(&self, path: &Path) {
        self.add(Folder::Disk(path.to_owned()));
    }

    pub fn scope(&self) -> Option<gtk::BuilderScope> {
        self.scope.borrow().clone()
    }

    /// The files are read again, since their handlers may now be others.
    pub fn set_scope(&self, scope: Option<gtk::BuilderScope>) {
        self.scope.replace(scope);
        self.templates.take();
    }

    fn add(&self, folder: Folder) {
        if !self.folders.borrow().contains(&folder) {
            self.folders.borrow_mut().push(folder);
            self.templates.take();
        }
    }

    /// The template of a cell type, or else the built-in one that suits `item`.
    pub(super) fn template(&self, cell_type: &str, item: &glib::Object) -> Rc<Template> {
        let rich = item.is::<Item>();
        let named =
            self.find(cell_type).filter(|found| !(rich && found.built_in && found.id == "default"));
        let fallback = if rich { "item" } else { "default" };
        named.or_else(|| self.find(fallback)).unwrap_or_else(|| {
            Rc::new(Template {
                id: String::new(),
                xml: String::new(),
                built_in: true,
                scope: None,
                spare: RefCell::default(),
            })
        })
    }

    fn find(&self, cell_type: &str) -> Option<Rc<Template>> {
        if let Some(known) = self.templates.borrow().get(cell_type) {
            return known.clone();
        }
        let is_name = !cell_type.is_empty()
            && !cell_type.starts_with('.')
            && !cell_type.contains(['/', '\\']);
        let template = is_name.then(|| self.load(cell_type)).flatten().map(Rc::new);
        self.templates.borrow_mut().insert(cell_type.to_owned(), template.clone());
        template
    }

    /// The first such file of the app's, and if there is none or it is broken, the library's.
    fn load(&self, cell_type: &str) -> Option<Template> {
        let file = format!("{cell_type}.ui");
        let mut folders = self.folders.borrow().clone();
        folders[self.checked.replace(folders.len())..].iter().for_each(Folder::check);
        if let Some(base) = gio::Application::default().and_then(|app| app.resource_base_path()) {
            folders.extend([base.to_string(), format!("{base}/ui")].map(Folder::Resource));
        }
        let apps = folders.iter().find_map(|folder| folder.read(&file)).map(|found| (found, false));
        let ours = Folder::Resource(RESOURCE_PATH.into()).read(&file).map(|found| (found, true));
        if apps.is_none() && ours.is_none() {
            let names = Vec::from_iter(folders.iter().map(Folder::name));
            debug!("There is no {file} in the cell folders {names:?}, so a built-in row is used.");
        }
        apps.into_iter().chain(ours).find_map(|((name, contents), built_in)| {
            let template =
                Template::new(cell_type, contents, built_in, self.scope().filter(|_| !built_in));
            template.inspect_err(|cause| warning!("Cannot use the cell file {name}: {cause}")).ok()
        })
    }
}
