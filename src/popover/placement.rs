//! Where the popover goes and how big it is.
//!
//! Its side and its number of rows are decided once, when it opens, for the greatest height that
//! it can reach. That is less than half of the screen, so one side always has room. Its width
//! never shrinks, and grows only for a row that would be cut off.

use gtk::{gdk, pango, prelude::*};

use super::{Popover, accessible, set_class};

/// The least and the greatest width, in average characters of the list's font.
const WIDTHS: (i32, i32) = (30, 72);

/// What panels, and the popover's own padding, may take of half the screen's height.
const SCREEN_MARGIN: i32 = 48;

/// The word's place in the view's coordinates.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Anchor {
    /// Its leading edge: the right one if it runs from right to left.
    pub x: i32,
    pub top: i32,
    pub height: i32,
    pub right_to_left: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Placement {
    anchor: Anchor,
    width: i32,
    /// The height that the list may take, if the screen is known.
    limit: Option<i32>,
    rows: Option<u32>,
    /// The natural size that was last presented.
    presented: (i32, i32),
}

impl Popover {
    /// How many of the wanted rows the screen has room for.
    pub fn room(&self) -> Option<u32> {
        self.placement.get()?.rows
    }

    pub fn forget_placement(&self) {
        self.placement.take();
    }

    /// Opens the popover, or fits the open one to its new rows.
    pub fn place(&self, anchor: Anchor, rows: u32, longest: Option<&str>) {
        let Some(view) = self.widget.parent().filter(WidgetExt::is_mapped) else { return };
        let (least, most) = self.width_limits();
        let content = self.frame.content_width();
        let placed = self
            .placement
            .get()
            .filter(|placed| placed.anchor.right_to_left == anchor.right_to_left);
        let mut placement = placed.unwrap_or_else(|| {
            // With some slack, so that letters turning bold do not widen it.
            let wanted = content + longest.map_or(0, |text| self.rows.shortfall(text));
            self.open(&view, anchor, (wanted + wanted / 8).clamp(least, most), rows)
        });
        if content > placement.width {
            placement.width = (content + least / 4).min(most);
        }
        self.frame.set_width(placement.width);
        if let Some(limit) = placement.limit {
            let spare = limit - self.frame.content_height();
            let fit = self.rows.count() as i32 + spare.div_euclid(self.rows.height());
            placement.rows = Some((fit.max(1) as u32).min(placement.rows.unwrap_or(rows)));
        }
        self.placement.set(Some(placement));
        if placement.rows.is_some_and(|rows| rows < self.rows.count()) {
            // The caller comes back with fewer rows.
            return;
        }
        self.follow(anchor);
        if self.is_showing() {
            accessible::set_list(&view, Some(self.rows.list.upcast_ref()));
            self.rows.expose_selection(&view);
        }
    }

    /// Moves with the word. GTK presents a popover again only if its parent is made to, which
    /// somebody else's view is not.
    pub fn follow(&self, anchor: Anchor) {
        let Some(mut placement) = self.placement.get() else { return };
        let natural = self.widget.preferred_size().1;
        let size = (natural.width(), natural.height());
        if (placement.anchor, placement.presented) != (anchor, size) {
            placement.anchor = Anchor { right_to_left: placement.anchor.right_to_left, ..anchor };
            placement.presented = size;
            self.placement.set(Some(placement));
            self.point_at(placement.anchor);
        }
        self.details.place(self.is_above(), anchor.right_to_left, placement.limit);
    }

    /// Presents the popover at its greatest height, to learn which side the windowing system
    /// gives it. It is back to its real size before it is painted.
    fn open(&self, view: &gtk::Widget, anchor: Anchor, width: i32, rows: u32) -> Placement {
        let popover = &self.widget;
        set_class(popover, "solid", !view.display().is_composited());
        popover.set_position(gtk::PositionType::Bottom);
        popover.set_halign(if anchor.right_to_left { gtk::Align::End } else { gtk::Align::Start });
        self.frame.set_width(width);
        // One row more, for the loading row.
        let tallest = self.frame.content_height().max(self.rows.height() * (rows as i32 + 1));
        let limit = screen_height(view).map(|height| (height - anchor.height) / 2 - SCREEN_MARGIN);
        self.frame.force_height(Some(tallest.min(limit.unwrap_or(tallest)).max(1)));
        self.point_at(anchor);
        popover.set_visible(true);

        let natural = popover.preferred_size().1;
        if self.is_above() {
            popover.set_position(gtk::PositionType::Top);
        }
        if self.is_showing() {
            popover.allocate(natural.width(), natural.height(), -1, None);
            popover.set_offset(self.text_offset(anchor.right_to_left), 0);
        }
        self.frame.force_height(None);
        Placement { anchor, width, limit, rows: None, presented: (0, 0) }
    }

    /// How far the popover must shift for its rows' text to line up with the word.
    fn text_offset(&self, right_to_left: bool) -> i32 {
        let edge = |bounds: gtk::graphene::Rect| {
            bounds.x() + if right_to_left { bounds.width() } else { 0.0 }
        };
        let contents =
            self.frame.parent().and_then(|contents| contents.compute_bounds(&self.widget));
        let text = self.rows.text_label().and_then(|label| label.compute_bounds(&self.widget));
        contents
            .zip(text)
            .map_or(0, |(contents, text)| (edge(contents) - edge(text)).round() as i32)
    }

    fn is_above(&self) -> bool {
        use gdk::Gravity::{North, NorthEast, NorthWest};
        let popup = self.widget.surface().and_downcast::<gdk::Popup>();
        popup.is_some_and(|popup| matches!(popup.rect_anchor(), North | NorthEast | NorthWest))
    }

    fn point_at(&self, anchor: Anchor) {
        // Before 4.12, GTK counts from the corner of the parent's border instead of its content.
        let view = self.widget.parent().filter(|_| gtk::minor_version() < 12);
        let border = view.and_then(|view| view.compute_bounds(&view));
        let (dx, dy) = border.map_or((0, 0), |border| (border.x() as i32, border.y() as i32));
        let x = anchor.x - i32::from(anchor.right_to_left);
        self.widget.set_pointing_to(Some(&gdk::Rectangle::new(
            x - dx,
            anchor.top - dy - 1,
            1,
            anchor.height + 2,
        )));
    }

    fn width_limits(&self) -> (i32, i32) {
        let character = self.frame.pango_context().metrics(None, None).approximate_char_width();
        (WIDTHS.0 * character / pango::SCALE, WIDTHS.1 * character / pango::SCALE)
    }
}

fn screen_height(view: &gtk::Widget) -> Option<i32> {
    let display = view.display();
    let (monitors, surface) = (display.monitors(), view.root()?.surface()?);
    // Under X11, asking takes round trips to the server.
    let monitor = (monitors.n_items() > 1).then(|| display.monitor_at_surface(&surface)).flatten();
    let monitor = monitor.or_else(|| monitors.item(0).and_downcast())?;
    Some(monitor.geometry().height())
}
