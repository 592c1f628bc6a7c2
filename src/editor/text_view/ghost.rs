//! Draws text after the caret that is not in the buffer, just where it would be if it were.
//!
//! The last word before the caret is laid out again together with the ghost text, as the view would
//! lay them out. If that word then has another place than it has now, as it does in a centred line
//! or when it would wrap, the text cannot be shown without a lie, and none is drawn.

use std::rc::Rc;

use gtk::{gdk, graphene, gsk, pango, prelude::*};

use super::{
    canvas::Drawing,
    style::{Paragraph, letter_attributes, readable_color},
};
use crate::{
    editor::{
        interface::GhostDrawing,
        quirks::{hidden_text::is_hidden, text_style},
    },
    text::characters::{OBJECT, is_spaced_word_char},
};

/// No screen has room for more characters.
const MOST_CHARACTERS: usize = 4000;
/// How far back from the caret the text is laid out again.
const MOST_BEFORE: i32 = 100;
/// By how many pixels two places may differ, since GTK rounds them.
const TOLERANCE: f32 = 1.5;

/// Glyphs of the ghost text, at their baseline's start in the coordinates of the buffer.
struct GlyphRun {
    font: pango::Font,
    glyphs: pango::GlyphString,
    origin: graphene::Point,
}

struct Suggested {
    preedit: String,
    text: String,
}

pub(super) struct GhostText {
    suggested: Rc<Suggested>,
    drawing: Drawing,
}

impl GhostText {
    /// `None` if `text` cannot be drawn after the caret and its `preedit` text.
    pub fn new(view: &gtk::TextView, preedit: &str, text: &str) -> Option<Self> {
        let text = text.chars().take(MOST_CHARACTERS).collect();
        let suggested = Rc::new(Suggested { preedit: preedit.into(), text });
        let painted = suggested.clone();
        let drawing = Drawing::new(view, move |view, snapshot| {
            painted.nodes(view).iter().for_each(|node| snapshot.append_node(node));
        });
        (!suggested.nodes(view).is_empty()).then_some(Self { suggested, drawing })
    }
}

impl GhostDrawing for GhostText {
    fn is_in_sight(&self) -> bool {
        let Some(view) = self.drawing.view() else { return false };
        let Some(seen) = super::geometry::visible_part(&view) else { return false };
        let [x, y, width, height] =
            [seen.x(), seen.y(), seen.width(), seen.height()].map(|it| it as f32);
        // A sliver of a letter says nothing.
        let seen = graphene::Rect::new(x, y, width, height).inset_r(3.0, 3.0);
        self.suggested.nodes(&view).iter().any(|node| node.bounds().intersection(&seen).is_some())
    }
}

fn pixels(units: i32) -> f32 {
    units as f32 / pango::SCALE as f32
}

/// The direction that the caret's paragraph has with `added` at the caret.
pub(super) fn is_right_to_left(view: &gtk::TextView, caret: gtk::TextIter, added: &str) -> bool {
    let (mut start, mut end) = (caret, caret);
    start.set_line_offset(0);
    end.set_line_offset(caret.line_offset().min(MOST_CHARACTERS as i32));
    runs_leftwards(
        &(start.text(&end).to_string() + added),
        view.direction() == gtk::TextDirection::Rtl,
    )
}

fn runs_leftwards(text: &str, otherwise: bool) -> bool {
    match pango::find_base_dir(text) {
        pango::Direction::Neutral => otherwise,
        direction => direction == pango::Direction::Rtl,
    }
}

/// The start of the text before the caret that more text could move: its last word, and all after the
/// last letter that runs in the paragraph's direction.
fn start_of_movable(
    line_start: gtk::TextIter,
    caret: gtk::TextIter,
    leftwards: bool,
) -> gtk::TextIter {
    let (mut start, mut before) = (caret, caret);
    while start > line_start
        && before.backward_char()
        && before.char() != OBJECT
        && !is_hidden(&before)
    {
        let is_firm =
            start < caret && runs_leftwards(&start.char().to_string(), !leftwards) == leftwards;
        let starts_word = before.char().is_whitespace() || !is_spaced_word_char(start.char());
        let length = caret.offset() - start.offset();
        if is_firm && (starts_word || length > MOST_BEFORE) || length > MOST_CHARACTERS as i32 {
            break;
        }
        start = before;
    }
    start
}

/// The runs of `layout` from the byte `start` on, if its corner is at `corner`. Its lines after the
/// first are lower by `drop`.
fn runs_of(
    layout: &pango::Layout,
    start: usize,
    corner: graphene::Point,
    drop: f32,
) -> Vec<GlyphRun> {
    let (mut at, mut runs) = (layout.iter(), Vec::new());
    let first_baseline = at.baseline();
    loop {
        if let Some(run) = at.run_readonly().filter(|run| run.item().offset() as usize >= start) {
            let drop = if at.baseline() == first_baseline { 0.0 } else { drop };
            let (x, y) = (pixels(at.run_extents().1.x()), pixels(at.run_baseline()) + drop);
            let origin = graphene::Point::new(corner.x() + x, corner.y() + y);
            runs.push(GlyphRun {
                font: run.item().analysis().font(),
                glyphs: run.glyph_string(),
                origin,
            });
        }
        if !at.next_run() {
            return runs;
        }
    }
}

impl Suggested {
    /// Nothing for text that cannot be drawn in its place, or that has no ink.
    fn nodes(&self, view: &gtk::TextView) -> Vec<gsk::TextNode> {
        let caret = view.buffer().iter_at_mark(&view.buffer().get_insert());
        // An item gets the tags of the last letter that it replaces.
        let mut last = caret;
        let tags = match !caret.starts_line() && last.backward_char() {
            true if !last.char().is_whitespace() => last.tags(),
            true => last.tags().into_iter().filter(|tag| caret.has_tag(tag)).collect(),
            false => caret.tags().into_iter().filter(|tag| !caret.starts_tag(Some(tag))).collect(),
        };
        let color: gdk::RGBA = readable_color(view, &tags, &caret);
        let runs = (!is_hidden(&caret)).then(|| self.runs(view, caret, &tags)).flatten();
        let node = |run: GlyphRun| gsk::TextNode::new(&run.font, &run.glyphs, &color, &run.origin);
        runs.into_iter().flatten().filter_map(node).collect()
    }

    fn runs(
        &self,
        view: &gtk::TextView,
        caret: gtk::TextIter,
        tags: &[gtk::TextTag],
    ) -> Option<Vec<GlyphRun>> {
        let (css, mut lines) = (text_style::css_attributes(view), self.text.lines());
        let first = self.preedit.clone() + lines.next()?;
        let leftwards = is_right_to_left(view, caret, &first);
        let (mut paragraph_start, mut line_start) = (caret, caret);
        paragraph_start.set_line_offset(0);
        view.backward_display_line_start(&mut line_start);
        let line_start = line_start.clamp(paragraph_start, caret);
        let mut paragraph = Paragraph::new(view, &paragraph_start.tags(), leftwards);
        if line_start > paragraph_start {
            paragraph.skip_first_line();
        }

        // A blank of the right width stands for the start of the line.
        let start = start_of_movable(line_start, caret, leftwards);
        let place = |at: &gtk::TextIter| view.iter_location(at);
        let caret_x = view.cursor_locations(Some(&caret)).0.x() as f32;
        let (mut text, attributes) = (String::new(), pango::AttrList::new());
        let blank = (start > line_start).then(|| text.push(OBJECT)).is_some();
        let (mut at, mut checks) = (start, Vec::new());
        while at < caret {
            let from = text.len();
            text.push(at.char());
            letter_attributes(&attributes, from..text.len(), view, &css, &at.tags());
            if at == start || at.offset() + 1 == caret.offset() {
                checks.push((from as i32, place(&at)));
            }
            at.forward_char();
        }
        let typed_end = text.len() + self.preedit.len();
        letter_attributes(&attributes, text.len()..usize::MAX, view, &css, tags);
        text += &first;
        // This ends the run, so that no ligature is half typed.
        let mut apart = pango::AttrInt::new_fallback(true);
        apart.set_start_index(typed_end as u32);
        attributes.insert(apart);
        if blank {
            let x = checks.first().map_or(caret_x, |(_, first)| first.x() as f32);
            let width = (paragraph.distance_to(x) * pango::SCALE as f32) as i32;
            let extent = pango::Rectangle::new(0, 0, width.max(0), 0);
            let mut shape = pango::AttrShape::new(&extent, &extent);
            shape.set_end_index(OBJECT.len_utf8() as u32);
            attributes.insert(shape);
        }
        let layout = paragraph.layout(&text, &attributes);

        let (top, height) = view.line_yrange(&caret);
        let mut corner = graphene::Point::new(paragraph.left(), (top + paragraph.above) as f32);
        let is_in_place = |index: i32, x: f32| {
            let is_on_first_line = layout.index_to_line_x(index, false).0 == 0;
            is_on_first_line
                && (corner.x() + pixels(layout.index_to_pos(index).x()) - x).abs() <= TOLERANCE
        };
        let is_true = match &checks[..] {
            [] if self.preedit.is_empty() => is_in_place(typed_end as i32, caret_x),
            all => all.iter().all(|(index, place)| is_in_place(*index, place.x() as f32)),
        };
        is_true.then_some(())?;
        if let Some((index, place)) = checks.last() {
            corner.set_y(place.y() as f32 - pixels(layout.index_to_pos(*index).y()));
        }
        // Something tall earlier in the line may make that deeper than it is here.
        let line_bottom = corner.y() + pixels(layout.iter().line_extents().1.height());
        let drop = ((top + height - paragraph.below) as f32 - line_bottom).max(0.0).floor();
        let mut runs = runs_of(&layout, typed_end, corner, drop);

        let mut y = corner.y() + drop + (layout.pixel_size().1 + paragraph.below) as f32;
        let mut count = layout.line_count();
        let attributes = pango::AttrList::new();
        letter_attributes(&attributes, 0..usize::MAX, view, &css, tags);
        let mut leftwards = leftwards;
        for line in lines {
            leftwards = runs_leftwards(line, leftwards);
            let next = Paragraph::new(view, tags, leftwards);
            let (layout, top) = (next.layout(line, &attributes), y + next.above as f32);
            runs.extend(runs_of(&layout, 0, graphene::Point::new(next.left(), top), 0.0));
            (y, count) =
                (top + (layout.pixel_size().1 + next.below) as f32, count + layout.line_count());
        }
        let visible = view.visible_rect();
        if count > 1
            && (y > (visible.y() + visible.height()) as f32 || has_text_below(caret, count - 1))
        {
            let end = layout.line_readonly(0)?.length() as usize;
            let line = text.get(..end)?.trim_end();
            (line.len() > typed_end).then_some(())?;
            layout.set_text(&format!("{line} …"));
            layout.set_ellipsize(pango::EllipsizeMode::End);
            runs = runs_of(&layout, typed_end, corner, 0.0);
        }
        Some(runs)
    }
}

/// Whether any of the next `lines` lines has something to see.
fn has_text_below(caret: gtk::TextIter, lines: i32) -> bool {
    let (mut at, last) = (caret, caret.line() + lines);
    while at.line() <= last && at.char().is_whitespace() && at.forward_char() {}
    at.line() <= last && !at.is_end()
}
