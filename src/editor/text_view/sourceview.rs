//! What is particular to GtkSourceView.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{
    glib::{self, clone},
    prelude::*,
};
use sourceview5::prelude::*;

use crate::gobject::{Attachment, Handlers, MainThread};

#[derive(Default)]
pub(super) struct SourceView {
    view: glib::WeakRef<sourceview5::View>,
    /// The snippets pushed on the view. Those with a buffer are still being filled in.
    snippets: Rc<RefCell<Vec<glib::WeakRef<sourceview5::Snippet>>>>,
    blocking: Cell<bool>,
    handlers: Handlers,
}

fn is_active(snippet: &glib::WeakRef<sourceview5::Snippet>) -> bool {
    snippet.upgrade().is_some_and(|snippet| snippet.buffer().is_some())
}

impl SourceView {
    pub fn new(view: &gtk::TextView) -> Self {
        let mut this = Self::default();
        if let Some(view) = view.downcast_ref::<sourceview5::View>() {
            this.view.set(Some(view));
            let pushed = clone!(
                #[strong(rename_to = snippets)]
                this.snippets,
                move |values: &[glib::Value]| {
                    let mut snippets = snippets.borrow_mut();
                    snippets.retain(is_active);
                    snippets.push(values.get(1)?.get::<sourceview5::Snippet>().ok()?.downgrade());
                    None
                }
            );
            this.handlers.add(view, view.connect_local("push-snippet", false, pushed));
        }
        this
    }

    pub fn is_in_snippet(&self) -> bool {
        self.snippets.borrow().iter().any(is_active)
    }

    /// Closes GtkSourceView's own list and keeps it closed, or lets it open again.
    pub fn block_own_list(&self, block: bool) {
        if self.blocking.replace(block) == block {
            return;
        }
        let view = self.view.upgrade();
        match view.and_then(|view| view.property::<Option<sourceview5::Completion>>("completion")) {
            Some(theirs) if block => theirs.block_interactive(),
            Some(theirs) => theirs.unblock_interactive(),
            None => (),
        }
    }
}

impl Drop for SourceView {
    fn drop(&mut self) {
        self.block_own_list(false);
    }
}

/// Whether the buffer finds its comments and strings only in an idle moment after each edit.
/// With highlighting off, it cannot be made to look at once.
pub(super) fn is_analysed_when_idle(buffer: &gtk::TextBuffer) -> bool {
    let buffer = buffer.downcast_ref::<sourceview5::Buffer>();
    buffer.is_some_and(|buffer| !buffer.is_highlight_syntax() && buffer.language().is_some())
}

/// Whether the highlighter gives the character before the caret one of these `classes`.
pub(crate) fn is_in_context(buffer: &gtk::TextBuffer, classes: &[&str]) -> bool {
    let Some(buffer) = buffer.downcast_ref::<sourceview5::Buffer>() else { return false };
    let caret = buffer.iter_at_mark(&buffer.get_insert());
    let mut typed = caret;
    if !typed.backward_char() {
        return false;
    }
    // Highlighting runs when idle, so it has not seen the last keystroke yet.
    buffer.ensure_highlight(&typed, &caret);
    classes.iter().any(|class| buffer.iter_has_context_class(&typed, class))
}

/// Whether a snippet has a filter or a variable that only GtkSourceView knows.
fn is_in_own_syntax(snippet: &str) -> bool {
    const FILTERS: &str = "lower upper capitalize uncapitalize html camelize functify namespace class \
        space stripsuffix instance slash_to_dots descend_path";
    const VARIABLES: &str =
        "NAME NAME_SHORT EMAIL LINE_COMMENT BLOCK_COMMENT_START BLOCK_COMMENT_END";
    let is_among = |names: &str, name: &str| names.split_whitespace().any(|it| it == name);
    let unescaped = snippet.replace(r"\\", "").replace(r"\$", "");
    // Its variables have no braces of their own, and its filters follow one, as in `${$1|upper}`.
    unescaped.split('$').skip(1).any(|part| {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let filters = rest.strip_prefix('|').and_then(|rest| rest.split_once('}'));
        is_among(VARIABLES, &part[..part.len() - rest.len()])
            || filters.is_some_and(|(all, _)| all.split('|').all(|it| is_among(FILTERS, it)))
    })
}

/// Whether only `view` itself can expand `snippet`.
pub(super) fn is_own_snippet(view: &gtk::TextView, snippet: &str) -> bool {
    view.is::<sourceview5::View>()
        && view.buffer().is::<sourceview5::Buffer>()
        && is_in_own_syntax(snippet)
        && sourceview5::Snippet::new_parsed(snippet).is_ok()
}

/// Has the view expand such a snippet at the caret.
pub(super) fn push_snippet(view: &gtk::TextView, snippet: &str) {
    if let Some(view) = view.downcast_ref::<sourceview5::View>()
        && let Ok(parsed) = sourceview5::Snippet::new_parsed(snippet)
    {
        enable_snippets_during(view, &parsed);
        view.push_snippet(&parsed, None);
    }
}

/// Tab moves between placeholders only in a view that has snippets enabled.
fn enable_snippets_during(view: &sourceview5::View, snippet: &sourceview5::Snippet) {
    /// How many of our snippets the view has them enabled for.
    static USES: Attachment<u32> = Attachment::new("autocomplete-snippets");
    let uses = USES.get(view).unwrap_or(0);
    if uses == 0 && view.enables_snippets() {
        return;
    }
    USES.set(view, Some(uses + 1));
    view.set_enable_snippets(true);
    let view = MainThread::new(view.downgrade());
    // The view lets go of a snippet when that is finished. It may be emptying its queue of
    // snippets just then, and disabling them would empty the queue a second time. So that waits.
    snippet.add_weak_ref_notify(move || {
        glib::idle_add_once(move || {
            let Some(view) = view.upgrade() else { return };
            let uses = USES.get(&view).unwrap_or(1) - 1;
            USES.set(&view, (uses > 0).then_some(uses));
            if uses == 0 {
                view.set_enable_snippets(false);
            }
        });
    });
}
