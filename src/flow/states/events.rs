//! What an editor's edits mean to the state machine.

use super::machine::{Edit, Event, Opens};
use crate::{
    editor::{Editor, Edits},
    flow::settings::{Activation, Settings},
};

/// What has happened in `editor`. A change of preedit text that is part of the word is typing.
pub(crate) fn take_edits(editor: &dyn Editor) -> Edits {
    match (editor.take_edits(), editor.input_method().take_text_change()) {
        (Edits { changes: 0, clicked: false, .. }, true) => {
            Edits { changes: 1, typed: true, ..Edits::default() }
        }
        (edits, _) => edits,
    }
}

/// The event for `edits`, if the text has changed.
pub(crate) fn edit_event(edits: Edits, settings: &Settings) -> Option<Event> {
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
