//! Runs the flow for one view. This file is what callers see; `flow` is where a keystroke starts.

mod accept;
mod answer;
mod flow;
mod imp;
mod keys;
mod matches;
mod place;
mod present;
mod request;
mod scoring;
mod selection;

use std::{path::Path, rc::Rc};

use gtk::{glib, prelude::*, subclass::prelude::*};
use keys::Command;

use crate::{
    Source, Trigger,
    editor::Text,
    util::{Attachment, warning},
};

/// The view's reference to its completion.
static ATTACHED: Attachment<Completion> = Attachment::new("autocomplete-completion");

/// What may open a closed list. An open list follows every change, and a request always works.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteActivation")]
#[non_exhaustive]
pub enum Activation {
    /// Typing, input-method commits, Backspace and `insert_interactive_at_cursor`. Not paste,
    /// drop, undo, redo or the program's own edits.
    #[default]
    Typing,
    /// Every change of the buffer except the completion's own insertion.
    AnyChange,
    /// Only a request.
    Manual,
}

/// Which of Enter and Tab accept the selected row. The other keeps its usual meaning.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteAcceptKeys")]
#[non_exhaustive]
pub enum AcceptKeys {
    /// Enter and Tab.
    #[default]
    Both,
    /// Enter only.
    Enter,
    /// Tab only.
    Tab,
}

glib::wrapper! {
    /// Completion for one text view: it asks the sources, merges their matches, and owns the
    /// keys and the popover.
    ///
    /// ```no_run
    /// use gtk_autocomplete::{Completion, MarkerSource};
    ///
    /// # let view = gtk::TextView::new();
    /// let names = gtk::StringList::new(&["alice", "bob"]);
    /// Completion::new(&view).add_source(&MarkerSource::new("@", &names));
    /// ```
    ///
    /// In a `.ui` file, its children are its sources.
    ///
    /// # Actions
    ///
    /// It gives the view the actions `completion.show`, `completion.dismiss`,
    /// `completion.accept`, `completion.next`, `completion.previous`, `completion.next-page` and
    /// `completion.previous-page`.
    ///
    /// # CSS nodes
    ///
    /// ```text
    /// popover.autocomplete[.solid]
    /// ╰── contents
    ///     ├── listview ── row[:selected] ── autocompletecell
    ///     ├── scrollbar
    ///     ├── box.loading
    ///     ╰── popover.autocomplete.details
    /// ```
    ///
    /// # Accessibility
    ///
    /// The focus stays in the view, which controls a list named "Suggestions" and has the
    /// selected row as its active descendant. From GTK 4.14 on, that row is also announced.
    pub struct Completion(ObjectSubclass<imp::Completion>) @implements gtk::Buildable;
}

impl Completion {
    /// The completion of `view`, made now if it has none. The view keeps it until
    /// [`detach`](Self::detach).
    pub fn new(view: &impl IsA<gtk::TextView>) -> Self {
        let view = view.as_ref();
        ATTACHED.get(view).unwrap_or_else(|| glib::Object::builder().property("view", view).build())
    }

    /// Closes the list and takes everything off the view again.
    pub fn detach(&self) {
        self.set_view(gtk::TextView::NONE);
    }

    /// Adds a source, unless it is there already.
    pub fn add_source(&self, source: &impl IsA<Source>) {
        self.imp().add_source(source.as_ref());
    }

    /// Removes a source, if it is there.
    pub fn remove_source(&self, source: &impl IsA<Source>) {
        self.imp().remove_source(source.as_ref());
    }

    /// The sources, in the order in which they were added.
    pub fn sources(&self) -> Vec<Source> {
        self.imp().sources()
    }

    /// Gives the view the focus and opens the list, also on an empty range and in every
    /// activation mode. Nothing happens while the view is off screen, blocked or read-only.
    pub fn show(&self) {
        self.imp().request();
    }

    /// Closes the list and cancels what is loading. Typing may open it again.
    pub fn hide(&self) {
        self.imp().close();
    }

    /// Inserts the selected item. Returns false if there is none.
    pub fn accept(&self) -> bool {
        self.imp().execute(Command::Accept)
    }

    /// Closes the list and keeps it closed until as many calls of [`unblock`](Self::unblock).
    pub fn block(&self) {
        self.imp().blocks.update(|blocks| blocks.saturating_add(1));
        self.hide();
    }

    /// Undoes one [`block`](Self::block).
    pub fn unblock(&self) {
        let imp = self.imp();
        let Some(blocks) = imp.blocks.get().checked_sub(1) else {
            return warning!("The completion was unblocked more often than blocked");
        };
        imp.blocks.set(blocks);
        // What was edited while blocked must not open the list now.
        imp.forget_edits();
    }

    /// Sets the keys of an action such as `completion.next`, in place of its default ones, in the
    /// syntax of [`gtk::accelerator_parse`]. Keypad keys count as their namesakes.
    pub fn set_accels_for_action(&self, action: &str, accels: &[&str]) {
        self.imp().bindings.borrow_mut().set(action, accels);
    }

    /// The keys of an action.
    pub fn accels_for_action(&self, action: &str) -> Vec<glib::GString> {
        self.imp().bindings.borrow().get(action)
    }

    /// Adds a resource folder to look for cells' `.ui` files in.
    pub fn add_cell_resource_path(&self, path: &str) {
        self.imp().cells.add_resource_path(path);
    }

    /// Adds a folder on disk to look for cells' `.ui` files in.
    pub fn add_cell_search_path(&self, path: impl AsRef<Path>) {
        self.imp().cells.add_search_path(path.as_ref());
    }

    /// Connects to `accepted`, which is emitted after an item has been inserted.
    pub fn connect_accepted(
        &self,
        handler: impl Fn(&Self, &Source, &Trigger, &glib::Object) + 'static,
    ) -> glib::SignalHandlerId {
        let closure =
            glib::closure_local!(move |this: Self,
                                       source: Source,
                                       trigger: Trigger,
                                       item: glib::Object| {
                handler(&this, &source, &trigger, &item);
            });
        self.connect_closure("accepted", false, closure)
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

    pub(crate) fn text(&self) -> Option<Rc<Text>> {
        self.imp().editor().map(|editor| editor.text())
    }

    /// Lets go of the view and the sources, which may hold the view.
    pub(crate) fn release(&self) {
        self.imp().dispose();
    }
}
