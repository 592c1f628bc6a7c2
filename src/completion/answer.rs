//! A list that a source has returned, followed while it fills.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{gio, glib, prelude::*};

use super::matches::Splice;
use crate::{
    Context,
    util::{Handlers, optional_property},
};

/// Hears of a list's changes: to its items, or else to its properties.
pub(super) type Listener = Rc<dyn Fn(&gio::ListModel, Option<Splice>)>;

pub(super) struct Answer {
    pub list: gio::ListModel,
    /// The filter that it was last returned for.
    filter: RefCell<String>,
    /// Those of every request that it was returned for, since any of them may be filling it.
    cancellables: RefCell<Vec<gio::Cancellable>>,
    reported: Cell<bool>,
    _handlers: Handlers,
}

impl Answer {
    pub fn new(list: gio::ListModel, listener: &Listener) -> Self {
        let mut handlers = Handlers::default();
        let tell = listener.clone();
        handlers.add(
            &list,
            list.connect_items_changed(move |list, position, removed, added| {
                tell(list, Some(Splice { position, removed, added }));
            }),
        );
        let tell = listener.clone();
        handlers.add(
            &list,
            list.connect_notify_local(None, move |list, spec| {
                if matches!(spec.name(), "loading" | "error") {
                    tell(list, None);
                }
            }),
        );
        Self {
            list,
            filter: RefCell::default(),
            cancellables: RefCell::default(),
            reported: Cell::default(),
            _handlers: handlers,
        }
    }

    pub fn returned_for(&self, context: &Context) {
        self.filter.replace(context.filter());
        self.cancellables.borrow_mut().push(context.cancellable());
    }

    pub fn is_loading(&self) -> bool {
        optional_property(&self.list, "loading").unwrap_or(false)
    }

    /// Whether it says that it has every item for `filter`. A list with no `incomplete` property
    /// may have been prefiltered, so it never does.
    pub fn covers(&self, filter: &str) -> bool {
        optional_property(&self.list, "incomplete") == Some(false)
            && !self.is_loading()
            && self.error().is_none()
            && filter.starts_with(self.filter.borrow().as_str())
    }

    fn error(&self) -> Option<glib::Error> {
        optional_property(&self.list, "error")
    }

    /// The list's error, the first time that it is asked for.
    pub fn new_error(&self) -> Option<glib::Error> {
        let error = self.error().filter(|error| !error.matches(gio::IOErrorEnum::Cancelled));
        let reported = self.reported.replace(error.is_some());
        error.filter(|_| !reported)
    }

    pub fn cancel(&self) {
        self.cancellables.take().iter().for_each(CancellableExt::cancel);
    }
}
