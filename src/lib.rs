mod matching;
pub use matching::{CaseMatching, MatchingAlgorithm};
