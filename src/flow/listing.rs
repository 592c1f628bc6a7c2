//! The matches of all sources at one moment, ranked and fetched only as far as they are read.

use std::{cell::RefCell, collections::BTreeMap, time::Instant};

use gtk::{gio, glib, prelude::*};

use super::place::Place;
use crate::{
    glue::{Changes, drop_gradually},
    matching::{Placed, Ranking},
    source::SourceExt,
};

/// A match, and what it takes to call its source about it.
#[derive(Clone)]
pub(super) struct Candidate {
    pub place: Place,
    pub item: glib::Object,
    /// Which of the listing's lists it is from, and where it was there when that was scored.
    origin: (usize, u32),
}

impl Candidate {
    /// This calls the app.
    pub fn text(&self) -> glib::GString {
        self.place.source.text_for_object(&self.place.context, &self.item)
    }
}

struct Listed {
    place: Place,
    list: gio::ListModel,
    /// The list's changes since it was scored.
    changes: Changes,
}

#[derive(Default)]
pub(super) struct Listing {
    lists: Vec<Listed>,
    ranking: RefCell<Ranking>,
    len: u32,
    /// The matches that have been read, by rank. They stay, whatever happens to their lists.
    read: RefCell<BTreeMap<u32, Candidate>>,
}

impl Listing {
    /// Merges the hits of some lists, none of which has changed since it was scored.
    pub fn new<'a>(
        scored: impl IntoIterator<Item = (&'a Place, &'a gio::ListModel, &'a [Placed])>,
    ) -> Self {
        let mut lists = Vec::new();
        let ranking = Ranking::new(scored.into_iter().map(|(place, list, hits)| {
            let changes = Changes::follow(list, None);
            lists.push(Listed { place: place.clone(), list: list.clone(), changes });
            hits
        }));
        let len = u32::try_from(ranking.len()).unwrap_or(u32::MAX);
        Self { lists, ranking: ranking.into(), len, read: RefCell::default() }
    }

    pub fn len(&self) -> u32 {
        self.len
    }

    /// Whether it has the matches of the source of `place`.
    pub fn includes(&self, place: &Place) -> bool {
        self.lists.iter().any(|listed| listed.place.source == place.source)
    }

    pub fn has_changed(&self) -> bool {
        self.lists.iter().any(|listed| listed.changes.any())
    }

    /// Ranks the first `count` matches, unless `deadline` comes first.
    pub fn prepare(&self, count: u32, deadline: Instant) -> bool {
        self.ranking.borrow_mut().prepare(count as usize, Some(deadline))
    }

    /// The match at `rank`. It is `None` if its list lost it before anybody read it.
    pub fn get(&self, rank: u32) -> Option<Candidate> {
        if let Some(known) = self.read.borrow().get(&rank) {
            return Some(known.clone());
        }
        let origin = self.ranking.borrow_mut().get(rank as usize)?;
        let Listed { place, list, changes } = &self.lists[origin.0];
        let item = list.item(changes.moved(origin.1)?)?;
        Some(self.keep(rank, Candidate { place: place.clone(), item, origin }))
    }

    /// As [`Self::get`], but with another match in place of a lost one. A list model owes an
    /// object for every position, also in the moment before it can announce the loss.
    pub fn get_or_stand_in(&self, rank: u32) -> Option<Candidate> {
        self.get(rank).or_else(|| {
            let first = self.read.borrow().values().next().cloned();
            first.filter(|_| rank < self.len).map(|first| self.keep(rank, first))
        })
    }

    fn keep(&self, rank: u32, candidate: Candidate) -> Candidate {
        self.read.borrow_mut().entry(rank).or_insert(candidate).clone()
    }

    /// Whether a list has lost items that may be among the unread matches.
    pub fn is_damaged(&self) -> bool {
        self.read.borrow().len() < self.len as usize
            && self.lists.iter().any(|listed| listed.changes.any_removal())
    }

    /// A listing of only the matches that have been read, and the rank that each has here. It
    /// stands in for a damaged one until the lists have been scored again.
    pub fn without_unread(&self) -> (Self, Vec<u32>) {
        let read = self.read.borrow();
        let lists = self.lists.iter().map(|Listed { place, list, changes }| Listed {
            place: place.clone(),
            list: list.clone(),
            changes: changes.fork(list),
        });
        let listing = Self {
            lists: lists.collect(),
            ranking: RefCell::default(),
            len: read.len() as u32,
            read: RefCell::new((0..).zip(read.values().cloned()).collect()),
        };
        (listing, read.keys().copied().collect())
    }

    /// The rank here of a match of an `earlier` listing, if it is still in the same list.
    pub fn rank_of(&self, wanted: &Candidate, earlier: &Self) -> Option<u32> {
        let was = earlier.lists.get(wanted.origin.0)?;
        let same = |it: &Listed| it.place.source == was.place.source && it.list == was.list;
        let origin = (self.lists.iter().position(same)?, was.changes.moved(wanted.origin.1)?);
        let mut ranking = self.ranking.borrow_mut();
        (0..self.len).find(|rank| ranking.get(*rank as usize) == Some(origin))
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        drop_gradually(self.ranking.take().into_blocks());
    }
}
