//! The Fuzzy algorithm. Bit operations put a key in its tier; frizbee's alignment orders the
//! scattered and mistyped ones, where there is more to weigh than the tier.

use std::cell::RefCell;

use crate::matching::{
    bits::{Bits, WORD, Words},
    fold::letters::{SEPARATOR, UPPER, WORD_START},
    options::THRESHOLD,
    query::Needle,
    store::key::{Key, Step, follow},
};

// The gaps between tiers are wider than any bonus from the history.
const EXACT: f64 = 0.99;
const PREFIX: f64 = 0.85;
pub const WORD_STARTS: f64 = 0.65;
const SCATTERED_CEILING: f64 = 0.5;
pub const TYPO_CEILING: f64 = 0.25;
/// The range of the scores below each ceiling.
const SPREAD: f64 = 0.15;
/// What a small advantage within a tier is worth.
const EDGE: f64 = 0.01;

/// frizbee reads up to one 512-bit vector past the end of a string.
const OVERREAD: usize = 64;
/// Aligning more letters than this no longer changes the order that a person would expect.
const MAX_ALIGNED: usize = 64;

pub fn is_ceiling(estimate: f64) -> bool {
    estimate == SCATTERED_CEILING || estimate == TYPO_CEILING
}

/// One letter has no alignment to speak of, so its score is final.
#[inline(always)]
pub fn scattered_ceiling(needle: Needle) -> f64 {
    if needle.steps.len() == 1 { SCATTERED_CEILING - EDGE } else { SCATTERED_CEILING }
}

#[inline(always)]
pub fn estimate<W: Words>(needle: Needle, key: Key) -> f64 {
    let Some((first, rest)) = needle.steps.split_first() else { return 1.0 };
    let starts = key.flagged(WORD_START, true);
    // Each set holds the places where the filter so far can end, matched in that way.
    let mut scattered: Bits<W> = key.find(first);
    let mut by_words = scattered.clone().and(&starts);
    let mut one_word = by_words.clone();
    let mut mistyped = Bits::none(key.len);
    let begins = scattered.has(0);
    for (i, step) in rest.iter().enumerate() {
        let found = key.find(step);
        if needle.query.forgives {
            mistyped = follow(&mistyped, step).and(&found);
            if i == 0 && first.forgivable {
                mistyped = mistyped.or(&found);
            }
            if step.forgivable {
                mistyped = mistyped.or(&scattered);
            }
        }
        scattered = follow(&scattered, step).and(&found);
        by_words = next_by_words(&by_words, step, &starts).and(&found);
        one_word = one_word.next().and(&found);
    }
    if !by_words.any() {
        let ceiling = scattered_ceiling(needle);
        let tier = usize::from(scattered.any()) * 2 + usize::from(mistyped.any());
        [0.0, TYPO_CEILING, ceiling, ceiling][tier]
    } else if one_word.has(rest.len()) {
        prefix_score(key.len == needle.steps.len(), key.same_case_at(0, needle.steps))
    } else {
        word_starts_score(one_word.any(), begins)
    }
}

pub fn prefix_score(exact: bool, same_case: bool) -> f64 {
    (if exact { EXACT } else { PREFIX }) + EDGE * f64::from(same_case)
}

/// `begins` says that the key starts with the filter's first letter.
pub fn word_starts_score(in_one_word: bool, begins: bool) -> f64 {
    WORD_STARTS + EDGE * f64::from(u8::from(in_one_word) * 2 + u8::from(begins))
}

/// Where `step` may match if it goes on in the same word or starts a later one.
#[inline(always)]
pub fn next_by_words<W: Words>(ends: &Bits<W>, step: &Step, starts: &Bits<W>) -> Bits<W> {
    follow(ends, step).and(starts).or(&ends.next())
}

pub fn refine(needle: Needle, key: Key, ceiling: f64) -> f64 {
    let aligned = Aligner::run(needle, key, ceiling);
    // No letter earns more than 32, so the quality stays below 1 and the score below its ceiling.
    let most = 32 * (needle.steps.len().min(MAX_ALIGNED) + 1);
    let quality = aligned.map_or(0.0, |aligned| f64::from(aligned.score) / most as f64);
    (ceiling - SPREAD + SPREAD * quality).max(THRESHOLD)
}

/// Runs frizbee on ASCII images of the filter and the key, one byte a letter. Every script then
/// gets its fastest kernel and its bonuses for word starts.
pub struct Aligner {
    filter: String,
    case_sensitive: bool,
    /// Without and with a typo. They are made on first use, which most queries never get to.
    matchers: RefCell<[Option<frizbee::Matcher>; 2]>,
    image: RefCell<String>,
}

impl Aligner {
    pub fn new(steps: &[Step], case_sensitive: bool) -> Self {
        let aligned = &steps[..steps.len().min(MAX_ALIGNED)];
        let names = Names::new(aligned);
        Self {
            filter: aligned
                .iter()
                .map(|step| names.of(step.code, false, step.case & UPPER != 0))
                .collect(),
            case_sensitive,
            matchers: RefCell::default(),
            image: RefCell::default(),
        }
    }

    /// Only one of frizbee's entry points is used, because each takes minutes to optimise.
    fn run(needle: Needle, key: Key, ceiling: f64) -> Option<frizbee::Match> {
        let aligner = &Self::new(needle.steps, needle.query.case_sensitive);
        let names = Names::new(&needle.steps[..aligner.filter.len()]);
        let mut image = aligner.image.borrow_mut();
        image.clear();
        for (codes, start) in key.codes[..key.len].chunks(WORD).zip((key.start..).step_by(WORD)) {
            let [separators, upper] = [SEPARATOR, UPPER].map(|flag| key.planes.window(flag, start));
            image.extend(codes.iter().enumerate().map(|(at, code)| {
                names.of(*code, separators >> at & 1 == 1, upper >> at & 1 == 1)
            }));
        }
        image.extend(['\0'; OVERREAD]);

        let typos = u16::from(ceiling == TYPO_CEILING);
        let mut matchers = aligner.matchers.borrow_mut();
        let matcher = matchers[usize::from(typos)].get_or_insert_with(|| {
            use frizbee::CaseMatching::{Ignore, Respect};
            let casing = if aligner.case_sensitive { Respect } else { Ignore };
            let config = frizbee::Config::default().casing(casing).max_typos(Some(typos));
            frizbee::Matcher::new(aligner.filter.as_str(), &config)
        });
        matcher.match_one(&image[..key.len], 0)
    }
}

/// A letter of the filter is named after its first place there. All others look alike.
struct Names([u8; 256]);

impl Names {
    const OTHER: u8 = b'z';

    fn new(steps: &[Step]) -> Self {
        let mut names = [Self::OTHER; 256];
        for (place, step) in steps.iter().enumerate().rev() {
            names[usize::from(step.code)] = b'a' + (place % 25) as u8;
        }
        Self(names)
    }

    fn of(&self, code: u8, separator: bool, upper: bool) -> char {
        let name = self.0[usize::from(code)];
        let name = if separator & (name == Self::OTHER) { b'_' } else { name };
        // Clearing this bit leaves `_` as it is.
        char::from(name & !(u8::from(upper) << 5) & 0x7f)
    }
}
