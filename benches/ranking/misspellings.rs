//! How often a real misspelling puts its word first, on the pairs of Debian's codespell.

use std::collections::HashSet;

use gtk_autocomplete::{CaseMatching, MatchingAlgorithm};

use crate::common::{dictionary, report_at_least};

const PAIRS: &str = "/usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt";
const SAMPLE: usize = 1500;

fn is_one_slip(typed: &[u8], meant: &[u8]) -> bool {
    let same = typed.iter().zip(meant).take_while(|(one, other)| one == other).count();
    match (&typed[same..], &meant[same..]) {
        ([a, b, typed @ ..], [c, d, meant @ ..]) if (a, b, typed) == (d, c, meant) => true,
        (typed, meant) => [(1, 0), (0, 1), (1, 1)]
            .iter()
            .any(|(a, b)| typed.get(*a..).is_some_and(|rest| meant.get(*b..) == Some(rest))),
    }
}

pub fn measure() {
    let mut words = dictionary("american-english");
    words.retain(|word| word.chars().all(|c| c.is_ascii_alphabetic()));
    let known: HashSet<_> = words.iter().map(String::as_str).collect();
    let file = std::fs::read_to_string(PAIRS).unwrap();
    let is_fair = |(typed, meant): &(&str, &str)| {
        known.contains(meant)
            && !known.contains(typed)
            && typed.chars().all(|c| c.is_ascii_lowercase())
            && is_one_slip(typed.as_bytes(), meant.as_bytes())
    };
    let mut pairs: Vec<_> =
        file.lines().filter_map(|line| line.split_once("->")).filter(is_fair).collect();
    println!("Misspellings: {SAMPLE} of {} pairs, among {} words", pairs.len(), words.len());
    fastrand::Rng::with_seed(1).shuffle(&mut pairs);
    let comes_first = |(typed, meant): &&(&str, &str)| {
        let score =
            |word: &str| MatchingAlgorithm::Fuzzy.score(word, typed, CaseMatching::Smart, true);
        let (own, at) = (score(meant), words.iter().position(|word| word == meant).unwrap());
        own >= 0.1
            && words[..at].iter().all(|it| score(it) < own)
            && words[at..].iter().all(|it| score(it) <= own)
    };
    let share = pairs[..SAMPLE].iter().filter(comes_first).count() as f64 / SAMPLE as f64;
    report_at_least("Percent that put their word first", 100.0 * share, 94.0);
}
