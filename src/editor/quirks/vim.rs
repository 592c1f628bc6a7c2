//! Tells the modes of GtkSourceView's Vim emulation apart, which has no property for them.

use gtk::{glib, prelude::*};

/// Whether the view has Vim's keys and is not in insert mode. Vim overwrites in all other modes, to
/// have a block for a caret. If that changes, a command that inserts text counts as typing.
pub(crate) fn takes_commands(view: &gtk::TextView) -> bool {
    let is_vim = |controller: glib::Object| {
        let context = controller.downcast_ref().and_then(gtk::EventControllerKey::im_context);
        context.is_some_and(|context| context.type_().name() == "GtkSourceVimIMContext")
    };
    view.overwrites() && view.observe_controllers().iter().flatten().any(is_vim)
}
