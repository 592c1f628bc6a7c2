//! What the app is told once a job is done and the state is whole.

use gtk::{gio, glib};

use crate::source::{Source, context::Context, trigger::Trigger};

pub(crate) enum Notification {
    /// A property of the completion has changed.
    Changed(&'static str),
    Selected(Source, Context, glib::Object),
    /// The row of this item has come into sight.
    Shown(Source, Context, glib::Object),
    TokensChanged,
    Accepted(Source, Trigger, glib::Object),
    Kept(Source, Trigger, glib::Object),
    Failed(Source, glib::Error),
    /// The list that was asked for with this cancellable no longer matters.
    Cancelled(gio::Cancellable),
    /// The source has joined or left the current word, or has a new filter.
    Followed(Source),
}
