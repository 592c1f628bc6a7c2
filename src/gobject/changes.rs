//! Learns of a list model's changes before any handler of the app's does.
//!
//! An ordinary handler of `items-changed` may run after one of the app's, and the app's may ask
//! for completions or change the model again. An index would then answer for a model that has
//! changed under it. An emission hook runs before all handlers, so it sees each change in order.

use std::{
    collections::VecDeque,
    sync::{Arc, LazyLock, Mutex, Weak},
};

use gtk::{
    gio,
    glib::{self, gobject_ffi, translate::*},
    prelude::*,
};

use super::threads::{Relay, lock};

/// A longer record is replaced by one change that covers all of it.
const MAX_SPLICES: usize = 4096;

/// One `items-changed` signal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Splice {
    pub position: u32,
    pub removed: u32,
    pub added: u32,
}

impl Splice {
    /// Where the item that was at `position` is now, unless it was removed.
    fn moved(self, position: u32) -> Option<u32> {
        match position.checked_sub(self.position) {
            None => Some(position),
            Some(offset) if offset < self.removed => None,
            Some(_) => (position - self.removed).checked_add(self.added),
        }
    }

    /// One change that covers this one and the `next`.
    fn and(self, next: Self) -> Self {
        let position = self.position.min(next.position);
        // The end of all that is touched, between the two changes.
        let end = self.position.saturating_add(self.added);
        let end = end.max(next.position.saturating_add(next.removed));
        let covering =
            |old: u32, new: u32| (end - position).saturating_sub(old).saturating_add(new);
        Self {
            position,
            removed: covering(self.added, self.removed),
            added: covering(next.removed, next.added),
        }
    }
}

struct Splices {
    splices: Mutex<VecDeque<Splice>>,
    listener: Option<Relay>,
}

/// The records that follow one model. The model holds them as object data.
type Followers = Mutex<Vec<Weak<Splices>>>;

/// The key of that data. The hook is installed when the key is first needed.
static FOLLOWERS: LazyLock<glib::Quark> = LazyLock::new(|| {
    let key = glib::Quark::from_str("autocomplete-followers");
    // SAFETY: the interface is referenced for good, so its signal exists. The hook gets the key.
    unsafe {
        let model = gio::ListModel::static_type().into_glib();
        gobject_ffi::g_type_default_interface_ref(model);
        let signal = gobject_ffi::g_signal_lookup(c"items-changed".as_ptr(), model);
        let data = key.into_glib() as usize as glib::ffi::gpointer;
        gobject_ffi::g_signal_add_emission_hook(signal, 0, Some(hook), data, None);
    }
    key
});

unsafe extern "C" fn hook(
    _: *mut gobject_ffi::GSignalInvocationHint,
    _: u32,
    values: *const gobject_ffi::GValue,
    key: glib::ffi::gpointer,
) -> glib::ffi::gboolean {
    // SAFETY: the values are the model and three numbers. Only `follow` stores under the key.
    let (followers, [position, removed, added]) = unsafe {
        let model = gobject_ffi::g_value_peek_pointer(values);
        let followers = gobject_ffi::g_object_get_qdata(model.cast(), key as usize as u32);
        let numbers = [1, 2, 3].map(|at| gobject_ffi::g_value_get_uint(values.add(at)));
        (followers.cast::<Followers>().as_ref(), numbers)
    };
    let records = followers.map(|all| lock(all).iter().filter_map(Weak::upgrade).collect());
    let records: Vec<_> = records.unwrap_or_default();
    records.iter().for_each(|record| record.push(Splice { position, removed, added }));
    // Listeners run last, so that they find every record up to date.
    records.iter().filter_map(|record| record.listener.as_ref()).for_each(Relay::call);
    glib::ffi::GTRUE
}

impl Splices {
    fn push(&self, splice: Splice) {
        let mut splices = lock(&self.splices);
        match splices.back_mut() {
            // A model that is filled item by item makes one entry.
            Some(last) if last.position.checked_add(last.added) == Some(splice.position) => {
                *last = last.and(splice);
            }
            _ => splices.push_back(splice),
        }
        if splices.len() > MAX_SPLICES {
            let all = splices.drain(..).reduce(Splice::and);
            splices.extend(all);
        }
    }
}

/// The changes of one model since this was made, less those that have been taken.
pub(crate) struct Changes(Arc<Splices>);

impl Changes {
    /// Starts to follow `model`. The `listener` is called after each change has been recorded.
    pub fn follow(model: &gio::ListModel, listener: Option<Relay>) -> Self {
        let record = Arc::new(Splices { splices: Mutex::default(), listener });
        // SAFETY: the key always holds `Followers`, which stay until the model is finalised.
        let followers = unsafe {
            if model.qdata::<Followers>(*FOLLOWERS).is_none() {
                model.set_qdata(*FOLLOWERS, Followers::default());
            }
            model.qdata::<Followers>(*FOLLOWERS).map(|followers| followers.as_ref())
        };
        if let Some(mut followers) = followers.map(lock) {
            followers.retain(|follower| follower.strong_count() > 0);
            followers.push(Arc::downgrade(&record));
        }
        Self(record)
    }

    /// A second record of the same `model`, which starts with the changes so far.
    pub fn fork(&self, model: &gio::ListModel) -> Self {
        let copy = Self::follow(model, None);
        lock(&copy.0.splices).clone_from(&lock(&self.0.splices));
        copy
    }

    pub fn any(&self) -> bool {
        !lock(&self.0.splices).is_empty()
    }

    pub fn any_removal(&self) -> bool {
        lock(&self.0.splices).iter().any(|splice| splice.removed > 0)
    }

    pub fn take_oldest(&self) -> Option<Splice> {
        lock(&self.0.splices).pop_front()
    }

    /// Where the item that was at `position` before the changes is now, unless it was removed.
    pub fn moved(&self, position: u32) -> Option<u32> {
        lock(&self.0.splices).iter().try_fold(position, |at, splice| splice.moved(at))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_joined_change_never_misplaces_an_item() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut items: Vec<_> = (0..12).map(Some).collect();
            let splices = [(); 3].map(|()| {
                let position = rng.usize(..=items.len());
                let (removed, added) =
                    (rng.usize(..=(items.len() - position).min(3)), rng.u32(..3));
                items.splice(position..position + removed, (0..added).map(|_| None));
                Splice { position: position as u32, removed: removed as u32, added }
            });
            let joined = splices.into_iter().reduce(Splice::and).unwrap();
            assert_eq!((12 - joined.removed + joined.added) as usize, items.len());
            for old in 0..12 {
                assert!(joined.moved(old).is_none_or(|new| items[new as usize] == Some(old)));
            }
        }
    }
}
