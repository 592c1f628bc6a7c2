//! Types into a view in a real window, and measures how long the main thread is busy.

use std::time::{Duration, Instant};

use gtk::{glib, prelude::*};
use gtk_autocomplete::Completion;

/// With nothing to do for this long, a keystroke is over.
const QUIET: Duration = Duration::from_millis(40);
/// GtkEntryCompletion starts its work 100 ms after a key.
const ENTRY_QUIET: Duration = Duration::from_millis(130);

/// In milliseconds.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub busy: f64,
    /// The part of `busy` that is neither GTK's own insertion nor a frame.
    pub ours: f64,
    /// The longest turn of the main loop in `ours`.
    pub stall: f64,
    /// The part of `busy` up to the frame that first shows a row.
    pub until_rows: Option<f64>,
}

pub struct Typist {
    window: gtk::Window,
    /// A text view or an entry.
    widget: gtk::Widget,
    /// The widget has a completion of ours, which may be waiting for a worker or a server.
    is_ours: bool,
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
        Self::within(view.upcast(), &scroller)
    }

    pub fn for_entry(entry: &gtk::Entry) -> Self {
        entry.set_valign(gtk::Align::Start);
        entry.set_margin_end(400);
        Self::within(entry.clone().upcast(), entry)
    }

    pub fn view(&self) -> &gtk::TextView {
        self.widget.downcast_ref().unwrap()
    }

    fn entry(&self) -> Option<gtk::Text> {
        self.widget.downcast_ref::<gtk::Entry>()?.delegate().and_downcast()
    }

    fn insert(&self, key: char) {
        match self.entry() {
            Some(text) => text.emit_insert_at_cursor(key.to_string()),
            None => drop(self.view().buffer().insert_interactive_at_cursor(&key.to_string(), true)),
        }
    }

    pub fn backspace(&self) {
        self.entry().map_or_else(|| self.view().emit_backspace(), |text| text.emit_backspace());
    }

    fn within(widget: gtk::Widget, content: &impl IsA<gtk::Widget>) -> Self {
        let window =
            gtk::Window::builder().child(content).default_width(800).default_height(600).build();
        let mut typist = Self {
            is_ours: widget.activate_action("completion.dismiss", None).is_ok(),
            window,
            widget,
            opening: Cost::default(),
        };
        typist.opening = typist.focus();
        typist
    }

    fn focus(&self) -> Cost {
        // The list of GtkEntryCompletion takes the focus from its window.
        if self.window.is_active() || self.entry().is_some() && self.has_list() {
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
        let (mut cost, mut last, mut has_news) = (Cost::default(), Instant::now(), true);
        let quiet = if self.entry().is_some() { ENTRY_QUIET } else { QUIET };
        let is_loading = || {
            self.widget
                .downcast_ref::<gtk::TextView>()
                .is_some_and(|view| self.is_ours && Completion::new(view).loading())
        };
        while last.elapsed() < quiet || is_loading() {
            let frame = clock.frame_counter();
            let (worked, time) = timed(|| glib::MainContext::default().iteration(false));
            if !worked {
                std::thread::sleep(Duration::from_micros(200));
                continue;
            }
            // The open list of GtkEntryCompletion draws frames without end. So in an entry, a frame
            // counts only after the key or after some real work.
            let is_frame = clock.frame_counter() != frame;
            let counts = if is_frame { std::mem::take(&mut has_news) } else { time > 0.3 };
            has_news |= counts && !is_frame;
            if counts || self.entry().is_none() {
                last = Instant::now();
            } else if is_frame {
                continue;
            }
            cost.busy += time;
            if !is_frame {
                cost.ours += time;
                cost.stall = cost.stall.max(time);
            } else if cost.until_rows.is_none() && self.has_rows() {
                cost.until_rows = Some(cost.busy);
            }
        }
        cost
    }

    pub fn key(&self, key: char) -> Cost {
        self.focus();
        let (_, insertion) = timed(|| self.insert(key));
        let cost = self.finish();
        Cost {
            busy: cost.busy + insertion,
            until_rows: cost.until_rows.map(|it| it + insertion),
            ..cost
        }
    }

    /// The cost of the turn of the main loop right after a key, which is when the flow runs.
    pub fn first_turn(&self, key: char) -> f64 {
        self.focus();
        self.insert(key);
        let (_, time) = timed(|| glib::MainContext::default().iteration(false));
        self.finish();
        time
    }

    fn has_rows(&self) -> bool {
        let completion = self
            .widget
            .downcast_ref::<gtk::TextView>()
            .filter(|_| self.is_ours)
            .map(Completion::new);
        completion.is_some_and(|it| it.active() && it.matches().n_items() > 0)
    }

    pub fn has_list(&self) -> bool {
        fn holds_list(widget: &gtk::Widget) -> bool {
            let mut children = std::iter::successors(widget.first_child(), WidgetExt::next_sibling);
            widget.is::<gtk::Popover>() && widget.is_mapped() || children.any(|it| holds_list(&it))
        }
        holds_list(&self.widget)
    }

    /// The cost of each letter. The word is taken out again afterwards.
    pub fn word(&self, word: &str) -> Vec<Cost> {
        let costs = word.chars().map(|letter| self.key(letter)).collect();
        if let Some(text) = self.entry() {
            text.set_text("");
            self.finish();
            return costs;
        }
        self.key(' ');
        let buffer = self.view().buffer();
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
