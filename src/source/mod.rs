//! The class `Source`, which supplies candidates. Its ready-made subclasses are in `ready_made`.

pub(crate) mod async_list;
mod class;
pub(crate) mod context;
pub(crate) mod defaults;
mod ext;
mod hooks;
pub(crate) mod item;
mod keys;
mod markdown;
mod planning;
mod separators;
mod slots;
mod subclass;
pub(crate) mod trigger;
pub(crate) mod virtual_methods;

pub use class::Source;
pub(crate) use class::{Class, Fault};
pub use ext::SourceExt;
pub(crate) use hooks::{HintKey, Hooks, Typed};
pub(crate) use keys::{Keys, Reading, SMALL_LIST};
pub(crate) use markdown::is_in_markdown_code;
pub(crate) use planning::{Extent, Taking, carry_out, make_token, replace_aside};
pub use subclass::{SourceImpl, SourceImplExt};
