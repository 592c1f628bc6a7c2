//! From Rust to C.

use std::{
    ffi::{c_char, c_int},
    ptr::{null, null_mut},
    sync::{Mutex, PoisonError},
};

use gtk::{
    glib::{self, ffi::*, gobject_ffi::GObject, translate::*},
    pango,
    prelude::*,
};

pub trait Returned {
    type C;
    /// What is returned after a wrong argument.
    const FAILURE: Self::C;

    fn give(self) -> Self::C;
}

/// A reference for the caller, or NULL.
pub struct Owned(Option<glib::Object>);
/// A new widget, whose reference is floating.
pub struct Floating(pub gtk::Widget);
/// An object that something else keeps alive, or NULL.
pub struct Lent(Option<glib::Object>);
/// A string that its object keeps until the property changes, or NULL.
pub struct LentText(*const c_char);
pub struct LentAttributes(*mut pango::ffi::PangoAttrList);
pub struct Enum(c_int);

pub fn owned<T: IsA<glib::Object>>(object: impl Into<Option<T>>) -> Owned {
    Owned(object.into().map(Cast::upcast))
}

pub fn lent<T: IsA<glib::Object>>(object: impl Into<Option<T>>) -> Lent {
    Lent(object.into().map(Cast::upcast))
}

/// Implements [`Returned`] for each type, from its C type, its failure and its conversion.
macro_rules! results {
    ($($type:ty => $c:ty, $failure:expr, |$value:pat_param| $give:expr;)*) => {$(
        impl Returned for $type {
            type C = $c;
            const FAILURE: $c = $failure;

            fn give(self) -> $c {
                let $value = self;
                $give
            }
        }
    )*};
}

results! {
    () => (), (), |()| ();
    i32 => i32, 0, |number| number;
    u32 => u32, 0, |number| number;
    f64 => f64, 0.0, |number| number;
    bool => gboolean, GFALSE, |flag| flag.into_glib();
    Enum => c_int, 0, |Enum(number)| number;
    glib::Type => GType, 0, |type_| type_.into_glib();
    glib::GString => *mut c_char, null_mut(), |text| text.into_glib_ptr();
    glib::StrV => *mut *mut c_char, null_mut(), |texts| texts.to_glib_full();
    glib::Variant => *mut GVariant, null_mut(), |variant| variant.into_glib_ptr();
    Option<glib::Error> => *mut GError, null_mut(), |error| error.into_glib_ptr();
    glib::List<glib::Object> => *mut GList, null_mut(), |list| list.into_raw();
    Vec<u32> => *mut u32, null_mut(), |numbers| {
        // SAFETY: that many bytes of `numbers` can be read.
        unsafe { g_memdup2(numbers.as_ptr().cast(), size_of_val(&numbers[..])).cast() }
    };
    LentText => *const c_char, null(), |LentText(text)| text;
    LentAttributes => *mut pango::ffi::PangoAttrList, null_mut(), |LentAttributes(list)| list;
    Lent => *mut GObject, null_mut(), |Lent(object)| object.map_or(null_mut(), |it| it.as_ptr());
    Owned => *mut GObject, null_mut(), |Owned(object)| object.into_glib_ptr();
    Floating => *mut GObject, null_mut(), |Floating(widget)| {
        let object: *mut GObject = widget.upcast::<glib::Object>().into_glib_ptr();
        // SAFETY: this is the only reference to the new widget.
        unsafe { glib::gobject_ffi::g_object_force_floating(object) };
        object
    };
}

/// The value of a property, as its C getter gives it.
pub trait Property {
    fn of(object: &glib::Object, name: &str) -> Self;
}

macro_rules! getters {
    ($($($type:ty),+ => |$object:ident, $name:ident| $get:expr;)*) => {$($(
        impl Property for $type {
            fn of($object: &glib::Object, $name: &str) -> Self {
                $get
            }
        }
    )+)*};
}

getters! {
    bool, i32, u32, f64, glib::StrV, Option<glib::Error> => |object, name| object.property(name);
    Lent => |object, name| Self(object.property(name));
    Owned => |object, name| Self(object.property(name));
    Enum => |object, name| {
        Self(glib::EnumValue::from_value(&object.property_value(name)).map_or(0, |(_, it)| it.value()))
    };
    LentText => |object, name| {
        Self(match object.property::<Option<glib::GString>>(name) {
            None => null(),
            // A context's filter is empty at first, and a worker may still read that when it is set.
            Some(text) if text.is_empty() => c"".as_ptr(),
            Some(text) => keep(object, name, text, |text| text.as_ptr()).unwrap_or(null()),
        })
    };
    LentAttributes => |object, name| {
        let list = object.property::<Option<pango::AttrList>>(name);
        Self(list.and_then(|it| keep(object, name, it, pango::AttrList::as_ptr)).unwrap_or(null_mut()))
    };
}

/// A pointer into the `value` of a property, which stays on the object until it is found out of date.
/// The caller has read that, since a subclass's getter may call other getters.
fn keep<T: PartialEq + 'static, P>(
    object: &glib::Object,
    name: &str,
    value: T,
    pointer: impl FnOnce(&T) -> P,
) -> Option<P> {
    let key = format!("autocomplete-c-{name}");
    // Any thread may read a context's filter.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _locked = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: only this function uses the key, under the lock, and a property has one type.
    unsafe {
        if object.data::<T>(&key).is_none_or(|kept| *kept.as_ref() != value) {
            object.set_data(&key, value);
        }
        object.data::<T>(&key).map(|kept| pointer(kept.as_ref()))
    }
}
