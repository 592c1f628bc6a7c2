//! From C to Rust.

use std::{
    ffi::{CStr, c_char, c_int},
    path::PathBuf,
};

use gtk::{
    gdk, gio,
    glib::{self, ffi::gboolean, gobject_ffi::*, translate::*},
    prelude::*,
};
use gtk_autocomplete::*;

pub trait Argument: Sized {
    type C;

    /// `None` if the value is not one of this type.
    ///
    /// # Safety
    ///
    /// A pointer is NULL, or points to a live value of the kind that the headers give.
    unsafe fn read(value: Self::C) -> Option<Self>;
}

/// Implements [`Argument`] for each type, from its C type and how to read that.
macro_rules! arguments {
    ($($($type:ty),+ => |$value:ident: $c:ty| $read:expr;)*) => {$($(
        impl Argument for $type {
            type C = $c;

            #[allow(unused_unsafe)]
            unsafe fn read($value: $c) -> Option<Self> {
                unsafe { $read }
            }
        }
    )+)*};
}

/// Where a result goes, unless the caller passed NULL.
pub struct Out<T>(*mut T);

impl<T> Out<T> {
    pub fn set(self, value: impl FnOnce() -> T) {
        if !self.0.is_null() {
            // SAFETY: the caller gave it as the place for a `T`.
            unsafe { self.0.write(value()) };
        }
    }
}

impl<T> Argument for Out<T> {
    type C = *mut T;

    unsafe fn read(place: *mut T) -> Option<Self> {
        Some(Self(place))
    }
}

/// A nullable argument.
impl<P, T: Argument<C = *const P>> Argument for Option<T> {
    type C = *const P;

    unsafe fn read(value: *const P) -> Option<Self> {
        if value.is_null() { Some(None) } else { unsafe { T::read(value) }.map(Some) }
    }
}

/// An array that ends with NULL.
impl<P: 'static, T: Argument<C = *const P>> Argument for Vec<T> {
    type C = *const *const P;

    unsafe fn read(array: Self::C) -> Option<Self> {
        let elements = (0..).map(|at| unsafe { *array.add(at) }).take_while(|it| !it.is_null());
        (!array.is_null()).then(|| elements.map(|it| unsafe { T::read(it) }).collect())?
    }
}

arguments! {
    i32, u32, f64 => |number: Self| Some(number);
    bool => |flag: gboolean| Some(flag != 0);
    String => |text: *const c_char| CStr::from_ptr(text.as_ref()?).to_str().ok().map(String::from);
    PathBuf => |path: *const c_char| from_glib_none::<_, Option<PathBuf>>(path);
    glib::Variant => |variant: *const glib::ffi::GVariant| from_glib_none::<_, Option<Self>>(variant.cast_mut());
    gtk::pango::AttrList => |list: *const gtk::pango::ffi::PangoAttrList| from_glib_none::<_, Option<Self>>(list.cast_mut());
    glib::Error => |error: *const glib::ffi::GError| from_glib_none::<_, Option<Self>>(error);

    AcceptKeys, Activation, CaseMatching, MarkerPlacement, MatchingAlgorithm, SkinTone => |number: c_int| {
        glib::EnumClass::new::<Self>().to_value(number)?.get().ok()
    };

    glib::Object, gio::File, gio::Icon, gio::ListModel, gdk::Paintable, gtk::Editable, gtk::TextBuffer, gtk::TextView,
    gtk::BuilderScope, AsyncList, AutocompleteTextView, Cell, Completion, Context, EmojiSource, History, Item,
    MarkerSource, Source, Token, Trigger, WordSource => |object: *const GObject| read_object(object);
}

#[cfg(feature = "lsp")]
arguments! {
    LanguageServer, LanguageServerSource => |object: *const GObject| read_object(object);
}

/// # Safety
///
/// `object` is NULL, or a live object.
unsafe fn read_object<T: IsA<glib::Object>>(object: *const GObject) -> Option<T> {
    let object = object.cast_mut();
    unsafe {
        let fits = g_type_check_instance_is_a(object.cast(), T::static_type().into_glib()) != 0;
        // A plain reference, because `from_glib_none` would take over a floating one.
        fits.then(|| glib::Object::from_glib_full(g_object_ref(object)).unsafe_cast())
    }
}

/// Sets a property. GLib warns of a value that is out of range, where glib-rs would panic.
pub fn set(object: &glib::Object, name: &str, value: glib::Value) {
    // SAFETY: the object and the value are alive, and GLib checks the name and the value.
    unsafe { g_object_set_property(object.as_ptr(), name.to_glib_none().0, value.as_ptr()) };
}
