//! Shows one word's matches in the popover, and keeps that at the word.

use std::{rc::Rc, time::Instant};

use gtk::{glib, prelude::*};

use super::{
    row::{known_label, row},
    widgets::Widgets,
};
use crate::{
    editor::{Anchor, Editor},
    flow::{
        gather::{
            listing::{Candidate, Listing},
            lookup::Lookup,
            selection::Scroll,
        },
        jobs::{
            gate::{AppCalls, Interrupted},
            job::{Job, Message, Sender},
            notification::Notification,
        },
        search::place::Place,
        settings::Settings,
        states::machine::ListEvent,
    },
    gobject::{Handlers, Relay, SLICE},
    popover::Page,
    source::item::Item,
    text::characters::one_line,
};

/// How many matches the width of a new list allows for.
const WIDTH_SAMPLE: u32 = 64;

/// How the rows on screen stand to the word.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) enum RowsState {
    Current,
    /// They no longer show the matches, the selection or the scroll position.
    Outdated,
    /// The new ones are waiting for a job of their own.
    Deferred,
}

struct ShownRow {
    item: glib::Object,
    /// Its list and its text, which stand for it if that list makes a new object for each call.
    origin: (Option<gtk::gio::ListModel>, String),
}

pub(crate) struct Presenter {
    widgets: Rc<Widgets>,
    editor: Rc<dyn Editor>,
    sender: Sender,
    /// How many rows the app wants at once.
    wanted_rows: u32,
    pub state: RowsState,
    /// The widget has yet to scroll to what was typed, so an unseen caret does not close the list.
    pub awaiting_scroll: bool,
    loading_row: bool,
    /// The word that the rows' text lines up with.
    lined_up: Option<Place>,
    /// The items whose rows are in sight, and the handlers that hear when one is dimmed.
    shown: (Vec<ShownRow>, Handlers),
    pub newly_shown: Vec<Notification>,
    _frames: Handlers,
}

impl Presenter {
    pub fn new(widgets: Rc<Widgets>, editor: Rc<dyn Editor>, sender: Sender) -> Self {
        // Scrolling, wrapping and a new font all end in a frame. Moving the popover during the
        // frame's layout could use up the few rounds that GTK allows, so it waits until the end.
        let mut frames = Handlers::default();
        if let Some(clock) = editor.widget().and_then(|widget| widget.frame_clock()) {
            let sender = sender.clone();
            let painted = move |_: &[glib::Value]| {
                sender(Message::Do(Job::Painted));
                None
            };
            frames.add(&clock, clock.connect_local("after-paint", true, painted));
        }
        Self {
            widgets,
            editor,
            sender,
            wanted_rows: 0,
            state: RowsState::Outdated,
            awaiting_scroll: false,
            loading_row: false,
            lined_up: None,
            shown: Default::default(),
            newly_shown: Vec::new(),
            _frames: frames,
        }
    }

    /// How many rows show at once.
    pub fn rows(&self) -> u32 {
        let room = self.widgets.popover().and_then(|popover| popover.room());
        self.wanted_rows.min(room.unwrap_or(u32::MAX))
    }

    /// How many of them scroll, which a pinned last row does not.
    fn main_rows(&self, word: &Lookup) -> u32 {
        let rows = self.rows();
        rows - u32::from(word.listing.ends_pinned() && word.listing.len() > rows && rows > 1)
    }

    /// Another number of rows changes the popover's greatest height, and so perhaps its side.
    pub fn want_rows(&mut self, rows: u32) {
        if std::mem::replace(&mut self.wanted_rows, rows) != rows {
            if let Some(popover) = self.widgets.popover() {
                popover.forget_placement();
            }
            self.outdate();
        }
    }

    pub fn outdate(&mut self) {
        self.state = self.state.max(RowsState::Outdated);
    }

    pub fn hide(&mut self) {
        self.outdate();
        self.shown = Default::default();
        self.widgets.hide_popover();
    }

    /// Moves the popover with the word. Returns false if the rows have to be presented again.
    pub fn move_with(&mut self, word: &Lookup, settings: &Settings) -> bool {
        let Some(popover) = self.widgets.popover().filter(|popover| popover.is_showing()) else {
            self.outdate();
            return word.listing.len() == 0 || !settings.popup_completion;
        };
        let is_placed = match self.anchor() {
            Some(anchor) => {
                self.awaiting_scroll = false;
                let before = self.rows();
                popover.place(anchor, self.wanted_rows, None);
                self.rows() == before
            }
            None => self.awaiting_scroll,
        };
        if !is_placed {
            self.outdate();
        }
        is_placed
    }

    /// Brings the popover up to date with `word`. Returns how that came out, unless nothing could
    /// be or had to be done.
    pub fn present(
        &mut self,
        app: &AppCalls,
        word: &mut Lookup,
        (settings, is_open): (&Settings, bool),
        deadline: Instant,
    ) -> Result<Option<ListEvent>, Interrupted> {
        let loading_row = settings.popup_completion && word.needs_loading_row(is_open);
        if std::mem::replace(&mut self.loading_row, loading_row) != loading_row {
            self.outdate();
        }
        let is_empty = word.listing.len() == 0 && !loading_row;
        // The line stays while the next answer is on its way, so that the list does not flicker.
        let may_say_so =
            settings.popup_completion && (!word.is_loading() || self.widgets.is_showing());
        let empty_text =
            word.empty_text().filter(|_| is_empty && may_say_so).map(|it| one_line(&it));
        if is_empty && empty_text.is_none() {
            if word.is_stale() {
                return Ok(None);
            }
            self.hide();
            return Ok(Some(if word.is_loading() {
                ListEvent::NoRowsYet
            } else {
                ListEvent::NoRows
            }));
        } else if !settings.popup_completion {
            self.hide();
            return Ok(Some(ListEvent::RowsShown));
        } else if std::mem::replace(&mut self.state, RowsState::Current) == RowsState::Current {
            return Ok(None);
        }

        self.line_up(word);
        let anchor = self.anchor();
        if anchor.is_none() && !self.awaiting_scroll {
            return Ok(Some(ListEvent::Ended));
        } else if anchor.is_none() && !self.widgets.is_showing() {
            // A key has the view scroll anyway, but an on-screen button's insertion does not.
            self.editor.scroll_to_caret();
            return Ok(None);
        }
        let popover = self.widgets.make_popover(&self.sender).ok_or(Interrupted)?;
        if anchor.is_some() {
            popover.forget_room(self.wanted_rows);
        }
        // It takes another round only when the screen turns out to have room for fewer rows.
        let first = word.selection.first;
        loop {
            word.selection.first = first;
            let Some(mut page) = self.page(app, word, deadline)? else {
                self.outdate();
                word.keep_working();
                return Ok(None);
            };
            page.longest = page.longest.or(empty_text.clone());
            page.empty_text.clone_from(&empty_text);
            app.call(|| popover.fill(&page, anchor.map(|anchor| anchor.right_to_left)))?;
            if let Some(anchor) = anchor {
                app.call(|| popover.place(anchor, self.wanted_rows, page.longest.as_deref()))?;
            }
            if self.rows() >= page.rows_in_sight() {
                app.call(|| self.widgets.speaker.page(&page))?;
                app.call(|| self.note_shown(&page, &word.listing))?;
                return Ok(Some(if popover.is_showing() {
                    ListEvent::RowsShown
                } else {
                    ListEvent::Ended
                }));
            }
        }
    }

    /// This calls the app.
    fn note_shown(&mut self, page: &Page, listing: &Listing) {
        let ((mut old, _), sender) = (std::mem::take(&mut self.shown), self.sender.clone());
        let redraw = Relay::new(move || sender(Message::Do(Job::Redraw)));
        for row in &page.rows {
            let Some(found) = listing.get(row.position) else { continue };
            let origin = (listing.list_of(&found), row.text.clone());
            let known = old.iter().position(|it| it.item == found.item).or_else(|| {
                old.iter()
                    .position(|it| it.origin == origin)
                    .filter(|_| listing.is_made_anew(&found))
            });
            let Candidate { place, item, .. } = found;
            if item.is::<Item>() {
                self.shown.1.watch(&item, |spec| spec.name() == "sensitive", redraw.clone());
            }
            self.shown.0.push(ShownRow { item: item.clone(), origin });
            if let Some(known) = known {
                old.swap_remove(known);
            } else {
                self.newly_shown.push(Notification::Shown(place.source, place.context, item));
            }
        }
    }

    /// A list that opens lines up with its best match's word, and stays there while that lasts.
    fn line_up(&mut self, word: &Lookup) {
        let kept = self.lined_up.take().filter(|_| self.widgets.is_showing());
        let best = word.listing.get(0).map(|best| best.place);
        let wanted = [kept, best].into_iter().flatten().chain(word.places().next().cloned());
        // Of the places that start together, a marker's query decides what an entry does.
        let at = |start| {
            word.places().filter(|it| it.filter_start() == start).max_by_key(|it| it.has_marker())
        };
        self.lined_up = wanted.filter_map(|wanted| at(wanted.filter_start())).next().cloned();
    }

    fn anchor(&self) -> Option<Anchor> {
        let place = self.lined_up.as_ref()?;
        self.editor.anchor(place.filter_start(), place.has_marker())
    }

    /// The stretch of the matches that is on screen, unless it needs another slice.
    fn page(
        &self,
        app: &AppCalls,
        word: &mut Lookup,
        deadline: Instant,
    ) -> Result<Option<Page>, Interrupted> {
        word.selection.reveal(self.main_rows(word));
        let (listing, total) = (&word.listing, word.listing.len());
        let first = word.selection.first.min(total.saturating_sub(self.rows()));
        // A pinned last row takes the place of the last one that would show.
        let pinned = (self.main_rows(word) < self.rows()).then(|| total - 1);
        let end = total.min(first + self.main_rows(word));
        let is_between_rows =
            word.selection.scroll == Scroll::BetweenRows && pinned.is_none() && end < total;
        let end = end + u32::from(is_between_rows);
        let positions = || (first..end).chain(pinned);
        word.selection.first = first;
        if !listing.prepare(end, deadline.max(Instant::now() + SLICE / 4)) {
            return Ok(None);
        }
        let shown: Vec<_> =
            app.call(|| positions().map_while(|at| Some((at, listing.get(at)?))).collect())?;
        if listing.has_changed() && shown.len() < positions().count() {
            return Ok(None);
        }
        let mut longest = None;
        // Opening the popover takes more than a slice, so the sample gets little of this job.
        if !self.widgets.is_showing() && listing.prepare(WIDTH_SAMPLE, Instant::now() + SLICE / 4) {
            let later = (end..total.min(WIDTH_SAMPLE)).filter_map(|position| listing.get(position));
            let labels = later.filter_map(|candidate| known_label(&candidate.item));
            longest = app.call(|| labels.max_by_key(String::len))?;
        }
        let rows =
            shown.iter().map(|(at, found)| row(app, *at, found)).collect::<Result<_, _>>()?;
        let (selected, loading) = (word.selection.position, self.loading_row);
        Ok(Some(Page {
            rows,
            first,
            total,
            is_partial: listing.is_partial,
            is_between_rows,
            selected,
            loading,
            longest,
            empty_text: None,
        }))
    }
}

impl Drop for Presenter {
    fn drop(&mut self) {
        self.widgets.hide_popover();
    }
}
