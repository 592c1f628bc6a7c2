//! Takes a query through an index, chunk by chunk.

use std::{mem, rc::Rc, time::Instant};

use super::{block::Block, ranking::Placed};
use crate::matching::{
    query::Query,
    store::{chunk::Chunk, index::Index},
};

/// How many chunks ahead a scan fetches. Most are ruled out in less time than memory takes to answer.
const AHEAD: usize = 4;

/// A query's way through an index, which can stop at a deadline and go on later.
pub struct Scan {
    query: Rc<Query>,
    blocks: Vec<Placed>,
    /// Hits from before, kept alive for their chunks to offer them for narrowing or reuse.
    earlier: Vec<Placed>,
    position: usize,
    version: Option<u64>,
}

impl Scan {
    /// Starts a scan that builds on what `earlier` has found, as far as that got.
    pub fn new(query: Rc<Query>, earlier: Option<Self>) -> Self {
        let earlier = earlier.map_or(Vec::new(), |mut scan| scan.take_all());
        Self { query, blocks: Vec::new(), earlier, position: 0, version: None }
    }

    /// Takes out all the blocks that it keeps alive.
    pub fn take_all(&mut self) -> Vec<Placed> {
        let mut blocks = mem::take(&mut self.blocks);
        let position = self.position;
        blocks.extend(self.earlier.drain(..).filter(|placed| placed.start as usize >= position));
        blocks
    }

    /// Goes on until `deadline`. Returns the hits once the whole index is read and scanned.
    pub fn advance(&mut self, index: &Index, deadline: Instant) -> Option<&[Placed]> {
        if self.version.replace(index.version()) != Some(index.version()) {
            self.earlier = self.take_all();
            self.position = 0;
        }
        let mut steps = Vec::new();
        let [mut near, mut far] =
            [AHEAD, 2 * AHEAD].map(|it| index.chunks_from(self.blocks.len() + it));
        for (done, chunk) in index.chunks_from(self.blocks.len()).enumerate() {
            let chunk = chunk?;
            far.next().flatten().into_iter().for_each(Chunk::prefetch_fields);
            near.next().flatten().into_iter().for_each(|chunk| chunk.prefetch_tables());
            // The clock is not free, and some progress must be made however late it is.
            if done % 4 == 3 && Instant::now() >= deadline {
                return None;
            }
            let block = Block::scan(chunk, &self.query, &mut steps);
            self.blocks.push(Placed { start: self.position as u32, block });
            self.position += chunk.len();
        }
        while !self.earlier.is_empty() {
            self.earlier.truncate(self.earlier.len().saturating_sub(256));
            if !self.earlier.is_empty() && Instant::now() >= deadline {
                return None;
            }
        }
        Some(&self.blocks)
    }
}
