//! The journal of one text: it settles what each edit was and whose, and tells the readers.
//!
//! A signal only announces an edit. A handler may still stop it or make another first, so the edit
//! counts once the length of the text has changed to match.

use std::{
    any::Any,
    cell::{Cell, RefCell},
    ops::Range,
    rc::{Rc, Weak},
    sync::Arc,
};

use gtk::{glib, prelude::*};

use super::{
    edit::{Author, Direction, Edit, Purpose, Undo},
    log::{EditHandle, Log, Revision},
};
use crate::gobject::{Attachment, Handlers, MainThread, Task};

/// How deeply handlers may nest their edits before the place of the outermost is forgotten.
const MAX_ANNOUNCED: usize = 8;

/// The text's handlers find their journal here and hold nothing, so any thread may drop the text.
static JOURNAL: Attachment<Arc<MainThread<Weak<Journal>>>> =
    Attachment::new("autocomplete-journal");

/// A callback that a journal calls until this is dropped. It must not edit the text.
pub(crate) struct Reader {
    _callback: Rc<dyn Any>,
    _journal: Rc<Journal>,
}

struct Callbacks<T: ?Sized>(RefCell<Vec<Weak<T>>>);

impl<T: ?Sized> Default for Callbacks<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: ?Sized> Callbacks<T> {
    fn add(&self, callback: Weak<T>) {
        self.0.borrow_mut().retain(|known| known.strong_count() > 0);
        self.0.borrow_mut().push(callback);
    }

    fn all(&self) -> Vec<Rc<T>> {
        self.0.borrow().iter().filter_map(Weak::upgrade).collect()
    }
}

/// An edit that a signal has announced.
pub(super) struct Announced {
    pub edit: Edit,
    /// Where that was, before any edit inside the signal has moved it.
    pub first_at: i32,
    /// The start of the text that it inserts, if that is known.
    pub head: String,
}

/// It follows its text for as long as anybody holds it. The default one has no text.
#[derive(Default)]
pub(crate) struct Journal {
    log: RefCell<Log>,
    length: Cell<i32>,
    /// The edits that are under way or have been stopped, the innermost last.
    announced: RefCell<Vec<Announced>>,
    /// Who is editing, and in which main loop. What a loop inside that does is somebody else's.
    at_work: Cell<Option<(Author, i32)>>,
    /// The next edit that is announced is a call of the library's.
    is_asking: Cell<bool>,
    pub(super) replaying: Cell<Option<Direction>>,
    /// The kind of edit that the user may be making just now, if a user action is open.
    pub(super) action: Cell<Option<Author>>,
    /// The first edit of that action, if it was typing or Backspace.
    keystroke: RefCell<Option<(Author, EditHandle)>>,
    /// Cleans up after a signal that a handler has stopped.
    pub(super) expiry: Task,
    next_keystroke: Task,
    readers: Callbacks<dyn Fn(&Edit)>,
    savers: Callbacks<dyn Fn(Range<i32>)>,
    typists: Callbacks<dyn Fn() -> Author>,
    keyboards: Callbacks<dyn Fn() -> bool>,
    /// The handlers that announce a buffer's edits.
    pub(super) announcers: RefCell<Handlers>,
    /// How many signals have yet to reach those, and what forgets the ones that never will.
    pub(super) unannounced: Cell<u32>,
    pub(super) recount: Task,
    _handlers: Handlers,
}

impl Journal {
    pub fn find(text: &impl IsA<glib::Object>) -> Option<Rc<Self>> {
        JOURNAL.get(text)?.here()?.upgrade()
    }

    pub(super) fn start(
        text: &impl IsA<glib::Object>,
        length: i32,
        handlers: Handlers,
    ) -> Rc<Self> {
        let journal =
            Rc::new(Self { length: length.into(), _handlers: handlers, ..Self::default() });
        JOURNAL.set(text, Some(Arc::new(MainThread::new(Rc::downgrade(&journal)))));
        journal
    }

    pub fn revision(&self) -> Revision {
        self.log.borrow().now.clone()
    }

    /// Calls `read` after each edit.
    pub fn read(self: &Rc<Self>, read: impl Fn(&Edit) + 'static) -> Reader {
        let callback = Rc::new(read);
        self.readers.add(Rc::downgrade(&callback) as _);
        Reader { _callback: callback, _journal: self.clone() }
    }

    /// Calls `save` with each range that is about to be deleted, while its text is still there.
    pub fn save_deleted(self: &Rc<Self>, save: impl Fn(Range<i32>) + 'static) -> Reader {
        let callback = Rc::new(save);
        self.savers.add(Rc::downgrade(&callback) as _);
        Reader { _callback: callback, _journal: self.clone() }
    }

    /// Adds a view. `author` says who is at work if a user action inserts at the caret just now.
    pub fn add_view(self: &Rc<Self>, author: impl Fn() -> Author + 'static) -> Reader {
        let callback = Rc::new(author);
        self.typists.add(Rc::downgrade(&callback) as _);
        Reader { _callback: callback, _journal: self.clone() }
    }

    /// Adds a widget's keyboard. Several characters at once are typing only while one `is_at_work`.
    pub fn add_keyboard(self: &Rc<Self>, is_at_work: impl Fn() -> bool + 'static) -> Reader {
        let callback = Rc::new(is_at_work);
        self.keyboards.add(Rc::downgrade(&callback) as _);
        Reader { _callback: callback, _journal: self.clone() }
    }

    /// What the view that has the keys says of a user action.
    pub(super) fn typist(&self) -> Author {
        let mut authors = self.typists.all().into_iter().map(|author| author());
        authors.find(|author| *author != Author::Other).unwrap_or_default()
    }

    /// Puts all the edits of `edit` down to `author`.
    pub fn by<T>(&self, author: Author, edit: impl FnOnce() -> T) -> T {
        let outer = self.at_work.replace(Some((author, glib::main_depth())));
        let result = edit();
        self.at_work.set(outer);
        result
    }

    /// Runs `call`, which is one insertion or one deletion of the library's.
    pub fn ask(&self, call: impl FnOnce()) {
        self.is_asking.set(true);
        call();
        self.is_asking.set(false);
    }

    fn at_work(&self) -> Option<Author> {
        self.at_work
            .get()
            .filter(|(_, depth)| *depth == glib::main_depth())
            .map(|(author, _)| author)
    }

    /// Why the library is editing, if it is.
    pub fn purpose(&self) -> Option<Purpose> {
        if let Some(Author::Ours(purpose)) = self.at_work() { Some(purpose) } else { None }
    }

    /// Notes that the edits of `step` are those of GTK's undo or redo.
    pub fn replay(&self, direction: Option<Direction>, step: impl FnOnce()) {
        let outer = self.replaying.replace(direction);
        step();
        self.replaying.set(outer);
    }

    pub fn is_in_user_action(&self) -> bool {
        self.action.get().is_some()
    }

    pub fn is_replaying(&self) -> bool {
        self.replaying.get().is_some()
    }

    /// Notes that an undo or a redo is over, or that its signal has been stopped.
    pub fn end_replay(&self) {
        self.replaying.set(None);
    }

    pub(super) fn begin_action(&self, action: Author) {
        self.action.set(Some(action));
        self.keystroke.take();
    }

    /// Notes that the last keystroke has turned out to be a paste or a drop.
    pub(super) fn disown_keystroke(&self) {
        if let Some((_, entry)) = &*self.keystroke.borrow() {
            entry.set_author(Author::User);
        }
    }

    /// Notes an edit that is about to be made, with the author that it seems to have.
    pub(super) fn announce(&self, edit: Edit, head: &str) {
        if edit.removed > 0 {
            self.savers.all().iter().for_each(|save| save(edit.old_range()));
        }
        let mut announced = self.announced.borrow_mut();
        if announced.len() == MAX_ANNOUNCED {
            announced.remove(0);
        }
        let edit = Edit { is_asked_for: self.is_asking.take(), ..edit };
        announced.push(Announced { first_at: edit.at, edit, head: head.into() });
    }

    /// Records what has given the text this `length`.
    pub(super) fn confirm(self: &Rc<Self>, length: i32) {
        self.confirm_at(length, |announced| announced.edit.at);
    }

    /// The same, where `locate` says where an announced edit was really made.
    pub(super) fn confirm_at(self: &Rc<Self>, length: i32, locate: impl Fn(&Announced) -> i32) {
        let before = self.length.replace(length);
        if before == length {
            return;
        }
        let Some(edit) = self.take_announced([before, length], locate) else {
            let guesses = [Edit::deletion(0..before), Edit::insertion(0, length)];
            let guesses = guesses.into_iter().filter(|edit| edit.growth() != 0);
            return guesses.for_each(|edit| self.record(Edit { is_guess: true, ..edit }));
        };
        self.record(edit);
    }

    fn take_announced(
        &self,
        [before, length]: [i32; 2],
        locate: impl Fn(&Announced) -> i32,
    ) -> Option<Edit> {
        let (mut announced, growth) = (self.announced.borrow_mut(), length - before);
        // A subclass of the buffer may insert other text than it was given.
        let innermost = announced.len().checked_sub(1).filter(|at| announced[*at].edit.added > 0);
        let found = announced.iter().rposition(|it| it.edit.growth() == growth);
        let made = announced.drain(found.or(innermost.filter(|_| growth > 0))?..).next()?;
        let edit = Edit { at: locate(&made), added: growth.max(0), ..made.edit };
        announced
            .retain(|outer| outer.edit.removed == 0 || !edit.breaks_into(&outer.edit.old_range()));
        announced.iter_mut().for_each(|outer| outer.edit.at = edit.moved(outer.edit.at, true));
        (edit.old_range().end <= before).then_some(edit)
    }

    fn record(self: &Rc<Self>, mut edit: Edit) {
        let keystroke = self.keystroke.borrow().as_ref().map(|(author, _)| *author);
        if let Some(direction) = self.replaying.get() {
            (edit.undo, edit.author) = (Undo::Replayed(direction), Author::User);
        } else if edit.author != Author::Other
            && keystroke.is_some_and(|keystroke| {
                (keystroke, edit.author) != (Author::Erasing, Author::Typing)
            })
        {
            edit.author = Author::Reaction;
        }
        edit.author = self.at_work().unwrap_or(edit.author);
        let starts_keystroke = matches!(edit.author, Author::Typing | Author::Erasing);
        let is_keyed = || self.keyboards.all().iter().any(|is_at_work| is_at_work());
        if edit.author == Author::Typing && edit.added > 1 && !is_keyed() {
            edit.author = Author::User;
        }
        let entry = self.log.borrow_mut().push(edit.clone());
        if starts_keystroke {
            self.keystroke.replace(Some((edit.author, entry)));
            // A user action may outlast its key, as Vim's insert mode does.
            let journal = Rc::downgrade(self);
            self.next_keystroke.soon(move || drop(journal.upgrade().map(|it| it.keystroke.take())));
        }
        self.readers.all().iter().for_each(|read| read(&edit));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stopped_edits_do_not_pile_up_and_one_inside_another_leaves_that_known() {
        let journal = Rc::<Journal>::default();
        (0..100).for_each(|_| journal.announce(Edit::insertion(0, 9), ""));
        assert_eq!(journal.announced.borrow().len(), MAX_ANNOUNCED);
        journal.confirm(9);
        let start = journal.revision();
        journal.announce(Edit::deletion(0..2), "");
        journal.announce(Edit::insertion(5, 1), "");
        [10, 8].into_iter().for_each(|length| journal.confirm(length));
        assert_eq!(
            Vec::from_iter(start.map(|edit| (edit.at, edit.is_guess))),
            [(5, false), (0, false)]
        );
    }

    #[test]
    fn a_replay_whose_signal_is_stopped_is_over() {
        let journal = Journal::default();
        journal.replay(Some(Direction::Undo), || {
            journal.end_replay();
            assert!(!journal.is_replaying());
        });
    }
}
