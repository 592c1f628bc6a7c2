//! Scores several short keys at once: as many as fit into the 64 bits of one set of positions.
//!
//! It gives the same estimates as scoring key by key, and is quicker where most keys are candidates.

use super::{
    MatchingAlgorithm, bits,
    chunk::Chunk,
    fuzzy,
    key::{ABSENT, Step},
    letters::{CASE, CONTINUES, SPACE, WORD_START},
    query::Needle,
    score,
};

/// The most letters in a group.
pub(super) const GROUP: usize = 64;
/// The most letter pairs that four bits can count.
const MAX_PAIRS: usize = 15;

/// Groups consecutive keys of these lengths. A group is the bit of each key's last letter, and 0
/// stands for one key that is empty or too long.
pub(super) fn groups(lengths: impl Iterator<Item = usize>) -> Box<[u64]> {
    let (mut groups, mut used) = (Vec::new(), GROUP);
    for length in lengths {
        if length == 0 || length > GROUP {
            groups.push(0);
            used = GROUP;
            continue;
        }
        if used + length > GROUP {
            groups.push(0);
            used = 0;
        }
        used += length;
        groups.last_mut().into_iter().for_each(|lasts| *lasts |= 1 << (used - 1));
    }
    groups.into()
}

/// Whether a sweep can score this query, and is worth it for this many candidates.
pub(super) fn suits(chunk: &Chunk, needle: Needle, candidates: usize) -> bool {
    let pairs = &needle.query.pairs;
    !chunk.groups.is_empty()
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

/// Tells `found` the estimate of at least every key that matches.
pub(super) fn sweep(chunk: &Chunk, needle: Needle, found: impl FnMut(usize, f64)) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
        #[target_feature(enable = "avx2,popcnt")]
        fn wide(chunk: &Chunk, needle: Needle, found: impl FnMut(usize, f64)) {
            sweep_with::<true>(chunk, needle, found);
        }
        // SAFETY: the processor has those features.
        return unsafe { wide(chunk, needle, found) };
    }
    sweep_with::<false>(chunk, needle, found);
}

#[inline(always)]
fn sweep_with<const AVX2: bool>(chunk: &Chunk, needle: Needle, mut found: impl FnMut(usize, f64)) {
    let (query, mut first) = (needle.query, 0);
    let alone = |item| needle.estimate_alone(chunk.key(item, query.case_sensitive));
    for &lasts in &chunk.groups {
        let key = chunk.key(first, query.case_sensitive);
        let (Some(codes), Some(flags), 1..) =
            (key.codes.first_chunk(), key.flags.first_chunk(), lasts)
        else {
            found(first, alone(first));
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
        };
        // Scores each key of `$keys`, given the bit of its last letter.
        macro_rules! each {
            ($keys:expr, |$item:ident, $last:pat_param| $score:expr) => {{
                let mut keys: u64 = $keys;
                while keys != 0 {
                    let last = keys & keys.wrapping_neg();
                    let ($item, $last) = (first + (lasts & (last - 1)).count_ones() as usize, last);
                    found($item, $score);
                    keys ^= last;
                }
            }};
        }
        match query.algorithm {
            MatchingAlgorithm::Subletters => {
                let (gapped, unbroken) = group.subletters(needle.steps);
                each!(gapped, |item, last| [score::GAPPED_CEILING, 1.0]
                    [usize::from(unbroken & last != 0)]);
            }
            MatchingAlgorithm::Fuzzy => {
                let (by_words, scattered, mistyped) = group.fuzzy(needle);
                let ceilings = [fuzzy::TYPO_CEILING, fuzzy::scattered_ceiling(needle)];
                each!((scattered | mistyped) & !by_words, |item, last| ceilings
                    [usize::from(scattered & last != 0)]);
                each!(by_words, |item, _| alone(item));
            }
            MatchingAlgorithm::DiceCoefficient => {
                let [ones, twos, fours, eights] = group.shared_pairs(needle);
                let own = group.next(group.flagged(SPACE, 0)) & group.flagged(SPACE | CONTINUES, 0);
                each!(ones | twos | fours | eights, |item, last| {
                    let has = |digit: u64| usize::from(digit & last != 0);
                    let shared = has(ones) + 2 * has(twos) + 4 * has(fours) + 8 * has(eights);
                    let earlier = u64::MAX.unbounded_shr((lasts & (last - 1)).leading_zeros());
                    let own = (own & (last | (last - 1)) & !earlier).count_ones() as usize;
                    score::dice_coefficient(shared, query.pairs.len() + own)
                });
            }
            _ => each!(group.any(group.run(needle.steps)), |item, _| 1.0),
        }
        first += lasts.count_ones() as usize;
    }
}

/// Its methods are those of a single key's sets, but stop at the end of each key.
struct Group<'a, const AVX2: bool> {
    codes: &'a [u8; GROUP],
    flags: &'a [u8; GROUP],
    case_sensitive: bool,
    letters: u64,
    /// The letters that do not start a key.
    inner: u64,
    lasts: u64,
}

impl<const AVX2: bool> Group<'_, AVX2> {
    #[inline(always)]
    fn equal(&self, bytes: &[u8; GROUP], mask: u8, value: u8) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if AVX2 {
            use std::arch::x86_64::*;
            // SAFETY: `sweep` has checked for AVX2, and the two loads read exactly `bytes`.
            return unsafe {
                let (mask, value) = (_mm256_set1_epi8(mask as i8), _mm256_set1_epi8(value as i8));
                let low = _mm256_and_si256(_mm256_loadu_si256(bytes.as_ptr().cast()), mask);
                let high = _mm256_and_si256(_mm256_loadu_si256(bytes[32..].as_ptr().cast()), mask);
                let low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(low, value)) as u32;
                let high = _mm256_movemask_epi8(_mm256_cmpeq_epi8(high, value)) as u32;
                (u64::from(high) << 32 | u64::from(low)) & self.letters
            };
        }
        let lanes = bytes.as_chunks().0.iter().rev();
        lanes.fold(0, |all, lane| all << bits::LANE | u64::from(bits::equal(lane, mask, value)))
            & self.letters
    }

    #[inline(always)]
    fn flagged(&self, mask: u8, value: u8) -> u64 {
        self.equal(self.flags, mask, value)
    }

    #[inline(always)]
    fn find(&self, step: &Step) -> u64 {
        let found = self.equal(self.codes, u8::MAX, step.code);
        if self.case_sensitive { found & self.flagged(CASE, step.case) } else { found }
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
    fn fuzzy(&self, Needle { query, steps }: Needle) -> (u64, u64, u64) {
        let starts = self.flagged(WORD_START, WORD_START);
        let mut scattered = self.find(&steps[0]);
        let (mut by_words, mut mistyped) = (scattered & starts, 0);
        for (i, step) in steps[1..].iter().enumerate() {
            let found = self.find(step);
            if query.forgives {
                let skipped_first = if i == 0 && steps[0].forgivable { found } else { 0 };
                let skipped_this = if step.forgivable { scattered } else { 0 };
                mistyped = self.follow(mistyped, step) & found | skipped_first | skipped_this;
            }
            scattered = self.follow(scattered, step) & found;
            by_words = (self.follow(by_words, step) & starts | self.next(by_words)) & found;
        }
        (self.any(by_words), self.any(scattered), self.any(mistyped))
    }

    /// How many of the filter's pairs each key has, as binary digits.
    #[inline(always)]
    fn shared_pairs(&self, Needle { query, steps }: Needle) -> [u64; 4] {
        let mut digits = [0; 4];
        for (pair, _) in &query.pairs {
            let mut carry = self.any(self.run(&steps[pair.clone()]));
            for digit in &mut digits {
                (*digit, carry) = (*digit ^ carry, *digit & carry);
            }
        }
        digits
    }
}
