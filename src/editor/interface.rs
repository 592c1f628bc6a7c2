//! What the flow needs from a widget that holds text.

use std::{ops::Range, rc::Rc};

use super::{input_method::InputMethod, tokens::Token};
use crate::text::{
    journal::{Position, Revision, Side},
    plan::PlannedToken,
    snippet::Stops,
};

/// What an editor tells the flow.
#[derive(Clone, Copy)]
pub(crate) enum EditorEvent {
    /// The text, the caret or the preedit text changed. The widget is in the middle of that
    /// change, so the text must not be touched yet.
    Edited,
    /// The user has done this while text is on trial, and the widget has not acted on it yet.
    Before(Input),
    /// The widget has the focus now.
    Entered,
    /// The widget lost the focus, left the screen or became read-only.
    Left,
    /// The widget has another buffer, or is leaving its window. Either may be the first sign of
    /// its disposal, which never ends while a popover is still its child.
    Reset,
    /// A snippet has come to a stop with choices.
    Offered,
    /// A token has come or gone.
    TokensChanged,
    /// The widget has another buffer, and so another tag for tokens.
    OtherBuffer,
    Destroyed,
}

/// What the user is doing, as far as it matters to text on trial.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    /// Backspace or Delete.
    Erase,
    /// A step forward, End, or the activation of an entry.
    Confirm,
    Undo,
    /// The window is no longer the active one. That may last only a moment.
    Pause,
    /// A key or a click that is for the app, which may then read the text.
    Elsewhere,
    /// Anything else that edits, reads, moves the caret or takes the focus.
    Other,
}

/// The edits that were made for a suggestion. They stay if this is dropped.
pub(crate) trait TrialText {
    /// Whether they have left the text as it was.
    fn is_empty(&self) -> bool;

    /// Whether nobody has edited the text or set the selection since.
    fn is_untouched(&self) -> bool;

    /// Reverts them, whatever the app's handlers say. What others have done since stays.
    fn take_back(self: Box<Self>);
}

pub(crate) trait GhostDrawing {
    /// Whether the user can see any of it.
    fn is_in_sight(&self) -> bool;
}

#[derive(Clone, Copy)]
pub(crate) enum SnippetStep {
    Advance { forward: bool },
    Leave,
}

/// The place of the typed word, in the coordinates of the editor's owner.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Anchor {
    /// The word's leading edge, which is the right one if it runs from right to left.
    pub x: i32,
    pub top: i32,
    pub height: i32,
    pub right_to_left: bool,
    /// For a list that belongs to a whole entry, which is then "the word": how wide that is.
    pub width: Option<i32>,
}

/// One widget, followed for as long as it has a completion.
pub(crate) trait Editor {
    /// The widget that takes the focus and the keys.
    fn widget(&self) -> Option<gtk::Widget>;

    /// The widget that the app and a screen reader know, and that has the popover. An entry has
    /// the other one inside it.
    fn owner(&self) -> Option<gtk::Widget>;

    /// Takes the focus, and leaves the caret where it is.
    fn grab_focus(&self);

    /// The text that the widget shows now.
    fn text(&self) -> Rc<dyn Text>;

    /// Whether there has been a click in the widget since the last call.
    fn take_click(&self) -> bool;

    /// Records all that `edit` does to the text, so that it can be taken back. While the result
    /// lives, the editor sends [`Event::Before`].
    fn try_out(&self, edit: &mut dyn FnMut()) -> Option<Box<dyn TrialText>>;

    fn input_method(&self) -> &Rc<InputMethod>;

    /// Whether the widget is on screen and is where the keys go. One that holds a secret never is.
    fn has_focus(&self) -> bool;

    /// Whether the widget gets the keys already, and [`Event::Entered`] will follow once it shows.
    fn is_appearing(&self) -> bool;

    /// Whether [`Event::Edited`] is still to come, since the buffer has yet to find its comments
    /// and strings.
    fn is_analysing(&self) -> bool {
        false
    }

    /// The place of the word from `start` to the caret, or `None` while the caret is out of sight.
    /// An entry gives its own place instead, unless the word is a marker's query.
    fn anchor(&self, start: i32, is_query: bool) -> Option<Anchor>;

    fn scroll_to_caret(&self);

    /// Draws `text` after the caret until the result is dropped, unless it cannot be drawn just
    /// where it would be if it were typed.
    fn draw_ghost(&self, _text: &str) -> Option<Box<dyn GhostDrawing>> {
        None
    }

    /// The token at a point in the widget's own coordinates.
    fn token_at(&self, _x: f64, _y: f64) -> Option<Token> {
        None
    }

    /// Whether ghost text goes on to the left.
    fn runs_right_to_left(&self) -> bool {
        false
    }

    /// Whether Tab moves the focus, as it does in a form.
    fn is_left_by_tab(&self) -> bool {
        true
    }

    /// Whether Tab means the next placeholder of a snippet.
    fn is_in_snippet(&self) -> bool {
        false
    }

    /// Returns whether there is a snippet of the library's to take this step.
    fn step_in_snippet(&self, _step: SnippetStep) -> bool {
        false
    }

    /// Lets a widget that has a list of its own keep that out of the way.
    fn block_own_list(&self, blocked: bool);
}

/// What a stop of a snippet offers.
pub(crate) struct Choices {
    pub range: Range<i32>,
    /// All of them while the whole stop is selected, and else those that start with its text.
    pub fitting: Vec<String>,
    pub is_selected: bool,
}

/// What has come of an edit.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) enum Written {
    /// The text is as before, because it is not editable or the app has stopped the edit.
    Refused,
    /// The text was there already.
    Needless,
    Made,
}

/// A widget's text, in character offsets. It does not keep the widget alive, and reads as empty
/// once the widget has gone or shows another text.
pub(crate) trait Text {
    fn widget(&self) -> Option<gtk::Widget>;

    fn revision(&self) -> Revision;

    /// Whether a signal of the text is under way. An edit now would void that signal's offsets.
    fn is_busy(&self) -> bool;

    fn len(&self) -> i32;

    fn caret(&self) -> i32;

    /// Whether it is the one line of an entry.
    fn is_entry(&self) -> bool;

    /// That entry, as the app knows it.
    fn entry(&self) -> Option<gtk::Editable> {
        None
    }

    /// Whether there is a selection that stands in the way of completing.
    fn has_selection(&self) -> bool;

    fn selection(&self) -> Range<i32>;

    /// Selects `range`, with the caret at its start.
    fn select(&self, range: Range<i32>);

    /// The part of `range` that lies within the text.
    fn slice(&self, range: Range<i32>) -> String;

    /// The same as a source may read it, with U+FFFC for each character that is invisible.
    fn public_slice(&self, range: Range<i32>) -> String {
        self.slice(range)
    }

    fn is_editable(&self, range: &Range<i32>) -> bool;

    fn place_caret(&self, offset: i32);

    /// Makes the edits of `edit` one undo step. They never count as typing.
    fn as_one_step(&self, edit: &mut dyn FnMut());

    /// The same, and undo takes them back together with the step before.
    fn as_part_of_last_step(&self, edit: &mut dyn FnMut()) {
        self.as_one_step(edit);
    }

    /// Replaces `range` and puts the caret after it. Only `write` calls this.
    fn replace(&self, range: Range<i32>, text: &str) -> Written;

    fn position(&self, offset: i32, side: Side) -> Position {
        Position::new(offset, side, self.revision())
    }

    /// Whether the character before the caret is in a comment or a string of a program.
    fn is_in_comment_or_string(&self) -> bool;

    /// The text and the stops that a snippet has at `start`, where it `indents` its later lines like
    /// the first. `None` if this widget has no snippets.
    fn expand_snippet(
        &self,
        _start: i32,
        _snippet: &str,
        _indents: bool,
    ) -> Option<(String, Stops)> {
        None
    }

    /// Goes to the first stop of a snippet whose text has just been inserted.
    fn begin_snippet(&self, _stops: Stops) {}

    /// Whether `snippet` is in a syntax that only the widget knows.
    fn is_own_snippet(&self, _snippet: &str) -> bool {
        false
    }

    /// Has the widget expand such a snippet at the caret.
    fn expand_own_snippet(&self, _snippet: &str) {}

    /// The first token that shares a character with `range`, or that an empty one lies inside.
    fn token_in(&self, _range: Range<i32>) -> Option<Range<i32>> {
        None
    }

    /// Makes the token of an item that has been accepted or kept, if this kind of widget has any.
    fn add_token(&self, _range: Range<i32>, _token: &PlannedToken) {}

    /// The choices of the snippet's stop that the caret is in, if any fits what it has.
    fn choices(&self) -> Option<Choices> {
        None
    }

    fn contains(&self, range: &Range<i32>) -> bool {
        0 <= range.start && range.start <= range.end && range.end <= self.len()
    }
}
