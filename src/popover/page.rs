//! What the popover is given, and what it reports.

use gtk::{glib, pango};

pub(crate) struct Row {
    /// Its position in the whole list.
    pub position: u32,
    /// The header that it stands under.
    pub title: Option<glib::GString>,
    pub item: glib::Object,
    pub cell_type: glib::GString,
    pub text: String,
    pub highlight: pango::AttrList,
    pub filter: String,
    /// The keyword that the item was found by.
    pub keyword: Option<String>,
    pub is_sensitive: bool,
    /// Its picture may come later, and is not to move the text then.
    pub awaits_picture: bool,
}

/// The stretch of a long list that is on screen.
pub(crate) struct Page {
    pub rows: Vec<Row>,
    /// The position of the first row in the whole list.
    pub first: u32,
    pub total: u32,
    /// More matches are being counted.
    pub is_partial: bool,
    /// The list is scrolled to between two rows, so it has one row more than it has room for.
    pub is_between_rows: bool,
    pub selected: Option<u32>,
    pub loading: bool,
    /// The only line of a list without matches.
    pub empty_text: Option<String>,
    /// A text further down that the width should allow for.
    pub longest: Option<String>,
}

impl Page {
    pub fn rows_in_sight(&self) -> u32 {
        (self.rows.len() as u32).saturating_sub(self.is_between_rows.into())
    }
}

pub(crate) enum Gesture {
    /// The row at this position of the whole list was clicked.
    Click(u32),
    /// The user wants this position as the first row, or only the lower part of that.
    Scroll { first: u32, is_between_rows: bool },
    /// The windowing system took the popover off the screen.
    Vanished,
}
