//! Signal handlers that end with their owner.

use gtk::{glib, prelude::*};

/// Disconnects its handlers when dropped. It does not keep their objects alive.
#[derive(Default)]
pub(crate) struct Handlers(Vec<(glib::WeakRef<glib::Object>, glib::SignalHandlerId)>);

impl Handlers {
    pub fn add(&mut self, object: &impl IsA<glib::Object>, handler: glib::SignalHandlerId) {
        self.0.push((object.as_ref().downgrade(), handler));
    }
}

impl Drop for Handlers {
    fn drop(&mut self) {
        for (object, handler) in self.0.drain(..) {
            let Some(object) = object.upgrade() else { continue };
            // Disposing an object has already removed its handlers.
            // SAFETY: `object` is alive, and any id may be asked about.
            if unsafe {
                glib::gobject_ffi::g_signal_handler_is_connected(object.as_ptr(), handler.as_raw())
            } != 0
            {
                object.disconnect(handler);
            }
        }
    }
}
