//! Hears of a signal before any of its handlers, whenever those were connected.

use std::{
    cell::RefCell,
    collections::HashMap,
    ffi::CStr,
    rc::{Rc, Weak},
};

use gtk::{
    glib::{self, gobject_ffi::*, translate::*},
    prelude::*,
};

type Callback = dyn Fn(&[glib::Value]);

thread_local! {
    /// The callbacks of each signal that has a hook. A hook stays for good, because newer GLibs
    /// fail if one is removed while it is being called.
    static CALLBACKS: RefCell<HashMap<u32, Vec<Weak<Callback>>>> = RefCell::default();
}

/// A callback that an emission hook calls until this is dropped. It cannot stop the signal.
pub(crate) struct FirstHandler {
    _callback: Rc<Callback>,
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
        // SAFETY: the class is loaded, and the name is a C string.
        let signal = unsafe { g_signal_lookup(signal.as_ptr(), class.into_glib()) };
        let callback: Rc<Callback> = Rc::new(callback);
        if signal != 0 {
            CALLBACKS.with_borrow_mut(|all| {
                let callbacks = all.entry(signal).or_insert_with(|| {
                    // SAFETY: the signal exists, and the hook needs no data.
                    unsafe {
                        g_signal_add_emission_hook(
                            signal,
                            0,
                            Some(hook),
                            std::ptr::null_mut(),
                            None,
                        )
                    };
                    Vec::new()
                });
                callbacks.retain(|known| known.strong_count() > 0);
                callbacks.push(Rc::downgrade(&callback));
            });
        }
        Self { _callback: callback }
    }
}

unsafe extern "C" fn hook(
    hint: *mut GSignalInvocationHint,
    count: u32,
    values: *const GValue,
    _: glib::ffi::gpointer,
) -> glib::ffi::gboolean {
    // SAFETY: these are the signal's own, and `Value` has the layout of a `GValue`.
    let (signal, values) =
        unsafe { ((*hint).signal_id, std::slice::from_raw_parts(values.cast(), count as usize)) };
    let callbacks = CALLBACKS.try_with(|all| all.borrow().get(&signal).cloned());
    for callback in callbacks.iter().flatten().flatten().filter_map(Weak::upgrade) {
        callback(values);
    }
    glib::ffi::GTRUE
}

/// The name of the innermost signal that `object` is emitting.
pub(crate) fn current_signal(object: &impl IsA<glib::Object>) -> Option<&'static CStr> {
    // SAFETY: the hint lives while its signal is being emitted, and a signal's name for good.
    unsafe {
        let hint = g_signal_get_invocation_hint(object.as_ref().as_ptr()).as_ref()?;
        Some(CStr::from_ptr(g_signal_name(hint.signal_id)))
    }
}
