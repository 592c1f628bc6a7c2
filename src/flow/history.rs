//! What the user picked, to rank it higher next time.

use std::{
    cell::{Cell, RefCell},
    collections::HashSet,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use crate::gobject::builder;
use crate::gobject::{gettext, strings::without_nul};

const FORMAT_VERSION: u32 = 1;
const DEFAULT_CAPACITY: u32 = 500;
/// Longer names and keys are not remembered, so the capacity bounds the bytes too.
const MAX_BYTES: usize = 1024;
/// What is left of a pick's weight after each later pick: half of it after 34.
const DECAY: f64 = 0.98;

/// A trigger's name, a key, and the weight of its picks.
type HistoryRow = (String, String, f64);

/// The contents of a sound value of just the type `T`. glib-rs would also take other containers.
fn exactly<T: FromVariant>(value: &glib::Variant) -> Option<T> {
    (value.is::<T>() && value.is_normal_form()).then(|| value.get())?
}

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::History)]
    pub struct History {
        pub(super) entries: RefCell<Vec<HistoryRow>>,
        /// How many items are remembered: 500 by default.
        #[doc(alias = "autocomplete_history_get_capacity")]
        #[doc(alias = "autocomplete_history_set_capacity")]
        #[property(get, construct, default = DEFAULT_CAPACITY, set = |imp: &Self, capacity| {
            imp.capacity.set(capacity);
            imp.obj().edit(|_| ());
        })]
        capacity: Cell<u32>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for History {
        const NAME: &str = "AutocompleteHistory";
        type Type = super::History;
    }

    #[glib::derived_properties]
    impl ObjectImpl for History {}
}

glib::wrapper! {
    /// Remembers picks, so that frequent and recent ones rank higher among comparable matches.
    ///
    /// Set it as the `history` of any number of [`Completion`](crate::Completion)s. It writes no
    /// file: the app keeps the value of [`save`](Self::save), for instance in GSettings.
    #[doc(alias = "AutocompleteHistory")]
    pub struct History(ObjectSubclass<imp::History>);
}

impl Default for History {
    fn default() -> Self {
        Self::new()
    }
}

impl History {
    /// Makes an empty history.
    #[doc(alias = "autocomplete_history_new")]
    pub fn new() -> Self {
        glib::Object::new()
    }

    /// Counts a pick of the item with the text `key` under the trigger named `trigger`.
    /// A completion does this for each item that is accepted or kept. An item that has a `token-id`
    /// is known by that instead.
    #[doc(alias = "autocomplete_history_record")]
    pub fn record(&self, trigger: &str, key: &str) {
        let (trigger, key) = (without_nul(trigger), without_nul(key));
        if trigger.len().max(key.len()) > MAX_BYTES {
            return;
        }
        self.edit(|entries| {
            entries.iter_mut().for_each(|entry| entry.2 *= DECAY);
            let known = entries.iter().position(|entry| entry.0 == trigger && entry.1 == key);
            let weight = known.map_or(0.0, |at| entries.remove(at).2);
            entries.insert(0, (trigger, key, weight + 1.0));
        });
    }

    /// Forgets the picks of the item with the text `key` under the trigger named `trigger`.
    ///
    /// Since 1.1.
    #[doc(alias = "autocomplete_history_forget")]
    pub fn forget(&self, trigger: &str, key: &str) {
        let (trigger, key) = (without_nul(trigger), without_nul(key));
        self.edit(|entries| entries.retain(|entry| entry.0 != trigger || entry.1 != key));
    }

    /// Forgets every pick.
    #[doc(alias = "autocomplete_history_clear")]
    pub fn clear(&self) {
        self.edit(Vec::clear);
    }

    /// The picks as a value of type `(uv)`: a format version and the data.
    #[doc(alias = "autocomplete_history_save")]
    pub fn save(&self) -> glib::Variant {
        (FORMAT_VERSION, self.imp().entries.borrow().to_variant()).to_variant()
    }

    /// Replaces the picks with those that [`save`](Self::save) gave.
    ///
    /// # Errors
    ///
    /// `InvalidData` if the value is damaged, and `NotSupported` if a later release saved it.
    /// The history then stays as it was.
    #[doc(alias = "autocomplete_history_restore")]
    pub fn restore(&self, saved: &glib::Variant) -> Result<(), glib::Error> {
        let damaged = || {
            glib::Error::new(
                gio::IOErrorEnum::InvalidData,
                &gettext("The completion history is damaged"),
            )
        };
        let (version, data): (u32, glib::Variant) = exactly(saved).ok_or_else(damaged)?;
        if version > FORMAT_VERSION {
            let message = gettext("The completion history was saved by a newer version");
            return Err(glib::Error::new(gio::IOErrorEnum::NotSupported, &message));
        }
        let entries: Vec<HistoryRow> =
            exactly(&data).filter(|_| version > 0).ok_or_else(damaged)?;
        let mut seen = HashSet::new();
        let sound = entries.iter().all(|(trigger, key, weight)| {
            weight.is_finite()
                && *weight >= 0.0
                && trigger.len().max(key.len()) <= MAX_BYTES
                && seen.insert((trigger, key))
        });
        if !sound {
            return Err(damaged());
        }
        self.edit(|old| *old = entries);
        Ok(())
    }

    /// What each key picked under a trigger adds to its score. Even the most is too little to
    /// lift another match of Fuzzy above a prefix.
    pub(crate) fn bonuses(&self, trigger: &str) -> Vec<(String, f64)> {
        let entries = self.imp().entries.borrow();
        let picked = entries.iter().filter(|entry| entry.0 == trigger);
        picked
            .map(|(_, key, weight)| (key.clone(), 0.035 + 0.05 * (weight / (weight + 3.0))))
            .collect()
    }

    /// Changes the entries, then drops the weakest beyond the capacity. The first is the latest
    /// pick, and stays so that a full history can still learn.
    fn edit(&self, edit: impl FnOnce(&mut Vec<HistoryRow>)) {
        let mut entries = self.imp().entries.borrow_mut();
        edit(&mut entries);
        if let Some(older) = entries.get_mut(1..) {
            older.sort_by(|a, b| b.2.total_cmp(&a.2));
        }
        entries.truncate(self.capacity() as usize);
    }
}

builder! { HistoryBuilder for History;
    capacity: value(u32);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best_first(history: &History) -> Vec<String> {
        let mut bonuses = history.bonuses("t");
        bonuses.sort_by(|a, b| b.1.total_cmp(&a.1));
        bonuses.into_iter().map(|(key, _)| key).collect()
    }

    #[test]
    fn often_and_lately_count_and_the_size_is_bounded() {
        let history = History::new();
        history.set_capacity(3);
        for key in ["often", "often", "oldest", "older", "latest", &"long".repeat(300)] {
            history.record("t", key);
        }
        assert_eq!(best_first(&history), ["often", "latest", "older"]);
        assert!(history.bonuses("other").is_empty());
        history.forget("other", "latest");
        history.forget("t", "often");
        assert_eq!(best_first(&history), ["latest", "older"]);
    }

    #[test]
    fn no_saved_value_upsets_a_history() {
        crate::text::fuzz::run(|rng| {
            let history = History::new();
            (0..rng.u8(..6)).for_each(|_| {
                history.record("t", &crate::text::fuzz::text_of(rng, &["a", "é", "\0"], 4))
            });
            let (saved, mut bytes) = (history.save(), history.save().data().to_vec());
            for _ in 0..rng.u8(..3) {
                let at = rng.usize(..bytes.len());
                bytes.splice(at..at + rng.usize(..2), rng.choice([0, 1, b'a', b'(', b'v', 0xff]));
            }
            let changed = glib::Variant::from_data_with_type(bytes, saved.type_());
            match history.restore(&changed) {
                Ok(()) => assert!(
                    history.save().size() <= changed.size()
                        && History::new().restore(&history.save()).is_ok()
                ),
                Err(_) => assert_eq!(history.save(), saved),
            }
        });
    }

    #[test]
    fn a_history_that_was_saved_in_format_one_opens_whole() {
        let saved = glib::Variant::parse(None, include_str!("../../tests/history-1.txt")).unwrap();
        let history = History::new();
        history.restore(&saved).unwrap();
        let keys = |trigger| Vec::from_iter(history.bonuses(trigger).into_iter().map(|it| it.0));
        assert_eq!(["@", "emoji", "default"].map(keys), [&["Zoë", "김철수"][..], &["tada"], &[""]]);
        assert_eq!(history.save(), saved);
    }

    #[test]
    fn damaged_data_is_an_error_and_changes_nothing() {
        let history = History::new();
        history.record("t", "kept");
        for text in [
            "'x'",
            "(uint32 1, <7>)",
            "(uint32 1, <@as []>)",
            "(uint32 1, <@a{ss} {}>)",
            "(uint32 1, <@m(ssd) nothing>)",
            "(uint32 1, <(('t', 'a', 1.0),)>)",
            "(uint32 1, <[('t', 'a', 1.0, 7)]>)",
            "(uint32 1, <@a(ssd) []>, 7)",
            "(uint32 1, <[('t', 'a', nan)]>)",
            "(uint32 2, <7>)",
            "(uint32 0, <@a(ssd) []>)",
        ] {
            assert!(history.restore(&glib::Variant::parse(None, text).unwrap()).is_err(), "{text}");
        }
        let saved = history.save();
        for length in 0..saved.size() {
            let cut = glib::Variant::from_bytes_with_type(
                &glib::Bytes::from(&saved.data()[..length]),
                saved.type_(),
            );
            assert!(history.restore(&cut).is_err(), "cut to {length} bytes");
        }
        assert_eq!(best_first(&history), ["kept"]);
    }
}
