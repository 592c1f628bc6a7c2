//! Real key and pointer events, sent through the display server.

use std::{cell::Cell, process::Command, rc::Rc};

use gtk::{gdk, glib, graphene, prelude::*};

use super::{Field, Fixture, gnome, wait_for};

fn run(program: &str, arguments: &[&str]) {
    let mut child = Command::new(program).args(arguments).spawn().unwrap();
    wait_for(|| child.try_wait().unwrap().is_some());
    assert!(child.wait().unwrap().success(), "{program} {arguments:?}");
}

pub fn xdotool(arguments: &str) {
    run("xdotool", &arguments.split(' ').collect::<Vec<_>>());
}

pub fn hold_button(down: bool) {
    match gnome::is_running() {
        true => gnome::hold_button(down),
        false => xdotool(if down { "mousedown 1" } else { "mouseup 1" }),
    }
}

pub fn move_pointer_by(x: i32, y: i32) {
    match gnome::is_running() {
        true => gnome::move_pointer_by(x, y),
        false => xdotool(&format!("mousemove_relative -- {x} {y}")),
    }
}

/// The code of the right Ctrl key, which has another name in the Korean layout.
const RIGHT_CONTROL: u32 = 105;

/// A key that means nothing by itself ends each burst of keys, to tell when all have arrived.
pub(super) fn count_bursts(window: &impl IsA<gtk::Widget>, bursts: Rc<Cell<u32>>) -> Rc<Cell<u32>> {
    let keys = gtk::EventControllerKey::new();
    keys.set_propagation_phase(gtk::PropagationPhase::Capture);
    keys.set_propagation_limit(gtk::PropagationLimit::None);
    let count = bursts.clone();
    keys.connect_key_pressed(move |_, key, code, _| {
        let is_last = matches!(key, gdk::Key::Control_R | gdk::Key::ISO_Level3_Shift)
            || code == RIGHT_CONTROL;
        count.update(|count| count + u32::from(is_last));
        glib::Propagation::from(is_last)
    });
    window.add_controller(keys);
    bursts
}

impl<V: Field> Fixture<V> {
    /// Presses keys, given by name and separated by spaces, such as `a ctrl+z Return`.
    pub fn press(&self, keys: &str) -> &Self {
        let before = self.bursts.get();
        let last = match std::env::var_os("DISPLAY") {
            // During a grab, Mutter lets a modifier overtake the keys before it. This one changes none.
            _ if gnome::is_running() => "ISO_Level3_Shift".into(),
            Some(_) => RIGHT_CONTROL.to_string(),
            None => "Control_R".into(),
        };
        self.keys(&format!("{keys} {last}"));
        wait_for(|| self.bursts.get() > before);
        self.settle();
        self
    }

    /// The same, without waiting for the keys to arrive. An input method may keep them.
    pub fn keys(&self, keys: &str) -> &Self {
        if gnome::is_running() {
            for chord in keys.split(' ') {
                chord.split('+').for_each(|key| gnome::hold_key(key, true));
                chord.rsplit('+').for_each(|key| gnome::hold_key(key, false));
            }
        } else if std::env::var_os("DISPLAY").is_none() {
            let mut arguments = Vec::new();
            for chord in keys.split(' ') {
                let mut modifiers: Vec<_> = chord.split('+').collect();
                let key = modifiers.pop().unwrap();
                arguments.extend(modifiers.iter().flat_map(|modifier| ["-M", modifier]));
                arguments.extend(["-k", key]);
                arguments.extend(modifiers.iter().flat_map(|modifier| ["-m", modifier]));
            }
            run("wtype", &arguments);
        } else if WidgetExt::display(&self.window).backend().is_wayland() {
            // The compositor drops an input method's update that crosses the widget's answer to the
            // one before. So each key is painted before the next, as at a person's pace.
            for key in keys.split(' ') {
                xdotool(&format!("key --delay 60 {key}"));
                self.settle();
            }
        } else {
            xdotool(&format!("key --delay 2 {keys}"));
        }
        self
    }

    /// Holds a key down until it has repeated a few times.
    pub fn hold(&self, key: &str) -> &Self {
        // A key starts to repeat after 600 or 660 ms, and then does so 25 times a second.
        if gnome::is_running() {
            gnome::hold_key(key, true);
            gnome::pause(900);
            gnome::hold_key(key, false);
        } else if WidgetExt::display(&self.window).backend().is_wayland() {
            run("wtype", &["-P", key, "-s", "900", "-p", key]);
        } else {
            xdotool(&format!("keydown {key} sleep 0.9 keyup {key}"));
        }
        self.press("Shift_L")
    }

    /// Where a widget of the window or of its popovers is, from the corner of the window's surface.
    pub fn bounds(&self, widget: &impl IsA<gtk::Widget>) -> graphene::Rect {
        let native = widget.native().unwrap();
        let (mut x, mut y) = native.surface_transform();
        let mut surface = native.surface();
        while let Some(popup) = surface.and_downcast::<gdk::Popup>() {
            x += f64::from(popup.position_x());
            y += f64::from(popup.position_y());
            surface = popup.parent();
        }
        widget.compute_bounds(&native).unwrap().offset_r(x as f32, y as f32)
    }

    /// Moves the pointer to a point of the window's surface.
    pub fn point_at(&self, point: graphene::Point) -> &Self {
        if gnome::is_running() {
            gnome::move_pointer(self.on_desktop(point));
            return self.press("Shift_L");
        }
        let scale = self.window.scale_factor() as f32;
        let [x, y] = [point.x(), point.y()].map(|it| (it * scale).round());
        xdotool(&format!("getactivewindow mousemove --window %1 {x} {y}"));
        self.press("Shift_L")
    }

    /// Clicks the middle of a widget with a button. 4 and 5 are the wheel.
    pub fn click(&self, widget: &impl IsA<gtk::Widget>, button: u32) -> &Self {
        self.settle();
        self.point_at(self.bounds(widget).center());
        self.scrolled.update(|scrolled| scrolled || button > 3);
        match (gnome::is_running(), button) {
            (false, _) => xdotool(&format!("click {button}")),
            (true, 1) => [true, false].into_iter().for_each(gnome::hold_button),
            (true, _) => gnome::turn_wheel(if button == 5 { 1 } else { -1 }),
        }
        self.press("Shift_L")
    }
}
