//! The tables for the list, for trials and for Enter and Tab, and the events that they take. None
//! of it needs a widget.

pub(super) mod accept_keys;
pub(super) mod edits;
pub(super) mod events;
pub(super) mod machine;
pub(super) mod trial;
