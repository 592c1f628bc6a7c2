//! The pane that shows the selected item's documentation.
//!
//! Beside the list, it is a popover of its own, so that its coming and going never moves the list.
//! Where the list can have no popover, or the screen is too narrow for one, the pane is inside the
//! list's popover, at the end away from the caret's line.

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

use super::widgets::{passive_popover, present_again, set_class};
use crate::{
    editor::accessible,
    gobject::{Handlers, Relay, gettext, optional_property},
    text::characters::unspaced_script,
};

const PROPERTY: &str = "documentation";
/// Mutter may take a pane away when its list moves beside the edge of a monitor, and allow the next.
const MAX_REFUSALS: u8 = 3;
const MAX_HEIGHT: i32 = 240;
/// How many characters wide the pane is beside the list.
const WIDTH_CHARS: i32 = 32;
/// More would only be slow to lay out, and Pango takes ever longer for each line of one long word.
const MAX_CHARS: usize = 4000;
const MAX_WORD: usize = 500;
/// What the style sheet puts around the text, on both sides together.
const PADDING: i32 = 36;
/// The same beside the list, with the gap that is inside the pane's own surface. A compositor
/// refuses a popup that does not touch its parent, and does not mirror an offset.
const PADDING_BESIDE: i32 = 40;
/// What the style sheet puts above the text beside the list, and below it.
const TEXT_PADDING: i32 = 11;
/// What the style sheet puts above the first row, and below the last.
const LIST_PADDING: i32 = 7;

pub(super) struct Details(Rc<Pane>);

struct Pane {
    beside: gtk::Popover,
    inside: gtk::Box,
    scroller: gtk::ScrolledWindow,
    label: gtk::Label,
    item: RefCell<Option<(glib::Object, Handlers)>>,
    /// The list has its place, so the pane may show beside it.
    placed: Cell<bool>,
    /// How often the windowing system has taken the pane of this item away.
    refused: Cell<u8>,
    pins_list: Cell<bool>,
    /// The width and the greatest height of the text, once the list has had a place.
    room: Cell<Option<(i32, i32)>>,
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
            .overlay_scrolling(false)
            .propagate_natural_height(true)
            .build();
        let beside = passive_popover(column.upcast_ref(), |_| ());
        beside.add_css_class("details");
        beside.set_valign(gtk::Align::Start);
        beside.set_child(Some(&scroller));
        // Translators: what a screen reader calls the pane with a suggestion's documentation.
        accessible::set_name(beside.upcast_ref(), &gettext("Details"));
        let inside = gtk::Box::builder().css_classes(["details"]).visible(false).build();
        column.append(&inside);
        let (item, placed, refused, pins_list, room, widths) = Default::default();
        let pane = Rc::new(Pane {
            beside,
            inside,
            scroller,
            label,
            item,
            placed,
            refused,
            pins_list,
            room,
            widths,
        });
        pane.beside.connect_closed(clone!(
            #[weak]
            pane,
            move |beside| if pane.shows_beside() {
                pane.refused.update(|count| count + 1);
                // The pane is placed again after the next frame.
                beside.parent().iter().for_each(WidgetExt::queue_draw);
            }
        ));
        Self(pane)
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
        pane.refused.set(0);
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
        let needed = WIDTH_CHARS * character / pango::SCALE + PADDING_BESIDE;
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
            // Two characters are left for a scrollbar.
            ((list_width - PADDING) * pango::SCALE / character.max(1) - 2, limit / 3)
        } else {
            (WIDTH_CHARS, limit - 24)
        };
        label.set_width_chars(chars.max(1));
        label.set_max_width_chars(chars.max(1));
        let room = (chars.max(1) * character, height.clamp(1, MAX_HEIGHT));
        if self.0.room.replace(Some(room)) != Some(room) {
            self.0.fit_text();
        }
        self.0.update_visibility();
    }

    /// How much height the pane may add to the list's popover.
    pub fn greatest_inside(&self) -> i32 {
        self.0.room.get().filter(|_| self.0.is_inside()).map_or(0, |(_, height)| height + PADDING)
    }

    /// Goes beside the selected `row`, which is given by its top and its height. Like the list, it
    /// keeps clear of the caret's line.
    pub fn place(&self, above: bool, right_to_left: bool, row: impl Fn() -> Option<(i32, i32)>) {
        let Pane { beside, inside, .. } = &*self.0;
        self.0.placed.set(true);
        if self.0.shows_beside() {
            self.0.place_beside(above, right_to_left, row().unwrap_or_default());
        }
        set_class(beside, "solid", !beside.display().is_composited());
        if let Some(column) = inside.parent().filter(|_| inside.has_css_class("above") != above) {
            set_class(inside, "above", above);
            match above {
                true => inside.insert_after(&column, gtk::Widget::NONE),
                false => inside.insert_before(&column, gtk::Widget::NONE),
            }
        }
        self.0.update_visibility();
    }

    /// Whether the list has been seen not to move while the pane is beside it.
    pub fn pins_list(&self) -> bool {
        self.0.pins_list.get()
    }

    /// Hides the pane beside the list until the next [`Self::place`].
    pub fn step_aside(&self) {
        let refused = self.0.refused.get();
        self.0.beside.set_visible(false);
        self.0.refused.set(refused);
    }

    /// Answers a list that has not got the size which it asked for. If a compositor cannot move
    /// popups, GDK maps them anew instead, but not one that has a popup of its own.
    pub fn unpin_list(&self, list: &gtk::Popover) {
        if self.0.beside.is_visible() && list.display().backend().is_wayland() {
            self.0.pins_list.set(true);
            self.step_aside();
            present_again(list);
            self.0.update_visibility();
        }
    }

    /// Scrolls by a page. Returns false if all of the text is in sight.
    pub fn scroll(&self, down: bool) -> bool {
        let (scroller, adjustment) = (&self.0.scroller, self.0.scroller.vadjustment());
        let page = adjustment.page_size();
        adjustment.set_value(adjustment.value() + if down { page } else { -page });
        scroller.is_mapped() && adjustment.upper() > page
    }

    pub fn unparent(&self) {
        self.0.beside.unparent();
    }
}

/// As much of `text` as the pane shows.
fn readable_start(text: &str) -> String {
    let mut word = 0;
    let fits = |c: &char| {
        word = if c.is_whitespace() || unspaced_script(*c) > 0 { 0 } else { word + 1 };
        word <= MAX_WORD
    };
    text.chars().take(MAX_CHARS).take_while(fits).collect()
}

impl Pane {
    fn place_beside(&self, above: bool, right_to_left: bool, (top, height): (i32, i32)) {
        let Some(column) = self.beside.parent() else { return };
        let Some(frame) = column.parent() else { return };
        let list = frame.preferred_size().1;
        let own = self
            .scroller
            .measure(gtk::Orientation::Vertical, self.scroller.preferred_size().1.width())
            .1
            + 2 * TEXT_PADDING;
        let y = match above {
            true => (list.height() + LIST_PADDING - own).min(top - LIST_PADDING),
            false => (top + height + LIST_PADDING - own).max(-LIST_PADDING),
        };
        let side = if self.is_left(right_to_left) {
            gtk::PositionType::Left
        } else {
            gtk::PositionType::Right
        };
        let area = gdk::Rectangle::new(0, top, list.width(), 1);
        let is_there =
            self.beside.pointing_to() == (true, area) && self.beside.offset() == (0, y - top);
        if !is_there || self.beside.position() != side {
            self.beside.set_position(side);
            self.beside.set_offset(0, y - top);
            self.beside.set_pointing_to(Some(&area));
        }
    }

    /// Ends a text that is too long after a whole line, and gives it a scrollbar.
    fn fit_text(&self) {
        let Some((width, limit)) = self.room.get() else { return };
        let layout = self.label.layout().copy();
        layout.set_width(width);
        let (mut lines, mut height) = (layout.iter(), limit);
        let is_cut = layout.pixel_size().1 > limit;
        while is_cut && lines.line_yrange().1 <= limit * pango::SCALE {
            height = pango::units_to_double(lines.line_yrange().1).ceil() as i32;
            if !lines.next_line() {
                break;
            }
        }
        self.scroller.set_max_content_height(height);
        let policy = if is_cut { gtk::PolicyType::Always } else { gtk::PolicyType::External };
        self.scroller.set_vscrollbar_policy(policy);
    }

    fn shows_beside(&self) -> bool {
        let beside_list = self.beside.parent().is_some_and(|list| list.is_mapped());
        beside_list
            && !self.label.text().is_empty()
            && !self.is_inside()
            && self.refused.get() < MAX_REFUSALS
    }

    /// Whether the pane goes to the left of the list. Some compositors do not flip the popup of a
    /// popup, so under Wayland it avoids a side that would be off the screen in a maximised window.
    fn is_left(&self, right_to_left: bool) -> bool {
        let surface = self.inside.native().and_then(|list| list.surface());
        let list =
            surface.filter(|it| it.display().backend().is_wayland()).and_downcast::<gdk::Popup>();
        let Some(list) = list else { return right_to_left };
        let (needed, screen) = self.widths.get();
        // A window may be wider than one monitor.
        let screen = screen.max(list.parent().map_or(0, |window| window.width()));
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
        self.label.set_text(&readable_start(text));
        let shown = self.label.text().len() as u32;
        let styles = styles.and_then(|all| all.copy()?.filter(|it| it.start_index() < shown));
        self.label.set_attributes(styles.as_ref());
        self.scroller.vadjustment().set_value(0.0);
        self.fit_text();
        self.update_visibility();
    }

    fn update_visibility(&self) {
        let has_place = self.placed.get() || self.beside.get_visible();
        self.beside.set_visible(self.shows_beside() && has_place);
        self.inside.set_visible(!self.label.text().is_empty() && self.is_inside());
    }
}
