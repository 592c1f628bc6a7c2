//! Completion from a server that speaks the Language Server Protocol.
//!
//! ```text
//! source ─▶ document ─▶ server ─▶ process ─▶ framing
//!    ╰─▶ reply (on a worker) ─▶ candidate ─▶ Item
//! ```

mod accepting;
mod candidate;
mod capabilities;
mod document;
mod framing;
mod markdown;
mod position;
mod process;
mod reply;
mod server;
mod session;
mod source;

pub use server::{LanguageServer, LanguageServerState};
pub use source::LanguageServerSource;
