//! What assistive technology is told.
//!
//! gtk4-rs binds GtkAccessible only from its `v4_10` feature on, though GTK 4.8 has it.

use std::{
    ffi::{c_char, c_int},
    ptr::null_mut,
};

use gtk::{ffi::*, glib::GString, prelude::*};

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

/// Has a screen reader say `message`, if the running GTK is 4.14 or later.
pub(super) fn announce(view: &gtk::Widget, message: &str) {
    type Announce = unsafe extern "C" fn(*mut GtkWidget, *const c_char, c_int);
    const MEDIUM_PRIORITY: c_int = 1;
    static ANNOUNCE: std::sync::LazyLock<Option<Announce>> = std::sync::LazyLock::new(|| {
        #[cfg(target_os = "linux")]
        {
            unsafe extern "C" {
                fn dlsym(handle: *mut std::ffi::c_void, name: *const c_char) -> Option<Announce>;
            }
            // A null handle searches the libraries that are loaded.
            unsafe { dlsym(null_mut(), c"gtk_accessible_announce".as_ptr()) }
        }
        #[cfg(not(target_os = "linux"))]
        None
    });
    if let Some(announce) = *ANNOUNCE {
        unsafe { announce(view.as_ptr(), GString::from(message).as_ptr(), MEDIUM_PRIORITY) };
    }
}
