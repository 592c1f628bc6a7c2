//! The scores that an override has given, which are kept through the changes of their list.

use std::{rc::Rc, time::Instant};

use crate::{
    gobject::Splice,
    matching::{Block, CHUNK_ITEMS, Placed},
};

/// No score is negative.
const UNSCORED: f64 = -1.0;

#[derive(Default)]
pub(super) struct Called {
    /// Those of the list's first items.
    scores: Vec<f64>,
    /// No item before this one lacks a score.
    next: usize,
    /// One for each [`CHUNK_ITEMS`] scores, unless they have changed since.
    blocks: Vec<Option<Rc<Block>>>,
}

impl Called {
    pub fn splice(&mut self, Splice { position, removed, added }: Splice) {
        let (start, end) = (position as usize, position as usize + removed as usize);
        let first = (start / CHUNK_ITEMS).min(self.blocks.len());
        if end >= self.scores.len() {
            self.scores.truncate(start);
        } else {
            self.scores.splice(start..end, std::iter::repeat_n(UNSCORED, added as usize));
        }
        let last = if removed == added { end.div_ceil(CHUNK_ITEMS) } else { usize::MAX };
        self.blocks.iter_mut().take(last).skip(first).for_each(|block| *block = None);
        self.next = self.next.min(start);
    }

    /// The first of `count` items that has no score.
    pub fn unscored(&mut self, count: usize) -> Option<usize> {
        self.next += self.scores.iter().skip(self.next).take_while(|it| **it != UNSCORED).count();
        (self.next < count).then_some(self.next)
    }

    /// Gives that item its score.
    pub fn supply(&mut self, score: f64) {
        match self.scores.get_mut(self.next) {
            Some(slot) => *slot = score,
            None => self.scores.push(score),
        }
        self.blocks.get_mut(self.next / CHUNK_ITEMS).map(Option::take);
        self.next += 1;
    }

    /// The hits of `count` items that all have a score, unless `deadline` comes first.
    pub fn hits(&mut self, count: usize, deadline: Instant) -> Option<Rc<[Placed]>> {
        // A faulty model may have lost items without saying so.
        if self.scores.len() > count {
            self.splice(Splice { position: count as u32, removed: u32::MAX, added: 0 });
        }
        self.blocks.resize(count.div_ceil(CHUNK_ITEMS), None);
        let missing =
            self.blocks.iter_mut().zip(self.scores.chunks(CHUNK_ITEMS)).filter(|it| it.0.is_none());
        for (made, (block, scores)) in missing.enumerate() {
            if made > 8 && Instant::now() >= deadline {
                return None;
            }
            *block = Some(Block::from_scores(scores));
        }
        let blocks = (0..).step_by(CHUNK_ITEMS).zip(self.blocks.iter().flatten());
        Some(blocks.map(|(start, block)| Placed { start, block: block.clone() }).collect())
    }
}
