//! Packs keys into chunks.

use std::{mem, ops::Range};

use super::{
    chunk::{CHUNK_ITEMS, CHUNK_LETTERS, Chunk, Keywords, add_to_hash, fingerprint},
    key::{FILLER, code_in},
    planes::Planes,
};
use crate::matching::{
    bits::WORD,
    fold::letters::{CONTINUES, END, Letter, SEPARATOR, SPACE, texts, with_word_start},
};

/// Packs keys into as many chunks as they need.
pub struct Packer {
    done: Vec<Chunk>,
    alphabet: Vec<u32>,
    /// A guess at the code of a letter, by the low bits of its id.
    guesses: [u8; 256],
    fingerprints: Vec<u16>,
    /// The first key of each item.
    firsts: Vec<u16>,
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
            firsts: Vec::new(),
            pairs: Vec::new(),
            ends: Vec::new(),
            codes: Vec::new(),
            flags: Vec::new(),
        }
    }

    /// Adds an item that has no more than this many `keys`.
    pub fn push(&mut self, letters: &[Letter], keys: usize) {
        let full = self.ends.len() + keys > CHUNK_ITEMS
            || self.codes.len() + letters.len() >= CHUNK_LETTERS;
        if !full && self.try_push(letters) {
            return;
        }
        self.close();
        if !self.try_push(letters) {
            self.done.push(Chunk {
                outsized: Some(letters.into()),
                fingerprints: texts(letters).take(1).map(fingerprint).collect(),
                ..Chunk::default()
            });
        }
    }

    /// Folds and adds a key in one pass. Returns false, and adds nothing, unless `ascii` and the
    /// alphabet have all its letters and the chunk has room for it.
    pub fn push_ascii(&mut self, key: &[u8], ascii: &[Letter; 256]) -> bool {
        let start = self.codes.len();
        if key.len() > WORD || self.ends.len() == CHUNK_ITEMS || start + key.len() >= CHUNK_LETTERS
        {
            return false;
        }
        // Adding a fixed length and cutting it back is quicker than adding just enough.
        self.codes.extend_from_slice(&[FILLER; WORD + 1]);
        self.flags.extend_from_slice(&[END; WORD + 1]);
        let (codes, flags) = (&mut self.codes[start..][..=WORD], &mut self.flags[start..][..=WORD]);
        let (mut hash, mut is_whole, mut any) = (0, true, 0);
        for ((byte, code), flags) in key.iter().zip(codes).zip(&mut *flags) {
            let letter = ascii[usize::from(*byte)];
            (*code, *flags) = (self.guesses[letter.id as usize % 256], letter.flags);
            is_whole &= self.alphabet.get(usize::from(*code)) == Some(&letter.id);
            (any, hash) = (any | letter.flags, add_to_hash(hash, letter));
        }
        is_whole &= any & END == 0;
        let (mut before, mut pairs) = (SEPARATOR | SPACE, 0);
        // In a key of small letters, which is the usual one, only the first starts a word.
        let marked = if any == 0 { key.len().min(1) } else { key.len() };
        for i in 0..marked {
            let (own, next) = (flags[i], if i + 1 < key.len() { flags[i + 1] } else { SEPARATOR });
            pairs += u16::from((before | own) & SPACE == 0);
            flags[i] = with_word_start(mem::replace(&mut before, own), own, next);
        }
        pairs += (key.len() - marked) as u16;
        let end = if is_whole { start + key.len() + 1 } else { start };
        self.codes.truncate(end);
        self.flags.truncate(end);
        if !is_whole {
            return false;
        }
        self.firsts.push(self.ends.len() as u16);
        self.fingerprints.push((hash >> 16) as u16);
        self.pairs.push(pairs);
        self.ends.push(self.codes.len() as u16);
        true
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
        let keys = chunk.first_key(items.start)..chunk.first_key(items.end);
        let bounds = chunk.bounds.get(keys.start..=keys.end)?;
        let letters = usize::from(bounds[0])..usize::from(bounds[keys.len()]);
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
        let first_here = |item| (chunk.first_key(item) - keys.start + self.ends.len()) as u16;
        self.firsts.extend(items.map(first_here));
        self.pairs.extend(&chunk.pairs[keys]);
        self.ends.extend(bounds[1..].iter().map(|end| end - bounds[0] + start));
        Some(())
    }

    pub fn finish(mut self) -> Vec<Chunk> {
        self.close();
        self.done
    }

    /// Adds an item, unless the alphabet has no room for its letters.
    fn try_push(&mut self, letters: &[Letter]) -> bool {
        let (start, known) = (self.codes.len(), self.alphabet.len());
        for letter in letters {
            let code = if letter.flags & END == 0 { self.code(letter.id) } else { Some(FILLER) };
            let Some(code) = code else {
                self.codes.truncate(start);
                self.alphabet.truncate(known);
                return false;
            };
            self.codes.push(code);
        }
        self.codes.push(FILLER);
        self.flags.extend(letters.iter().map(|letter| letter.flags).chain([END]));
        self.firsts.push(self.ends.len() as u16);
        let mut end = start;
        for key in texts(letters) {
            if end == start {
                self.fingerprints.push(fingerprint(key));
            }
            let is_pair =
                |two: &&[Letter]| two[0].flags & SPACE | two[1].flags & (SPACE | CONTINUES) == 0;
            self.pairs.push(key.windows(2).filter(is_pair).count() as u16);
            end += key.len() + 1;
            self.ends.push(end as u16);
        }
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
            keywords: keywords(&mut self.firsts, &bounds),
            pairs: self.pairs.drain(..).collect(),
            bounds,
            ranks: ranks.collect(),
            codes: [&self.codes[..], &[FILLER; WORD]].concat().into(),
            planes,
            ..Chunk::default()
        });
        self.codes.clear();
    }
}

/// Takes the first key of each item, and gives what a chunk needs if any item has keywords.
fn keywords(firsts: &mut Vec<u16>, bounds: &[u16]) -> Option<Keywords> {
    let firsts: Box<[u16]> = firsts.drain(..).chain([bounds.len() as u16 - 1]).collect();
    if firsts.len() == bounds.len() {
        return None;
    }
    let mut item_ends = vec![0; usize::from(*bounds.last()?).div_ceil(WORD)];
    for end in firsts[1..].iter().map(|next| usize::from(bounds[usize::from(*next)]) - 1) {
        item_ends[end / WORD] |= 1 << (end % WORD);
    }
    let owners =
        (0..).zip(firsts.windows(2)).flat_map(|(item, two)| (two[0]..two[1]).map(move |_| item));
    Some(Keywords { owners: owners.collect(), item_ends: item_ends.into(), firsts })
}
