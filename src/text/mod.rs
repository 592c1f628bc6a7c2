//! Edits, as values: those that were made, and those that an item will make. No widget is needed.

pub(crate) mod characters;
#[cfg(test)]
pub(crate) mod fuzz;
pub(crate) mod journal;
pub(crate) mod plan;
pub(crate) mod snippet;
