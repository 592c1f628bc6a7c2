//! Feeds a journal from the signals of a GtkTextBuffer.

use std::rc::Rc;

use gtk::{glib, prelude::*};

use super::{
    edit::{Author, Direction, Edit, Undo},
    record::{Announced, Journal},
};
use crate::{
    gobject::{FirstHandler, Handlers},
    text::characters::char_count,
};

/// How many characters of an insertion are checked to be in their place.
const HEAD: usize = 64;

thread_local! {
    static HOOKS: [FirstHandler; 4] = {
        let on = |signal, hear: fn(&Rc<Journal>, &gtk::TextBuffer)| {
            let hear = move |values: &[glib::Value]| with_emitter(values, hear);
            FirstHandler::on_all(gtk::TextBuffer::static_type(), signal, hear)
        };
        [
            on(c"changed", Journal::catch_up),
            on(c"begin-user-action", |journal, buffer| journal.listen_last(buffer)),
            on(c"insert-text", |journal, _| journal.expect_announcement()),
            on(c"delete-range", |journal, _| journal.expect_announcement()),
        ]
    };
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
        HOOKS.with(|_| ());
        Self::find(buffer).unwrap_or_else(|| {
            let journal = Self::start(buffer, buffer.char_count(), connect(buffer));
            journal.listen_last(buffer);
            journal
        })
    }

    /// Records the edit that `buffer` has made, if it has made one since the last.
    pub fn catch_up(self: &Rc<Self>, buffer: &gtk::TextBuffer) {
        self.confirm_at(buffer.char_count(), |announced| locate(buffer, announced));
    }

    /// Notes that the signal of an edit has begun. A handler may stop it before it gets here.
    fn expect_announcement(self: &Rc<Self>) {
        if self.unannounced.replace(self.unannounced.get() + 1) > 0 && !self.recount.is_pending() {
            let journal = Rc::downgrade(self);
            self.recount
                .soon(move || journal.upgrade().iter().for_each(|it| it.unannounced.set(0)));
        }
    }

    fn heard(&self) -> &Self {
        self.unannounced.update(|count| count.saturating_sub(1));
        self
    }

    /// Has edits be announced after all handlers that there are now, since each may move the edit.
    fn listen_last(&self, buffer: &gtk::TextBuffer) {
        // GLib would leave a new handler out of an edit that is under way.
        if self.unannounced.get() > 0 {
            return;
        }
        let connected = [
            buffer.connect_insert_text(|buffer, at, text| {
                with(buffer, |journal| journal.heard().announce_insertion(at, Some(text)));
            }),
            buffer.connect_delete_range(|buffer, start, end| {
                with(buffer, |journal| journal.heard().announce_deletion(start, end));
            }),
        ];
        self.announcers.replace(Handlers::of(buffer, connected));
    }

    /// `keystroke` is the author of an edit that has the shape of a keystroke.
    fn seeming_author(&self, keystroke: impl FnOnce() -> Option<Author>) -> Author {
        match self.action.get().map(|_| self.typist()) {
            Some(Author::Typing) => keystroke().unwrap_or(Author::User),
            author => author.unwrap_or_default(),
        }
    }

    /// Without a `text`, it is a picture or a widget.
    pub fn announce_insertion(&self, at: &gtk::TextIter, text: Option<&str>) {
        let is_typed = || text.is_some() && is_caret(at);
        let author = self.seeming_author(|| is_typed().then_some(Author::Typing));
        let undo = if text.is_some() { Undo::Recorded } else { Undo::Unrecorded };
        let edit = Edit::insertion(at.offset(), text.map_or(1, char_count)).by(author);
        let head: String = text.unwrap_or_default().chars().take(HEAD).collect();
        self.announce(Edit { undo, ..edit }, &head);
    }

    pub fn announce_deletion(&self, start: &gtk::TextIter, end: &gtk::TextIter) {
        let is_backspace = || is_caret(end) && start.buffer().selection_bounds().is_none();
        let author = self.seeming_author(|| is_backspace().then_some(Author::Erasing));
        let old_text = Some(start.slice(end).as_str().into());
        self.announce(
            Edit { old_text, ..Edit::deletion(start.offset()..end.offset()).by(author) },
            "",
        );
    }
}

/// Where an insertion has gone. A handler that came after the journal's may have moved it back
/// before text of its own, or to the caret or an end of the buffer.
fn locate(buffer: &gtk::TextBuffer, Announced { edit, first_at, head }: &Announced) -> i32 {
    let has_head = |at: &i32| {
        let [start, end] = [*at, at + char_count(head)].map(|at| buffer.iter_at_offset(at));
        *at >= 0 && start.slice(&end) == head.as_str()
    };
    if head.is_empty() || has_head(&edit.at) {
        return edit.at;
    }
    let ends = [buffer.char_count(), buffer.cursor_position()].map(|end| end - edit.added);
    [*first_at, ends[0], ends[1], 0].into_iter().find(has_head).unwrap_or(edit.at)
}

fn connect(buffer: &gtk::TextBuffer) -> Handlers {
    let object = |buffer: &gtk::TextBuffer, at: &gtk::TextIter| {
        with(buffer, |journal| journal.announce_insertion(at, None));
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
        buffer.connect_insert_paintable(move |buffer, at, _| object(buffer, at)),
        buffer.connect_insert_child_anchor(move |buffer, at, _| object(buffer, at)),
        buffer.connect_begin_user_action(|buffer| {
            with(buffer, |journal| journal.begin_action(Author::Typing));
        }),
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
