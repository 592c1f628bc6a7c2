//! Text on trial in a buffer.
//!
//! Usually the trial is one undo step of the library's own edits, and still the last one. It is
//! then undone, which leaves nothing in the history. Otherwise its patches are rewritten, and undo
//! will pass over it.

use std::{
    cell::{Cell, OnceCell},
    ops::Range,
    rc::{Rc, Weak},
    time::Duration,
};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

use super::{
    buffer::BufferText,
    span::{Span, force_delete, force_insert},
    styled, undo,
};
use crate::{
    characters::{OBJECT, char_count},
    editor::{
        interface::{Event, Input, Text, TrialText},
        primary::outwait_last_selection,
        trial::{Content, Letter, Record, Watch},
        undo_steps::StateId,
    },
    glue::{Handlers, current_signal, run_later},
};

pub(super) struct BufferTrial {
    record: Rc<Record<Buffer>>,
    start: StateId,
    /// What the trial has replaced, if GTK's undo can take it back. That forgets the tags.
    replaced: Option<Vec<(i32, Vec<Letter>)>>,
    /// The buffer was not modified before the trial, and has not been saved since.
    was_clean: Rc<Cell<bool>>,
    watch: Option<Watch>,
    _handlers: Handlers,
}

/// It outlasts the view's tie to the buffer, so a trial can be taken back from one that has gone.
struct Buffer {
    buffer: gtk::TextBuffer,
    text: Rc<BufferText>,
    record: OnceCell<Weak<Record<Self>>>,
    /// How many insertions and how many deletions there have been.
    edits: Cell<[u32; 2]>,
}

impl BufferTrial {
    pub fn make(
        text: &Rc<BufferText>,
        edit: &mut dyn FnMut(),
        watch: impl FnOnce() -> Watch,
        tell: Rc<dyn Fn(Event)>,
    ) -> Option<Self> {
        let buffer = text.buffer()?;
        undo::seal(&buffer);
        let (start, own_edits) = (undo::steps_of(&buffer).state().id, text.own_edits.get());
        let (record, edits) = Default::default();
        let record =
            Record::open(Buffer { buffer: buffer.clone(), text: text.clone(), record, edits });
        record.content.record.get_or_init(|| Rc::downgrade(&record));
        let (mut handlers, was_clean) =
            (follow(&record), Rc::new(Cell::new(!buffer.is_modified())));

        edit();

        let (replaced, [insertions, deletions]) = (record.close(), record.content.edits.get());
        let is_own = insertions + deletions == text.own_edits.get().wrapping_sub(own_edits);
        // Nothing can be undone inside a user action, and Vim holds one open while it inserts.
        let is_step = insertions > 0 && deletions > 0 && buffer.can_undo();
        let has_object = replaced.iter().flat_map(|it| &it.1).any(|it| it.character == OBJECT);
        let is_undoable = is_own && is_step && !has_object && !text.snippets.is_active();

        let saved = clone!(
            #[strong]
            was_clean,
            move |_: &gtk::TextBuffer| was_clean.set(false)
        );
        handlers.add(&buffer, buffer.connect_modified_changed(saved));
        let weak = Rc::downgrade(&record);
        let undoing = move |buffer: &gtk::TextBuffer| {
            let steps = undo::steps_of(buffer);
            let replaying = steps.replaying.take();
            tell(Event::Before(Input::Undo));
            match weak.strong_count() {
                // Taking the trial back is all that this undo does.
                0 => buffer.stop_signal_emission_by_name("undo"),
                _ => steps.replaying.set(replaying),
            }
        };
        handlers.add(&buffer, buffer.connect_undo(undoing));
        let (replaced, watch) = (is_undoable.then_some(replaced), Some(watch()));
        Some(Self { record, start, replaced, was_clean, watch, _handlers: handlers })
    }
}

/// These handlers are the newest, so they hear only of edits that no other handler has stopped.
fn follow(record: &Rc<Record<Buffer>>) -> Handlers {
    let (buffer, weak) = (&record.content.buffer, Rc::downgrade(record));
    let note = Rc::new(move |start: &gtk::TextIter, end: &gtk::TextIter, added| {
        if let Some(record) = weak.upgrade() {
            record.content.note(start.offset()..end.offset(), added);
        }
    });
    let retag = clone!(
        #[weak]
        record,
        // What a handler does to the tags in answer to an edit, it will do again.
        move |buffer: &gtk::TextBuffer,
              _: &gtk::TextTag,
              start: &gtk::TextIter,
              end: &gtk::TextIter| {
            let text = &record.content.text;
            if record.is_open() && !text.replacing.get() && !text.snippets.mirroring.get() {
                let range = start.offset()..end.offset();
                record.note(range.clone(), range.len() as i32, buffer.char_count());
            }
        }
    );
    let [text, paintable, anchor] = [(); 3].map(|()| note.clone());
    let connected = [
        buffer.connect_insert_text(move |_, at, inserted| text(at, at, char_count(inserted))),
        buffer.connect_insert_paintable(move |_, at, _| paintable(at, at, 1)),
        buffer.connect_insert_child_anchor(move |_, at, _| anchor(at, at, 1)),
        buffer.connect_delete_range(move |_, start, end| note(start, end, 0)),
        buffer.connect_apply_tag(retag.clone()),
        buffer.connect_remove_tag(retag),
    ];
    let mut handlers = Handlers::default();
    connected.into_iter().for_each(|handler| handlers.add(buffer, handler));
    handlers
}

impl TrialText for BufferTrial {
    fn is_empty(&self) -> bool {
        self.record.is_empty()
    }

    fn is_untouched(&self) -> bool {
        self.record.is_untouched()
    }

    fn take_back(mut self: Box<Self>) {
        self.watch.take();
        let Buffer { buffer, text, .. } = &self.record.content;
        // An edit now would void the iterators of the one that is under way.
        if current_signal(buffer).is_some_and(|signal| signal != c"undo") {
            return run_later(Duration::ZERO, move || self.take_back());
        }
        let (was_clean, mut is_as_before) = (self.was_clean.get(), true);
        let selected = text.selection();
        text.as_own(|| {
            match self.replaced.as_ref().filter(|_| self.is_untouched() && buffer.can_undo()) {
                Some(replaced) => {
                    undo::erase_last_step(buffer);
                    replaced
                        .iter()
                        .for_each(|(start, letters)| styled::restyle(buffer, *start, letters));
                    self.record.restore_selection();
                }
                None => {
                    buffer.begin_user_action();
                    is_as_before = self.record.take_back();
                    buffer.end_user_action();
                    undo::steps_of(buffer).pass_over(self.start, is_as_before);
                }
            }
        });
        if let Some(view) = text.view() {
            outwait_last_selection(&view, &selected);
        }
        if was_clean && is_as_before {
            // Only a change of the flag has the history note which step is the saved one.
            buffer.set_modified(buffer.is_modified() || buffer.can_undo());
            buffer.set_modified(false);
        }
    }
}

impl Buffer {
    fn note(&self, removed: Range<i32>, added: i32) {
        self.edits.update(|[ins, del]| if added > 0 { [ins + 1, del] } else { [ins, del + 1] });
        if let Some(record) = self.record.get().and_then(Weak::upgrade) {
            record.note(removed, added, self.len());
        }
    }

    fn iters(&self, range: Range<i32>) -> [gtk::TextIter; 2] {
        [range.start, range.end].map(|at| self.buffer.iter_at_offset(at))
    }

    /// Adds letters that are all text, or one object, to the end of `span`.
    fn append(&self, span: &Span, run: &[Letter]) {
        let (mut at, text) = (span.bounds()[1], Letter::text_of(run));
        if let Some(paintable) = &run[0].look.paintable {
            self.buffer.insert_paintable(&mut at, paintable);
        } else if let Some((widgets, view)) = run[0].look.widgets.as_ref().zip(self.text.view()) {
            let anchor = self.buffer.create_child_anchor(&mut at);
            if let Some(widget) = widgets.iter().find(|it| it.parent().is_none()) {
                view.add_child_at_anchor(widget, &anchor);
            }
        } else if !span.append(&text) {
            let at = span.bounds()[1];
            self.note(at.offset()..at.offset(), char_count(&text));
            force_insert(&at, &text);
        }
    }
}

impl Content for Buffer {
    const PUSHES_CARET: bool = true;

    fn len(&self) -> i32 {
        self.buffer.char_count()
    }

    fn letters(&self, range: Range<i32>) -> Vec<Letter> {
        styled::letters(self.iters(range))
    }

    fn selection(&self) -> [i32; 2] {
        let marks = [self.buffer.get_insert(), self.buffer.selection_bound()];
        marks.map(|mark| self.buffer.iter_at_mark(&mark).offset())
    }

    fn select(&self, selection: [i32; 2]) {
        if self.selection() != selection {
            let [caret, bound] = self.iters(selection[0]..selection[1]);
            self.buffer.select_range(&caret, &bound);
        }
    }

    fn rewrite(&self, range: Range<i32>, letters: &[Letter]) {
        let [start, end] = self.iters(range.clone());
        if start.slice(&end) == Letter::text_of(letters) && !start.slice(&end).contains(OBJECT) {
            return styled::restyle(&self.buffer, range.start, letters);
        }
        if self.selection() == [range.start, range.end] {
            // Vim repeats a deletion before the caret as Backspace, which undoes the insertion.
            self.buffer.place_cursor(&end);
        }
        let span = Span::new(&self.buffer, &start, &end);
        if !span.clear() {
            let [start, end] = span.bounds();
            self.note(start.offset()..end.offset(), 0);
            force_delete([start, end]);
        }
        for run in letters.chunk_by(|one, next| one.character != OBJECT && next.character != OBJECT)
        {
            self.append(&span, run);
        }
        let [start, end] = span.bounds().map(|it| it.offset());
        if end - start == letters.len() as i32 {
            styled::restyle(&self.buffer, start, letters);
        }
        self.text.snippets.update_mirrors(&mut []);
    }
}
