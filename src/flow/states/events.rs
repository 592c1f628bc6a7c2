//! What has happened in the editor, as events for the two tables.

use super::{
    machine::{Edit, Event, Opens},
    trial,
};
use crate::{
    editor::{Edits, Input},
    flow::settings::{Activation, Settings},
};

/// What a step finds, once any trial has had its event.
pub(crate) struct Situation {
    pub edits: Edits,
    /// What the step is for. Other than a request, it counts only if nothing has been edited.
    pub cause: Option<Event>,
    /// The widget has the focus, is not blocked, and has no selection of the user's.
    pub may_complete: bool,
    /// The caret has left the word, as [`has_left`] tells.
    pub has_left: bool,
}

/// The events for the list, in their order.
pub(crate) fn for_list(now: Situation, settings: &Settings) -> [Option<Event>; 2] {
    let left = now.has_left.then_some(Event::CaretLeft);
    let visit = (now.has_left && settings.open_on_move).then_some(Event::CaretEntered);
    match now {
        Situation { may_complete: false, .. } => [left, Some(Event::Ended)],
        Situation { cause: Some(Event::Requested), .. } => [None, now.cause],
        _ => [left, edit_event(now.edits, settings).or(visit).or(now.cause)],
    }
}

/// Whether the caret has left the word. `is_at_word` tells whether it is where the word ends.
pub(crate) fn has_left(edits: Edits, is_at_word: impl FnOnce() -> bool) -> bool {
    match edits {
        Edits { clicked: true, .. } => true,
        Edits { moved: false, .. } => false,
        Edits { changes: 0, .. } => !is_at_word(),
        // A paste or an undo sets the caret as part of its edit.
        Edits { typed, .. } => typed,
    }
}

/// The event for `edits`, if the text has changed.
fn edit_event(edits: Edits, settings: &Settings) -> Option<Event> {
    let any_change = settings.activation == Activation::AnyChange;
    let edit = match edits {
        Edits { changes: 0, .. } => return None,
        Edits { typed: true, moved: false, .. } => Edit::Typing,
        Edits { changes: 1, moved: false, .. } if any_change => Edit::Small,
        _ => Edit::Other,
    };
    let opens = any_change || settings.activation == Activation::Typing && edit == Edit::Typing;
    let opens = match (opens, settings.delay) {
        (false, _) => Opens::No,
        (true, 0) => Opens::Now,
        (true, _) => Opens::AfterDelay,
    };
    Some(Event::Edited(edit, opens))
}

/// What `edits` mean to a trial. `offers_suffix` says that inline completion may follow a letter.
pub(crate) fn for_trial(edits: Edits, offers_suffix: bool) -> Option<trial::Event> {
    match edits {
        Edits { changes: 0, moved: false, .. } => None,
        Edits { typed: true, inserted: true, moved: false, .. } if offers_suffix => {
            Some(trial::Event::Typed)
        }
        _ => Some(trial::Event::WentOn),
    }
}

/// What it means to a trial that the widget is about to act on `input`.
pub(crate) fn before(input: Input) -> trial::Event {
    match input {
        Input::Confirm => trial::Event::Confirmed,
        Input::Undo => trial::Event::Rejected,
        Input::Pause => trial::Event::Paused,
        Input::Erase | Input::Other => trial::Event::WentOn,
    }
}
