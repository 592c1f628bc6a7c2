//! Draws text after the caret that is not in the buffer.

use gtk::{graphene, pango, prelude::*};

use super::canvas::shade;
use crate::quirks::hidden_text::is_hidden;

/// How strong it is beside the text, which is as a dimmed label.
const STRENGTH: f32 = 0.55;
/// The width, in pixels, that stands for a line which never wraps.
const ENDLESS: i32 = 100_000;
/// What a text view leaves free at the end of a line, in pixels.
const ROOM_FOR_CARET: i32 = 1;
/// No screen has room for more characters.
const MOST_CHARACTERS: usize = 4000;

pub(super) fn draw(view: &gtk::TextView, snapshot: &gtk::Snapshot, text: &str) {
    let (buffer, visible) = (view.buffer(), view.visible_rect());
    let caret = buffer.iter_at_mark(&buffer.get_insert());
    if is_hidden(&caret) {
        return;
    }
    let (place, right_to_left) =
        (view.cursor_locations(Some(&caret)).0, is_right_to_left(view, caret));
    let wraps = view.wrap_mode() != gtk::WrapMode::None;
    let (left, right) = match (wraps, right_to_left) {
        (true, _) => (view.left_margin(), visible.width() - view.right_margin() - ROOM_FOR_CARET),
        (false, false) => (view.left_margin(), view.left_margin() + ENDLESS),
        (false, true) => {
            let start = buffer.iter_at_line(caret.line()).unwrap_or(caret);
            let right = view.cursor_locations(Some(&start)).0.x();
            (right - ENDLESS, right)
        }
    };
    let model = new_layout(view, caret, right_to_left);
    model.set_width((right - left).max(1) * pango::SCALE);
    let text: String = text.chars().take(MOST_CHARACTERS).collect();
    // Pango would indent each paragraph of one layout.
    let paragraph = |line| {
        let layout = model.copy();
        layout.set_text(line);
        layout
    };
    let mut layouts: Vec<_> = text.lines().map(paragraph).collect();
    let Some(first) = layouts.first() else { return };
    let indent = if right_to_left { right - place.x() } else { place.x() - left };
    first.set_indent(indent.clamp(0, ENDLESS) * pango::SCALE);

    let height = |layout: &pango::Layout| {
        layout.pixel_size().1 + view.pixels_above_lines() + view.pixels_below_lines()
    };
    let lines: i32 = layouts.iter().map(pango::Layout::line_count).sum();
    let is_cut_off =
        place.y() + layouts.iter().map(height).sum::<i32>() > visible.y() + visible.height();
    if lines > 1 && (is_cut_off || has_text_below(caret, lines - 1)) {
        let (whole, length) = (first.text(), first.line_readonly(0).map_or(0, |it| it.length()));
        first.set_text(&format!(
            "{} …",
            whole.get(..length as usize).unwrap_or_default().trim_end()
        ));
        first.set_ellipsize(pango::EllipsizeMode::End);
        layouts.truncate(1);
    }
    let color = shade(view, STRENGTH);
    snapshot.translate(&graphene::Point::new(left as f32, place.y() as f32));
    for layout in layouts {
        snapshot.append_layout(&layout, &color);
        snapshot.translate(&graphene::Point::new(0.0, height(&layout) as f32));
    }
}

/// The direction of the caret's paragraph.
pub(super) fn is_right_to_left(view: &gtk::TextView, caret: gtk::TextIter) -> bool {
    let (mut start, mut end) = (caret, caret);
    start.set_line_offset(0);
    end.set_line_offset(caret.line_offset().min(MOST_CHARACTERS as i32));
    match pango::find_base_dir(&start.text(&end)) {
        pango::Direction::Neutral => view.direction() == gtk::TextDirection::Rtl,
        direction => direction == pango::Direction::Rtl,
    }
}

/// A layout with the font of the text before the caret.
fn new_layout(
    view: &gtk::TextView,
    mut caret: gtk::TextIter,
    right_to_left: bool,
) -> pango::Layout {
    let context = view.create_pango_context();
    context.set_base_dir(if right_to_left { pango::Direction::Rtl } else { pango::Direction::Ltr });
    let (layout, attributes) = (pango::Layout::new(&context), pango::AttrList::new());
    let (mut font, mut scale) = (context.font_description().unwrap_or_default(), 1.0);
    for tag in if !caret.starts_line() && caret.backward_char() { caret.tags() } else { Vec::new() }
    {
        font.merge(tag.font_desc().as_ref(), true);
        scale *= if tag.is_scale_set() { tag.scale() } else { 1.0 };
    }
    attributes.insert(pango::AttrFloat::new_scale(scale));
    layout.set_attributes(Some(&attributes));
    layout.set_font_description(Some(&font));
    layout.set_auto_dir(false);
    layout.set_alignment(if right_to_left {
        pango::Alignment::Right
    } else {
        pango::Alignment::Left
    });
    layout.set_tabs(view.tabs().as_ref());
    layout.set_spacing(view.pixels_inside_wrap() * pango::SCALE);
    layout.set_wrap(match view.wrap_mode() {
        gtk::WrapMode::Char => pango::WrapMode::Char,
        _ => pango::WrapMode::WordChar,
    });
    layout
}

/// Whether any of the next `lines` lines has something to see.
fn has_text_below(caret: gtk::TextIter, lines: i32) -> bool {
    let (mut at, last) = (caret, caret.line() + lines);
    while at.line() <= last && at.char().is_whitespace() && at.forward_char() {}
    at.line() <= last && !at.is_end()
}
