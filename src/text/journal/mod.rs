//! One record of the edits of each text, which all its views and all their features share.
//!
//! Since a handler may stop or alter an edit, one counts only once the length of the text has
//! changed to match. If the lengths cannot be explained, all of the text counts as replaced.
//!
//! | Part | Meaning |
//! |---|---|
//! | `Edit` | One insertion or one deletion: where, how much, and whose |
//! | `Author` | The user's typing or Backspace, the app's reaction within that keystroke, another action of the user's, the library with its purpose, or anybody else |
//! | `Revision` | One state of the text, from which the later edits can be read |
//! | `Position` | An offset, a side and a revision. It says where it is now, or that its text is gone. |
//! | `Span` | Two of those, for a stretch that is to be replaced unless somebody edits it first |
//! | `Reader` | A callback that hears of each edit before any handler of the app's |
//!
//! The edits form a chain that leads only forwards, so an edit is freed with the last revision before it,
//! and costs the same however many came before. A revision that is kept through more than 4 MB of edits
//! is cut off, and reads that its text has gone.

mod buffer;
mod edit;
mod entry;
mod log;
mod position;
mod record;

pub(crate) use edit::{Author, Direction, Edit, Purpose, Undo};
pub(crate) use log::Revision;
pub(crate) use position::{Position, Side, Span};
pub(crate) use record::{Journal, Reader};
