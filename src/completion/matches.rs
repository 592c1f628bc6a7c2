//! The ranked list model of the sources' own objects.

use std::{cell::RefCell, rc::Rc, time::Instant};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::{place::Place, request::Request};
use crate::{Source, matching::Ranking, source::SourceExt, util::drop_gradually};

/// One `items-changed` of a source's list.
#[derive(Clone, Copy)]
pub(super) struct Splice {
    pub position: u32,
    pub removed: u32,
    pub added: u32,
}

/// A match, and what it takes to call its source about it.
#[derive(Clone)]
pub(super) struct Candidate {
    pub source: Source,
    pub place: Place,
    pub item: glib::Object,
    pub list: gio::ListModel,
    pub position: u32,
}

impl Candidate {
    pub fn text(&self) -> glib::GString {
        self.source.text_for_object(&self.place.context, &self.item)
    }
}

struct Listed {
    source: Source,
    place: Place,
    list: gio::ListModel,
    /// The list's changes since it was scored.
    splices: Vec<Splice>,
}

/// The matches of the requests that are scored, at one moment.
#[derive(Default)]
pub(super) struct Snapshot {
    pub ranking: Ranking,
    lists: Vec<Listed>,
}

impl Snapshot {
    pub fn of(requests: &[Rc<Request>]) -> Self {
        let (lists, hits): (Vec<_>, Vec<_>) = requests
            .iter()
            .filter_map(|request| {
                let (list, hits) = (request.scoring.list()?, request.scoring.hits()?);
                Some((
                    Listed {
                        source: request.source.clone(),
                        place: request.place(),
                        list,
                        splices: Vec::new(),
                    },
                    hits,
                ))
            })
            .unzip();
        Self { ranking: Ranking::new(hits.iter().map(Rc::as_ref)), lists }
    }

    /// The list and the present position in it of a match, unless it has been removed.
    fn locate(&mut self, rank: u32) -> Option<(&Listed, u32)> {
        let (list, position) = self.ranking.get(rank as usize)?;
        let listed = &self.lists[list];
        let position = listed.splices.iter().try_fold(position, |at, splice| {
            match at.checked_sub(splice.position) {
                None => Some(at),
                Some(offset) if offset < splice.removed => None,
                Some(_) => (at - splice.removed).checked_add(splice.added),
            }
        })?;
        Some((listed, position))
    }

    /// The rank of an item that is still at its place in the same list.
    pub fn rank_of(&mut self, wanted: &Candidate) -> Option<u32> {
        let list = self
            .lists
            .iter()
            .position(|listed| listed.source == wanted.source && listed.list == wanted.list)?;
        (0..self.ranking.len())
            .position(|rank| self.ranking.get(rank) == Some((list, wanted.position)))
            .map(|rank| rank as u32)
    }

    /// The rank, below `limit`, of an item of the same source with the same text.
    pub fn rank_of_twin(&mut self, wanted: &Candidate, limit: u32) -> Option<u32> {
        let text = wanted.text();
        (0..limit.min(self.ranking.len() as u32)).find(|rank| {
            let Some((listed, position)) = self.locate(*rank) else { return false };
            let item = listed.list.item(position).filter(|_| listed.source == wanted.source);
            item.is_some_and(|item| {
                listed.source.text_for_object(&listed.place.context, &item) == text
            })
        })
    }
}

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct Matches(pub(super) RefCell<Snapshot>);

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
            u32::try_from(self.0.borrow().ranking.len()).unwrap_or(u32::MAX)
        }

        fn item(&self, rank: u32) -> Option<glib::Object> {
            // A model owes an object for every position, also in the moment between an item's
            // removal from its list and the next ranking.
            let gone = || (rank < self.n_items()).then(|| gtk::StringObject::new("").upcast());
            self.obj().candidate(rank).map(|candidate| candidate.item).or_else(gone)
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
    /// Swaps the contents, lets `settle` see the new ones, and only then tells everybody else.
    pub(super) fn replace(&self, snapshot: Snapshot, settle: impl FnOnce()) {
        let (removed, added) = (self.n_items(), snapshot.ranking.len() as u32);
        let old = self.imp().0.replace(snapshot);
        drop_gradually(old.ranking.into_blocks());
        settle();
        if removed > 0 || added > 0 {
            self.items_changed(0, removed, added);
        }
    }

    pub(super) fn note(&self, list: &gio::ListModel, splice: Splice, source: &Source) {
        let mut snapshot = self.imp().0.borrow_mut();
        let listed = snapshot
            .lists
            .iter_mut()
            .find(|listed| listed.source == *source && listed.list == *list);
        listed.into_iter().for_each(|listed| listed.splices.push(splice));
    }

    pub(super) fn includes(&self, source: &Source) -> bool {
        self.imp().0.borrow().lists.iter().any(|listed| listed.source == *source)
    }

    /// Ranks the first `count` matches, unless `deadline` comes first.
    pub(super) fn prepare(&self, count: u32, deadline: Instant) -> bool {
        self.imp().0.borrow_mut().ranking.prepare(count as usize, Some(deadline))
    }

    pub(super) fn candidate(&self, rank: u32) -> Option<Candidate> {
        let (source, place, list, position) = {
            let mut snapshot = self.imp().0.borrow_mut();
            let (listed, position) = snapshot.locate(rank)?;
            (listed.source.clone(), listed.place.clone(), listed.list.clone(), position)
        };
        Some(Candidate { item: list.item(position)?, source, place, list, position })
    }
}
