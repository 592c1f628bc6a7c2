//! Clicks, the wheel, touch and the scrollbar. Hovering selects nothing, so that a list which
//! opens under a resting pointer still accepts its first row.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{
    gdk,
    glib::{self, clone},
    prelude::*,
};

use super::{
    page::{Gesture, Page},
    rows::Rows,
    widgets::set_class,
};

/// How many rows one click of the wheel scrolls.
const WHEEL_ROWS: f64 = 3.0;

pub(super) struct Pointer {
    /// The rows, with the scrollbar over them.
    pub area: gtk::Overlay,
    rows: Rc<Rows>,
    scrollbar: gtk::Scrollbar,
    /// The position of the first row, as of the last page.
    first: Cell<u32>,
    first_at_press: Cell<u32>,
    /// The scrollbar is being set by us, and not by the user.
    updating: Cell<bool>,
    tell: Rc<dyn Fn(Gesture)>,
}

impl Pointer {
    pub fn new(popover: &gtk::Popover, rows: Rc<Rows>, tell: Rc<dyn Fn(Gesture)>) -> Rc<Self> {
        let scrollbar = gtk::Scrollbar::new(gtk::Orientation::Vertical, gtk::Adjustment::NONE);
        scrollbar.set_halign(gtk::Align::End);
        scrollbar.add_css_class("overlay-indicator");
        let area = gtk::Overlay::builder().child(&rows.list).build();
        area.add_overlay(&scrollbar);
        let (first, first_at_press, updating) = Default::default();
        let pointer =
            Rc::new(Self { area, rows, scrollbar, first, first_at_press, updating, tell });
        pointer.follow_scrollbar();
        pointer.follow_wheel();
        pointer.follow_presses();
        keep_pointer_focus(popover);
        pointer
    }

    pub fn show_position(&self, page: &Page) {
        let (first, total, shown) = (page.first.into(), page.total.into(), page.rows.len() as f64);
        self.first.set(page.first);
        self.scrollbar.set_visible(total > shown);
        self.updating.set(true);
        self.scrollbar.adjustment().configure(first, 0.0, total, 1.0, shown, shown);
        self.updating.set(false);
    }

    fn follow_scrollbar(self: &Rc<Self>) {
        self.scrollbar.adjustment().connect_value_changed(clone!(
            #[weak(rename_to = pointer)]
            self,
            move |adjustment| {
                let first = adjustment.value().round() as u32;
                if !pointer.updating.get() && first != pointer.first.get() {
                    (pointer.tell)(Gesture::Scroll(first));
                }
            }
        ));
        let hover = gtk::EventControllerMotion::new();
        hover.connect_contains_pointer_notify(|hover| {
            hover.widget().inspect(|bar| set_class(bar, "hovering", hover.contains_pointer()));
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
                let adjustment = pointer.scrollbar.adjustment();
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
                pointer.first_at_press.set(pointer.first.get());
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
                let rows = dy / f64::from(pointer.rows.height());
                let first = f64::from(pointer.first_at_press.get());
                pointer.scrollbar.adjustment().set_value(first - rows);
            }
        ));
        press.connect_end(clone!(
            #[weak(rename_to = pointer)]
            self,
            move |press, sequence| if let Some(position) = pointer.clicked(press, sequence) {
                (pointer.tell)(Gesture::Click(position));
            }
        ));
        self.rows.list.add_controller(press);
    }

    /// The position of the row that `press` has been released on, if it also began there.
    fn clicked(&self, press: &gtk::GestureDrag, touch: Option<&gdk::EventSequence>) -> Option<u32> {
        use gdk::EventType::{ButtonRelease, TouchEnd};
        let released = matches!(press.last_event(touch)?.event_type(), ButtonRelease | TouchEnd);
        let ((_, from), (x, to)) = (press.start_point()?, press.point(touch)?);
        let row =
            self.rows.position_at(from).filter(|it| self.rows.position_at(to) == Some(*it))?;
        let unmoved = self.first.get() == self.first_at_press.get();
        (released && unmoved && self.rows.list.contains(x, to)).then_some(row)
    }
}

/// After a layout, GTK makes up a motion event for the window. If the pointer has entered the
/// popover by then, that event takes the pointer's focus back, and a click goes to the widget
/// underneath. A popover with a grab is spared this. Ours has none, so it repeats its last motion.
fn keep_pointer_focus(popover: &gtk::Popover) {
    let (motion, last) = (gtk::EventControllerMotion::new(), Rc::new(RefCell::new(None)));
    motion.set_propagation_phase(gtk::PropagationPhase::Capture);
    motion.connect_motion(clone!(
        #[strong]
        last,
        move |motion, _, _| drop(last.replace(motion.current_event()))
    ));
    motion.connect_leave(clone!(
        #[strong]
        last,
        move |_| {
            let Some(event) = last.take() else { return };
            let below = event.device().and_then(|device| device.surface_at_position().0);
            if let Some(surface) = below.filter(|below| Some(below) == event.surface().as_ref()) {
                // Newer GTKs deprecate this, and have nothing in its place.
                #[allow(deprecated)]
                surface.display().put_event(&event);
            }
        }
    ));
    popover.connect_unmap(move |_| drop(last.take()));
    popover.add_controller(motion);
}
