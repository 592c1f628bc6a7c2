//! A few hundred consecutive keys in one buffer, with an alphabet of their own.
//!
//! The alphabet makes a letter one byte in every script. Small chunks keep each allocation, each
//! update and each step of a scan short, however long the list is.

use std::{cell::RefCell, mem, ops::Range, rc::Weak};

use super::{
    Block,
    bits::WORD,
    key::{ABSENT, Key},
    letters::{CASE, CONTINUES, Letter, MAX_LETTERS, SPACE},
    query::code_in,
    sweep,
};

/// The most keys in a chunk: what a hit has room for beside its score.
pub(crate) const CHUNK_ITEMS: usize = 512;

/// The most letters in a chunk, which keeps offsets within 16 bits.
pub(super) const CHUNK_LETTERS: usize = 2 * MAX_LETTERS;

#[derive(Default)]
pub(super) struct Chunk {
    pub alphabet: Box<[u32]>,
    /// For each key, the [`bit`] of every letter in it.
    pub masks: Box<[u64]>,
    /// The code of each key's first letter.
    pub heads: Box<[u8]>,
    pub fingerprints: Box<[u16]>,
    /// The keys, as a sweep takes them. Empty if they are too long for one to pay.
    pub groups: Box<[sweep::Shape]>,
    /// No key that is more than [`sweep::SHORT`] has fewer letter pairs.
    pub fewest_pairs: usize,
    /// Where each key starts, and where the last one ends.
    bounds: Box<[u16]>,
    codes: Box<[u8]>,
    flags: Box<[u8]>,
    /// In place of all the above, a single key with more letters than an alphabet holds.
    pub outsized: Option<Box<[Letter]>>,
    /// The latest hits, while anybody keeps them, for the next query to narrow.
    pub latest: RefCell<Weak<Block>>,
}

#[inline(always)]
pub(super) fn bit(code: u8) -> u64 {
    1 << (code % 64)
}

/// A small hash, to find the few keys that have a bonus.
pub(super) fn fingerprint(letters: &[Letter]) -> u16 {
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
        self.outsized.as_ref().map_or(self.codes.len(), |_| CHUNK_LETTERS)
    }

    #[inline(always)]
    pub fn key(&self, item: usize, case_sensitive: bool) -> Key<'_> {
        let (start, end) = (usize::from(self.bounds[item]), usize::from(self.bounds[item + 1]));
        Key {
            codes: &self.codes[start..],
            flags: &self.flags[start..],
            len: end - start,
            case_sensitive,
        }
    }

    /// Replaces the contents of `letters` with those of a key.
    pub fn letters(&self, item: usize, letters: &mut Vec<Letter>) {
        letters.clear();
        if let Some(outsized) = &self.outsized {
            return letters.extend(outsized);
        }
        let key = self.key(item, false);
        let coded = key.codes.iter().zip(key.flags).take(key.len);
        letters.extend(
            coded.map(|(code, flags)| Letter {
                id: self.alphabet[usize::from(*code)],
                flags: *flags,
            }),
        );
    }
}

/// Packs keys into as many chunks as they need.
pub(super) struct Packer {
    done: Vec<Chunk>,
    alphabet: Vec<u32>,
    /// A guess at the code of a letter, by the low bits of its id.
    guesses: [u8; 256],
    masks: Vec<u64>,
    heads: Vec<u8>,
    fingerprints: Vec<u16>,
    fewest_pairs: usize,
    ends: Vec<u16>,
    codes: Vec<u8>,
    flags: Vec<u8>,
}

impl Packer {
    pub fn new() -> Self {
        Self {
            done: Vec::new(),
            alphabet: Vec::new(),
            guesses: [0; 256],
            masks: Vec::new(),
            heads: Vec::new(),
            fingerprints: Vec::new(),
            fewest_pairs: usize::MAX,
            ends: Vec::new(),
            codes: Vec::new(),
            flags: Vec::new(),
        }
    }

    pub fn push(&mut self, letters: &[Letter]) {
        let full =
            self.ends.len() == CHUNK_ITEMS || self.codes.len() + letters.len() > CHUNK_LETTERS;
        if !full && self.try_push(letters) {
            return;
        }
        self.close();
        if !self.try_push(letters) {
            self.done.push(Chunk {
                outsized: Some(letters.into()),
                fingerprints: [fingerprint(letters)].into(),
                ..Chunk::default()
            });
        }
    }

    /// Copies keys from another chunk, so that they need not be read again.
    pub fn copy(&mut self, chunk: &Chunk, items: Range<usize>) {
        let mut letters = Vec::new();
        for item in items {
            chunk.letters(item, &mut letters);
            self.push(&letters);
        }
    }

    pub fn finish(mut self) -> Vec<Chunk> {
        self.close();
        self.done
    }

    /// Adds a key, unless the alphabet has no room for its letters.
    fn try_push(&mut self, letters: &[Letter]) -> bool {
        let (start, known) = (self.codes.len(), self.alphabet.len());
        let mut mask = 0;
        for letter in letters {
            let Some(code) = self.code(letter.id) else {
                self.codes.truncate(start);
                self.alphabet.truncate(known);
                return false;
            };
            mask |= bit(code);
            self.codes.push(code);
        }
        self.flags.extend(letters.iter().map(|letter| letter.flags));
        let pairs = letters
            .windows(2)
            .filter(|two| two[0].flags & SPACE | two[1].flags & (SPACE | CONTINUES) == 0);
        if letters.len() > sweep::SHORT {
            self.fewest_pairs = pairs.take(self.fewest_pairs).count();
        }
        self.masks.push(mask);
        self.heads.push(self.codes.get(start).copied().unwrap_or(ABSENT));
        self.fingerprints.push(fingerprint(letters));
        self.ends.push(self.codes.len() as u16);
        true
    }

    #[inline]
    fn code(&mut self, id: u32) -> Option<u8> {
        let guess = &mut self.guesses[id as usize % 256];
        if self.alphabet.get(usize::from(*guess)) != Some(&id) {
            *guess = code_in(&self.alphabet, id).unwrap_or(self.alphabet.len() as u8);
            if *guess == ABSENT {
                return None;
            } else if usize::from(*guess) == self.alphabet.len() {
                self.alphabet.push(id);
            }
        }
        Some(*guess)
    }

    fn close(&mut self) {
        if self.ends.is_empty() {
            return;
        }
        let padded = |bytes: &mut Vec<u8>| bytes.drain(..).chain([0; WORD]).collect();
        let flags: Box<[u8]> = padded(&mut self.flags);
        let groups = sweep::groups(&self.ends, &flags);
        self.done.push(Chunk {
            groups: if 2 * groups.len() < self.ends.len() { groups.into() } else { Box::default() },
            alphabet: mem::take(&mut self.alphabet).as_slice().into(),
            fewest_pairs: mem::replace(&mut self.fewest_pairs, usize::MAX).min(CHUNK_LETTERS),
            masks: self.masks.drain(..).collect(),
            heads: self.heads.drain(..).collect(),
            fingerprints: self.fingerprints.drain(..).collect(),
            bounds: [0].into_iter().chain(self.ends.drain(..)).collect(),
            codes: padded(&mut self.codes),
            flags,
            ..Chunk::default()
        });
    }
}
