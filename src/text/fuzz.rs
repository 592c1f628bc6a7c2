//! Runs the seeded generators of the parsers' tests. `FUZZ_SECONDS` makes a run long.

use std::time::{Duration, Instant};

const ROUNDS: u64 = 1500;

/// Calls `check` with one seed after another. A long run also prints its slowest round.
pub(crate) fn run(mut check: impl FnMut(&mut fastrand::Rng)) {
    let seconds = std::env::var("FUZZ_SECONDS").ok().and_then(|it| it.parse().ok()).unwrap_or(0);
    let (end, mut slowest) = (Instant::now() + Duration::from_secs(seconds), (Duration::ZERO, 0));
    let seeds = (0..).take_while(|seed| *seed < ROUNDS || Instant::now() < end);
    let rounds = seeds.fold(0, |_, seed| {
        let start = Instant::now();
        check(&mut fastrand::Rng::with_seed(seed));
        slowest = slowest.max((start.elapsed(), seed));
        seed + 1
    });
    println!(
        "{rounds} rounds, of which the slowest took {:?} with the seed {}",
        slowest.0, slowest.1
    );
}

pub(crate) fn text_of(rng: &mut fastrand::Rng, pieces: &[&str], most: usize) -> String {
    (0..rng.usize(..=most)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}

/// Half of the texts stay as they are. The others lose a few characters, or get one of `pieces`.
pub(crate) fn damaged(rng: &mut fastrand::Rng, text: String, pieces: &[&str]) -> String {
    let mut characters: Vec<_> = text.chars().collect();
    if rng.bool() {
        let at = rng.usize(..=characters.len());
        characters
            .splice(at..characters.len().min(at + rng.usize(..3)), text_of(rng, pieces, 1).chars());
    }
    characters.into_iter().collect()
}
