//! Defines and reads GObject properties.

use gtk::{glib, prelude::*};

use super::strings;

/// Defines getters, setters and `connect_*_notify` for properties, inside an extension trait.
macro_rules! accessors {
    ($(
        $(#[$doc:meta])*
        $name:literal: $getter:ident -> $type:ty $(, $setter:ident($argument:ty))?
            => $connect:ident;
    )*) => {$(
        $(#[$doc])*
        fn $getter(&self) -> $type {
            gtk::prelude::ObjectExt::property(self, $name)
        }

        #[doc = concat!("Connects to the changes of the `", $name, "` property.")]
        ///
        /// Since 1.2.
        fn $connect(&self, handler: impl Fn(&Self) + 'static) -> gtk::glib::SignalHandlerId {
            gtk::prelude::ObjectExt::connect_notify_local(self, Some($name), move |this, _| handler(this))
        }
        $(
            #[doc = concat!("Sets the `", $name, "` property: see")]
            #[doc = concat!("[`", stringify!($getter), "`](Self::", stringify!($getter), ").")]
            fn $setter(&self, value: $argument) {
                gtk::prelude::ObjectExt::set_property(self, $name, value);
            }
        )?
    )*};
}
pub(crate) use accessors;

/// Calls `set` with `value`, after repairing any text in it that is not UTF-8.
///
/// The property's old object is kept until `set` has returned. A derived setter would let go of it
/// while the field is borrowed, and its finaliser may read the property.
pub(crate) fn set_safely(
    object: &impl IsA<glib::Object>,
    spec: &glib::ParamSpec,
    value: &glib::Value,
    set: impl FnOnce(&glib::Value),
) {
    let holds_object = spec.value_type().is_a(glib::Type::OBJECT);
    let _old = holds_object.then(|| object.property_value(spec.name()));
    set(strings::repaired(value).as_ref().unwrap_or(value));
}

/// A property that an object of any class may have. `None` if it has none that gives a `T`.
pub(crate) fn optional_property<T>(object: &impl IsA<glib::Object>, name: &str) -> Option<T>
where
    T: for<'a> glib::value::FromValue<'a> + glib::value::ValueType,
{
    object.find_property(name).filter(|spec| spec.flags().contains(glib::ParamFlags::READABLE))?;
    let value = object.property_value(name).transform::<T>().ok()?;
    strings::repaired(&value).unwrap_or(value).get().ok()
}
