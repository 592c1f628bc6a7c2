//! Gives text that is pasted, dropped or moved the tokens that it had where it came from.
//!
//! Only the text travels, through GTK's own clipboards. What it had is noted here, once for the
//! whole process, so it arrives in any buffer whose view has a completion.

use std::{cell::RefCell, collections::VecDeque, rc::Rc};

use gtk::{gdk, glib, prelude::*};

use super::{clip::Clip, store::Tokens};
use crate::{
    editor::{privacy::views_of, quirks::own_input::MIDDLE_CLICK_MARK},
    gobject::{FirstHandler, Task, current_signal},
    text::journal::{Journal, Position, Side},
};

/// How many insertions an app's handlers may add after a paste, before its place is forgotten.
const LATEST: usize = 8;

#[derive(Default)]
struct Carried {
    /// What the clipboard has, if that is from a buffer of this process.
    copied: RefCell<Option<Rc<Clip>>>,
    /// What the last middle click pastes.
    primary: RefCell<Option<Rc<Clip>>>,
    /// What is being dropped or moved, and so goes in before the user action ends.
    arriving: RefCell<Option<Rc<Clip>>>,
    /// Where the insertions since the last event end, the latest first.
    insertions: RefCell<VecDeque<(glib::WeakRef<gtk::TextBuffer>, Position)>>,
    finishing: Task,
    /// The buffer that has last had a selection.
    selecting: glib::WeakRef<gtk::TextBuffer>,
}

thread_local! {
    static CARRIED: Carried = Carried::default();
    static HOOKS: [FirstHandler; 9] = {
        let on = |class, signal, hear: fn(&Carried, &[glib::Value])| {
            FirstHandler::on_all(class, signal, move |values| CARRIED.with(|it| hear(it, values)))
        };
        let buffer = gtk::TextBuffer::static_type();
        [
            on(gdk::Clipboard::static_type(), c"changed", Carried::clipboard_changed),
            on(gtk::TextView::static_type(), c"copy-clipboard", Carried::copying),
            on(gtk::TextView::static_type(), c"cut-clipboard", Carried::copying),
            on(gtk::DropTarget::static_type(), c"drop", Carried::dropping),
            on(buffer, c"mark-set", Carried::mark_set),
            on(buffer, c"delete-range", Carried::deleting),
            on(buffer, c"insert-text", Carried::inserting),
            on(buffer, c"end-user-action", |it, _| it.finish_arrival()),
            on(buffer, c"paste-done", Carried::pasted),
        ]
    };
}

pub(super) fn watch() {
    HOOKS.with(|_| ());
}

/// The buffer that offers `content`. That is the source itself for a drag and for the primary
/// selection, and a new one with the source's tag table for a copy.
fn buffer_of(content: Option<gdk::ContentProvider>) -> Option<gtk::TextBuffer> {
    content?.value(gtk::TextBuffer::static_type()).ok()?.get().ok()
}

fn selection_in(content: Option<gdk::ContentProvider>) -> Option<Rc<Clip>> {
    Clip::of_selection(&buffer_of(content)?).map(Rc::new)
}

fn is_primary(clipboard: &gdk::Clipboard) -> bool {
    *clipboard == clipboard.display().primary_clipboard()
}

impl Carried {
    fn copying(&self, values: &[glib::Value]) {
        self.selecting.set(values[0].get::<gtk::TextView>().ok().map(|it| it.buffer()).as_ref());
    }

    /// A buffer gives the clipboard its copy before a cut deletes anything.
    fn clipboard_changed(&self, values: &[glib::Value]) {
        let Ok(clipboard) = values[0].get::<&gdk::Clipboard>() else { return };
        if is_primary(clipboard) {
            return;
        }
        let clip = buffer_of(clipboard.content()).and_then(|copy| {
            let source =
                self.selecting.upgrade().filter(|it| it.tag_table() == copy.tag_table())?;
            let text = copy.start_iter().slice(&copy.end_iter());
            Clip::of_selection(&source).filter(|clip| clip.spells(&text))
        });
        self.copied.replace(clip.map(Rc::new));
    }

    fn mark_set(&self, values: &[glib::Value]) {
        let (Ok(buffer), Ok(mark)) =
            (values[0].get::<&gtk::TextBuffer>(), values[2].get::<&gtk::TextMark>())
        else {
            return;
        };
        let is_caret = *mark == buffer.get_insert() || *mark == buffer.selection_bound();
        // The buffer that GTK makes for a copy has a selection too, and no journal.
        if is_caret && buffer.selection_bounds().is_some() && Journal::find(buffer).is_some() {
            self.selecting.set(Some(buffer));
        } else if mark.name().is_some_and(|name| name == MIDDLE_CLICK_MARK) {
            let primary = gdk::Display::default().and_then(|it| it.primary_clipboard().content());
            self.primary.replace(selection_in(primary));
        }
    }

    fn dropping(&self, values: &[glib::Value]) {
        let target = values[0].get::<gtk::DropTarget>().ok();
        let drag = target.and_then(|it| it.current_drop()?.drag());
        self.expect(selection_in(drag.map(|drag| drag.content())));
    }

    /// A GtkSourceView moves lines by deleting them and inserting their text.
    fn deleting(&self, values: &[glib::Value]) {
        let (Ok(start), Ok(end)) = (values[1].get::<gtk::TextIter>(), values[2].get()) else {
            return;
        };
        // It may go on to delete a line end of what has just arrived.
        self.finish_arrival();
        let (buffer, is_moving) =
            (start.buffer(), |view| current_signal(&view) == Some(c"move-lines"));
        if Tokens::find(&buffer).is_some()
            && views_of(&buffer).any(is_moving)
            && let Some(clip) = Clip::of(&start, &end)
        {
            self.expect(Some(Rc::new(clip)));
        }
    }

    fn expect(&self, clip: Option<Rc<Clip>>) {
        self.arriving.replace(clip);
        self.insertions.borrow_mut().clear();
        self.finish_soon();
    }

    fn inserting(&self, values: &[glib::Value]) {
        let Ok(at) = values[1].get::<gtk::TextIter>() else { return };
        let has_clip =
            [&self.copied, &self.primary, &self.arriving].iter().any(|it| it.borrow().is_some());
        if let Some(journal) = Journal::find(&at.buffer()).filter(|_| has_clip) {
            let end = Position::new(at.offset(), Side::After, journal.revision());
            self.insertions.borrow_mut().truncate(LATEST);
            self.insertions.borrow_mut().push_front((at.buffer().downgrade(), end));
            self.finish_soon();
        }
    }

    /// A user action may outlast the event, as that of Vim's insert mode does.
    fn finish_soon(&self) {
        if !self.finishing.is_pending() {
            self.finishing.soon(|| {
                CARRIED.with(|it| {
                    it.finish_arrival();
                    it.arriving.take();
                    it.insertions.take();
                });
            });
        }
    }

    fn finish_arrival(&self) {
        let clip = self.arriving.borrow().clone();
        if clip.is_some_and(|clip| self.give(&clip)) {
            self.arriving.take();
        }
    }

    fn pasted(&self, values: &[glib::Value]) {
        let Ok(clipboard) = values[1].get::<&gdk::Clipboard>() else { return };
        let clip =
            if is_primary(clipboard) { self.primary.take() } else { self.copied.borrow().clone() };
        if let Some(clip) = clip.filter(|_| clipboard.is_local()) {
            self.give(&clip);
        }
    }

    /// Gives the tokens of `clip` to the latest insertion that has its text, if there is one.
    fn give(&self, clip: &Clip) -> bool {
        let insertions = self.insertions.borrow().clone();
        let is_given = insertions.iter().any(|(buffer, end)| {
            let end = buffer.upgrade().zip(end.now()).map(|(it, end)| it.iter_at_offset(end));
            end.is_some_and(|end| clip.give_to(&end))
        });
        if is_given {
            self.insertions.take();
        }
        is_given
    }
}
