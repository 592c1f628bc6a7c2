//! What is particular to GtkSourceView.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use gtk::{
    glib::{self, clone},
    prelude::*,
};
use sourceview5::prelude::*;

use super::Text;
use crate::util::{Handlers, warning};

#[derive(Default)]
pub(crate) struct Code {
    view: glib::WeakRef<sourceview5::View>,
    /// The snippets pushed on the view. Those with a buffer are still being filled in.
    snippets: Rc<RefCell<Vec<glib::WeakRef<sourceview5::Snippet>>>>,
    blocking: Cell<bool>,
    handlers: Handlers,
}

fn is_active(snippet: &glib::WeakRef<sourceview5::Snippet>) -> bool {
    snippet.upgrade().is_some_and(|snippet| snippet.buffer().is_some())
}

/// Tab moves between placeholders only in a view that has snippets enabled.
fn enable_snippets_during(view: &sourceview5::View, snippet: &sourceview5::Snippet) {
    if !view.enables_snippets() {
        view.set_enable_snippets(true);
        let view = view.downgrade();
        // The view lets go of a snippet when it is finished.
        snippet.add_weak_ref_notify_local(move || {
            view.upgrade().inspect(|view| view.set_enable_snippets(false));
        });
    }
}

impl Code {
    pub(super) fn new(view: &gtk::TextView) -> Self {
        let mut code = Self::default();
        if let Some(view) = view.downcast_ref::<sourceview5::View>() {
            code.view.set(Some(view));
            let pushed = clone!(
                #[strong(rename_to = snippets)]
                code.snippets,
                move |values: &[glib::Value]| {
                    let mut snippets = snippets.borrow_mut();
                    snippets.retain(is_active);
                    snippets.push(values.get(1)?.get::<sourceview5::Snippet>().ok()?.downgrade());
                    None
                }
            );
            code.handlers.add(view, view.connect_local("push-snippet", false, pushed));
        }
        code
    }

    /// Whether Tab means the next placeholder of a snippet.
    pub fn is_in_snippet(&self) -> bool {
        self.snippets.borrow().iter().any(is_active)
    }

    /// Closes GtkSourceView's own list, and keeps it closed, while ours shows.
    pub fn set_list_showing(&self, showing: bool) {
        if self.blocking.replace(showing) == showing {
            return;
        }
        let view = self.view.upgrade();
        match view.and_then(|view| view.property::<Option<sourceview5::Completion>>("completion")) {
            Some(theirs) if showing => theirs.block_interactive(),
            Some(theirs) => theirs.unblock_interactive(),
            None => (),
        }
    }

    pub fn is_in_comment_or_string(text: &Text) -> bool {
        let Some(buffer) = text.buffer().and_downcast::<sourceview5::Buffer>() else {
            return false;
        };
        let caret = buffer.iter_at_mark(&buffer.get_insert());
        let mut typed = caret;
        if !typed.backward_char() {
            return false;
        }
        // Highlighting runs when idle, so it has not seen the last keystroke yet.
        buffer.ensure_highlight(&typed, &caret);
        ["comment", "string"].iter().any(|class| buffer.iter_has_context_class(&typed, class))
    }

    /// Replaces `range` with a snippet. Returns false if this view cannot, or it is malformed.
    pub fn expand_snippet(text: &Text, range: Range<i32>, snippet: &str) -> bool {
        let Some(view) = text.view().and_downcast::<sourceview5::View>() else { return false };
        if !view.buffer().is::<sourceview5::Buffer>() || snippet.is_empty() {
            return false;
        }
        match sourceview5::Snippet::new_parsed(snippet) {
            Ok(snippet) => text.as_one_step(|| {
                let cleared = text.replace(range, "");
                if cleared {
                    enable_snippets_during(&view, &snippet);
                    view.push_snippet(&snippet, None);
                }
                cleared
            }),
            Err(error) => {
                warning!("The snippet {snippet:?} is malformed: {error}");
                false
            }
        }
    }
}
