//! One request for completions, and the list that its reply fills.

use std::{cell::RefCell, rc::Rc, time::Instant};

use gtk::{gio, glib, prelude::*};

use super::{
    accepting::edits_of,
    names::Names,
    reply,
    server_item::{Origin, ServerItem},
};
use crate::{
    gobject::{SLICE, awaited},
    source::{async_list::AsyncList, context::Context},
};

/// How many characters before the word are read for the names that are in use.
const NEARBY: i32 = 5000;

#[derive(Clone)]
pub(super) struct Question {
    pub list: AsyncList,
    pub context: Context,
    /// It has been sent. Until the server runs, it has not.
    pub is_sent: bool,
    /// The server has said that it is to be asked again.
    pub is_overtaken: bool,
    /// What the reply has, once it is there.
    pub names: Rc<RefCell<Names>>,
}

impl Question {
    /// A reply that is on its way, or that has every item, also serves a longer word.
    pub fn serves(&self, filter: &str) -> bool {
        let is_of_use = if self.list.loading() {
            !self.context.cancellable().is_cancelled()
        } else {
            !self.list.incomplete() || self.context.filter() == filter
        };
        is_of_use && !self.is_overtaken && filter.starts_with(&self.context.filter())
    }

    /// Reads the reply on a worker, and makes its items in slices. They are added all at once,
    /// since the last list stands in only while this one is empty.
    pub async fn fill(&self, result: serde_json::Value, origin: &Rc<Origin>) {
        let (spot, start) = (origin.spot.clone(), self.context.word_start().nearest());
        let nearby = self.context.text(start - NEARBY..start);
        let Ok((entries, is_incomplete)) =
            gio::spawn_blocking(move || reply::read(result, &spot, &nearby)).await
        else {
            return;
        };
        let (mut items, mut start) = (Vec::new(), Instant::now());
        let entries: Vec<_> = entries.into_iter().map(Rc::new).collect();
        for entry in &entries {
            let item = ServerItem::item_for(entry.clone(), origin);
            item.find_edits_by(edits_of);
            items.push(item);
            if start.elapsed() > SLICE {
                glib::timeout_future_with_priority(awaited(), Default::default()).await;
                start = Instant::now();
            }
        }
        self.names.replace(Names(entries));
        self.list.set_incomplete(is_incomplete);
        self.list.extend(&items);
    }
}
