//! The state that the app can read. It changes all at once, at the end of a job.

use std::cell::Cell;

use gtk::{glib, prelude::*};

use super::matches::{Matches, Swap};
use crate::flow::{gather::lookup::Lookup, jobs::notification::Notification};

#[derive(Default)]
pub(crate) struct Status {
    pub matches: Matches,
    pub selected: Cell<Option<u32>>,
    pub active: Cell<bool>,
    /// The keys that work in a list have a meaning. They may have one while no popover shows.
    pub takes_keys: Cell<bool>,
    pub loading: Cell<bool>,
}

impl Status {
    pub fn selected_item(&self) -> Option<glib::Object> {
        self.matches.item(self.selected.get()?)
    }

    /// Takes on the state of `word`, in silence. Returns what has to be announced.
    pub(crate) fn update(
        &self,
        word: Option<&Lookup>,
        active: bool,
        loading: bool,
    ) -> (Option<Swap>, Vec<Notification>) {
        let (item, selected) = (self.selected_item(), word.and_then(|it| it.selection.position));
        let swap = self.matches.replace(word.map(|word| word.listing.clone()));
        let changed = [
            ("selected", self.selected.replace(selected) != selected),
            ("selected-item", self.selected_item() != item),
            ("loading", self.loading.replace(loading) != loading),
            ("active", self.active.replace(active) != active),
        ];
        let changed = changed.into_iter().filter(|(_, changed)| *changed);
        let found = word.and_then(Lookup::selected).filter(|it| Some(&it.item) != item.as_ref());
        let selection =
            found.map(|it| Notification::Selected(it.place.source, it.place.context, it.item));
        (swap, changed.map(|(name, _)| Notification::Changed(name)).chain(selection).collect())
    }
}
