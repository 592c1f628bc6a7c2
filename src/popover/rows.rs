//! The list view, which only ever holds the rows that are on screen.
//!
//! Given a long model, GtkListView makes some 200 rows and makes them again when the model
//! changes. So its model here is the cells and headers themselves. They stay, and are given other
//! items.

use std::{
    cell::{self, RefCell},
    rc::Rc,
};

use gtk::{
    gdk, gio,
    glib::{self, clone},
    pango,
    prelude::*,
};

use super::{
    cells::{AWAITED, Cells, Template, update_visibility},
    page::{Page, Row},
    row_text::RowText,
    widgets::{natural_width, set_class},
};
use crate::{
    editor::accessible,
    gobject::{children, gettext, strings},
    popover::cell::{Cell, CellExt},
    source::item::Item,
    text::characters::one_line,
};

/// The gap between the children of a cell, as the style sheet has it.
const SPACING: i32 = 8;

/// A cell on screen.
#[derive(Clone)]
struct Slot {
    cell: Cell,
    template: Rc<Template>,
    /// What shows the text, in a built-in cell.
    text: Option<RowText>,
    /// The position of its item in the whole list.
    position: u32,
}

impl Slot {
    fn new(template: Rc<Template>) -> Self {
        let cell = template.take_cell();
        let text = children(cell.upcast_ref()).find_map(|child| child.downcast().ok());
        Self { cell, template, text, position: 0 }
    }
}

pub(super) struct Rows {
    pub list: gtk::ListView,
    cells: Rc<Cells>,
    store: gio::ListStore,
    selection: gtk::SingleSelection,
    slots: RefCell<Vec<Slot>>,
    headers: RefCell<Vec<gtk::Label>>,
    /// Where the selected cell is in `store`. It is `None` while that is being filled.
    selected: cell::Cell<Option<u32>>,
    /// How much room the built-in cells leave for pictures. It only grows while the list shows.
    indent: cell::Cell<i32>,
    /// How many rows there is room for at once.
    count: cell::Cell<u32>,
}

impl Rows {
    pub fn new(cells: Rc<Cells>) -> Rc<Self> {
        let store = gio::ListStore::new::<gtk::Widget>();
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
        // The list has connected to this signal by now, and GTK's accessibility bridge has not.
        // A screen reader that heard of a new selection would follow it, and leave the text.
        selection.connect_selection_changed(|selection, _, _| {
            selection.stop_signal_emission_by_name("selection-changed");
        });
        let (slots, headers, selected, indent, count) = Default::default();
        let rows = Rc::new(Self {
            list,
            cells,
            store,
            selection,
            slots,
            headers,
            selected,
            indent,
            count,
        });
        // A press on a button in a cell also reaches its row, which would select itself.
        rows.selection.connect_selected_notify(clone!(
            #[weak]
            rows,
            move |selection| if let Some(selected) =
                rows.selected.get().filter(|it| *it != selection.selected())
            {
                selection.set_selected(selected);
            }
        ));
        rows
    }

    pub fn count(&self) -> u32 {
        self.count.get()
    }

    fn all(&self) -> impl Iterator<Item = Cell> + use<> {
        self.slots.borrow().clone().into_iter().map(|slot| slot.cell)
    }

    pub fn fill(&self, page: &Page) {
        self.selected.set(None);
        self.count.set(page.rows_in_sight());
        let mut old = self.slots.take().into_iter();
        let (mut slots, mut spare) = (Vec::new(), Vec::new());
        for Row { cell_type, item, position, .. } in &page.rows {
            let template = self.cells.template(cell_type, item);
            let mut kept = old.next();
            spare.extend(kept.take_if(|slot| !Rc::ptr_eq(&slot.template, &template)));
            slots.push(Slot { position: *position, ..kept.unwrap_or_else(|| Slot::new(template)) });
        }
        let widgets = self.with_headers(page, &slots);
        self.show(&widgets);
        for Slot { cell, template, .. } in spare.into_iter().chain(old) {
            cell.set_property("item", None::<glib::Object>);
            template.give_back(cell);
        }
        self.slots.replace(slots.clone());
        for (Slot { cell, text, template, .. }, row) in slots.iter().zip(&page.rows) {
            bind(cell, row);
            if let Some(text) = text {
                keep_room_for_picture(cell, row);
                text.show_text(&row.text, &row.highlight);
                text.show_keyword(unseen_keyword(row).filter(|_| template.shows_keyword()));
            }
        }

        let selected =
            slots.iter().zip(&page.rows).find(|(slot, _)| Some(slot.position) == page.selected);
        let title =
            selected.map(|(_, row)| row).or(page.rows.first()).and_then(|row| row.title.clone());
        // Translators: what a screen reader calls the list of completions.
        accessible::set_name(
            self.list.upcast_ref(),
            &title.unwrap_or_else(|| gettext("Suggestions")),
        );
        let cell = selected.map(|(slot, _)| &slot.cell);
        let at = cell.and_then(|cell| self.store.find(cell)).unwrap_or(gtk::INVALID_LIST_POSITION);
        let row = |selection: &gtk::SingleSelection| {
            selection.selected_item().and_downcast::<gtk::Widget>()?.parent()
        };
        let old_row = row(&self.selection);
        self.selection.set_selected(at);
        // A menu's current row is the one under the pointer, so that is what high contrast
        // outlines.
        if let Some(old_row) = old_row.filter(|old| Some(old) != row(&self.selection).as_ref()) {
            old_row.unset_state_flags(gtk::StateFlags::PRELIGHT);
        }
        if let Some(row) = row(&self.selection) {
            row.set_state_flags(gtk::StateFlags::PRELIGHT, false);
        }
        self.selected.set(Some(at));
    }

    /// The cells, with a header wherever the title changes. Rows without a title that follow
    /// others with one get an empty header, which is drawn as a line.
    fn with_headers(&self, page: &Page, slots: &[Slot]) -> Vec<gtk::Widget> {
        let (mut widgets, mut title, mut used) = (Vec::new(), &None, 0);
        let mut headers = self.headers.take();
        for (slot, row) in slots.iter().zip(&page.rows) {
            if std::mem::replace(&mut title, &row.title) != title {
                if headers.len() == used {
                    let header =
                        gtk::Label::builder().xalign(0.0).ellipsize(pango::EllipsizeMode::End);
                    headers.push(header.css_classes(["header", "dim-label"]).build());
                }
                headers[used].set_text(&one_line(title.as_deref().unwrap_or_default()));
                set_class(&headers[used], "empty", title.is_none());
                widgets.push(headers[used].clone().upcast());
                used += 1;
            }
            widgets.push(slot.cell.clone().upcast());
        }
        self.headers.replace(headers);
        widgets
    }

    /// Makes `widgets` the list's rows, and leaves alone those at either end that are there.
    fn show(&self, widgets: &[gtk::Widget]) {
        let old: Vec<gtk::Widget> = self.store.iter().flatten().collect();
        let same = |(old, new): &(&gtk::Widget, &gtk::Widget)| old == new;
        let head = old.iter().zip(widgets).take_while(same).count();
        let tail =
            old[head..].iter().rev().zip(widgets[head..].iter().rev()).take_while(same).count();
        // A widget that moves has to leave its old row before it gets a new one.
        if head + tail < old.len() {
            self.store.splice(head as u32, (old.len() - head - tail) as u32, &[] as &[gtk::Widget]);
        }
        if head + tail < widgets.len() {
            self.store.splice(head as u32, 0, &widgets[head..widgets.len() - tail]);
        }
        for (row, widget) in widgets.iter().filter_map(|widget| Some((widget.parent()?, widget))) {
            set_class(&row, "activatable", widget.is::<Cell>());
        }
    }

    pub fn release_items(&self) {
        self.indent.set(0);
        self.all()
            .filter(|cell| cell.item().is_some())
            .for_each(|cell| cell.set_property("item", None::<glib::Object>));
    }

    /// The top and the height of the selected row, as they will be once the list is laid out.
    pub fn selected_span(&self) -> Option<(i32, i32)> {
        let widgets = self.store.iter::<gtk::Widget>().flatten();
        let mut heights = widgets
            .filter_map(|it| it.parent())
            .map(|row| row.measure(gtk::Orientation::Vertical, -1).1);
        let above = heights.by_ref().take(self.selected.get()? as usize).sum();
        Some((above, heights.next()?))
    }

    /// The selected item, if its row is on screen.
    pub fn selected(&self) -> Option<glib::Object> {
        self.selection.selected_item().and_downcast::<Cell>()?.item()
    }

    fn built_in_texts(&self) -> Vec<RowText> {
        self.slots.borrow().iter().filter_map(|slot| slot.text.clone()).collect()
    }

    /// Puts the text of all built-in cells in one line, whether or not they have pictures.
    pub fn line_up(&self) {
        let pictures = |text: &RowText| {
            let before = std::iter::successors(text.prev_sibling(), WidgetExt::prev_sibling);
            before.filter(WidgetExt::get_visible).map(|it| natural_width(&it) + SPACING).sum()
        };
        let texts: Vec<(i32, _)> =
            self.built_in_texts().into_iter().map(|text| (pictures(&text), text)).collect();
        self.indent.update(|indent| texts.iter().map(|(own, _)| *own).fold(indent, i32::max));
        texts.iter().for_each(|(own, text)| text.set_margin_start(self.indent.get() - own));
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

    /// The position in the whole list of the row at a height in the list's coordinates.
    pub fn position_at(&self, y: f64) -> Option<u32> {
        let holds = |slot: &&Slot| {
            let bounds = slot.cell.parent().and_then(|row| row.compute_bounds(&self.list));
            bounds.is_some_and(|it| (it.y()..it.y() + it.height()).contains(&(y as f32)))
        };
        self.slots.borrow().iter().find(holds).map(|slot| slot.position)
    }

    /// How many headers show.
    pub fn header_count(&self) -> u32 {
        self.store.n_items().saturating_sub(self.slots.borrow().len() as u32)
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

    /// What shows the text of the first row, or else its first label.
    pub fn text_widget(&self) -> Option<gtk::Widget> {
        fn labels(widget: &gtk::Widget, found: &mut Vec<gtk::Label>) {
            found.extend(widget.downcast_ref().cloned());
            children(widget).filter(WidgetExt::get_visible).for_each(|child| labels(&child, found));
        }
        let Slot { cell, text, .. } = self.slots.borrow().first()?.clone();
        let mut found = Vec::new();
        labels(cell.upcast_ref(), &mut found);
        let label = found.iter().find(|it| strings::of_label(it) == cell.text()).or(found.first());
        text.map(Cast::upcast).or(label.cloned().map(Cast::upcast))
    }
}

/// The keyword that has matched, unless the row shows that anyway.
fn unseen_keyword(row: &Row) -> Option<&str> {
    let detail = || row.item.downcast_ref().and_then(Item::detail).unwrap_or_default();
    row.keyword.as_deref().filter(|it| !row.text.contains(it) && !detail().contains(it))
}

/// Gives a cell what has changed of its row.
fn bind(cell: &Cell, row: &Row) {
    if cell.text() != row.text {
        cell.set_property("text", &row.text);
    }
    if cell.highlight().as_ref() != Some(&row.highlight) {
        cell.set_property("highlight", &row.highlight);
    }
    if cell.filter() != row.filter {
        cell.set_property("filter", &row.filter);
    }
    if cell.keyword().as_deref() != row.keyword.as_deref() {
        cell.set_property("keyword", &row.keyword);
    }
    if cell.item().as_ref() != Some(&row.item) {
        cell.set_property("item", &row.item);
    }
    if let Some(widget) = cell.parent() {
        accessible::set_name(&widget, &row.text);
        widget.set_sensitive(row.is_sensitive);
    }
}

/// The first child of a built-in cell is its picture, if it has one.
fn keep_room_for_picture(cell: &Cell, row: &Row) {
    if let Some(image) = cell.first_child().and_downcast::<gtk::Image>() {
        let has_icon = row.item.downcast_ref().and_then(Item::icon).is_some();
        set_class(&image, AWAITED, row.awaits_picture && !has_icon);
        update_visibility(&image);
    }
}
