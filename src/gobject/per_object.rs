//! Values that are kept only while the objects that they are about live.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
};

use gtk::{glib, prelude::*};

use super::{
    handlers::Handlers,
    threads::{MainThread, Relay},
};

struct ObjectValue<T> {
    object: glib::WeakRef<glib::Object>,
    /// Comparing this first spares a lock for each other object.
    address: usize,
    value: T,
    /// Dropped with the handler below, which is when the object is disposed.
    token: Weak<Eviction<T>>,
    _handlers: Handlers,
}

type Entries<T> = RefCell<Vec<ObjectValue<T>>>;

struct Eviction<T>(Weak<Entries<T>>);

impl<T> Drop for Eviction<T> {
    fn drop(&mut self) {
        if let Some(entries) = self.0.upgrade() {
            remove(&entries, |entry| entry.token.strong_count() == 0);
        }
    }
}

fn remove<T>(entries: &Entries<T>, unwanted: impl FnMut(&mut ObjectValue<T>) -> bool) {
    // Dropping them comes back here, so it waits until the borrow has ended.
    let _removed: Vec<_> = entries.borrow_mut().extract_if(.., unwanted).collect();
}

/// Holds each value until its object or this map goes, whichever is first.
pub(crate) struct PerObject<T: 'static>(MainThread<Rc<Entries<T>>>);

impl<T> Default for PerObject<T> {
    fn default() -> Self {
        Self(MainThread::default())
    }
}

impl<T: Clone + 'static> PerObject<T> {
    pub fn get_or_insert(&self, object: &impl IsA<glib::Object>, make: impl FnOnce() -> T) -> T {
        let object = object.as_ref();
        let address = object.as_ptr() as usize;
        let is_it =
            |entry: &&ObjectValue<T>| entry.address == address && entry.object.upgrade().is_some();
        if let Some(entry) = self.0.borrow().iter().find(is_it) {
            return entry.value.clone();
        }
        let (value, eviction) = (make(), Rc::new(Eviction(Rc::downgrade(&self.0))));
        let (token, mut handlers) = (Rc::downgrade(&eviction), Handlers::default());
        // The handler never runs. It is only there to be destroyed with the object.
        handlers.watch(object, |_| false, Relay::new(move || _ = &eviction));
        self.0.borrow_mut().push(ObjectValue {
            object: object.downgrade(),
            address,
            value: value.clone(),
            token,
            _handlers: handlers,
        });
        value
    }

    pub fn values(&self) -> Vec<T> {
        self.0.borrow().iter().map(|entry| entry.value.clone()).collect()
    }

    pub fn clear(&self) {
        remove(&self.0, |_| true);
    }
}
