//! Keys and actions: which there are, and how they reach the completion before the app.

mod bindings;
mod controls;

pub(crate) use bindings::Bindings;
pub(crate) use controls::{Controls, Keys, Press};
