//! The completion, as its flow and its keys see it. They hold it only weakly.

use std::rc::Rc;

use gtk::{glib, prelude::*, subclass::prelude::*};

use super::class::Completion;
use crate::{
    completion::keyboard::{KeyHost, Press},
    flow::{Command, Flow, Host, Notification, Settings},
};

impl KeyHost for glib::WeakRef<Completion> {
    fn flow(&self) -> Option<Rc<Flow>> {
        self.upgrade()?.imp().flow()
    }

    fn commands(&self, press: &Press) -> Vec<Command> {
        self.upgrade().map(|it| it.imp().bindings.borrow().find(press)).unwrap_or_default()
    }
}

impl Host for glib::WeakRef<Completion> {
    fn hold(&self) -> Option<glib::Object> {
        self.upgrade().map(Cast::upcast)
    }

    fn settings(&self) -> Settings {
        self.upgrade().map(|this| this.imp().settings()).unwrap_or_default()
    }

    fn set_takes_keys(&self, takes_keys: bool) {
        if let Some(this) = self.upgrade() {
            this.imp().set_takes_keys(takes_keys);
        }
    }

    fn announce(&self, notification: Notification) {
        if let Notification::Accepted(source, _, item) | Notification::Kept(source, _, item) =
            &notification
        {
            source.private().taken(item);
        }
        match (notification, self.upgrade()) {
            (Notification::Cancelled(cancellable), _) => cancellable.cancel(),
            (Notification::Followed(source), _) => source.private().announce(),
            (Notification::Selected(source, context, item), _) => {
                source.emit_by_name("item-selected", &[&context, &item])
            }
            (Notification::Shown(source, context, item), _) => {
                source.emit_by_name("item-shown", &[&context, &item])
            }
            (Notification::TokensChanged, Some(this)) => this.emit_by_name("tokens-changed", &[]),
            (Notification::Changed(property), Some(this)) => this.notify(property),
            (Notification::Accepted(source, trigger, item), Some(this)) => {
                this.emit_by_name("accepted", &[&source, &trigger, &item])
            }
            (Notification::Kept(source, trigger, item), Some(this)) => {
                this.emit_by_name("kept", &[&source, &trigger, &item])
            }
            (Notification::Failed(source, error), Some(this)) => {
                this.emit_by_name("source-failed", &[&source, &error])
            }
            (_, None) => (),
        }
    }
}
