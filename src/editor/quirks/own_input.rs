//! Tells a text view's own handling of input from the app's.
//!
//! The view edits and selects inside its own signals, and inside those of its input method, its key
//! controller and its gestures. It keeps the place of a drop and of a middle click in named marks.
//! If any of this changes, a token that the user edits by halves becomes plain text.

use std::ffi::CStr;

use gtk::{glib, prelude::*};

use super::private_parts::{handler_of, key_route};
use crate::gobject::current_signal;

pub(crate) const DROP_MARK: &str = "gtk_drag_target";
pub(crate) const MIDDLE_CLICK_MARK: &str = "gtk_paste_point_override";

/// One emission of a signal.
#[derive(Clone)]
pub(crate) struct Emission {
    emitter: glib::WeakRef<glib::Object>,
    pub signal: &'static CStr,
}

impl Emission {
    /// The one that has these `values`.
    pub fn of(signal: &'static CStr, values: &[glib::Value]) -> Option<Self> {
        Some(Self { emitter: values[0].get::<glib::Object>().ok()?.downgrade(), signal })
    }

    /// The view of `buffer` that is handling input with it, if it is still under way.
    pub fn view(&self, buffer: &gtk::TextBuffer) -> Option<gtk::TextView> {
        let emitter =
            self.emitter.upgrade().filter(|it| current_signal(it) == Some(self.signal))?;
        let view = match emitter.downcast_ref::<gtk::EventController>() {
            Some(controller) => self.owner_of(controller)?,
            None if emitter.is::<gtk::IMContext>() => focused_view(buffer)
                .filter(|view| key_route(view.upcast_ref()).is_some_and(|it| it.1 == emitter))?,
            None => emitter.downcast().ok()?,
        };
        (view.buffer() == *buffer).then_some(view)
    }

    /// The view that has made `controller` for itself, or for one of its handles for fingers.
    fn owner_of(&self, controller: &gtk::EventController) -> Option<gtk::TextView> {
        let widget = controller.property::<Option<gtk::Widget>>("widget")?;
        if widget.type_().name() == "GtkTextHandle" {
            return widget.parent().and_downcast();
        }
        let is_own = match controller.downcast_ref::<gtk::EventControllerKey>() {
            Some(keys) => key_route(&widget).is_some_and(|it| it.0 == *keys),
            None => handler_of(&widget, controller, self.signal.to_str().ok()?).is_some(),
        };
        widget.downcast().ok().filter(|_| is_own)
    }
}

/// The view of `buffer` that is the focus of its window.
pub(crate) fn focused_view(buffer: &gtk::TextBuffer) -> Option<gtk::TextView> {
    let focus = |window: gtk::Widget| window.root()?.focus().and_downcast::<gtk::TextView>();
    let mut views = gtk::Window::list_toplevels().into_iter().filter_map(focus);
    views.find(|view| view.buffer() == *buffer)
}
