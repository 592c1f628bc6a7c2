//! Each algorithm against a plain version of its definition.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::*;

fn graphemes(text: &str, sensitive: bool) -> Vec<String> {
    let text = if sensitive { text.to_owned() } else { text.to_lowercase() };
    text.graphemes(true).map(|grapheme| grapheme.nfc().collect()).collect()
}

fn pairs(text: &[String]) -> Vec<&[String]> {
    text.split(|grapheme| grapheme == " ").flat_map(|word| word.windows(2)).collect()
}

fn in_order(item: &[String], filter: &[String]) -> bool {
    let mut item = item.iter();
    filter.iter().all(|wanted| item.any(|grapheme| grapheme == wanted))
}

fn reference(algorithm: MatchingAlgorithm, item: &[String], filter: &[String]) -> f64 {
    let prefix = f64::from(item.starts_with(filter));
    match algorithm {
        _ if filter.is_empty() => 1.0,
        PrefixSuffixSorted if prefix == 1.0 => {
            (1.0 - 0.01 * (item.len() - filter.len()) as f64).max(0.0)
        }
        Substring => f64::from(item.windows(filter.len()).any(|window| window == filter)),
        DiceCoefficient if !pairs(filter).is_empty() => {
            let (mut left, wanted) = (pairs(item), pairs(filter));
            let all = left.len() + wanted.len();
            let shared = wanted
                .iter()
                .filter_map(|pair| Some(left.remove(left.iter().position(|p| p == pair)?)));
            2.0 * shared.count() as f64 / all as f64
        }
        Subletters if in_order(item, filter) => {
            let stretch =
                (1..).find(|len| item.windows(*len).any(|window| in_order(window, filter)));
            0.1 + 0.9 * filter.len() as f64 / stretch.unwrap() as f64
        }
        Subletters => 0.0,
        _ => prefix,
    }
}

fn is_joiner(grapheme: &impl AsRef<str>) -> bool {
    [" ", "-", "_"].contains(&grapheme.as_ref())
}

/// Whether each of `words` starts another of `free`, by trying every way.
fn start_different(words: &[&[String]], free: &[&[String]]) -> bool {
    let Some((word, rest)) = words.split_first() else { return true };
    (0..free.len()).any(|at| {
        free[at].starts_with(word)
            && start_different(rest, &[&free[..at], &free[at + 1..]].concat())
    })
}

fn words(text: &[String]) -> Vec<&[String]> {
    text.split(is_joiner).filter(|it| !it.is_empty()).collect()
}

/// The scores that Fuzzy may give for a filter of lower-case words, if it matches by those.
fn word_bounds(item: &[String], filter: &[String]) -> Option<(f64, f64)> {
    let is_alike = |(a, b): (&String, &String)| a == b || is_joiner(a) && is_joiner(b);
    let is_at =
        |at: usize| item.len() >= at + filter.len() && item[at..].iter().zip(filter).all(is_alike);
    let (typed, own) = (words(filter), words(item));
    match () {
        _ if is_at(0) => Some(if item.len() == filter.len() { (0.99, 1.0) } else { (0.85, 0.86) }),
        _ if (1..item.len()).any(|at| is_joiner(&item[at - 1]) && is_at(at)) => {
            Some((0.67001, 0.68))
        }
        _ if !start_different(&typed, &own) => None,
        _ if is_joiner(filter.last()?) => (own.len() > typed.len()).then_some((0.6695, 0.6695)),
        _ => Some((0.67, 0.670_009_5)),
    }
}

#[test]
fn words_in_any_order_agree_with_their_definition() {
    let (mut rng, mut found) = (fastrand::Rng::with_seed(1), 0);
    let alphabet = ["a", "a", "b", "b", "ж", " ", " ", "-", "_"];
    for _ in 0..20_000 {
        let (item, filter) = (
            random_text(&mut rng, &alphabet, 16),
            format!("a{}", random_text(&mut rng, &alphabet, 6)),
        );
        let bounds = word_bounds(&graphemes(&item, true), &graphemes(&filter, true));
        let (low, high) = bounds.unwrap_or((0.0, 0.669));
        let actual = Fuzzy.score(&item, &filter, CaseMatching::Smart, false);
        assert!((low..=high).contains(&actual), "{item:?} / {filter:?} = {actual}");
        found += u32::from(low == 0.67);
    }
    assert!(found > 300, "{found}");
}

/// The scores that Fuzzy may give, from the definition of its tiers.
fn fuzzy_bounds(item: &[String], filter: &[String]) -> (f64, f64) {
    let may_be_typo = |at: usize| {
        let letters =
            |side: &mut dyn Iterator<Item = &String>| side.take_while(|g| *g != " ").count();
        let word = letters(&mut filter[..at].iter().rev()) + letters(&mut filter[at..].iter());
        word >= 4 && filter[at].starts_with(char::is_alphabetic)
    };
    let typos = || (0..filter.len()).filter(|at| may_be_typo(*at));
    let without = |at: usize| [&filter[..at], &filter[at + 1..]].concat();
    let forgiven = typos().any(|at| in_order(item, &without(at)));
    // A prefix with one extra, wrong or swapped letter is surely close enough.
    let meant: Vec<_> = typos()
        .flat_map(|at| {
            let (mut wrong, mut swapped) = (filter.to_vec(), filter.to_vec());
            wrong[at] = item.get(at).cloned().unwrap_or_default();
            swapped.swap(at, if at > 0 && may_be_typo(at - 1) { at - 1 } else { at });
            [without(at), wrong, swapped]
        })
        .collect();
    let close = meant.iter().any(|meant| item.starts_with(meant));
    let is_whole = meant.iter().any(|meant| item == meant);
    match () {
        _ if item == filter || filter.is_empty() => (0.99, 1.0),
        _ if item.starts_with(filter) => (0.85, 0.86),
        _ if in_order(item, filter) => (0.35, 0.69),
        _ if is_whole && filter.concat().is_ascii() && item.concat().is_ascii() => (0.51, 0.6),
        _ if is_whole || !item.concat().is_ascii() && forgiven => (0.0, 0.6),
        _ if close => (0.1, 0.25),
        _ if forgiven => (0.0, 0.25),
        _ => (0.0, 0.0),
    }
}

#[test]
fn algorithms_agree_with_their_definitions() {
    let alphabet =
        ["a", "a", "b", "c", "A", "B", " ", "_", "é", "e\u{301}", "e", "ж", "Ж", "🇸🇪", "🇪🇸", "字"];
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..3000 {
        let alphabet = &alphabet[..rng.usize(3..=alphabet.len())];
        let item = random_text(&mut rng, alphabet, [6, 20, 70, 300][round % 16 / 5]);
        let filter = random_text(&mut rng, alphabet, 6);
        let case = CASES[round % 3];
        let sensitive = case == CaseMatching::Sensitive
            || case == CaseMatching::Smart && filter.chars().any(char::is_uppercase);
        let (plain_item, plain_filter) =
            (graphemes(&item, sensitive), graphemes(&filter, sensitive));
        for algorithm in ALGORITHMS {
            let actual = algorithm.score(&item, &filter, case, false);
            let (low, high) = if algorithm == Fuzzy {
                let (low, high) = fuzzy_bounds(&plain_item, &plain_filter);
                // Its words may put the item in a higher tier, which the test above looks into.
                (low, if plain_filter.iter().any(is_joiner) { 1.0 } else { high })
            } else {
                let expected = reference(algorithm, &plain_item, &plain_filter);
                (expected, expected)
            };
            assert!(
                (low - 1e-9..=high + 1e-9).contains(&actual),
                "{algorithm:?} {case:?} {item:?} / {filter:?} = {actual}, not {low} to {high}"
            );
            for range in algorithm.matched_ranges(&item, &filter, case, false) {
                assert!(item.get(range).is_some_and(|part| !part.is_empty()));
            }
        }
    }
}
