//! All that belongs to the word being completed: its requests, their matches and the selection.
//! Closing the list drops it, so nothing needs resetting.

use std::{
    rc::Rc,
    time::{Duration, Instant},
};

use gtk::prelude::*;

use super::{
    choice, duplicates,
    listing::{Candidate, Listing, MOST_DIMMED, NEAR},
    preselection::{Standing, standing},
    request::Request,
    scoring::Slice,
    selection::{Scroll, Selection},
};
use crate::{
    flow::{
        jobs::{
            gate::{AppCalls, Interrupted},
            job::{Job, Message, Sender},
            notification::Notification,
        },
        search::{place::Place, sources::Search},
        settings::Settings,
        states::machine::Cause,
    },
    gobject::{SLICE, Task},
    source::{SMALL_LIST, SourceExt, context::Reason},
};

/// How long the rows of the last filter may stay, and how long loading goes unmentioned.
const GRACE: Duration = Duration::from_millis(120);

/// How long one slice may score.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub deadline: Instant,
    /// The sources share at least this much, however late it is.
    pub least: Duration,
}

/// How the listing stands to the requests.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Age {
    Current,
    /// Some request has hits that are not in it yet.
    Behind,
    /// It is that of an older filter.
    Stale,
}

pub(crate) struct Lookup {
    requests: Vec<Request>,
    pub opened_by: Cause,
    pub listing: Rc<Listing>,
    pub selection: Selection,
    /// The row that the user has chosen since the last key, while its source does not list it.
    pub missing: Option<Candidate>,
    age: Age,
    /// Some source had not answered yet, as of the last slice.
    pub waiting: bool,
    /// An arrow leads to a row that is still being ranked or loaded: whether it points down, and pages.
    pub far_step: Option<(bool, bool)>,

    /// The next listing, while its top rows are being ranked.
    staged: Option<Listing>,
    grace: Task,
    next_slice: Task,
    sender: Sender,
}

impl Lookup {
    pub fn new(sender: Sender) -> Self {
        Self {
            requests: Vec::new(),
            opened_by: Cause::Editing,
            listing: Rc::default(),
            selection: Selection::default(),
            missing: None,
            age: Age::Current,
            waiting: false,
            far_step: None,

            staged: None,
            grace: Task::default(),
            next_slice: Task::default(),
            sender,
        }
    }

    pub fn places(&self) -> impl Iterator<Item = &Place> {
        self.requests.iter().map(|request| &request.place)
    }

    pub fn selected(&self) -> Option<Candidate> {
        self.listing.get(self.selection.position?)
    }

    /// Where an arrow leads, past the rows that are dimmed. See [`Selection::moved`].
    pub fn step(&self, down: bool, stride: Option<u32>) -> Option<u32> {
        let (count, can_take) = (self.listing.len(), |at: &u32| self.listing.can_take(*at));
        let onward = |at: &u32, down| {
            let next = Selection { position: Some(*at), ..self.selection }.moved(
                count,
                down,
                stride.map(|_| 1),
            );
            next.filter(|next| next != at)
        };
        let first = self.selection.moved(count, down, stride);
        let search = |down| {
            std::iter::successors(first, |at| onward(at, down))
                .take(MOST_DIMMED.min(count) as usize)
                .find(can_take)
        };
        search(down).or_else(|| search(!down))
    }

    /// What to say where nothing matches. A space after no match ends the query.
    pub fn empty_text(&self) -> Option<gtk::glib::GString> {
        let is_open = |it: &&Request| {
            !it.has_failed() && !it.place.context.filter().ends_with(char::is_whitespace)
        };
        self.requests
            .iter()
            .filter(is_open)
            .find_map(|it| it.place.source.empty_text().filter(|it| !it.is_empty()))
    }

    /// Moves on to the places that a search has found.
    pub fn update(
        &mut self,
        places: Vec<Place>,
        search: Search,
        notifications: &mut Vec<Notification>,
    ) {
        self.opened_by = search.opened_by;
        let is_unchanged = places.len() == self.requests.len()
            && self
                .requests
                .iter()
                .zip(&places)
                .all(|(request, place)| request.is_unchanged_at(place));
        if is_unchanged && search.cause == Cause::Editing {
            return self
                .requests
                .iter_mut()
                .zip(places)
                .for_each(|(it, place)| it.carry_on(place, notifications));
        }
        // Steady typing must not keep old rows, or hide the loading row, for good.
        if !self.grace.is_pending() && !self.awaits_rows() {
            // That job may have to open the popover, which leaves no time for scoring.
            self.grace.after(GRACE, self.stepper(Duration::ZERO));
        }
        let goes_on = |request: &Request| places.iter().any(|it| it.is_same_word(&request.place));
        let (mut kept, ended): (Vec<_>, Vec<_>) = self.requests.drain(..).partition(goes_on);
        ended.into_iter().for_each(|request| request.end(notifications));
        if kept.is_empty() && !search.cause.is_request() && search.opened_by.is_request() {
            self.opened_by = Cause::Editing;
        }
        for place in places {
            let mut request = match kept.iter().position(|it| it.place.is_same_word(&place)) {
                Some(same) => kept.remove(same),
                None => Request::new(place.clone(), self.sender.clone()),
            };
            request.update(place, search.cause, notifications);
            self.requests.push(request);
        }
        (self.age, self.staged, self.far_step) = (Age::Stale, None, None);
        if search.reason() != Reason::Change || search.cause == Cause::Editing {
            (self.selection.chosen, self.missing) = (false, None);
        }
    }

    pub fn end(self, notifications: &mut Vec<Notification>) {
        self.requests.into_iter().for_each(|request| request.end(notifications));
    }

    fn stepper(&self, budget: Duration) -> impl FnOnce() + use<> {
        let sender = self.sender.clone();
        move || sender(Message::Do(Job::Step(budget)))
    }

    /// Makes sure of another slice, once events and frames have had their turn.
    pub fn keep_working(&self) {
        self.next_slice.after_frames(self.stepper(SLICE));
    }

    /// Makes sure of a job for rows that are ready, after events and before the next frame.
    pub fn show_next(&self) {
        self.next_slice.after(Duration::ZERO, self.stepper(SLICE));
    }

    /// Asks for the lists that are due, scores them for a slice, and lists what is ready, with
    /// `rows` of it ranked. Returns whether there is a new listing.
    pub fn advance(
        &mut self,
        app: &AppCalls,
        settings: &Settings,
        (budget, rows): (Budget, u32),
        notifications: &mut Vec<Notification>,
    ) -> Result<bool, Interrupted> {
        for request in &mut self.requests {
            request.catch_up(app, notifications)?;
        }
        let was_waiting = self.waiting;
        self.waiting = app.call(|| self.requests.iter().any(Request::is_loading))?;
        if was_waiting && !self.waiting && self.requests.len() > 1 {
            // Rows may have waited for that answer.
            self.age = self.age.max(Age::Behind);
        }
        // Counting waits until every source has its first rows, and those are listed.
        let counts = self.unscored().next().is_none() && self.age == Age::Current;
        let is_due = |it: &Request| {
            if counts { it.scoring.is_counting() } else { it.scoring.hits().is_none() }
        };
        let mut left = self.requests.iter().filter(|it| is_due(it)).count() as u32;
        for request in self.requests.iter_mut().filter(|it| is_due(it)) {
            // Equal shares, so that a slow source does not starve a quick one.
            let now = Instant::now();
            let share = budget.deadline.saturating_duration_since(now).max(budget.least);
            let (deadline, history) = (now + share / left.max(1), settings.history.as_ref());
            left = left.saturating_sub(1);
            if request.score(&Slice { app, history, deadline, rows }, notifications)? {
                (self.age, self.staged) = (self.age.max(Age::Behind), None);
            }
        }

        // Rows do not vanish just because their source is being scored again, unless they are
        // from an older filter and have outstayed the grace.
        let missed = self.unscored().any(|request| self.listing.includes(&request.place));
        let due =
            self.age != Age::Current && (!missed || self.is_stale() && !self.grace.is_pending());
        let listed = due && self.list(app, settings, rows, budget.deadline)?;
        if self.is_scoring() {
            self.keep_working();
        } else if self.is_counting() {
            self.next_slice.when_idle(self.stepper(SLICE));
        }
        if !self.awaits_rows() {
            self.grace.cancel();
        }
        Ok(listed)
    }

    /// Replaces the listing, unless ranking its first `rows` takes until `deadline`.
    fn list(
        &mut self,
        app: &AppCalls,
        settings: &Settings,
        rows: u32,
        deadline: Instant,
    ) -> Result<bool, Interrupted> {
        let mut listing = match self.staged.take().filter(|staged| !staged.has_changed()) {
            Some(staged) => staged,
            None => {
                let mut scored: Vec<_> = self.requests.iter().filter_map(Request::scored).collect();
                app.call(|| scored.retain(|it| !self.is_held_back(it.place, settings)))?;
                let count = self.requests.iter().filter_map(Request::scored).count();
                let duplicates = duplicates::find(app, &scored)?;
                if self.requests.iter().filter_map(Request::scored).count() < count {
                    // The app has changed a list meanwhile.
                    return Ok(false);
                }
                Listing::new(&scored, &duplicates)
            }
        };
        // Ranking as far as the chosen row takes slices too.
        let chosen_rank = self.selection.position.filter(|_| self.selection.chosen);
        if !listing
            .prepare(chosen_rank.map_or(rows, |rank| rank.saturating_add(NEAR + rows)), deadline)
        {
            self.staged = Some(listing);
            return Ok(false);
        }
        // These are read before any call of the app can take them out of their lists.
        app.call(|| (0..rows).map_while(|rank| listing.get(rank)).count())?;
        let chosen = self.selected().filter(|_| self.selection.chosen);
        let moved = chosen.as_ref().and_then(|it| listing.rank_of(it, &self.listing));
        let chosen = chosen.or(self.missing.take());
        let rank = match &chosen {
            Some(chosen) if moved.is_none() => choice::find(app, chosen, &listing)?,
            _ => moved,
        };
        let rank = rank.filter(|rank| listing.can_take(*rank));
        self.missing = chosen.filter(|_| rank.is_none());
        self.selection = match rank {
            Some(rank) => Selection { chosen: true, ..self.selection.at(rank) },
            None => Selection {
                position: self.preselected(app, settings, &listing)?,
                first: if self.is_stale() { 0 } else { self.selection.first },
                chosen: false,
                scroll: if self.is_stale() { Scroll::WithSelection } else { self.selection.scroll },
            },
        };
        listing.is_partial = self.is_counting();
        (self.listing, self.age) = (Rc::new(listing), Age::Current);
        Ok(true)
    }

    /// Whether the rows of `place` are left out for now.
    fn is_held_back(&self, place: &Place, settings: &Settings) -> bool {
        let is_open = |it: &&Request| it.is_loading() || it.scoring.hits().is_none();
        // A marker's query is its own for as long as it may have matches.
        let is_around = |Request { place: query, .. }: &&Request| {
            query.has_marker()
                && query.range().start < place.range().start
                && !query.answer.shares_query
        };
        let mut queries = self.requests.iter().filter(is_around);
        if !place.has_marker() && queries.any(|it| it.scoring.has_hits() || is_open(&it)) {
            return true;
        }
        // A pinned row would be preselected, only because the rows before it are not there yet.
        let others = || self.requests.iter().filter(|it| !it.place.source.pinned());
        place.source.pinned()
            && place.is_preselected(settings)
            && others().any(|it| is_open(&it))
            && !others().any(|it| it.scoring.has_hits())
    }

    /// The place that a match was found for, as that is now.
    pub fn place_of(&self, found: &Candidate) -> Option<&Place> {
        self.places().find(|it| it.is_same_word(&found.place))
    }

    pub fn lists(&self) -> impl Iterator<Item = (&Place, &gtk::gio::ListModel)> {
        self.requests.iter().filter_map(|it| Some((&it.place, it.scoring.list()?)))
    }

    pub fn is_stale(&self) -> bool {
        self.age == Age::Stale
    }

    /// The row of `listing` that starts out selected.
    fn preselected(
        &self,
        app: &AppCalls,
        settings: &Settings,
        listing: &Listing,
    ) -> Result<Option<u32>, Interrupted> {
        let Some((best, first)) = listing.best() else { return Ok(None) };
        if standing(app, (settings, self.opened_by), &first, &first.place)? != Standing::Preselected
        {
            return Ok(None);
        }
        Ok(Some(first.place.answer.first_row.max(best)).filter(|rank| listing.can_take(*rank)))
    }

    /// Drops the matches that a list may have lost. Those that have been read stay.
    pub fn repair(&mut self) {
        if !self.listing.is_damaged() {
            return;
        }
        let (listing, ranks) = self.listing.without_unread();
        let moved = |old| ranks.partition_point(|rank| *rank < old) as u32;
        let position = self.selection.position.filter(|position| ranks.contains(position));
        self.selection.position = position.map(moved);
        self.selection.first = moved(self.selection.first);
        self.listing = Rc::new(listing);
    }

    fn unscored(&self) -> impl Iterator<Item = &Request> {
        self.requests.iter().filter(|request| request.scoring.hits().is_none())
    }

    fn is_scoring(&self) -> bool {
        self.age != Age::Current || self.unscored().next().is_some()
    }

    fn is_counting(&self) -> bool {
        self.requests.iter().any(|request| request.scoring.is_counting())
    }

    /// Whether the first rows of the listing are not final yet.
    pub fn awaits_rows(&self) -> bool {
        self.is_scoring() || self.waiting
    }

    /// Whether the listing is not final yet.
    pub fn is_loading(&self) -> bool {
        self.awaits_rows() || self.is_counting()
    }

    /// Whether the list owes the user a loading row. A list that is `open` and has run out of rows
    /// gets one at once, so that it does not close and open again.
    pub fn needs_loading_row(&self, open: bool) -> bool {
        let empty = self.listing.len() == 0;
        let missing = self.is_scoring() && empty
            || self.waiting
            || self.unscored().any(|request| !self.listing.includes(&request.place));
        missing && (!self.grace.is_pending() || empty && open)
    }

    /// Whether all lists are so short that the user may be kept waiting for their matches.
    pub fn is_small(&self) -> bool {
        self.lists().all(|(_, list)| list.n_items() <= SMALL_LIST)
    }
}
