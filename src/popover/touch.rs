//! Whether the user is working with a finger. Rows are then taller, and an on-screen keyboard is
//! likely to cover the bottom of the screen.

use std::cell::{Cell, OnceCell};

use gtk::gdk;

use crate::{editor::quirks::events, gobject::FirstHandler};

thread_local! {
    static IS_TOUCHING: Cell<bool> = const { Cell::new(false) };
    static FOLLOWER: OnceCell<FirstHandler> = const { OnceCell::new() };
}

/// Follows the input of all windows from now on. The tap that matters may be on any widget.
pub(crate) fn follow_touches() {
    FOLLOWER.with(|follower| {
        follower.get_or_init(|| events::on_any(note));
    });
}

fn note(event: &gdk::Event) {
    // An on-screen keyboard sends its letters as text, and only keys such as Enter as keys.
    let is_letter =
        |key: &gdk::KeyEvent| key.keyval().to_unicode().is_some_and(char::is_alphabetic);
    match event.event_type() {
        gdk::EventType::TouchBegin => IS_TOUCHING.set(true),
        gdk::EventType::ButtonPress if !event.is_pointer_emulated() => IS_TOUCHING.set(false),
        gdk::EventType::KeyPress if event.downcast_ref().is_some_and(is_letter) => {
            IS_TOUCHING.set(false)
        }
        _ => (),
    }
}

pub(super) fn is_touching() -> bool {
    IS_TOUCHING.get()
}
