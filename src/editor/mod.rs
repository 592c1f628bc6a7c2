//! Everything that the flow needs from a GtkTextView: its text, its edits and where the caret is
//! on screen. Completing in another kind of widget would be another version of this module.

mod edits;
mod geometry;
#[cfg(feature = "sourceview")]
mod sourceview;
mod text;
mod watch;

pub(crate) use edits::Edits;
#[cfg(feature = "sourceview")]
pub(crate) use sourceview::Code;
pub(crate) use text::{Bookmark, Text};
pub(crate) use watch::{Editor, Event};

/// Without the `sourceview` feature, no view holds code.
#[cfg(not(feature = "sourceview"))]
pub(crate) struct Code;

#[cfg(not(feature = "sourceview"))]
impl Code {
    fn new(_: &gtk::TextView) -> Self {
        Self
    }

    pub fn is_in_snippet(&self) -> bool {
        false
    }

    pub fn set_list_showing(&self, _: bool) {}

    pub fn is_in_comment_or_string(_: &Text) -> bool {
        false
    }

    pub fn expand_snippet(_: &Text, _: std::ops::Range<i32>, _: &str) -> bool {
        false
    }
}
