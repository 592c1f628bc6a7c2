//! Tokens: stretches of a buffer's text that stand for something, such as a person.
//!
//! A token is ordinary text. Its place and its id are in a list that reads the journal, and tags
//! only show what that list has. A buffer gets all this with its first token. `text_view/pills` draws them.
//!
//! | File | Job |
//! |---|---|
//! | `list` | The places, as plain data |
//! | `store` | Keeps the list in step with edits, undo and redo |
//! | `past` | What undo can bring back |
//! | `tags` | The tags that tokens have, and that nobody else may move |
//! | `adding` | Makes a token |
//! | `caret` | Keeps the user's caret, drops and pastes out of a token |
//! | `deleting` | Has the view's own deletions take a token whole |
//! | `clip` | What a copy carries |
//! | `carrying` | Gives pasted, dropped and moved text the tokens that it had |

mod adding;
mod caret;
mod carrying;
mod clip;
mod deleting;
mod list;
mod object;
mod past;
mod store;
mod tags;

pub(super) use list::{Picture, Stretch};
pub use object::Token;
pub(crate) use store::{Listener, Tokens};
pub(crate) use tags::TokenTags;
