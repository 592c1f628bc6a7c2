//! How near the top the intended item comes, beside fzf, fzy and nucleo.

#[allow(dead_code)]
#[path = "../common/mod.rs"]
mod common;
mod misspellings;
mod queries;
mod retyping;

use std::{
    fs::{self, File},
    path::Path,
    process::Command,
};

use common::report_at_least;
use gtk_autocomplete::{CaseMatching, MatchingAlgorithm};
use nucleo_matcher::pattern;

const QUERIES: usize = 200;
/// Ours and fzf are so close on names that chance would decide between them on fewer.
const NAME_QUERIES: usize = 2000;

/// The rank, from 0, that a stable sort by falling score gives the item at `wanted`.
fn rank_by<S: PartialOrd>(
    items: &[String],
    wanted: usize,
    mut score: impl FnMut(&str) -> Option<S>,
) -> Option<usize> {
    let own = Some(score(&items[wanted])?);
    let is_ahead = |(at, item): &(usize, &String)| {
        let other = score(item);
        other > own || other == own && *at < wanted
    };
    Some(items.iter().enumerate().filter(is_ahead).count())
}

fn ours(items: &[String], query: &str, wanted: usize) -> Option<usize> {
    let score = |item: &str| MatchingAlgorithm::Fuzzy.score(item, query, CaseMatching::Smart, true);
    rank_by(items, wanted, |item| Some(score(item)).filter(|score| *score >= 0.1))
}

/// As nucleo's own picker does, it puts the shorter of two equal items first.
fn nucleo(items: &[String], query: &str, wanted: usize) -> Option<usize> {
    let (case, accents) = (pattern::CaseMatching::Smart, pattern::Normalization::Smart);
    let atom = pattern::Atom::new(query, case, accents, pattern::AtomKind::Fuzzy, false);
    let (mut matcher, mut buffer) = (nucleo_matcher::Matcher::default(), Vec::new());
    rank_by(items, wanted, |item| {
        let score = atom.score(nucleo_matcher::Utf32Str::new(item, &mut buffer), &mut matcher)?;
        Some((score, std::cmp::Reverse(item.len())))
    })
}

fn program(command: [&str; 2], list: &Path, query: &str, wanted: &str) -> Option<usize> {
    let mut run = Command::new(command[0]);
    let output = run.args([command[1], query]).stdin(File::open(list).unwrap()).output().unwrap();
    String::from_utf8_lossy(&output.stdout).lines().position(|line| line == wanted)
}

fn reciprocal(rank: Option<usize>) -> f64 {
    rank.map_or(0.0, |rank| 1.0 / (rank + 1) as f64)
}

/// Asks for names by the starts of two of their words.
fn names(file: &Path) {
    let (names, mut rng) = (common::names(100_000), fastrand::Rng::with_seed(2));
    let lower = Vec::from_iter(names.iter().map(|name| name.to_lowercase()));
    let (mut means, mut found) = ([0.0; 2], 0.0);
    for _ in 0..NAME_QUERIES {
        let wanted = rng.usize(..names.len());
        let query = common::two_word_starts(&names[wanted], &mut rng);
        // A name that lacks one of the two starts is in a lower tier, and need not be scored.
        let is_rival = |at: &usize| query.split(' ').all(|start| lower[*at].contains(start));
        let rivals = Vec::from_iter((0..names.len()).filter(is_rival));
        let place = rivals.partition_point(|at| *at < wanted);
        let rivals = Vec::from_iter(rivals.iter().map(|at| names[*at].clone()));
        fs::write(file, rivals.join("\n")).unwrap();
        let ranks = [
            ours(&rivals, &query, place),
            program(["fzf", "--filter"], file, &query, &names[wanted]),
        ];
        found += f64::from(ranks[0].is_some());
        for (mean, rank) in means.iter_mut().zip(ranks) {
            *mean += reciprocal(rank) / NAME_QUERIES as f64;
        }
    }
    println!("Two word starts of {} names", names.len());
    report_at_least("Percent found", 100.0 * found / NAME_QUERIES as f64, 100.0);
    // Half of the queries have the other order, and fzf does not put an item's own order first.
    println!("  Ours and fzf, on the same rivals: {means:.3?}");
}

fn main() -> std::process::ExitCode {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ranking-list");
    names(&file);
    misspellings::measure();
    for (name, items) in queries::lists() {
        println!(
            "{name}: {} items. Mean reciprocal rank of ours, fzf, fzy and nucleo",
            items.len()
        );
        fs::write(&file, items.join("\n")).unwrap();
        for (kind, make) in queries::KINDS {
            let mut rng = fastrand::Rng::with_seed(1);
            let asked = (0..20 * QUERIES).filter_map(|_| {
                let wanted = rng.usize(..items.len());
                Some((make(&items[wanted], &mut rng)?, wanted))
            });
            let mut means = [0.0; 4];
            for (query, wanted) in asked.take(QUERIES) {
                let [fzf, fzy] = [["fzf", "--filter"], ["fzy", "--show-matches"]]
                    .map(|command| program(command, &file, &query, &items[wanted]));
                let ranks =
                    [ours(&items, &query, wanted), fzf, fzy, nucleo(&items, &query, wanted)];
                for (mean, rank) in means.iter_mut().zip(ranks) {
                    *mean += reciprocal(rank) / QUERIES as f64;
                }
            }
            let (row, best) =
                (format!("{kind:<16}{means:.2?}"), means[1..].iter().copied().fold(0.0, f64::max));
            match kind {
                // The list has no item that suits this kind of query.
                _ if means == [0.0; 4] => (),
                // Prefixes keep the list's order, which the app has chosen.
                "prefix" => println!("  {row}"),
                _ => report_at_least(&format!("{row}, lead"), means[0] - best, -0.02),
            }
        }
    }
    gtk::init().unwrap();
    retyping::first_after_one_letter();
    retyping::prose_after_a_mention();
    common::outcome()
}
