//! Fuzzy's way with a filter of several words, and with letters that are spelt out.
//!
//! The filter may match as a phrase, in which a space, a hyphen and an underscore stand for each
//! other. Or each of its words starts another word of the item, in any order and in any of its keys.
//! Either way, ae, oe and ue may stand for one letter.

use std::{cell::RefCell, ops::Range};

use super::fuzzy::{ONE_WORD, one_word_score, prefix_score};
use crate::matching::{
    bits::{WORD, ones},
    fold::{
        accents::is_spelt_with_e,
        letters::{SEPARATOR, WORD_START},
    },
    options::as_keyword,
    query::Needle,
    store::key::{Key, Likeness},
    wording::{Role, Wording},
};

/// Words in any order score from [`ONE_WORD`] up to this much more, which is below letters in a row.
const ANY_ORDER: f64 = 0.000_009;
/// The words match, and the filter ends in a joiner. That keeps the item listed until the next word
/// is typed. It is above any abbreviation, and too weak for Enter.
const UNFINISHED: f64 = 0.6695;

/// A phrase is tried at only so many of the places in a key that have its first few letters. A
/// repetitive key would otherwise be read once for each of its words.
const PHRASE_PLACES: usize = 64;
const FIRST_LETTERS: usize = 8;

/// What a match in any order loses, from what matters most.
const LACKING_MARKS: u32 = 4000;
const OTHER_ORDER: u32 = 1000;
const OTHER_SPELLING: u32 = 400;
const IN_KEYWORD: u32 = 30;
const LEFT_OVER: u32 = 10;
const PARTIAL_WORD: u32 = 3;
const WITHOUT_FIRST: u32 = 2;
const WITHOUT_LAST: u32 = 1;

impl Wording {
    /// Where `steps` end if they match `key` from `at` on, and how closely and with what case they do.
    #[inline(always)]
    fn read(
        &self,
        needle: Needle,
        steps: Range<usize>,
        key: &Key,
        mut at: usize,
    ) -> Option<(usize, Likeness, bool)> {
        let (mut likeness, mut same_case, mut step) = (Likeness::Same, true, steps.start);
        while step < steps.end {
            let (code, typed) = (*key.codes[..key.len].get(at)?, &needle.steps[step..=step]);
            let (role, joiners) = (self.roles[step], needle.joiners);
            if code != typed[0].code && !(role == Role::Joiner && joiners.contains(&code)) {
                if !self.loose[step] {
                    return None;
                }
                (likeness, step) = (Likeness::Lacking, step + 1);
                continue;
            }
            let (written, has_case) = (key.spelling(at), key.same_case_at(at, typed));
            if key.case_sensitive && !has_case {
                return None;
            }
            // In ü and e, the e is its own letter.
            let has_own_e = || at + 1 < key.len && key.codes[at + 1] == needle.steps[step + 1].code;
            let is_pair = role == Role::PairStart && is_spelt_with_e(written) && !has_own_e();
            likeness = likeness.min(match code == typed[0].code {
                false if code == joiners[0] => Likeness::Lacking,
                false => Likeness::Richer,
                true => Likeness::of(typed[0].spelling, written),
            });
            (same_case, step, at) =
                (same_case && has_case, step + 1 + usize::from(is_pair), at + 1);
        }
        Some((at, likeness, same_case))
    }

    /// The best score of the whole filter in a row, and its letters.
    fn phrase(&self, needle: Needle, key: &Key) -> Option<(f64, Range<usize>)> {
        let first = 0..self.roles.len().min(FIRST_LETTERS);
        let is_short = key.len <= PHRASE_PLACES;
        let starts = word_starts(key)
            .filter(|start| is_short || self.read(needle, first.clone(), key, *start).is_some());
        let scored = starts.take(PHRASE_PLACES).filter_map(|start| {
            let (end, likeness, same_case) = self.read(needle, 0..self.roles.len(), key, start)?;
            let lacks_last = self.is_unfinished() && !needle.joiners.contains(&key.codes[end - 1]);
            let score = match start {
                _ if lacks_last => UNFINISHED,
                0 => prefix_score(end == key.len, same_case, likeness),
                _ => one_word_score(is_word_end(key, end), end == key.len, same_case, likeness),
            };
            Some((score, start..end))
        });
        scored.reduce(|best, next| if next.0 > best.0 { next } else { best })
    }

    /// Gives each word of the filter a word of the item. Returns how many have none.
    fn place<'a>(
        &self,
        needle: Needle,
        keys: impl Iterator<Item = Key<'a>> + Clone,
        is_in_order: bool,
        found: &mut Vec<WordMatch>,
    ) -> usize {
        found.clear();
        for turn in 0..self.words.len() {
            // Of two words that could take the same one, the longer has fewer others to choose from.
            let word = self.words[if is_in_order { turn } else { self.by_length[turn] }].clone();
            let is_free = |number: usize, letters: &Range<usize>| match is_in_order {
                true => found
                    .last()
                    .is_none_or(|it| (it.key, it.letters.end) <= (number, letters.start)),
                false => found.iter().all(|it| {
                    it.key != number
                        || it.letters.end <= letters.start
                        || letters.end <= it.letters.start
                }),
            };
            let placed = keys.clone().enumerate().find_map(|(number, key)| {
                word_starts(&key).find_map(|start| {
                    let (end, likeness, _) = self.read(needle, word.clone(), &key, start)?;
                    let is_whole = is_word_end(&key, end);
                    is_free(number, &(start..end)).then_some(WordMatch {
                        key: number,
                        letters: start..end,
                        likeness,
                        is_whole,
                    })
                })
            });
            match placed {
                Some(placed) => found.push(placed),
                None if is_in_order => break,
                None => (),
            }
        }
        self.words.len() - found.len()
    }

    fn any_order<'a>(
        &self,
        needle: Needle,
        keys: impl Iterator<Item = Key<'a>> + Clone,
        found: &mut Vec<WordMatch>,
    ) -> Option<f64> {
        let is_in_order = [true, false]
            .into_iter()
            .find(|order| self.place(needle, keys.clone(), *order, found) == 0)?;
        let is_taken =
            |number, at| found.iter().any(|it| it.key == number && it.letters.contains(&at));
        if self.is_unfinished() {
            let is_free = |(number, key)| heads(&key).any(|at| !is_taken(number, at));
            return keys.enumerate().any(is_free).then_some(UNFINISHED);
        }
        let own = keys.clone().next()?;
        let is_left = |at: Option<usize>| u32::from(at.is_some_and(|at| !is_taken(0, at)));
        let each = found
            .iter()
            .map(|it| IN_KEYWORD * u32::from(it.key > 0) + PARTIAL_WORD * u32::from(!it.is_whole));
        let fit = each.sum::<u32>()
            + LEFT_OVER * heads(&own).filter(|at| !is_taken(0, *at)).count() as u32
            + WITHOUT_FIRST * is_left(heads(&own).next())
            + WITHOUT_LAST * is_left(heads(&own).last());
        let spelling =
            [LACKING_MARKS, OTHER_SPELLING, 0][found.iter().map(|it| it.likeness).min()? as usize];
        let cost = fit.min(OTHER_SPELLING - 1) + spelling + OTHER_ORDER * u32::from(!is_in_order);
        Some(ONE_WORD + ANY_ORDER * (1.0 - f64::from(cost) / f64::from(2 * LACKING_MARKS)))
    }
}

/// Where a word of the filter has matched.
struct WordMatch {
    key: usize,
    letters: Range<usize>,
    likeness: Likeness,
    is_whole: bool,
}

fn word_starts(key: &Key) -> impl Iterator<Item = usize> {
    let in_window = |start: usize| {
        ones(key.planes.window(WORD_START, key.start + start)).map(move |at| start + at)
    };
    (0..key.len).step_by(WORD).flat_map(in_window).take_while(|at| *at < key.len)
}

/// The starts of the words that are made of letters or digits.
fn heads(key: &Key) -> impl Iterator<Item = usize> {
    word_starts(key).filter(|at| !key.planes.has(SEPARATOR, key.start + at))
}

fn is_word_end(key: &Key, end: usize) -> bool {
    end == key.len || key.planes.has(WORD_START, key.start + end)
}

/// The score of an item with this key and these keywords, which is 0 if it does not match so.
#[inline(always)]
pub fn score<'a>(needle: Needle, keys: impl Iterator<Item = Key<'a>> + Clone) -> f64 {
    needle.query.wording.as_ref().map_or(0.0, |wording| best(wording, needle, keys))
}

fn best<'a>(wording: &Wording, needle: Needle, keys: impl Iterator<Item = Key<'a>> + Clone) -> f64 {
    thread_local! {
        static FOUND: RefCell<Vec<WordMatch>> = RefCell::default();
    }
    let phrases = keys.clone().enumerate().filter_map(|(number, key)| {
        wording
            .phrase(needle, &key)
            .map(|(score, _)| if number > 0 { as_keyword(score) } else { score })
    });
    let any_order = || FOUND.with_borrow_mut(|found| wording.any_order(needle, keys, found));
    let is_any_order_wanted = wording.may_be_in_any_order() && !needle.query.prefixes_only;
    phrases.reduce(f64::max).or_else(|| is_any_order_wanted.then(any_order)?).unwrap_or(0.0)
}

/// The letters of a key that matches by itself.
pub fn positions(needle: Needle, key: Key) -> Vec<usize> {
    let phrase = needle.query.wording.as_ref().and_then(|wording| wording.phrase(needle, &key));
    phrase.map_or_else(|| positions_of_some(needle, key), |(_, letters)| letters.collect())
}

/// The letters of as many words of the filter as `key` has.
pub fn positions_of_some(needle: Needle, key: Key) -> Vec<usize> {
    let mut found = Vec::new();
    if let Some(wording) = &needle.query.wording
        && (wording.may_be_in_any_order() || !wording.has_joiners)
        && wording.place(needle, [key].into_iter(), true, &mut found) > 0
    {
        wording.place(needle, [key].into_iter(), false, &mut found);
    }
    found.into_iter().flat_map(|it| it.letters).collect()
}
