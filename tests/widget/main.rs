//! Drives the real widget in a real window. Run it through `scripts/headless`.

mod accepting;
mod accessibility;
mod apps;
mod bystanders;
mod callbacks;
mod cells;
#[cfg(feature = "lsp")]
mod code;
#[cfg(feature = "lsp")]
mod combinations;
mod editing;
#[cfg(feature = "emoji")]
mod emoji;
mod entries;
mod finding;
mod flow;
mod foreign;
mod ghost;
mod harness;
mod host_app;
mod hosting;
mod inline;
mod items;
mod keyboard;
#[cfg(feature = "lsp")]
mod language_server;
mod large_lists;
mod lifetime;
mod load;
mod manual;
mod markers;
mod misbehaviour;
mod newcomers;
mod options;
mod placement;
mod pointer;
mod privacy;
#[cfg(feature = "sourceview")]
mod quirks;
mod random;
#[cfg(feature = "emoji")]
mod retyping;
mod right_rows;
mod right_text;
mod scripts;
mod server_lists;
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
mod tokens;
mod trials;
#[cfg(feature = "sourceview")]
mod twin;
mod words;
