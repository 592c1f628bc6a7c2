//! Drives the real widget in a real window. Each file is named for the feature that it tests.

mod accepting;
mod accessibility;
mod attaching;
mod bindings;
mod cells;
#[cfg(feature = "lsp")]
mod code_rows;
#[cfg(feature = "lsp")]
mod combinations;
#[cfg(feature = "emoji")]
mod emoji;
mod entries;
mod finding;
mod ghost;
mod handlers;
mod harness;
mod inline;
mod items;
mod keyboard;
#[cfg(feature = "lsp")]
mod language_server;
mod large_lists;
mod lifetime;
mod manual;
mod markers;
mod opening;
mod options;
mod other_edits;
#[cfg(feature = "sourceview")]
mod pills;
mod placement;
mod pointer;
mod privacy;
#[cfg(feature = "sourceview")]
mod quirks;
mod random;
mod recipes;
#[cfg(feature = "emoji")]
mod retyping;
mod right_rows;
mod right_text;
#[cfg(feature = "lsp")]
mod server_process;
#[cfg(feature = "lsp")]
mod signatures;
mod slow_lists;
mod snippets;
mod sources;
#[cfg(feature = "sourceview")]
mod sourceview;
mod subclassing;
#[cfg(feature = "sourceview")]
mod token_editing;
#[cfg(feature = "sourceview")]
mod token_travel;
#[cfg(feature = "sourceview")]
mod tokens;
mod trials;
#[cfg(feature = "sourceview")]
mod twin;
mod undo;
mod words;
mod writing_systems;
