//! Hears of every input event before any widget does.
//!
//! GTK delivers each from within the `event` signal of a surface.

use gtk::{
    gdk,
    glib::{self, translate::*},
    prelude::*,
};

use crate::glue::FirstHandler;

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
