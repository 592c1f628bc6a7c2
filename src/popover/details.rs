//! The pane that shows the selected item's documentation.
//!
//! Beside the list, it is a popover of its own, so that its coming and going never moves the list.
//! On a screen that is too narrow for that, it is inside the list's popover, at the end away from
//! the caret's line.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{
    gdk,
    glib::{self, clone},
    pango,
    prelude::*,
};

use super::widgets::{passive_popover, set_class};
use crate::{
    accessible,
    glue::{Handlers, Relay, gettext, optional_property},
};

const PROPERTY: &str = "documentation";
const MAX_HEIGHT: i32 = 240;
/// How many characters wide the pane is beside the list.
const WIDTH_CHARS: i32 = 32;
/// More would only be slow to lay out.
const MAX_CHARS: usize = 4000;
/// From the list's rows to the pane: the popover's padding and a gap.
const DISTANCE: i32 = 9;
/// What the style sheet puts around the text, on both sides together.
const PADDING: i32 = 26;

pub(super) struct Details(Rc<Pane>);

struct Pane {
    beside: gtk::Popover,
    inside: gtk::Box,
    scroller: gtk::ScrolledWindow,
    label: gtk::Label,
    item: RefCell<Option<(glib::Object, Handlers)>>,
    /// The list has its place, so the pane may show beside it.
    placed: Cell<bool>,
    /// The width that the pane needs beside the list, and that of the screen.
    widths: Cell<(i32, i32)>,
}

impl Details {
    /// `column` holds the rows.
    pub fn new(column: &gtk::Box) -> Self {
        let label = gtk::Label::builder()
            .wrap(true)
            .wrap_mode(pango::WrapMode::WordChar)
            .hexpand(true)
            .xalign(0.0)
            .yalign(0.0)
            .build();
        let scroller = gtk::ScrolledWindow::builder()
            .child(&label)
            .hscrollbar_policy(gtk::PolicyType::Never)
            .vscrollbar_policy(gtk::PolicyType::External)
            .propagate_natural_height(true)
            .build();
        let beside = passive_popover(column.upcast_ref());
        beside.add_css_class("details");
        beside.set_child(Some(&scroller));
        // Translators: what a screen reader calls the pane with a suggestion's documentation.
        accessible::set_name(beside.upcast_ref(), &gettext("Details"));
        let inside = gtk::Box::builder().css_classes(["details"]).visible(false).build();
        column.append(&inside);
        let (item, placed, widths) = Default::default();
        Self(Rc::new(Pane { beside, inside, scroller, label, item, placed, widths }))
    }

    /// Follows the `documentation` property of `item`, whatever its class.
    pub fn set_item(&self, item: Option<glib::Object>) {
        let pane = &self.0;
        if pane.item.borrow().as_ref().map(|(item, _)| item) == item.as_ref() {
            return;
        }
        pane.item.replace(item.map(|item| {
            let read = Relay::new(clone!(
                #[weak]
                pane,
                move || pane.read()
            ));
            let mut handlers = Handlers::default();
            handlers.watch(&item, |spec| spec.name().starts_with(PROPERTY), read);
            (item, handlers)
        }));
        pane.placed.set(false);
        pane.read();
    }

    /// Goes beside a list of this width if one side is sure to have room, and else inside it.
    /// `limit` is the list's greatest height.
    pub fn make_room(&self, list_width: i32, screen_width: i32, limit: i32) {
        let Pane { beside, inside, scroller, label, .. } = &*self.0;
        let metrics = inside.pango_context().metrics(None, None);
        // This is how a label turns characters into a width.
        let character = metrics.approximate_char_width().max(metrics.approximate_digit_width());
        let needed = WIDTH_CHARS * character / pango::SCALE + PADDING + DISTANCE;
        self.0.widths.set((needed, screen_width));
        let is_inside = list_width + 2 * needed > screen_width;
        if is_inside != self.0.is_inside() {
            if is_inside {
                beside.set_child(gtk::Widget::NONE);
                inside.append(scroller);
            } else {
                inside.remove(scroller);
                beside.set_child(Some(scroller));
            }
        }
        let (chars, height) = if is_inside {
            ((list_width - PADDING) * pango::SCALE / character.max(1), limit / 3)
        } else {
            (WIDTH_CHARS, limit - 16)
        };
        label.set_width_chars(chars.max(1));
        label.set_max_width_chars(chars.max(1));
        scroller.set_max_content_height(height.clamp(1, MAX_HEIGHT));
        self.0.update_visibility();
    }

    /// How much height the pane may add to the list's popover.
    pub fn greatest_inside(&self) -> i32 {
        if self.0.is_inside() { self.0.scroller.max_content_height() + PADDING } else { 0 }
    }

    /// Grows away from the caret's line, as the list does.
    pub fn place(&self, above: bool, right_to_left: bool) {
        let Pane { beside, inside, .. } = &*self.0;
        beside.set_valign(if above { gtk::Align::End } else { gtk::Align::Start });
        let (side, distance) = match self.0.is_left(right_to_left) {
            true => (gtk::PositionType::Left, -DISTANCE),
            false => (gtk::PositionType::Right, DISTANCE),
        };
        beside.set_position(side);
        beside.set_offset(distance, if above { 5 } else { -5 });
        set_class(beside, "solid", !beside.display().is_composited());
        if let Some(column) = inside.parent().filter(|_| inside.has_css_class("above") != above) {
            set_class(inside, "above", above);
            match above {
                true => inside.insert_after(&column, gtk::Widget::NONE),
                false => inside.insert_before(&column, gtk::Widget::NONE),
            }
        }
        self.0.placed.set(true);
        self.0.update_visibility();
    }

    /// Hides the pane beside the list until the next [`Self::place`].
    pub fn step_aside(&self) {
        self.0.beside.set_visible(false);
    }

    pub fn unparent(&self) {
        self.0.beside.unparent();
    }
}

impl Pane {
    /// Whether the pane goes to the left of the list. Some compositors do not flip the popup of a
    /// popup, so under Wayland it avoids a side that would be off the screen in a maximised window.
    fn is_left(&self, right_to_left: bool) -> bool {
        let surface = self.inside.native().and_then(|list| list.surface());
        let list =
            surface.filter(|it| it.display().backend().is_wayland()).and_downcast::<gdk::Popup>();
        let Some(list) = list else { return right_to_left };
        let (needed, screen) = self.widths.get();
        let (fits_left, fits_right) =
            (list.position_x() >= needed, list.position_x() + list.width() + needed <= screen);
        if right_to_left { fits_left || !fits_right } else { !fits_right }
    }

    fn is_inside(&self) -> bool {
        self.inside.first_child().is_some()
    }

    fn read(&self) {
        let item = self.item.borrow().as_ref().map(|(item, _)| item.clone());
        let text: String =
            item.as_ref().and_then(|item| optional_property(item, PROPERTY)).unwrap_or_default();
        let styles: Option<pango::AttrList> =
            item.and_then(|item| optional_property(&item, "documentation-attributes"));
        // The attributes count bytes from the start.
        let text = if styles.is_some() { text.trim_end() } else { text.trim() };
        self.label.set_text(&text.chars().take(MAX_CHARS).collect::<String>());
        self.label.set_attributes(styles.as_ref());
        self.scroller.vadjustment().set_value(0.0);
        self.update_visibility();
    }

    fn update_visibility(&self) {
        let has_text = !self.label.text().is_empty();
        let beside_list = self.beside.parent().is_some_and(|list| list.is_mapped());
        let may_show = beside_list && (self.placed.get() || self.beside.get_visible());
        self.beside.set_visible(has_text && may_show && !self.is_inside());
        self.inside.set_visible(has_text && self.is_inside());
    }
}
