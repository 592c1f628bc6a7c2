//! Packs keys into chunks.

use std::{mem, ops::Range};

use super::{
    chunk::{CHUNK_ITEMS, CHUNK_LETTERS, Chunk, fingerprint},
    key::{FILLER, code_in},
    planes::Planes,
};
use crate::matching::{
    bits::WORD,
    fold::letters::{CONTINUES, END, Letter, SPACE},
};

/// Packs keys into as many chunks as they need.
pub struct Packer {
    done: Vec<Chunk>,
    alphabet: Vec<u32>,
    /// A guess at the code of a letter, by the low bits of its id.
    guesses: [u8; 256],
    fingerprints: Vec<u16>,
    pairs: Vec<u16>,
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
            fingerprints: Vec::new(),
            pairs: Vec::new(),
            ends: Vec::new(),
            codes: Vec::new(),
            flags: Vec::new(),
        }
    }

    pub fn push(&mut self, letters: &[Letter]) {
        let full =
            self.ends.len() == CHUNK_ITEMS || self.codes.len() + letters.len() >= CHUNK_LETTERS;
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

    /// One chunk of some keys of others, which need not be read again, if they fit into one.
    pub fn join(parts: &[(&Chunk, Range<usize>)]) -> Option<Chunk> {
        let mut packer = Self::new();
        for (chunk, items) in parts {
            packer.copy(chunk, items.clone())?;
        }
        packer.finish().pop()
    }

    fn copy(&mut self, chunk: &Chunk, items: Range<usize>) -> Option<()> {
        let bounds = chunk.bounds.get(items.start..=items.end)?;
        let letters = usize::from(bounds[0])..usize::from(bounds[items.len()]);
        let (codes, start) = (&chunk.codes[letters.clone()], self.codes.len() as u16);
        let mut used = [false; 256];
        codes.iter().for_each(|code| used[usize::from(*code)] = true);
        let mut recoded = [FILLER; 256];
        for (code, id) in chunk.alphabet.iter().enumerate().filter(|(code, _)| used[*code]) {
            recoded[code] = self.code(*id)?;
        }
        self.codes.extend(codes.iter().map(|code| recoded[usize::from(*code)]));
        chunk.planes.unpack(letters, &mut self.flags);
        self.fingerprints.extend(&chunk.fingerprints[items.clone()]);
        self.pairs.extend(&chunk.pairs[items]);
        self.ends.extend(bounds[1..].iter().map(|end| end - bounds[0] + start));
        Some(())
    }

    pub fn finish(mut self) -> Vec<Chunk> {
        self.close();
        self.done
    }

    /// Adds a key, unless the alphabet has no room for its letters.
    fn try_push(&mut self, letters: &[Letter]) -> bool {
        let (start, known) = (self.codes.len(), self.alphabet.len());
        for letter in letters {
            let Some(code) = self.code(letter.id) else {
                self.codes.truncate(start);
                self.alphabet.truncate(known);
                return false;
            };
            self.codes.push(code);
        }
        self.codes.push(FILLER);
        self.flags.extend(letters.iter().map(|letter| letter.flags).chain([END]));
        let pairs = letters
            .windows(2)
            .filter(|two| two[0].flags & SPACE | two[1].flags & (SPACE | CONTINUES) == 0);
        self.pairs.push(pairs.count() as u16);
        self.fingerprints.push(fingerprint(letters));
        self.ends.push(self.codes.len() as u16);
        true
    }

    #[inline]
    fn code(&mut self, id: u32) -> Option<u8> {
        let guess = &mut self.guesses[id as usize % 256];
        if self.alphabet.get(usize::from(*guess)) != Some(&id) {
            *guess = code_in(&self.alphabet, id).unwrap_or(self.alphabet.len() as u8);
            if *guess == FILLER {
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
        let planes = Planes::new(&self.flags);
        self.flags.clear();
        let ranks = planes
            .of(END)
            .iter()
            .scan(0, |rank, ends| Some(mem::replace(rank, *rank + ends.count_ones() as u16)));
        let bounds: Box<[u16]> = [0].into_iter().chain(self.ends.drain(..)).collect();
        let mut heads = [false; 256];
        for head in bounds.iter().filter_map(|start| self.codes.get(usize::from(*start))) {
            heads[usize::from(*head)] = true;
        }
        self.done.push(Chunk {
            heads: heads[..self.alphabet.len()].into(),
            alphabet: mem::take(&mut self.alphabet).as_slice().into(),
            fingerprints: self.fingerprints.drain(..).collect(),
            pairs: self.pairs.drain(..).collect(),
            bounds,
            ranks: ranks.collect(),
            codes: self.codes.drain(..).chain([FILLER; WORD]).collect(),
            planes,
            ..Chunk::default()
        });
    }
}
