//! Everything that relies on what GTK does, and does not promise.
//!
//! Each file states its facts, and what happens if one stops being true. The widget tests in
//! `quirks` check each fact with plain GTK.

pub(crate) mod announcing;
pub(crate) mod buffer_history;
pub(crate) mod class_handlers;
pub(crate) mod clipboard;
pub(crate) mod controller;
pub(crate) mod entry_edits;
pub(crate) mod events;
pub(crate) mod hidden_text;
pub(crate) mod overlays;
pub(crate) mod popup_grab;
pub(crate) mod primary;
pub(crate) mod private_parts;
pub(crate) mod signal_iters;
pub(crate) mod text_style;
pub(crate) mod vim;
