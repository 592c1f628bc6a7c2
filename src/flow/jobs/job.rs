//! What the flow can be asked to do.

use std::{rc::Rc, time::Duration};

use crate::editor::Input;

/// How the user accepts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum By {
    Enter,
    Tab,
    /// A commit character, which is already in the text, before the caret.
    Character(char),
    /// A click, a call, or another key that the app has bound.
    Other,
}

/// What a key or an action asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Command {
    Show,
    /// Show every item, whatever was typed.
    ShowAll,
    Dismiss,
    Accept(By),
    Move {
        down: bool,
        by_page: bool,
    },
    /// Put the next word of the ghost text in the text.
    TakeWord,
    /// Put the next match, or the one before, in the text.
    Cycle {
        back: bool,
    },
}

impl Command {
    /// Whether it starts completing if nothing is being completed.
    pub fn starts(self) -> bool {
        self.opens() || matches!(self, Self::Cycle { .. })
    }

    /// Whether it does nothing but open the list.
    pub fn opens(self) -> bool {
        matches!(self, Self::Show | Self::ShowAll)
    }
}

/// One piece of work. The gate lets one through at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Job {
    Command(Command),
    /// The widget is about to act on this input, while text is on trial.
    Before(Input),
    Hide,
    /// The widget has taken the focus.
    Focused,
    /// The widget has another text, or the completion has another widget.
    Reset,
    /// Select this position of the matches, or nothing if it is not one.
    Select(u32),
    /// The row at this position was clicked.
    Click(u32),
    /// Scroll until this position is the first row, or until only the lower part of that shows.
    Scroll {
        first: u32,
        is_between_rows: bool,
    },
    /// Catch up with edits and answers, and score for about this long.
    Step(Duration),
    DelayOver,
    /// A frame was painted, so the word may have moved.
    Painted,
    /// Tokens have come or gone, which the app is to hear of.
    TokensChanged,
    /// An item on screen has been dimmed, or no longer is.
    Redraw,
    /// A source's list has changed, and the matches may hold items that it has lost.
    Repair,
}

/// What the flow is told, by its editor, its own parts or the app.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Message {
    /// Do this now, or as soon as the app's handler has returned.
    Do(Job),
    /// The text, or the state of an answer, has changed. Look at it before the next event.
    Changed,
    /// The items of an answer have changed.
    ListChanged,
    /// Nobody is typing, so there is time to prepare for the first list.
    WarmUp,
}

/// Where a part of the flow sends its messages.
pub(crate) type Sender = Rc<dyn Fn(Message)>;

/// What came of a job, for a caller who waits for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    /// It had no effect that the user can see, so a key keeps its usual meaning.
    Nothing,
    Done,
    /// The app refused the text of the accepted item.
    Refused,
}

impl From<bool> for Outcome {
    fn from(done: bool) -> Self {
        if done { Self::Done } else { Self::Nothing }
    }
}
