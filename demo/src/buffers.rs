//! The highlighted buffers of the pages that hold code.

use gtk::glib;
use sourceview5::prelude::*;

/// A buffer with this text, and its caret where the text has a `‸`.
pub fn sample(text: &str) -> sourceview5::Buffer {
    let buffer = sourceview5::Buffer::new(None);
    buffer.set_text(&text.replace('‸', ""));
    buffer.place_cursor(
        &buffer.iter_at_offset(text.chars().take_while(|c| *c != '‸').count() as i32),
    );
    buffer.set_modified(false);
    buffer
}

/// Gives a buffer the light or the dark colours, as the desktop has them.
pub fn follow_color_scheme(buffer: &sourceview5::Buffer) {
    let scheme = |_: &glib::Binding, dark: bool| {
        sourceview5::StyleSchemeManager::default().scheme(if dark {
            "Adwaita-dark"
        } else {
            "Adwaita"
        })
    };
    adw::StyleManager::default()
        .bind_property("dark", buffer, "style-scheme")
        .transform_to(scheme)
        .sync_create()
        .build();
}
