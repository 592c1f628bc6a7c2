//! Stage 1: where in the text each source completes.

pub(super) mod choices;
pub(super) mod earlier;
pub(super) mod place;
pub(super) mod sources;
