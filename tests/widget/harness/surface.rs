//! Checks what a person sees of a list: its real surface, and not the completion's state.

use std::ffi::{c_int, c_uint, c_ulong, c_void};

use gtk::graphene::Rect;

use super::*;

/// The most that padding and borders add to the height of the rows.
const PADDING: f32 = 16.0;

#[link(name = "X11")]
unsafe extern "C" {
    fn gdk_x11_display_get_xdisplay(display: *mut gdk::ffi::GdkDisplay) -> *mut c_void;
    fn gdk_x11_surface_get_xid(surface: *mut gdk::ffi::GdkSurface) -> c_ulong;
    fn XGetGeometry(
        display: *mut c_void,
        window: c_ulong,
        root: &mut c_ulong,
        x: &mut c_int,
        y: &mut c_int,
        width: &mut c_uint,
        height: &mut c_uint,
        border: &mut c_uint,
        depth: &mut c_uint,
    ) -> c_int;
}

/// Where the X server has a popup's surface on the screen.
fn x11_geometry(surface: &gdk::Surface) -> Rect {
    let (mut x, mut y, mut width, mut height) = (0, 0, 0, 0);
    // SAFETY: the surface is a live one of an X11 display.
    unsafe {
        let display = gdk_x11_display_get_xdisplay(surface.display().as_ptr());
        let window = gdk_x11_surface_get_xid(surface.as_ptr());
        let (root, border, depth) = (&mut 0, &mut 0, &mut 0);
        XGetGeometry(display, window, root, &mut x, &mut y, &mut width, &mut height, border, depth);
    }
    let shrink = 1.0 / surface.scale_factor() as f32;
    Rect::new(x as f32, y as f32, width as f32, height as f32).scale(shrink, shrink)
}

pub fn monitor() -> gdk::Rectangle {
    let monitors = gdk::Display::default().unwrap().monitors();
    monitors.item(0).and_downcast::<gdk::Monitor>().unwrap().geometry()
}

pub fn bottom(rect: Rect) -> f32 {
    rect.y() + rect.height()
}

pub fn right(rect: Rect) -> f32 {
    rect.x() + rect.width()
}

impl<V: Field> Fixture<V> {
    /// The character `back` characters before the caret.
    pub fn character(&self, back: i32) -> Rect {
        let at = self.view.character(back);
        let (outer, inner) =
            (self.bounds(&self.view), self.view.compute_bounds(&self.view).unwrap());
        at.offset_r(outer.x() - inner.x(), outer.y() - inner.y())
    }

    /// Whether all of a widget in one of the list's popovers is on the monitor.
    pub fn is_on_monitor(&self, widget: &impl IsA<gtk::Widget>) -> bool {
        let native = widget.native().unwrap();

        let place = if native.display().backend().is_x11() {
            let (surface, (x, y)) =
                (x11_geometry(&native.surface().unwrap()), native.surface_transform());
            let inside = widget.compute_bounds(&native).unwrap();
            inside.offset_r(surface.x() + x as f32, surface.y() + y as f32)
        } else {
            self.bounds(widget).offset_r(self.origin.get().x(), self.origin.get().y())
        };
        gnome::monitors().iter().any(|screen| screen.contains_rect(&place))
    }

    /// What is wrong with the list on screen, if one shows.
    pub(super) fn misdrawn(&self) -> Option<String> {
        let popover = self.popover()?;
        let (surface, contents) = (popover.surface().unwrap(), popover.first_child().unwrap());
        let (list, line) = (self.bounds(&contents), self.character(0));
        let height = if surface.display().backend().is_x11() {
            x11_geometry(&surface).height() as i32
        } else {
            surface.height()
        };
        let is_part = |it: &gtk::Widget| {
            it.css_name() == "row"
                || ["loading", "no-matches", "details"].iter().any(|c| it.has_css_class(c))
        };
        let parts = descendants::<gtk::Widget>(&contents).into_iter().filter(|it| {
            it.is_mapped() && is_part(it) && it.native().as_ref() == Some(popover.upcast_ref())
        });
        let parts: Vec<_> = parts.map(|part| self.bounds(&part)).collect();
        let rows: f32 = parts.iter().map(Rect::height).sum();
        let selected = self.completion.selected_item().filter(|_| !self.completion.loading());

        if height != popover.preferred_size().1.height() || list.height() > rows + PADDING {
            Some(format!("{list:?} is on a surface of {height} px, for rows of {rows} px"))
        } else if let Some(part) = parts.iter().find(|part| !list.contains_rect(part)) {
            Some(format!("{part:?} is outside {list:?}"))
        } else if !self.is_on_monitor(&contents) {
            Some(format!("{list:?} is not all on the monitor"))
        } else if list.y() < bottom(line) && bottom(list) > line.y() {
            Some(format!("{list:?} covers the caret's line, {line:?}"))
        } else if selected.is_some() && self.selected().is_none() && !self.scrolled.get() {
            Some("the selected row is out of sight".into())
        } else {
            None
        }
    }
}

/// Styles the widgets of the display until it is dropped.
pub struct Style(gtk::CssProvider);

impl Style {
    pub fn new(css: &str) -> Self {
        let provider = gtk::CssProvider::new();
        provider.load_from_data(css);
        let display = gdk::Display::default().unwrap();
        gtk::style_context_add_provider_for_display(&display, &provider, 600);
        Self(provider)
    }
}

impl Drop for Style {
    fn drop(&mut self) {
        gtk::style_context_remove_provider_for_display(&gdk::Display::default().unwrap(), &self.0);
    }
}
