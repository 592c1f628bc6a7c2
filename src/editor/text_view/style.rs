//! How a view lays out and colours text that has certain tags. Tags come in the order of their
//! priority, so the last that sets a value counts.

use std::ops::Range;

use gtk::{gdk, glib, pango, prelude::*};

use crate::{
    editor::quirks::{overlays, text_style::ROOM_FOR_CARET},
    gobject::text_color,
};

/// How strong ghost text is beside the text, which is as a dimmed label.
const STRENGTH: f32 = 0.55;
/// The least contrast that it has with its background.
const CONTRAST: f32 = 3.2;
/// The width, in pixels, that stands for a line which never wraps.
const ENDLESS: i32 = 100_000;

/// The value of a property of the last tag that sets it.
fn set_by<T: for<'a> glib::value::FromValue<'a> + 'static>(
    tags: &[gtk::TextTag],
    name: &str,
) -> Option<T> {
    let is_set = format!("{}-set", name.trim_end_matches("-rgba"));
    tags.iter().rfind(|tag| tag.property(&is_set)).map(|tag| tag.property(name))
}

/// Its lengths are pixels, and its places are those of the buffer.
pub(super) struct Paragraph {
    model: pango::Layout,
    edges: Range<i32>,
    leftwards: bool,
    pub above: i32,
    pub below: i32,
}

impl Paragraph {
    /// For a paragraph whose first letter has these tags.
    pub fn new(view: &gtk::TextView, tags: &[gtk::TextTag], leftwards: bool) -> Self {
        let length = |name: &str| set_by(tags, name).unwrap_or_else(|| view.property::<i32>(name));
        let margin = |name: &str| {
            let (added, own): (Vec<_>, Vec<_>) =
                tags.iter().cloned().partition(|it| it.is_accumulative_margin());
            let added = added.chunks(1).filter_map(|tag| set_by::<i32>(tag, name));
            set_by(&own, name).unwrap_or_else(|| view.property::<i32>(name)) + added.sum::<i32>()
        };
        let width =
            view.visible_rect().width().max(view.hadjustment().map_or(0, |it| it.upper() as i32));
        let (left, right) =
            (margin("left-margin"), width - margin("right-margin") - ROOM_FOR_CARET);
        let wrap_mode = set_by(tags, "wrap-mode").unwrap_or(view.wrap_mode());
        let edges = match (wrap_mode, leftwards) {
            (gtk::WrapMode::None, false) => left..left + ENDLESS,
            (gtk::WrapMode::None, true) => right - ENDLESS..right,
            _ => left..right - width + view.visible_rect().width(),
        };

        let context = view.create_pango_context();
        context.set_base_dir(if leftwards { pango::Direction::Rtl } else { pango::Direction::Ltr });
        let model = pango::Layout::new(&context);
        let justification = set_by(tags, "justification").unwrap_or(view.justification());
        model.set_auto_dir(false);
        model.set_justify(justification == gtk::Justification::Fill);
        model.set_alignment(match justification {
            gtk::Justification::Center => pango::Alignment::Center,
            _ if (justification == gtk::Justification::Right) != leftwards => {
                pango::Alignment::Right
            }
            _ => pango::Alignment::Left,
        });
        model.set_wrap(match wrap_mode {
            gtk::WrapMode::Char => pango::WrapMode::Char,
            gtk::WrapMode::WordChar => pango::WrapMode::WordChar,
            _ => pango::WrapMode::Word,
        });
        model.set_tabs(set_by(tags, "tabs").unwrap_or(view.tabs()).as_ref());
        model.set_spacing(length("pixels-inside-wrap").saturating_mul(pango::SCALE));
        model.set_indent(length("indent").saturating_mul(pango::SCALE));
        let (above, below) = (length("pixels-above-lines"), length("pixels-below-lines"));
        Self { model, edges, leftwards, above, below }
    }

    /// Has the layout start at one of the paragraph's later lines.
    pub fn skip_first_line(&mut self) {
        let hanging = (-self.model.indent() / pango::SCALE).max(0);
        self.model.set_indent(0);
        match self.leftwards {
            true => self.edges.end -= hanging,
            false => self.edges.start += hanging,
        }
    }

    pub fn left(&self) -> f32 {
        self.edges.start as f32
    }

    /// How far `x` is from where the first line starts.
    pub fn distance_to(&self, x: f32) -> f32 {
        let indent = (self.model.indent() / pango::SCALE).max(0) as f32;
        (if self.leftwards { self.edges.end as f32 - x } else { x - self.left() }) - indent
    }

    pub fn layout(&self, text: &str, attributes: &pango::AttrList) -> pango::Layout {
        let layout = self.model.copy();
        layout.set_width((self.edges.len() as i32).max(1).saturating_mul(pango::SCALE));
        layout.set_attributes(Some(attributes));
        layout.set_text(text);
        layout
    }
}

/// Adds what gives these `bytes` their shapes and sizes. `css` is what the view's style sheet says.
pub(super) fn letter_attributes(
    list: &pango::AttrList,
    bytes: Range<usize>,
    view: &gtk::TextView,
    css: &[pango::Attribute],
    tags: &[gtk::TextTag],
) {
    let (mut font, mut scale) = (view.pango_context().font_description().unwrap_or_default(), 1.0);
    for tag in tags {
        font.merge(tag.font_desc().as_ref(), true);
        scale *= if tag.is_scale_set() { tag.scale() } else { 1.0 };
    }
    let own = [
        Some(pango::AttrFontDesc::new(&font).into()),
        Some(pango::AttrFloat::new_scale(scale).into()),
        set_by(tags, "letter-spacing").map(|it| pango::AttrInt::new_letter_spacing(it).into()),
        set_by(tags, "rise").map(|it| pango::AttrInt::new_rise(it).into()),
        set_by(tags, "line-height")
            .map(|it: f32| pango::AttrFloat::new_line_height(it.into()).into()),
        set_by(tags, "text-transform").map(|it| pango::AttrInt::new_text_transform(it).into()),
        set_by::<Option<String>>(tags, "font-features")
            .flatten()
            .map(|it| pango::AttrFontFeatures::new(&it).into()),
    ];
    for mut attribute in css.iter().cloned().chain(own.into_iter().flatten()) {
        attribute.set_start_index(bytes.start as u32);
        attribute.set_end_index(u32::try_from(bytes.end).unwrap_or(u32::MAX));
        list.change(attribute);
    }
}

fn luminance([red, green, blue]: [f32; 3]) -> f32 {
    let linear =
        |it: f32| if it <= 0.04045 { it / 12.92 } else { ((it + 0.055) / 1.055).powf(2.4) };
    0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)
}

fn over(color: &gdk::RGBA, ground: [f32; 3]) -> [f32; 3] {
    let own = [color.red(), color.green(), color.blue()];
    [0, 1, 2].map(|at| own[at] * color.alpha() + ground[at] * (1.0 - color.alpha()))
}

/// A dimmed colour for text with these tags at `caret`, which stands out from what is behind it.
pub(super) fn readable_color(
    view: &gtk::TextView,
    tags: &[gtk::TextTag],
    caret: &gtk::TextIter,
) -> gdk::RGBA {
    let color = |tags: &[_], name| set_by::<Option<gdk::RGBA>>(tags, name).flatten();
    let (own, mut line_start) = (text_color(view), *caret);
    line_start.set_line_offset(0);
    // GTK does not tell the view's background, which is opposite to its text.
    let page =
        if luminance([own.red(), own.green(), own.blue()]) < 0.3 { [0.98; 3] } else { [0.18; 3] };
    let block = color(&line_start.tags(), "paragraph-background-rgba");
    let ground = block.map_or(page, |block| over(&block, page));
    let is_readable = |color: &gdk::RGBA| {
        let [one, other] = [over(color, ground), ground].map(|it| luminance(it) + 0.05);
        one.max(other) / one.min(other) >= CONTRAST
    };
    let bases =
        [color(tags, "foreground-rgba").unwrap_or(own), own, gdk::RGBA::WHITE, gdk::RGBA::BLACK];
    let shades =
        |base: gdk::RGBA| [STRENGTH, 0.7, 0.85].map(|it| base.with_alpha(base.alpha() * it));
    let shade = bases.into_iter().flat_map(shades).find(is_readable).unwrap_or(own);
    shade.with_alpha(overlays::alpha_for(shade.alpha()))
}
