//! Small helpers that know nothing of completion.

mod attachment;
mod handlers;
mod i18n;
pub(crate) mod interfaces;
mod per_object;
mod task;
pub(crate) mod text;

pub(crate) use attachment::Attachment;
use gtk::{glib, prelude::*};
pub(crate) use handlers::Handlers;
pub(crate) use i18n::gettext;
pub(crate) use per_object::PerObject;
pub(crate) use task::{SLICE, Task, drop_gradually};

/// Tells the app's developer of a mistake. As in GLib, these are not translated.
macro_rules! warning {
    ($($format:tt)*) => { gtk::glib::g_warning!("Autocomplete", $($format)*) };
}
pub(crate) use warning;

/// Defines getters and setters for properties, inside an extension trait.
macro_rules! accessors {
    ($($(#[$doc:meta])* $name:literal: $getter:ident -> $type:ty $(, $setter:ident($argument:ty))?;)*) => {$(
        $(#[$doc])*
        fn $getter(&self) -> $type {
            gtk::prelude::ObjectExt::property(self, $name)
        }
        $(
            #[doc = concat!("Sets the `", $name, "` property: see [`", stringify!($getter), "`](Self::", stringify!($getter), ").")]
            fn $setter(&self, value: $argument) {
                gtk::prelude::ObjectExt::set_property(self, $name, value);
            }
        )?
    )*};
}
pub(crate) use accessors;

/// A property that an object of any class may have. `None` if it has none that gives a `T`.
pub(crate) fn optional_property<T>(object: &impl IsA<glib::Object>, name: &str) -> Option<T>
where
    T: for<'a> glib::value::FromValue<'a> + glib::value::ValueType,
{
    object.find_property(name).filter(|spec| spec.flags().contains(glib::ParamFlags::READABLE))?;
    object.property_value(name).transform::<T>().ok()?.get().ok()
}
