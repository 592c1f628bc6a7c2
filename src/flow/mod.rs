//! From an edit to rows on screen, and from a chosen row back into the text.
//!
//! ```text
//! editor ─▶ gate ─▶ driver ⇄ machine
//!                     │
//!                     ├─▶ search ─▶ word (requests ─▶ scoring ─▶ listing) ─▶ presenter ─▶ popover
//!                     ╰─▶ status and news ─▶ the app's handlers
//! ```
//!
//! Nothing runs inside the signal of an edit. The edit is noted, and one job looks at it before
//! the next event. [`Flow`] is the front door: it takes messages, queues jobs at the gate, and
//! tells the app what each job has done.

mod accept;
mod answer;
mod choices;
mod driver;
mod edits;
mod gate;
mod job;
mod listing;
mod machine;
mod matches;
mod news;
mod place;
mod presenter;
mod request;
mod row;
mod scoring;
mod search;
mod selection;
mod settings;
mod speech;
mod stage;
mod status;
mod suffix;
mod trial;
mod twins;
mod word;

use std::{
    cell::{Cell, OnceCell},
    rc::{Rc, Weak},
};

use driver::{Driver, Scene};
use gate::{Gate, Running};
use gtk::glib;
pub(crate) use job::{By, Command, Job, Outcome};
use job::{Inbox, Message};
pub(crate) use news::News;
pub(crate) use settings::Settings;
pub use settings::{AcceptKeys, Activation};
use stage::Stage;
use status::Status;

use crate::{
    editor::{Editor, Event},
    glue::{SLICE, Task},
    source::Source,
};

/// The completion, as its flow sees it.
pub(crate) trait Host {
    /// A reference that keeps the completion alive while a job runs.
    fn hold(&self) -> Option<glib::Object>;
    fn settings(&self) -> Settings;
    /// Has the keys follow the list, before any notification says that it has come or gone.
    fn set_engaged(&self, engaged: bool);
    fn announce(&self, news: News);
}

pub(crate) struct Flow {
    pub status: Status,
    pub stage: Rc<Stage>,
    gate: Gate,
    /// It is taken out for each job, so nothing that the app calls meanwhile can reach it.
    driver: Cell<Option<Driver>>,
    options_changed: Cell<bool>,
    /// The running job follows a change of the options.
    refreshing: Cell<bool>,
    /// The widget has had the focus ever since it last took it.
    entered: Cell<bool>,
    opening: Task,
    choices: OnceCell<Source>,
    next_step: Task,
    warm_up: Task,
    host: Box<dyn Host>,
    inbox: Inbox,
}

impl Flow {
    pub fn new(host: impl Host + 'static) -> Rc<Self> {
        Rc::new_cyclic(|flow: &Weak<Self>| {
            let (flow, stage) = (flow.clone(), Rc::<Stage>::default());
            let inbox: Inbox = Rc::new(move |message| {
                flow.upgrade().inspect(|flow| flow.receive(message));
            });
            Self {
                status: Status::default(),
                driver: Cell::new(Some(Driver::new(stage.clone(), inbox.clone()))),
                stage,
                gate: Gate::default(),
                options_changed: Cell::default(),
                refreshing: Cell::default(),
                entered: Cell::default(),
                opening: Task::default(),
                choices: OnceCell::new(),
                next_step: Task::default(),
                warm_up: Task::default(),
                host: Box::new(host),
                inbox,
            }
        })
    }

    /// Whether the popover shows. A handler may have taken it away since that was announced.
    pub fn is_active(&self) -> bool {
        self.status.active.get() && self.stage.is_showing()
    }

    /// Whether the keys that work in a list have a meaning.
    pub fn is_engaged(&self) -> bool {
        self.status.engaged.get() && self.is_active() == self.status.active.get()
    }

    pub fn set_editor(&self, editor: Option<Rc<dyn Editor>>) {
        self.hear(Event::Reset);
        self.stage.set_editor(editor);
        self.entered.set(false);
        self.warm_up();
    }

    /// Takes an event of the editor's.
    pub fn hear(&self, event: Event) {
        match event {
            Event::Edited => self.receive(Message::Changed),
            Event::Entered => {
                if !self.entered.replace(true) && self.host.settings().open_on_focus {
                    // The click that gives the focus has yet to place the caret.
                    let inbox = self.inbox.clone();
                    self.opening.when_idle(move || inbox(Message::Do(Job::Focused)));
                }
                self.warm_up();
            }
            Event::Offered => drop(self.request(Job::Command(Command::Show))),
            Event::Left => {
                self.entered.set(false);
                self.request(Job::Hide);
            }
            Event::Reset | Event::Destroyed => self.stage.without_popover(|| {
                self.request(Job::Reset);
            }),
        }
    }

    /// Has an open list follow a change of the sources.
    pub fn sources_changed(&self) {
        self.options_changed.set(true);
        self.settings_changed();
        self.warm_up();
    }

    /// Has an open list follow a change of a source's options. An override that sets options is
    /// preparing the run that it is part of, and a handler may set the same ones after every run.
    /// Neither needs another run.
    pub fn options_changed(&self) {
        match self.gate.running() {
            Running::Job => (),
            Running::Signals if self.refreshing.get() => (),
            Running::Nothing | Running::Signals => self.sources_changed(),
        }
    }

    /// Has an open list follow a change of the completion's own properties.
    pub fn settings_changed(&self) {
        if self.stage.editor().is_some() {
            self.receive(Message::Changed);
        }
    }

    /// Does `job` now. From within a handler, it is done once the handlers have returned, and the
    /// outcome is a forecast.
    pub fn request(&self, job: Job) -> Outcome {
        let accepts = matches!(job, Job::Command(Command::Accept(_)));
        let closes = matches!(job, Job::Hide | Job::Reset);
        // While a virtual method runs, the rows that there will be to accept are not known yet.
        if accepts && self.gate.running() == Running::Job || !self.gate.admit() && !closes {
            return Outcome::Nothing;
        }
        let forecast = !accepts || self.is_engaged() && self.status.selected.get().is_some();
        self.run(job).unwrap_or(forecast.into())
    }

    fn receive(&self, message: Message) {
        let idle = self.gate.running() == Running::Nothing;
        match message {
            // These need not wait for a job that is running, since it ends with the same work.
            Message::Do(Job::Painted | Job::Repair) if !idle => (),
            Message::Do(job @ (Job::Step(_) | Job::DelayOver | Job::Painted | Job::Repair)) => {
                self.run(job);
            }
            Message::Do(job) => drop(self.request(job)),
            Message::Changed => {
                let inbox = self.inbox.clone();
                let step = move || inbox(Message::Do(Job::Step(SLICE)));
                match (self.gate.admit(), idle) {
                    (true, true) => self.next_step.soon(step),
                    // What the app changes during a job waits for events and frames, in case it
                    // changes something in every job.
                    (true, false) if !self.next_step.is_pending() => self.next_step.when_idle(step),
                    _ => (),
                }
            }
            Message::WarmUp => {
                if self.warm_up_slice() {
                    self.warm_up();
                }
            }
            Message::ListChanged => {
                self.receive(Message::Changed);
                self.receive(Message::Do(Job::Repair));
            }
        }
    }

    /// Returns the outcome of `job`, unless it has to wait for the job that is running.
    fn run(&self, job: Job) -> Option<Outcome> {
        // A completion or a widget that the app destroys stays whole until its job is done.
        let _held = (self.host.hold(), self.stage.editor().and_then(|editor| editor.widget()));
        let mut outcome = None;
        self.gate.enqueue(job);
        self.gate.drain(|job| {
            let Some(mut driver) = self.driver.take() else { return };
            let (done, engaged) = self.perform(&mut driver, job);
            outcome.get_or_insert(done);
            self.announce(&mut driver, engaged);
            self.driver.set(Some(driver));
        });
        outcome
    }

    /// Also returns whether the keys that work in a list have a meaning afterwards.
    fn perform(&self, driver: &mut Driver, job: Job) -> (Outcome, bool) {
        let Some(editor) = self.stage.editor() else {
            driver.close(machine::Event::Reset);
            return (Outcome::Nothing, false);
        };
        self.refreshing.set(self.options_changed.get());
        let (mut settings, options_changed) = (self.host.settings(), &self.options_changed);
        if editor.text().choices().is_some() {
            settings.sources =
                vec![self.choices.get_or_init(choices::ChoiceSource::source).clone()];
            (settings.history, settings.replace_word) = (None, false);
        }
        let scene = Scene { gate: &self.gate, editor, settings, options_changed };
        (driver.perform(job, &scene), driver.is_engaged(&scene.settings))
    }

    /// Makes the driver's state the public one, and only then emits the signals.
    fn announce(&self, driver: &mut Driver, engaged: bool) {
        let loading = driver.is_loading();
        driver.word().into_iter().for_each(word::Word::repair);
        let word = driver.word().map(|word| &*word);
        let (was_engaged, showing) =
            (self.status.engaged.replace(engaged), self.stage.is_showing());
        let (swap, changes) = self.status.update(word, showing, loading);
        self.gate.signal(|| {
            swap.into_iter().for_each(|swap| self.status.matches.announce(swap));
            if engaged != was_engaged {
                self.host.set_engaged(engaged);
            }
            if driver.news.iter().any(|news| matches!(news, News::Failed(..))) {
                self.stage.speaker.failed();
            }
            if !showing {
                self.stage.speaker.closed();
            }
            let news = changes.into_iter().chain(driver.news.drain(..));
            news.for_each(|news| self.host.announce(news));
        });
        // A handler may have taken items out of a source's list.
        if driver.word().is_some_and(|word| word.listing.is_damaged()) {
            self.gate.enqueue_first(Job::Repair);
        }
    }

    /// Does in idle moments what a first list would otherwise wait for, one slice at a time.
    fn warm_up(&self) {
        if self.stage.editor().is_none() {
            return;
        }
        let inbox = self.inbox.clone();
        self.warm_up.when_quiet(move || inbox(Message::WarmUp));
    }

    /// Returns whether there may be more to do.
    fn warm_up_slice(&self) -> bool {
        let editor = self.stage.editor().filter(|editor| editor.has_focus());
        let Some(widget) = editor.and_then(|editor| editor.widget()) else { return false };
        if self.stage.popover().is_none() {
            // With its styles and fonts, the popover takes as long as a first list may take in all.
            return self.stage.make_popover(&self.inbox).inspect(|it| it.warm_up()).is_some();
        }
        let sources = self.host.settings().sources;
        sources.iter().any(|source| source.warm_up(&widget))
    }
}
