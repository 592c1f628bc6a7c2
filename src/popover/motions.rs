//! Keeps the motion events that GTK makes up from losing a click on a popover.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{gdk, glib::clone, prelude::*};

/// After a layout, GTK makes up a motion event for the window. If the pointer has entered the
/// popover by then, that event takes the pointer's focus back, and a click goes to the widget
/// underneath. A popover with a grab is spared this. Ours has none, so it repeats its last motion.
pub(crate) fn keep_pointer_focus(popover: &gtk::Popover) {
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
    keep_presses(popover);
}

/// In a busy app, such a motion can come between a press and its release. It says that no button is
/// down, for which a gesture would give the click up.
fn keep_presses(popover: &gtk::Popover) {
    let (events, is_down) = (gtk::EventControllerLegacy::new(), Rc::new(Cell::new(false)));
    events.set_propagation_phase(gtk::PropagationPhase::Capture);
    events.connect_event(clone!(
        #[strong]
        is_down,
        move |_, event| {
            let button = event.downcast_ref::<gdk::ButtonEvent>().map(gdk::ButtonEvent::button);
            if button == Some(gdk::BUTTON_PRIMARY) {
                is_down.set(event.event_type() == gdk::EventType::ButtonPress);
            }
            let is_stale = event.event_type() == gdk::EventType::MotionNotify
                && !event.modifier_state().contains(gdk::ModifierType::BUTTON1_MASK);
            (is_down.get() && is_stale).into()
        }
    ));
    popover.connect_unmap(move |_| is_down.set(false));
    popover.add_controller(events);
}
