//! An event controller that ends with its owner.

use std::cell::RefCell;

use gtk::{gdk, glib, prelude::*};

use super::events;
use crate::glue::{FirstHandler, current_signal, run_after};

thread_local! {
    /// The surfaces that may be delivering an event.
    static SURFACES: RefCell<Vec<glib::WeakRef<gdk::Surface>>> = RefCell::default();
    static WATCHER: FirstHandler = events::on_any(|event| note_surface(event.surface()));
}

fn is_delivering(surface: &glib::WeakRef<gdk::Surface>) -> bool {
    surface.upgrade().is_some_and(|surface| current_signal(&surface).is_some())
}

fn note_surface(surface: Option<gdk::Surface>) {
    SURFACES.with_borrow_mut(|all| {
        all.retain(|known| is_delivering(known) && known.upgrade() != surface);
        all.extend(surface.map(|surface| surface.downgrade()));
    });
}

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
        WATCHER.with(|_| ());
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
                || SURFACES.with_borrow(|all| all.iter().chain(&own).any(is_delivering))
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
