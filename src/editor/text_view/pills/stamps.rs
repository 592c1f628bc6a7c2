//! Draws the CSS node of a pill. Without a GPU, round corners and outlines are slow, so each size is
//! then drawn once and kept as a picture.

use std::collections::HashMap;

use gtk::{
    cairo, glib,
    graphene::{Point, Rect},
    gsk,
    prelude::*,
};

use crate::editor::quirks::overlays;

/// How many sizes are kept.
const MOST: usize = 256;

#[derive(Default)]
pub(super) struct Stamps {
    /// A sample that says what the style and the scale are. CSS gives no word of a change.
    sample: Option<(glib::Bytes, i32)>,
    pictures: HashMap<[i32; 2], Option<gsk::CairoNode>>,
}

#[allow(deprecated, reason = "Nothing else draws a CSS node at a place of one's choice.")]
fn render(snapshot: &gtk::Snapshot, node: &gtk::Widget, pills: &[Rect]) {
    snapshot.push_opacity(overlays::opacity_for_tints());
    for pill in pills {
        let [x, y, width, height] =
            [pill.x(), pill.y(), pill.width(), pill.height()].map(f64::from);
        snapshot.render_background(&node.style_context(), x, y, width, height);
        snapshot.render_frame(&node.style_context(), x, y, width, height);
    }
    snapshot.pop();
}

/// One pill of this size, at the origin.
fn one_pill(node: &gtk::Widget, [width, height]: [i32; 2]) -> Option<gsk::RenderNode> {
    let snapshot = gtk::Snapshot::new();
    render(&snapshot, node, &[Rect::new(0.0, 0.0, width as f32, height as f32)]);
    snapshot.to_node()
}

/// The same as pixels. Unlike a texture, it costs nothing where the window is not drawn again.
fn picture(node: &gtk::Widget, [width, height]: [i32; 2]) -> Option<gsk::CairoNode> {
    let scale = node.scale_factor();
    let pixels =
        cairo::ImageSurface::create(cairo::Format::ARgb32, width * scale, height * scale).ok()?;
    pixels.set_device_scale(scale.into(), scale.into());
    one_pill(node, [width, height])?.draw(&cairo::Context::new(&pixels).ok()?);
    let picture = gsk::CairoNode::new(&Rect::new(0.0, 0.0, width as f32, height as f32));
    let context = picture.draw_context();
    context.set_source_surface(&pixels, 0.0, 0.0).and_then(|()| context.paint()).ok()?;
    Some(picture)
}

impl Stamps {
    pub fn draw(&mut self, snapshot: &gtk::Snapshot, node: &gtk::Widget, pills: &[Rect]) {
        let renderer = node.native().and_then(|native| native.renderer());
        if !renderer.is_some_and(|it| it.is::<gsk::CairoRenderer>()) {
            return render(snapshot, node, pills);
        }
        let sample = one_pill(node, [40, 20]).map(|it| (it.serialize(), node.scale_factor()));
        if self.sample != sample || self.pictures.len() > MOST {
            *self = Self { sample, ..Self::default() };
        }
        for pill in pills {
            let size = [pill.width(), pill.height()].map(|length| length.round().max(1.0) as i32);
            if let Some(picture) = self.pictures.entry(size).or_insert_with(|| picture(node, size))
            {
                snapshot.save();
                snapshot.translate(&Point::new(pill.x().round(), pill.y()));
                snapshot.append_node(picture);
                snapshot.restore();
            }
        }
    }
}
