//! Keys and actions: which there are, and how they reach the completion before the app.

mod bindings;
mod controls;
mod meaning;

pub(crate) use bindings::{Bindings, Press};
pub(crate) use controls::Controls;
pub(crate) use meaning::KeyHost;
