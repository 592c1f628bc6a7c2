//! Consecutive keys in one buffer, with an alphabet of their own.
//!
//! The alphabet makes a letter one byte in every script. Small chunks keep each allocation, each
//! update and each step of a scan short, however long the list is.

use std::{any::Any, cell::RefCell, rc::Weak};

use super::{key::Key, planes::Planes};
use crate::matching::fold::letters::{CASE, END, Letter, MAX_LETTERS};

/// The most keys in a chunk. With fewer, a scan mostly waits for each chunk to reach the cache.
pub const CHUNK_ITEMS: usize = 2048;

/// The most letters in a chunk, which keeps offsets within 16 bits.
pub const CHUNK_LETTERS: usize = 2 * MAX_LETTERS;

#[derive(Default)]
pub struct Chunk {
    pub alphabet: Box<[u32]>,
    /// For each letter of the alphabet, whether a key starts with it.
    pub heads: Box<[bool]>,
    pub fingerprints: Box<[u16]>,
    /// How many letter pairs each key has.
    pub pairs: Box<[u16]>,
    /// Where each key starts, and where another one would.
    pub bounds: Box<[u16]>,
    /// For each word of letters, how many keys end before it.
    pub ranks: Box<[u16]>,
    /// The keys' letters, with an [`END`] after each key and a word of filler after the last.
    pub codes: Box<[u8]>,
    pub planes: Planes,
    /// In place of all the above, a single key with more letters than an alphabet holds.
    pub outsized: Option<Box<[Letter]>>,
    /// The latest block of hits, while anybody keeps it, for the next query to go on from.
    pub latest: RefCell<Option<Weak<dyn Any>>>,
}

/// A small hash, to find the few keys that have a bonus.
pub fn fingerprint(letters: &[Letter]) -> u16 {
    let hash = letters.iter().fold(0_u32, |hash, letter| {
        (hash ^ letter.id ^ u32::from(letter.flags & CASE) << 24).wrapping_mul(0x9e37_79b1)
    });
    (hash >> 16) as u16
}

impl Chunk {
    pub fn len(&self) -> usize {
        self.fingerprints.len()
    }

    pub fn letter_count(&self) -> usize {
        self.bounds.last().map_or(CHUNK_LETTERS, |end| usize::from(*end))
    }

    #[inline(always)]
    pub fn key(&self, item: usize, case_sensitive: bool) -> Key<'_> {
        let (start, end) = (usize::from(self.bounds[item]), usize::from(self.bounds[item + 1]));
        let (codes, len) = (&self.codes[start..], end - start - 1);
        Key { codes, planes: &self.planes, start, len, case_sensitive }
    }

    /// Whether any key starts with the letter of this code.
    pub fn has_head(&self, code: u8) -> bool {
        self.heads.get(usize::from(code)) == Some(&true)
    }

    /// Tells `found` whose key each position of `set` is, in a word of letters.
    #[inline(always)]
    pub fn for_each_item(&self, word: usize, mut set: u64, mut found: impl FnMut(usize)) {
        let (rank, ends) = (usize::from(self.ranks[word]), self.planes.of(END)[word]);
        while set != 0 {
            found(rank + (ends & (set - 1) & !set).count_ones() as usize);
            set &= set - 1;
        }
    }

    pub fn letters(&self, item: usize) -> Vec<Letter> {
        if let Some(outsized) = &self.outsized {
            return outsized.to_vec();
        }
        let (key, mut flags) = (self.key(item, false), Vec::new());
        self.planes.unpack(key.start..key.start + key.len, &mut flags);
        let ids = key.codes.iter().map(|code| self.alphabet[usize::from(*code)]);
        flags.into_iter().zip(ids).map(|(flags, id)| Letter { id, flags }).collect()
    }
}
