//! Tab, Shift+Tab and Escape, while a snippet is being filled in.

use gtk::{
    gdk::{Key, ModifierType},
    prelude::*,
};

use crate::quirks::controller::Controller;

pub(super) enum Request {
    Advance { forward: bool },
    Leave,
}

/// `obey` returns whether there is a snippet to use the key.
pub(super) fn listen(view: &gtk::TextView, obey: impl Fn(Request) -> bool + 'static) -> Controller {
    let keys = gtk::EventControllerKey::new();
    keys.set_propagation_phase(gtk::PropagationPhase::Capture);
    keys.connect_key_pressed(move |_, key, _, modifiers| {
        let held = modifiers & gtk::accelerator_get_default_mod_mask();
        let request = match key {
            _ if !(held - ModifierType::SHIFT_MASK).is_empty() => None,
            Key::Tab | Key::KP_Tab | Key::ISO_Left_Tab => {
                Some(Request::Advance { forward: held.is_empty() })
            }
            Key::Escape => Some(Request::Leave),
            _ => None,
        };
        request.is_some_and(&obey).into()
    });
    Controller::add(view, keys)
}
