//! The class `Source`, which supplies candidates. Its ready-made subclasses are in `ready_made`.

mod answer;
pub(crate) mod async_list;
mod class;
pub(crate) mod context;
pub(crate) mod defaults;
mod ext;
pub(crate) mod item;
mod keys;
mod markdown;
mod planning;
mod separators;
pub(crate) mod slots;
pub(crate) mod subclass_traits;
pub(crate) mod trigger;
pub(crate) mod virtual_methods;

pub(crate) use answer::{Answer, HintKey, Offered, PrivateMethods};
pub(crate) use class::{RangeFault, SourceClass};
pub use class::{Source, SourceImpl, SourceImplExt};
pub(crate) use ext::of_source;
pub use ext::{SourceBuilder, SourceExt};
pub(crate) use keys::{Keys, Reading, SMALL_LIST};
pub(crate) use markdown::is_in_markdown_code;
pub(crate) use planning::Extent;
