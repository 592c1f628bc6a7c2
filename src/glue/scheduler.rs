//! Puts work off to the main loop: timers, and slices of long jobs. It knows nothing of the work.

use std::{
    cell::Cell,
    rc::Rc,
    time::{Duration, Instant},
};

use gtk::glib;

/// How long one piece of a long job may keep the main loop.
pub(crate) const SLICE: Duration = Duration::from_millis(3);

/// Frees many allocations a few at a time, when idle. All at once would take longer than a frame.
pub(crate) fn drop_gradually<T: 'static>(mut things: Vec<T>) {
    const AT_ONCE: usize = 100;
    if things.len() > AT_ONCE {
        glib::idle_add_local_full(glib::Priority::LOW, move || {
            let deadline = Instant::now() + SLICE / 3;
            while things.pop().is_some() && Instant::now() < deadline {}
            (!things.is_empty()).into()
        });
    }
}

/// At most one pending call. It is cancelled when replaced or dropped.
#[derive(Default)]
pub(crate) struct Task(Rc<Cell<Option<glib::SourceId>>>);

impl Task {
    /// Runs `run` before the next event is handled.
    pub fn soon(&self, run: impl FnOnce() + 'static) {
        self.start(Duration::ZERO, glib::Priority::HIGH, run);
    }

    /// Runs `run` once no event and no frame is waiting.
    pub fn when_idle(&self, run: impl FnOnce() + 'static) {
        self.start(Duration::ZERO, glib::Priority::DEFAULT_IDLE, run);
    }

    /// Runs `run` once not even [`Self::when_idle`] has work, so never in one turn with that.
    pub fn when_quiet(&self, run: impl FnOnce() + 'static) {
        self.start(Duration::ZERO, glib::Priority::LOW, run);
    }

    pub fn after(&self, delay: Duration, run: impl FnOnce() + 'static) {
        self.start(delay, glib::Priority::DEFAULT, run);
    }

    fn start(&self, delay: Duration, priority: glib::Priority, run: impl FnOnce() + 'static) {
        self.cancel();
        let (slot, mut run) = (self.0.clone(), Some(run));
        self.0.set(Some(glib::timeout_add_local_full(delay, priority, move || {
            slot.take();
            if let Some(run) = run.take() {
                run();
            }
            glib::ControlFlow::Break
        })));
    }

    pub fn is_pending(&self) -> bool {
        let id = self.0.take();
        let pending = id.is_some();
        self.0.set(id);
        pending
    }

    pub fn cancel(&self) {
        if let Some(id) = self.0.take() {
            id.remove();
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.cancel();
    }
}
