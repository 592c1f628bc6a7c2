//! A list that is returned at once and filled later.

use std::cell::{Cell, RefCell};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::AsyncList)]
    pub struct AsyncList {
        pub(super) items: RefCell<Vec<glib::Object>>,
        /// True until the list is finished or has failed.
        #[property(name = "loading", get = |imp: &Self| !imp.done.get(), default = true)]
        pub(super) done: Cell<bool>,
        /// Whether a longer filter could bring items that this list lacks. The source is then
        /// asked again as the user types on; a complete list is only narrowed. False by default.
        #[property(get, set)]
        incomplete: Cell<bool>,
        /// Why the list failed, if it did.
        #[property(get)]
        pub(super) error: RefCell<Option<glib::Error>>,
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
            self.items.borrow().len() as u32
        }

        fn item(&self, position: u32) -> Option<glib::Object> {
            self.items.borrow().get(position as usize).cloned()
        }
    }
}

glib::wrapper! {
    /// The answer of a slow source: a list model that starts out empty and loading.
    ///
    /// The completion knows it only by its properties `loading`, `incomplete` and `error`, so any
    /// model with some of those works in the same way.
    pub struct AsyncList(ObjectSubclass<imp::AsyncList>) @implements gio::ListModel;
}

impl Default for AsyncList {
    fn default() -> Self {
        Self::new()
    }
}

impl AsyncList {
    /// Makes an empty list that is loading.
    pub fn new() -> Self {
        glib::Object::new()
    }

    /// Makes a list of what `future` gives. The future runs on the main loop, and is dropped
    /// when `cancellable` is cancelled.
    pub fn from_future<T: IsA<glib::Object>>(
        cancellable: &gio::Cancellable,
        future: impl Future<Output = Result<Vec<T>, glib::Error>> + 'static,
    ) -> Self {
        let list = Self::new();
        let future = gio::CancellableFuture::new(future, cancellable.clone());
        let weak = list.downgrade();
        glib::spawn_future_local(async move {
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
    pub fn extend(&self, items: &[impl IsA<glib::Object>]) {
        let position = self.n_items();
        self.imp().items.borrow_mut().extend(items.iter().map(|item| item.as_ref().clone()));
        if !items.is_empty() {
            self.items_changed(position, 0, items.len() as u32);
        }
    }

    /// Says that no more items will come.
    pub fn finish(&self) {
        if !self.imp().done.replace(true) {
            self.notify_loading();
        }
    }

    /// Finishes the list with an error, which reaches the app as the completion's
    /// `source-failed` signal. The items so far stay.
    pub fn fail(&self, error: &glib::Error) {
        self.imp().error.replace(Some(error.clone()));
        self.notify_error();
        self.finish();
    }
}
