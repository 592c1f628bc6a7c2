//! Which match is selected, and which stretch of the matches is on screen.

use std::cell::{Cell, RefCell};

use gtk::{prelude::*, subclass::prelude::*};

use super::{
    imp::Completion,
    matches::{Candidate, Snapshot},
};

/// How far below its old rank a chosen row is looked for in a list that replaces its own.
const TWIN_SEARCH: u32 = 1000;

#[derive(Default)]
pub(super) struct Selection {
    position: Cell<Option<u32>>,
    /// The match in the top row.
    pub first: Cell<u32>,
    /// The user selected it, since the last keystroke.
    pub chosen: Cell<bool>,
    /// The selected match as it was last shown, in case its list drops it.
    pub shown: RefCell<Option<Candidate>>,
}

impl Selection {
    pub fn position(&self) -> Option<u32> {
        self.position.get()
    }

    /// Scrolls as little as shows the selection in `rows` rows.
    pub fn reveal(&self, rows: u32) {
        if let Some(position) = self.position() {
            self.first
                .update(|first| first.clamp((position + 1).saturating_sub(rows.max(1)), position));
        }
    }
}

impl Completion {
    /// Replaces the matches. A row that the user has chosen stays selected, and stays where it is
    /// on screen as far as the matches above it allow.
    pub(super) fn publish(&self, mut snapshot: Snapshot, interrupted: &dyn Fn() -> bool) {
        let selection = &self.selection;
        let before = selection.position();
        let kept = before.filter(|_| selection.chosen.get()).and_then(|before| {
            let present = self.matches.candidate(before);
            let rank =
                present.as_ref().and_then(|present| snapshot.rank_of(present)).or_else(|| {
                    let shown = present.or_else(|| selection.shown.borrow().clone())?;
                    snapshot.rank_of_twin(&shown, before.saturating_add(TWIN_SEARCH))
                })?;
            Some((rank, (rank + selection.first.get()).saturating_sub(before)))
        });
        if interrupted() {
            return;
        }
        let top = (self.preselect.get() && snapshot.ranking.len() > 0).then_some(0);
        let new_filter = self.flow.stale.take();
        self.matches.replace(snapshot, || {
            selection.chosen.set(kept.is_some());
            selection.position.set(kept.map(|(rank, _)| rank).or(top));
            let unmoved = if new_filter { 0 } else { selection.first.get() };
            selection.first.set(kept.map_or(unmoved, |(_, first)| first));
        });
        selection.shown.take();
        self.selection_changed(before);
    }

    /// Selects a match for the user, or none if `position` is not one.
    pub(super) fn choose(&self, position: Option<u32>) {
        let position = position.filter(|position| *position < self.matches.n_items());
        let before = self.selection.position.replace(position);
        self.selection.chosen.set(position.is_some());
        self.selection.reveal(self.rows());
        self.selection_changed(before);
        self.redraw();
    }

    fn selection_changed(&self, before: Option<u32>) {
        let now = self.selection.position();
        if before != now {
            self.obj().notify_selected();
        }
        if before.or(now).is_some() {
            self.obj().notify_selected_item();
        }
    }

    /// Moves the selection by rows, wrapping at the ends, or by pages, stopping there.
    pub(super) fn move_selection(&self, down: bool, by_page: bool) -> bool {
        let Some(last) = self.matches.n_items().checked_sub(1) else { return false };
        let page = self.rows();
        self.choose(Some(match (self.selection.position(), down, by_page) {
            (None, true, _) => 0,
            (None, false, _) => last,
            (Some(at), true, true) => at.saturating_add(page).min(last),
            (Some(at), false, true) => at.saturating_sub(page),
            (Some(at), true, false) => {
                if at == last {
                    0
                } else {
                    at + 1
                }
            }
            (Some(at), false, false) => at.checked_sub(1).unwrap_or(last),
        }));
        true
    }
}
