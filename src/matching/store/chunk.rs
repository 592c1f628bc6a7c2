//! Consecutive keys in one buffer, with an alphabet of their own.
//!
//! The alphabet makes a letter one byte in every script. Small chunks keep each allocation, each
//! update and each step of a scan short, however long the list is.

use std::{
    any::Any,
    cell::RefCell,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    ops::Range,
    rc::{Rc, Weak},
};

use super::{
    key::{Key, Spellings},
    keywords::Keywords,
    planes::Planes,
};
use crate::matching::{
    bits::{WORD, prefetch},
    fold::letters::{CASE, DIVIDER, END, Letter},
};

/// The most items in a chunk. With fewer, a scan mostly waits for each chunk to reach the cache.
pub const CHUNK_ITEMS: usize = 2048;

/// The most letters in a chunk, which keeps offsets within 16 bits.
pub const CHUNK_LETTERS: usize = u16::MAX as usize;

#[derive(Default)]
pub struct Chunk {
    pub alphabet: Box<[u32]>,
    /// For each letter of the alphabet, the [places](Place) where it occurs.
    pub places: Box<[u8]>,
    /// One for each item, of its own key or of its id.
    pub fingerprints: Box<[u16]>,
    /// The [`identity`] of each item that has an id, and 0 for the others. It may end early.
    pub identities: Box<[u64]>,
    /// A number for each item whose texts may change, and 0 for the others. It may end early.
    pub handles: Box<[usize]>,
    /// Without these, each key is an item.
    pub keywords: Option<Keywords>,
    /// How many letter pairs each key has.
    pub pairs: Box<[u16]>,
    /// How many letters the items' own keys take, before the keywords.
    pub own_letters: usize,
    /// How many letters the longest key has.
    pub longest: usize,
    /// Where each key starts, and where another one would.
    pub bounds: Box<[u16]>,
    /// For each word of letters, how many keys end before it.
    pub ranks: Box<[u16]>,
    /// The keys' letters, with an [`END`] after each key and a word of filler after the last.
    pub codes: Box<[u8]>,
    pub planes: Planes,
    pub spellings: Box<Spellings>,
    /// In place of all the above, a single item with more letters than an alphabet holds.
    pub outsized: Option<Box<[Letter]>>,
    /// The latest block of hits, while anybody keeps it, for the next query to go on from.
    /// The second is that of a query for prefixes only.
    pub latest: [RefCell<Option<Weak<dyn Any>>>; 2],
}

/// A place in a key that a match may have to begin at. Each is one bit.
#[derive(Clone, Copy)]
pub enum KeyPlace {
    /// The first letter of an item's own key.
    Head = 1,
    WordStart = 2,
    AfterWordStart = 4,
    /// The first letter of a key or a keyword, in one case.
    LowerFirst = 8,
    UpperFirst = 16,
    /// The same for the first letter of any word.
    LowerStart = 32,
    UpperStart = 64,
}

/// A small hash, to find the few keys that have a bonus.
pub fn fingerprint(letters: &[Letter]) -> u16 {
    (letters.iter().fold(0, |hash, letter| add_to_hash(hash, hashed(*letter))) >> 16) as u16
}

/// A hash of an item's id, which is never 0. Its lowest bits are the fingerprint.
pub fn identity(id: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(id) | 1 << 63
}

/// What a fingerprint takes from a letter.
#[inline(always)]
pub fn hashed(letter: Letter) -> u32 {
    letter.id ^ u32::from(letter.flags & CASE) << 24
}

/// One step of a fingerprint, which is the upper half of the hash.
#[inline(always)]
pub fn add_to_hash(hash: u32, hashed: u32) -> u32 {
    (hash ^ hashed).wrapping_mul(0x9e37_79b1)
}

impl Chunk {
    /// How many items it has.
    pub fn len(&self) -> usize {
        self.fingerprints.len()
    }

    /// Has the processor fetch the fields of `chunk`, without waiting for them.
    pub fn prefetch_fields(chunk: &Rc<Self>) {
        let start = Rc::as_ptr(chunk).cast::<u8>();
        (0..size_of::<Self>()).step_by(WORD).for_each(|at| prefetch(start.wrapping_add(at)));
    }

    /// The same for what every scan reads through those fields, whatever it finds.
    pub fn prefetch_tables(&self) {
        prefetch(self.alphabet.as_ptr());
        prefetch(self.alphabet.as_ptr_range().end);
        prefetch(self.places.as_ptr());
        for latest in &self.latest {
            latest.borrow().iter().for_each(|block| prefetch(block.as_ptr().cast::<u8>()));
        }
    }

    pub fn identity(&self, item: usize) -> Option<u64> {
        self.identities.get(item).copied().filter(|it| *it != 0)
    }

    pub fn letter_count(&self) -> usize {
        self.bounds.last().map_or(CHUNK_LETTERS, |end| usize::from(*end))
    }

    /// An item's own key, which has the item's number, and then its keywords.
    #[inline(always)]
    pub fn keys_of(&self, item: usize) -> impl Iterator<Item = usize> + Clone {
        let keywords = self.keywords.as_ref().map_or(&[][..], |keywords| keywords.of(item));
        std::iter::once(item).chain(keywords.iter().copied().map(usize::from))
    }

    #[inline(always)]
    pub fn item_of(&self, key: usize) -> usize {
        self.keywords.as_ref().map_or(key, |keywords| keywords.owners[key].into())
    }

    /// The letters of a key, and its [`END`].
    #[inline(always)]
    pub fn span(&self, key: usize) -> Range<usize> {
        self.bounds[key].into()..self.bounds[key + 1].into()
    }

    #[inline(always)]
    pub fn key(&self, key: usize, case_sensitive: bool) -> Key<'_> {
        let Range { start, end } = self.span(key);
        let (codes, len) = (&self.codes[start..], end - start - 1);
        Key { codes, planes: &self.planes, spellings: &self.spellings, start, len, case_sensitive }
    }

    /// All its words of letters.
    pub fn words(&self) -> Range<usize> {
        0..self.ranks.len()
    }

    /// Some words of letters, in order. They hold each key that starts with the letter of this
    /// code.
    pub fn words_with_head(&self, code: u8) -> impl Iterator<Item = usize> + use<> {
        let words = |keys: Range<usize>| match keys.is_empty() {
            true => 0..0,
            false => {
                let [start, end] = [self.bounds[keys.start], self.bounds[keys.end]];
                usize::from(start) / WORD..usize::from(end).div_ceil(WORD)
            }
        };
        let own = words(0..if self.has_at(KeyPlace::Head, code) { self.len() } else { 0 });
        let keywords = words(self.keywords.as_ref().map_or(0..0, |it| it.starting_with(code)));
        own.clone().chain(keywords.start.max(own.end)..keywords.end)
    }

    /// Whether any key has the letter of this code at such a place.
    pub fn has_at(&self, place: KeyPlace, code: u8) -> bool {
        self.places.get(usize::from(code)).is_some_and(|places| places & place as u8 != 0)
    }

    /// The key that the letter at `position` is in.
    pub fn key_at(&self, position: usize) -> usize {
        self.bounds.partition_point(|start| usize::from(*start) <= position) - 1
    }

    /// Tells `found` which key each position of `set` is in, in a word of letters.
    #[inline(always)]
    pub fn for_each_key(&self, word: usize, mut set: u64, mut found: impl FnMut(usize)) {
        let (rank, ends) = (usize::from(self.ranks[word]), self.planes.of(END)[word]);
        while set != 0 {
            found(rank + (ends & (set - 1) & !set).count_ones() as usize);
            set &= set - 1;
        }
    }

    /// The letters of an item, with a [`DIVIDER`] before each keyword.
    pub fn letters(&self, item: usize) -> Vec<Letter> {
        if let Some(outsized) = &self.outsized {
            return outsized.to_vec();
        }
        let (mut letters, mut flags) = (Vec::new(), Vec::new());
        for key in self.keys_of(item).map(|key| self.key(key, false)) {
            self.planes.unpack(key.start..key.start + key.len, &mut flags);
            letters.extend(flags.drain(..).enumerate().map(|(at, flags)| Letter {
                id: self.alphabet[usize::from(key.codes[at])],
                flags,
                spelling: key.spelling(at),
            }));
            letters.push(DIVIDER);
        }
        letters.pop();
        letters
    }
}
