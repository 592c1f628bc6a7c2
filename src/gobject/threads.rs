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

/// Whether this is known to be GTK's thread, so that no other will run the main loop for long.
pub(super) fn is_claimed_main() -> bool {
    MAIN.get() == Some(&thread::current().id())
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

/// A value that any thread may hold and drop, but that only the thread which made it can reach.
/// That is GTK's, unless the app has made a mistake. A default value is made when it is first used.
pub(crate) struct MainThread<T: 'static>(OnceLock<(ThreadId, ManuallyDrop<T>)>);

// SAFETY: the value is lent to, and dropped by, only the thread that has made it.
unsafe impl<T> Send for MainThread<T> {}
// SAFETY: as above.
unsafe impl<T> Sync for MainThread<T> {}

impl<T> MainThread<T> {
    pub fn new(value: T) -> Self {
        Self(OnceLock::from((thread::current().id(), ManuallyDrop::new(value))))
    }

    /// The value, unless this is another thread.
    pub fn here(&self) -> Option<&T> {
        let (owner, value) = self.0.get()?;
        (*owner == thread::current().id()).then_some(value)
    }
}

impl<T> Default for MainThread<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T: Default> Deref for MainThread<T> {
    type Target = T;

    /// Another thread gets a warning, and a default value that nothing else sees.
    fn deref(&self) -> &T {
        if self.0.get().is_none() && is_main() {
            self.0.get_or_init(|| (thread::current().id(), ManuallyDrop::default()));
        }
        self.here().unwrap_or_else(|| {
            warning!("This call was ignored, because it must be made on GTK's thread");
            Box::leak(Box::default())
        })
    }
}

impl<T> Drop for MainThread<T> {
    fn drop(&mut self) {
        let Some((owner, value)) = self.0.take() else { return };
        if owner == thread::current().id() {
            drop(ManuallyDrop::into_inner(value));
        } else if !is_claimed_main() {
            let value = Self(OnceLock::from((owner, value)));
            glib::idle_add_once(move || drop(value));
        }
        // Otherwise a worker has made it, and it cannot be sent back there.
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
        if let Some(callback) = self.0.here() {
            callback();
        } else if !is_claimed_main() {
            let relay = self.clone();
            glib::idle_add_once(move || relay.call());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn another_thread_can_neither_reach_nor_free_the_value() {
        let shared = Rc::new(());
        let held = Arc::new(MainThread::new(shared.clone()));
        assert!(held.here().is_some());
        assert!(thread::spawn(move || held.here().is_none()).join().unwrap());
        assert_eq!(Rc::strong_count(&shared), 2);
    }
}
