//! Finds the items of a chunk that match a filter's wording. Only those are scored that have a word
//! for each of its words, or a letter that it may spell out.

use super::{
    found::ChunkHits,
    rules::{self, Begin},
    trail::{ChunkText, Trail},
};
use crate::matching::{
    bits::{Lanes, widest},
    fold::accents::is_spelt_with_e,
    query::Needle,
    score::{fuzzy, words},
    store::chunk::{Chunk, KeyPlace},
    wording::Wording,
};

/// The items in order, the score of each, and the best of those.
#[derive(Default)]
pub struct Worded {
    pub items: Vec<usize>,
    scores: Vec<f64>,
    pub best: f64,
}

impl Worded {
    pub fn score(&self, item: usize) -> f64 {
        self.items.binary_search(&item).map_or(0.0, |at| self.scores[at])
    }

    pub fn find(chunk: &Chunk, needle: Needle) -> Self {
        let (Some(wording), mut worded) = (&needle.query.wording, Self::default()) else {
            return Self::default();
        };
        let mut items =
            if wording.has_joiners { with_each_word(chunk, needle, wording) } else { Vec::new() };
        if wording.has_pairs {
            let places = chunk.spellings.iter().filter(|it| is_spelt_with_e(it.1));
            items.extend(places.map(|it| chunk.item_of(chunk.key_at(it.0.into()))));
            items.sort_unstable();
            items.dedup();
        }
        let least = if needle.query.prefixes_only { fuzzy::BEST_ONE_WORD } else { 0.0 };
        for item in items {
            let score = words::score(
                needle,
                chunk.keys_of(item).map(|key| chunk.key(key, needle.query.case_sensitive)),
            );
            if score > least {
                worded.items.push(item);
                worded.scores.push(score);
                worded.best = worded.best.max(score);
            }
        }
        worded
    }
}

widest!(fn with_each_word(chunk: &Chunk, needle: Needle, wording: &Wording) -> Vec<usize> = narrow);

#[inline(always)]
fn narrow(lanes: impl Lanes, chunk: &Chunk, needle: Needle, wording: &Wording) -> Vec<usize> {
    // A word after a joiner that the item may lack need not start one of the item's.
    let is_start =
        |word: &&std::ops::Range<usize>| word.start == 0 || !wording.loose[word.start - 1];
    let words = || wording.words.iter().filter(is_start).map(|word| &needle.steps[word.clone()]);
    if !words().all(|word| chunk.has_at(KeyPlace::WordStart, word[0].code)) {
        return Vec::new();
    }
    let (text, mut items) = (ChunkText::new(lanes, chunk, needle.query.case_sensitive), Vec::new());
    for (number, word) in words().enumerate() {
        let (mut trail, begin) = match number == 0 && needle.query.prefixes_only {
            true => (Trail::new(chunk.words_with_head(word[0].code)), Begin::WithKey),
            false => (Trail::new(chunk.words()), Begin::WithWord),
        };
        for (i, step) in word.iter().enumerate() {
            rules::unbroken(&mut trail, text, i, *step, begin);
        }
        if trail.is_empty() {
            return Vec::new();
        }
        let mut found = ChunkHits::none(chunk);
        trail.add_to(&mut found);
        match number {
            0 => items = found.items(),
            _ => items.retain(|item| found.has(*item)),
        }
        // Scoring so few is quicker than another sweep.
        if items.len() < 8 {
            break;
        }
    }
    items
}
