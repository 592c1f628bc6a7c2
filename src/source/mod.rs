//! The class `Source`, which supplies candidates. Its ready-made subclasses are in `ready_made`.

mod class;
pub(crate) mod defaults;
mod ext;
mod hooks;
mod keys;
mod separators;
mod slots;
mod subclass;

pub use class::Source;
pub(crate) use class::{Class, Fault};
pub use ext::SourceExt;
pub(crate) use hooks::Hooks;
pub(crate) use keys::{Keys, Reading};
pub use subclass::{SourceImpl, SourceImplExt};
