//! What the C side of the text view's and of `Source`'s virtual methods have in common.
//!
//! Each of the two classes has a `slots.rs` with its part of the class struct, safe calls through
//! that, and the trampolines from C into Rust.

use std::cell::RefCell;

use gtk::{
    gio,
    glib::{self, translate::*},
    prelude::*,
    subclass::prelude::*,
};

/// Room in a class for the virtual methods of later releases.
pub(crate) type Padding = [glib::ffi::gpointer; 16];

/// An object, as a slot takes or returns it.
pub(crate) type Raw = *mut glib::gobject_ffi::GObject;

/// The virtual methods that are called for every item, unless it is known that nobody overrides them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Method {
    Score,
    Text,
}

thread_local! {
    static INHERITED: RefCell<Vec<(glib::Type, Method)>> = const { RefCell::new(Vec::new()) };
}

/// Notes that a Rust class does not override a method.
///
/// gtk-rs fills every slot of a Rust class, so its slots cannot tell. But the trait's provided
/// body, which calls this, only ever runs for a class that has no body of its own.
pub(crate) fn note_inherited(class: glib::Type, method: Method) {
    if !is_known_to_inherit(class, method) {
        INHERITED.with_borrow_mut(|classes| classes.push((class, method)));
    }
}

fn is_known_to_inherit(class: glib::Type, method: Method) -> bool {
    INHERITED.with_borrow(|classes| classes.contains(&(class, method)))
}

/// Whether no class from `class` up to `base` overrides `method`. `slot_of` gives the address in a
/// class's slot for it. For a Rust class, this is known only once the method has been called.
pub(crate) fn inherits(
    class: glib::Type,
    base: glib::Type,
    method: Method,
    slot_of: impl Fn(glib::Type) -> Option<usize>,
) -> bool {
    let below_base = std::iter::successors(Some(class), |class| class.parent());
    below_base.take_while(|class| *class != base).all(|class| {
        is_known_to_inherit(class, method) || slot_of(class) == class.parent().and_then(&slot_of)
    })
}

/// What stands for a list that an override did not give.
pub(crate) fn empty_list() -> gio::ListModel {
    gio::ListStore::new::<glib::Object>().upcast()
}

/// Lends an object to a slot.
pub(crate) fn raw(object: &impl IsA<glib::Object>) -> Raw {
    object.as_ref().as_ptr()
}

/// Gives an object, or NULL, to the caller of a slot.
pub(crate) fn give<T: IsA<glib::Object>>(object: Option<T>) -> Raw {
    object.map(Cast::upcast::<glib::Object>).into_glib_ptr()
}

/// Takes over an object that a slot returned, unless it is NULL or of the wrong class.
///
/// # Safety
///
/// `object` is NULL, or a reference that the caller owns.
pub(crate) unsafe fn take<T: IsA<glib::Object>>(object: Raw) -> Option<T> {
    let object: Option<glib::Object> = unsafe { from_glib_full(object) };
    object?.downcast().ok()
}

/// Borrows an argument of a slot, unless it is NULL or of the wrong class.
///
/// # Safety
///
/// `object` is NULL, or a live object.
pub(crate) unsafe fn lend<T: IsA<glib::Object>>(object: &Raw) -> Option<&T> {
    (!object.is_null())
        .then(|| unsafe { glib::Object::from_glib_ptr_borrow(object) })?
        .downcast_ref()
}

/// The Rust side of the object that a slot is called on.
///
/// # Safety
///
/// `this` is a live instance of `T`.
pub(crate) unsafe fn imp<'a, T: ObjectSubclass>(this: Raw) -> &'a T {
    unsafe { (*this.cast::<T::Instance>()).imp() }
}

/// Stores a result, unless the caller passed NULL for it.
///
/// # Safety
///
/// `place` is NULL, or can be written.
pub(crate) unsafe fn store<T>(place: *mut T, value: T) {
    if !place.is_null() {
        unsafe { place.write(value) };
    }
}
