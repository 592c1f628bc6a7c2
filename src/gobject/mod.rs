//! What it takes to live safely among other people's GObjects. Nothing here knows of completion.

mod attachment;
pub(crate) mod buildable;
pub(crate) mod builders;
mod changes;
mod first_handler;
mod handlers;
mod i18n;
pub(crate) mod interfaces;
mod log;
mod per_object;
mod properties;
mod resources;
mod scheduler;
pub(crate) mod strings;
mod symbols;
pub(crate) mod threads;
mod widgets;

pub(crate) use attachment::Attachment;
pub(crate) use builders::builder;
pub(crate) use changes::{Changes, Splice};
pub(crate) use first_handler::{FirstHandler, current_signal};
pub(crate) use handlers::Handlers;
pub(crate) use i18n::gettext;
pub(crate) use log::{debug, warning};
pub(crate) use per_object::PerObject;
pub(crate) use properties::{accessors, optional_property, set_safely};
pub(crate) use resources::{RESOURCE_PATH, add_style, register_resources};
#[cfg(feature = "lsp")]
pub(crate) use scheduler::awaited;
pub(crate) use scheduler::{RETRY, SLICE, Task, drop_gradually, run_after, spawn};
pub(crate) use symbols::loaded_function;
pub(crate) use threads::{MainThread, Relay};
pub(crate) use widgets::{children, is_in_table, selection_of, stretches, text_color};
