//! The one way into the app: its virtual methods and its signal handlers.
//!
//! The app may do anything there, such as edit the text, close the list or destroy the view. So the
//! gate lets only one job run at a time, and queues what the app asks for meanwhile. A virtual
//! method is called through a [`AppCalls`], which reports when the rest of the job has become
//! pointless.
//!
//! A job ends in three steps: it finishes its work, it makes the result public all at once, and only
//! then it emits the signals. No `RefCell` is borrowed across a call into the app.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    rc::Rc,
};

use super::job::Job;
use crate::{editor::Text, text::journal::Revision};

/// After this many jobs in a row that each made the app ask for another, with no input of the user's
/// between them, the app is going round in circles.
const MAX_ECHOES: u32 = 16;

/// What is running.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Running {
    #[default]
    Nothing,
    /// A job, and so the virtual methods that it calls.
    Job,
    /// The signals that announce what a job has done.
    Signals,
}

#[derive(Default)]
pub(crate) struct Gate {
    running: Cell<Running>,
    queue: RefCell<VecDeque<Job>>,
    /// The app has closed the list since the current job began.
    closed: Cell<bool>,
    /// The app has asked for something since the current job began.
    echoed: Cell<bool>,
    echoes: Cell<u32>,
}

/// The app has edited the text or closed the list during a call, so the job must stop.
pub(crate) struct Interrupted;

impl Gate {
    pub fn running(&self) -> Running {
        self.running.get()
    }

    /// Notes that the user or the app wants something. Returns false if that has to be ignored,
    /// because the app only ever answers our signals with more of the same.
    pub fn admit(&self) -> bool {
        if self.running() == Running::Nothing {
            self.echoes.set(0);
        } else {
            self.echoed.set(true);
        }
        !self.is_circling()
    }

    fn is_circling(&self) -> bool {
        self.echoes.get() > MAX_ECHOES
    }

    pub fn enqueue(&self, job: Job) {
        self.closed.update(|closed| closed || matches!(job, Job::Hide | Job::Reset));
        let mut queue = self.queue.borrow_mut();
        if job == Job::Reset {
            // What was asked for until now was meant for the old text.
            queue.clear();
        }
        queue.push_back(job);
    }

    pub fn enqueue_first(&self, job: Job) {
        self.queue.borrow_mut().push_front(job);
    }

    /// Runs the queued jobs, and those that they lead to, unless a job is running already.
    pub fn drain(&self, mut perform: impl FnMut(Job)) {
        while self.running() == Running::Nothing {
            let Some(job) = self.queue.borrow_mut().pop_front() else { return };
            self.closed.set(false);
            self.running.set(Running::Job);
            perform(job);
            self.running.set(Running::Nothing);
            if self.echoed.take() && !self.is_circling() {
                self.echoes.update(|echoes| echoes + 1);
                if self.is_circling() {
                    let mut queue = self.queue.borrow_mut();
                    queue.retain(|job| *job == Job::Reset);
                    queue.push_back(Job::Hide);
                }
            }
        }
    }

    /// Runs the app's handlers. The state that they can read must be whole.
    pub fn signal(&self, emit: impl FnOnce()) {
        let before = self.running.replace(Running::Signals);
        emit();
        self.running.set(before);
    }

    /// Starts a series of calls that hold only while `text` stays as it is now.
    pub fn app_calls(&self, text: Rc<dyn Text>) -> AppCalls<'_> {
        AppCalls { gate: self, revision: text.revision(), text }
    }
}

pub(crate) struct AppCalls<'a> {
    gate: &'a Gate,
    pub text: Rc<dyn Text>,
    revision: Revision,
}

impl AppCalls<'_> {
    /// Runs code of the app's.
    pub fn call<T>(&self, call: impl FnOnce() -> T) -> Result<T, Interrupted> {
        let result = call();
        self.check().map(|()| result)
    }

    pub fn check(&self) -> Result<(), Interrupted> {
        let holds = !self.gate.closed.get() && self.text.revision() == self.revision;
        if holds { Ok(()) } else { Err(Interrupted) }
    }
}
