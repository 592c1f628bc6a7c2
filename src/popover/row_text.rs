//! The text of a built-in row: the keyword beside it, and what stays in sight where it is too long.

use gtk::{pango, prelude::*};

use super::page::Row;
use crate::{
    popover::cell::{Cell, CellExt},
    source::item::Item,
};

/// How many characters stay before the match when the start of a text is left out.
const LEAD: usize = 4;

/// Says after `text` which keyword has matched, unless the row shows that anyway.
pub(super) fn show_keyword(cell: &Cell, text: &gtk::Label, row: &Row) {
    let detail = || row.item.downcast_ref().and_then(Item::detail).unwrap_or_default();
    let keyword =
        row.keyword.as_ref().filter(|it| !row.text.contains(*it) && !detail().contains(*it));
    let label =
        text.next_sibling().and_downcast::<gtk::Label>().filter(|it| it.has_css_class("keyword"));
    match (keyword, label) {
        (Some(keyword), Some(label)) => label.set_text(keyword),
        (Some(keyword), None) => {
            let label = gtk::Label::builder().label(keyword).css_classes(["keyword", "dim-label"]);
            let label = label.ellipsize(pango::EllipsizeMode::End).max_width_chars(24);
            cell.insert_child_after(&label.build(), Some(text));
        }
        (None, Some(label)) => cell.remove(&label),
        (None, None) => (),
    }
}

/// Whether [`shorten`] has left out the start of the text.
pub(super) fn is_cut(cell: &Cell, label: &gtk::Label) -> bool {
    label.text() != cell.text()
}

pub(super) fn restore(cell: &Cell, label: &gtk::Label) {
    if is_cut(cell, label) {
        label.set_text(&cell.text());
        label.set_attributes(cell.highlight().as_ref());
    }
}

/// Keeps the match and the end in sight, for a label that has `room` pixels. Paths and addresses
/// differ at their ends.
pub(super) fn shorten(cell: &Cell, label: &gtk::Label, room: i32) {
    let (text, highlight) =
        (cell.text(), cell.highlight().and_then(|it| it.copy()).unwrap_or_default());
    let bold =
        highlight.attributes().into_iter().filter(|it| it.type_() == pango::AttrType::Weight);
    let matched = bold.map(|it| it.start_index() as usize).min().unwrap_or(0);
    let (before, after) = text.split_at_checked(matched).unwrap_or(("", &text));
    let width = |text: &str| label.create_pango_layout(Some(text)).pixel_size().0;
    let mode = if is_cut(cell, label) || width(before) < room / 4 || width(&text) <= room {
        pango::EllipsizeMode::Middle
    } else if width(after) < room * 4 / 5 {
        pango::EllipsizeMode::Start
    } else {
        let start = before.char_indices().rev().nth(LEAD - 1).map_or(0, |(at, _)| at);
        highlight.update(0, start as i32, '…'.len_utf8() as i32);
        label.set_text(&format!("…{}", &text[start..]));
        label.set_attributes(Some(&highlight));
        pango::EllipsizeMode::Middle
    };
    label.set_ellipsize(mode);
}
