//! The matches of all sources at one moment, ranked and fetched only as far as they are read.
//!
//! The matches are merged by score within sections. The sources without a title share a section,
//! and each title has one. The section with the best match comes first, and pinned ones come last.

use std::{cell::RefCell, cmp::Reverse, collections::BTreeMap, time::Instant};

use gtk::{gio, glib, prelude::*};

use crate::{
    flow::search::place::Place,
    gobject::{Changes, Relay, drop_gradually},
    matching::{Placed, Ranking},
    source::{SourceExt, defaults, item::Item},
};

/// How many dimmed rows in a row are passed over.
pub(crate) const MOST_DIMMED: u32 = 10_000;

/// An object that was put into its list anew is looked for this far from its old position.
const OBJECT_SEARCH: u32 = 20_000;

/// A match is first looked for this far from its old rank.
pub(super) const NEAR: u32 = 100;

/// One source's list, which has not changed since it was scored.
#[derive(Clone, Copy)]
pub(crate) struct Scored<'a> {
    pub place: &'a Place,
    pub list: &'a gio::ListModel,
    pub hits: &'a [Placed],
    /// The source itself has chosen these items, for the filter of `place`.
    pub is_as_given: bool,
}

/// A match, and what it takes to call its source about it.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub place: Place,
    pub item: glib::Object,
    is_as_given: bool,
    /// Where it was among the matches when it was read.
    pub rank: u32,
    /// Which of the listing's lists it is from, and where it was there when that was scored.
    origin: (usize, u32),
}

impl Candidate {
    /// This calls the app.
    pub fn text(&self) -> glib::GString {
        self.place.source.text_for_object(&self.place.context, &self.item)
    }

    /// The text that it inserts, unless its source has other plans. This calls the app.
    pub fn plain_text(&self) -> String {
        defaults::inserted_text(&self.item, || self.text())
    }

    /// Whether it only puts text in place of the word.
    pub fn is_plain(&self) -> bool {
        self.item.downcast_ref().is_none_or(Item::is_plain)
    }

    /// Whether its source has chosen it for just the filter of `place`.
    pub fn is_given_for(&self, place: &Place) -> bool {
        self.is_as_given && self.place.context.filter() == place.context.filter()
    }

    /// Its score for the filter of `place`, without any bonus. This calls the app.
    pub fn score(&self, place: &Place) -> f64 {
        if self.is_given_for(place) { 1.0 } else { self.own_score(place) }
    }

    /// The same as if its source had not chosen it.
    pub fn own_score(&self, Place { source, context, .. }: &Place) -> f64 {
        source.item_matches_filter(context, &self.item, &context.filter())
    }

    /// Whether it is listed only because its source chose it for an earlier filter.
    pub fn is_left_over(&self) -> bool {
        !self.is_as_given && self.place.source.prefiltered()
    }
}

struct Listed {
    place: Place,
    list: gio::ListModel,
    is_as_given: bool,
    /// The list's changes since it was scored.
    changes: Changes,
}

struct Section {
    ranking: Ranking,
    /// The numbers that the ranking's lists have in the listing.
    lists: Vec<usize>,
    pinned: bool,
}

#[derive(Default)]
pub(crate) struct Listing {
    lists: Vec<Listed>,
    sections: RefCell<Vec<Section>>,
    len: u32,
    /// It has only the best matches, so their number is not known yet.
    pub is_partial: bool,
    /// The matches that have been read, by rank. They stay, whatever happens to their lists.
    read: RefCell<BTreeMap<u32, Candidate>>,
}

impl Listing {
    /// `hidden` are hits to leave out, each as its place in `scored` and its position in that list.
    pub fn new(scored: &[Scored], hidden: &[(usize, u32)]) -> Self {
        let section_of =
            |at: &usize| (scored[*at].place.source.pinned(), scored[*at].place.source.title());
        let (mut left, mut sections) = (Vec::from_iter(0..scored.len()), Vec::new());
        while let Some(section) = left.first().map(section_of) {
            let lists: Vec<_> = left.extract_if(.., |at| section_of(at) == section).collect();
            let mut ranking = Ranking::new(lists.iter().map(|at| scored[*at].hits));
            let here = |(list, position): &(usize, u32)| {
                Some((lists.iter().position(|it| it == list)?, *position))
            };
            ranking.hide(hidden.iter().filter_map(here).collect());
            if ranking.len() > 0 {
                sections.push(Section { ranking, lists, pinned: section.0 });
            }
        }
        if sections.len() > 1 {
            let mut keyed: Vec<_> = sections
                .into_iter()
                .map(|mut it| ((it.pinned, Reverse(it.ranking.top_level())), it))
                .collect();
            keyed.sort_by_key(|(key, _)| *key);
            sections = keyed.into_iter().map(|(_, section)| section).collect();
        }
        let len: usize = sections.iter().map(|section| section.ranking.len()).sum();
        let lists = scored.iter().map(|Scored { place, list, is_as_given, .. }| Listed {
            place: (*place).clone(),
            list: (*list).clone(),
            is_as_given: *is_as_given,
            changes: Changes::follow(list, None),
        });
        Self {
            lists: lists.collect(),
            sections: sections.into(),
            len: u32::try_from(len).unwrap_or(u32::MAX),
            is_partial: false,
            read: RefCell::default(),
        }
    }

    pub fn len(&self) -> u32 {
        self.len
    }

    pub fn ends_pinned(&self) -> bool {
        self.sections.borrow().last().is_some_and(|section| section.pinned)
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
        let mut left = count as usize;
        self.sections.borrow_mut().iter_mut().all(|Section { ranking, .. }| {
            let here = left.min(ranking.len());
            left -= here;
            ranking.prepare(here, Some(deadline))
        })
    }

    fn origin(&self, rank: u32) -> Option<(usize, u32)> {
        let mut rank = rank as usize;
        for Section { ranking, lists, .. } in self.sections.borrow_mut().iter_mut() {
            if rank < ranking.len() {
                return ranking.get(rank).map(|(list, position)| (lists[list], position));
            }
            rank -= ranking.len();
        }
        None
    }

    /// The match at `rank`. It is `None` if its list lost it before anybody read it.
    pub fn get(&self, rank: u32) -> Option<Candidate> {
        if let Some(known) = self.read.borrow().get(&rank) {
            return Some(known.clone());
        }
        let origin = self.origin(rank)?;
        let Listed { place, list, changes, is_as_given } = &self.lists[origin.0];
        let item = list.item(changes.moved(origin.1)?)?;
        Some(self.keep(
            rank,
            Candidate { place: place.clone(), item, is_as_given: *is_as_given, rank, origin },
        ))
    }

    pub fn list_of(&self, found: &Candidate) -> Option<gio::ListModel> {
        Some(self.lists.get(found.origin.0)?.list.clone())
    }

    /// Whether its list gives another object each time that it is asked. This calls the app.
    pub fn is_made_anew(&self, found: &Candidate) -> bool {
        self.lists.get(found.origin.0).is_some_and(|Listed { list, changes, .. }| {
            let again = changes.moved(found.origin.1).and_then(|position| list.item(position));
            again.is_some_and(|again| again != found.item)
        })
    }

    /// Whether there is a match at `rank` that is not dimmed.
    pub fn can_take(&self, rank: u32) -> bool {
        self.get(rank).is_some_and(|found| defaults::is_sensitive(&found.item))
    }

    /// The first match that is not dimmed, with its rank.
    pub fn best(&self) -> Option<(u32, Candidate)> {
        let rank = (0..self.len.min(MOST_DIMMED)).find(|rank| self.can_take(*rank))?;
        Some((rank, self.get(rank)?))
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
        let lists = self.lists.iter().map(|Listed { place, list, changes, is_as_given }| Listed {
            place: place.clone(),
            list: list.clone(),
            is_as_given: *is_as_given,
            changes: changes.fork(list),
        });
        let listing = Self {
            lists: lists.collect(),
            sections: RefCell::default(),
            len: read.len() as u32,
            is_partial: self.is_partial,
            read: RefCell::new((0..).zip(read.values().cloned()).collect()),
        };
        (listing, read.keys().copied().collect())
    }

    /// A function that says whether a match of this listing has left its list since.
    pub fn removal_of(&self, found: &Candidate, listener: Relay) -> impl Fn() -> bool + use<> {
        let (list, position) = found.origin;
        let watched = self.lists.get(list).and_then(|Listed { list, changes, .. }| {
            Some((Changes::follow(list, Some(listener)), changes.moved(position)?))
        });
        move || {
            watched.as_ref().is_none_or(|(changes, position)| changes.moved(*position).is_none())
        }
    }

    /// The rank here of a match of an `earlier` listing, if it is still in the same list.
    pub fn rank_of(&self, wanted: &Candidate, earlier: &Self) -> Option<u32> {
        let was = earlier.lists.get(wanted.origin.0)?;
        let same = |it: &Listed| it.place.source == was.place.source && it.list == was.list;
        let origin = (self.lists.iter().position(same)?, was.changes.moved(wanted.origin.1)?);
        let near = wanted.rank.saturating_sub(NEAR)..self.len.min(wanted.rank.saturating_add(NEAR));
        near.chain(0..self.len).find(|rank| self.origin(*rank) == Some(origin))
    }

    /// The rank of the very object of `wanted`, if its source lists that. This calls the app.
    pub fn rank_of_object(&self, wanted: &Candidate) -> Option<u32> {
        let at = self.lists.iter().position(|it| it.place.source == wanted.place.source)?;
        let (list, was) = (&self.lists[at].list, wanted.origin.1);
        let mut near = was.saturating_sub(OBJECT_SEARCH)
            ..list.n_items().min(was.saturating_add(OBJECT_SEARCH));
        let position = near.find(|position| list.item(*position).as_ref() == Some(&wanted.item))?;
        (0..self.len).find(|rank| self.origin(*rank) == Some((at, position)))
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        self.sections.take().into_iter().for_each(|it| drop_gradually(it.ranking.into_blocks()));
    }
}
