//! A paper editor. Type `@` to cite, and `\` between dollar signs for maths.

use std::{cell::RefCell, ops::Range};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{AutocompleteTextView, Item, Trigger, prelude::*, subclass::prelude::*};

#[derive(Default, glib::Properties)]
#[properties(wrapper_type = Citation)]
pub struct Entry {
    /// A property of this name is what is matched and inserted.
    #[property(get, set)]
    key: RefCell<String>,
    #[property(get, set)]
    title: RefCell<String>,
}

#[glib::object_subclass]
impl ObjectSubclass for Entry {
    const NAME: &str = "Citation";
    type Type = Citation;
}

#[glib::derived_properties]
impl ObjectImpl for Entry {}

glib::wrapper! {
    pub struct Citation(ObjectSubclass<Entry>);
}

fn citation((key, title): (&str, &str)) -> Citation {
    glib::Object::builder().property("key", key).property("title", title).build()
}

fn command((name, symbol): (&str, &str)) -> Item {
    let item = Item::new(name);
    item.set_detail(Some(symbol));
    item
}

#[derive(Default)]
pub struct Paper;

impl Paper {
    /// The trigger at the caret, and the range from its marker on.
    fn place(&self) -> Option<(Trigger, Range<i32>)> {
        let buffer = self.obj().buffer();
        let caret = buffer.iter_at_mark(&buffer.get_insert());
        let before = buffer.start_iter().slice(&caret);
        let in_maths = before.replace("\\$", "").matches('$').count() % 2 == 1;
        let (name, marker) = if in_maths { ("maths", "\\") } else { ("citation", "@") };
        let (_, word) = before.rsplit_once(marker)?;
        let range = caret.offset() - word.chars().count() as i32 - 1..caret.offset();
        word.chars().all(char::is_alphanumeric).then(|| (Trigger::with_marker(name, marker), range))
    }
}

impl AutocompleteTextViewImpl for Paper {
    fn trigger_for_current_position(&self) -> Option<Trigger> {
        self.place().map(|(trigger, _)| trigger)
    }

    fn range_for_current_position(&self) -> Range<i32> {
        self.place().map_or(0..0, |(_, range)| range)
    }

    fn autocompletion_list_for_trigger(&self, trigger: &Trigger) -> gio::ListModel {
        let commands =
            [("alpha", "α"), ("approx", "≈"), ("beta", "β"), ("infty", "∞"), ("sum", "∑")];
        let papers = [
            ("noether1918", "Invariante Variationsprobleme"),
            ("shannon1948", "A Mathematical Theory of Communication"),
            ("turing1936", "On Computable Numbers"),
        ];
        match trigger.name().as_str() {
            "maths" => gio::ListStore::from_iter(commands.map(command)).upcast(),
            _ => gio::ListStore::from_iter(papers.map(citation)).upcast(),
        }
    }
}

#[glib::object_subclass]
impl ObjectSubclass for Paper {
    const NAME: &str = "PaperView";
    type Type = PaperView;
    type ParentType = AutocompleteTextView;
}

impl ObjectImpl for Paper {}
impl WidgetImpl for Paper {}
impl TextViewImpl for Paper {}

glib::wrapper! {
    pub struct PaperView(ObjectSubclass<Paper>)
        @extends AutocompleteTextView, gtk::TextView, gtk::Widget,
        @implements gtk::Buildable, gtk::ConstraintTarget, gtk::Scrollable;
}

fn main() -> glib::ExitCode {
    let app = gtk::Application::default();
    app.connect_activate(|app| {
        let view: PaperView = glib::Object::new();
        // The triggers' names are the cell types: citation.ui and maths.ui.
        view.completion()
            .add_cell_search_path(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/paper"));
        gtk::Window::builder().application(app).child(&view).default_width(600).build().present();
    });
    app.run()
}
