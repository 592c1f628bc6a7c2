//! Merges blocks of hits into one order, only as far as somebody looks.

use std::{cmp::Reverse, collections::BinaryHeap, rc::Rc, time::Instant};

use super::block::{Block, Hit};

/// A block and the position of its first item in its list.
#[derive(Clone)]
pub struct Placed {
    pub start: u32,
    pub block: Rc<Block>,
}

/// The next hit of a block. Until it is settled, it is the best that the hit could be.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct Head {
    level: u64,
    /// The list, the tie and the block: lowest first.
    order: Reverse<(usize, u32, usize)>,
    rank: usize,
    settled: bool,
}

/// Hits that follow each other both in their block and in the ranking.
struct Run {
    block: usize,
    rank: usize,
    /// The position of its first hit in the ranking.
    position: usize,
}

/// The hits of several lists: by score, then by list, then by place in the list.
#[derive(Default)]
pub struct Ranking {
    blocks: Vec<(usize, Placed)>,
    heads: BinaryHeap<Head>,
    runs: Vec<Run>,
    ranked: usize,
    len: usize,
    /// The lists and positions of hits that are left out.
    hidden: Vec<(usize, u32)>,
}

impl Ranking {
    pub fn new<'a>(lists: impl IntoIterator<Item = &'a [Placed]>) -> Self {
        let (mut blocks, mut heads, mut len) = (Vec::new(), Vec::new(), 0);
        for (list, placed_blocks) in lists.into_iter().enumerate() {
            for placed in placed_blocks.iter().filter(|placed| placed.block.len() > 0) {
                len += placed.block.len();
                heads.push(Head {
                    level: placed.block.ceiling.get(),
                    order: Reverse((list, 0, blocks.len())),
                    rank: 0,
                    settled: false,
                });
                blocks.push((list, placed.clone()));
            }
        }
        Self { blocks, heads: heads.into(), len, ..Self::default() }
    }

    /// Leaves out some hits, each given as its list and its position there. Nothing may have been
    /// ranked yet.
    pub fn hide(&mut self, mut hits: Vec<(usize, u32)>) {
        hits.sort_unstable();
        hits.dedup();
        self.len = self.len.saturating_sub(hits.len());
        self.hidden = hits;
    }

    /// The level of the first hit, to compare with that of another ranking.
    pub fn top_level(&mut self) -> Option<u64> {
        self.prepare(1, None);
        let run = self.runs.first()?;
        Some(self.blocks[run.block].1.block.hit(run.rank)?.level)
    }

    pub fn into_blocks(self) -> Vec<(usize, Placed)> {
        self.blocks
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Ranks the first `count` hits, unless `deadline` comes first.
    pub fn prepare(&mut self, count: usize, deadline: Option<Instant>) -> bool {
        let mut steps = 0_usize;
        while self.ranked < count
            && let Some(head) = self.heads.pop()
        {
            self.take(head);
            steps += 1;
            let late = || deadline.is_some_and(|deadline| Instant::now() >= deadline);
            if steps.is_multiple_of(4) && self.ranked < count && late() {
                return false;
            }
        }
        true
    }

    /// The list and the position in it of the hit at `position`.
    pub fn get(&mut self, position: usize) -> Option<(usize, u32)> {
        if position >= self.len {
            return None;
        }
        self.prepare(position + 1, None);
        let run =
            &self.runs[self.runs.partition_point(|run| run.position <= position).checked_sub(1)?];
        let (list, placed) = &self.blocks[run.block];
        let hit = placed.block.hit(run.rank + position - run.position)?;
        Some((*list, placed.start + hit.item() as u32))
    }

    /// Settles the foremost head, or else ranks its hits; then puts back what is left.
    fn take(&mut self, head: Head) {
        let Reverse((list, _, index)) = head.order;
        let Placed { start, block } = &self.blocks[index].1;
        let mut rank = head.rank;
        let key = |hit: Hit| (hit.level, block.tie(*start, hit).unwrap_or(0));
        if head.settled {
            let first = block.hit(rank).map(key);
            let shown =
                |hit: Hit| self.hidden.binary_search(&(list, start + hit.item() as u32)).is_err();
            while block.hit(rank).is_some_and(|hit| Some(key(hit)) == first && shown(hit)) {
                rank += 1;
            }
            if rank == head.rank {
                rank += 1;
            } else {
                self.runs.push(Run { block: index, rank: head.rank, position: self.ranked });
                self.ranked += rank - head.rank;
            }
        } else if block.tighten() {
            return self.heads.push(Head { level: block.ceiling.get(), ..head });
        } else {
            block.settle(*start, rank);
        }
        if let Some((level, tie)) = block.hit(rank).map(key) {
            // Only a settled hit knows its tie: refining may put another one in its place.
            let settled = !head.settled;
            self.heads.push(Head {
                level,
                order: Reverse((list, if settled { tie } else { 0 }, index)),
                rank,
                settled,
            });
        }
    }
}
