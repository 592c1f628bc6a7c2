//! Text on trial: what was really edited for a suggestion, and how to take exactly that back.
//!
//! Say that a snippet has `qu` in a stop and in its mirror, and inline completion adds `ote`. A
//! [`TrialEdits`] follows the edits as they are made, whoever makes them: the library, a source's
//! `insert_object`, the mirror or a handler of the app's. It is left with two patches, each of
//! which says that `ote` stands where nothing stood. Later edits move the patches, and taking back
//! rewrites those two stretches and nothing else.

mod edits;
mod patches;
mod watch;

pub(super) use edits::{Content, TrialEdits};
pub(super) use patches::{Letter, Look};
pub(super) use watch::Watch;
