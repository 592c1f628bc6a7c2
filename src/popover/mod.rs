//! Shows a page of rows and places itself. It knows nothing of sources or scoring.

pub(crate) mod cell;
mod cells;
mod details;
mod frame;
mod motions;
mod page;
mod placement;
mod pointer;
mod row_text;
mod rows;
mod second_click;
mod touch;
mod viewport;
mod widgets;

use std::{
    cell::{Cell, OnceCell},
    rc::{Rc, Weak},
};

pub(crate) use cells::Cells;
use details::Details;
use frame::ListFrame;
use gtk::{
    glib::{self, clone},
    prelude::*,
};
pub(crate) use page::{Gesture, Page, Row};
use placement::{Parts, Placement};
use pointer::Pointer;
use rows::Rows;
pub(crate) use touch::follow_touches;
pub(crate) use widgets::passive_popover;
use widgets::set_direction;
#[cfg(feature = "lsp")]
pub(crate) use {
    motions::keep_pointer_focus,
    placement::{is_above, point_at, screen, side},
    widgets::{char_width, set_class},
};

use crate::{
    editor::{Anchor, accessible},
    gobject::{add_style, gettext},
};

pub(crate) struct Popover {
    widget: gtk::Popover,
    frame: ListFrame,
    rows: Rc<Rows>,
    pointer: Rc<Pointer>,
    loading: gtk::Box,
    no_matches: gtk::Label,
    details: Details,
    right_to_left: Cell<bool>,
    placement: Cell<Option<Placement>>,
    /// We are showing or hiding the popover, so its closing is no news from the windowing system.
    is_switching: Cell<bool>,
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
        let (rows, tell) = (Rows::new(cells), Rc::new(tell));
        let (column, loading) = (gtk::Box::new(gtk::Orientation::Vertical, 0), loading_row());
        let known = Rc::new(OnceCell::<Weak<Self>>::new());
        let widget = passive_popover(
            view,
            clone!(
                #[strong]
                known,
                move |list| {
                    if let Some(popover) = known.get().and_then(Weak::upgrade) {
                        popover.details.unpin_list(list);
                    }
                }
            ),
        );
        widget.add_css_class("menu");
        let pointer = Pointer::new(&widget, rows.clone(), tell.clone());
        column.append(&pointer.area);
        column.append(&loading);
        let no_matches = gtk::Label::builder().css_classes(["no-matches", "dim-label"]).xalign(0.0);
        let no_matches =
            no_matches.ellipsize(gtk::pango::EllipsizeMode::End).visible(false).build();
        column.append(&no_matches);
        let frame = ListFrame::new(&column);
        widget.set_child(Some(&frame));

        let popover = Rc::new(Self {
            widget,
            frame,
            rows,
            pointer,
            loading,
            no_matches,
            details: Details::new(&column),
            right_to_left: Cell::default(),
            placement: Cell::default(),
            is_switching: Cell::default(),
        });
        known.get_or_init(|| Rc::downgrade(&popover));
        popover.widget.connect_closed(clone!(
            #[weak]
            popover,
            move |_| if !popover.is_switching.get() {
                tell(Gesture::Vanished);
            }
        ));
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

    /// Whether `surface` is the list's, or that of a popup of the list's.
    pub fn has_surface(&self, surface: &gtk::gdk::Surface) -> bool {
        let native = gtk::Native::for_surface(surface);
        native.is_some_and(|it| it == self.widget || it.is_ancestor(&self.widget))
    }

    pub fn is_showing(&self) -> bool {
        self.widget.is_mapped()
    }

    /// Rebinds the rows. The app's cells run here, and may hide or unparent the popover.
    pub fn fill(&self, page: &Page, right_to_left: Option<bool>) {
        self.right_to_left.update(|old| right_to_left.unwrap_or(old));
        self.rows.fill(page);
        self.loading.set_visible(page.loading);
        self.no_matches.set_visible(page.empty_text.is_some());
        if let Some(text) = &page.empty_text {
            self.no_matches.set_text(text);
        }
        self.pointer.show_position(page);
        set_direction(self.frame.upcast_ref(), self.right_to_left.get());
        self.details.set_item(self.rows.selected());
    }

    /// Returns false if there is no documentation to scroll.
    pub fn scroll_details(&self, down: bool) -> bool {
        self.is_showing() && self.details.scroll(down)
    }

    /// How many of the wanted rows the screen has room for, once that is known.
    pub fn room(&self) -> Option<u32> {
        self.placement.get().map(|placement| placement.rows)
    }

    /// Has the next [`Self::place`] work out again how many of `rows` fit. Other rows may be shorter.
    pub fn forget_room(&self, rows: u32) {
        self.placement.update(|known| {
            known.map(|mut placement| {
                placement.rows = rows;
                placement
            })
        });
    }

    /// Has the next [`Self::place`] choose the side and the size anew.
    pub fn forget_placement(&self) {
        self.placement.take();
    }

    /// Opens the popover, or fits the open one to its rows and its word. If it has more rows than
    /// there is [room](Self::room) for, it stays as it is until the caller comes back with fewer.
    pub fn place(&self, anchor: Anchor, rows: u32, longest: Option<&str>) {
        let Some(view) = self.widget.parent().filter(WidgetExt::is_mapped) else { return };
        let Self { widget, frame, details, .. } = self;
        let parts = Parts { view: &view, popover: widget, frame, rows: &self.rows, details };
        let known = self.placement.get().filter(|known| known.suits(&parts, anchor));
        let mut placement = known.unwrap_or_else(|| Placement::new(&parts, anchor, rows, longest));
        placement.fit(&parts);
        if placement.rows >= self.rows.count() {
            self.is_switching.set(true);
            placement.present(&parts, anchor);
            self.is_switching.set(false);
        }
        self.placement.set(Some(placement));
        if self.is_showing() {
            accessible::set_controls(&view, self.rows.list.upcast_ref(), true);
        }
    }

    pub fn hide(&self) {
        self.forget_placement();
        self.pointer.stop_gliding();
        self.details.set_item(None);
        if let Some(view) = self.widget.parent().filter(|_| self.widget.get_visible()) {
            accessible::set_controls(&view, self.rows.list.upcast_ref(), false);
            self.is_switching.set(true);
            self.widget.set_visible(false);
            self.is_switching.set(false);
        }
        self.rows.release_items();
    }

    pub fn unparent(&self) {
        self.hide();
        self.details.unparent();
        self.widget.unparent();
    }
}
