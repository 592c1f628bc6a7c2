//! What the journal knows of one edit.

use std::{ops::Range, sync::Arc};

/// Who has made an edit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Author {
    /// The user has typed it at the caret.
    Typing,
    /// The user has deleted it with Backspace.
    Erasing,
    /// The app has made it as part of such a keystroke, for instance to close a bracket.
    Reaction,
    /// Any other action of the user's, such as a paste, a drop or an undo.
    User,
    /// The library has made it, or a handler of the app's has in answer to the library.
    Ours(Purpose),
    /// Anybody else: the app, a collaborator or a spelling checker.
    #[default]
    Other,
}

/// Why the library edits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    /// An item goes in, for good or on trial. An override may be editing the buffer by itself.
    Item,
    /// One stretch of text is replaced as part of that.
    Replacement,
    /// A snippet follows a keystroke.
    Mirror,
    TakeBack,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Undo,
    Redo,
}

/// What an edit is to GTK's undo history.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Undo {
    #[default]
    Recorded,
    /// It inserts a picture or a widget, which the history knows nothing of.
    Unrecorded,
    Replayed(Direction),
}

/// An insertion or a deletion, in characters. It is never both.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edit {
    pub at: i32,
    pub removed: i32,
    pub added: i32,
    pub author: Author,
    /// The library has made this very call. No handler has added it, and no override.
    pub is_asked_for: bool,
    pub undo: Undo,
    /// What a deletion has taken out of a text buffer. An entry's text may be a secret, so it is
    /// never kept.
    pub old_text: Option<Arc<str>>,
    /// Nobody knows where the text has changed, so this stands for all of the old or the new text.
    pub is_guess: bool,
}

impl Edit {
    pub fn insertion(at: i32, added: i32) -> Self {
        Self { at, added, ..Self::default() }
    }

    pub fn deletion(range: Range<i32>) -> Self {
        Self { at: range.start, removed: range.end - range.start, ..Self::default() }
    }

    pub fn by(self, author: Author) -> Self {
        Self { author, ..self }
    }

    pub fn growth(&self) -> i32 {
        self.added - self.removed
    }

    /// What it replaces, in the text before it.
    pub fn old_range(&self) -> Range<i32> {
        self.at..self.at + self.removed
    }

    /// Where it ends, in the text after it.
    pub fn new_end(&self) -> i32 {
        self.at + self.added
    }

    /// Where `offset` is after it. Text that is inserted right there `pushes` it, or follows it.
    pub fn moved(&self, offset: i32, pushes: bool) -> i32 {
        match offset > self.at || offset == self.at && pushes {
            true => offset.max(self.old_range().end).saturating_add(self.growth()),
            false => offset,
        }
    }

    /// Whether it inserts between the ends of `range`, or deletes from there or around it.
    pub fn breaks_into(&self, range: &Range<i32>) -> bool {
        self.at < range.end && range.start < self.old_range().end
    }
}
