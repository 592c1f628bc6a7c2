//! A snippet's syntax, its text, and where its stops are. Nothing here needs a widget.

mod closing;
mod expansion;
mod stops;
mod syntax;
mod transform;

pub(crate) use closing::ends_stop;
pub(crate) use expansion::{Surroundings, expand};
pub(crate) use stops::{EditRole, Stops};
pub(crate) use syntax::varies;
