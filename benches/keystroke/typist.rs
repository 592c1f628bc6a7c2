//! Types into a view in a real window, and measures how long the main thread is busy.

use std::time::{Duration, Instant};

use gtk::{glib, prelude::*};

/// With nothing to do for this long, a keystroke is over.
const QUIET: Duration = Duration::from_millis(40);

/// In milliseconds.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub busy: f64,
    /// The part of `busy` that is neither GTK's own insertion nor a frame.
    pub ours: f64,
    /// The longest turn of the main loop in `ours`.
    pub stall: f64,
}

pub struct Typist {
    window: gtk::Window,
    pub view: gtk::TextView,
    /// What followed the view's first getting the focus.
    pub opening: Cost,
}

fn timed<T>(run: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (run(), start.elapsed().as_secs_f64() * 1000.0)
}

impl Typist {
    pub fn new(view: &impl IsA<gtk::TextView>) -> Self {
        let view = view.as_ref().clone();
        let scroller = gtk::ScrolledWindow::builder().child(&view).build();
        scroller.set_policy(gtk::PolicyType::External, gtk::PolicyType::External);
        let window =
            gtk::Window::builder().child(&scroller).default_width(800).default_height(600).build();
        let mut typist = Self { window, view, opening: Cost::default() };
        typist.opening = typist.focus();
        typist
    }

    fn focus(&self) -> Cost {
        if self.window.is_active() {
            return Cost::default();
        }
        self.window.present();
        while !self.window.is_active() {
            glib::MainContext::default().iteration(true);
        }
        self.finish()
    }

    /// Runs the main loop until it is quiet.
    pub fn finish(&self) -> Cost {
        let clock = self.window.frame_clock().unwrap();
        let (mut cost, mut last) = (Cost::default(), Instant::now());
        while last.elapsed() < QUIET {
            let frame = clock.frame_counter();
            let (worked, time) = timed(|| glib::MainContext::default().iteration(false));
            if !worked {
                std::thread::sleep(Duration::from_micros(200));
                continue;
            }
            last = Instant::now();
            cost.busy += time;
            if clock.frame_counter() == frame {
                cost.ours += time;
                cost.stall = cost.stall.max(time);
            }
        }
        cost
    }

    pub fn key(&self, key: char) -> Cost {
        self.focus();
        let (_, insertion) =
            timed(|| self.view.buffer().insert_interactive_at_cursor(&key.to_string(), true));
        let cost = self.finish();
        Cost { busy: cost.busy + insertion, ..cost }
    }

    /// The cost of the turn of the main loop right after a key, which is when the flow runs.
    pub fn first_turn(&self, key: char) -> f64 {
        self.focus();
        self.view.buffer().insert_interactive_at_cursor(&key.to_string(), true);
        let (_, time) = timed(|| glib::MainContext::default().iteration(false));
        self.finish();
        time
    }

    pub fn has_list(&self) -> bool {
        let mut children = std::iter::successors(self.view.first_child(), WidgetExt::next_sibling);
        children.any(|child| child.is::<gtk::Popover>() && child.is_mapped())
    }

    /// The cost of each letter. The word is taken out again afterwards.
    pub fn word(&self, word: &str) -> Vec<Cost> {
        let costs = word.chars().map(|letter| self.key(letter)).collect();
        self.key(' ');
        let buffer = self.view.buffer();
        let mut end = buffer.iter_at_mark(&buffer.get_insert());
        let mut start = end;
        start.backward_chars(word.chars().count() as i32 + 1);
        buffer.delete(&mut start, &mut end);
        self.finish();
        costs
    }
}

impl Drop for Typist {
    fn drop(&mut self) {
        self.window.destroy();
    }
}
