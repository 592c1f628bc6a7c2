//! Signal handlers that end with their owner.

use gtk::{glib, prelude::*};

use super::threads::Relay;

/// Disconnects its handlers when dropped. It does not keep their objects alive.
#[derive(Default)]
pub(crate) struct Handlers(Vec<(glib::WeakRef<glib::Object>, glib::SignalHandlerId)>);

impl Handlers {
    pub fn of(
        object: &impl IsA<glib::Object>,
        handlers: impl IntoIterator<Item = glib::SignalHandlerId>,
    ) -> Self {
        Self(handlers.into_iter().map(|handler| (object.as_ref().downgrade(), handler)).collect())
    }

    pub fn add(&mut self, object: &impl IsA<glib::Object>, handler: glib::SignalHandlerId) {
        self.0.push((object.as_ref().downgrade(), handler));
    }

    /// Calls `relay` when a property of an app's object changes, if `heeded` says that it matters.
    pub fn watch(
        &mut self,
        object: &impl IsA<glib::Object>,
        heeded: fn(&glib::ParamSpec) -> bool,
        relay: Relay,
    ) {
        let notified = move |_: &glib::Object, spec: &glib::ParamSpec| {
            if heeded(spec) {
                relay.call();
            }
        };
        self.add(object, object.as_ref().connect_notify(None, notified));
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
