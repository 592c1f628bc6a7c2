mod fast_path;
mod fixed;
mod reference;
mod unicode;

use super::{CaseMatching, MatchingAlgorithm, MatchingAlgorithm::*};

const ALGORITHMS: [MatchingAlgorithm; 6] =
    [Prefix, PrefixSuffixSorted, Substring, DiceCoefficient, Subletters, Fuzzy];
const CASES: [CaseMatching; 3] =
    [CaseMatching::Sensitive, CaseMatching::Smart, CaseMatching::Insensitive];

fn score(algorithm: MatchingAlgorithm, item: &str, filter: &str) -> f64 {
    algorithm.score(item, filter, CaseMatching::Sensitive, false)
}

fn random_text(rng: &mut fastrand::Rng, alphabet: &[&str], longest: usize) -> String {
    (0..rng.usize(..=longest)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}
