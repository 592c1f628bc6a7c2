//! Packs keys into chunks.

use std::{mem, ops::Range};

use super::{
    chunk::{CHUNK_ITEMS, CHUNK_LETTERS, Chunk, KeyPlace, add_to_hash, fingerprint, hashed},
    key::{FILLER, Spellings, code_in, spellings_in, spellings_of},
    keywords::Keywords,
    planes::Planes,
};
use crate::matching::{
    bits::{WORD, ones},
    fold::letters::{
        CONTINUES, END, Letter, SEPARATOR, SPACE, UPPER, WORD_START, texts, with_word_start,
    },
};

/// How a byte of ASCII text is stored in the current chunk.
#[derive(Clone, Copy)]
#[repr(align(8))]
struct KnownByte {
    hashed: u32,
    code: u8,
    flags: u8,
}

const UNKNOWN: KnownByte = KnownByte { hashed: 0, code: FILLER, flags: END };

/// Packs keys into as many chunks as they need.
pub struct Packer {
    done: Vec<Chunk>,
    alphabet: Vec<u32>,
    /// A guess at the code of a letter, by the low bits of its id.
    guesses: [u8; 256],
    known_bytes: [KnownByte; 256],
    fingerprints: Vec<u16>,
    identities: Vec<u64>,
    handles: Vec<usize>,
    /// The first key of each item.
    firsts: Vec<u16>,
    pairs: Vec<u16>,
    ends: Vec<u16>,
    codes: Vec<u8>,
    flags: Vec<u8>,
    spellings: Vec<(u16, u16)>,
    /// How many of the last flags still lack their word starts.
    unmarked: usize,
}

impl Packer {
    pub fn new() -> Self {
        Self {
            done: Vec::new(),
            alphabet: Vec::new(),
            guesses: [0; 256],
            known_bytes: [UNKNOWN; 256],
            fingerprints: Vec::new(),
            identities: Vec::new(),
            handles: Vec::new(),
            firsts: Vec::new(),
            pairs: Vec::new(),
            ends: Vec::new(),
            codes: Vec::new(),
            flags: Vec::new(),
            spellings: Vec::new(),
            unmarked: 0,
        }
    }

    /// Whether the chunk can take another item with this many letters.
    #[inline]
    fn has_room(&self, letters: usize) -> bool {
        self.firsts.len() < CHUNK_ITEMS && self.codes.len() + letters < CHUNK_LETTERS
    }

    pub fn push(&mut self, letters: &[Letter]) {
        if self.has_room(letters.len()) && self.try_push(letters) {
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

    /// Gives the last item an identity.
    pub fn identify(&mut self, identity: u64) {
        if let Some(print) = self.fingerprints.last_mut() {
            *print = identity as u16;
            self.identities.resize(self.fingerprints.len() - 1, 0);
            self.identities.push(identity);
        } else if let Some(outsized) = self.done.last_mut() {
            (outsized.fingerprints, outsized.identities) =
                ([identity as u16].into(), [identity].into());
        }
    }

    /// Gives the last item a handle.
    pub fn set_handle(&mut self, handle: usize) {
        if let Some(last) = self.fingerprints.len().checked_sub(1) {
            self.handles.resize(last, 0);
            self.handles.push(handle);
        } else if let Some(outsized) = self.done.last_mut() {
            outsized.handles = [handle].into();
        }
    }

    /// Folds and adds a key in one pass. Returns false, and adds nothing, unless `ascii` has all its
    /// letters and the chunk has room for it.
    #[inline]
    pub fn push_ascii(&mut self, key: &[u8], ascii: &[Letter; 256]) -> bool {
        let start = self.codes.len();
        if !self.has_room(key.len()) || key.len() >= WORD || !key.first().is_some_and(u8::is_ascii)
        {
            return false;
        }
        // Adding a fixed length and cutting it back is quicker than adding just enough.
        self.codes.extend_from_slice(&[FILLER; WORD]);
        self.flags.extend_from_slice(&[END; WORD]);
        let places = self.codes[start..].iter_mut().zip(&mut self.flags[start..]);
        let (mut hash, mut any) = (0, 0);
        for (byte, (code, flags)) in key.iter().zip(places) {
            let known = self.known_bytes[usize::from(*byte)];
            (*code, *flags) = (known.code, known.flags);
            (any, hash) = (any | known.flags, add_to_hash(hash, known.hashed));
        }
        let end = if any & END == 0 { start + key.len() + 1 } else { start };
        self.codes.truncate(end);
        self.flags.truncate(end);
        if end == start {
            return self.learn(key, ascii).is_some() && self.push_ascii(key, ascii);
        }
        let flags = self.flags[start..end - 1].iter().copied();
        let pairs = if any & SPACE == 0 { key.len() as u16 - 1 } else { count_pairs(flags) };
        self.unmarked += end - start;
        self.firsts.push(self.ends.len() as u16);
        self.fingerprints.push((hash >> 16) as u16);
        self.pairs.push(pairs);
        self.ends.push(end as u16);
        true
    }

    /// Gives each byte of `key` a code, unless one is no plain letter or the alphabet is full.
    #[cold]
    fn learn(&mut self, key: &[u8], ascii: &[Letter; 256]) -> Option<()> {
        for byte in key.iter().copied().map(usize::from) {
            let letter = Some(ascii[byte]).filter(|letter| letter.flags & END == 0)?;
            let code = self.code(letter.id)?;
            self.known_bytes[byte] =
                KnownByte { hashed: hashed(letter), code, flags: letter.flags };
        }
        Some(())
    }

    /// Marks the word starts that [`Self::push_ascii`] has left out. For many keys at once, that
    /// takes no branches.
    fn mark_word_starts(&mut self) {
        let start = self.flags.len() - mem::take(&mut self.unmarked);
        if start == self.flags.len() {
            return;
        }
        let unmarked = [&[END], &self.flags[start..], &[END]].concat();
        let as_neighbour = |flags: u8| if flags == END { SEPARATOR } else { flags };
        let around = unmarked.iter().zip(&unmarked[2..]);
        for (flags, (before, next)) in self.flags[start..].iter_mut().zip(around) {
            let marked = with_word_start(as_neighbour(*before), *flags, as_neighbour(*next));
            *flags = if *flags == END { END } else { marked };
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
        let mut flags = Vec::new();
        chunk.planes.unpack(0..usize::from(*chunk.bounds.last()?), &mut flags);
        let start = self.codes.len();
        for item in items {
            self.fingerprints.push(chunk.fingerprints[item]);
            if let Some(identity) = chunk.identity(item) {
                self.identify(identity);
            }
            if let Some(handle) = chunk.handles.get(item) {
                self.set_handle(*handle);
            }
            self.firsts.push(self.ends.len() as u16);
            for key in chunk.keys_of(item) {
                let span = chunk.span(key);
                self.add_key((&chunk.codes, &flags, &chunk.spellings), span, chunk.pairs[key]);
            }
        }
        let mut used = [false; 256];
        self.codes[start..].iter().for_each(|code| used[usize::from(*code)] = true);
        let mut recoded = [FILLER; 256];
        for (code, id) in chunk.alphabet.iter().enumerate().filter(|(code, _)| used[*code]) {
            recoded[code] = self.code(*id)?;
        }
        self.codes[start..].iter_mut().for_each(|code| *code = recoded[usize::from(*code)]);
        Some(())
    }

    /// Adds a key that has been packed before, with its end.
    #[inline]
    fn add_key(
        &mut self,
        (codes, flags, spellings): (&[u8], &[u8], &Spellings),
        span: Range<usize>,
        pairs: u16,
    ) {
        let shift = (self.codes.len() as u16).wrapping_sub(span.start as u16);
        let own = spellings_in(spellings, span.clone()).iter();
        self.spellings.extend(own.map(|(at, spelling)| (at.wrapping_add(shift), *spelling)));
        self.codes.extend_from_slice(&codes[span.clone()]);
        self.flags.extend_from_slice(&flags[span]);
        self.pairs.push(pairs);
        self.ends.push(self.codes.len() as u16);
    }

    /// Puts the keys in the order that [`Keywords`] describes, if any item has keywords.
    fn sort_keywords(&mut self) -> Option<Keywords> {
        let firsts = mem::take(&mut self.firsts);
        if firsts.len() == self.ends.len() {
            return None;
        }
        let bounds: Vec<usize> =
            [0].into_iter().chain(self.ends.drain(..).map(usize::from)).collect();
        let (codes, flags) = (mem::take(&mut self.codes), mem::take(&mut self.flags));
        let (pairs, spellings) = (mem::take(&mut self.pairs), mem::take(&mut self.spellings));
        let heads: Vec<u8> = bounds[..pairs.len()].iter().map(|start| codes[*start]).collect();
        let keywords = Keywords::new(&firsts, &heads);
        for key in keywords.old_numbers() {
            let span = bounds[key]..bounds[key + 1];
            self.add_key((&codes, &flags, &spellings), span, pairs[key]);
        }
        Some(keywords)
    }

    pub fn finish(mut self) -> Vec<Chunk> {
        self.close();
        self.done
    }

    /// Adds an item, unless the alphabet has no room for its letters.
    fn try_push(&mut self, letters: &[Letter]) -> bool {
        self.mark_word_starts();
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
        self.spellings.extend(spellings_of(letters, start));
        self.flags.extend(letters.iter().map(|letter| letter.flags).chain([END]));
        self.firsts.push(self.ends.len() as u16);
        let mut end = start;
        for key in texts(letters) {
            if end == start {
                self.fingerprints.push(fingerprint(key));
            }
            self.pairs.push(count_pairs(key.iter().map(|letter| letter.flags)));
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
        self.known_bytes.fill(UNKNOWN);
        if self.ends.is_empty() {
            return self.alphabet.clear();
        }
        self.mark_word_starts();
        let keywords = self.sort_keywords();
        let planes = Planes::new(&self.flags);
        self.flags.clear();
        let ranks = planes
            .of(END)
            .iter()
            .scan(0, |rank, ends| Some(mem::replace(rank, *rank + ends.count_ones() as u16)));
        let bounds: Box<[u16]> = [0].into_iter().chain(self.ends.drain(..)).collect();
        let places =
            places(&self.codes, &planes, &bounds[..bounds.len() - 1], self.fingerprints.len());
        self.done.push(Chunk {
            places: places[..self.alphabet.len()].into(),
            alphabet: mem::take(&mut self.alphabet).as_slice().into(),
            own_letters: bounds[self.fingerprints.len()].into(),
            fingerprints: self.fingerprints.drain(..).collect(),
            identities: self.identities.drain(..).collect(),
            handles: self.handles.drain(..).collect(),
            keywords,
            pairs: self.pairs.drain(..).collect(),
            longest: bounds.windows(2).map(|two| two[1] - two[0] - 1).fold(0, u16::max).into(),
            bounds,
            ranks: ranks.collect(),
            codes: [&self.codes[..], &[FILLER; WORD]].concat().into(),
            planes,
            spellings: self.spellings.drain(..).collect(),
            ..Chunk::default()
        });
        self.codes.clear();
    }
}

/// The [places](Place) where each code occurs. The keys start at `heads`, and the first `own` of them
/// are the items' own.
fn places(codes: &[u8], planes: &Planes, heads: &[u16], own: usize) -> [u8; 256] {
    let mut places = [0; 256];
    let mut note = |at: usize, place: KeyPlace| places[usize::from(codes[at])] |= place as u8;
    let upper = planes.of(UPPER);
    let by_case =
        |at: usize, places: [KeyPlace; 2]| places[(upper[at / WORD] >> (at % WORD) & 1) as usize];
    heads[..own].iter().for_each(|at| note((*at).into(), KeyPlace::Head));
    for at in heads.iter().copied().map(usize::from) {
        note(at, by_case(at, [KeyPlace::LowerFirst, KeyPlace::UpperFirst]));
    }
    for (word, starts) in planes.of(WORD_START).iter().enumerate() {
        for at in ones(*starts).map(|at| word * WORD + at) {
            note(at, KeyPlace::WordStart);
            note(at, by_case(at, [KeyPlace::LowerStart, KeyPlace::UpperStart]));
            note(at + 1, KeyPlace::AfterWordStart);
        }
    }
    places
}

/// How many pairs of neighbouring graphemes a key has, given the flags of its letters.
fn count_pairs(flags: impl Iterator<Item = u8> + Clone) -> u16 {
    let is_pair = |(one, next): &(u8, u8)| one & SPACE | next & (SPACE | CONTINUES) == 0;
    flags.clone().zip(flags.skip(1)).filter(is_pair).count() as u16
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matching::fold::letters::{Folding, ascii_letters, fold};

    #[test]
    fn the_short_way_for_ascii_stores_what_folding_does() {
        let (mut rng, folding) = (fastrand::Rng::with_seed(1), Folding::default());
        let (mut short, mut long, mut letters) = (Packer::new(), Packer::new(), Vec::new());
        let (ascii, mut taken) = (ascii_letters(folding), 0);
        for _ in 0..3 * CHUNK_ITEMS {
            let longest = rng.choice([4, 9, 9, 70]).unwrap();
            let pieces = ["a", "b", "c", "A", "B", "1", "_", " ", "'", "a", "b", "A", "é", "\r"];
            let key: String =
                (0..rng.usize(..longest)).map(|_| rng.choice(pieces).unwrap()).collect();
            fold(&key, folding, &mut letters);
            long.push(&letters);
            match short.push_ascii(key.as_bytes(), &ascii) {
                true => taken += 1,
                false => short.push(&letters),
            }
        }
        let stored = |packer: Packer| -> Vec<_> {
            let chunks = packer.finish();
            let items = chunks.iter().flat_map(|chunk| (0..chunk.len()).map(move |at| (chunk, at)));
            items.map(|(it, at)| (it.letters(at), it.fingerprints[at], it.pairs[at])).collect()
        };
        assert!(taken > CHUNK_ITEMS);
        assert!(stored(short) == stored(long));
    }
}
