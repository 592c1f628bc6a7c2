//! Keeps the library's state on GTK's thread, whichever thread lets go of an object.
//!
//! In Python or JavaScript, the last reference to a model or a context may be dropped by a worker
//! or by the garbage collector. Whatever we have left on that object is then dropped there too.

use std::{
    mem::ManuallyDrop,
    ops::Deref,
    sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError},
    thread::{self, ThreadId},
};

use gtk::glib;

use super::log::warning;

static MAIN: OnceLock<ThreadId> = OnceLock::new();

/// Notes that the calling thread, which is handling a widget, is GTK's.
pub(crate) fn claim_main() {
    MAIN.get_or_init(|| thread::current().id());
}

/// Whether this is GTK's thread. Until a widget has a completion, any thread counts as that.
pub(crate) fn is_main() -> bool {
    MAIN.get().is_none_or(|main| *main == thread::current().id())
}

/// As [`is_main`], with a warning if the app has called us from another thread.
pub(crate) fn require_main() -> bool {
    let is_main = is_main();
    if !is_main {
        warning!("This call was ignored, because it must be made on GTK's thread");
    }
    is_main
}

/// Locks a mutex, even if a thread has panicked with it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A value that is used only on GTK's thread, and is sent back there if another thread drops it.
#[derive(Default)]
pub(crate) struct MainThread<T: 'static>(ManuallyDrop<T>);

// SAFETY: other threads only hold and drop it, and dropping leaves the value to the main thread.
unsafe impl<T> Send for MainThread<T> {}
// SAFETY: as above. Code that another thread can reach asks `is_main` before it uses the value.
unsafe impl<T> Sync for MainThread<T> {}

impl<T> MainThread<T> {
    pub fn new(value: T) -> Self {
        Self(ManuallyDrop::new(value))
    }
}

impl<T> Deref for MainThread<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Drop for MainThread<T> {
    fn drop(&mut self) {
        // SAFETY: the field is not used again.
        let value = unsafe { ManuallyDrop::take(&mut self.0) };
        if !is_main() {
            let value = Self::new(value);
            glib::idle_add_once(move || drop(value));
        }
    }
}

/// A callback that any thread may call or drop. It always runs on GTK's thread.
#[derive(Clone)]
pub(crate) struct Relay(Arc<MainThread<Box<dyn Fn()>>>);

impl Relay {
    pub fn new(callback: impl Fn() + 'static) -> Self {
        Self(Arc::new(MainThread::new(Box::new(callback))))
    }

    pub fn call(&self) {
        if is_main() {
            (self.0)();
        } else {
            let relay = self.clone();
            glib::idle_add_once(move || relay.call());
        }
    }
}
