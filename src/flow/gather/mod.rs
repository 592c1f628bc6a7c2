//! Stage 2: the sources' lists are asked for, scored and merged into one listing.

pub(super) mod called;
mod choice;
mod duplicates;
pub(super) mod listing;
pub(super) mod lookup;
pub(super) mod preselection;
pub(super) mod request;
pub(super) mod returned;
pub(super) mod scoring;
pub(super) mod selection;
mod spaces;
