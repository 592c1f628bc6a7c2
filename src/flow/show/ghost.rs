//! The ghost text that is on screen. It goes when this is dropped.

use std::any::Any;

use crate::flow::gather::listing::Candidate;

/// A match whose start has been typed.
pub(crate) struct Suggestion {
    pub found: Candidate,
    /// The match's whole text, and the part of it that is still to come.
    pub whole: String,
    pub rest: String,
}

pub(crate) struct Ghost {
    pub suggestion: Suggestion,
    /// Nothing has happened since it was drawn but typing, if even that.
    pub is_followed: bool,
    /// Some of it has been typed or taken, so it stays without its match.
    pub is_typed_along: bool,
    pub drawing: Box<dyn Any>,
}
