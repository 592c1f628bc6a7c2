//! Has a screen reader say something, where the running GTK can do that safely.

use std::{
    ffi::{c_char, c_int, c_void},
    mem::transmute,
    ptr::NonNull,
    sync::LazyLock,
};

use gtk::{
    ffi::GtkWidget,
    glib::{GString, Object, gobject_ffi::GObject, translate::from_glib_full},
    prelude::*,
};

use crate::gobject::loaded_function;

/// Returns false if the running GTK is older than 4.14, and so cannot announce.
pub(crate) fn announce(view: &gtk::Widget, message: &str) -> bool {
    type Announce = unsafe extern "C" fn(*mut GtkWidget, *const c_char, c_int);
    type GetContext = unsafe extern "C" fn(*mut GtkWidget) -> *mut GObject;
    const MEDIUM_PRIORITY: c_int = 1;
    static FUNCTIONS: LazyLock<Option<(Announce, GetContext)>> = LazyLock::new(|| unsafe {
        let announce = loaded_function(c"gtk_accessible_announce")?;
        let get_context = loaded_function(c"gtk_accessible_get_at_context")?;
        Some((
            transmute::<NonNull<c_void>, Announce>(announce),
            transmute::<NonNull<c_void>, GetContext>(get_context),
        ))
    });
    let Some((announce, get_context)) = *FUNCTIONS else { return false };
    // A GtkText has no role, and what has none cannot speak.
    let root = view.root().filter(|_| {
        view.property::<gtk::AccessibleRole>("accessible-role") == gtk::AccessibleRole::None
    });
    let view = root.as_ref().map_or(view, Cast::upcast_ref);
    let context: Option<Object> = unsafe { from_glib_full(get_context(view.as_ptr())) };
    // Without an accessibility bus, GTK uses its test context, which crashes when it is to speak.
    if context.is_some_and(|context| context.type_().name() != "GtkTestATContext") {
        unsafe { announce(view.as_ptr(), GString::from(message).as_ptr(), MEDIUM_PRIORITY) };
    }
    true
}
