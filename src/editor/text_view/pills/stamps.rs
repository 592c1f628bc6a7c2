//! Draws the CSS node of a pill. Without a GPU, round corners and outlines are slow, so each size is
//! then drawn once and kept as a texture.

use std::collections::HashMap;

use gtk::{gdk, glib, graphene::Rect, gsk, prelude::*};

use crate::editor::quirks::overlays;

/// How many sizes are kept.
const MOST: usize = 256;

#[derive(Default)]
pub(super) struct Stamps {
    /// A sample that says what the style and the scale are. CSS gives no word of a change.
    sample: Option<glib::Bytes>,
    textures: HashMap<[i32; 2], gdk::Texture>,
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

/// One pill in the pixels of the screen.
fn scaled(node: &gtk::Widget, [width, height]: [i32; 2]) -> Option<(gsk::RenderNode, Rect)> {
    let (snapshot, scale) = (gtk::Snapshot::new(), node.scale_factor() as f32);
    let pill = Rect::new(0.0, 0.0, width as f32, height as f32);
    snapshot.scale(scale, scale);
    render(&snapshot, node, &[pill]);
    Some((snapshot.to_node()?, pill.scale(scale, scale)))
}

impl Stamps {
    pub fn draw(&mut self, snapshot: &gtk::Snapshot, node: &gtk::Widget, pills: &[Rect]) {
        let renderer = node.native().and_then(|native| native.renderer());
        let Some(renderer) = renderer.filter(|it| it.is::<gsk::CairoRenderer>()) else {
            return render(snapshot, node, pills);
        };
        let sample = scaled(node, [40, 20]).map(|(sample, _)| sample.serialize());
        if self.sample != sample || self.textures.len() > MOST {
            *self = Self { sample, ..Self::default() };
        }
        for pill in pills {
            let size = [pill.width(), pill.height()].map(|length| length.round().max(1.0) as i32);
            if !self.textures.contains_key(&size)
                && let Some((drawn, bounds)) = scaled(node, size)
            {
                self.textures.insert(size, renderer.render_texture(drawn, Some(&bounds)));
            }
            if let Some(texture) = self.textures.get(&size) {
                let place = Rect::new(pill.x().round(), pill.y(), size[0] as f32, size[1] as f32);
                snapshot.append_texture(texture, &place);
            }
        }
    }
}
