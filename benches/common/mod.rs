//! The lists and the arithmetic that the benchmarks share.

use std::{
    fs,
    hint::black_box,
    path::Path,
    process::ExitCode,
    sync::atomic::{AtomicBool, Ordering},
    time::Instant,
};

static HAS_MISSED: AtomicBool = AtomicBool::new(false);

pub struct List {
    pub name: &'static str,
    pub items: Vec<String>,
    /// What is typed, letter by letter.
    pub words: &'static [&'static str],
}

pub fn dictionary(name: &str) -> Vec<String> {
    let path = format!("/usr/share/dict/{name}");
    let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    text.lines().map(String::from).collect()
}

pub fn english() -> List {
    let words = &["cont", "inter", "pres", "stand", "break", "anti"];
    List { name: "English", items: dictionary("american-english-insane"), words }
}

pub fn ukrainian() -> List {
    let items = dictionary("ukrainian").into_iter().step_by(2).collect();
    List { name: "Ukrainian", items, words: &["пере", "конт", "робот", "ясно"] }
}

/// The first 200,000 paths of 50 bytes or more under `/usr`, in order of name.
pub fn paths() -> List {
    fn walk(folder: &Path, items: &mut Vec<String>) {
        let mut entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().collect();
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                walk(&entry.path(), items);
            } else if entry.path().as_os_str().len() >= 50 && items.len() < 200_000 {
                items.push(entry.path().to_string_lossy().into_owned());
            }
        }
    }
    let mut items = Vec::new();
    walk(Path::new("/usr"), &mut items);
    List { name: "Paths", items, words: &["share", "python", "icon", "gtkte", "libso", "gtv"] }
}

/// Milliseconds a letter, over all the list's words. `matcher` is made anew for each word.
#[allow(dead_code, reason = "Only the benchmarks of the matcher need it.")]
pub fn time_letters<M: FnMut(&str) -> usize>(list: &List, matcher: impl Fn() -> M) -> f64 {
    let letters: usize = list.words.iter().map(|word| word.chars().count()).sum();
    let start = Instant::now();
    for word in list.words {
        let mut matcher = matcher();
        for (at, letter) in word.char_indices() {
            black_box(matcher(&word[..at + letter.len_utf8()]));
        }
    }
    start.elapsed().as_secs_f64() * 1000.0 / letters as f64
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median of each figure over so many rounds. What one round measures takes turns, so that a slow
/// spell of the machine hits all of it alike.
pub fn medians<const N: usize>(rounds: usize, round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds = Vec::from_iter(std::iter::repeat_with(round).take(rounds));
    std::array::from_fn(|at| median(rounds.iter().map(|figures| figures[at]).collect()))
}

fn verdict(is_met: bool) -> &'static str {
    HAS_MISSED.fetch_or(!is_met, Ordering::Relaxed);
    if is_met { "ok" } else { "MISSED" }
}

/// A failure if any figure has missed its limit.
pub fn outcome() -> ExitCode {
    u8::from(HAS_MISSED.load(Ordering::Relaxed)).into()
}

/// One line of the report: a measured figure beside its upper limit.
pub fn report(measure: &str, value: f64, limit: f64) {
    let verdict = verdict(value <= limit);
    println!("  {measure:<64} {value:>7.2}  (at most {limit:.2}) {verdict}");
}

/// The same for a lower limit.
#[allow(dead_code, reason = "The matcher has no such limit.")]
pub fn report_at_least(measure: &str, value: f64, limit: f64) {
    let verdict = verdict(value >= limit);
    println!("  {measure:<64} {value:>7.2}  (at least {limit:.2}) {verdict}");
}

/// Seeded names of two to four words, made of the proper nouns of a dictionary.
pub fn names(count: usize) -> Vec<String> {
    let mut words = dictionary("american-english");
    words.retain(|it| {
        it.len() > 3
            && it
                .bytes()
                .enumerate()
                .all(|(at, c)| c.is_ascii_alphabetic() && c.is_ascii_uppercase() == (at == 0))
    });
    let mut rng = fastrand::Rng::with_seed(1);
    let name = |_| {
        Vec::from_iter((0..rng.usize(2..=4)).map(|_| &*words[rng.usize(..words.len())])).join(" ")
    };
    (0..count).map(name).collect()
}

/// The first two to five letters of two of a name's words, in either order.
pub fn two_word_starts(name: &str, rng: &mut fastrand::Rng) -> String {
    let mut words: Vec<_> = name.split(' ').collect();
    rng.shuffle(&mut words);
    [0, 1].map(|at| words[at][..rng.usize(2..=5).min(words[at].len())].to_lowercase()).join(" ")
}
