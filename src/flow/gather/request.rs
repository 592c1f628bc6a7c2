//! One source's part in completing one word: when to ask it, and which of its answers to show.

use std::{rc::Rc, time::Duration};

use gtk::{gio, prelude::*};

use super::{
    listing::Scored,
    returned::ReturnedList,
    scoring::{Scoring, Slice},
    spaces::{Spaces, Verdict},
};
use crate::{
    flow::{
        jobs::{
            gate::{AppCalls, Interrupted},
            job::{Job, Message, Sender},
            notification::Notification,
        },
        search::place::Place,
        states::machine::Cause,
    },
    gobject::{SLICE, Task},
    source::{SourceExt, context::Context},
};

/// How many answers are followed while the newest is still empty.
const MAX_ANSWERS: usize = 4;

pub(crate) struct Request {
    pub place: Place,
    pub scoring: Scoring,
    /// Oldest first. Older ones are cancelled, but stand in until a newer one has something, so
    /// that the list neither empties nor flickers between a keystroke and its reply.
    answers: Vec<ReturnedList>,
    /// The source is to be asked once `debounce` has run out.
    to_ask: bool,
    debounce: Task,
    spaces: Spaces,
    sender: Sender,
}

impl Request {
    pub fn new(place: Place, sender: Sender) -> Self {
        let (scoring, debounce, spaces) = Default::default();
        Self { place, scoring, answers: Vec::new(), to_ask: false, debounce, spaces, sender }
    }

    /// Whether `place` is this one, with the same filter. An input method's commit gives that.
    pub fn is_unchanged_at(&self, place: &Place) -> bool {
        self.place.is_same_word(place) && self.place.context.filter() == place.context.filter()
    }

    /// Goes on at such a place, with the answers and the hits that it has.
    pub fn carry_on(&mut self, place: Place, notifications: &mut Vec<Notification>) {
        let answer = self.place.answer.clone();
        self.place.go_on_as(place);
        self.place.answer = answer;
        self.tell_source(Some(&self.place.context), notifications);
    }

    /// Moves on to a new run.
    pub fn update(&mut self, place: Place, cause: Cause, notifications: &mut Vec<Notification>) {
        self.place.go_on_as(place);
        let Place { source, context, .. } = &self.place;
        self.scoring.restart();
        self.debounce.cancel();
        self.to_ask = cause != Cause::Editing
            || source.prefiltered()
            || !self.answers.last().is_some_and(|it| it.covers(&context.filter()));
        if self.to_ask && source.delay() > 0 && !cause.is_request() {
            self.ask_after(Duration::from_millis(source.delay().into()));
        }
        self.tell_source(Some(context), notifications);
    }

    fn ask_after(&self, delay: Duration) {
        let sender = self.sender.clone();
        self.debounce.after(delay, move || sender(Message::Do(Job::Step(SLICE))));
    }

    fn tell_source(&self, context: Option<&Context>, notifications: &mut Vec<Notification>) {
        self.place.source.private().follow(context);
        notifications.push(Notification::Followed(self.place.source.clone()));
    }

    /// Takes the list step if it is due, and points the scoring at the answer to show.
    pub fn catch_up(
        &mut self,
        app: &AppCalls,
        notifications: &mut Vec<Notification>,
    ) -> Result<(), Interrupted> {
        self.place.catch_up();
        while self.to_ask && !self.debounce.is_pending() {
            self.report_error(notifications);
            let Some(stop) = self.spaces.stop_in(&self.place) else {
                self.to_ask = false;
                self.ask(&self.place.context.clone(), notifications);
                app.check()?;
                break;
            };
            let Some(answer) = self.answers.last().filter(|it| it.filter == stop.context.filter())
            else {
                self.tell_source(Some(&stop.context), notifications);
                self.ask(&stop.context, notifications);
                self.tell_source(Some(&self.place.context), notifications);
                app.check()?;
                continue;
            };
            match self.spaces.judge(app, answer, [&stop, &self.place])? {
                Verdict::GoOn => (),
                Verdict::Stop => self.to_ask = false,
                Verdict::StillLoading => break,
                Verdict::StillScoring => self.ask_after(Duration::from_millis(1)),
            }
        }
        let list = self.list_to_show();
        self.scoring.set_list(list);
        self.renew_answer();
        self.report_error(notifications);
        app.check()
    }

    /// Asks for the source's answer again if the filter or the list is another.
    fn renew_answer(&mut self) {
        if self.scoring.take_restart() {
            let Place { source, context, .. } = &self.place;
            self.place.answer = Rc::new(source.private().answer(context, self.scoring.list()));
        }
    }

    fn report_error(&mut self, notifications: &mut Vec<Notification>) {
        let error = self.answers.last_mut().and_then(ReturnedList::new_error);
        notifications
            .extend(error.map(|error| Notification::Failed(self.place.source.clone(), error)));
    }

    /// The answer is kept even if the source interrupts the job, so that it gets cancelled.
    fn ask(&mut self, context: &Context, notifications: &mut Vec<Notification>) {
        let Place { source, trigger, .. } = &self.place;
        let list = source.autocompletion_list_for_trigger(context, trigger);
        let mut answer = match self.answers.iter().position(|answer| answer.list == list) {
            Some(same) => self.answers.remove(same),
            None => ReturnedList::new(list, &self.sender),
        };
        answer.returned_for(context);
        self.cancel_answers(notifications);
        self.answers.push(answer);
        if self.answers.len() > MAX_ANSWERS {
            self.answers.remove(1);
        }
        self.spaces.restart();
        self.scoring.restart();
    }

    /// The newest list, unless it is still empty and an older one is not.
    fn list_to_show(&mut self) -> Option<gio::ListModel> {
        let newest = self.answers.len().checked_sub(1)?;
        let shown = (0..=newest).rfind(|at| {
            let answer = &self.answers[*at];
            answer.list.n_items() > 0 || *at == newest && !answer.is_loading()
        })?;
        self.answers.drain(..shown);
        Some(self.answers[0].list.clone())
    }

    /// The list that is scored and its hits, once there are any.
    pub fn scored(&self) -> Option<Scored<'_>> {
        let (list, hits) = (self.scoring.list()?, self.scoring.hits()?);
        let is_newest = !self.to_ask && self.answers.last().is_some_and(|it| it.list == *list);
        let is_as_given = is_newest && self.place.source.prefiltered();
        Some(Scored { place: &self.place, list, hits, is_as_given })
    }

    /// Scores for one slice. Returns whether there are new hits.
    pub fn score(
        &mut self,
        slice: &Slice,
        notifications: &mut Vec<Notification>,
    ) -> Result<bool, Interrupted> {
        let is_new = self.scoring.advance(&self.place, slice)?;
        let has_items = self.scoring.list().is_some_and(|list| list.n_items() > 0);
        // An opening quote that no item has is not part of the name.
        let unmatched = is_new && has_items && !self.scoring.has_hits();
        let Some(inner) = unmatched.then(|| self.place.inside_quote()).flatten() else {
            return Ok(is_new);
        };
        self.carry_on(inner, notifications);
        self.scoring.restart();
        self.renew_answer();
        self.score(slice, notifications)
    }

    pub fn has_failed(&self) -> bool {
        self.answers.last().is_some_and(|it| it.error().is_some())
    }

    pub fn is_loading(&self) -> bool {
        self.to_ask || self.answers.last().is_some_and(ReturnedList::is_loading)
    }

    fn cancel_answers(&mut self, notifications: &mut Vec<Notification>) {
        let cancellables = self.answers.iter_mut().flat_map(|it| it.cancellables.drain(..));
        notifications.extend(cancellables.map(Notification::Cancelled));
    }

    pub fn end(mut self, notifications: &mut Vec<Notification>) {
        self.cancel_answers(notifications);
        self.tell_source(None, notifications);
    }
}
