//! What assistive technology is told.
//!
//! gtk4-rs binds GtkAccessible only from its `v4_10` feature on, though GTK 4.8 has it.

use std::{
    ffi::{CStr, c_char, c_int, c_void},
    mem::transmute,
    ptr::{NonNull, null_mut},
    sync::LazyLock,
};

use gtk::{
    ffi::*,
    glib::{GString, Object, gobject_ffi::GObject, translate::from_glib_full},
    prelude::*,
};

unsafe extern "C" {
    fn gtk_accessible_update_property(widget: *mut GtkWidget, first: c_int, ...);
    fn gtk_accessible_update_relation(widget: *mut GtkWidget, first: c_int, ...);
    fn gtk_accessible_update_state(widget: *mut GtkWidget, first: c_int, ...);
    fn gtk_accessible_reset_property(widget: *mut GtkWidget, property: c_int);
    fn gtk_accessible_reset_relation(widget: *mut GtkWidget, relation: c_int);
    fn gtk_accessible_reset_state(widget: *mut GtkWidget, state: c_int);
}

/// Ends the arguments of an update.
const END: c_int = -1;

// SAFETY of every call below: the widgets are alive, and each attribute is followed by a value
// of the type that GTK documents for it.

pub(crate) fn set_completes(view: &gtk::Widget, completes: bool) {
    let (autocomplete, has_popup) =
        (GTK_ACCESSIBLE_PROPERTY_AUTOCOMPLETE, GTK_ACCESSIBLE_PROPERTY_HAS_POPUP);
    unsafe {
        if completes {
            gtk_accessible_update_property(
                view.as_ptr(),
                autocomplete,
                GTK_ACCESSIBLE_AUTOCOMPLETE_LIST,
                has_popup,
                1,
                END,
            );
        } else {
            gtk_accessible_reset_property(view.as_ptr(), autocomplete);
            gtk_accessible_reset_property(view.as_ptr(), has_popup);
            gtk_accessible_reset_state(view.as_ptr(), GTK_ACCESSIBLE_STATE_EXPANDED);
        }
    }
}

/// Says which list the view controls. GTK holds no reference, so it must be unset in time.
pub(super) fn set_list(view: &gtk::Widget, list: Option<&gtk::Widget>) {
    let controls = GTK_ACCESSIBLE_RELATION_CONTROLS;
    unsafe {
        gtk_accessible_update_state(
            view.as_ptr(),
            GTK_ACCESSIBLE_STATE_EXPANDED,
            c_int::from(list.is_some()),
            END,
        );
        match list {
            Some(list) => gtk_accessible_update_relation(
                view.as_ptr(),
                controls,
                list.as_ptr(),
                null_mut::<GtkWidget>(),
                END,
            ),
            None => {
                gtk_accessible_reset_relation(view.as_ptr(), controls);
                set_active_row(view, None);
            }
        }
    }
}

pub(super) fn set_active_row(view: &gtk::Widget, row: Option<&gtk::Widget>) {
    let relation = GTK_ACCESSIBLE_RELATION_ACTIVE_DESCENDANT;
    unsafe {
        match row {
            Some(row) => gtk_accessible_update_relation(view.as_ptr(), relation, row.as_ptr(), END),
            None => gtk_accessible_reset_relation(view.as_ptr(), relation),
        }
    }
}

pub(super) fn set_name(widget: &gtk::Widget, name: &str) {
    let name = GString::from(name);
    unsafe {
        gtk_accessible_update_property(
            widget.as_ptr(),
            GTK_ACCESSIBLE_PROPERTY_LABEL,
            name.as_ptr(),
            END,
        )
    };
}

/// Names a row, and gives its place in the whole list, counted from 1.
pub(super) fn describe_row(row: &gtk::Widget, name: &str, place: u32, of: u32) {
    set_name(row, name);
    let [place, of] = [place, of].map(|number| c_int::try_from(number).unwrap_or(c_int::MAX));
    unsafe {
        gtk_accessible_update_relation(
            row.as_ptr(),
            GTK_ACCESSIBLE_RELATION_POS_IN_SET,
            place,
            GTK_ACCESSIBLE_RELATION_SET_SIZE,
            of,
            END,
        );
    }
}

/// A function that the running GTK has and GTK 4.8 lacks.
fn newer_function(name: &CStr) -> Option<NonNull<c_void>> {
    #[cfg(target_os = "linux")]
    {
        unsafe extern "C" {
            fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void;
        }
        // A null handle searches the libraries that are loaded.
        NonNull::new(unsafe { dlsym(null_mut(), name.as_ptr()) })
    }
    #[cfg(not(target_os = "linux"))]
    None
}

/// Has a screen reader say `message`, if the running GTK is 4.14 or later.
pub(super) fn announce(view: &gtk::Widget, message: &str) {
    type Announce = unsafe extern "C" fn(*mut GtkWidget, *const c_char, c_int);
    type GetContext = unsafe extern "C" fn(*mut GtkWidget) -> *mut GObject;
    const MEDIUM_PRIORITY: c_int = 1;
    static FUNCTIONS: LazyLock<Option<(Announce, GetContext)>> = LazyLock::new(|| unsafe {
        let announce = newer_function(c"gtk_accessible_announce")?;
        let get_context = newer_function(c"gtk_accessible_get_at_context")?;
        Some((
            transmute::<NonNull<c_void>, Announce>(announce),
            transmute::<NonNull<c_void>, GetContext>(get_context),
        ))
    });
    let Some((announce, get_context)) = *FUNCTIONS else { return };
    let context: Option<Object> = unsafe { from_glib_full(get_context(view.as_ptr())) };
    // Without an accessibility bus, GTK uses its test context, which crashes when it is to speak.
    if context.is_some_and(|context| context.type_().name() != "GtkTestATContext") {
        unsafe { announce(view.as_ptr(), GString::from(message).as_ptr(), MEDIUM_PRIORITY) };
    }
}
