//! What the library knows of GTK's undo history, which itself cannot be read or edited.

mod buffer;
mod steps;

pub(crate) use buffer::steps_of;
pub(crate) use steps::{StateId, UndoSteps};
