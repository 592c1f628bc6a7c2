//! Tokens: stretches of a buffer's text that stand for something, such as a person.
//!
//! A token is ordinary text. Its place and its id are in a list that reads the journal, and the tag
//! only shows what that list has. A buffer gets all this with its first token.
//!
//! | File | Job |
//! |---|---|
//! | `list` | The places, as plain data |
//! | `store` | Keeps the list and the tag in step with edits, undo and redo |
//! | `adding` | Makes a token |
//! | `whole` | Has the user's caret and deletions treat a token as one thing |
//! | `carrying` | Gives pasted and dropped text the tokens that it had |

mod adding;
mod carrying;
mod list;
mod object;
mod store;
mod whole;

pub use object::Token;
pub(crate) use store::{Listener, Tokens, tag_of};
