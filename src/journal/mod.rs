//! One record of the edits of each text, which all its views and all their features share.
//!
//! There are two ways to read it. A [`Reader`] is told of each edit at once, before any handler of
//! the app's. A [`Revision`] is a place in the record that the later edits can be read from, and a
//! [`Position`] uses one to keep an offset up to date.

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
