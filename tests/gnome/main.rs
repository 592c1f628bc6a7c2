//! What only Mutter or GNOME Shell can show. `scripts/test-newer-gtk` runs each module under its
//! own.

#[allow(dead_code, unused_imports, reason = "The widget tests use the rest.")]
#[path = "../widget/harness/mod.rs"]
mod harness;
mod hosts;
mod pane;
mod shell;
mod touch;
