//! An event controller that ends with its owner.

use gtk::{glib, prelude::*};

use super::events;
use crate::gobject::{current_signal, run_after};

/// Takes its controller off the widget when it is dropped.
///
/// That may happen in any handler of the app's, while GTK is going through the widget's controllers
/// and has read the next one already. So the controller is disabled at once, and removed once
/// no event is being delivered. A handler that runs a main loop puts that off until it has ended.
pub(crate) struct Controller {
    widget: glib::WeakRef<gtk::Widget>,
    controller: gtk::EventController,
}

impl Controller {
    pub fn add(widget: &impl IsA<gtk::Widget>, controller: impl IsA<gtk::EventController>) -> Self {
        events::watch();
        widget.add_controller(controller.clone());
        Self { widget: widget.as_ref().downgrade(), controller: controller.upcast() }
    }
}

impl Drop for Controller {
    fn drop(&mut self) {
        let (widget, controller) = (self.widget.clone(), self.controller.clone());
        let Some(native) = widget.upgrade().map(|widget| widget.native()) else { return };
        controller.set_propagation_phase(gtk::PropagationPhase::None);
        // The event that is being delivered may be older than the watcher.
        let own = native.and_then(|it| it.surface()).map(|surface| surface.downgrade());
        let depth = glib::main_depth().max(1);
        let is_busy = move || {
            glib::main_depth() > depth
                || events::delivering().is_some()
                || own.iter().filter_map(|it| it.upgrade()).any(|it| current_signal(&it).is_some())
        };
        run_after(is_busy, move || remove(&widget, &controller));
    }
}

fn remove(widget: &glib::WeakRef<gtk::Widget>, controller: &gtk::EventController) {
    // The getter would take over the reference of a widget that is not packed yet.
    if let Some(widget) =
        widget.upgrade().and_then(|_| controller.property::<Option<gtk::Widget>>("widget"))
    {
        widget.remove_controller(controller);
    }
}
