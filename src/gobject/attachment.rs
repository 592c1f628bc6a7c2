//! A value that lives on somebody else's object.

use std::{any::Any, marker::PhantomData};

use gtk::{glib, prelude::*};

/// A key for object data.
pub(crate) struct Attachment<T>(&'static str, PhantomData<fn() -> T>);

impl<T: Clone + 'static> Attachment<T> {
    pub const fn new(key: &'static str) -> Self {
        Self(key, PhantomData)
    }

    pub fn get(&self, object: &impl IsA<glib::Object>) -> Option<T> {
        // SAFETY: only `set` stores under the library's keys, and always such a box.
        unsafe { object.data::<Box<dyn Any>>(self.0)?.as_ref().downcast_ref().cloned() }
    }

    pub fn set(&self, object: &impl IsA<glib::Object>, value: Option<T>) {
        // SAFETY: as in `get`, and no reference to the stored value outlives `get`.
        unsafe {
            match value {
                Some(value) => object.set_data::<Box<dyn Any>>(self.0, Box::new(value)),
                None => drop(object.steal_data::<Box<dyn Any>>(self.0)),
            }
        }
    }
}
