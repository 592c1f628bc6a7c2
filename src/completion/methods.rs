//! What callers can do with a [`Completion`].

use std::{path::Path, rc::Rc};

use gtk::{gdk, glib, prelude::*, subclass::prelude::*};

use super::class::{ATTACHED, Completion, typed_widget};
use crate::{
    editor::{
        Text,
        tokens::{Token, Tokens},
    },
    flow::{By, Command, Job, Outcome},
    gobject::{strings::without_nul, threads::require_main, warning},
    source::{Source, trigger::Trigger},
};

impl Completion {
    /// The completion of `view`, made now if it has none. The view keeps it until
    /// [`detach`](Self::detach).
    #[doc(alias = "autocomplete_completion_new")]
    pub fn new(view: &impl IsA<gtk::TextView>) -> Self {
        let view = view.as_ref();
        ATTACHED.get(view).unwrap_or_else(|| glib::Object::builder().property("view", view).build())
    }

    /// The completion of an entry, a search entry or any other GtkEditable, made now if it has
    /// none. The entry keeps it until [`detach`](Self::detach).
    #[doc(alias = "autocomplete_completion_new_for_editable")]
    pub fn new_for_editable(editable: &impl IsA<gtk::Editable>) -> Self {
        let editable = editable.as_ref();
        let known = typed_widget(editable.upcast_ref()).and_then(|text| ATTACHED.get(&text));
        known.unwrap_or_else(|| glib::Object::builder().property("editable", editable).build())
    }

    /// Closes the list and takes everything off the view or the entry again.
    #[doc(alias = "autocomplete_completion_detach")]
    pub fn detach(&self) {
        self.set_view(gtk::TextView::NONE);
    }

    /// Adds a source, unless it is there already.
    #[doc(alias = "autocomplete_completion_add_source")]
    pub fn add_source(&self, source: &impl IsA<Source>) {
        self.imp().add_source(source.as_ref());
    }

    /// Removes a source, if it is there.
    #[doc(alias = "autocomplete_completion_remove_source")]
    pub fn remove_source(&self, source: &impl IsA<Source>) {
        self.imp().remove_source(source.as_ref());
    }

    /// The sources, in the order in which they were added.
    #[doc(alias = "autocomplete_completion_get_sources")]
    pub fn sources(&self) -> Vec<Source> {
        self.imp().sources()
    }

    /// Gives the view the focus and opens the list, also on an empty range and in every
    /// activation mode. Nothing happens while the view is off screen, blocked or read-only.
    #[doc(alias = "autocomplete_completion_show")]
    pub fn show(&self) {
        self.imp().request(Job::Command(Command::Show));
    }

    /// Opens the list with every item, whatever was typed, as the button of a combo box does.
    /// Typing filters again.
    ///
    /// Since 1.1.
    #[doc(alias = "autocomplete_completion_show_all")]
    pub fn show_all(&self) {
        self.imp().request(Job::Command(Command::ShowAll));
    }

    /// Closes the list and cancels what is loading. Typing may open it again.
    #[doc(alias = "autocomplete_completion_hide")]
    pub fn hide(&self) {
        self.imp().request(Job::Hide);
    }

    /// Inserts the selected item. Returns false if there is none, or if the app refuses its text.
    ///
    /// From a signal handler, the item is inserted once the handlers have returned. From a virtual
    /// method, nothing is.
    #[doc(alias = "autocomplete_completion_accept")]
    pub fn accept(&self) -> bool {
        self.imp().request(Job::Command(Command::Accept(By::Other))) == Outcome::Done
    }

    /// Closes the list and keeps it closed until as many calls of [`unblock`](Self::unblock).
    #[doc(alias = "autocomplete_completion_block")]
    pub fn block(&self) {
        if require_main() {
            self.imp().blocks.update(|blocks| blocks.saturating_add(1));
            self.hide();
        }
    }

    /// Undoes one [`block`](Self::block).
    #[doc(alias = "autocomplete_completion_unblock")]
    pub fn unblock(&self) {
        if !require_main() {
            return;
        }
        let imp = self.imp();
        let Some(blocks) = imp.blocks.get().checked_sub(1) else {
            return warning!("The completion was unblocked more often than blocked");
        };
        imp.blocks.set(blocks);
        // What was edited while blocked must not open the list now.
        self.hide();
    }

    /// Sets the keys of an action such as `completion.next`, in place of its default ones, in the
    /// syntax of [`gtk::accelerator_parse`]. Keypad keys count as their namesakes.
    #[doc(alias = "autocomplete_completion_set_accels_for_action")]
    pub fn set_accels_for_action(&self, action: &str, accels: &[&str]) {
        if require_main() {
            self.imp().bindings.borrow_mut().set(action, accels);
        }
    }

    /// The keys of an action.
    #[doc(alias = "autocomplete_completion_get_accels_for_action")]
    pub fn accels_for_action(&self, action: &str) -> Vec<glib::GString> {
        if require_main() { self.imp().bindings.borrow().get(action) } else { Vec::new() }
    }

    /// Adds a resource folder to look for cells' `.ui` files in.
    #[doc(alias = "autocomplete_completion_add_cell_resource_path")]
    pub fn add_cell_resource_path(&self, path: &str) {
        if let Some(flow) = self.imp().flow() {
            flow.widgets.cells.add_resource_path(path);
        }
    }

    /// Adds a folder on disk to look for cells' `.ui` files in.
    #[doc(alias = "autocomplete_completion_add_cell_search_path")]
    pub fn add_cell_search_path(&self, path: impl AsRef<Path>) {
        if let Some(flow) = self.imp().flow() {
            flow.widgets.cells.add_search_path(path.as_ref());
        }
    }

    /// The tokens of the view's buffer, in order. An entry has none.
    ///
    /// Since 1.2.
    #[doc(alias = "autocomplete_completion_get_tokens")]
    pub fn tokens(&self) -> Vec<Token> {
        self.token_store().map(|tokens| tokens.all()).unwrap_or_default()
    }

    /// The token at a point in the view's own coordinates, for a tooltip, a click or a menu.
    ///
    /// Since 1.3.
    #[doc(alias = "autocomplete_completion_get_token_at")]
    pub fn token_at(&self, x: impl Into<f64>, y: impl Into<f64>) -> Option<Token> {
        self.imp().editor()?.token_at(x.into(), y.into())
    }

    /// Makes a token of text that is there, as in a draft or in a message that is edited. Returns
    /// false for a range that is empty, outside the text or across a token, and in an entry.
    ///
    /// Since 1.2.
    #[doc(alias = "autocomplete_completion_add_token")]
    pub fn add_token(&self, start: i32, end: i32, id: &str) -> bool {
        let add = |view: gtk::TextView| Tokens::add(&view.buffer(), start..end, &without_nul(id));
        let is_added = self.view().is_some_and(add);
        if let Some(flow) = self.imp().flow().filter(|_| is_added) {
            // The list may be open on the text of the new token.
            flow.options_changed();
        }
        is_added
    }

    /// Makes plain text of the tokens that overlap the range.
    ///
    /// Since 1.2.
    #[doc(alias = "autocomplete_completion_remove_tokens")]
    pub fn remove_tokens(&self, start: i32, end: i32) {
        if let Some(tokens) = self.token_store().filter(|_| start <= end) {
            tokens.remove(start..end);
        }
    }

    fn token_store(&self) -> Option<Rc<Tokens>> {
        Tokens::find(&self.view()?.buffer())
    }

    /// Connects to `query-token-paintable`, which asks for the picture of the token with an id. It is
    /// emitted once, when a token that came from no item comes into sight.
    ///
    /// Since 1.3.
    pub fn connect_query_token_paintable(
        &self,
        handler: impl Fn(&Self, &str) -> Option<gdk::Paintable> + 'static,
    ) -> glib::SignalHandlerId {
        let closure = glib::closure_local!(move |this: Self, id: Option<String>| {
            handler(&this, &id.unwrap_or_default())
        });
        self.connect_closure("query-token-paintable", false, closure)
    }

    /// Connects to `tokens-changed`, which is emitted before the next event once tokens have come or
    /// gone. The text and the tokens agree by then.
    ///
    /// Since 1.2.
    pub fn connect_tokens_changed(
        &self,
        handler: impl Fn(&Self) + 'static,
    ) -> glib::SignalHandlerId {
        self.connect_closure(
            "tokens-changed",
            false,
            glib::closure_local!(move |this: Self| handler(&this)),
        )
    }

    /// Connects to `accepted`, which is emitted after an item has been inserted.
    pub fn connect_accepted(
        &self,
        handler: impl Fn(&Self, &Source, &Trigger, &glib::Object) + 'static,
    ) -> glib::SignalHandlerId {
        self.connect_for_item("accepted", handler)
    }

    /// Connects to `kept`, which is emitted when an item's whole text has stayed without an
    /// accept: after cycling, a preview or inline completion. It comes before the entry's
    /// `activate`, and before the app sees that Enter.
    ///
    /// Since 1.1.
    pub fn connect_kept(
        &self,
        handler: impl Fn(&Self, &Source, &Trigger, &glib::Object) + 'static,
    ) -> glib::SignalHandlerId {
        self.connect_for_item("kept", handler)
    }

    fn connect_for_item(
        &self,
        signal: &str,
        handler: impl Fn(&Self, &Source, &Trigger, &glib::Object) + 'static,
    ) -> glib::SignalHandlerId {
        let closure =
            glib::closure_local!(move |this: Self,
                                       source: Source,
                                       trigger: Trigger,
                                       item: glib::Object| {
                handler(&this, &source, &trigger, &item);
            });
        self.connect_closure(signal, false, closure)
    }

    /// Connects to `source-failed`, which is emitted when a source's list has an `error` other
    /// than a cancellation. Typing and the other sources go on.
    pub fn connect_source_failed(
        &self,
        handler: impl Fn(&Self, &Source, &glib::Error) + 'static,
    ) -> glib::SignalHandlerId {
        let closure =
            glib::closure_local!(move |this: Self, source: Source, error: glib::Error| {
                handler(&this, &source, &error);
            });
        self.connect_closure("source-failed", false, closure)
    }

    pub(crate) fn text(&self) -> Option<Rc<dyn Text>> {
        self.imp().editor().map(|editor| editor.text())
    }

    /// Becomes the completion of a view that is not ready to be followed yet.
    pub(crate) fn reserve(&self, view: &gtk::TextView) {
        ATTACHED.set(view, Some(self.clone()));
    }

    /// Lets go of the view and the sources, which may hold the view.
    pub(crate) fn release(&self) {
        self.imp().dispose();
    }
}
