//! The widget that is typed in: its text, its edits, and where its caret is on screen.
//!
//! The flow sees only the traits [`Editor`] and [`Text`]. Each kind of widget has a folder here
//! that implements them.

pub(crate) mod accessible;
mod clicks;
mod clipping;
mod entry;
mod focus;
mod input_method;
mod interface;
mod preedit;
mod privacy;
pub(crate) mod quirks;
mod text_view;
pub(crate) mod tokens;
mod trial;
mod undo;
mod write;

pub(crate) use entry::{EntryEditor, inner_text};
pub(crate) use interface::{
    Anchor, Choices, Editor, EditorEvent, GhostDrawing, Input, SnippetStep, Text, TrialText,
    Written,
};
pub(crate) use preedit::Preedit;
pub(crate) use privacy::{Privacy, is_secret, public_text};
#[cfg(feature = "lsp")]
pub(crate) use text_view::{BUFFER_PATH, is_in_context, line_end_at};
pub(crate) use text_view::{BufferText, TextViewEditor};
pub(crate) use write::{make_token, write};
