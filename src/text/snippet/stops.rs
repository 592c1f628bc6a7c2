//! Where the stops of a snippet are while its text is edited.
//!
//! The edges of all stops are kept in the order in which the snippet has them. So even where stops
//! touch, an insertion goes into just one of them.

use std::{ops::Range, rc::Rc};

use super::transform::Transform;
use crate::text::journal::Edit;

/// What an edit is to a snippet.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EditRole {
    /// It is made at the caret, so the stop that it is in becomes the current one.
    Filling,
    /// It is made elsewhere. What it inserts at either end of the snippet stays outside.
    Bystander,
    /// It repeats an edit, as a mirror or an undo does, so no mirror needs to follow.
    Echo,
}

#[derive(Clone, Default)]
pub(crate) struct Stop {
    pub number: u32,
    /// Which edges it starts and ends at.
    pub open: usize,
    pub close: usize,
    pub is_mirror: bool,
    pub choices: Vec<String>,
    /// What a mirror does to the text that it is given. Such a one is never filled in itself.
    pub transform: Option<Rc<Transform>>,
}

impl Stop {
    fn encloses(&self, other: &Self) -> bool {
        self.open <= other.open && other.close <= self.close
    }
}

#[derive(Clone)]
pub(crate) struct Stops {
    /// The first and the last are those of the whole snippet.
    edges: Vec<i32>,
    stops: Vec<Stop>,
    /// The number of the stop that is being filled in. 0 is the final one.
    number: Option<u32>,
    /// The opening edges of the stops whose mirrors are out of date.
    edited: Vec<usize>,
    /// The opening edge of the mirror that is being updated.
    pub forced: Option<usize>,
}

impl Stops {
    pub(super) fn new(edges: Vec<i32>, stops: Vec<Stop>) -> Self {
        Self { edges, stops, number: None, edited: Vec::new(), forced: None }
    }

    pub fn whole(&self) -> Range<i32> {
        self.edges.first().copied().unwrap_or(0)..self.edges.last().copied().unwrap_or(0)
    }

    /// Whether the caret has anywhere to stop but the end of the snippet.
    pub fn has_any_but_the_end(&self) -> bool {
        self.stops.iter().any(|stop| stop.number != 0 || self.edges[stop.open] < self.whole().end)
    }

    /// Moves the whole snippet to start at `start`.
    pub fn move_to(&mut self, start: i32) {
        let shift = start - self.whole().start;
        self.edges.iter_mut().for_each(|edge| *edge += shift);
    }

    /// Makes the `length` characters after the snippet its own, outside every stop. A final stop
    /// that was at the very end is then after them.
    pub fn extend(&mut self, length: i32) {
        let (end, edges) = (self.whole().end, &mut self.edges);
        self.stops.retain(|stop| stop.number != 0 || edges[stop.open] < end);
        if let Some(last) = edges.last_mut() {
            *last += length;
        }
    }

    fn range(&self, stop: &Stop) -> Range<i32> {
        self.edges[stop.open]..self.edges[stop.close]
    }

    /// The range of the stop with this opening edge.
    pub fn range_at(&self, open: usize) -> Option<Range<i32>> {
        self.stops.iter().find(|stop| stop.open == open).map(|stop| self.range(stop))
    }

    fn fillable(&self) -> impl Iterator<Item = &Stop> {
        self.stops.iter().filter(|stop| stop.transform.is_none())
    }

    pub fn transform_at(&self, open: usize) -> Option<Rc<Transform>> {
        self.stops.iter().find(|stop| stop.open == open)?.transform.clone()
    }

    pub fn current(&self) -> Option<&Stop> {
        self.fillable()
            .filter(|stop| Some(stop.number) == self.number)
            .min_by_key(|it| it.is_mirror)
    }

    /// The ranges that Tab will lead to. The end of the snippet needs no mark.
    pub fn to_come(&self) -> impl Iterator<Item = Range<i32>> {
        let is_later = |stop: &&Stop| {
            Some(stop.number) > self.number
                || stop.number == 0 && self.edges[stop.open] < self.whole().end
        };
        self.fillable()
            .filter(|stop| !stop.is_mirror && !self.is_finished())
            .filter(is_later)
            .map(|stop| self.range(stop))
    }

    /// The numbered stop that `offset` is in or at the edge of, and the current one if that is.
    fn holding(&self, offset: i32) -> Option<&Stop> {
        self.target(&(offset..offset)).filter(|stop| stop.number != 0 && stop.transform.is_none())
    }

    /// What stands in a stop before `offset`, if the snippet's own text follows there. Between
    /// stops, that is an empty range.
    pub fn filled_before_own_text(&self, offset: i32) -> Option<Range<i32>> {
        let is_filled = |stop: &Stop| self.range(stop).contains(&offset);
        let is_own = self.whole().contains(&offset) && !self.stops.iter().any(is_filled);
        let stop = self.target(&(offset..offset));
        is_own.then(|| stop.map_or(offset..offset, |stop| self.range(stop)))
    }

    /// What is left to type over once the final stop is reached, if the snippet goes on after that.
    pub fn tail(&self) -> Option<Self> {
        let (last, end) = (self.current_range(), self.whole().end);
        let stops = vec![Stop { open: 1, close: 2, ..Stop::default() }];
        (last.end < end).then(|| Self {
            number: Some(0),
            ..Self::new(vec![last.start, last.start, last.end, end], stops)
        })
    }

    /// Whether it is only such a tail.
    pub fn is_finished(&self) -> bool {
        self.number == Some(0)
    }

    /// The range of a later stop that starts at `offset`.
    pub fn later_at(&self, offset: i32) -> Option<Range<i32>> {
        let mut stops = self.clone();
        stops.arrive(offset).then(|| stops.current_range())
    }

    /// Goes to the stop that starts at `offset`, if there is a later one. Returns whether there is.
    pub fn arrive(&mut self, offset: i32) -> bool {
        let is_there = |stop: &&Stop| {
            !stop.is_mirror && self.edges[stop.open] == offset && Some(stop.number) > self.number
        };
        let number = self.fillable().find(is_there).map(|stop| stop.number);
        self.number = number.or(self.number);
        number.is_some()
    }

    /// Goes to the next stop or the one before, as seen from the `caret`, which the user may have
    /// moved. Returns false on reaching the final one.
    pub fn advance_from(&mut self, caret: i32, forward: bool) -> bool {
        // An item's closing text may have passed the snippet's own, up to a stop that is still to come.
        let is_untouched = |stop: &Stop| {
            Some(stop.number) > self.number
                && self.edges[stop.open] == caret
                && !self.range(stop).is_empty()
        };
        if let Some(stop) = self.holding(caret).filter(|stop| !forward || !is_untouched(stop)) {
            self.number = Some(stop.number);
            return self.advance(forward);
        }
        let stops = self.fillable().filter(|stop| !stop.is_mirror);
        let nearest = match forward {
            true => stops.filter(|it| self.edges[it.open] >= caret).min_by_key(|it| it.open),
            false => stops
                .filter(|it| it.number != 0 && self.edges[it.close] <= caret)
                .max_by_key(|it| it.close),
        };
        self.number =
            nearest.map(|stop| stop.number).or(if forward { Some(0) } else { self.number });
        self.number != Some(0)
    }

    /// Without a `$0`, the final stop is at the end.
    pub fn current_range(&self) -> Range<i32> {
        self.current().map_or(self.whole().end..self.whole().end, |stop| self.range(stop))
    }

    /// Goes to the next stop or the one before. Returns false on reaching the final one.
    pub fn advance(&mut self, forward: bool) -> bool {
        let (numbers, now) = (self.fillable().map(|stop| stop.number), self.number.unwrap_or(0));
        self.number = Some(match forward {
            true => numbers.filter(|number| *number > now).min().unwrap_or(0),
            false => numbers.filter(|number| (1..now).contains(number)).max().unwrap_or(now),
        });
        self.number != Some(0)
    }

    /// The stop that an edit of `range` belongs to.
    fn target(&self, range: &Range<i32>) -> Option<&Stop> {
        let current = self.current().map(|stop| stop.open);
        let holds = |stop: &&Stop| {
            self.edges[stop.open] <= range.start && range.end <= self.edges[stop.close]
        };
        self.stops.iter().filter(holds).max_by_key(|stop| {
            let open = Some(stop.open);
            (open == self.forced, open == current, Some(stop.number) == self.number, stop.open)
        })
    }

    /// Follows an insertion or a deletion. Unless it is an echo, it outdates mirrors, and takes with
    /// it the stops that it deletes.
    pub fn track(&mut self, edit: &Edit, cause: EditRole) {
        let (&Edit { at, removed, added, .. }, end) = (edit, edit.old_range().end);
        let is_outside = cause == EditRole::Bystander && !edit.breaks_into(&self.whole());
        let target = self.target(&(at..end)).filter(|_| !is_outside);
        let before_snippet = if at == self.whole().start { 0 } else { usize::MAX };
        let first_moved = target.map_or(before_snippet, |stop| stop.close);
        if cause != EditRole::Echo && self.forced.is_none() && !is_outside {
            let holds_edit = |stop: &&Stop| target.is_some_and(|target| stop.encloses(target));
            let edited: Vec<_> =
                self.stops.iter().filter(holds_edit).map(|stop| stop.open).collect();
            let is_deleted = |stop: &&Stop| {
                let (range, is_inner) =
                    (self.range(stop), target.is_some_and(|it| it.encloses(stop)));
                removed > 0
                    && at <= range.start
                    && range.end <= end
                    && (is_inner || !range.is_empty())
            };
            let deleted: Vec<_> =
                self.stops.iter().filter(is_deleted).map(|stop| stop.open).collect();
            self.stops.retain(|stop| edited.contains(&stop.open) || !deleted.contains(&stop.open));
            self.edited.extend(edited);
            let filled = self.holding(at).filter(|_| cause == EditRole::Filling);
            self.number = filled.map(|stop| stop.number).or(self.number);
        } else if let Some(mirror) = target.filter(|it| Some(it.open) == self.forced) {
            // The stops around a mirror have mirrors of their own.
            let around =
                self.stops.iter().filter(|stop| stop.encloses(mirror) && stop.open != mirror.open);
            self.edited.extend(around.map(|stop| stop.open).collect::<Vec<_>>());
        }
        for (index, edge) in self.edges.iter_mut().enumerate() {
            let moves = *edge > end || *edge == end && (removed > 0 || index >= first_moved);
            *edge = if moves { *edge - removed + added } else { at.min(*edge) };
        }
    }

    pub fn has_outdated(&self) -> bool {
        !self.edited.is_empty()
    }

    /// Each edited stop with each of its mirrors, by their opening edges.
    pub fn take_outdated(&mut self) -> Vec<(usize, usize)> {
        let (edited, stops) = (std::mem::take(&mut self.edited), &self.stops);
        let (sources, others): (Vec<_>, Vec<_>) =
            stops.iter().partition(|it| edited.contains(&it.open));
        let pairs = sources.iter().filter(|source| source.transform.is_none()).flat_map(|source| {
            let mirrors = others.iter().filter(|it| it.number == source.number && it.number != 0);
            mirrors.map(|mirror| (source.open, mirror.open))
        });
        pairs.collect()
    }
}
