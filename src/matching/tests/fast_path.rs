//! The index, scan and ranking against scoring every item and sorting stably.

use std::{cmp::Reverse, rc::Rc, time::Instant};

use super::*;
use crate::matching::{Index, Options, Preferences, Query, Ranking, Scan};

/// Reads what the index lacks, in uneven batches. Returns how many keys that was.
fn supply(index: &mut Index, items: &[String], rng: &mut fastrand::Rng) -> usize {
    let mut count = 0;
    while let Some(unread) = index.unread() {
        let keys = &items[unread.start..rng.usize(unread.start..unread.end) + 1];
        index.supply(keys);
        count += keys.len();
    }
    count
}

fn random_item(rng: &mut fastrand::Rng, alphabet: &[&str]) -> String {
    match rng.u32(..400) {
        // More letters than an alphabet holds, and enough of them to close chunks early.
        0 => (0x4e00..0x4f20).filter_map(char::from_u32).chain("ab".chars()).collect(),
        1..20 => (0..30).map(|_| rng.char('一'..'龥')).collect(),
        20..30 => random_text(rng, alphabet, 280),
        30..70 => random_text(rng, alphabet, 60),
        _ => random_text(rng, alphabet, 9),
    }
}

#[test]
fn the_fast_path_gives_the_order_of_a_stable_sort() {
    let alphabet =
        ["a", "a", "b", "b", "c", "A", "_", " ", "é", "e", "ß", "s", "한", "하", "ㄴ", "\u{301}"];
    for seed in 0..36 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let options =
            Options::new(ALGORITHMS[seed as usize % 6], CASES[seed as usize / 6 % 3], rng.bool());
        let alphabet = &alphabet[..rng.usize(7..=alphabet.len())];
        let alphabet = if seed < 18 { alphabet } else { &["a", "b", "c", "d", "E", "f", "g"] };
        let mut items: Vec<String> = (0..700).map(|_| random_item(rng, alphabet)).collect();
        let mut index = Index::new(items.len(), options.ignore_accents);
        supply(&mut index, &items, rng);
        let (mut filter, mut earlier) = (String::new(), None);
        for _ in 0..25 {
            match rng.u32(..10) {
                0..6 if filter.chars().count() < 6 => {
                    filter += alphabet[rng.usize(..alphabet.len())]
                }
                0..8 => drop(filter.pop()),
                _ => (),
            }
            let favourite = items[rng.usize(..items.len())].clone();
            let ties: Option<Rc<[u32]>> =
                rng.bool().then(|| (0..2000).map(|_| rng.u32(..50)).collect());
            // With a bonus, every hit is listed at once. Without, most are only counted.
            let bonus = if rng.u8(..4) == 0 { 0.05 } else { 0.0 };
            let bonuses = Vec::from_iter((bonus > 0.0).then(|| (favourite.clone(), bonus)));
            let preferences = Preferences { bonuses, ties: ties.clone() };
            let query = Rc::new(Query::new(&filter, options, preferences));
            let mut scan = Scan::new(query.clone(), earlier.take());
            scan.advance(&index, Instant::now());
            if ties.is_none() && rng.bool() {
                let mut added = 0;
                for _ in 0..rng.u32(1..4) {
                    let start = rng.usize(..=items.len());
                    let end = items.len().min(start + rng.usize(..60));
                    let new: Vec<String> =
                        (0..rng.usize(..60)).map(|_| random_item(rng, alphabet)).collect();
                    added += new.len();
                    index.splice(start, end - start, new.len());
                    items.splice(start..end, new);
                }
                assert!(supply(&mut index, &items, rng) <= added, "only added keys are read");
            }
            while scan.advance(&index, Instant::now()).is_none() {}

            let folded = |text: &str| {
                let mut letters = Vec::new();
                crate::matching::letters::fold(text, options.ignore_accents, &mut letters);
                letters
            };
            let favourite = folded(&favourite);
            let mut expected: Vec<(f64, usize)> = items
                .iter()
                .enumerate()
                .map(|(position, item)| (query.score(item), position))
                .filter(|(score, _)| *score >= 0.1)
                .map(|(score, at)| {
                    (score + if folded(&items[at]) == favourite { bonus } else { 0.0 }, at)
                })
                .collect();
            expected.sort_by_key(|(score, at)| {
                (Reverse(score.to_bits()), ties.as_ref().map(|ties| ties[*at]))
            });
            let mut ranking = Ranking::new(scan.advance(&index, Instant::now()));
            assert_eq!(ranking.len(), expected.len(), "seed {seed}, {filter:?}");
            // Looking at only some leaves blocks half settled for the next query.
            let seen = if rng.bool() { expected.len() } else { 10 };
            for (rank, (_, position)) in expected.iter().enumerate().take(seen) {
                assert_eq!(
                    ranking.get(rank),
                    Some((0, *position as u32)),
                    "seed {seed}, {filter:?}, rank {rank}"
                );
            }
            earlier = Some(scan);
        }
    }
}

#[test]
fn an_item_that_was_too_long_comes_back_as_the_filter_grows() {
    let mut index = Index::new(1, false);
    index.unread();
    index.supply(&["a".repeat(92)]);
    let options = Options::new(PrefixSuffixSorted, CaseMatching::Sensitive, false);
    let mut earlier = None;
    for (filter, matches) in [("a", 0), ("aa", 1)] {
        let mut scan = Scan::new(options.query(filter), earlier.take());
        assert_eq!(Ranking::new(scan.advance(&index, Instant::now())).len(), matches);
        earlier = Some(scan);
    }
}
