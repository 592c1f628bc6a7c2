//! The class `Completion`, which ties sources, options and keys to the flow of one widget.

mod class;
mod host;
pub(crate) mod keyboard;
mod methods;
mod parts;

pub use class::{Completion, CompletionBuilder};
pub(crate) use parts::register_parts;
