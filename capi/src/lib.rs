//! The C ABI. It checks arguments and converts types, and holds no behaviour.
//!
//! The documentation, with each function's ownership, is in `include/`.

mod arguments;
mod completion;
#[cfg(feature = "lsp")]
mod lsp;
mod matching;
mod objects;
mod results;
mod sources;
mod text_view;

/// Exports functions whose arguments are [`arguments::Argument`]s and whose results are
/// [`results::Returned`]. A wrong argument gives a critical, and the function returns at once.
macro_rules! export {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(
            $($argument: <$type as $crate::arguments::Argument>::C),*
        ) -> <$result as $crate::results::Returned>::C {
            $(
                // SAFETY: the headers say what the caller must pass.
                let read = unsafe { <$type as $crate::arguments::Argument>::read($argument) };
                let Some($argument) = read else {
                    gtk::glib::g_critical!(
                        "Autocomplete", "{}: the argument '{}' is not valid",
                        stringify!($name), stringify!($argument)
                    );
                    return <$result as $crate::results::Returned>::FAILURE;
                };
            )*
            <$result as $crate::results::Returned>::give($body)
        }
    )*};
}

/// Exports the getters and setters of a class's properties.
macro_rules! properties {
    ($class:ty; $($name:literal: $getter:ident -> $result:ty $(, $setter:ident($argument:ty))?;)*) => {$(
        $crate::export! {
            $getter(this: $class) -> $result = $crate::results::Property::of(this.upcast_ref(), $name);
            $($setter(this: $class, value: $argument) -> () = $crate::arguments::set(this.upcast_ref(), $name, value.into());)?
        }
    )*};
}
pub(crate) use {export, properties};
