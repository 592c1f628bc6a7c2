//! What it takes to live safely among other people's GObjects. Nothing here knows of completion.

mod attachment;
mod buffer_edits;
pub(crate) mod buildable;
mod changes;
mod handlers;
mod i18n;
pub(crate) mod interfaces;
mod log;
mod per_object;
mod properties;
mod resources;
mod scheduler;
pub(crate) mod strings;
pub(crate) mod threads;

pub(crate) use attachment::Attachment;
pub(crate) use buffer_edits::{BufferEdit, follow_edits};
pub(crate) use changes::{Changes, Splice};
pub(crate) use handlers::Handlers;
pub(crate) use i18n::gettext;
pub(crate) use log::warning;
pub(crate) use per_object::PerObject;
pub(crate) use properties::{accessors, optional_property, with_repaired};
pub(crate) use resources::{RESOURCE_PATH, add_style, register_resources};
pub(crate) use scheduler::{SLICE, Task, drop_gradually};
pub(crate) use threads::{MainThread, Relay};
