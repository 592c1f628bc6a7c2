//! The texts that widgets hold, and what they really draw of them.

use std::collections::HashMap;

use gtk::{gsk, pango};

use super::*;

/// What shows the text of a built-in row.
pub fn row_text(cell: &Cell) -> gtk::Inscription {
    descendants(cell).remove(0)
}

/// The text of each label and inscription in `widget`.
pub fn texts(widget: &impl IsA<gtk::Widget>) -> Vec<String> {
    let text = |it: gtk::Widget| match it.downcast::<gtk::Label>() {
        Ok(label) => Some(label.text()),
        Err(other) => other.downcast::<gtk::Inscription>().ok()?.text(),
    };
    descendants(widget).into_iter().filter_map(text).map(String::from).collect()
}

fn drawing(cell: &Cell) -> Option<gsk::RenderNode> {
    let snapshot = gtk::Snapshot::new();
    cell.parent()?.snapshot_child(cell, &snapshot);
    snapshot.to_node()
}

/// How far what `cell` draws is from the left and the right of its row.
pub fn drawn_margins(cell: &Cell) -> Option<[f32; 2]> {
    let ink = drawing(cell)?.bounds();
    Some([ink.x(), cell.parent()?.width() as f32 - ink.x() - ink.width()])
}

/// The glyphs that `cell` draws, read back as text. Any that is not of ASCII is an ellipsis.
pub fn drawn_text(cell: &Cell) -> String {
    drawing(cell).map_or(String::new(), |node| read(&node, &cell.create_pango_layout(None)))
}

fn read(node: &gsk::RenderNode, layout: &pango::Layout) -> String {
    if let Some(all) = node.downcast_ref::<gsk::ContainerNode>() {
        (0..all.n_children()).map(|at| read(&all.child(at), layout)).collect()
    } else if let Some(clip) = node.downcast_ref::<gsk::ClipNode>() {
        read(&clip.child(), layout)
    } else if let Some(moved) = node.downcast_ref::<gsk::TransformNode>() {
        read(&moved.child(), layout)
    } else if let Some(dimmed) = node.downcast_ref::<gsk::OpacityNode>() {
        read(&dimmed.child(), layout)
    } else if let Some(text) = node.downcast_ref::<gsk::TextNode>() {
        layout.set_font_description(Some(&text.font().describe()));
        let glyph_of = |letter: char| {
            layout.set_text(&letter.to_string());
            layout.line_readonly(0).unwrap().runs()[0].glyph_string().glyph_info()[0].glyph()
        };
        let letters: HashMap<_, _> = (' '..='~').map(|it| (glyph_of(it), it)).collect();
        text.glyphs().iter().map(|it| letters.get(&it.glyph()).unwrap_or(&'…')).collect()
    } else {
        String::new()
    }
}
