//! A value that lives on somebody else's object.

use std::marker::PhantomData;

use gtk::{glib, prelude::*};

/// A key for object data. Each key must be used by one static only, which fixes its type.
pub(crate) struct Attachment<T>(&'static str, PhantomData<fn() -> T>);

impl<T: Clone + 'static> Attachment<T> {
    pub const fn new(key: &'static str) -> Self {
        Self(key, PhantomData)
    }

    pub fn get(&self, object: &impl IsA<glib::Object>) -> Option<T> {
        // SAFETY: only `set` stores under this key, and it stores a `T`.
        unsafe { object.data::<T>(self.0).map(|value| value.as_ref().clone()) }
    }

    pub fn set(&self, object: &impl IsA<glib::Object>, value: Option<T>) {
        // SAFETY: as in `get`, and no reference to the stored value outlives `get`.
        unsafe {
            match value {
                Some(value) => object.set_data(self.0, value),
                None => drop(object.steal_data::<T>(self.0)),
            }
        }
    }
}
