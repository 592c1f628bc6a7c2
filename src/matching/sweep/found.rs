//! The items of a chunk that have a matching key. An item counts once, however many it has.

use crate::matching::{
    bits::{WORD, equal_word, ones},
    store::chunk::{CHUNK_ITEMS, Chunk},
};

pub struct ChunkHits<'a> {
    pub chunk: &'a Chunk,
    items: [bool; CHUNK_ITEMS],
}

impl<'a> ChunkHits<'a> {
    pub fn none(chunk: &'a Chunk) -> Self {
        Self { chunk, items: [false; CHUNK_ITEMS] }
    }

    #[inline(always)]
    pub fn add_key(&mut self, key: usize) {
        self.items[self.chunk.item_of(key) % CHUNK_ITEMS] = true;
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.items.iter().copied().map(u16::from).sum::<u16>().into()
    }

    pub fn add_items(&mut self, items: &[usize]) {
        items.iter().for_each(|item| self.items[*item] = true);
    }

    pub fn has(&self, item: usize) -> bool {
        self.items[item]
    }

    /// In order.
    pub fn items(&self) -> Vec<usize> {
        // A branch on each item would often be mispredicted.
        let mut items = Vec::with_capacity(self.count());
        for (word, found) in self.items.as_chunks::<WORD>().0.iter().enumerate() {
            items.extend(ones(equal_word(&found.map(u8::from), 1)).map(|at| word * WORD + at));
        }
        items
    }
}
