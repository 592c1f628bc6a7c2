//! Feeds a journal from the signals of a GtkEntryBuffer. The text is never read, since it may be a
//! secret, or not UTF-8.

use std::rc::Rc;

use gtk::{glib, prelude::*};

use super::{
    edit::{Author, Edit},
    record::Journal,
};
use crate::gobject::{FirstHandler, Handlers};

thread_local! {
    static EDITS: [FirstHandler; 2] = [
        FirstHandler::on_all(gtk::EntryBuffer::static_type(), c"inserted-text", |it| _ = inserted(it)),
        FirstHandler::on_all(gtk::EntryBuffer::static_type(), c"deleted-text", |it| _ = deleting(it)),
    ];
}

/// The journal and the length of a signal's buffer, and the offset and the count of its edit.
fn read(values: &[glib::Value]) -> Option<(Rc<Journal>, [i32; 3])> {
    let buffer = values[0].get::<&gtk::EntryBuffer>().ok()?;
    let number = |value: &glib::Value| i32::try_from(value.get::<u32>().ok()?).ok();
    let numbers = [buffer.length().into(), number(values.get(1)?)?, number(values.last()?)?];
    Some((Journal::find(buffer)?, numbers))
}

/// This signal comes after its edit.
fn inserted(values: &[glib::Value]) -> Option<()> {
    let (journal, [length, at, count]) = read(values)?;
    journal.confirm((length - count).max(0));
    journal.announce(Edit::insertion(at, count).by(journal.seeming(Author::Typing)), "");
    journal.confirm(length);
    None
}

/// This one comes before.
fn deleting(values: &[glib::Value]) -> Option<()> {
    let (journal, [length, at, count]) = read(values)?;
    journal.confirm(length);
    let end = at.saturating_add(count).min(length);
    journal.announce(Edit::deletion(at.min(end)..end).by(journal.seeming(Author::Erasing)), "");
    None
}

impl Journal {
    /// The journal of `buffer`, which is started if nobody holds one.
    pub fn of_entry(buffer: &gtk::EntryBuffer) -> Rc<Self> {
        EDITS.with(|_| ());
        Self::find(buffer).unwrap_or_else(|| {
            let deleted = buffer.connect("deleted-text", true, |values| {
                let (journal, [length, ..]) = read(values)?;
                journal.confirm(length);
                None
            });
            Self::start(buffer, buffer.length().into(), Handlers::of(buffer, [deleted]))
        })
    }

    /// The author of an edit that has the shape of `keystroke`.
    fn seeming(&self, keystroke: Author) -> Author {
        self.action
            .get()
            .map_or(Author::Other, |action| if action == keystroke { action } else { Author::User })
    }

    /// An entry has no user actions, so its widget says when an action of the user's begins and ends.
    pub fn set_action(self: &Rc<Self>, action: Option<Author>) {
        let Some(action) = action else { return self.action.set(None) };
        self.begin_action(action);
        let journal = Rc::downgrade(self);
        self.expiry.soon(move || _ = journal.upgrade().map(|it| it.action.take()));
    }
}
