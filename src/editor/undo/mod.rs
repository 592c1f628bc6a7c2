//! What the library knows of GTK's undo history, which itself cannot be read or edited.

mod buffer;
mod steps;

#[cfg(feature = "lsp")]
pub(crate) use buffer::step_silently;
pub(crate) use buffer::steps_of;
pub(crate) use steps::{StateId, UndoSteps};
