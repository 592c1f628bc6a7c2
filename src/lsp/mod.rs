//! Completion from a server that speaks the Language Server Protocol.
//!
//! ```text
//! source ─▶ server ─▶ link ─▶ document ─▶ session ─▶ process ─▶ framing
//!    ╰─▶ reply (on a worker) ─▶ candidate ─▶ Item, and names for the rules of Enter
//! ```

mod accepting;
mod candidate;
mod capabilities;
mod document;
mod framing;
mod language;
mod link;
mod markdown;
mod names;
mod position;
mod process;
mod reply;
mod server;
mod session;
mod source;

pub use server::{LanguageServer, LanguageServerState};
pub use source::LanguageServerSource;
