//! Keeps track of how far the driver has read the journal, and of where its word was then.

use super::{Driver, JobContext};
use crate::{
    editor::Editor,
    flow::states::{
        edits::{Edits, Seen},
        machine::ListState,
    },
    matching::MAX_FILTER_LENGTH,
    text::characters::char_count,
};

impl Driver {
    /// What has happened since the last call. A change of preedit text that is part of the word is
    /// typing.
    pub(super) fn take_edits(&mut self, editor: &dyn Editor) -> Edits {
        let text = editor.text();
        let edits = self.seen.edits(text.selection(), |range| text.slice(range));
        match (self.look(editor), edits.changes) {
            ([true, _], _) => Edits { clicked: true, moved: true, ..edits },
            ([_, true], 0) => Edits { changes: 1, typed: true, ..Edits::default() },
            _ => edits,
        }
    }

    /// Passes over what has happened, as after edits of the driver's own.
    pub(super) fn forget_edits(&mut self) {
        match self.widgets.editor() {
            Some(editor) => _ = self.look(&*editor),
            None => self.seen = Seen::default(),
        }
    }

    /// Returns whether there has been a click, and a change of the preedit text.
    fn look(&mut self, editor: &dyn Editor) -> [bool; 2] {
        let (revision, selection) = (editor.text().revision(), editor.text().selection());
        self.seen = Seen { revision, word: selection.clone(), selection };
        self.note_word(editor);
        [editor.take_click(), editor.input_method().take_text_change()]
    }

    pub(super) fn is_behind(&self, context: &JobContext) -> bool {
        let text = context.editor.text();
        self.seen.revision != text.revision() || self.seen.selection != text.selection()
    }

    /// Notes which stretch the list, a delay, a dismissal or ghost text is for.
    pub(super) fn note_word(&mut self, editor: &dyn Editor) {
        let (text, mut word) = (editor.text(), self.seen.selection.clone());
        if self.seen.revision != text.revision() {
            return;
        }
        word.start = self.ghost.start().map_or(word.start, |start| start.min(word.start));
        for range in self.current.iter().flat_map(|it| it.0.places()).map(|place| place.range()) {
            let end = if self.on_trial().is_some() { word.end } else { range.end };
            word = word.start.min(range.start)..word.end.max(end);
        }
        if matches!(self.state, ListState::Delayed | ListState::Dismissed) {
            let before = text.slice(word.start - MAX_FILTER_LENGTH..word.start);
            word.start -= before.rsplit(char::is_whitespace).next().map_or(0, char_count);
        }
        self.seen.word = word;
    }
}
