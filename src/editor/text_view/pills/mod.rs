//! Draws the tokens that are in sight as pills, with their pictures.
//!
//! The pill is the CSS node `autocompletetoken`, and is drawn over the text. Tags give that text the
//! node's colour and font, make room beside it, and hide a marker that has a picture in its place.

mod shape;
mod stamps;

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    ops::Range,
    rc::Rc,
};

use gtk::{
    gdk, glib,
    glib::translate::IntoGlib,
    graphene::{self, Rect},
    gsk, pango,
    prelude::*,
};

use super::canvas::Drawing;
use crate::{
    editor::tokens::{Picture, Stretch, Token, TokenTags, Tokens},
    gobject::{Handlers, Relay, add_style, optional_property, register_resources, text_color},
};

/// What is added to the width of a space beside a pill, and to that of a marker under a picture, as
/// parts of the font's size.
const GAP: f32 = 0.42;
const ROOM_FOR_PICTURE: f32 = 0.35;
/// How much of that stays between the picture and the name.
const AFTER_PICTURE: f32 = 0.27;

/// How far a picture is inside its pill, in pixels.
const INSET: f32 = 2.0;

/// Asks the app for the picture of the token with an id. It gives `None` while nobody listens.
pub(crate) type AskForPicture = Rc<dyn Fn(&str) -> Option<Option<gdk::Paintable>>>;

/// What the tags were last made for.
#[derive(Clone, PartialEq)]
struct PillStyle {
    color: gdk::RGBA,
    font: pango::FontDescription,
    /// The room that a line has, unless lines are not wrapped.
    width: Option<i32>,
    /// The app has given the token tag a background of its own.
    is_off: bool,
}

struct PillPainter {
    tokens: Rc<Tokens>,
    node: gtk::Widget,
    ask: AskForPicture,
    style: RefCell<Option<PillStyle>>,
    font_size: Cell<f32>,
    /// What was in sight when the tags were last looked after.
    sight: Cell<Option<gdk::Rectangle>>,
    stamps: RefCell<stamps::Stamps>,
    /// The items and the pictures in sight, whose changes need a new frame.
    watched: RefCell<HashMap<glib::Object, Handlers>>,
}

/// They are drawn until this is dropped.
pub(super) struct Pills {
    painter: Rc<PillPainter>,
    buffer: glib::WeakRef<gtk::TextBuffer>,
    _drawing: Drawing,
}

impl Pills {
    pub fn new(view: &gtk::TextView, tokens: Rc<Tokens>, ask: AskForPicture) -> Self {
        register_resources();
        add_style(&view.display());
        let node = gtk::Box::builder().css_name("autocompletetoken");
        let painter = Rc::new(PillPainter {
            tokens,
            node: node.accessible_role(gtk::AccessibleRole::Presentation).build().upcast(),
            ask,
            style: RefCell::default(),
            font_size: Cell::default(),
            sight: Cell::default(),
            stamps: RefCell::default(),
            watched: RefCell::default(),
        });
        let [painting, preparing] = [painter.clone(), painter.clone()];
        let drawing = Drawing::new(view, move |view, snapshot| painting.paint(view, snapshot));
        drawing.prepare_with(&painter.node, move |view, is_painted| {
            preparing.prepare(view, is_painted)
        });
        Self { painter, buffer: view.buffer().downgrade(), _drawing: drawing }
    }

    /// The token at a point in the coordinates of `view`.
    pub fn token_at(&self, view: &gtk::TextView, x: f64, y: f64) -> Option<Token> {
        if !view.contains(x, y) {
            return None;
        }
        let (x, y) = view.window_to_buffer_coords(gtk::TextWindowType::Widget, x as i32, y as i32);
        let (tokens, point) =
            (&self.painter.tokens, graphene::Point::new(x as f32 + 0.5, y as f32 + 0.5));
        let is_there = |(token, shown): &(Stretch, _)| {
            let pills = shape::pills(view, tokens, token, (shown, self.painter.font_size.get()));
            pills.iter().any(|pill| pill.contains_point(&point))
        };
        let near = shape::tokens_in(view, tokens, gdk::Rectangle::new(x, y, 0, 0));
        Some(tokens.object_for(&near.into_iter().find(is_there)?.0))
    }
}

impl Drop for Pills {
    fn drop(&mut self) {
        self.painter.node.unparent();
        if let Some(buffer) = self.buffer.upgrade() {
            TokenTags::set(&buffer, &self.painter.tokens.tags.pictured, 0..i32::MAX, false);
        }
    }
}

fn marker_of(token: &Stretch) -> Range<i32> {
    token.range.start..token.range.start + token.meaning.marker
}

/// An item's picture may come at any time, so it is read when it is needed.
fn picture_of(token: &Stretch) -> Option<gdk::Paintable> {
    let picture = token.meaning.picture.borrow().clone();
    match picture {
        _ if token.meaning.marker == 0 => None,
        Picture::OfItem(item) => optional_property(&item?, "paintable"),
        Picture::Given(picture) => picture,
        Picture::NotAskedFor => None,
    }
}

impl PillPainter {
    fn in_sight(&self, view: &gtk::TextView) -> Vec<(Stretch, Range<i32>)> {
        shape::tokens_in(view, &self.tokens, view.visible_rect())
    }
    /// Gives the tags what the next frame needs. This calls the app.
    fn prepare(&self, view: &gtk::TextView, is_painted: bool) {
        let (buffer, tags) = (view.buffer(), &self.tokens.tags);
        let is_wrapped = view.wrap_mode() != gtk::WrapMode::None && view.width() > 0;
        let margins = view.left_margin() + view.right_margin() + view.indent().abs();
        let style = PillStyle {
            color: text_color(&self.node),
            font: self.node.pango_context().font_description().unwrap_or_default(),
            width: is_wrapped.then(|| view.visible_rect().width() - margins),
            is_off: tags.token.is_background_set(),
        };
        let has_scrolled =
            self.sight.replace(Some(view.visible_rect())) != Some(view.visible_rect());
        if self.style.replace(Some(style.clone())).as_ref() != Some(&style) {
            self.restyle(&style);
            TokenTags::set(&buffer, &tags.long, 0..i32::MAX, false);
        } else if is_painted && !has_scrolled {
            return;
        }
        let (mut tokens, revision) = (self.in_sight(view), self.tokens.journal().revision());
        for (token, _) in tokens.iter().filter(|_| !style.is_off) {
            if matches!(*token.meaning.picture.borrow(), Picture::NotAskedFor)
                && let Some(given) = (self.ask)(&token.meaning.id)
            {
                token.meaning.picture.replace(Picture::Given(given));
            }
        }
        if self.tokens.journal().revision() != revision {
            // The app has edited, so the next frame has to look again.
            tokens.clear();
        }
        let mut watched = self.watched.take();
        for (token, _) in tokens {
            let picture = picture_of(&token).filter(|_| !style.is_off);
            if picture.is_some() != buffer.iter_at_offset(token.range.start).has_tag(&tags.pictured)
            {
                TokenTags::set(&buffer, &tags.pictured, marker_of(&token), picture.is_some());
            }
            let item = token.meaning.picture.borrow().item();
            for object in item.into_iter().chain(picture.map(Cast::upcast)) {
                let known = watched.remove(&object);
                let mut all = self.watched.borrow_mut();
                all.entry(object).or_insert_with_key(|it| known.unwrap_or_else(|| self.watch(it)));
            }
            if style.width.is_some_and(|width| self.is_longer(view, &token, width)) {
                TokenTags::set(&buffer, &tags.long, token.range, true);
            }
        }
    }

    fn is_longer(&self, view: &gtk::TextView, token: &Stretch, width: i32) -> bool {
        let could_be = token.range.len() as f32 * 4.0 * self.font_size.get() > width as f32;
        let is_split =
            || view.buffer().iter_at_offset(token.range.start).has_tag(&self.tokens.tags.long);
        let areas = || shape::areas(view, token.range.clone());
        could_be && !is_split() && areas().iter().map(|it| it.width()).sum::<f32>() >= width as f32
    }

    fn watch(&self, object: &glib::Object) -> Handlers {
        let node = self.node.downgrade();
        let redraw = Relay::new(move || {
            if let Some(canvas) = node.upgrade().and_then(|node| node.parent()) {
                canvas.queue_draw();
            }
        });
        let mut handlers = Handlers::default();
        handlers.watch(object, |spec| spec.name() == "paintable", redraw.clone());
        if let Some(picture) = object.downcast_ref::<gdk::Paintable>() {
            handlers.add(picture, picture.connect_invalidate_contents(move |_| redraw.call()));
        }
        handlers
    }

    fn restyle(&self, PillStyle { color, font, is_off, .. }: &PillStyle) {
        let TokenTags { look, gap, pictured, .. } = &self.tokens.tags;
        let points = font.size() as f32 / pango::SCALE as f32;
        self.font_size.set(if font.is_size_absolute() { points } else { points * 96.0 / 72.0 });
        let spacing = |part: f32| (self.font_size.get() * part).round() as i32 * pango::SCALE;
        gap.set_letter_spacing(if *is_off { 0 } else { spacing(GAP) });
        pictured.set_letter_spacing(spacing(ROOM_FOR_PICTURE));
        // GTK takes a colour that is wholly transparent for none.
        pictured.set_foreground_rgba(Some(&color.with_alpha(0.004)));
        look.set_foreground_rgba(Some(color));
        look.set_weight(font.weight().into_glib());
        look.set_style(font.style());
        look.set_underline(pango::Underline::None);
        look.set_strikethrough(false);
        for name in ["foreground", "weight", "style", "underline", "strikethrough"] {
            look.set_property(&format!("{name}-set"), !is_off);
        }
    }

    fn paint(&self, view: &gtk::TextView, snapshot: &gtk::Snapshot) {
        if self.tokens.tags.token.is_background_set() {
            return;
        }
        let (mut all, mut pictures) = (Vec::new(), Vec::new());
        for (token, shown) in self.in_sight(view) {
            let mut pills =
                shape::pills(view, &self.tokens, &token, (&shown, self.font_size.get()));
            if let Some(picture) = picture_of(&token)
                && view
                    .buffer()
                    .iter_at_offset(token.range.start)
                    .has_tag(&self.tokens.tags.pictured)
                && let Some(marker) = shape::areas(view, marker_of(&token)).pop()
                && let Some(pill) =
                    pills.iter_mut().find(|pill| pill.contains_point(&marker.center()))
            {
                let place = fit_picture(pill, &marker, self.font_size.get() * AFTER_PICTURE);
                pictures.extend(Some(picture).zip(place));
            }
            all.append(&mut pills);
        }
        if !all.is_empty() {
            self.stamps.borrow_mut().draw(snapshot, &self.node, &all);
        }
        for (picture, place) in pictures {
            draw_round(snapshot, &picture, &place);
        }
    }
}

/// The square over `marker` that leaves a `gap` to the name. The `pill` is cut back to hug it.
fn fit_picture(pill: &mut Rect, marker: &Rect, gap: f32) -> Option<Rect> {
    let (left, right) = (pill.x(), shape::right(pill));
    let is_left = marker.center().x() <= pill.center().x();
    let room = if is_left { shape::right(marker) - left } else { right - marker.x() } - gap.round();
    let size = (pill.height() - 2.0 * INSET).min(room - INSET);
    let spare = room - INSET - size;
    let left = if is_left { left + spare } else { left };
    *pill = Rect::new(left, pill.y(), pill.width() - spare, pill.height());
    let x = if is_left { left + INSET } else { shape::right(pill) - INSET - size };
    (size > 0.0).then(|| Rect::new(x, (pill.center().y() - size / 2.0).round(), size, size))
}

/// Fills the circle in `place` with the middle of `picture`.
fn draw_round(snapshot: &gtk::Snapshot, picture: &gdk::Paintable, place: &Rect) {
    let ratio = Some(picture.intrinsic_aspect_ratio() as f32).filter(|it| *it > 0.0).unwrap_or(1.0);
    let (width, height) = (place.width() * ratio.max(1.0), place.height() / ratio.min(1.0));
    snapshot.push_rounded_clip(&gsk::RoundedRect::from_rect(*place, place.width() / 2.0));
    snapshot.save();
    let middle = place.center();
    snapshot.translate(&graphene::Point::new(middle.x() - width / 2.0, middle.y() - height / 2.0));
    picture.snapshot(snapshot, width.into(), height.into());
    snapshot.restore();
    snapshot.pop();
}
