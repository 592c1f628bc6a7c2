//! Stage 4: a match goes into the text, for good or on trial.

pub(super) mod accept;
pub(super) mod history_entry;
pub(super) mod pick;
pub(super) mod suffix;
pub(super) mod tried;
