//! Counts the matches of several short keys at once: as many as fit into one 64-bit set of
//! positions. Most chunks are never ranked, so their matches need never be listed.

use std::ops::Range;

use super::{
    MatchingAlgorithm, THRESHOLD,
    bits::{WORD, equal_word, widest},
    chunk::Chunk,
    fuzzy,
    key::{ABSENT, Step},
    letters::{CASE, WORD_START},
    query::Needle,
    score,
};

/// With more letter pairs than this, too many keys share one and yet do not match.
const MAX_PAIRS: usize = 13;

/// Under Dice, keys of up to this many letters are scored one by one. They score so well that
/// one ceiling for them and the others would have most chunks listed.
pub(super) const SHORT: usize = 5;

/// Consecutive keys, or with no `lasts`, one key that is empty or too long. A sweep is as slow as
/// the memory that it reads, so this repeats the flags that it mostly needs.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    /// The last letter of each key.
    lasts: u64,
    word_starts: u64,
    /// The letters that are not plain lower case.
    cased: u64,
}

/// Groups the keys that end at `ends`. A word of padding follows their `flags`.
pub(super) fn groups(ends: &[u16], flags: &[u8]) -> Vec<Shape> {
    let (mut groups, mut start, mut used) = (Vec::new(), 0, WORD);
    for end in ends.iter().map(|end| usize::from(*end)) {
        let length = end - start;
        if let Some(flags) =
            flags[start..].first_chunk().filter(|_| length == 0 || used + length > WORD)
        {
            let word_starts = equal_word::<false>(flags, WORD_START, WORD_START);
            groups.push(Shape {
                lasts: 0,
                word_starts,
                cased: !equal_word::<false>(flags, CASE, 0),
            });
            used = 0;
        }
        used += if length == 0 { WORD + 1 } else { length };
        if let Some(group) = groups.last_mut().filter(|_| used <= WORD) {
            group.lasts |= 1 << (used - 1);
        }
        start = end;
    }
    groups
}

/// Whether a sweep can count for this query, and is worth it for this many candidates.
pub(super) fn suits(chunk: &Chunk, needle: Needle, candidates: usize) -> bool {
    let pairs = &needle.query.pairs;
    needle.query.bonuses.is_empty()
        && !chunk.groups.is_empty()
        && candidates > chunk.groups.len()
        && match needle.query.algorithm {
            MatchingAlgorithm::Prefix | MatchingAlgorithm::PrefixSuffixSorted => false,
            MatchingAlgorithm::DiceCoefficient => {
                pairs.len() <= MAX_PAIRS && pairs.iter().all(|(_, count)| *count == 1)
            }
            // The prefilter rules out a whole chunk that lacks a letter.
            _ => needle.query.forgives || needle.steps.iter().all(|step| step.code != ABSENT),
        }
}

/// How many keys match, and a score that none of them exceeds.
#[derive(Default)]
pub(super) struct Tally {
    pub count: usize,
    pub ceiling: f64,
}

impl Tally {
    #[inline(always)]
    fn add(&mut self, count: u32, score: f64) {
        self.count += count as usize;
        if count > 0 && score > self.ceiling {
            self.ceiling = score;
        }
    }
}

pub(super) fn tally(chunk: &Chunk, needle: Needle) -> Tally {
    widest!(fn sweep(chunk: &Chunk, needle: Needle) -> Tally = sweep_with);
    sweep(chunk, needle)
}

/// One loop for each algorithm.
#[inline(always)]
fn sweep_with<const AVX2: bool>(chunk: &Chunk, needle: Needle) -> Tally {
    use MatchingAlgorithm::*;
    match needle.query.algorithm {
        Subletters => count::<AVX2>(chunk, needle, Subletters),
        Fuzzy => count::<AVX2>(chunk, needle, Fuzzy),
        DiceCoefficient => count::<AVX2>(chunk, needle, DiceCoefficient),
        _ => count::<AVX2>(chunk, needle, Substring),
    }
}

#[inline(always)]
fn count<const AVX2: bool>(chunk: &Chunk, needle: Needle, algorithm: MatchingAlgorithm) -> Tally {
    let (query, mut first, mut tally) = (needle.query, 0, Tally::default());
    // Read once, since the compiler cannot tell that the query stays as it is.
    let (pairs, forgives) = (&query.pairs[..], query.forgives);
    let mut key = chunk.key(0, query.case_sensitive);
    // The keys that are only counted, and whether any had each of an algorithm's grades.
    let (mut counted, mut grades) = (0, [0; 4]);
    for &Shape { lasts, word_starts, cased } in &chunk.groups {
        let mut score_alone = |item| {
            let score = needle.estimate_alone(chunk.key(item, query.case_sensitive));
            tally.add((score >= THRESHOLD).into(), score);
        };
        let (Some(codes), Some(flags), 1..) =
            (key.codes.first_chunk(), key.flags.first_chunk(), lasts)
        else {
            score_alone(first);
            let length = chunk.key(first, false).len;
            (key.codes, key.flags) = (&key.codes[length..], &key.flags[length..]);
            first += 1;
            continue;
        };
        let letters = u64::MAX >> lasts.leading_zeros();
        let inner = letters & !(lasts << 1 | 1);
        let group = Group::<AVX2> {
            codes,
            flags,
            case_sensitive: key.case_sensitive,
            letters,
            inner,
            lasts,
            cased,
        };
        let (matching, mut special, graded) = match algorithm {
            MatchingAlgorithm::Subletters => {
                let (gapped, unbroken) = group.subletters(needle.steps);
                (gapped, 0, [unbroken, 0, 0, 0])
            }
            MatchingAlgorithm::Fuzzy => {
                let (by_words, scattered, mistyped) =
                    group.fuzzy(needle.steps, forgives, word_starts);
                (scattered | mistyped, by_words, [scattered, 0, 0, 0])
            }
            MatchingAlgorithm::DiceCoefficient => {
                let at_least = group.shared_pairs(needle.steps, pairs);
                let (short, long, huge) = group.lengths(pairs.len());
                let special = at_least[0] & (short | long & !at_least[1] | huge);
                (at_least[0], special, at_least.map(|keys| keys & !special))
            }
            _ => (group.any(group.run(needle.steps)), 0, [0; 4]),
        };
        counted += (matching & !special).count_ones();
        grades = std::array::from_fn(|grade| grades[grade] | graded[grade]);
        while special != 0 {
            score_alone(first + (lasts & (special - 1) & !special).count_ones() as usize);
            special &= special - 1;
        }
        let length = WORD - lasts.leading_zeros() as usize;
        (key.codes, key.flags) = (&key.codes[length..], &key.flags[length..]);
        first += lasts.count_ones() as usize;
    }
    let grade = grades.iter().filter(|keys| **keys != 0).count();
    let ceiling = match query.algorithm {
        MatchingAlgorithm::Subletters if grade == 0 => score::GAPPED_CEILING,
        MatchingAlgorithm::Fuzzy if grade == 0 => fuzzy::TYPO_CEILING,
        MatchingAlgorithm::Fuzzy => fuzzy::scattered_ceiling(needle),
        MatchingAlgorithm::DiceCoefficient => {
            let shared = if grade == grades.len() { query.pairs.len() } else { grade };
            score::dice_coefficient(shared, query.pairs.len() + chunk.fewest_pairs.max(shared))
        }
        _ => 1.0,
    };
    tally.add(counted, ceiling);
    tally
}

/// Its methods are those of a single key's sets, but stop at the end of each key.
struct Group<'a, const AVX2: bool> {
    codes: &'a [u8; WORD],
    flags: &'a [u8; WORD],
    case_sensitive: bool,
    letters: u64,
    /// The letters that do not start a key.
    inner: u64,
    lasts: u64,
    cased: u64,
}

impl<const AVX2: bool> Group<'_, AVX2> {
    #[inline(always)]
    fn find(&self, step: &Step) -> u64 {
        let found = equal_word::<AVX2>(self.codes, u8::MAX, step.code) & self.letters;
        match step.case {
            _ if !self.case_sensitive => found,
            0 => found & !self.cased,
            case => found & equal_word::<AVX2>(self.flags, CASE, case),
        }
    }

    #[inline(always)]
    fn next(&self, set: u64) -> u64 {
        set << 1 & self.inner
    }

    #[inline(always)]
    fn follow(&self, ends: u64, step: &Step) -> u64 {
        let next = self.next(ends);
        // The carry of the addition runs on to the end of the key.
        if step.glued {
            next
        } else {
            (next.wrapping_add(self.inner) ^ self.inner | next) & self.inner
        }
    }

    /// The last letter of each key that has a position in `set`.
    #[inline(always)]
    fn any(&self, set: u64) -> u64 {
        let rest = self.letters & !self.lasts;
        (((set & rest) + rest) | set) & self.lasts
    }

    #[inline(always)]
    fn run(&self, steps: &[Step]) -> u64 {
        let mut ends = self.find(&steps[0]);
        for step in &steps[1..] {
            ends = self.next(ends) & self.find(step);
        }
        ends
    }

    /// The keys that have the letters in order, and those that have them unbroken.
    #[inline(always)]
    fn subletters(&self, steps: &[Step]) -> (u64, u64) {
        let mut gapped = self.find(&steps[0]);
        let mut unbroken = gapped;
        for step in &steps[1..] {
            let found = self.find(step);
            gapped = self.follow(gapped, step) & found;
            unbroken = self.next(unbroken) & found;
        }
        (self.any(gapped), self.any(unbroken))
    }

    /// The keys that match by word starts, by scattered letters, and with a typo.
    #[inline(always)]
    fn fuzzy(&self, steps: &[Step], forgives: bool, starts: u64) -> (u64, u64, u64) {
        let mut scattered = self.find(&steps[0]);
        let (mut by_words, mut mistyped) = (scattered & starts, 0);
        for (i, step) in steps[1..].iter().enumerate() {
            let found = self.find(step);
            if forgives {
                let skipped_first = if i == 0 && steps[0].forgivable { found } else { 0 };
                let skipped_this = if step.forgivable { scattered } else { 0 };
                mistyped = self.follow(mistyped, step) & found | skipped_first | skipped_this;
            }
            scattered = self.follow(scattered, step) & found;
            by_words = (self.follow(by_words, step) & starts | self.next(by_words)) & found;
        }
        (self.any(by_words), self.any(scattered), self.any(mistyped))
    }

    /// The keys that have at least one, two, three and four of the filter's pairs.
    #[inline(always)]
    fn shared_pairs(&self, steps: &[Step], pairs: &[(Range<usize>, usize)]) -> [u64; 4] {
        let mut at_least = [0; 4];
        let mut count = |ends| {
            let (has, [one, two, three, four]) = (self.any(ends), at_least);
            at_least = [one | has, two | one & has, three | two & has, four | three & has];
        };
        if pairs.len() + 1 == steps.len() {
            // Then every two neighbouring steps are a pair.
            let mut before = self.find(&steps[0]);
            for step in &steps[1..] {
                let found = self.find(step);
                count(self.next(before) & found);
                before = found;
            }
        } else {
            for (pair, _) in pairs {
                count(self.run(&steps[pair.clone()]));
            }
        }
        at_least
    }

    /// The keys that are [`SHORT`], and those that may be too long to match a filter of this many
    /// pairs by sharing one, or by sharing two. Each shared pair makes up for 20.
    #[inline(always)]
    fn lengths(&self, pairs: usize) -> (u64, u64, u64) {
        // Where a run of inner letters ends that is longer by `more` than those of `ends`.
        let longer = |ends: u64, more: usize| ends & ends << more;
        let four = longer(longer(self.inner, 1), 2);
        let rest = MAX_PAIRS - pairs;
        let long = longer(longer(longer(four, 4), rest / 2), rest.div_ceil(2));
        (!longer(four, SHORT - 4), long, longer(long, 8))
    }
}
