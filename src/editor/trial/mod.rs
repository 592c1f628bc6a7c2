//! Text on trial: what was really edited for a suggestion, and how to take exactly that back.
//!
//! Say that a snippet has `qu` in a stop and in its mirror, and inline completion adds `ote`. A
//! [`TrialEdits`] follows the edits as they are made, whoever makes them: the library, a source's
//! `insert_object`, the mirror or a handler of the app's. It is left with two patches, each of
//! which says that `ote` stands where nothing stood. Later edits move the patches, and taking back
//! rewrites those two stretches and nothing else.
//!
//! If a handler of the app's refuses that, the edit is made past it.
//!
//! While a trial stands, the editor tells of each input before the widget acts on it. So the trial
//! usually ends first, and the widget and the app only ever work on the user's own text.
//!
//! GTK's undo history records a trial like any other edit. A trial that is still the last step is
//! taken back by undoing it, which leaves nothing behind to undo. In an entry, that is done only if the
//! app has no handler that could refuse it. In all other cases
//! `undo/steps.rs` notes which states the user never had, and undo and redo pass over them.

mod edits;
mod patches;
mod watch;

pub(super) use edits::{Content, TrialEdits};
pub(super) use patches::{Look, StyledChar};
pub(super) use watch::Watch;
