//! Stage 2: the sources' lists are asked for, scored and merged into one listing.

pub(super) mod answer;
pub(super) mod called;
mod duplicates;
pub(super) mod listing;
pub(super) mod request;
pub(super) mod scoring;
pub(super) mod selection;
pub(super) mod word;
