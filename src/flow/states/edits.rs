//! What the journal's edits mean to the word at the caret. Those that are made elsewhere mean
//! nothing.

use std::ops::Range;

use crate::text::{
    characters::is_word_char,
    journal::{Author, Edit, Purpose, Revision},
};

/// What has happened to the word since the flow last looked.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Edits {
    /// How many changes there were. Putting one text in the place of another is one change.
    pub changes: u32,
    /// The last of them was typing or Backspace, or the app's answer to that.
    pub typed: bool,
    /// It added text, which Backspace does not.
    pub inserted: bool,
    /// The character that it typed, if it was just one.
    pub character: Option<char>,
    /// The caret or the selection is not where the edits have left it.
    pub moved: bool,
    /// There was a click, which may have left the caret where it was.
    pub clicked: bool,
    /// Somebody else has edited the word, other than by adding letters to it at the caret.
    pub intruded: bool,
}

impl Edits {
    /// The character of the one key that they are, if they are that.
    pub fn key(self) -> Option<char> {
        self.character.filter(|_| self.changes == 1 && self.typed)
    }
}

/// The text as the flow last saw it.
#[derive(Default)]
pub(crate) struct Seen {
    pub revision: Revision,
    pub selection: Range<i32>,
    /// The word with the selection, or just the selection where no word is being followed.
    pub word: Range<i32>,
}

/// The word and the selection, on their way through the edits.
struct Walk {
    edits: Edits,
    word: Range<i32>,
    /// The selection. After a change, it is all the offsets that the caret may have been left at.
    caret: Range<i32>,
    /// The last change, with its offset kept up to date.
    last: Option<Edit>,
    /// Whether an edit was passed over that was made right at the word's start, and at its end.
    abutted: [bool; 2],
}

impl Seen {
    /// What has happened since, given the `selection` and a way to `read` the text as they are now.
    pub fn edits(&self, selection: Range<i32>, read: impl Fn(Range<i32>) -> String) -> Edits {
        let mut walk = self.walk(&selection, false);
        let is_joined = |at: i32| read(at..at + 1).contains(is_word_char);
        let [at_start, at_end] = walk.abutted;
        if at_start && is_joined(walk.word.start - 1)
            || at_end && (walk.edits.moved || is_joined(walk.word.end))
        {
            walk = self.walk(&selection, true);
        }
        let Walk { mut edits, caret, last: Some(last), .. } = walk else { return walk.edits };
        let ends_at_caret = !edits.moved && selection.start == last.new_end();
        let added = || read(last.at..last.new_end());
        if edits.typed && last.added == 1 && ends_at_caret && caret.is_empty() {
            edits.character = added().chars().next();
        }
        // A keyboard that the app draws itself inserts in this way.
        edits.intruded &= !(edits.changes == 1
            && last.removed == 0
            && ends_at_caret
            && added().chars().all(is_word_char));
        edits
    }

    /// With `edges_count`, an edit right beside the word counts as one in it.
    fn walk(&self, selection: &Range<i32>, edges_count: bool) -> Walk {
        let (word, caret) = (self.word.clone(), self.selection.clone());
        let (edits, last, abutted) = Default::default();
        let mut walk = Walk { edits, word, caret, last, abutted };
        let mut edits = self.revision.clone().peekable();
        while let Some(edit) = edits.next() {
            let abuts = [edit.old_range().end == walk.word.start, edit.at == walk.word.end];
            let has_taken_caret = edits.peek().is_none()
                && *selection == (edit.new_end()..edit.new_end())
                && edit.moved(walk.caret.end, false) != selection.end;
            let counts = match edit.author {
                Author::Typing | Author::Erasing => true,
                // The mirrors of a snippet are part of the keystroke that they follow.
                Author::Ours(Purpose::Mirror) => false,
                _ if edit.breaks_into(&walk.word) || edges_count && abuts.contains(&true) => true,
                _ => {
                    walk.abutted = [0, 1].map(|edge| walk.abutted[edge] || abuts[edge]);
                    has_taken_caret
                }
            };
            if counts { walk.count(edit) } else { walk.pass(&edit) }
        }
        walk.edits.moved = match walk.edits.changes {
            0 => *selection != walk.caret,
            _ => !(walk.caret.start..=walk.caret.end).contains(&selection.start),
        };
        walk
    }
}

/// `range` with what `edit` has inserted at its ends.
fn widened(range: &Range<i32>, edit: &Edit) -> Range<i32> {
    edit.moved(range.start, false)..edit.moved(range.end, true)
}

impl Walk {
    fn pass(&mut self, edit: &Edit) {
        let is_before = edit.at < self.word.end || edit.removed > 0;
        let shift = |range: &Range<i32>| {
            edit.moved(range.start, is_before)..edit.moved(range.end, is_before)
        };
        (self.word, self.caret) = (shift(&self.word), shift(&self.caret));
        if edit.author == Author::Ours(Purpose::Mirror) && edit.at == self.caret.end {
            // A mirror that touches its stop may be on either side of the caret.
            self.caret.end += edit.added;
        }
        self.last.iter_mut().for_each(|last| last.at = edit.moved(last.at, true));
    }

    fn count(&mut self, edit: Edit) {
        let is_keystroke = matches!(edit.author, Author::Typing | Author::Erasing);
        let is_reaction = edit.author == Author::Reaction && self.edits.typed;
        let replaced = self.last.take().filter(|it| it.added == 0 && it.at == edit.at);
        let removed = replaced.filter(|_| edit.added > 0).map(|deletion| deletion.removed);
        let word = widened(&self.word, &edit);
        self.word = word.start.min(edit.at)..word.end.max(edit.new_end());
        self.caret = match () {
            _ if is_keystroke => edit.new_end()..edit.new_end(),
            _ if is_reaction => widened(&self.caret, &edit),
            _ => edit.at..edit.new_end(),
        };
        self.edits = Edits {
            changes: self.edits.changes.saturating_add(u32::from(removed.is_none())),
            typed: is_keystroke || is_reaction,
            inserted: if is_reaction { self.edits.inserted } else { edit.added > 0 },
            intruded: self.edits.intruded || edit.author == Author::Other,
            ..Edits::default()
        };
        self.last = Some(Edit { removed: removed.unwrap_or(edit.removed), ..edit });
    }
}

#[cfg(test)]
mod tests {
    use gtk::prelude::*;

    use super::*;
    use crate::text::journal::Journal;

    /// What the flow makes of edits to `x ab y`, whose word is `ab`, if they leave the caret at `caret`.
    fn after(edits: &[(Author, Range<i32>, &str)], caret: i32) -> Edits {
        let buffer = gtk::TextBuffer::builder().text("x ab y").build();
        let journal = Journal::of_buffer(&buffer);
        let seen = Seen { revision: journal.revision(), selection: 4..4, word: 2..4 };
        let iter = |at| buffer.iter_at_offset(at);
        for (author, range, text) in edits {
            journal.by(*author, || {
                buffer.delete(&mut iter(range.start), &mut iter(range.end));
                buffer.insert(&mut iter(range.start), text);
            });
        }
        seen.edits(caret..caret, |range| iter(range.start).slice(&iter(range.end)).into())
    }

    #[gtk::test]
    fn only_one_typed_letter_is_a_character_and_added_letters_are_no_intrusion() {
        let added = |author, text: &str| after(&[(author, 4..4, text)], 4 + text.len() as i32);
        let characters =
            [added(Author::Typing, "c"), added(Author::Typing, "cd"), added(Author::Other, "c")];
        assert_eq!(characters.map(|it| it.character), [Some('c'), None, None]);
        assert_eq!(["c", "c d"].map(|text| added(Author::Other, text).intruded), [false, true]);
    }

    #[gtk::test]
    fn an_edit_elsewhere_counts_only_if_it_takes_the_caret() {
        assert_eq!([4, 7].map(|caret| after(&[(Author::Other, 6..6, "z")], caret).changes), [0, 1]);
    }

    #[gtk::test]
    fn only_a_mirror_at_the_caret_may_be_on_either_side_of_it() {
        let moved =
            |author, at| after(&[(Author::Typing, 4..4, "c"), (author, at..at, " ")], 6).moved;
        let mirror = Author::Ours(Purpose::Mirror);
        assert_eq!([moved(mirror, 5), moved(mirror, 7)], [false, true]);
    }

    #[gtk::test]
    fn a_deletion_and_an_insertion_are_one_change_only_in_one_place() {
        let changes = |first: Range<i32>, text, at| {
            after(&[(Author::Typing, first, text), (Author::Typing, at..at, "c")], at + 1).changes
        };
        assert_eq!([changes(3..4, "", 3), changes(3..4, "", 2), changes(4..4, "d", 4)], [1, 2, 2]);
    }
}
