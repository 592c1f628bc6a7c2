//! From ranked matches to the popover.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::Instant,
};

use gtk::{
    glib::{self, clone},
    pango,
    prelude::*,
    subclass::prelude::*,
};

use super::{flow::Phase, imp::Completion, matches::Candidate};
use crate::{
    CaseMatching, Item, MatchingAlgorithm, Reason,
    editor::{Editor, Text},
    popover::{Gesture, Page, Popover, Row},
    source::SourceExt,
    util::{Handlers, SLICE, Task, text::one_line},
};

/// How many matches the width of a new list allows for.
const WIDTH_SAMPLE: u32 = 64;

#[derive(Default)]
pub(super) struct Screen {
    popover: RefCell<Option<Rc<Popover>>>,
    /// The rows no longer show the matches, the selection or the scroll position.
    pub outdated: Cell<bool>,
    spinning: Cell<bool>,
    /// The offset that the rows' text lines up with.
    word_start: Cell<i32>,
    /// The view has yet to scroll to what was typed, so an unseen caret does not close the list.
    awaiting_scroll: Cell<bool>,
    frame_watch: RefCell<Option<Handlers>>,
    warm_up: Task,
}

impl Completion {
    fn popover(&self) -> Option<Rc<Popover>> {
        self.screen.popover.borrow().clone()
    }

    /// How many rows show at once.
    pub(super) fn rows(&self) -> u32 {
        let room = self.popover().and_then(|popover| popover.room());
        self.visible_rows.get().min(room.unwrap_or(u32::MAX))
    }

    pub(super) fn redraw(&self) {
        if self.flow.phase.get() != Phase::Closed {
            self.screen.outdated.set(true);
            self.wake();
        }
    }

    /// Places the popover anew, because its greatest height has changed.
    pub(super) fn reopen(&self) {
        self.popover().into_iter().for_each(|popover| popover.forget_placement());
        self.redraw();
    }

    /// Starts following the word on screen. Scrolling, wrapping and a new font all end in a
    /// frame. Moving the popover during its layout could use up the few rounds that GTK allows.
    pub(super) fn enter_screen(&self, text: &Text, reason: Reason) {
        self.screen.awaiting_scroll.set(reason != Reason::Change);
        if reason == Reason::Request {
            text.scroll_to_caret();
        }
        let clock = text.view().and_then(|view| view.frame_clock());
        if let Some(clock) = clock.filter(|_| self.screen.frame_watch.borrow().is_none()) {
            let painted = clone!(
                #[weak(rename_to = imp)]
                self,
                #[upgrade_or]
                None,
                move |_: &[glib::Value]| {
                    imp.follow_word();
                    None
                }
            );
            let mut handlers = Handlers::default();
            handlers.add(&clock, clock.connect_local("after-paint", true, painted));
            self.screen.frame_watch.replace(Some(handlers));
        }
    }

    fn follow_word(&self) {
        let Some(editor) =
            self.editor().filter(|editor| !editor.is_composing() && !self.flow.is_busy())
        else {
            return;
        };
        let Some(popover) = self.popover().filter(|_| self.active.get()) else {
            if self.matches.n_items() > 0 {
                self.redraw();
            }
            return;
        };
        match editor.text().anchor(self.screen.word_start.get()) {
            Some(anchor) => {
                self.screen.awaiting_scroll.set(false);
                popover.follow(anchor);
            }
            None if self.screen.awaiting_scroll.get() => (),
            None => self.redraw(),
        }
    }

    pub(super) fn leave_screen(&self) {
        self.screen.frame_watch.take();
        self.make_way();
        self.set_loading(false);
    }

    /// Hides the popover, whatever the phase.
    pub(super) fn make_way(&self) {
        self.screen.outdated.set(true);
        if let Some(popover) = self.popover() {
            popover.hide();
        }
        self.set_active(false);
    }

    pub(super) fn drop_popover(&self) {
        if let Some(popover) = self.screen.popover.take() {
            popover.unparent();
        }
        let controls = self.controls.borrow().clone();
        controls.into_iter().for_each(|controls| controls.leave_window());
    }

    fn set_active(&self, active: bool) {
        if self.active.replace(active) != active {
            let controls = self.controls.borrow().clone();
            controls.into_iter().for_each(|controls| controls.set_list_showing(active));
            self.editor().into_iter().for_each(|editor| editor.code.set_list_showing(active));
            self.obj().notify_active();
        }
    }

    pub(super) fn set_loading(&self, loading: bool) {
        if self.loading.replace(loading) != loading {
            self.obj().notify_loading();
        }
    }

    /// Brings the popover up to date with the matches.
    pub(super) fn present(
        &self,
        editor: &Editor,
        deadline: Instant,
        interrupted: &dyn Fn() -> bool,
    ) {
        let (flow, screen) = (&self.flow, &self.screen);
        let requests = flow.requests();
        let total = self.matches.n_items();
        let scoring =
            flow.unpublished.get() || requests.iter().any(|it| it.scoring.hits().is_none());
        let missing = scoring && total == 0
            || requests.iter().any(|request| {
                request.is_loading()
                    || request.scoring.hits().is_none() && !self.matches.includes(&request.source)
            });
        if interrupted() {
            return;
        }
        let loading = missing || scoring || flow.stale.get();
        if !loading {
            flow.grace.cancel();
        }
        self.set_loading(loading);
        let spinning =
            missing && (!flow.grace.is_pending() || total == 0 && flow.phase.get() == Phase::Open);
        let changed = screen.spinning.replace(spinning) != spinning;
        if interrupted() {
            return;
        } else if total == 0 && !spinning && !flow.stale.get() {
            flow.phase.set(Phase::Waiting);
            self.make_way();
            return self.end_after_space(&editor.text());
        } else if !(screen.outdated.take() || changed) || total == 0 && !spinning {
            return;
        }

        let starts: Vec<i32> =
            requests.iter().map(|request| request.place().filter_start).collect();
        if !self.active.get() || !starts.contains(&screen.word_start.get()) {
            let best = self
                .matches
                .candidate(0)
                .map(|best| best.place.filter_start)
                .filter(|start| starts.contains(start));
            screen.word_start.set(best.or(starts.first().copied()).unwrap_or(0));
        }
        let anchor = editor.text().anchor(screen.word_start.get());
        match anchor {
            Some(_) => (),
            None if !screen.awaiting_scroll.get() => return self.stop(),
            // A key has the view scroll anyway, but an on-screen button's insertion does not.
            None if !self.active.get() => return editor.text().scroll_to_caret(),
            None => (),
        }
        let Some(popover) = self.popover().or_else(|| self.make_popover(editor)) else { return };
        // It takes another round only when the screen turns out to have room for fewer rows.
        loop {
            let rows = self.rows();
            let Some(page) = self.page(rows, spinning, deadline, interrupted) else { return };
            popover.fill(&page, anchor.map(|anchor| anchor.right_to_left));
            if interrupted() {
                return popover.hide();
            }
            if let Some(anchor) = anchor {
                popover.place(anchor, self.visible_rows.get(), page.longest.as_deref());
            }
            if self.rows() >= page.rows.len() as u32 {
                break;
            }
            self.selection.reveal(self.rows());
        }
        if !interrupted() && popover.is_showing() {
            flow.phase.set(Phase::Open);
            self.set_active(true);
        } else {
            self.stop();
        }
    }

    /// Makes the popover while nobody is typing. With its styles and fonts, that takes as long as
    /// a first list may take in all.
    pub(super) fn warm_up(&self) {
        self.screen.warm_up.when_idle(clone!(
            #[weak(rename_to = imp)]
            self,
            move || {
                let editor = imp.editor().filter(|it| it.has_focus() && imp.popover().is_none());
                if let Some(popover) = editor.and_then(|editor| imp.make_popover(&editor)) {
                    popover.warm_up();
                }
            }
        ));
    }

    fn make_popover(&self, editor: &Editor) -> Option<Rc<Popover>> {
        let on_gesture = clone!(
            #[weak(rename_to = imp)]
            self,
            move |gesture| match gesture {
                Gesture::Click(position) => {
                    imp.choose(Some(position));
                    imp.execute(super::Command::Accept);
                }
                Gesture::Scroll(first) => {
                    imp.selection.first.set(first);
                    imp.redraw();
                }
                Gesture::Vanished => imp.close(),
            }
        );
        let popover = Popover::new(editor.view()?.upcast_ref(), self.cells.clone(), on_gesture);
        self.screen.popover.replace(Some(popover.clone()));
        Some(popover)
    }

    /// The stretch of the matches that is on screen, unless it takes more time to rank.
    fn page(
        &self,
        rows: u32,
        loading: bool,
        deadline: Instant,
        interrupted: &dyn Fn() -> bool,
    ) -> Option<Page> {
        let (total, selection) = (self.matches.n_items(), &self.selection);
        let first = selection.first.get().min(total.saturating_sub(rows));
        let end = total.min(first + rows);
        selection.first.set(first);
        if !self.matches.prepare(end, deadline.max(Instant::now() + SLICE / 4)) {
            self.screen.outdated.set(true);
            self.keep_working();
            return None;
        }
        let mut page =
            Page { first, total, selected: selection.position(), loading, ..Page::default() };
        for position in first..end {
            // A row that its list has just dropped is about to be ranked away.
            let Some(candidate) = self.matches.candidate(position).filter(|_| !interrupted())
            else {
                self.screen.outdated.set(true);
                return None;
            };
            page.rows.push(row(&candidate));
            if page.selected == Some(position) {
                selection.shown.replace(Some(candidate));
            }
        }
        if !self.active.get() && self.matches.prepare(WIDTH_SAMPLE, deadline) {
            let later = (end..total.min(WIDTH_SAMPLE)).take_while(|_| !interrupted());
            let later = later.filter_map(|position| self.matches.candidate(position));
            page.longest =
                later.filter_map(|candidate| known_label(&candidate.item)).max_by_key(String::len);
        }
        (!interrupted()).then_some(page)
    }
}

/// An item's label where it can be had without calling the app.
fn known_label(item: &glib::Object) -> Option<String> {
    let label = item.downcast_ref::<Item>().and_then(Item::label);
    let readable = item.is::<gtk::StringObject>() || item.find_property("key").is_some();
    Some(one_line(&label.or_else(|| readable.then(|| crate::source::defaults::text(item).into()))?))
}

fn row(candidate: &Candidate) -> Row {
    let Candidate { source, place, item, .. } = candidate;
    let cell_type = source.cell_type_for_trigger(&place.context, &place.trigger, item);
    let label = item.downcast_ref::<Item>().and_then(Item::label);
    let text = one_line(&label.unwrap_or_else(|| candidate.text().into()));

    let filter = place.context.filter();
    let mut ranges = source.options().query(&filter).matched_ranges(&text);
    if ranges.is_empty() {
        // An override chose the item, or its label is not its key.
        ranges = MatchingAlgorithm::Subletters.matched_ranges(
            &text,
            &filter,
            CaseMatching::Insensitive,
            true,
        );
    }
    let highlight = pango::AttrList::new();
    for range in ranges {
        let mut bold = pango::AttrInt::new_weight(pango::Weight::Bold);
        bold.set_start_index(range.start as u32);
        bold.set_end_index(range.end as u32);
        highlight.insert(bold);
    }
    Row { item: item.clone(), cell_type, text, highlight }
}
