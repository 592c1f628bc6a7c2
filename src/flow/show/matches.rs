//! The list model of the matches, which the app can read.

use std::{cell::RefCell, rc::Rc};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use crate::{
    flow::gather::listing::Listing,
    gobject::{MainThread, threads::require_main},
};

/// A GtkListView reads somewhat over 200 items when its model changes.
const READ_AHEAD: u32 = 256;

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct Matches(pub(crate) MainThread<RefCell<Option<Rc<Listing>>>>);

    #[glib::object_subclass]
    impl ObjectSubclass for Matches {
        const NAME: &str = "AutocompleteMatches";
        type Type = super::Matches;
        type Interfaces = (gio::ListModel,);
    }

    impl ObjectImpl for Matches {}

    impl ListModelImpl for Matches {
        fn item_type(&self) -> glib::Type {
            glib::Object::static_type()
        }

        fn n_items(&self) -> u32 {
            self.obj().listing().map_or(0, |listing| listing.len())
        }

        fn item(&self, rank: u32) -> Option<glib::Object> {
            Some(self.obj().listing()?.get_or_stand_in(rank)?.item)
        }
    }
}

glib::wrapper! {
    pub struct Matches(ObjectSubclass<imp::Matches>) @implements gio::ListModel;
}

impl Default for Matches {
    fn default() -> Self {
        glib::Object::new()
    }
}

impl Matches {
    fn listing(&self) -> Option<Rc<Listing>> {
        require_main().then(|| self.imp().0.borrow().clone())?
    }

    /// Swaps the contents in silence. The caller must [announce](Self::announce) the change
    /// before any code of the app's runs.
    pub(crate) fn replace(&self, listing: Option<Rc<Listing>>) -> Option<Swap> {
        if self.listing().as_ref().map(Rc::as_ptr) == listing.as_ref().map(Rc::as_ptr) {
            return None;
        }
        // The first handler may take items out of a source's list before a later one reads them.
        if let Some(listing) = listing.as_ref().filter(|_| self.is_observed()) {
            (0..READ_AHEAD).map_while(|rank| listing.get(rank)).for_each(drop);
        }
        let removed = self.n_items();
        let old = self.imp().0.replace(listing);
        Some(Swap { removed, added: self.n_items(), _old: old })
    }

    fn is_observed(&self) -> bool {
        let signal = glib::subclass::SignalId::lookup("items-changed", self.type_());
        signal.is_some_and(|it| glib::signal::signal_has_handler_pending(self, it, None, true))
    }

    pub(crate) fn announce(&self, swap: Swap) {
        if swap.removed > 0 || swap.added > 0 {
            self.items_changed(0, swap.removed, swap.added);
        }
    }
}

/// A change of the matches that has yet to be announced.
pub(crate) struct Swap {
    removed: u32,
    added: u32,
    /// It is kept until then, because dropping an item can run code of the app's.
    _old: Option<Rc<Listing>>,
}
