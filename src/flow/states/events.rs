//! What has happened in the editor, as events for the two tables.

use super::{
    edits::Edits,
    machine::{EditKind, ListEvent, Opens},
    trial,
};
use crate::{
    editor::Input,
    flow::settings::{Activation, Settings},
};

/// What a step finds, once any trial has had its event.
pub(crate) struct Situation {
    pub edits: Edits,
    /// What the step is for. Other than a request, it counts only if nothing has been edited.
    pub cause: Option<ListEvent>,
    /// The widget has the focus, is not blocked, and has no selection of the user's.
    pub may_complete: bool,
}

/// The events for the list, in their order.
pub(crate) fn for_list(now: Situation, settings: &Settings) -> [Option<ListEvent>; 2] {
    let Edits { changes, typed, moved, clicked, intruded, .. } = now.edits;
    // A paste or an undo sets the caret as part of its edit.
    let has_left = clicked || moved && (changes == 0 || typed);
    let left = (has_left || intruded).then_some(ListEvent::CaretLeft);
    let visit = (has_left && settings.open_on_move).then_some(ListEvent::CaretEntered);
    let opens_unasked = matches!(settings.activation, Activation::Typing | Activation::AnyChange);
    match now {
        Situation { may_complete: false, .. } => [left, Some(ListEvent::Ended)],
        Situation { cause: Some(ListEvent::Requested { .. }), .. } => [None, now.cause],
        Situation { cause: Some(ListEvent::DelayOver), .. } if !opens_unasked => {
            [left, Some(ListEvent::Ended)]
        }
        _ => [left, edit_event(now.edits, settings).or(visit).or(now.cause)],
    }
}

/// The event for `edits`, if the text has changed.
fn edit_event(edits: Edits, settings: &Settings) -> Option<ListEvent> {
    let any_change = settings.activation == Activation::AnyChange;
    let edit = match edits {
        Edits { changes: 0, .. } | Edits { intruded: true, moved: true, .. } => return None,
        Edits { typed: true, moved: false, .. } => EditKind::Typing,
        Edits { changes: 1, moved: false, .. } if any_change => EditKind::Small,
        _ => EditKind::Other,
    };
    let opens = any_change || settings.activation == Activation::Typing && edit == EditKind::Typing;
    let opens = match (opens, settings.delay) {
        (false, _) => Opens::No,
        (true, 0) => Opens::Now,
        (true, _) => Opens::AfterDelay,
    };
    Some(ListEvent::Edited(edit, opens))
}

/// What `edits` mean to a trial. `offers_suffix` says that inline completion may follow a letter.
pub(crate) fn for_trial(edits: Edits, offers_suffix: bool) -> Option<trial::TrialEvent> {
    match edits {
        Edits { changes: 0, moved: false, .. } => None,
        Edits { typed: true, inserted: true, moved: false, .. } if offers_suffix => {
            Some(trial::TrialEvent::Typed)
        }
        _ => Some(trial::TrialEvent::WentOn),
    }
}

/// What it means to a trial that the widget is about to act on `input`.
pub(crate) fn before(input: Input) -> trial::TrialEvent {
    match input {
        Input::Confirm => trial::TrialEvent::Confirmed,
        Input::Undo => trial::TrialEvent::Rejected,
        Input::Elsewhere => trial::TrialEvent::Read,
        Input::Pause => trial::TrialEvent::Paused,
        Input::Erase | Input::Other => trial::TrialEvent::WentOn,
    }
}
