//! Types into a view in a real window, and measures how long the main thread is busy.

use std::time::{Duration, Instant};

use gtk::{glib, prelude::*};
use gtk_autocomplete::{Cell, Completion, prelude::*};

use crate::common::{median, report};
/// With nothing to do for this long, a keystroke is over.
const QUIET: Duration = Duration::from_millis(40);
/// GtkEntryCompletion starts its work this long after a key.
const PEER_DELAY: Duration = Duration::from_millis(100);

/// In milliseconds.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub busy: f64,
    /// The part of `busy` that is neither GTK's own insertion nor a frame.
    pub ours: f64,
    /// The longest turn of the main loop in `ours`.
    pub stall: Stall,
    /// The part of `busy` up to the frame that first shows a row.
    pub until_rows: Option<f64>,
    /// The first frame has the rows that there are in the end.
    pub is_in_time: bool,
}

/// In milliseconds.
#[derive(Clone, Copy, Default)]
pub struct Stall {
    /// By the clock, which also runs while the X server answers or the machine does other things.
    pub wall: f64,
    /// The time that the main thread spent on a processor.
    pub running: f64,
}

impl Stall {
    pub fn max(self, other: Self) -> Self {
        Self { wall: self.wall.max(other.wall), running: self.running.max(other.running) }
    }

    pub fn report(self, case: &str) {
        let (Self { wall, running }, bare) = (self, bare_popover());
        println!(
            "  Longest stall: {wall:.1} ms, {running:.1} running. A bare popover: {bare:.1} ms"
        );
        report(&format!("Stall / bare popover, {case}"), wall / bare, 2.0);
    }
}

/// The milliseconds that it takes to make a popover with a list view of ten labels, and to open it.
fn bare_popover() -> f64 {
    let typist = Typist::new(&gtk::TextView::new());
    let open = || {
        let factory = gtk::SignalListItemFactory::new();
        factory.connect_setup(|_, row| {
            let row: &gtk::ListItem = row.downcast_ref().unwrap();
            row.set_child(Some(&gtk::Label::new(Some("content"))));
        });
        let rows = gtk::NoSelection::new(Some(gtk::StringList::new(&[""; 10])));
        let list = gtk::ListView::new(Some(rows), Some(factory));
        let popover = gtk::Popover::builder().autohide(false).has_arrow(false).child(&list).build();
        popover.set_parent(typist.view());
        popover.set_pointing_to(Some(&gtk::gdk::Rectangle::new(10, 10, 1, 1)));
        popover.popup();
        popover
    };
    let round = |_| {
        let (popover, time) = timed(open);
        typist.finish();
        popover.unparent();
        typist.finish();
        time
    };
    median((0..9).map(round).collect())
}

pub struct Typist {
    window: gtk::Window,
    /// A text view or an entry.
    widget: gtk::Widget,
    /// The widget's completion, if it has one of ours.
    completion: Option<Completion>,
    /// What followed the view's first getting the focus.
    pub opening: Cost,
}

fn timed<T>(run: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (run(), start.elapsed().as_secs_f64() * 1000.0)
}

/// How many milliseconds this thread has run for.
fn running_time() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call only writes `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 * 1e3 + time.tv_nsec as f64 / 1e6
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
        let is_ours = widget.activate_action("completion.dismiss", None).is_ok();
        let completion = is_ours.then(|| match widget.downcast_ref::<gtk::Entry>() {
            Some(entry) => Completion::new_for_editable(entry),
            None => Completion::new(widget.downcast_ref::<gtk::TextView>().unwrap()),
        });
        let mut typist = Self { completion, window, widget, opening: Cost::default() };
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

    /// Runs one turn of the main loop. Returns its time and whether it was a frame, or `None` if
    /// there was nothing to do.
    fn turn(&self) -> Option<(f64, bool)> {
        let clock = self.window.frame_clock().unwrap();
        let frame = clock.frame_counter();
        let (worked, time) = timed(|| glib::MainContext::default().iteration(false));
        if !worked {
            std::thread::sleep(Duration::from_micros(200));
        }
        worked.then(|| (time, clock.frame_counter() != frame))
    }

    /// The median time of the work for a frame in which the view has scrolled up by a few lines.
    pub fn scrolled_frame(&self) -> f64 {
        self.focus();
        let (scroll, clock) =
            (self.view().vadjustment().unwrap(), self.window.frame_clock().unwrap());
        let frame = |_| {
            let (number, start) = (clock.frame_counter(), running_time());
            scroll.set_value(scroll.value() - 60.0);
            while clock.frame_counter() == number {
                glib::MainContext::default().iteration(true);
            }
            running_time() - start
        };
        crate::common::median((0..20).map(frame).collect())
    }

    /// Runs the main loop until it is quiet.
    pub fn finish(&self) -> Cost {
        if self.entry().is_some() && self.completion.is_none() {
            return self.finish_peer_entry();
        }
        let (mut cost, mut last, mut first_rows) = (Cost::default(), Instant::now(), None);
        while last.elapsed() < QUIET || self.completion.as_ref().is_some_and(Completion::loading) {
            let before = running_time();
            let Some((time, is_frame)) = self.turn() else { continue };
            last = Instant::now();
            cost.busy += time;
            if is_frame {
                first_rows.get_or_insert_with(|| self.rows());
            }
            if !is_frame {
                cost.ours += time;
                cost.stall = cost.stall.max(Stall { wall: time, running: running_time() - before });
            } else if cost.until_rows.is_none() && self.has_rows() {
                cost.until_rows = Some(cost.busy);
            }
        }
        Cost { is_in_time: first_rows == Some(self.rows()), ..cost }
    }

    /// The text of each row on screen, and what was typed for it.
    fn rows(&self) -> Vec<[glib::GString; 2]> {
        fn collect(widget: &gtk::Widget, rows: &mut Vec<[glib::GString; 2]>) {
            rows.extend(widget.downcast_ref().map(|cell: &Cell| [cell.text(), cell.filter()]));
            let children = std::iter::successors(widget.first_child(), WidgetExt::next_sibling);
            children.filter(WidgetExt::is_mapped).for_each(|child| collect(&child, rows));
        }
        let mut rows = Vec::new();
        collect(&self.widget, &mut rows);
        rows
    }

    /// The open list of GtkEntryCompletion draws frames without end, so the loop is never quiet.
    /// This counts only what a key cannot do without: the frame that shows the key, the turn that
    /// filters, and the frame that shows the new rows.
    fn finish_peer_entry(&self) -> Cost {
        let (start, mut turns) = (Instant::now(), Vec::new());
        while start.elapsed() < PEER_DELAY + QUIET {
            turns.extend(self.turn());
        }
        // Filtering may have taken longer than that, and its frame is still to come.
        let again = Instant::now();
        while again.elapsed() < QUIET {
            turns.extend(self.turn());
        }
        let next_frame = |from: usize| turns[from..].iter().find(|it| it.1).map_or(0.0, |it| it.0);
        let others = turns.iter().enumerate().filter(|(_, (_, is_frame))| !is_frame);
        let longest = others.max_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let Some((at, (filtering, _))) = longest else { return Cost::default() };
        let busy = next_frame(0) + filtering + next_frame(at);
        Cost { busy, ours: *filtering, ..Cost::default() }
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
        self.completion.as_ref().is_some_and(|it| it.active() && it.matches().n_items() > 0)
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
