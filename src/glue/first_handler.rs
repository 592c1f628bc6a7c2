//! Hears of a signal before any of its handlers, whenever those were connected.

use std::ffi::{CStr, c_ulong};

use gtk::{
    glib::{self, gobject_ffi::*, translate::*},
    prelude::*,
};

use super::threads::{MainThread, is_main};

type Callback = MainThread<Box<dyn Fn(&[glib::Value])>>;

/// An emission hook, which is removed when this is dropped. It cannot stop the signal.
pub(crate) struct FirstHandler {
    signal: u32,
    hook: c_ulong,
}

impl FirstHandler {
    /// For a signal of one object. The first value is that object.
    pub fn on(
        object: &impl IsA<glib::Object>,
        signal: &CStr,
        callback: impl Fn(&[glib::Value]) + 'static,
    ) -> Self {
        let (address, alive) = (object.as_ref().as_ptr(), object.as_ref().downgrade());
        Self::on_all(object.type_(), signal, move |values| {
            // SAFETY: the first value of a signal holds its object.
            let emitter = unsafe { g_value_peek_pointer(values[0].as_ptr()) };
            if emitter == address.cast() && alive.upgrade().is_some() {
                callback(values);
            }
        })
    }

    /// For a signal of every object of a class. It does nothing if the class has no such signal.
    pub fn on_all(
        class: glib::Type,
        signal: &CStr,
        callback: impl Fn(&[glib::Value]) + 'static,
    ) -> Self {
        let _loaded = glib::Class::<glib::Object>::from_type(class);
        // SAFETY: the hook owns its callback, and GLib frees that only once no call is under way.
        unsafe {
            let signal = g_signal_lookup(signal.as_ptr(), class.into_glib());
            if signal == 0 {
                return Self { signal, hook: 0 };
            }
            let callback: Callback = MainThread::new(Box::new(callback));
            let data = Box::into_raw(Box::new(callback)).cast();
            Self {
                signal,
                hook: g_signal_add_emission_hook(signal, 0, Some(call), data, Some(free)),
            }
        }
    }
}

unsafe extern "C" fn call(
    _: *mut GSignalInvocationHint,
    count: u32,
    values: *const GValue,
    callback: glib::ffi::gpointer,
) -> glib::ffi::gboolean {
    if is_main() {
        // SAFETY: the data is the hook's callback, and `Value` has the layout of a `GValue`.
        unsafe {
            (*callback.cast::<Callback>())(std::slice::from_raw_parts(
                values.cast(),
                count as usize,
            ))
        };
    }
    glib::ffi::GTRUE
}

unsafe extern "C" fn free(callback: glib::ffi::gpointer) {
    // SAFETY: this is the box that `on_all` has made.
    drop(unsafe { Box::from_raw(callback.cast::<Callback>()) });
}

impl Drop for FirstHandler {
    fn drop(&mut self) {
        if self.hook != 0 {
            // SAFETY: the hook never removes itself, so it is still there.
            unsafe { g_signal_remove_emission_hook(self.signal, self.hook) };
        }
    }
}

/// The name of the innermost signal that `object` is emitting.
pub(crate) fn current_signal(object: &impl IsA<glib::Object>) -> Option<&'static CStr> {
    // SAFETY: the hint lives while its signal is being emitted, and a signal's name for good.
    unsafe {
        let hint = g_signal_get_invocation_hint(object.as_ref().as_ptr()).as_ref()?;
        Some(CStr::from_ptr(g_signal_name(hint.signal_id)))
    }
}
