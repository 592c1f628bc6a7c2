//! Finds the controllers, shortcuts and handlers that GTK's text widgets keep to themselves.

use gtk::{
    glib::{self, gobject_ffi::*, translate::*},
    prelude::*,
};

use crate::text::journal::Direction;

fn controllers<T: IsA<glib::Object>>(widget: &gtk::Widget) -> Vec<T> {
    let all = widget.observe_controllers();
    all.iter::<glib::Object>().flatten().filter_map(|it| it.downcast().ok()).collect()
}

/// The widget's own key controller, and the input method that it asks. A read-only widget has none.
/// Without them, the list gets its keys before the input method, and an entry's list needs a request.
pub(crate) fn key_route(widget: &gtk::Widget) -> Option<(gtk::EventControllerKey, gtk::IMContext)> {
    // GTK lists the newest first. The app may have added one with a context such as Vim's.
    let oldest_first = controllers::<gtk::EventControllerKey>(widget).into_iter().rev();
    oldest_first.filter_map(|keys| keys.im_context().map(|context| (keys, context))).next()
}

/// The keys with which the widget's class undoes or redoes. They differ between versions of GTK.
pub(crate) fn history_keys(
    widget: &gtk::Widget,
    direction: Direction,
) -> Vec<gtk::ShortcutTrigger> {
    let is_it = |shortcut: &gtk::Shortcut| {
        let action = shortcut.action().and_downcast::<gtk::NamedAction>();
        action.is_some_and(|action| action.action_name() == history_action(direction))
    };
    let lists = controllers::<gtk::ShortcutController>(widget);
    let shortcuts = lists.iter().flat_map(|list| list.iter::<glib::Object>().flatten());
    shortcuts.filter_map(|it| it.downcast().ok().filter(is_it)?.trigger()).collect()
}

pub(crate) fn history_action(direction: Direction) -> &'static str {
    if direction == Direction::Undo { "text.undo" } else { "text.redo" }
}

/// The handler with which `widget` obeys a signal of one of its parts. GTK connects it with the
/// widget as its data.
pub(crate) fn handler_of(
    widget: &impl IsA<gtk::Widget>,
    part: &impl IsA<glib::Object>,
    signal: &str,
) -> Option<glib::SignalHandlerId> {
    let (signal, detail) = glib::subclass::SignalId::parse_name(signal, part.type_(), true)?;
    let mask = G_SIGNAL_MATCH_ID | G_SIGNAL_MATCH_DETAIL | G_SIGNAL_MATCH_DATA;
    let (detail, none) = (detail.map_or(0, IntoGlib::into_glib), std::ptr::null_mut());
    let (part, widget) = (part.as_ref().as_ptr(), widget.as_ref().as_ptr().cast());
    // SAFETY: the part is alive and has this signal. The widget is only compared.
    unsafe {
        let found = g_signal_handler_find(
            part,
            mask,
            signal.into_glib(),
            detail,
            none,
            none.cast(),
            widget,
        );
        (found != 0).then(|| from_glib(found))
    }
}
