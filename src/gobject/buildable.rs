//! Implements GtkBuildable one method at a time.
//!
//! gtk4-rs fills the whole interface. That replaces a parent's methods, custom tags included, and
//! panics where a `.ui` file uses a method that the class has no use for.

use std::ffi::c_char;

use gtk::{
    ffi::{GtkBuildable, GtkBuildableIface, GtkBuilder},
    glib::{self, gobject_ffi, translate::*},
    prelude::*,
    subclass::prelude::*,
};

use super::strings;

/// What a class adds to its parent's GtkBuildable.
pub(crate) trait Buildable: ObjectSubclass {
    /// Takes a `<child>`. It is called only for a class whose parent takes none.
    fn add_child(&self, _child: &glib::Object) {}

    fn internal_child(&self, _name: &str) -> Option<&glib::Object> {
        None
    }
}

/// Adds the interface to `T`. Call it from `type_init`.
pub(crate) fn implement<T: Buildable>() {
    let info = gobject_ffi::GInterfaceInfo {
        interface_init: Some(init::<T>),
        interface_finalize: None,
        interface_data: std::ptr::null_mut(),
    };
    let class = glib::Type::from_name(T::NAME).unwrap_or(glib::Type::INVALID);
    // SAFETY: the type is being registered, and GLib copies `info`.
    unsafe { gobject_ffi::g_type_add_interface_static(class.into_glib(), interface(), &info) };
}

fn interface() -> glib::ffi::GType {
    gtk::Buildable::static_type().into_glib()
}

// SAFETY of the functions below: GTK passes an instance of `T`, a live builder, and C strings.

unsafe extern "C" fn init<T: Buildable>(vtable: glib::ffi::gpointer, _: glib::ffi::gpointer) {
    // The table starts as a copy of the parent's.
    let vtable = unsafe { &mut *vtable.cast::<GtkBuildableIface>() };
    vtable.add_child.get_or_insert(add_child::<T>);
    vtable.get_internal_child = Some(internal_child::<T>);
}

unsafe extern "C" fn add_child<T: Buildable>(
    this: *mut GtkBuildable,
    _: *mut GtkBuilder,
    child: *mut gobject_ffi::GObject,
    _: *const c_char,
) {
    unsafe {
        T::add_child(
            (*this.cast::<T::Instance>()).imp(),
            glib::Object::from_glib_ptr_borrow(&child),
        )
    };
}

unsafe extern "C" fn internal_child<T: Buildable>(
    this: *mut GtkBuildable,
    builder: *mut GtkBuilder,
    name: *const c_char,
) -> *mut gobject_ffi::GObject {
    unsafe {
        let imp = (*this.cast::<T::Instance>()).imp();
        if let Some(child) = imp.internal_child(&strings::lend(name)) {
            return child.as_ptr();
        }
        let parent_class = T::type_data().as_ref().parent_class();
        let parent = gobject_ffi::g_type_interface_peek(parent_class.cast(), interface());
        let inherited = parent.cast::<GtkBuildableIface>().as_ref();
        let inherited = inherited.and_then(|parent| parent.get_internal_child);
        inherited.map_or(std::ptr::null_mut(), |inherited| inherited(this, builder, name))
    }
}
