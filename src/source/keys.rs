//! Ties an index to the list model whose keys it holds.

use std::{cell::RefCell, collections::HashMap, rc::Rc, time::Instant};

use gtk::{
    gio,
    glib::{self, clone},
    prelude::*,
};

use crate::{
    matching::Index,
    util::{Handlers, PerObject},
};

pub(crate) struct Keys {
    ignore_accents: bool,
    pub index: RefCell<Index>,
    handlers: RefCell<Handlers>,
}

impl Keys {
    /// Reads missing keys until `deadline`, or until `text_of` gives up. Returns whether the
    /// index is whole.
    pub fn read(
        &self,
        deadline: Instant,
        mut text_of: impl FnMut(u32) -> Option<glib::GString>,
    ) -> bool {
        loop {
            let Some(unread) = self.index.borrow_mut().unread() else { return true };
            let version = self.index.borrow().version();
            let (mut keys, mut late) = (self.index.borrow().batch(), false);
            for position in unread {
                let Some(key) = text_of(position as u32) else { return false };
                keys.push(&key);
                late = Instant::now() >= deadline;
                if late {
                    break;
                }
            }
            let mut index = self.index.borrow_mut();
            // `text_of` may have changed the list.
            if index.version() == version {
                index.supply(keys);
            }
            if late {
                return index.unread().is_none();
            }
        }
    }
}

/// The indexes of one source, one for each list and trigger name. Each is dropped with its list.
#[derive(Default)]
pub(super) struct Indexes(PerObject<Rc<ByTrigger>>);

type ByTrigger = RefCell<HashMap<String, Rc<Keys>>>;

impl Indexes {
    pub fn get(&self, list: &gio::ListModel, trigger: &str, ignore_accents: bool) -> Rc<Keys> {
        let by_trigger = self.0.get_or_insert(list, Rc::default);
        if let Some(keys) =
            by_trigger.borrow().get(trigger).filter(|keys| keys.ignore_accents == ignore_accents)
        {
            return keys.clone();
        }
        let index = RefCell::new(Index::new(list.n_items() as usize, ignore_accents));
        let keys = Rc::new(Keys { ignore_accents, index, handlers: RefCell::default() });
        let handler = list.connect_items_changed(clone!(
            #[weak]
            keys,
            move |_, position, removed, added| {
                keys.index.borrow_mut().splice(position as usize, removed as usize, added as usize);
            }
        ));
        keys.handlers.borrow_mut().add(list, handler);
        by_trigger.borrow_mut().insert(trigger.to_owned(), keys.clone());
        keys
    }

    pub fn clear(&self) {
        self.0.clear();
    }
}
