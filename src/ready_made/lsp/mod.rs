//! Completion from a server that speaks the Language Server Protocol.
//!
//! ```text
//! source ─▶ asking ─▶ server ─▶ link ─▶ document ─▶ session ─▶ process ─▶ framing
//!              ╰─▶ question ─▶ reply (on a worker) ─▶ server_item ─▶ Item
//!                      ╰─▶ names, which answer reads for the rules of Enter
//! source ─▶ signature, which shows a call's parameters beside the caret
//! ```

mod accepting;
mod answer;
mod asking;
mod capabilities;
mod document;
mod framing;
#[cfg(unix)]
mod keeper;
mod language;
mod lines;
mod link;
mod markdown;
mod message;
mod names;
mod outbox;
mod position;
mod process;
mod question;
mod reply;
mod server;
mod server_item;
mod session;
mod signature;
mod source;
#[cfg(test)]
mod tests;

pub use server::{LanguageServer, LanguageServerBuilder, LanguageServerState};
pub use source::{LanguageServerSource, LanguageServerSourceBuilder};
