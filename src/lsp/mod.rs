//! Completion from a server that speaks the Language Server Protocol.
//!
//! ```text
//! source ─▶ asking ─▶ server ─▶ link ─▶ document ─▶ session ─▶ process ─▶ framing
//!              ╰─▶ question ─▶ reply (on a worker) ─▶ candidate ─▶ Item
//!                      ╰─▶ names, which hooks reads for the rules of Enter
//! ```

mod accepting;
mod asking;
mod candidate;
mod capabilities;
mod document;
mod framing;
mod hooks;
mod language;
mod link;
mod markdown;
mod names;
mod position;
mod process;
mod question;
mod reply;
mod server;
mod session;
mod source;

pub use server::{LanguageServer, LanguageServerState};
pub use source::LanguageServerSource;
