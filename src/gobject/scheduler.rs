//! Puts work off to the main loop: timers, and slices of long jobs. It knows nothing of the work.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    task::Poll,
    time::{Duration, Instant},
};

use gtk::glib;

use super::threads::{MainThread, is_claimed_main};

/// How long one piece of a long job may keep the main loop.
pub(crate) const SLICE: Duration = Duration::from_millis(2);
/// How often work is tried again that has to wait for a handler of the app's to return.
pub(crate) const RETRY: Duration = Duration::from_millis(20);

/// For work that the user is waiting for. It comes after events and frames, and before a text view
/// measures the lines that are out of sight, which can take seconds.
pub(crate) fn awaited() -> glib::Priority {
    glib::Priority::from(gtk::ffi::GTK_TEXT_VIEW_PRIORITY_VALIDATE - 1)
}

/// Calls `run` on GTK's thread until it says to stop. Unlike the `_local` functions of glib-rs,
/// this also works while another thread owns the main context.
fn repeat(
    delay: Duration,
    priority: glib::Priority,
    run: impl FnMut() -> glib::ControlFlow + 'static,
) -> glib::SourceId {
    let run = MainThread::new(RefCell::new(run));
    glib::timeout_add_full(delay, priority, move || match run.here() {
        Some(run) => run.borrow_mut()(),
        None => (!is_claimed_main()).into(),
    })
}

fn once(delay: Duration, priority: glib::Priority, run: impl FnOnce() + 'static) -> glib::SourceId {
    let mut run = Some(run);
    repeat(delay, priority, move || {
        if let Some(run) = run.take() {
            run();
        }
        glib::ControlFlow::Break
    })
}

/// Runs `run` from the main loop, as soon as `is_busy` says no. A handler that runs a loop of its
/// own may keep it busy for long, and the other sources of that loop need their turn.
pub(crate) fn run_after(is_busy: impl Fn() -> bool + 'static, run: impl FnOnce() + 'static) {
    fn check(delay: Duration, is_busy: Box<dyn Fn() -> bool>, run: Box<dyn FnOnce()>) {
        let attempt = move || if is_busy() { check(RETRY, is_busy, run) } else { run() };
        once(delay, glib::Priority::HIGH, attempt);
    }
    check(Duration::ZERO, Box::new(is_busy), Box::new(run));
}

/// Runs `future` on GTK's thread, also if another thread owns the main context just now.
pub(crate) fn spawn(future: impl Future + 'static) -> glib::JoinHandle<()> {
    let future = MainThread::new(RefCell::new(Box::pin(future)));
    glib::MainContext::default().spawn(std::future::poll_fn(move |context| match future.here() {
        Some(future) => future.borrow_mut().as_mut().poll(context).map(drop),
        None if is_claimed_main() => Poll::Ready(()),
        None => {
            context.waker().wake_by_ref();
            Poll::Pending
        }
    }))
}

/// Frees many allocations a few at a time, when idle. All at once would take longer than a frame.
pub(crate) fn drop_gradually<T: 'static>(mut things: Vec<T>) {
    const AT_ONCE: usize = 100;
    if things.len() > AT_ONCE {
        repeat(Duration::ZERO, glib::Priority::LOW, move || {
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

    /// Runs `run` as work that is [`awaited`].
    pub fn after_frames(&self, run: impl FnOnce() + 'static) {
        self.start(Duration::ZERO, awaited(), run);
    }

    /// Runs `run` once no event, no frame and no layout is waiting.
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
        let slot = self.0.clone();
        self.0.set(Some(once(delay, priority, move || {
            slot.take();
            run();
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
