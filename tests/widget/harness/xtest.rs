//! Real keys and clicks from the X server, at thousands a second. xdotool takes a process for each.

use std::ffi::{c_int, c_uint, c_ulong, c_void};

use gtk::glib::translate::IntoGlib;

use super::*;

type Server = *mut c_void;

#[link(name = "libXtst.so.6", modifiers = "+verbatim")]
unsafe extern "C" {
    fn XTestFakeKeyEvent(server: Server, code: c_uint, down: c_int, delay: c_ulong) -> c_int;
    fn XTestFakeButtonEvent(server: Server, button: c_uint, down: c_int, delay: c_ulong) -> c_int;
}

#[link(name = "X11")]
unsafe extern "C" {
    fn gdk_x11_display_get_xdisplay(display: *mut gdk::ffi::GdkDisplay) -> Server;
    fn gdk_x11_surface_get_xid(surface: *mut gdk::ffi::GdkSurface) -> c_ulong;
    fn XKeysymToKeycode(server: Server, key: c_ulong) -> u8;
    fn XWarpPointer(
        server: Server,
        from: c_ulong,
        to: c_ulong,
        _: c_int,
        _: c_int,
        _: c_uint,
        _: c_uint,
        x: c_int,
        y: c_int,
    ) -> c_int;
}

fn server() -> Server {
    let display = gdk::Display::default().unwrap();
    assert!(display.backend().is_x11());
    // SAFETY: it is a live X11 display.
    unsafe { gdk_x11_display_get_xdisplay(display.as_ptr()) }
}

/// Presses and releases a chord such as `ctrl+z`.
pub fn key(chord: &str) {
    let key = |name| match name {
        "ctrl" => gdk::Key::Control_L,
        "shift" => gdk::Key::Shift_L,
        _ => gdk::Key::from_name(name).unwrap(),
    };
    let keys: Vec<_> = chord.split('+').map(key).collect();
    for (key, down) in keys.iter().map(|it| (it, 1)).chain(keys.iter().rev().map(|it| (it, 0))) {
        // SAFETY: the server is alive, and the other arguments are numbers.
        unsafe {
            let code = XKeysymToKeycode(server(), key.into_glib().into());
            XTestFakeKeyEvent(server(), code.into(), down, 0);
        }
    }
}

/// Clicks at a point of a window's surface.
pub fn click(window: &gtk::Window, point: gtk::graphene::Point) {
    // The window manager holds a click back for a moment, so keys could overtake it.
    let (released, watcher) = (Log::default(), gtk::EventControllerLegacy::new());
    watcher.set_propagation_phase(gtk::PropagationPhase::Capture);
    watcher.set_propagation_limit(gtk::PropagationLimit::None);
    let seen = released.clone();
    watcher.connect_event(move |_, event| {
        if event.event_type() == gdk::EventType::ButtonRelease {
            seen.push("");
        }
        glib::Propagation::Proceed
    });
    window.add_controller(watcher.clone());
    // SAFETY: as above, and the surface is a live one of that server.
    unsafe {
        let window = gdk_x11_surface_get_xid(window.surface().unwrap().as_ptr());
        XWarpPointer(server(), 0, window, 0, 0, 0, 0, point.x() as c_int, point.y() as c_int);
        XTestFakeButtonEvent(server(), 1, 1, 0);
        XTestFakeButtonEvent(server(), 1, 0, 0);
    }
    wait_for(|| !released.all().is_empty());
    window.remove_controller(&watcher);
}

impl<V: Field> Fixture<V> {
    /// Waits until all that was sent has arrived and has been handled.
    pub fn await_input(&self) {
        let before = self.bursts.get();
        key("Control_R");
        WidgetExt::display(&self.window).flush();
        wait_for(|| self.bursts.get() > before);
        drain();
    }
}
