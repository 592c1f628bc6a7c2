//! The index, scan and ranking against scoring every item and sorting stably.

use std::{cmp::Reverse, rc::Rc, time::Instant};

use super::*;
use crate::matching::{CHUNK_ITEMS, Index, Options, Preferences, Query, Ranking, Scan};

/// In these tests, a bar stands before each keyword of an item.
fn split(item: &str) -> (&str, Vec<String>) {
    let mut texts = item.split('|');
    (texts.next().unwrap(), texts.map(String::from).collect())
}

fn score_of(query: &Query, item: &str) -> f64 {
    query.score_item(split(item).0, &split(item).1)
}

/// Reads what the index lacks, in uneven batches. Returns how many keys that was.
fn supply(index: &mut Index, items: &[String], rng: &mut fastrand::Rng) -> usize {
    let mut count = 0;
    while let Some(unread) = index.unread() {
        let keys = &items[unread.start..rng.usize(unread.start..unread.end) + 1];
        let mut batch = index.batch();
        keys.iter().for_each(|key| batch.push(split(key).0, &split(key).1));
        index.supply(batch);
        count += keys.len();
    }
    count
}

/// Checks that `scan` counts and orders `items` as a stable sort of their scores does.
fn assert_order(scan: &mut Scan, index: &Index, query: &Query, items: &[String], case: &str) {
    let scores = items.iter().map(|item| score_of(query, item));
    let mut expected: Vec<_> = scores.zip(0..).filter(|(score, _)| *score >= 0.1).collect();
    expected.sort_by_key(|(score, _)| Reverse(score.to_bits()));
    while scan.advance(index, Instant::now()).is_none() {}
    let mut ranking = Ranking::new(scan.advance(index, Instant::now()));
    let found: Vec<_> = (0..ranking.len()).filter_map(|rank| ranking.get(rank)).collect();
    assert_eq!(ranking.len(), expected.len(), "{case}");
    assert!(found.into_iter().eq(expected.into_iter().map(|(_, at)| (0, at))), "{case}");
}

fn random_item(rng: &mut fastrand::Rng, alphabet: &[&str]) -> String {
    match rng.u32(..400) {
        // More letters than an alphabet holds, and enough of them to close chunks early.
        0 => (0x4e00..0x4f20).filter_map(char::from_u32).chain("ab|ba".chars()).collect(),
        1..20 => (0..30).map(|_| rng.char('一'..'龥')).collect(),
        20..30 => random_text(rng, alphabet, 280),
        30..70 => random_text(rng, alphabet, 60),
        70..140 => [9, 9, 40].map(|longest| random_text(rng, alphabet, longest)).join("|"),
        _ => random_text(rng, alphabet, 9),
    }
}

/// Types `count` random pieces, and checks the order after each.
fn assert_order_while_typing(
    items: &[String],
    options: Options,
    (pieces, count): (&[&str], usize),
    rng: &mut fastrand::Rng,
    seed: u64,
) {
    let mut index = Index::new(items.len(), options.folding);
    supply(&mut index, items, rng);
    let (mut filter, mut earlier) = (String::new(), None);
    for _ in 0..count {
        filter += pieces[rng.usize(..pieces.len())];
        let query = options.query(&filter);
        let scan = Scan::new(query.clone(), earlier.take());
        let case = format!("seed {seed}, {filter:?}");
        assert_order(earlier.insert(scan), &index, &query, items, &case);
    }
}

#[test]
fn the_fast_path_gives_the_order_of_a_stable_sort() {
    let alphabet = [
        "a", "a", "b", "b", "c", "A", "_", " ", "é", "e", "ß", "s", "한", "하", "ㄴ", "\u{301}",
        "ä", "æ", "-",
    ];
    for seed in 0..36 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let options =
            Options::new(ALGORITHMS[seed as usize % 6], CASES[seed as usize / 6 % 3], rng.bool());
        let alphabet = &alphabet[..rng.usize(7..=alphabet.len())];
        let alphabet = if seed < 18 { alphabet } else { &["a", "b", "c", "d", "E", "f", "g"] };
        let mut items: Vec<String> = (0..700).map(|_| random_item(rng, alphabet)).collect();
        let mut index = Index::new(items.len(), options.folding);
        supply(&mut index, &items, rng);
        let (mut filter, mut earlier, mut earlier_head) = (String::new(), None, None);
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
            let bonus = if rng.u8(..4) == 0 { 0.05 } else { 0.0 };
            let bonuses =
                Vec::from_iter((bonus > 0.0).then(|| (split(&favourite).0.into(), bonus)));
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
                crate::matching::fold::letters::fold(split(text).0, options.folding, &mut letters);
                letters
            };
            let favourite = folded(&favourite);
            let mut expected: Vec<(f64, usize)> = items
                .iter()
                .enumerate()
                .map(|(position, item)| (score_of(&query, item), position))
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
            if let Some(head) = query.head() {
                let head = Scan::new(Rc::new(head), earlier_head.take());
                let head = earlier_head.insert(head);
                while head.advance(&index, Instant::now()).is_none() {}
                let mut first = Ranking::new(head.advance(&index, Instant::now()));
                let prefixes = expected
                    .iter()
                    .take_while(|(score, _)| *score > 0.84)
                    .map(|it| (0, it.1 as u32));
                assert!(
                    (0..).map_while(|rank| first.get(rank)).eq(prefixes),
                    "seed {seed}, {filter:?}"
                );
            }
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

/// A sweep takes over what the last one found, so a mistake shows only some letters later.
#[test]
fn a_sweep_that_goes_on_letter_by_letter_finds_what_scoring_finds() {
    let alphabets: [&[&str]; 4] = [
        &["a", "b", "c", "d", "_", "1", "|"],
        &["a", "b", "c", "d", "e", "F"],
        &["a", "a", "b", "B", " ", "_"],
        &["하", "ㄴ", "한", "ß", "s", "क", "ि"],
    ];
    for seed in 0..72 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let options = Options::new(ALGORITHMS[seed as usize % 6], CASES[rng.usize(..3)], false);
        let alphabet = alphabets[seed as usize / 6 % 4];
        // Several keys in a word of letters, about one, and several words in a key.
        let (count, longest) = [(CHUNK_ITEMS + 100, 7), (100, 90), (30, 400)][seed as usize / 24];
        let mut items: Vec<_> = (0..count).map(|_| random_text(rng, alphabet, longest)).collect();
        // Long stretches without a match, for a match to be carried over.
        items.extend((0..40).map(|_| {
            [0, 1, 2].map(|_| random_text(rng, alphabet, 3)).join(&"x".repeat(rng.usize(..140)))
        }));
        assert_order_while_typing(&items, options, (alphabet, 7), rng, seed);
    }
}

#[test]
fn words_and_spellings_are_found_in_an_index_as_in_single_items() {
    let pieces = ["a", "e", "ae", "ä", "æ", "à", "b", "B", " ", " ", "-", "_", "|"];
    for seed in 0..150 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let options = Options::new(
            ALGORITHMS[(seed as usize % 24).min(5)],
            CASES[rng.usize(..3)],
            rng.u8(..4) > 0,
        );
        let items: Vec<_> =
            (0..[2, 200][seed as usize % 2]).map(|_| random_text(rng, &pieces, 12)).collect();
        assert_order_while_typing(&items, options, (&pieces[..pieces.len() - 1], 9), rng, seed);
    }
}

/// In a long random list, every letter starts some word, so no chunk would be passed over.
#[test]
fn a_chunk_is_passed_over_only_if_nothing_in_it_matches() {
    let (rng, alphabet) = (&mut fastrand::Rng::with_seed(0), ["a", "b", "c", "d", "D", "_", "|"]);
    for round in 0..6000 {
        let options = Options::new(ALGORITHMS[(round % 12).min(5)], CASES[rng.usize(..3)], false);
        let items = [random_text(rng, &alphabet, 9)];
        let mut index = Index::new(1, Default::default());
        supply(&mut index, &items, rng);
        let filter: String = (0..4).map(|_| alphabet[rng.usize(..6)]).collect();
        let query = options.query(&filter);
        let case = format!("{filter:?} in {items:?}");
        assert_order(&mut Scan::new(query.clone(), None), &index, &query, &items, &case);
    }
}

#[test]
fn keywords_can_fill_a_chunk_to_its_last_letter() {
    let rng = &mut fastrand::Rng::with_seed(0);
    // An item takes 257 places, and 255 of them make 65,535.
    let item = |_| {
        (0..256).map(|at| if at % 4 == 3 && at < 255 { '|' } else { rng.lowercase() }).collect()
    };
    let items: Vec<String> = (0..600).map(item).collect();
    let mut index = Index::new(items.len(), Default::default());
    supply(&mut index, &items, rng);
    for algorithm in ALGORITHMS {
        let query = Options::new(algorithm, CaseMatching::Smart, false).query("ab");
        let case = format!("{algorithm:?}");
        assert_order(&mut Scan::new(query.clone(), None), &index, &query, &items, &case);
    }
}

#[test]
fn hits_can_be_listed_after_a_longer_filter_has_taken_their_sweep() {
    let items = ["cab", "cob", "b", "abc", "cart"].map(String::from);
    let mut index = Index::new(items.len(), Default::default());
    supply(&mut index, &items, &mut fastrand::Rng::with_seed(0));
    for algorithm in ALGORITHMS {
        let options = Options::new(algorithm, CaseMatching::Sensitive, false);
        let mut scans = ["ca", "car"].map(|filter| {
            let query = options.query(filter);
            let mut scan = Scan::new(query.clone(), None);
            scan.advance(&index, Instant::now());
            (scan, query, filter)
        });
        for (scan, query, filter) in &mut scans {
            assert_order(scan, &index, query, &items, &format!("{algorithm:?}, {filter}"));
        }
    }
}

#[test]
fn an_item_that_was_too_long_comes_back_as_the_filter_grows() {
    let mut index = Index::new(1, Default::default());
    supply(&mut index, &["a".repeat(92)], &mut fastrand::Rng::with_seed(0));
    let options = Options::new(PrefixSuffixSorted, CaseMatching::Sensitive, false);
    let mut earlier = None;
    for (filter, matches) in [("a", 0), ("aa", 1)] {
        let mut scan = Scan::new(options.query(filter), earlier.take());
        assert_eq!(Ranking::new(scan.advance(&index, Instant::now())).len(), matches);
        earlier = Some(scan);
    }
}

#[test]
fn hidden_hits_are_neither_counted_nor_ranked() {
    let items = ["a", "ab", "b", "ac", "ad", "ae"].map(String::from);
    let mut index = Index::new(items.len(), Default::default());
    supply(&mut index, &items, &mut fastrand::Rng::with_seed(0));
    let mut scan = Scan::new(Options::new(Fuzzy, CaseMatching::Smart, false).query("a"), None);
    let mut ranking = Ranking::new(scan.advance(&index, Instant::now()));
    ranking.hide(vec![(0, 3), (0, 0), (0, 3), (0, 5)]);
    let found: Vec<_> = (0..6).filter_map(|rank| ranking.get(rank)).collect();
    assert_eq!((ranking.len(), found), (2, vec![(0, 1), (0, 4)]));
}
