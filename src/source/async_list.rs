//! A list that is returned at once and filled later.

use std::sync::{
    Mutex,
    atomic::{AtomicBool, Ordering},
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use crate::gobject::builder;
use crate::gobject::{
    spawn,
    threads::{lock, require_main},
};

mod imp {
    use super::*;

    /// The state is behind locks, so that an app which fills the list on a worker does not crash.
    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::AsyncList)]
    pub struct AsyncList {
        pub(super) items: Mutex<Vec<glib::Object>>,
        /// True until the list is finished or has failed.
        #[property(name = "loading", get = |imp: &Self| !imp.done.load(Ordering::SeqCst), default = true)]
        pub(super) done: AtomicBool,
        /// Whether a longer filter could bring items that this list lacks. The source is then
        /// asked again as the user types on; a complete list is only narrowed. True by default.
        #[doc(alias = "autocomplete_async_list_get_incomplete")]
        #[doc(alias = "autocomplete_async_list_set_incomplete")]
        #[property(get, set, construct, default = true)]
        incomplete: AtomicBool,
        /// Why the list failed, if it did.
        #[doc(alias = "autocomplete_async_list_dup_error")]
        #[property(get)]
        pub(super) error: Mutex<Option<glib::Error>>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for AsyncList {
        const NAME: &str = "AutocompleteAsyncList";
        type Type = super::AsyncList;
        type Interfaces = (gio::ListModel,);
    }

    #[glib::derived_properties]
    impl ObjectImpl for AsyncList {}

    impl ListModelImpl for AsyncList {
        fn item_type(&self) -> glib::Type {
            glib::Object::static_type()
        }

        fn n_items(&self) -> u32 {
            lock(&self.items).len() as u32
        }

        fn item(&self, position: u32) -> Option<glib::Object> {
            lock(&self.items).get(position as usize).cloned()
        }
    }
}

glib::wrapper! {
    /// The answer of a slow source: a list model that starts out empty and loading.
    ///
    /// The completion knows it only by its properties `loading`, `incomplete` and `error`, so any
    /// model with some of those works in the same way.
    #[doc(alias = "AutocompleteAsyncList")]
    pub struct AsyncList(ObjectSubclass<imp::AsyncList>) @implements gio::ListModel;
}

impl Default for AsyncList {
    fn default() -> Self {
        Self::new()
    }
}

impl AsyncList {
    /// Makes an empty list that is loading.
    #[doc(alias = "autocomplete_async_list_new")]
    pub fn new() -> Self {
        glib::Object::new()
    }

    /// Makes a list of what `future` gives. The future runs on the main loop, and is dropped
    /// when `cancellable` is cancelled. On another thread than GTK's, the list fails at once.
    pub fn from_future<T: IsA<glib::Object>>(
        cancellable: &gio::Cancellable,
        future: impl Future<Output = Result<Vec<T>, glib::Error>> + 'static,
    ) -> Self {
        let list = Self::new();
        if !require_main() {
            list.fail(&gio::Cancelled.into());
            return list;
        }
        let future = gio::CancellableFuture::new(future, cancellable.clone());
        let weak = list.downgrade();
        spawn(async move {
            let result = future.await;
            let Some(list) = weak.upgrade() else { return };
            match result.unwrap_or_else(|cancelled| Err(cancelled.into())) {
                Ok(items) => {
                    list.extend(&items);
                    list.finish();
                }
                Err(error) => list.fail(&error),
            }
        });
        list
    }

    /// Adds items at the end.
    #[doc(alias = "autocomplete_async_list_extend")]
    pub fn extend(&self, items: &[impl IsA<glib::Object>]) {
        let position = self.n_items();
        lock(&self.imp().items).extend(items.iter().map(|item| item.as_ref().clone()));
        if !items.is_empty() {
            self.items_changed(position, 0, items.len() as u32);
        }
    }

    /// Says that no more items will come.
    #[doc(alias = "autocomplete_async_list_finish")]
    pub fn finish(&self) {
        if !self.imp().done.swap(true, Ordering::SeqCst) {
            self.notify_loading();
        }
    }

    /// Finishes the list with an error, which reaches the app as the completion's
    /// `source-failed` signal. The items so far stay.
    #[doc(alias = "autocomplete_async_list_fail")]
    pub fn fail(&self, error: &glib::Error) {
        *lock(&self.imp().error) = Some(error.clone());
        self.notify_error();
        self.finish();
    }
}

builder! { AsyncListBuilder for AsyncList;
    incomplete: value(bool);
}
