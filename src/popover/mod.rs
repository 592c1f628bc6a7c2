//! Shows a page of rows and places itself. It knows nothing of sources or scoring.

pub(crate) mod accessible;
mod cells;
mod details;
mod frame;
mod placement;
mod pointer;
mod rows;

use std::{cell::Cell, rc::Rc};

pub(crate) use cells::Cells;
use details::Details;
use frame::Frame;
use gtk::{
    glib::{self, clone},
    pango,
    prelude::*,
};
pub(crate) use placement::Anchor;
use placement::Placement;
use rows::Rows;

use crate::{init::add_style, util::gettext};

pub(crate) struct Row {
    pub item: glib::Object,
    pub cell_type: glib::GString,
    pub text: String,
    pub highlight: pango::AttrList,
}

/// The stretch of a long list that is on screen.
#[derive(Default)]
pub(crate) struct Page {
    pub rows: Vec<Row>,
    /// The position of the first row in the whole list.
    pub first: u32,
    pub total: u32,
    pub selected: Option<u32>,
    pub loading: bool,
    /// A text further down that the width should allow for.
    pub longest: Option<String>,
}

pub(crate) enum Gesture {
    /// On the row at this position of the whole list.
    Click(u32),
    /// To this position for the first row.
    Scroll(u32),
    /// The windowing system took the popover off the screen.
    Vanished,
}

pub(crate) struct Popover {
    widget: gtk::Popover,
    frame: Frame,
    rows: Rows,
    scrollbar: gtk::Scrollbar,
    loading: gtk::Box,
    details: Details,
    /// The position of the first row, as of the last `fill`.
    first: Cell<u32>,
    right_to_left: Cell<bool>,
    placement: Cell<Option<Placement>>,
    /// Changes made by the code, not the user, are in progress.
    updating: Cell<bool>,
    tell: Box<dyn Fn(Gesture)>,
}

/// A popover that never takes the focus.
fn passive_popover(parent: &gtk::Widget) -> gtk::Popover {
    let popover = gtk::Popover::builder().autohide(false).has_arrow(false).can_focus(false).build();
    popover.add_css_class("autocomplete");
    // GTK versions differ on whether a popover's alignment is mirrored. This one's never is.
    popover.set_direction(gtk::TextDirection::Ltr);
    popover.set_cursor_from_name(Some("default"));
    popover.set_parent(parent);
    popover
}

fn set_class(widget: &impl IsA<gtk::Widget>, class: &str, on: bool) {
    if on { widget.add_css_class(class) } else { widget.remove_css_class(class) }
}

fn children(widget: &gtk::Widget) -> impl Iterator<Item = gtk::Widget> + use<> {
    std::iter::successors(widget.first_child(), WidgetExt::next_sibling)
}

/// A widget's direction is not inherited, so this sets it on each descendant.
fn set_direction(widget: &gtk::Widget, right_to_left: bool) {
    if !widget.is::<gtk::Popover>() {
        widget.set_direction(if right_to_left {
            gtk::TextDirection::Rtl
        } else {
            gtk::TextDirection::Ltr
        });
    }
    children(widget).for_each(|child| set_direction(&child, right_to_left));
}

fn loading_row() -> gtk::Box {
    let row = gtk::Box::builder().css_classes(["loading"]).visible(false).build();
    let spinner = gtk::Spinner::new();
    row.bind_property("visible", &spinner, "spinning").build();
    row.append(&spinner);
    // Translators: the last row of the list while more suggestions are on their way.
    row.append(
        &gtk::Label::builder().label(gettext("Loading…")).css_classes(["dim-label"]).build(),
    );
    row
}

impl Popover {
    pub fn new(view: &gtk::Widget, cells: Rc<Cells>, tell: impl Fn(Gesture) + 'static) -> Rc<Self> {
        add_style(&view.display());
        let rows = Rows::new(cells);
        let scrollbar = gtk::Scrollbar::new(gtk::Orientation::Vertical, gtk::Adjustment::NONE);
        scrollbar.set_halign(gtk::Align::End);
        scrollbar.add_css_class("overlay-indicator");
        let overlay = gtk::Overlay::builder().child(&rows.list).build();
        overlay.add_overlay(&scrollbar);
        let loading = loading_row();
        let column = gtk::Box::new(gtk::Orientation::Vertical, 0);
        column.append(&overlay);
        column.append(&loading);
        let frame = Frame::new(&column);
        let widget = passive_popover(view);
        widget.set_child(Some(&frame));

        let popover = Rc::new(Self {
            widget,
            frame,
            rows,
            scrollbar,
            loading,
            details: Details::new(column.upcast_ref()),
            first: Cell::default(),
            right_to_left: Cell::default(),
            placement: Cell::default(),
            updating: Cell::default(),
            tell: Box::new(tell),
        });
        popover.widget.connect_closed(clone!(
            #[weak]
            popover,
            move |_| if !popover.updating.get() {
                (popover.tell)(Gesture::Vanished);
            }
        ));
        popover.follow_pointer();
        popover
    }

    /// Has GTK load what a first list needs. No cell is made, since those are the app's code.
    pub fn warm_up(&self) {
        let layout = self.rows.list.create_pango_layout(None);
        layout.set_markup("a<b>b</b>…");
        layout.size();
        self.loading.set_visible(true);
        self.frame.content_height();
        self.loading.set_visible(false);
    }

    pub fn is_showing(&self) -> bool {
        self.widget.is_mapped()
    }

    /// Rebinds the rows. The app's cells run here, and may hide or unparent the popover.
    pub fn fill(&self, page: &Page, right_to_left: Option<bool>) {
        self.first.set(page.first);
        self.right_to_left.update(|old| right_to_left.unwrap_or(old));
        self.rows.fill(page);
        self.loading.set_visible(page.loading);
        let shown = page.rows.len() as f64;
        self.scrollbar.set_visible(f64::from(page.total) > shown);
        self.updating.set(true);
        self.scrollbar.adjustment().configure(
            page.first.into(),
            0.0,
            page.total.into(),
            1.0,
            shown,
            shown,
        );
        self.updating.set(false);
        set_direction(self.frame.upcast_ref(), self.right_to_left.get());
        self.details.set_item(
            self.rows.selected().map(|(_, cell)| cell.property("item")).unwrap_or_default(),
        );
    }

    pub fn hide(&self) {
        self.forget_placement();
        self.details.set_item(None);
        if let Some(view) = self.widget.parent().filter(|_| self.widget.get_visible()) {
            accessible::set_list(&view, None);
            self.updating.set(true);
            self.widget.set_visible(false);
            self.updating.set(false);
        }
        self.rows.release_items();
    }

    pub fn unparent(&self) {
        self.hide();
        self.details.unparent();
        self.widget.unparent();
    }
}
