//! Clicks, the wheel, touch and the scrollbar. Hovering selects nothing, so that a list which
//! opens under a resting pointer still accepts its first row.

use std::{cell::Cell, rc::Rc};

use gtk::{
    gdk,
    glib::{self, clone},
    prelude::*,
};

use super::{Gesture, Popover, set_class};

/// How many rows one click of the wheel scrolls.
const WHEEL_ROWS: f64 = 3.0;

impl Popover {
    pub(super) fn follow_pointer(self: &Rc<Self>) {
        self.scrollbar.adjustment().connect_value_changed(clone!(
            #[weak(rename_to = popover)]
            self,
            move |adjustment| {
                let first = adjustment.value().round() as u32;
                if !popover.updating.get() && first != popover.first.get() {
                    (popover.tell)(Gesture::Scroll(first));
                }
            }
        ));
        let hover = gtk::EventControllerMotion::new();
        hover.connect_contains_pointer_notify(|hover| {
            hover
                .widget()
                .iter()
                .for_each(|scrollbar| set_class(scrollbar, "hovering", hover.contains_pointer()));
        });
        self.scrollbar.add_controller(hover);

        let wheel = gtk::EventControllerScroll::new(gtk::EventControllerScrollFlags::VERTICAL);
        wheel.set_propagation_phase(gtk::PropagationPhase::Capture);
        wheel.connect_scroll(clone!(
            #[weak(rename_to = popover)]
            self,
            #[upgrade_or]
            glib::Propagation::Stop,
            move |wheel, _, dy| {
                let by_clicks = wheel.unit() == gdk::ScrollUnit::Wheel;
                let rows =
                    if by_clicks { dy * WHEEL_ROWS } else { dy / f64::from(popover.rows.height()) };
                let adjustment = popover.scrollbar.adjustment();
                adjustment.set_value(adjustment.value() + rows);
                glib::Propagation::Stop
            }
        ));
        self.widget.add_controller(wheel);

        // One gesture for both, since a press is a click until it has dragged the list.
        let press =
            gtk::GestureDrag::builder().propagation_phase(gtk::PropagationPhase::Capture).build();
        let first_at_press = Rc::new(Cell::new(0));
        press.connect_drag_begin(clone!(
            #[weak(rename_to = popover)]
            self,
            #[strong]
            first_at_press,
            move |press, _, _| {
                press.set_state(gtk::EventSequenceState::Claimed);
                first_at_press.set(popover.first.get());
            }
        ));
        press.connect_drag_update(clone!(
            #[weak(rename_to = popover)]
            self,
            #[strong]
            first_at_press,
            move |press, _, dy| {
                if press.current_sequence().is_some() {
                    let rows = dy / f64::from(popover.rows.height());
                    popover
                        .scrollbar
                        .adjustment()
                        .set_value(f64::from(first_at_press.get()) - rows);
                }
            }
        ));
        press.connect_end(clone!(
            #[weak(rename_to = popover)]
            self,
            move |press, sequence| {
                let released = press.last_event(sequence).is_some_and(|event| {
                    matches!(
                        event.event_type(),
                        gdk::EventType::ButtonRelease | gdk::EventType::TouchEnd
                    )
                });
                let first = popover.first.get();
                let slot = press.start_point().zip(press.point(sequence)).and_then(
                    |((_, from), (x, to))| {
                        let slot = popover
                            .rows
                            .slot_at(from)
                            .filter(|_| popover.rows.list.contains(x, to));
                        slot.filter(|slot| popover.rows.slot_at(to) == Some(*slot))
                    },
                );
                if let Some(slot) = slot.filter(|_| released && first == first_at_press.get()) {
                    (popover.tell)(Gesture::Click(first + slot));
                }
            }
        ));
        self.rows.list.add_controller(press);
    }
}
