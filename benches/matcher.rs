//! The matcher alone, on one thread, beside frizbee and nucleo-matcher. Needs no display.

#[allow(dead_code)]
mod common;
#[path = "common/driving.rs"]
mod driving;
// The index is private to the library, so the benchmark compiles its own copy.
#[allow(dead_code, unused_imports)]
#[path = "../src/matching/mod.rs"]
mod matching;

use std::{
    alloc::{GlobalAlloc, Layout, System},
    sync::atomic::{AtomicUsize, Ordering},
    time::Instant,
};

use common::{List, medians, report, time_letters};
use matching::{CaseMatching, Index, MatchingAlgorithm, Options};
use nucleo_matcher::{Utf32String, pattern};

static ALLOCATED: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.fetch_add(layout.size(), Ordering::Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        ALLOCATED.fetch_sub(layout.size(), Ordering::Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        ALLOCATED.fetch_add(size.wrapping_sub(layout.size()), Ordering::Relaxed);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const ROUNDS: usize = 9;

fn ours(list: &List, index: &Index, options: Options, goes_on: bool) -> f64 {
    time_letters(list, || driving::matcher(index, options, goes_on))
}

fn frizbee(list: &List, forgive_typos: bool) -> f64 {
    time_letters(list, || {
        |filter: &str| {
            let typos = u16::from(forgive_typos && filter.chars().count() >= 4);
            let config = frizbee::Config::default().max_typos(Some(typos));
            frizbee::Matcher::new(filter, &config).match_list(&list.items).len()
        }
    })
}

/// With its haystacks converted beforehand, and with no sorting.
fn nucleo(list: &List, items: &[Utf32String]) -> f64 {
    time_letters(list, || {
        let mut matcher = nucleo_matcher::Matcher::default();
        move |filter: &str| {
            let (case, accents) = (pattern::CaseMatching::Smart, pattern::Normalization::Never);
            let atom = pattern::Atom::new(filter, case, accents, pattern::AtomKind::Fuzzy, false);
            items.iter().filter_map(|item| atom.score(item.slice(..), &mut matcher)).count()
        }
    })
}

fn main() -> std::process::ExitCode {
    use MatchingAlgorithm::*;
    // The paths are those of this machine, so their limits have more slack.
    for (list, limits) in [
        (common::english(), [0.16, 0.09, 0.045, 0.03, 0.65]),
        (common::paths(), [0.5, 0.22, 0.08, 0.04, 1.0]),
        (common::ukrainian(), [0.12, 0.09, 0.03, 0.02, 0.45]),
    ] {
        let (count, bytes) = (list.items.len(), list.items.iter().map(String::len).sum::<usize>());
        let (before, start) = (ALLOCATED.load(Ordering::Relaxed), Instant::now());
        let index = driving::index(&list.items);
        let memory = ALLOCATED.load(Ordering::Relaxed) - before;
        println!("{}: {count} items, {bytes} bytes, indexed in {:.0?}", list.name, start.elapsed());

        let options = |algorithm| Options::new(algorithm, CaseMatching::Smart, false);
        let strict = Options { forgive_typos: false, ..options(Fuzzy) };
        let converted = Vec::from_iter(list.items.iter().map(|item| item.as_str().into()));
        let [clean, subletters, forgiving, fuzzy, nucleo, fuzzy_clean] = medians(ROUNDS, || {
            [
                frizbee(&list, false),
                ours(&list, &index, options(Subletters), true),
                frizbee(&list, true),
                ours(&list, &index, options(Fuzzy), true),
                nucleo(&list, &converted),
                ours(&list, &index, strict, true),
            ]
        });
        println!(
            "  ms a letter: frizbee {clean:.2}, with a typo {forgiving:.2}, nucleo {nucleo:.2}"
        );
        for algorithm in [Prefix, PrefixSuffixSorted, Substring, DiceCoefficient, Subletters, Fuzzy]
        {
            let time = |goes_on| ours(&list, &index, options(algorithm), goes_on);
            let [typed, afresh] = medians(ROUNDS, || [true, false].map(time));
            println!("  ms a letter: {algorithm:?} {typed:.2}, after Backspace {afresh:.2}");
        }
        let ratios = [
            ("Fuzzy / frizbee, one typo from four letters", fuzzy / forgiving),
            ("Subletters / frizbee", subletters / clean),
            ("Fuzzy with no typo / nucleo", fuzzy_clean / nucleo),
            ("Subletters / nucleo", subletters / nucleo),
            (
                "Index memory / (twice the keys + 24 bytes an item)",
                memory as f64 / (2 * bytes + 24 * count) as f64,
            ),
        ];
        for ((measure, ratio), limit) in ratios.into_iter().zip(limits) {
            report(measure, ratio, limit);
        }
    }
    common::outcome()
}
