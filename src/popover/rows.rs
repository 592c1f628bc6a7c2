//! The list view, which only ever holds the rows that are on screen.
//!
//! Given a long model, GtkListView makes some 200 rows and makes them again when the model
//! changes. So its model here is the cells themselves: they stay, and are given other items.

use std::{cell::RefCell, rc::Rc};

use gtk::{
    gdk, gio,
    glib::{self, clone},
    prelude::*,
};

use super::{
    accessible,
    cells::{Cells, Template},
    page::Page,
    widgets::{children, natural_width},
};
use crate::{
    cell::{Cell, CellExt},
    glue::{gettext, strings},
};

/// The gap between the children of a cell, as the style sheet has it.
const SPACING: i32 = 8;

pub(super) struct Rows {
    pub list: gtk::ListView,
    cells: Rc<Cells>,
    store: gio::ListStore,
    selection: gtk::SingleSelection,
    /// The template of each cell in `store`.
    templates: RefCell<Vec<Rc<Template>>>,
    /// The slot that is drawn as selected.
    selected: std::cell::Cell<u32>,
    filling: std::cell::Cell<bool>,
    /// How much room the built-in cells leave for pictures. It only grows while the list shows.
    indent: std::cell::Cell<i32>,
    /// The text that assistive technology was last told is selected.
    exposed: RefCell<Option<glib::GString>>,
}

impl Rows {
    pub fn new(cells: Rc<Cells>) -> Rc<Self> {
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
        let rows = Rc::new(Self {
            list,
            cells,
            store,
            selection,
            templates: RefCell::default(),
            selected: gtk::INVALID_LIST_POSITION.into(),
            filling: false.into(),
            indent: 0.into(),
            exposed: RefCell::default(),
        });
        // A press on a button in a cell also reaches its row, which would select itself.
        rows.selection.connect_selected_notify(clone!(
            #[weak]
            rows,
            move |_| rows.select(rows.selected.get())
        ));
        rows
    }

    fn select(&self, slot: u32) {
        self.selected.set(slot);
        if self.selection.selected() != slot && !self.filling.get() {
            self.selection.set_selected(slot);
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
        self.filling.set(true);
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
        self.filling.set(false);
        let slot = page
            .selected
            .and_then(|selected| selected.checked_sub(page.first))
            .filter(|slot| *slot < self.count());
        if slot.and_then(|slot| self.cell(slot)).map(|cell| cell.text()) != *self.exposed.borrow() {
            // The row may be the same widget as before. A screen reader still has to notice.
            self.select(gtk::INVALID_LIST_POSITION);
        }
        self.select(slot.unwrap_or(gtk::INVALID_LIST_POSITION));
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
        self.indent.set(0);
        self.all()
            .filter(|cell| cell.item().is_some())
            .for_each(|cell| cell.set_property("item", None::<glib::Object>));
    }

    /// The selected row's widget and cell, if it is on screen.
    pub fn selected(&self) -> Option<(gtk::Widget, Cell)> {
        let cell = self.cell(self.selection.selected())?;
        Some((cell.parent()?, cell))
    }

    /// Tells assistive technology of the list and its selected row.
    pub fn expose(&self, view: &gtk::Widget) {
        accessible::set_list(view, Some(self.list.upcast_ref()));
        let (row, text) = self.selected().map(|(row, cell)| (row, cell.text())).unzip();
        accessible::set_active_row(view, row.as_ref());
        if self.exposed.replace(text.clone()) != text
            && let Some(text) = text
        {
            accessible::announce(view, &text);
        }
    }

    /// Puts the text of all built-in cells in one line, whether or not they have pictures.
    pub fn line_up(&self) {
        let templates = self.templates.borrow().clone();
        let built_in = self.all().zip(templates).filter(|(_, template)| template.is_built_in());
        let texts: Vec<_> = built_in
            .filter_map(|(cell, _)| {
                let text = children(cell.upcast_ref()).find(|it| it.widget_name() == "text")?;
                let before = std::iter::successors(text.prev_sibling(), WidgetExt::prev_sibling);
                let pictures = before.filter(WidgetExt::get_visible);
                Some((text, pictures.map(|it| natural_width(&it) + SPACING).sum::<i32>()))
            })
            .collect();
        self.indent.update(|indent| texts.iter().map(|(_, own)| *own).fold(indent, i32::max));
        texts.iter().for_each(|(text, own)| text.set_margin_start(self.indent.get() - own));
    }

    pub fn indent(&self) -> i32 {
        self.indent.get()
    }

    /// Whether a point in the list's coordinates is on a part of a cell that takes clicks itself.
    pub fn has_control_at(&self, x: f64, y: f64) -> bool {
        let takes_clicks = |widget: gtk::Widget| {
            let controllers = widget.observe_controllers();
            let gestures = controllers.iter::<glib::Object>().flatten();
            let mut gestures = gestures.filter_map(|it| it.downcast::<gtk::GestureClick>().ok());
            gestures.any(|gesture| gesture.button() <= gdk::BUTTON_PRIMARY)
        };
        let picked = self.list.pick(x, y, gtk::PickFlags::DEFAULT);
        let outwards = std::iter::successors(picked, WidgetExt::parent);
        outwards.take_while(|it| it.ancestor(Cell::static_type()).is_some()).any(takes_clicks)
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
        found
            .iter()
            .find(|label| strings::of_label(label) == cell.text())
            .or(found.first())
            .cloned()
    }
}
