//! Feeds a journal from the signals of a GtkTextBuffer.

use std::rc::Rc;

use gtk::{glib, prelude::*};

use super::{
    edit::{Author, Direction, Edit, Undo},
    record::Journal,
};
use crate::{
    gobject::{FirstHandler, Handlers},
    text::characters::char_count,
};

thread_local! {
    static CHANGES: FirstHandler =
        FirstHandler::on_all(gtk::TextBuffer::static_type(), c"changed", |values| {
            with_emitter(values, |journal, buffer| journal.confirm(buffer.char_count()));
        });
}

fn with(buffer: &gtk::TextBuffer, act: impl FnOnce(&Rc<Journal>)) {
    Journal::find(buffer).as_ref().map(act);
}

fn with_emitter(values: &[glib::Value], act: impl FnOnce(&Rc<Journal>, &gtk::TextBuffer)) {
    if let Ok(buffer) = values[0].get::<&gtk::TextBuffer>() {
        with(buffer, |journal| act(journal, buffer));
    }
}

fn is_caret(at: &gtk::TextIter) -> bool {
    let buffer = at.buffer();
    *at == buffer.iter_at_mark(&buffer.get_insert())
}

impl Journal {
    /// The journal of `buffer`, which is started if nobody holds one.
    pub fn of_buffer(buffer: &gtk::TextBuffer) -> Rc<Self> {
        CHANGES.with(|_| ());
        Self::find(buffer)
            .unwrap_or_else(|| Self::start(buffer, buffer.char_count(), connect(buffer)))
    }

    /// `keystroke` is the author of an edit that has the shape of a keystroke.
    fn seeming_author(&self, keystroke: impl FnOnce() -> Option<Author>) -> Author {
        match self.action.get().map(|_| self.typist()) {
            Some(Author::Typing) => keystroke().unwrap_or(Author::User),
            author => author.unwrap_or_default(),
        }
    }

    pub fn announce_insertion(&self, at: &gtk::TextIter, added: i32, undo: Undo) {
        let is_typed = || undo == Undo::Recorded && is_caret(at);
        let author = self.seeming_author(|| is_typed().then_some(Author::Typing));
        self.announce(Edit { undo, ..Edit::insertion(at.offset(), added).by(author) });
    }

    pub fn announce_deletion(&self, start: &gtk::TextIter, end: &gtk::TextIter) {
        let is_backspace = || is_caret(end) && start.buffer().selection_bounds().is_none();
        let author = self.seeming_author(|| is_backspace().then_some(Author::Erasing));
        let old_text = Some(start.slice(end).as_str().into());
        self.announce(Edit { old_text, ..Edit::deletion(start.offset()..end.offset()).by(author) });
    }
}

fn connect(buffer: &gtk::TextBuffer) -> Handlers {
    let object = |buffer: &gtk::TextBuffer, at: &gtk::TextIter| {
        with(buffer, |journal| journal.announce_insertion(at, 1, Undo::Unrecorded));
    };
    let replay = |direction| {
        move |buffer: &gtk::TextBuffer| {
            with(buffer, |journal| {
                journal.replaying.set(Some(direction));
                let weak = Rc::downgrade(journal);
                journal.expiry.soon(move || _ = weak.upgrade().map(|it| it.replaying.take()));
            });
        }
    };
    let replayed = |values: &[glib::Value]| {
        with_emitter(values, |journal, _| journal.end_replay());
        None
    };
    let connected = [
        buffer.connect_insert_text(|buffer, at, text| {
            with(buffer, |it| it.announce_insertion(at, char_count(text), Undo::Recorded));
        }),
        buffer.connect_insert_paintable(move |buffer, at, _| object(buffer, at)),
        buffer.connect_insert_child_anchor(move |buffer, at, _| object(buffer, at)),
        buffer.connect_delete_range(|buffer, start, end| {
            with(buffer, |journal| journal.announce_deletion(start, end));
        }),
        buffer
            .connect_begin_user_action(|buffer| with(buffer, |it| it.begin_action(Author::Typing))),
        buffer.connect_end_user_action(|buffer| with(buffer, |journal| journal.action.set(None))),
        // A paste looks like typing until this comes, right after its user action.
        buffer.connect_paste_done(|buffer, _| with(buffer, |journal| journal.disown_keystroke())),
        buffer.connect_undo(replay(Direction::Undo)),
        buffer.connect_redo(replay(Direction::Redo)),
        buffer.connect("undo", true, replayed),
        buffer.connect("redo", true, replayed),
    ];
    Handlers::of(buffer, connected)
}
