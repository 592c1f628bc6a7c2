//! Interfaces that gtk4-rs has only under a version feature, which the app may turn on.
//!
//! With `v4_10`, every widget must implement `gtk::Accessible`; without it, the name does not
//! exist. A glob import shadows an outer name only if it has that name, so each alias below is
//! GTK's interface where there is one, and otherwise a stand-in that nothing can reach.

use gtk::glib;

pub trait Resolve {
    type Type;
}

macro_rules! optional_interface {
    ($alias:ident, $name:ident) => {
        glib::wrapper! {
            pub struct $name(Interface<glib::gobject_ffi::GObject>);
            match fn { type_ => || glib::gobject_ffi::g_object_get_type(), }
        }
        const _: () = {
            #[allow(unused_imports)]
            use gtk::*;
            impl Resolve for self::$name {
                type Type = $name;
            }
        };
        pub type $alias = <$name as Resolve>::Type;
    };
}

optional_interface!(MaybeAccessible, Accessible);
optional_interface!(MaybeAccessibleText, AccessibleText);
