//! The class `Completion`, which ties sources, options and keys to the flow of one widget.

mod class;
mod methods;

pub use class::Completion;
