//! The ways in which a word ends: accepted, committed by a character, or dismissed.

use gtk::{prelude::*, subclass::prelude::*};

use super::{
    flow::{Dismissal, Phase},
    imp::Completion,
};
use crate::{
    Item, MAX_FILTER_LENGTH,
    editor::{Editor, Text},
    matching::THRESHOLD,
    source::SourceExt,
    util::text::{char_count, is_spaced_word_char},
};

/// How the user accepts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum By {
    /// Enter, which keeps its usual meaning if the preselected row has nothing to add.
    Enter,
    /// A commit character, which is already in the text, before the caret.
    Character(char),
    Other,
}

impl Completion {
    /// Inserts the selected item and closes the list. Returns whether an item was accepted.
    pub(super) fn accept(&self, editor: &Editor, by: By) -> bool {
        let text = editor.text();
        let (revision, chosen) = (text.revision(), self.selection.chosen.get());
        let Some(candidate) =
            self.selection.position().and_then(|position| self.matches.candidate(position))
        else {
            return false;
        };
        let (source, item) = (&candidate.source, &candidate.item);
        let mut places = self
            .flow
            .requests()
            .into_iter()
            .filter(|request| request.source == *source)
            .map(|it| it.place());
        let Some(place) = places.find(|place| place.is_same_word(&candidate.place)) else {
            return false;
        };
        let (context, trigger) = (&place.context, &place.trigger);
        let matches = !self.flow.stale.get()
            || source.item_matches_filter(context, item, &context.filter()) >= THRESHOLD;
        let history = self.obj().history().map(|history| (history, candidate.text()));

        let mut range = place.range.clone();
        if trigger.keep_marker() {
            range.start = place.filter_start;
        }
        if self.replace_word.get() && !matches!(by, By::Character(_)) {
            let after = text.slice(range.end..range.end.saturating_add(MAX_FILTER_LENGTH));
            let end = range.end
                + char_count(after.split(|c| !is_spaced_word_char(c)).next().unwrap_or_default());
            range.end = if text.is_editable(&(range.start..end)) { end } else { range.end };
        }
        if !matches
            || text.revision() != revision
            || self.flow.phase.get() != Phase::Open
            || !text.is_editable(&range)
        {
            return false;
        }

        let caret = text.caret();
        text.already_there.set(false);
        text.as_one_step(|| {
            let By::Character(character) = by else {
                return source.insert_object(context, trigger, item, range);
            };
            if text.replace(caret - 1..caret, "") {
                source.insert_object(context, trigger, item, range);
                text.replace(text.caret()..text.caret(), character.encode_utf8(&mut [0; 4]));
            }
        });
        let added =
            !text.already_there.get() || text.revision() != revision || text.caret() != caret;
        self.forget_edits();
        self.stop();
        if by == By::Enter && !added && !chosen {
            return false;
        }
        text.scroll_to_caret();
        self.end_word_at_space(&text, place.range.start);
        if let Some((history, key)) = history {
            history.record(&trigger.name(), &key);
        }
        self.obj().emit_by_name::<()>("accepted", &[source, trigger, item]);
        true
    }

    /// Accepts the selected item if `character`, which was just typed, is one that commits it.
    pub(super) fn commit(&self, editor: &Editor, character: char) {
        let item = self.obj().selected_item().and_downcast::<Item>();
        if item.and_then(|item| item.commit_characters()).is_some_and(|all| all.contains(character))
        {
            self.accept(editor, By::Character(character));
        }
    }

    /// Closes the list until the next word or a request.
    pub(super) fn dismiss(&self, text: &Text) {
        let starts = self.flow.requests().into_iter().map(|request| request.place().range.start);
        let last_start = text.bookmark(starts.fold(text.caret() - 1, i32::max));
        self.close();
        self.flow
            .dismissal
            .replace(last_start.map(|last_start| Dismissal { last_start, floor: -1 }));
    }

    /// With no match left, a space ends a filter that may hold spaces, so that the rest of the
    /// sentence is not sent to its source.
    pub(super) fn end_after_space(&self, text: &Text) {
        let places = self.flow.requests().into_iter().map(|request| request.place());
        let spaced = places.filter(|place| place.context.filter().ends_with(char::is_whitespace));
        if let Some(start) =
            spaced.map(|place| place.range.start).max().filter(|_| !self.loading.get())
        {
            self.end_word_at_space(text, start);
        }
    }

    /// If there is a space before the caret, keeps the range from `start` closed until that space
    /// is deleted.
    fn end_word_at_space(&self, text: &Text, start: i32) {
        let caret = text.caret();
        if text.slice(caret - 1..caret).ends_with(char::is_whitespace) {
            let dismissal =
                text.bookmark(start).map(|last_start| Dismissal { last_start, floor: caret - 1 });
            self.flow.dismissal.replace(dismissal);
        }
    }
}
