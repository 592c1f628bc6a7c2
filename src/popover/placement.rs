//! Where the popover goes and how big it is.
//!
//! Its side is decided once, when it opens, for the greatest height that it can reach. That is
//! less than half of the screen, so one side always has room. Its width never shrinks, and grows
//! only for a row that would be cut off. The list of a whole entry is as wide as that instead.
//!
//! Each time that the popover is presented, the app waits for the windowing system. So a list that
//! opens with all of its rows is presented just once, and keeps no room for a loading row. If such
//! a row would later push it to the other side, it shows fewer rows instead.
//!
//! A client is not told where an on-screen keyboard is. So after a touch, the list goes above its
//! word if it can, and is short enough to stay clear of the lowest third of the screen otherwise.

use gtk::{gdk, prelude::*};

use super::{
    details::Details,
    frame::ListFrame,
    rows::Rows,
    touch::is_touching,
    widgets::{char_width, natural_width, set_class},
};
use crate::{
    editor::{Anchor, quirks::popup_grab},
    gobject::optional_property,
};

/// The least and the greatest width, in average characters of the list's font.
const WIDTHS: [f64; 2] = [30.0, 72.0];

/// What panels, and the popover's own padding, may take of half the screen's height.
const SCREEN_MARGIN: i32 = 48;

/// What the popover's padding and border take of the screen's width.
const PADDING: i32 = 4;

/// The widgets that a placement measures and moves.
pub(super) struct Parts<'a> {
    pub view: &'a gtk::Widget,
    pub popover: &'a gtk::Popover,
    pub frame: &'a ListFrame,
    pub rows: &'a Rows,
    pub details: &'a Details,
}

/// What the windowing system was last asked for.
#[derive(Clone, Copy, PartialEq)]
struct Presented {
    anchor: Anchor,
    size: (i32, i32),
    offset: i32,
}

/// What holds from when the popover opens until it closes.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    right_to_left: bool,
    char_width: f64,
    screen_width: i32,
    width: i32,
    /// The width of the entry that the list lines up with, if it does.
    entry_width: Option<i32>,
    /// The height that the list may take.
    limit: i32,
    /// How many of the wanted rows fit into that height.
    pub rows: u32,
    /// The side that it would like until it has opened, and then the side that it has got.
    is_above: bool,
    /// The height that the list has been seen to have room for on that side.
    tried_height: i32,
    /// How far the rows' text is from the popover's edge, without the pictures before it.
    inset: i32,
    presented: Option<Presented>,
}

impl Placement {
    pub fn new(parts: &Parts, anchor: Anchor, rows: u32, longest: Option<&str>) -> Self {
        let (screen, is_touch) = (screen(parts.view), is_touching());
        let usable = |height: i32| if is_touch { height * 2 / 3 } else { height };
        for (class, is_on) in [
            ("touch", is_touch),
            ("for-entry", anchor.width.is_some()),
            ("compact", is_monospace(parts.view)),
            ("high-contrast", has_high_contrast(parts.view)),
        ] {
            set_class(parts.popover, class, is_on);
        }

        let mut placement = Self {
            right_to_left: anchor.right_to_left,
            char_width: char_width(parts.frame),
            screen_width: screen.map_or(i32::MAX, |screen| screen.width()),
            width: 0,
            entry_width: anchor.width,
            limit: screen.map_or(i32::MAX / 2, |it| {
                (usable(it.height()) - anchor.height) / 2 - SCREEN_MARGIN
            }),
            rows,
            is_above: is_touch,
            tried_height: 0,
            inset: 0,
            presented: None,
        };
        parts.rows.line_up();
        let wanted =
            natural_width(&parts.rows.list) + longest.map_or(0, |it| parts.rows.shortfall(it));
        // With some slack, so that letters turning bold do not widen it.
        let [least, most] = placement.width_limits();
        placement.width = (wanted + wanted / 8).clamp(least, most);
        placement
    }

    /// Whether it still holds. Another direction or font needs a new placement.
    pub fn suits(&self, parts: &Parts, anchor: Anchor) -> bool {
        (self.right_to_left, self.entry_width) == (anchor.right_to_left, anchor.width)
            && self.char_width == char_width(parts.frame)
    }

    fn width_limits(&self) -> [i32; 2] {
        WIDTHS.map(|chars| ((chars * self.char_width) as i32).min(self.screen_width - PADDING))
    }

    /// Widens the list for its rows, and works out how many of them fit.
    pub fn fit(&mut self, parts: &Parts) {
        parts.rows.line_up();
        let (content, [least, most]) = (natural_width(&parts.rows.list), self.width_limits());
        if let Some(width) = self.entry_width {
            let contents = parts.frame.parent();
            let padding = contents.map_or(0, |it| natural_width(&it) - natural_width(parts.frame));
            // Beside a narrow entry, it is as wide as its rows need to be read.
            let readable =
                (content + least / 10).max(self.width * i32::from(self.presented.is_some()));
            self.width = (width.min(self.screen_width) - padding).max(readable.min(least));
        } else if content > self.width {
            self.width = (content + least / 4).min(most);
        }
        parts.frame.set_width(self.width);
        let screen_width = if popup_grab::is_needed(parts.view) { 0 } else { self.screen_width };
        parts.details.make_room(self.width, screen_width, self.limit);
        self.fit_rows(parts);
    }

    fn fit_rows(&mut self, parts: &Parts) {
        let spare = self.limit - parts.frame.content_height();
        let fit = parts.rows.count() as i32 + spare.div_euclid(parts.rows.height());
        self.rows = self.rows.min(fit.max(1) as u32);
    }

    /// Opens the popover or moves it with the word. GTK presents a popover again only if its
    /// parent is made to, which somebody else's view is not.
    pub fn present(&mut self, parts: &Parts, anchor: Anchor) {
        let popover = parts.popover;
        if self.presented.is_none() {
            self.prepare(parts, anchor);
        }
        let inset = if anchor.width.is_some() { 0 } else { self.inset + parts.rows.indent() };
        let offset = if self.right_to_left { inset } else { -inset };
        popover.set_offset(offset, 0);

        let wanted = || {
            let natural = popover.preferred_size().1;
            Some(Presented { anchor, size: (natural.width(), natural.height()), offset })
        };
        if self.presented != wanted() {
            if parts.details.pins_list() {
                parts.details.step_aside();
            }
            match self.presented {
                Some(last) => self.present_again(popover, anchor, last.anchor),
                None => self.open(parts, anchor, offset),
            }
            // A popover has no size until it shows.
            self.presented = wanted();
            if self.is_above != is_above(popover) {
                self.limit = self.limit.min(self.tried_height);
                self.fit_rows(parts);
            }
        }
        parts.details.place(is_above(popover), self.right_to_left, || parts.rows.selected_span());
    }

    fn prepare(&mut self, parts: &Parts, anchor: Anchor) {
        let popover = parts.popover;
        set_class(popover, "solid", !parts.view.display().is_composited());
        popover.set_position(side(self.is_above));
        popover.set_halign(if self.right_to_left { gtk::Align::End } else { gtk::Align::Start });
        if anchor.width.is_none() {
            self.inset = self.text_inset(parts).map_or(0, |inset| inset - parts.rows.indent());
        }
    }

    /// Shows the popover as if it had its greatest height, to learn which side the windowing
    /// system gives it. It is in its real place before it is painted.
    fn open(&mut self, parts: &Parts, anchor: Anchor, offset: i32) {
        let (popover, growth) = (parts.popover, self.growth(parts));
        self.tried_height = parts.frame.content_height() + growth;
        if parts.view.display().backend().is_x11() {
            // Pushing the popover down tells the same without a resize, which X11 might show.
            // Wayland would push it down on the other side too.
            popover.set_offset(offset, if self.is_above { -growth } else { growth });
        } else {
            parts.frame.set_extra_height(growth);
        }
        point_at(popover, anchor);
        if !popover.is_visible() {
            popup_grab::show(popover);
        }

        popover.set_offset(offset, 0);
        parts.frame.set_extra_height(0);
        self.is_above = is_above(popover);
        if growth > 0 {
            self.present_again(popover, anchor, anchor);
        }
    }

    /// Presents the open popover on the side that it has got, with as few calls as will do.
    /// Each is slow, since it waits for the windowing system.
    fn present_again(&self, popover: &gtk::Popover, anchor: Anchor, last: Anchor) {
        let is_flipped = popover.position() != side(self.is_above);
        popover.set_position(side(self.is_above));
        if !is_flipped || anchor != last {
            point_at(popover, anchor);
        }
    }

    /// How much taller the list may become.
    fn growth(&self, Parts { rows, frame, details, .. }: &Parts) -> i32 {
        if rows.count() >= self.rows && details.greatest_inside() == 0 {
            return 0;
        }
        // There is one row more, for the loading row.
        let all_rows = rows.height() * (self.rows + 1 + rows.header_count()) as i32;
        ((all_rows + details.greatest_inside()).min(self.limit) - frame.content_height()).max(0)
    }

    /// How far the first row's text is from the popover's leading edge.
    fn text_inset(&self, parts: &Parts) -> Option<i32> {
        // Only the contents are laid out for this. Under Wayland the popover's surface has no size
        // yet, and laying out the popover would have pixman print an error.
        let contents = parts.frame.parent()?;
        let natural = contents.preferred_size().1;
        contents.allocate(natural.width(), natural.height(), -1, None);
        parts.popover.queue_allocate();
        let edge = |widget: &gtk::Widget| {
            let bounds = widget.compute_bounds(&contents)?;
            Some(if self.right_to_left { -bounds.x() - bounds.width() } else { bounds.x() })
        };
        Some((edge(&parts.rows.text_widget()?)? - edge(&contents)?).round() as i32)
    }
}

/// Whether one of GTK's own themes with high contrast is in use.
fn has_high_contrast(view: &gtk::Widget) -> bool {
    const MORE: i32 = 2;
    let theme =
        std::env::var("GTK_THEME").ok().or(view.settings().gtk_theme_name().map(String::from));
    theme.is_some_and(|it| ["HighContrast", "-hc", ":hc"].iter().any(|sign| it.contains(sign)))
        || optional_property(&view.settings(), "gtk-interface-contrast") == Some(MORE)
}

/// Whether the view shows code, whose rows are denser than a menu's.
fn is_monospace(view: &gtk::Widget) -> bool {
    let width = |text| view.create_pango_layout(Some(text)).size().0;

    width("i") == width("m")
}

pub(crate) fn side(is_above: bool) -> gtk::PositionType {
    if is_above { gtk::PositionType::Top } else { gtk::PositionType::Bottom }
}

pub(crate) fn is_above(popover: &gtk::Popover) -> bool {
    use gdk::Gravity::{North, NorthEast, NorthWest};
    let popup = popover.surface().and_downcast::<gdk::Popup>();
    popup.is_some_and(|popup| matches!(popup.rect_anchor(), North | NorthEast | NorthWest))
}

/// This also presents a popover that shows.
pub(crate) fn point_at(popover: &gtk::Popover, anchor: Anchor) {
    // Before 4.12, GTK counts from the corner of the parent's border instead of its content.
    let view = popover.parent().filter(|_| gtk::minor_version() < 12);
    let border = view.and_then(|view| view.compute_bounds(&view));
    let (dx, dy) = border.map_or((0, 0), |border| (border.x() as i32, border.y() as i32));
    // Elsewhere the style sheet has the gap to an entry.
    let gap = if popover.has_css_class("solid") && anchor.width.is_some() { 6 } else { 1 };
    let (x, y) = (anchor.x - i32::from(anchor.right_to_left) - dx, anchor.top - dy - gap);
    popover.set_pointing_to(Some(&gdk::Rectangle::new(x, y, 1, anchor.height + 2 * gap)));
}

/// The monitor that the view's window is on.
pub(crate) fn screen(view: &gtk::Widget) -> Option<gdk::Rectangle> {
    let display = view.display();
    let (monitors, surface) = (display.monitors(), view.root()?.surface()?);
    // Under X11, asking takes round trips to the server.
    let monitor = (monitors.n_items() > 1).then(|| display.monitor_at_surface(&surface)).flatten();
    Some(monitor.or_else(|| monitors.item(0).and_downcast())?.geometry())
}
