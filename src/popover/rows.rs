//! The list view, which only ever holds the rows that are on screen.
//!
//! Given a long model, GtkListView makes some 200 rows and makes them again when the model
//! changes. So its model here is the cells themselves: they stay, and are given other items.

use std::{cell::RefCell, rc::Rc};

use gtk::{gio, glib, prelude::*};

use super::{
    Page, accessible,
    cells::{Cells, Template},
    children,
};
use crate::{Cell, prelude::CellExt, util::gettext};

pub(super) struct Rows {
    pub list: gtk::ListView,
    cells: Rc<Cells>,
    store: gio::ListStore,
    selection: gtk::SingleSelection,
    /// The template of each cell in `store`.
    templates: RefCell<Vec<Rc<Template>>>,
    /// The text that assistive technology was last told is selected.
    exposed: RefCell<Option<glib::GString>>,
}

impl Rows {
    pub fn new(cells: Rc<Cells>) -> Self {
        let store = gio::ListStore::new::<Cell>();
        let selection = gtk::SingleSelection::builder()
            .autoselect(false)
            .can_unselect(true)
            .model(&store)
            .build();
        let factory = gtk::SignalListItemFactory::new();
        factory.connect_bind(|_, row| {
            if let Some(row) = row.downcast_ref::<gtk::ListItem>() {
                row.set_child(row.item().and_downcast_ref::<gtk::Widget>());
            }
        });
        factory.connect_unbind(|_, row| {
            if let Some(row) = row.downcast_ref::<gtk::ListItem>() {
                row.set_child(gtk::Widget::NONE);
            }
        });
        let list = gtk::ListView::new(Some(selection.clone()), Some(factory));
        // Translators: what a screen reader calls the list of completions.
        accessible::set_name(list.upcast_ref(), &gettext("Suggestions"));
        Self {
            list,
            cells,
            store,
            selection,
            templates: RefCell::default(),
            exposed: RefCell::default(),
        }
    }

    pub fn count(&self) -> u32 {
        self.store.n_items()
    }

    fn cell(&self, slot: u32) -> Option<Cell> {
        self.store.item(slot).and_downcast()
    }

    fn all(&self) -> impl Iterator<Item = Cell> {
        (0..self.count()).filter_map(|slot| self.cell(slot))
    }

    pub fn fill(&self, page: &Page) {
        let mut templates = self.templates.take();
        while templates.len() > page.rows.len() {
            self.remove(templates.len() - 1, &mut templates);
        }
        for (slot, row) in page.rows.iter().enumerate() {
            let template = self.cells.template(&row.cell_type, &row.item);
            if !templates.get(slot).is_some_and(|old| Rc::ptr_eq(old, &template)) {
                self.remove(slot, &mut templates);
                self.store.insert(slot as u32, &template.take_cell());
                templates.insert(slot, template);
            }
            let Some(cell) = self.cell(slot as u32) else { continue };
            if cell.text() != row.text {
                cell.set_property("text", &row.text);
            }
            if cell.highlight().as_ref() != Some(&row.highlight) {
                cell.set_property("highlight", &row.highlight);
            }
            if cell.item().as_ref() != Some(&row.item) {
                cell.set_property("item", &row.item);
            }
            if let Some(widget) = cell.parent() {
                accessible::describe_row(
                    &widget,
                    &row.text,
                    page.first + slot as u32 + 1,
                    page.total,
                );
            }
        }
        self.templates.replace(templates);
        let slot = page
            .selected
            .and_then(|selected| selected.checked_sub(page.first))
            .filter(|slot| *slot < self.count());
        if slot.and_then(|slot| self.cell(slot)).map(|cell| cell.text()) != *self.exposed.borrow() {
            // The row may be the same widget as before. A screen reader still has to notice.
            self.selection.set_selected(gtk::INVALID_LIST_POSITION);
        }
        self.selection.set_selected(slot.unwrap_or(gtk::INVALID_LIST_POSITION));
    }

    fn remove(&self, slot: usize, templates: &mut Vec<Rc<Template>>) {
        if let Some(cell) = self.cell(slot as u32) {
            self.store.remove(slot as u32);
            cell.set_property("item", None::<glib::Object>);
            templates.remove(slot).give_back(cell);
        }
    }

    pub fn release_items(&self) {
        self.exposed.take();
        self.all()
            .filter(|cell| cell.item().is_some())
            .for_each(|cell| cell.set_property("item", None::<glib::Object>));
    }

    /// The selected row's widget and cell, if it is on screen.
    pub fn selected(&self) -> Option<(gtk::Widget, Cell)> {
        let cell = self.cell(self.selection.selected())?;
        Some((cell.parent()?, cell))
    }

    pub fn expose_selection(&self, view: &gtk::Widget) {
        let (row, text) = self.selected().map(|(row, cell)| (row, cell.text())).unzip();
        accessible::set_active_row(view, row.as_ref());
        if self.exposed.replace(text.clone()) != text
            && let Some(text) = text
        {
            accessible::announce(view, &text);
        }
    }

    /// The slot at a height in the list's coordinates.
    pub fn slot_at(&self, y: f64) -> Option<u32> {
        let holds = |cell: Cell| {
            let bounds = cell.parent().and_then(|row| row.compute_bounds(&self.list));
            bounds.is_some_and(|bounds| {
                (bounds.y()..bounds.y() + bounds.height()).contains(&(y as f32))
            })
        };
        self.all().position(holds).map(|slot| slot as u32)
    }

    /// The height of the tallest row, or of a line of text while there is none.
    pub fn height(&self) -> i32 {
        let rows = self.all().filter_map(|cell| cell.parent());
        let tallest = rows.map(|row| row.measure(gtk::Orientation::Vertical, -1).1).max();
        tallest
            .unwrap_or_else(|| self.list.create_pango_layout(Some("X")).pixel_size().1 * 3 / 2)
            .max(1)
    }

    /// How much wider `text` is than the widest text on screen.
    pub fn shortfall(&self, text: &str) -> i32 {
        let width = |text: &str| self.list.create_pango_layout(Some(text)).pixel_size().0;
        let longest = self.all().map(|cell| cell.text()).max_by_key(|text| text.len());
        (width(text) - longest.map_or(0, |text| width(&text))).max(0)
    }

    /// The label of the first row that shows its text, or else its first label.
    pub fn text_label(&self) -> Option<gtk::Label> {
        fn labels(widget: &gtk::Widget, found: &mut Vec<gtk::Label>) {
            found.extend(widget.downcast_ref().cloned());
            children(widget).filter(WidgetExt::get_visible).for_each(|child| labels(&child, found));
        }
        let (cell, mut found) = (self.cell(0)?, Vec::new());
        labels(cell.upcast_ref(), &mut found);
        found.iter().find(|label| label.text() == cell.text()).or(found.first()).cloned()
    }
}
