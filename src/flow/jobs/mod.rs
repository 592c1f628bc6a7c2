//! The pieces of work that the flow does, and the gate that lets one run at a time.

pub(super) mod gate;
pub(super) mod job;
pub(super) mod notification;
