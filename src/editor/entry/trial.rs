//! Text on trial in an entry.

use std::{ops::Range, rc::Rc};

use gtk::prelude::*;

use super::{
    line::{Line, is_busy},
    undo,
};
use crate::{
    editor::{
        interface::{Text, TrialText},
        quirks::{
            entry_edits::{force, may_be_filtered, splice},
            primary::wait_for_last_selection,
        },
        trial::{Content, Look, StyledChar, TrialEdits, Watch},
        undo::{StateId, UndoSteps},
    },
    gobject::{run_after, strings},
    text::journal::{Author, Direction, Purpose},
};

pub(super) struct EntryTrial {
    record: Rc<TrialEdits<TrialLine>>,
    steps: Rc<UndoSteps>,
    start: StateId,
    /// The text before the trial.
    typed: Vec<char>,
    _watch: Watch,
}

/// The entry may show another buffer by the time that the trial is taken back.
struct TrialLine {
    buffer: gtk::EntryBuffer,
    line: Rc<Line>,
}

impl EntryTrial {
    pub fn make(
        line: &Rc<Line>,
        edit: &mut dyn FnMut(),
        watch: impl FnOnce() -> Watch,
    ) -> Option<Self> {
        let (buffer, steps) = (line.shown()?.buffer(), line.undo.steps());
        let (start, typed) =
            (steps.state().id, strings::of_entry_buffer(&buffer).chars().collect());
        let record = TrialEdits::open(TrialLine { buffer, line: line.clone() }, &steps.journal);
        edit();
        record.close();
        steps.pass_over(start, record.is_empty());
        Some(Self { record, steps, start, typed, _watch: watch() })
    }

    /// Undoes the trial's steps, since the history has room for only so many. Returns false, and
    /// does nothing, if it has others after them, or if a filter of the app's could alter an undo.
    fn erase_from_history(&self) -> bool {
        let widget =
            self.record.content.widget().filter(|it| it.is_editable() && !may_be_filtered(it));
        let Some(widget) = widget.filter(|_| self.is_untouched()) else { return false };
        let (steps, end) = (&self.steps, self.steps.state().id);
        for _ in 0..steps.count_since(self.start) {
            if steps.state().id != self.start {
                steps.replay(Direction::Undo, |direction| undo::step(&widget, direction));
            }
        }
        if steps.state().id == end {
            return false;
        }
        steps.pass_over_redo();
        force(&self.record.content.buffer, &self.typed);
        true
    }
}

impl TrialText for EntryTrial {
    fn is_empty(&self) -> bool {
        self.record.is_empty()
    }

    fn is_untouched(&self) -> bool {
        self.record.is_untouched()
    }

    fn take_back(self: Box<Self>) {
        let content @ TrialLine { buffer, line } = &self.record.content;
        // An edit now would void the offsets of the one that is under way.
        if is_busy(buffer, content.widget()) {
            let record = self.record.clone();
            let is_busy = move || is_busy(&record.content.buffer, record.content.widget());
            return run_after(is_busy, move || self.take_back());
        }
        let selected = line.selection();
        let mut is_as_before = true;
        let revert = || {
            if !self.record.take_back_by(|| self.erase_from_history()) {
                is_as_before = self.record.take_back();
            }
        };
        let purpose = Purpose::TakeBack;
        self.steps.journal.by(Author::Ours(purpose), || line.as_own(purpose, revert));
        self.steps.pass_over(self.start, is_as_before);
        if let Some(widget) = content.widget() {
            wait_for_last_selection(&widget, &selected);
        }
    }
}

impl TrialLine {
    /// The widget, while it shows this buffer.
    fn widget(&self) -> Option<gtk::Text> {
        self.line.widget().and_downcast::<gtk::Text>().filter(|it| it.buffer() == self.buffer)
    }
}

impl Content for TrialLine {
    const PUSHES_CARET: bool = false;

    fn letters(&self, range: Range<i32>) -> Vec<StyledChar> {
        let text = strings::of_entry_buffer(&self.buffer);
        let part: String = text.chars().skip(range.start as usize).take(range.len()).collect();
        StyledChar::all_of(&part, Look::default())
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

    fn rewrite(&self, range: Range<i32>, letters: &[StyledChar]) {
        let old = StyledChar::text_of(letters);
        let mut wanted: Vec<char> = strings::of_entry_buffer(&self.buffer).chars().collect();
        let within = |offset: i32| wanted.len().min(offset as usize);
        wanted.splice(within(range.start)..within(range.end), old.chars());
        if let Some(text) = self.widget().filter(|_| self.line.is_editable(&range)) {
            splice(&text, range, &old);
        }
        force(&self.buffer, &wanted);
    }
}
