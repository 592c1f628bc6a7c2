//! Text on trial in an entry.

use std::{ops::Range, rc::Rc, time::Duration};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

use super::{
    line::Line,
    splice::{force, splice},
    undo::follow_edits,
};
use crate::{
    editor::{
        interface::{Text, TrialText},
        primary::outwait_last_selection,
        trial::{Content, Letter, Look, Record, Watch},
        undo_steps::StateId,
    },
    glue::{Handlers, current_signal, run_later, strings},
};

pub(super) struct EntryTrial {
    record: Rc<Record<Buffer>>,
    start: StateId,
    watch: Option<Watch>,
    _handlers: Handlers,
}

/// The entry may show another buffer by the time that the trial is taken back.
struct Buffer {
    buffer: gtk::EntryBuffer,
    line: Rc<Line>,
}

impl EntryTrial {
    pub fn make(
        line: &Rc<Line>,
        edit: &mut dyn FnMut(),
        watch: impl FnOnce() -> Watch,
    ) -> Option<Self> {
        let (buffer, start) = (line.shown()?.buffer(), line.undo.steps.state().id);
        let record = Record::open(Buffer { buffer: buffer.clone(), line: line.clone() });
        let note = clone!(
            #[weak]
            record,
            move |at: i32, removed: i32, added| {
                record.note(at..at + removed, added, record.content.len() - added);
            }
        );
        let handlers = follow_edits(&buffer, note);
        edit();
        record.close();
        line.undo.steps.pass_over(start, record.is_empty());
        Some(Self { record, start, watch: Some(watch()), _handlers: handlers })
    }
}

impl TrialText for EntryTrial {
    fn is_empty(&self) -> bool {
        self.record.is_empty()
    }

    fn is_untouched(&self) -> bool {
        self.record.is_untouched()
    }

    fn take_back(mut self: Box<Self>) {
        self.watch.take();
        let content @ Buffer { buffer, line } = &self.record.content;
        // An edit now would void the offsets of the one that is under way.
        let signal = content.widget().as_ref().and_then(current_signal);
        if current_signal(buffer).is_some()
            || [Some(c"insert-text"), Some(c"delete-text")].contains(&signal)
        {
            return run_later(Duration::ZERO, move || self.take_back());
        }
        let (mut is_as_before, selected) = (true, line.selection());
        line.as_one_step(&mut || is_as_before = self.record.take_back());
        line.undo.steps.pass_over(self.start, is_as_before);
        if let Some(widget) = content.widget() {
            outwait_last_selection(&widget, &selected);
        }
    }
}

impl Buffer {
    /// The widget, while it shows this buffer.
    fn widget(&self) -> Option<gtk::Text> {
        self.line.widget().and_downcast::<gtk::Text>().filter(|it| it.buffer() == self.buffer)
    }
}

impl Content for Buffer {
    const PUSHES_CARET: bool = false;

    fn len(&self) -> i32 {
        self.buffer.length().into()
    }

    fn letters(&self, range: Range<i32>) -> Vec<Letter> {
        let text = strings::of_entry_buffer(&self.buffer);
        let part: String = text.chars().skip(range.start as usize).take(range.len()).collect();
        Letter::all_of(&part, Look::default())
    }

    fn selection(&self) -> [i32; 2] {
        let read =
            |text: gtk::Text| ["cursor-position", "selection-bound"].map(|it| text.property(it));
        self.widget().map_or([0; 2], read)
    }

    fn select(&self, selection @ [caret, bound]: [i32; 2]) {
        if let Some(text) = self.widget().filter(|_| self.selection() != selection) {
            text.select_region(bound, caret);
        }
    }

    fn rewrite(&self, range: Range<i32>, letters: &[Letter]) {
        let old = Letter::text_of(letters);
        let mut wanted: Vec<char> = strings::of_entry_buffer(&self.buffer).chars().collect();
        let within = |offset: i32| wanted.len().min(offset as usize);
        wanted.splice(within(range.start)..within(range.end), old.chars());
        if let Some(text) = self.widget().filter(|_| self.line.is_editable(&range)) {
            splice(&text, range, &old);
        }
        force(&self.buffer, &wanted);
    }
}
