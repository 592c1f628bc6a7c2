//! Real keys, clicks and touches under Mutter or GNOME Shell, through its remote desktop.

use std::{cell::RefCell, collections::HashMap, sync::LazyLock};

use gtk::{
    glib::{Variant, translate::IntoGlib, variant::ObjectPath},
    graphene::{Point, Rect},
};

use super::*;

const REMOTE: &str = "org.gnome.Mutter.RemoteDesktop";
const CAST: &str = "org.gnome.Mutter.ScreenCast";
const DISPLAYS: &str = "org.gnome.Mutter.DisplayConfig";
const LEFT_BUTTON: i32 = 0x110;

pub fn is_running() -> bool {
    std::env::var_os("COMPOSITOR").is_some()
}

/// Calls a method of `name`, or with a `path`, one of a session of it.
fn call(name: &str, path: Option<&str>, method: &str, arguments: impl ToVariant) -> Variant {
    static BUS: LazyLock<gio::DBusConnection> =
        LazyLock::new(|| gio::bus_get_sync(gio::BusType::Session, gio::Cancellable::NONE).unwrap());
    let interface = match (method, path) {
        ("Get", _) => "org.freedesktop.DBus.Properties".into(),
        (_, Some(_)) => format!("{name}.Session"),
        (_, None) => name.into(),
    };
    let path = path.map_or(format!("/{}", name.replace('.', "/")), String::from);
    let (flags, arguments) = (gio::DBusCallFlags::NONE, arguments.to_variant());
    BUS.call_sync(
        Some(name),
        &path,
        &interface,
        method,
        Some(&arguments),
        None,
        flags,
        -1,
        gio::Cancellable::NONE,
    )
    .unwrap()
}

/// The value of a JavaScript expression in GNOME Shell.
pub fn ask_shell(script: &str) -> serde_json::Value {
    let (worked, json): (bool, String) =
        call("org.gnome.Shell", None, "Eval", (script,)).get().unwrap();
    assert!(worked, "{script}: {json}");
    serde_json::from_str(&json).unwrap_or_default()
}

/// Puts the monitors side by side, at the scale that `SCALE` gives. Returns their whole size.
fn arrange_monitors(scale: f64) -> (i32, i32) {
    let state = call(DISPLAYS, None, "GetCurrentState", ());
    let (mut layout, mut size) = (Vec::new(), (0, 0));
    for monitor in state.child_value(1).iter() {
        let mode = monitor.child_value(1).child_value(0);
        let [connector, id] = [&monitor.child_value(0), &mode].map(|it| it.child_get::<String>(0));
        let [width, height] =
            [1, 2].map(|at| (f64::from(mode.child_get::<i32>(at)) / scale) as i32);
        let outputs = vec![(connector, id, HashMap::<String, Variant>::new())];
        layout.push((size.0, 0, scale, 0_u32, size.0 == 0, outputs));
        size = (size.0 + width, size.1.max(height));
    }
    let logical = HashMap::from([("layout-mode", 1_u32.to_variant())]);
    call(
        DISPLAYS,
        None,
        "ApplyMonitorsConfig",
        (state.child_get::<u32>(0), 1_u32, layout, logical),
    );
    size
}

struct Remote {
    session: String,
    stream: String,
    scale: f64,
}

static DESKTOP: LazyLock<Remote> = LazyLock::new(|| {
    let scale = std::env::var("SCALE").map_or(1.0, |it| it.parse().unwrap());
    let (width, height) = arrange_monitors(scale);
    let path = |reply: Variant| reply.child_get::<ObjectPath>(0).to_string();
    let session = path(call(REMOTE, None, "CreateSession", ()));
    let id = call(REMOTE, Some(&session), "Get", (format!("{REMOTE}.Session"), "SessionId"));
    let link = HashMap::from([("remote-desktop-session-id", id.child_get::<Variant>(0))]);
    let cast = path(call(CAST, None, "CreateSession", (link,)));
    let area = (0, 0, width, height, HashMap::<String, Variant>::new());
    let remote =
        Remote { stream: path(call(CAST, Some(&cast), "RecordArea", area)), session, scale };
    remote.send("Start", ());
    // Each device is made by its first event, and a window gets no focus without a keyboard.
    [true, false].into_iter().for_each(|down| remote.send("NotifyKeyboardKeycode", (42_u32, down)));
    remote.send("NotifyPointerMotionRelative", (1.0, 1.0));
    remote.touch("NotifyTouchDown", Point::new(width as f32 / 2.0, height as f32 / 2.0));
    remote.send("NotifyTouchUp", (0_u32,));
    remote
});

impl Remote {
    fn send(&self, method: &str, arguments: impl ToVariant) {
        call(REMOTE, Some(&self.session), method, arguments);
    }

    fn pixels(&self, point: Point) -> [f64; 2] {
        [point.x(), point.y()].map(|it| f64::from(it) * self.scale)
    }

    fn touch(&self, method: &str, point: Point) {
        let [x, y] = self.pixels(point);
        self.send(method, (&self.stream, 0_u32, x, y));
    }
}

/// Gives the seat its devices and the monitors their places. This comes before the first window.
pub(super) fn start() {
    LazyLock::force(&DESKTOP);
    let scale = DESKTOP.scale.ceil() as i32;
    let first = || gdk::Display::default()?.monitors().item(0).and_downcast::<gdk::Monitor>();
    wait_for(|| first().is_some_and(|it| it.scale_factor() == scale));
}

pub fn hold_key(name: &str, down: bool) {
    let name = match name {
        "ctrl" => "Control_L",
        "shift" => "Shift_L",
        "alt" => "Alt_L",
        name => name,
    };
    DESKTOP.send("NotifyKeyboardKeysym", (gdk::Key::from_name(name).unwrap().into_glib(), down));
}

/// Points are on the whole desktop.
pub fn move_pointer(to: Point) {
    let [x, y] = DESKTOP.pixels(to);
    DESKTOP.send("NotifyPointerMotionAbsolute", (&DESKTOP.stream, x, y));
}

pub fn move_pointer_by(x: i32, y: i32) {
    DESKTOP.send("NotifyPointerMotionRelative", (f64::from(x), f64::from(y)));
    pause(20);
}

pub fn hold_button(down: bool) {
    DESKTOP.send("NotifyPointerButton", (LEFT_BUTTON, down));
}

pub fn turn_wheel(clicks: i32) {
    DESKTOP.send("NotifyPointerAxisDiscrete", (0_u32, clicks));
}

/// Lets time pass between the parts of a gesture, whose speed matters.
pub fn pause(milliseconds: u64) {
    let start = std::time::Instant::now();
    wait_for(|| start.elapsed() >= Duration::from_millis(milliseconds));
}

/// Puts a finger on the first point, moves it through the others, and lifts it.
pub fn touch(points: &[Point]) {
    DESKTOP.touch("NotifyTouchDown", points[0]);
    for point in &points[1..] {
        pause(12);
        DESKTOP.touch("NotifyTouchMotion", *point);
    }
    pause(if points.len() == 1 { 40 } else { 0 });
    DESKTOP.send("NotifyTouchUp", (0_u32,));
}

pub fn monitors() -> Vec<Rect> {
    let all = gdk::Display::default().unwrap().monitors();
    let areas = all.iter::<gdk::Monitor>().map(|it| it.unwrap().geometry());
    areas
        .map(|it| Rect::new(it.x() as f32, it.y() as f32, it.width() as f32, it.height() as f32))
        .collect()
}

impl<V: Field> Fixture<V> {
    /// Finds where the window is, which a client can learn only from a pointer that is over it.
    pub fn locate(&self) {
        let (surface, seen) = (self.window.surface().unwrap(), Rc::new(RefCell::new(None)));
        let monitor = WidgetExt::display(&self.window).monitor_at_surface(&surface);
        let area = monitor.map_or(super::monitor(), |it| it.geometry());
        let (x, y) = ((area.x() + area.width() / 2) as f32, (area.y() + area.height() / 2) as f32);
        let watcher = gtk::EventControllerLegacy::new();
        watcher.set_propagation_phase(gtk::PropagationPhase::Capture);
        watcher.connect_event(glib::clone!(
            #[strong]
            seen,
            move |_, event| {
                if event.event_type() == gdk::EventType::MotionNotify {
                    seen.replace(event.position());
                }
                glib::Propagation::Proceed
            }
        ));
        self.window.add_controller(watcher.clone());
        // The window may still be moving, until two places in a row say the same.
        let (mut step, mut last) = (0.0, None);
        wait_for(|| {
            step = 7.0 - step;
            seen.take();
            move_pointer(Point::new(x + step, y + step));
            pause(15);
            let origin =
                seen.take().map(|at| Point::new(x + step - at.0 as f32, y + step - at.1 as f32));
            let is_same = origin.zip(last).is_some_and(|(now, last)| now.near(&last, 0.05));
            last = origin;
            is_same
        });
        self.origin.set(last.unwrap());
        self.window.remove_controller(&watcher);
    }

    /// Where a point of the window's surface is on the desktop.
    pub fn on_desktop(&self, point: Point) -> Point {
        Point::new(point.x() + self.origin.get().x(), point.y() + self.origin.get().y())
    }

    pub fn tap(&self, widget: &impl IsA<gtk::Widget>) -> &Self {
        self.settle();
        touch(&[self.on_desktop(self.bounds(widget).center())]);
        self.press("Shift_L")
    }
}
