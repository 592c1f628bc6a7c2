//! An event controller that ends with its owner.

use std::time::Duration;

use gtk::{glib, prelude::*};

use super::scheduler::run_later;

/// How often it looks whether a main loop inside an event's handler has ended.
const PATIENCE: Duration = Duration::from_millis(100);

/// Takes its controller off the widget when it is dropped.
///
/// That may happen in any handler of the app's, while GTK is going through the widget's controllers
/// and has read the next one already. So the controller is disabled at once, and removed later.
pub(crate) struct Controller {
    widget: glib::WeakRef<gtk::Widget>,
    controller: gtk::EventController,
}

impl Controller {
    pub fn add(widget: &impl IsA<gtk::Widget>, controller: impl IsA<gtk::EventController>) -> Self {
        widget.add_controller(controller.clone());
        Self { widget: widget.as_ref().downgrade(), controller: controller.upcast() }
    }
}

impl Drop for Controller {
    fn drop(&mut self) {
        let (widget, controller) = (self.widget.clone(), self.controller.clone());
        if widget.upgrade().is_some() {
            controller.set_propagation_phase(gtk::PropagationPhase::None);
            let depth = glib::main_depth().max(1);
            run_later(Duration::ZERO, move || remove(widget, controller, depth));
        }
    }
}

fn remove(widget: glib::WeakRef<gtk::Widget>, controller: gtk::EventController, depth: i32) {
    if glib::main_depth() > depth {
        return run_later(PATIENCE, move || remove(widget, controller, depth));
    }
    // The getter would take over the reference of a widget that is not packed yet.
    if let Some(widget) =
        widget.upgrade().and_then(|_| controller.property::<Option<gtk::Widget>>("widget"))
    {
        widget.remove_controller(&controller);
    }
}
