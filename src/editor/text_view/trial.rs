//! Text on trial in a buffer.
//!
//! Usually the trial is one undo step of the library's own edits, and still the last one. It is
//! then undone, which leaves nothing in the history. Otherwise its patches are rewritten, and undo
//! will pass over it.

use std::{cell::Cell, ops::Range, rc::Rc};

use gtk::{glib::clone, prelude::*};

use super::{buffer::BufferText, span::MarkedSpan, styled};
use crate::{
    editor::{
        interface::{EditorEvent, Input, Text, TrialText},
        quirks::{
            buffer_history,
            class_handlers::{force_delete, force_insert},
            primary::wait_for_last_selection,
        },
        trial::{Content, StyledChar, TrialEdits, Watch},
        undo::{self, StateId},
    },
    gobject::{Handlers, current_signal, run_after, selection_of, stretches},
    text::{
        characters::OBJECT,
        journal::{Author, Purpose},
        snippet::Stops,
    },
};

pub(super) struct BufferTrial {
    record: Rc<TrialEdits<TrialBuffer>>,
    start: StateId,
    /// What the trial has replaced, if GTK's undo can take it back. That forgets the tags.
    replaced: Option<Vec<(i32, Vec<StyledChar>)>>,
    /// The snippets that were open before the trial.
    snippets: Vec<Stops>,
    /// The buffer was not modified before the trial, and has not been saved since.
    was_clean: Rc<Cell<bool>>,
    _watch: Watch,
    _handlers: Handlers,
}

/// It outlasts the view's tie to the buffer, so a trial can be taken back from one that has gone.
struct TrialBuffer {
    buffer: gtk::TextBuffer,
    text: Rc<BufferText>,
}

impl BufferTrial {
    pub fn make(
        text: &Rc<BufferText>,
        edit: &mut dyn FnMut(),
        watch: impl FnOnce() -> Watch,
        tell: Rc<dyn Fn(EditorEvent)>,
    ) -> Option<Self> {
        let buffer = text.buffer()?;
        buffer_history::end_step(&buffer);
        let steps = undo::steps_of(&buffer);
        let (start, snippets) = (steps.state().id, text.snippets.save());
        let record = TrialEdits::open(
            TrialBuffer { buffer: buffer.clone(), text: text.clone() },
            &steps.journal,
        );
        let (tags, was_clean) = (follow_tags(&record), Rc::new(Cell::new(!buffer.is_modified())));

        let before = text.revision();
        text.is_trying.set(true);
        edit();
        text.is_trying.set(false);

        drop(tags);
        let (replaced, edits) = (record.close(), Vec::from_iter(before));
        let is_own = edits.iter().all(|edit| edit.is_asked_for) && !record.is_restyled();
        // Nothing can be undone inside a user action, and Vim holds one open while it inserts.
        let is_step = edits.iter().any(|edit| edit.added > 0)
            && edits.iter().any(|edit| edit.removed > 0)
            && buffer.can_undo();
        let has_object = replaced.iter().flat_map(|it| &it.1).any(|it| it.character == OBJECT);
        let replaced = (is_own && is_step && !has_object).then_some(replaced);

        let saved = clone!(
            #[strong]
            was_clean,
            move |_: &gtk::TextBuffer| was_clean.set(false)
        );
        let weak = Rc::downgrade(&record);
        let undoing = move |buffer: &gtk::TextBuffer| {
            steps.journal.replay(None, || tell(EditorEvent::Before(Input::Undo)));
            if weak.strong_count() == 0 {
                // Taking the trial back is all that this undo does.
                buffer.stop_signal_emission_by_name("undo");
                steps.journal.end_replay();
            }
        };
        let connected = [buffer.connect_modified_changed(saved), buffer.connect_undo(undoing)];
        let (handlers, watch) = (Handlers::of(&buffer, connected), watch());
        Some(Self {
            record,
            start,
            replaced,
            snippets,
            was_clean,
            _watch: watch,
            _handlers: handlers,
        })
    }

    /// Returns false, and does nothing, unless the trial is still the last step of the history.
    fn erase_from_history(&self) -> bool {
        let TrialBuffer { buffer, text } = &self.record.content;
        let is_last = self.is_untouched() && buffer.can_undo();
        let Some(replaced) = self.replaced.as_ref().filter(|_| is_last) else { return false };
        text.snippets.restore_after(&self.snippets, || buffer_history::erase_last_step(buffer));
        replaced.iter().for_each(|(start, letters)| styled::restyle(buffer, *start, letters));
        true
    }
}

/// Follows the tags that an override sets. What a handler does to the tags in answer to one of the
/// library's replacements, it will do again.
fn follow_tags(record: &Rc<TrialEdits<TrialBuffer>>) -> Handlers {
    let (buffer, record) = (&record.content.buffer, record.clone());
    let retag = move |tag: &gtk::TextTag, ends: [gtk::TextIter; 2], had_it: bool| {
        if matches!(record.content.text.journal().purpose(), None | Some(Purpose::Item)) {
            // A highlighter goes over the whole text, and changes little of it.
            stretches(tag, ends, had_it).into_iter().for_each(|it| record.restyle(it));
        }
    };
    let untag = retag.clone();
    let connected = [
        buffer.connect_apply_tag(move |_, tag, start, end| retag(tag, [*start, *end], false)),
        buffer.connect_remove_tag(move |_, tag, start, end| untag(tag, [*start, *end], true)),
    ];
    Handlers::of(buffer, connected)
}

impl TrialText for BufferTrial {
    fn is_empty(&self) -> bool {
        self.record.is_empty()
    }

    fn is_untouched(&self) -> bool {
        self.record.is_untouched()
    }

    fn take_back(self: Box<Self>) {
        let TrialBuffer { buffer, text } = &self.record.content;
        // An edit now would void the iterators of the one that is under way.
        if current_signal(buffer).is_some_and(|signal| signal != c"undo") {
            let buffer = buffer.clone();
            return run_after(move || current_signal(&buffer).is_some(), move || self.take_back());
        }
        let (was_clean, mut is_as_before) = (self.was_clean.get(), true);
        let (selected, steps) = (text.selection(), undo::steps_of(buffer));
        steps.journal.by(Author::Ours(Purpose::TakeBack), || {
            if !self.record.take_back_by(|| self.erase_from_history()) {
                buffer.begin_user_action();
                is_as_before = self.record.take_back();
                buffer.end_user_action();
                steps.pass_over(self.start, is_as_before);
            }
        });
        text.tell_input_method();
        if let Some(view) = text.view() {
            wait_for_last_selection(&view, &selected);
        }
        if was_clean && is_as_before {
            buffer_history::mark_saved(buffer);
        }
    }
}

impl TrialBuffer {
    fn iters(&self, range: Range<i32>) -> [gtk::TextIter; 2] {
        [range.start, range.end].map(|at| self.buffer.iter_at_offset(at))
    }

    /// Adds letters that are all text, or one object, to the end of `span`.
    fn append(&self, span: &MarkedSpan, run: &[StyledChar]) {
        let (mut at, text) = (span.bounds()[1], StyledChar::text_of(run));
        if let Some(paintable) = &run[0].look.paintable {
            self.buffer.insert_paintable(&mut at, paintable);
        } else if let Some((widgets, view)) = run[0].look.widgets.as_ref().zip(self.text.view()) {
            let anchor = self.buffer.create_child_anchor(&mut at);
            if let Some(widget) = widgets.iter().find(|it| it.parent().is_none()) {
                view.add_child_at_anchor(widget, &anchor);
            }
        } else if !span.append(&text) {
            force_insert(&span.bounds()[1], &text);
        }
    }
}

impl Content for TrialBuffer {
    const PUSHES_CARET: bool = true;

    fn letters(&self, range: Range<i32>) -> Vec<StyledChar> {
        styled::letters(self.iters(range))
    }

    fn selection(&self) -> [i32; 2] {
        selection_of(&self.buffer)
    }

    fn select(&self, selection: [i32; 2]) {
        if self.selection() != selection {
            let [caret, bound] = self.iters(selection[0]..selection[1]);
            self.buffer.select_range(&caret, &bound);
        }
    }

    fn rewrite(&self, range: Range<i32>, letters: &[StyledChar]) {
        let [start, end] = self.iters(range.clone());
        if start.slice(&end) == StyledChar::text_of(letters) && !start.slice(&end).contains(OBJECT)
        {
            return styled::restyle(&self.buffer, range.start, letters);
        }
        let span = MarkedSpan::new(&self.buffer, &start, &end);
        if !span.clear() {
            force_delete(span.bounds());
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
