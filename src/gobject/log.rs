//! Messages for the app's developer.

/// Tells the app's developer of a mistake. As in GLib, these messages are not translated.
macro_rules! warning {
    ($($format:tt)*) => { gtk::glib::g_warning!("Autocomplete", $($format)*) };
}
pub(crate) use warning;

/// Says what a fallback has looked for. It shows only under `G_MESSAGES_DEBUG`.
macro_rules! debug {
    ($($format:tt)*) => { gtk::glib::g_debug!("Autocomplete", $($format)*) };
}
pub(crate) use debug;
