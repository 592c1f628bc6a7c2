//! Follows a filter through all the keys of a chunk at once, 64 letters at a time.
//!
//! The keys lie end to end, each closed by an [`END`]. A set has a bit for each of their letters,
//! and one addition carries a bit on to the end of its key, in every key of a word.

use super::found::ChunkHits;
use crate::matching::{
    bits::{Lanes, WORD, ones, prefetch},
    fold::letters::{END, UPPER, VARIANT, WORD_START},
    options::as_keyword,
    store::{chunk::Chunk, key::Step},
};

/// How many words ahead the letters are fetched. Between two keystrokes they leave every cache.
pub const AHEAD: usize = 48;

/// A chunk, word by word.
#[derive(Clone, Copy)]
pub struct ChunkText<'a, L> {
    lanes: L,
    codes: &'a [[u8; WORD]],
    upper: &'a [u64],
    variant: &'a [u64],
    pub ends: &'a [u64],
    pub word_starts: &'a [u64],
    case_sensitive: bool,
}

impl<'a, L: Lanes> ChunkText<'a, L> {
    #[inline(always)]
    pub fn new(lanes: L, chunk: &'a Chunk, case_sensitive: bool) -> Self {
        let ends = chunk.planes.of(END);
        Self {
            lanes,
            codes: &chunk.codes.as_chunks().0[..ends.len()],
            upper: chunk.planes.of(UPPER),
            variant: chunk.planes.of(VARIANT),
            ends,
            word_starts: chunk.planes.of(WORD_START),
            case_sensitive,
        }
    }

    /// Where keys start in a word.
    #[inline(always)]
    pub fn heads(&self, word: usize) -> u64 {
        self.ends[word] << 1 | word.checked_sub(1).map_or(1, |last| self.ends[last] >> (WORD - 1))
    }

    /// Has the processor fetch a word, without waiting for it.
    #[inline(always)]
    pub fn prefetch(&self, word: usize) {
        prefetch(self.codes.as_ptr().wrapping_add(word));
        prefetch(self.ends.as_ptr().wrapping_add(word));
    }

    /// Where the letter of `step` occurs in a word.
    #[inline(always)]
    pub fn find(&self, word: usize, step: Step) -> u64 {
        let found = self.lanes.equal_word(&self.codes[word], step.code);
        if !self.case_sensitive {
            return found;
        }
        let wanted = |flag: u8| u64::from(step.case & flag != 0).wrapping_neg();
        found & !(self.upper[word] ^ wanted(UPPER) | self.variant[word] ^ wanted(VARIANT))
    }
}

/// What an operation on one word of a set hands on to the next word.
#[derive(Clone, Copy, Default)]
pub struct Carry(u64);

impl Carry {
    /// The positions right after those of `set`.
    #[inline(always)]
    pub fn next(&mut self, set: u64) -> u64 {
        set << 1 | std::mem::replace(&mut self.0, set >> (WORD - 1))
    }

    /// The positions after those of `set`, up to and with the first that `through` lacks.
    /// `through` holds `set`.
    #[inline(always)]
    fn spread(&mut self, set: u64, through: u64) -> u64 {
        let carries = set.wrapping_add(through).wrapping_add(self.0) ^ set ^ through;
        self.0 = (set | carries & through) >> (WORD - 1);
        carries
    }

    /// Where `step` may match, given where the step before it did and where the keys end.
    #[inline(always)]
    pub fn follow(&mut self, set: u64, step: Step, ends: u64) -> u64 {
        self.spread(set, if step.glued { set } else { !ends })
    }
}

/// `N` sets of the places where the filter so far can end, each matched in its own way. Words that
/// can no longer hold a match are left out, so each letter of the filter has less to read.
#[derive(Default)]
pub struct Trail<const N: usize>(Vec<(usize, [u64; N])>);

/// Which of a trail's sets hold matches.
#[derive(Clone, Copy, PartialEq)]
pub enum MatchingSets {
    /// The first, which holds the others.
    First,
    /// The first two, which hold the others.
    FirstTwo,
}

impl<const N: usize> Trail<N> {
    pub fn new(words: impl Iterator<Item = usize>) -> Self {
        Self(words.map(|word| (word, [0; N])).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Replaces the sets of each word, in order, and returns how many keys match then. The `rule`
    /// gets the word's number, where it has the letter of `step`, and its sets so far. The
    /// letter is found here, because a rule that is not inlined would do that without AVX2.
    #[inline(always)]
    pub fn advance(
        &mut self,
        text: ChunkText<impl Lanes>,
        step: Step,
        matches: MatchingSets,
        mut rule: impl FnMut(usize, u64, [u64; N]) -> [u64; N],
    ) -> usize {
        let (mut kept, mut count) = (0, 0);
        let mut counted = Carry::default();
        let entries = &mut self.0[..];
        entries.iter().take(AHEAD).for_each(|(word, _)| text.prefetch(*word));
        for i in 0..entries.len() {
            text.prefetch(entries[(i + AHEAD).min(entries.len() - 1)].0);
            let (word, sets) = entries[i];
            let (sets, ends) = (rule(word, text.find(word, step), sets), text.ends[word]);
            let matched = matches.among(sets);
            let later = counted.spread(matched, !ends);
            count += (later & ends).count_ones() as usize;
            // A carry never leaves these words, since it stops at the end of its key.
            entries[kept.min(i)] = (word, sets);
            kept += usize::from(matched | later != 0);
        }
        self.0.truncate(kept);
        if kept < self.0.capacity() / 4 {
            self.0.shrink_to_fit();
        }
        count
    }

    pub fn words(&self) -> impl Iterator<Item = (usize, [u64; N])> {
        self.0.iter().copied()
    }

    /// The set with this number.
    pub fn set(&self, number: usize) -> Set<'_, N> {
        Set { trail: self, number, before: usize::MAX }
    }

    /// Adds the keys that match to `found`.
    #[inline(always)]
    pub fn add_to(&self, found: &mut ChunkHits) {
        let (chunk, mut carry) = (found.chunk, Carry::default());
        let ends = chunk.planes.of(END);
        for (word, sets) in self.words() {
            let matched = carry.spread(sets[0], !ends[word]) & ends[word];
            chunk.for_each_key(word, matched, |key| found.add_key(key));
        }
    }
}

/// One set of a trail, as far as it lies `before` some letter.
#[derive(Clone, Copy)]
pub struct Set<'a, const N: usize> {
    trail: &'a Trail<N>,
    number: usize,
    before: usize,
}

impl<const N: usize> Set<'_, N> {
    #[inline(always)]
    fn words(self) -> impl Iterator<Item = (usize, u64)> {
        let words = self.trail.words().take_while(move |(word, _)| word * WORD < self.before);
        words.map(move |(word, sets)| {
            let later = u64::MAX.unbounded_shl((self.before - word * WORD).min(WORD) as u32);
            (word, sets[self.number] & !later)
        })
    }

    /// Whether it has any position.
    pub fn any(self) -> bool {
        self.words().any(|(_, set)| set != 0)
    }

    /// The best score in a chunk, given the best `score` in a part of the set. A keyword loses a tie
    /// with a key, so a chunk where only keywords have that score need not be listed to settle one.
    pub fn best_score(self, chunk: &Chunk, score: impl Fn(Self) -> f64) -> f64 {
        let best = |part: Self| if part.any() { score(part) } else { 0.0 };
        let own = best(Self { before: chunk.own_letters, ..self });
        if chunk.keywords.is_some() { own.max(as_keyword(best(self))) } else { own }
    }

    /// Whether a match is followed by a letter of `plane`.
    pub fn stops_at(self, plane: &[u64]) -> bool {
        let mut carry = Carry::default();
        self.words().any(|(word, set)| carry.next(set) & plane[word] != 0)
    }

    /// A number of letters that each match has at least, before its key ends.
    pub fn fewest_left(self, chunk: &Chunk) -> usize {
        let (ends, mut fewest) = (chunk.planes.of(END), WORD as u32);
        for (word, set) in self.words() {
            let next = ends.get(word + 1).copied().unwrap_or(0);
            let ends = u128::from(next) << WORD | u128::from(ends[word]);
            fewest = ones(set).map(|at| (ends >> 1 >> at).trailing_zeros()).fold(fewest, u32::min);
        }
        fewest as usize
    }
}

impl MatchingSets {
    #[inline(always)]
    fn among<const N: usize>(self, sets: [u64; N]) -> u64 {
        sets[0] | if self == Self::FirstTwo { sets[1.min(N - 1)] } else { 0 }
    }
}
