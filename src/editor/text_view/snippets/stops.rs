//! Where the stops of a snippet are while its text is edited.
//!
//! The edges of all stops are kept in the order in which the snippet has them. So even where stops
//! touch, an insertion goes into just one of them.

use std::ops::Range;

pub(super) struct Stop {
    pub number: u32,
    /// Which edges it starts and ends at.
    pub open: usize,
    pub close: usize,
    pub is_mirror: bool,
    pub choices: Vec<String>,
}

impl Stop {
    fn encloses(&self, other: &Self) -> bool {
        self.open <= other.open && other.close <= self.close
    }
}

pub(super) struct Stops {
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
    pub fn new(edges: Vec<i32>, stops: Vec<Stop>) -> Self {
        Self { edges, stops, number: None, edited: Vec::new(), forced: None }
    }

    pub fn whole(&self) -> Range<i32> {
        self.edges.first().copied().unwrap_or(0)..self.edges.last().copied().unwrap_or(0)
    }

    fn range(&self, stop: &Stop) -> Range<i32> {
        self.edges[stop.open]..self.edges[stop.close]
    }

    /// The range of the stop with this opening edge.
    pub fn range_at(&self, open: usize) -> Option<Range<i32>> {
        self.stops.iter().find(|stop| stop.open == open).map(|stop| self.range(stop))
    }

    pub fn current(&self) -> Option<&Stop> {
        self.stops
            .iter()
            .filter(|stop| Some(stop.number) == self.number)
            .min_by_key(|it| it.is_mirror)
    }

    /// Without a `$0`, the final stop is at the end.
    pub fn current_range(&self) -> Range<i32> {
        self.current().map_or(self.whole().end..self.whole().end, |stop| self.range(stop))
    }

    /// Goes to the next stop or the one before. Returns false on reaching the final one.
    pub fn advance(&mut self, forward: bool) -> bool {
        let (numbers, now) = (self.stops.iter().map(|stop| stop.number), self.number.unwrap_or(0));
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

    /// Follows an insertion or a deletion. If it is a new one, it outdates mirrors, and takes with
    /// it the stops that it deletes.
    pub fn follow(&mut self, at: i32, removed: i32, added: i32, is_new: bool) {
        let (end, target) = (at + removed, self.target(&(at..at + removed)));
        let before_snippet = if at == self.whole().start { 0 } else { usize::MAX };
        let first_moved = target.map_or(before_snippet, |stop| stop.close);
        if is_new && self.forced.is_none() {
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
        let pairs = sources.iter().flat_map(|source| {
            let mirrors = others.iter().filter(|it| it.number == source.number && it.number != 0);
            mirrors.map(|mirror| (source.open, mirror.open))
        });
        pairs.collect()
    }
}
