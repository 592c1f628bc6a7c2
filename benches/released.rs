//! A filter of one word in today's matcher, beside that of the latest release.
//!
//! It builds only once `unpack_released_matcher`, in `scripts/lib/releases.sh`, has run.

#[allow(dead_code)]
mod common;
#[path = "common/driving.rs"]
mod driving;
#[allow(dead_code, unused_imports)]
#[path = "../src/matching/mod.rs"]
mod matching;
#[allow(dead_code, unused_imports)]
mod released {
    include!(concat!(env!("CARGO_TARGET_TMPDIR"), "/released/mod.rs"));
}

use common::{median, report, time_letters};

const ROUNDS: usize = 101;

fn main() -> std::process::ExitCode {
    use released::{driving as old_driving, matching as old};

    let today = matching::Options::new(
        matching::MatchingAlgorithm::Fuzzy,
        matching::CaseMatching::Smart,
        false,
    );
    let before = old::Options::new(old::MatchingAlgorithm::Fuzzy, old::CaseMatching::Smart, false);
    println!("A word under Fuzzy, today / the latest release");
    for list in [common::english(), common::ukrainian(), common::paths()] {
        let (index, old_index) = (driving::index(&list.items), old_driving::index(&list.items));
        // The two take turns, so that a slow spell of the machine hits them alike.
        let ratios = (0..ROUNDS).map(|_| {
            time_letters(&list, || driving::matcher(&index, today, true))
                / time_letters(&list, || old_driving::matcher(&old_index, before, true))
        });
        report(list.name, median(ratios.collect()), 1.05);
    }
    common::outcome()
}
