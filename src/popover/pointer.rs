//! Clicks, the wheel, touch and the scrollbar. Hovering selects nothing, so that a list which
//! opens under a resting pointer still accepts its first row.

use std::{cell::Cell, rc::Rc};

use gtk::{
    gdk,
    glib::{self, clone},
    prelude::*,
};

use super::{
    motions::keep_pointer_focus,
    page::{Gesture, Page},
    rows::Rows,
    second_click,
    viewport::Viewport,
    widgets::set_class,
};
use crate::editor::quirks::controller::Controller;

/// How many rows one click of the wheel scrolls.
const WHEEL_ROWS: f64 = 3.0;
/// In how many seconds a coasting list loses all but a third of its speed, as in a scrolled window.
const COASTING: f64 = 0.25;

pub(super) struct Pointer {
    /// The rows, with the scrollbar over them.
    pub area: gtk::Overlay,
    rows: Rc<Rows>,
    viewport: Viewport,
    scrollbar: gtk::Scrollbar,
    adjustment: gtk::Adjustment,
    /// The position of the first row, as of the last page.
    first: Cell<u32>,
    /// That page has one row more than fits.
    is_between_rows: Cell<bool>,
    /// How far the list was scrolled when it was pressed, in rows.
    pressed_at: Cell<f64>,
    /// The press has scrolled the list or has stopped it, so it is no click.
    has_scrolled: Cell<bool>,
    /// A finger has the list, or has let it coast. It then moves by pixels.
    is_gliding: Cell<bool>,
    coasting: Cell<Option<gtk::TickCallbackId>>,
    /// The scrollbar is being set by us, and not by the user.
    updating: Cell<bool>,
    second_click: Cell<Option<Controller>>,
    tell: Rc<dyn Fn(Gesture)>,
}

impl Pointer {
    pub fn new(popover: &gtk::Popover, rows: Rc<Rows>, tell: Rc<dyn Fn(Gesture)>) -> Rc<Self> {
        let scrollbar = gtk::Scrollbar::new(gtk::Orientation::Vertical, gtk::Adjustment::NONE);
        scrollbar.set_halign(gtk::Align::End);
        scrollbar.add_css_class("overlay-indicator");
        let viewport = Viewport::new(&rows.list);
        let area = gtk::Overlay::builder().child(&viewport).build();
        area.add_overlay(&scrollbar);
        let (first, is_between_rows, pressed_at, has_scrolled, is_gliding, coasting, updating) =
            Default::default();
        let pointer = Rc::new(Self {
            area,
            rows,
            viewport,
            adjustment: scrollbar.adjustment(),
            scrollbar,
            first,
            is_between_rows,
            pressed_at,
            has_scrolled,
            is_gliding,
            coasting,
            updating,
            second_click: Cell::default(),
            tell,
        });
        pointer.follow_scrollbar();
        pointer.follow_wheel();
        pointer.follow_presses();
        keep_pointer_focus(popover);
        pointer
    }

    pub fn show_position(&self, page: &Page) {
        let (first, total, shown) =
            (page.first.into(), page.total.into(), f64::from(page.rows_in_sight()));
        let adjustment = self.adjustment.clone();
        // The slider keeps its size until the count is known. A new list starts with the smallest.
        let known = if self.scrollbar.is_mapped() { adjustment.upper() } else { u32::MAX.into() };
        let total: f64 = if page.is_partial { known.max(total) } else { total };
        // Typing or an arrow has moved the list, if it is not where it was scrolled to.
        if self.is_gliding.get() && (self.wanted().0 != page.first || adjustment.upper() != total) {
            self.stop_gliding();
        }
        let value = if self.is_gliding.get() { adjustment.value() } else { first };
        self.first.set(page.first);
        self.is_between_rows.set(page.is_between_rows);
        self.scrollbar.set_visible(total > shown);
        self.updating.set(true);
        adjustment.configure(value, 0.0, total, 1.0, shown, shown);
        self.updating.set(false);
        self.shift_rows();
    }

    /// The first row that the scrollbar asks for, and whether that is to be partly out of sight.
    fn wanted(&self) -> (u32, bool) {
        let value = self.adjustment.value();
        if self.is_gliding.get() {
            (value as u32, value.fract() > 0.0)
        } else {
            (value.round() as u32, false)
        }
    }

    fn shift_rows(&self) {
        let hidden = if self.is_between_rows.get() { self.rows.height() } else { 0 };
        let above = self.adjustment.value().fract() * f64::from(hidden);
        self.viewport.set_hidden(hidden, above.round() as i32);
    }

    /// Returns whether the list was coasting.
    pub fn stop_gliding(&self) -> bool {
        self.is_gliding.set(false);
        self.coasting.take().map(gtk::TickCallbackId::remove).is_some()
    }

    /// Lets the list run on at a speed in rows a second, until it rests on a whole row.
    fn coast(self: &Rc<Self>, speed: f64) {
        let adjustment = self.adjustment.clone();
        let (from, last) = (adjustment.value(), adjustment.upper() - adjustment.page_size());
        let to = (from + speed * COASTING).round().min(last).max(0.0);
        let (weak, start) = (Rc::downgrade(self), glib::monotonic_time());
        let tick = self.area.add_tick_callback(move |_, clock| {
            let seconds = (clock.frame_time() - start).max(0) as f64 / 1e6;
            let left = (to - from) * (-seconds / COASTING).exp();
            let Some(pointer) = weak.upgrade() else { return glib::ControlFlow::Break };
            let has_arrived = left.abs() * f64::from(pointer.rows.height()) < 1.0;
            if has_arrived {
                pointer.stop_gliding();
            }
            adjustment.set_value(if has_arrived { to } else { to - left });
            glib::ControlFlow::Continue
        });
        if let Some(earlier) = self.coasting.replace(Some(tick)) {
            earlier.remove();
        }
    }

    fn follow_scrollbar(self: &Rc<Self>) {
        self.adjustment.connect_value_changed(clone!(
            #[weak(rename_to = pointer)]
            self,
            move |_| if !pointer.updating.get() {
                let wanted @ (first, is_between_rows) = pointer.wanted();
                if wanted != (pointer.first.get(), pointer.is_between_rows.get()) {
                    (pointer.tell)(Gesture::Scroll { first, is_between_rows });
                }
                pointer.shift_rows();
            }
        ));
        let hover = gtk::EventControllerMotion::new();
        hover.connect_contains_pointer_notify(|hover| {
            if let Some(bar) = hover.widget() {
                set_class(&bar, "hovering", hover.contains_pointer());
            }
        });
        self.scrollbar.add_controller(hover);
    }

    fn follow_wheel(self: &Rc<Self>) {
        let wheel = gtk::EventControllerScroll::new(gtk::EventControllerScrollFlags::VERTICAL);
        wheel.set_propagation_phase(gtk::PropagationPhase::Capture);
        wheel.connect_scroll(clone!(
            #[weak(rename_to = pointer)]
            self,
            #[upgrade_or]
            glib::Propagation::Stop,
            move |wheel, _, dy| {
                let by_clicks = wheel.unit() == gdk::ScrollUnit::Wheel;
                let rows =
                    if by_clicks { dy * WHEEL_ROWS } else { dy / f64::from(pointer.rows.height()) };
                let adjustment = &pointer.adjustment;
                adjustment.set_value(adjustment.value() + rows);
                glib::Propagation::Stop
            }
        ));
        self.area.add_controller(wheel);
    }

    /// One gesture serves for both, since a press is a click until it has dragged the list.
    fn follow_presses(self: &Rc<Self>) {
        let press =
            gtk::GestureDrag::builder().propagation_phase(gtk::PropagationPhase::Capture).build();
        press.connect_drag_begin(clone!(
            #[weak(rename_to = pointer)]
            self,
            move |press, x, y| {
                pointer.has_scrolled.set(pointer.stop_gliding());
                pointer.pressed_at.set(pointer.adjustment.value());
                press.set_state(match pointer.rows.has_control_at(x, y) {
                    true => gtk::EventSequenceState::Denied,
                    false => gtk::EventSequenceState::Claimed,
                });
            }
        ));
        press.connect_drag_update(clone!(
            #[weak(rename_to = pointer)]
            self,
            move |press, _, dy| if press.current_sequence().is_some() {
                let threshold = pointer.area.settings().gtk_dnd_drag_threshold();
                if dy.abs() > threshold.into() || pointer.has_scrolled.get() {
                    pointer.has_scrolled.set(true);
                    pointer.is_gliding.set(true);
                    let rows = dy / f64::from(pointer.rows.height());
                    pointer.adjustment.set_value(pointer.pressed_at.get() - rows);
                }
            }
        ));
        press.connect_end(clone!(
            #[weak(rename_to = pointer)]
            self,
            move |press, sequence| if let Some(position) = pointer.clicked(press, sequence) {
                let release = press.last_event(sequence);
                pointer.second_click.set(
                    release.and_then(|it| second_click::swallow(pointer.area.upcast_ref(), &it)),
                );
                (pointer.tell)(Gesture::Click(position));
            }
        ));
        let swipe = gtk::GestureSwipe::builder().touch_only(true).build();
        swipe.set_propagation_phase(gtk::PropagationPhase::Capture);
        swipe.connect_swipe(clone!(
            #[weak(rename_to = pointer)]
            self,
            move |_, _, speed| if pointer.has_scrolled.get() && pointer.area.is_mapped() {
                pointer.is_gliding.set(true);
                pointer.coast(-speed / f64::from(pointer.rows.height()));
            }
        ));
        // The list itself moves under the finger, so the gestures are on what holds it.
        self.viewport.add_controller(press.clone());
        self.viewport.add_controller(swipe.clone());
        swipe.group_with(&press);
    }

    /// The position of the row that `press` has been released on, if it also began there.
    fn clicked(&self, press: &gtk::GestureDrag, touch: Option<&gdk::EventSequence>) -> Option<u32> {
        use gdk::EventType::{ButtonRelease, TouchEnd};
        let released = matches!(press.last_event(touch)?.event_type(), ButtonRelease | TouchEnd);
        let ((_, from), (x, to)) = (press.start_point()?, press.point(touch)?);
        let row =
            self.rows.position_at(from).filter(|it| self.rows.position_at(to) == Some(*it))?;
        let unmoved = !self.has_scrolled.get() && self.adjustment.value() == self.pressed_at.get();
        (released && unmoved && self.rows.list.contains(x, to)).then_some(row)
    }
}
