//! A list that a source has returned, followed while it fills.

use gtk::{gio, glib};

use crate::{
    flow::jobs::job::{Message, Sender},
    gobject::{Changes, Handlers, Relay, optional_property},
    source::context::Context,
};

pub(crate) struct ReturnedList {
    pub list: gio::ListModel,
    /// The filter that it was last returned for.
    pub filter: String,
    /// Those of every request that it was returned for, since any of them may be filling it.
    pub cancellables: Vec<gio::Cancellable>,
    error_reported: bool,
    _changes: Changes,
    _handlers: Handlers,
}

impl ReturnedList {
    pub fn new(list: gio::ListModel, sender: &Sender) -> Self {
        let sending = |message| {
            let sender = sender.clone();
            Relay::new(move || sender(message))
        };
        let mut handlers = Handlers::default();
        let is_state = |spec: &glib::ParamSpec| matches!(spec.name(), "loading" | "error");
        handlers.watch(&list, is_state, sending(Message::Changed));
        Self {
            _changes: Changes::follow(&list, Some(sending(Message::ListChanged))),
            _handlers: handlers,
            list,
            filter: String::new(),
            cancellables: Vec::new(),
            error_reported: false,
        }
    }

    pub fn returned_for(&mut self, context: &Context) {
        self.filter = context.filter();
        self.cancellables.push(context.cancellable());
    }

    /// Whether it is of a kind that is filled later.
    pub fn is_slow(&self) -> bool {
        optional_property::<bool>(&self.list, "loading").is_some()
    }

    pub fn is_loading(&self) -> bool {
        optional_property(&self.list, "loading").unwrap_or(false)
    }

    /// Whether it says that it has every item for `filter`. A list with no `incomplete` property
    /// may have been filtered by its source, so it never does.
    pub fn covers(&self, filter: &str) -> bool {
        optional_property(&self.list, "incomplete") == Some(false)
            && !self.is_loading()
            && self.error().is_none()
            && filter.starts_with(&self.filter)
    }

    pub fn error(&self) -> Option<glib::Error> {
        optional_property(&self.list, "error")
    }

    /// The list's error, the first time that it is asked for.
    pub fn new_error(&mut self) -> Option<glib::Error> {
        let error = self.error().filter(|error| !error.matches(gio::IOErrorEnum::Cancelled));
        let reported = std::mem::replace(&mut self.error_reported, error.is_some());
        error.filter(|_| !reported)
    }
}
