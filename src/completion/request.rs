//! One source's part in completing one word: when to ask it, and which of its answers to show.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::Duration,
};

use gtk::{
    gio,
    glib::{self, clone},
    prelude::*,
};

use super::{
    answer::{Answer, Listener},
    matches::Splice,
    place::Place,
    scoring::Scoring,
};
use crate::{Reason, Source, source::SourceExt, util::Task};

/// How many answers are followed while the newest is still empty.
const MAX_ANSWERS: usize = 4;

/// Wakes the flow, passing on a list's change if that is the cause.
pub(super) type Waker = Rc<dyn Fn(Option<(&gio::ListModel, Splice)>)>;

pub(super) struct Request {
    pub source: Source,
    pub scoring: Scoring,
    place: RefCell<Place>,
    /// Oldest first. Older ones are cancelled, but stand in until a newer one has something, so
    /// that the list neither empties nor flickers between a keystroke and its reply.
    answers: RefCell<Vec<Rc<Answer>>>,
    /// The source is to be asked once `debounce` has run out.
    to_ask: Cell<bool>,
    debounce: Task,
    ended: Cell<bool>,
    wake: Waker,
}

impl Request {
    pub fn new(source: Source, place: Place, wake: Waker) -> Rc<Self> {
        Rc::new(Self {
            source,
            scoring: Scoring::default(),
            place: RefCell::new(place),
            answers: RefCell::default(),
            to_ask: Cell::default(),
            debounce: Task::default(),
            ended: Cell::default(),
            wake,
        })
    }

    pub fn place(&self) -> Place {
        self.place.borrow().clone()
    }

    fn newest(&self) -> Option<Rc<Answer>> {
        self.answers.borrow().last().cloned()
    }

    /// Moves on to a new run. With `afresh`, even a complete list is asked for again.
    pub fn update(&self, place: Place, afresh: bool) {
        let context = place.context.clone();
        self.place.replace(place);
        self.scoring.restart();
        self.debounce.cancel();
        self.to_ask
            .set(afresh || !self.newest().is_some_and(|answer| answer.covers(&context.filter())));
        let delay = self.source.delay();
        if self.to_ask.get() && delay > 0 && context.reason() != Reason::Request {
            let wake = self.wake.clone();
            self.debounce.after(Duration::from_millis(delay.into()), move || wake(None));
        }
        if let Some(hooks) = self.source.hooks() {
            hooks.follow(Some(&context));
        }
    }

    /// The list step, if it is due.
    pub fn ask(self: &Rc<Self>) {
        if self.debounce.is_pending() || !self.to_ask.take() {
            return;
        }
        let Place { context, trigger, .. } = self.place();
        let list = self.source.autocompletion_list_for_trigger(&context, &trigger);
        let mut older = self.answers.take();
        let answer = match older.iter().position(|answer| answer.list == list) {
            Some(same) => older.remove(same),
            None => Rc::new(Answer::new(list, &self.listener())),
        };
        answer.returned_for(&context);
        let mut answers = older.clone();
        answers.push(answer);
        if answers.len() > MAX_ANSWERS {
            answers.remove(1);
        }
        self.answers.replace(answers);
        self.scoring.restart();
        older.iter().for_each(|answer| answer.cancel());
        if self.ended.get() {
            self.end();
        }
    }

    fn listener(self: &Rc<Self>) -> Listener {
        Rc::new(clone!(
            #[weak(rename_to = request)]
            self,
            move |list: &gio::ListModel, splice: Option<Splice>| {
                if splice.is_some() {
                    request.scoring.list_changed(list);
                }
                (request.wake)(splice.map(|splice| (list, splice)));
            }
        ))
    }

    /// The list to show: the newest, unless it is still empty and an older one is not.
    pub fn list(&self) -> Option<gio::ListModel> {
        let answers = self.answers.borrow().clone();
        let newest = answers.len().checked_sub(1)?;
        let ready = |at: &usize| {
            answers[*at].list.n_items() > 0 || *at == newest && !answers[*at].is_loading()
        };
        let shown = (0..=newest).rfind(ready)?;
        self.answers
            .borrow_mut()
            .retain(|answer| !answers[..shown].iter().any(|older| Rc::ptr_eq(older, answer)));
        Some(answers[shown].list.clone())
    }

    pub fn is_loading(&self) -> bool {
        self.to_ask.get() || self.newest().is_some_and(|answer| answer.is_loading())
    }

    pub fn new_error(&self) -> Option<glib::Error> {
        self.newest()?.new_error()
    }

    pub fn end(&self) {
        self.ended.set(true);
        self.to_ask.set(false);
        self.debounce.cancel();
        self.answers.take().iter().for_each(|answer| answer.cancel());
    }
}
