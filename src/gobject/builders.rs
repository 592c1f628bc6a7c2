//! Defines the builder of a class, as gtk4-rs has them.

/// Defines `$builder`, with methods for these properties and for those of the class's parents.
macro_rules! builder {
    ($builder:ident for $class:ty $(, $parent:ident)*; $($properties:tt)*) => {
        /// Makes an object with the properties that it is given.
        #[must_use = "nothing is made until `build` is called"]
        pub struct $builder(glib::object::ObjectBuilder<'static, $class>);

        impl $class {
            /// Starts to make one, with other properties than the default ones.
            ///
            /// Since 1.2.
            pub fn builder() -> $builder {
                $builder(glib::Object::builder())
            }
        }

        impl $builder {
            $crate::gobject::builders::setters!($($properties)*);
            $($parent!();)*

            /// Sets any property by its name, such as one of GTK's own.
            pub fn property(self, name: &'static str, value: impl Into<glib::Value>) -> Self {
                Self(self.0.property(name, value))
            }

            /// Makes the object.
            pub fn build(self) -> $class {
                self.0.build()
            }
        }
    };
}
pub(crate) use builder;

/// The methods of a builder, each for a property of one of four kinds.
macro_rules! setters {
    ($($method:ident: $kind:ident $(($type:ty))?;)*) => {
        $($crate::gobject::builders::setters!($kind $(($type))? $method);)*
    };
    (text $method:ident) => {
        $crate::gobject::builders::setters!($method(text: impl AsRef<str>) =>
            $crate::gobject::strings::without_nul(text.as_ref()));
    };
    (texts $method:ident) => {
        $crate::gobject::builders::setters!($method(texts: impl IntoIterator<Item = impl AsRef<str>>) =>
            Vec::from_iter(texts.into_iter().map(|it| $crate::gobject::strings::without_nul(it.as_ref()))));
    };
    (value($type:ty) $method:ident) => {
        $crate::gobject::builders::setters!($method(value: $type) => glib::value::ToValue::to_value(&value));
    };
    (object($type:ty) $method:ident) => {
        $crate::gobject::builders::setters!($method(object: &impl glib::object::IsA<$type>) => object.as_ref());
    };
    ($method:ident($argument:ident: $type:ty) => $value:expr) => {
        #[doc = concat!("Sets the `", stringify!($method), "` property.")]
        pub fn $method(self, $argument: $type) -> Self {
            self.property(stringify!($method), $value)
        }
    };
}
pub(crate) use setters;
