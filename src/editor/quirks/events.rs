//! Hears of every input event before any widget does.
//!
//! GTK delivers each from within the `event` signal of a surface.

use std::cell::RefCell;

use gtk::{
    gdk,
    glib::{self, translate::*},
    prelude::*,
};

use crate::gobject::{FirstHandler, current_signal};

type Delivery = (glib::WeakRef<gdk::Surface>, gdk::EventType);

thread_local! {
    /// The surfaces that may be delivering an event, the innermost last.
    static DELIVERIES: RefCell<Vec<Delivery>> = RefCell::default();
    static WATCHER: FirstHandler = on_any(|event| {
        DELIVERIES.with_borrow_mut(|all| {
            all.retain(|known| is_under_way(known) && known.0.upgrade() != event.surface());
            all.extend(event.surface().map(|surface| (surface.downgrade(), event.event_type())));
        });
    });
}

fn is_under_way((surface, _): &Delivery) -> bool {
    surface.upgrade().is_some_and(|surface| current_signal(&surface) == Some(c"event"))
}

/// Has [`delivering`] know of the events from now on.
pub(crate) fn watch() {
    WATCHER.with(|_| ());
}

/// The kind of the event that GTK is delivering, if it is.
pub(crate) fn delivering() -> Option<gdk::EventType> {
    DELIVERIES.with_borrow(|all| all.iter().rfind(|it| is_under_way(it)).map(|it| it.1))
}

/// Calls `hear` until the result is dropped.
pub(crate) fn on_any(hear: impl Fn(&gdk::Event) + 'static) -> FirstHandler {
    FirstHandler::on_all(gdk::Surface::static_type(), c"event", move |values| {
        // SAFETY: the signal's argument is a live event, which GTK versions pass under different
        // types.
        let event: Borrowed<gdk::Event> = unsafe {
            let event = glib::gobject_ffi::g_value_peek_pointer(values[1].as_ptr());
            from_glib_borrow(event.cast::<gdk::ffi::GdkEvent>())
        };
        hear(&event);
    })
}
