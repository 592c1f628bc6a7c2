//! From an edit to rows on screen, and from a chosen row back into the text.
//!
//! Say that the text is `hi @` and the user types `a`.
//!
//! | Folder | What happens there |
//! |---|---|
//! | `jobs` | Nothing runs inside the signal of the edit. It is noted, and before the next event a job looks at it. |
//! | `states` | The edit was typing and the list is closed, so the table says to search. |
//! | `search` | Each source says where it completes. The one for mentions gives the range `@a`, with the filter `a`. |
//! | `gather` | That source's list is scored in slices. `anna` and `amir` match, and are merged with the matches of other sources. |
//! | `show` | The popover gets its rows. Then the new state becomes public all at once, and the signals go out. |
//! | `insert` | Enter replaces `a` with `anna`. With inline completion, text goes in on trial before that. |
//!
//! `driver` takes each job through those stages. [`Flow`] is the front door: it takes messages,
//! queues jobs, and tells the app what each job has done.
//!
//! These words have one meaning throughout:
//!
//! | Word | Meaning |
//! |---|---|
//! | Place | Where one source completes: its trigger, its range and its filter |
//! | Lookup | All that belongs to the thing being completed, from its first search until the list closes |
//! | Listing | The matches of all sources at one moment, in their order |
//! | Trial | A suggestion that is in the text, and is either kept or taken back |
//! | Slice | A few milliseconds of work, after which events and frames go first |

mod driver;
mod gather;
pub(crate) mod history;
mod insert;
mod jobs;
mod search;
mod settings;
mod show;
mod states;

use std::{
    cell::{Cell, OnceCell},
    rc::{Rc, Weak},
};

use driver::{Driver, JobContext};
use gtk::{glib, prelude::*};
use jobs::{
    gate::{Gate, Running},
    job::{Message, Sender},
};
pub(crate) use jobs::{
    job::{By, Command, Job, Outcome},
    notification::Notification,
};
use search::choices::ChoiceSource;
pub use settings::{AcceptKeys, Activation};
pub(crate) use settings::{Settings, with_options};
pub(crate) use show::matches::Matches;
use show::{status::Status, widgets::Widgets};
use states::machine;

use crate::{
    editor::{Editor, EditorEvent, Input},
    gobject::{RETRY, SLICE, Task},
    source::Source,
};

/// The completion, as its flow sees it.
pub(crate) trait Host {
    /// A reference that keeps the completion alive while a job runs.
    fn hold(&self) -> Option<glib::Object>;
    fn settings(&self) -> Settings;
    /// Has the keys follow the list, before any notification says that it has come or gone.
    fn set_takes_keys(&self, takes_keys: bool);
    fn announce(&self, notification: Notification);
}

pub(crate) struct Flow {
    pub status: Status,
    pub widgets: Rc<Widgets>,
    gate: Gate,
    /// It is taken out for each job, so nothing that the app calls meanwhile can reach it.
    driver: Cell<Option<Driver>>,
    options_changed: Cell<bool>,
    /// The running job follows a change of the options.
    refreshing: Cell<bool>,
    /// The widget has had the focus ever since it last took it.
    entered: Cell<bool>,
    /// The last job has left text on trial.
    has_trial: Cell<bool>,
    opening: Task,
    /// The user is clicking elsewhere, and that has not made the app use the list or the text yet.
    is_clicked_away: Cell<bool>,
    closing: Task,
    choices: OnceCell<Source>,
    next_step: Task,
    late_delay: Task,
    warm_up: Task,
    host: Box<dyn Host>,
    sender: Sender,
}

impl Flow {
    pub fn new(host: impl Host + 'static, matches: &Matches) -> Rc<Self> {
        Rc::new_cyclic(|flow: &Weak<Self>| {
            let (flow, widgets) = (flow.clone(), Rc::<Widgets>::default());
            let sender: Sender = Rc::new(move |message| {
                if let Some(flow) = flow.upgrade() {
                    flow.receive(message);
                }
            });
            Self {
                status: Status { matches: matches.clone(), ..Status::default() },
                driver: Cell::new(Some(Driver::new(widgets.clone(), sender.clone()))),
                widgets,
                gate: Gate::default(),
                options_changed: Cell::default(),
                refreshing: Cell::default(),
                entered: Cell::default(),
                has_trial: Cell::default(),
                opening: Task::default(),
                is_clicked_away: Cell::default(),
                closing: Task::default(),
                choices: OnceCell::new(),
                next_step: Task::default(),
                late_delay: Task::default(),
                warm_up: Task::default(),
                host: Box::new(host),
                sender,
            }
        })
    }

    /// Whether the popover shows. A handler may have taken it away since that was announced.
    pub fn is_active(&self) -> bool {
        self.status.active.get() && self.widgets.is_showing()
    }

    /// Whether the keys that work in a list have a meaning.
    pub fn takes_keys(&self) -> bool {
        self.status.takes_keys.get() && self.is_active() == self.status.active.get()
    }

    pub fn sources(&self) -> Vec<crate::source::Source> {
        self.host.settings().sources
    }

    pub fn has_trial(&self) -> bool {
        self.has_trial.get()
    }

    pub fn set_editor(&self, editor: Option<Rc<dyn Editor>>) {
        self.hear(EditorEvent::Reset);
        self.widgets.set_editor(editor);
        self.entered.set(false);
        // The driver reads the new text's journal from here on.
        self.request(Job::Reset);
        self.warm_up();
    }

    /// Takes an event of the editor's.
    pub fn hear(&self, event: EditorEvent) {
        match event {
            EditorEvent::Edited => {
                self.stay_open();
                self.receive(Message::Changed);
            }
            EditorEvent::Before(input) => drop(self.before_input(input)),
            EditorEvent::Entered => {
                self.sources().iter().for_each(Source::forget_long_lists);
                if !self.entered.replace(true) && self.host.settings().open_on_focus {
                    // The click that gives the focus has yet to place the caret.
                    let sender = self.sender.clone();
                    self.opening.after_frames(move || sender(Message::Do(Job::Focused)));
                }
                self.receive(Message::Changed);
                self.warm_up();
            }
            EditorEvent::TokensChanged => self.receive(Message::Do(Job::TokensChanged)),
            EditorEvent::OtherBuffer => self.host.announce(Notification::Changed("token-tag")),
            EditorEvent::Offered => drop(self.request(Job::Command(Command::Show))),
            EditorEvent::Left => {
                // While another window has the keys, the widget is still the focus of its own.
                let widget = self.widgets.editor().and_then(|editor| editor.widget());
                let stays = widget.is_some_and(|it| it.is_focus() && it.is_mapped());
                self.entered.update(|entered| entered && stays);
                self.request(Job::Hide);
            }
            EditorEvent::Reset | EditorEvent::Destroyed => self.widgets.without_popover(|| {
                self.request(Job::Reset);
            }),
        }
    }

    /// Ends a trial, if there is one, before the widget acts on `input`. That cannot wait for a job
    /// that is running, so the trial then ends once the input has had its effect.
    pub fn before_input(&self, input: Input) -> Outcome {
        let is_due = self.has_trial.get() && self.gate.running() == Running::Nothing;
        if is_due { self.request(Job::Before(input)) } else { Outcome::Nothing }
    }

    pub fn begin_click_elsewhere(&self) {
        self.is_clicked_away.set(true);
    }

    /// Closes the list once the click has had its effect, unless that was to type or to use the list.
    pub fn end_click_elsewhere(&self) {
        if self.is_clicked_away.take() {
            let sender = self.sender.clone();
            self.closing.after_frames(move || sender(Message::Do(Job::Hide)));
        }
    }

    fn stay_open(&self) {
        self.is_clicked_away.set(false);
        self.closing.cancel();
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
        if self.widgets.editor().is_some() {
            self.receive(Message::Changed);
        }
    }

    /// Does `job` now. From within a handler, it is done once the handlers have returned, and the
    /// outcome is a forecast.
    pub fn request(&self, job: Job) -> Outcome {
        if matches!(job, Job::Command(_) | Job::Select(_)) {
            self.stay_open();
        }
        let accepts = matches!(job, Job::Command(Command::Accept(_)));
        let closes = matches!(job, Job::Hide | Job::Reset);
        // While a virtual method runs, the rows that there will be to accept are not known yet.
        if accepts && self.gate.running() == Running::Job || !self.gate.admit() && !closes {
            return Outcome::Nothing;
        }
        let forecast = !accepts || self.takes_keys() && self.status.selected.get().is_some();
        self.run(job).unwrap_or(forecast.into())
    }

    fn receive(&self, message: Message) {
        let idle = self.gate.running() == Running::Nothing;
        match message {
            // These need not wait for a job that is running, since it ends with the same work.
            Message::Do(Job::Painted | Job::Repair) if !idle => (),
            // A handler is running a main loop in the middle of an edit.
            Message::Do(job @ (Job::Step(_) | Job::DelayOver)) if self.is_text_busy() => {
                let sender = self.sender.clone();
                let retry = if job == Job::DelayOver { &self.late_delay } else { &self.next_step };
                retry.after(RETRY, move || sender(Message::Do(job)));
            }
            Message::Do(
                job @ (Job::Step(_)
                | Job::DelayOver
                | Job::Painted
                | Job::Repair
                | Job::TokensChanged),
            ) => {
                self.run(job);
            }
            Message::Do(job) => drop(self.request(job)),
            Message::Changed => {
                let sender = self.sender.clone();
                let step = move || sender(Message::Do(Job::Step(SLICE)));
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

    fn is_text_busy(&self) -> bool {
        self.widgets.editor().is_some_and(|editor| editor.text().is_busy())
    }

    /// Returns the outcome of `job`, unless it has to wait for the job that is running.
    fn run(&self, job: Job) -> Option<Outcome> {
        // A completion or a widget that the app destroys stays whole until its job is done.
        let _held = (self.host.hold(), self.widgets.editor().and_then(|editor| editor.widget()));
        let mut outcome = None;
        self.gate.enqueue(job);
        self.gate.drain(|job| {
            let Some(mut driver) = self.driver.take() else { return };
            let (done, takes_keys) = self.perform(&mut driver, job);
            outcome.get_or_insert(done);
            self.has_trial.set(driver.on_trial().is_some());
            self.announce(&mut driver, takes_keys);
            self.driver.set(Some(driver));
        });
        outcome
    }

    /// Also returns whether the keys that work in a list have a meaning afterwards.
    fn perform(&self, driver: &mut Driver, job: Job) -> (Outcome, bool) {
        let Some(editor) = self.widgets.editor() else {
            driver.close(machine::ListEvent::Reset);
            return (Outcome::Nothing, false);
        };
        self.refreshing.set(self.options_changed.get());
        let (mut settings, options_changed) = (self.host.settings(), &self.options_changed);
        if editor.text().choices().is_some() {
            settings.sources = vec![self.choices.get_or_init(ChoiceSource::source).clone()];
            (settings.history, settings.replace_word) = (None, false);
        }
        let context = JobContext { gate: &self.gate, editor, settings, options_changed };
        (driver.perform(job, &context), driver.takes_keys(&context.settings))
    }

    /// Makes the driver's state the public one, and only then emits the signals.
    fn announce(&self, driver: &mut Driver, takes_keys: bool) {
        let loading = driver.is_loading();
        if let Some(word) = driver.word() {
            word.repair();
        }
        let word = driver.word().map(|word| &*word);
        let (took_keys, showing) =
            (self.status.takes_keys.replace(takes_keys), self.widgets.is_showing());
        let (swap, changes) = self.status.update(word, showing, loading);
        self.gate.signal(|| {
            if let Some(swap) = swap {
                self.status.matches.announce(swap);
            }
            if takes_keys != took_keys {
                self.host.set_takes_keys(takes_keys);
            }
            if driver.notifications.iter().any(|it| matches!(it, Notification::Failed(..))) {
                self.widgets.speaker.failed();
            }
            if !showing {
                self.widgets.speaker.closed();
            }
            let notifications = changes.into_iter().chain(driver.notifications.drain(..));
            notifications.for_each(|it| self.host.announce(it));
        });
        // A handler may have taken items out of a source's list.
        if driver.word().is_some_and(|word| word.listing.is_damaged()) {
            self.gate.enqueue_first(Job::Repair);
        }
    }

    /// Does in idle moments what a first list would otherwise wait for, one slice at a time.
    fn warm_up(&self) {
        if self.widgets.editor().is_none() {
            return;
        }
        let sender = self.sender.clone();
        self.warm_up.when_quiet(move || sender(Message::WarmUp));
    }

    /// Returns whether there may be more to do.
    fn warm_up_slice(&self) -> bool {
        let editor = self.widgets.editor().filter(|editor| editor.has_focus());
        let Some(widget) = editor.and_then(|editor| editor.widget()) else { return false };
        if self.widgets.popover().is_none() {
            // With its styles and fonts, the popover takes as long as a first list may take in all.
            let Some(popover) = self.widgets.make_popover(&self.sender) else { return false };
            popover.warm_up();
            return true;
        }
        let sources = self.host.settings().sources;
        sources.iter().any(|source| source.warm_up(&widget))
    }
}
