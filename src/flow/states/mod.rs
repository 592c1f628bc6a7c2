//! Every decision, as plain data with no GTK in it.

pub(super) mod edits;
pub(super) mod events;
pub(super) mod machine;
pub(super) mod trial;
