//! Types real prose, code and chat again, with no option set and no row chosen. `RETYPED_LINES`
//! says how many lines of each are taken, and `RANDOM_SEED` from where.

use crate::{
    harness::*,
    right_text::{fuzzy, recipients},
};

const FILES: [(&str, &str); 3] = [
    ("/usr/share/common-licenses/GPL-3", "base-files"),
    ("/usr/lib/python3/dist-packages/gi/overrides/Gtk.py", "python3-gi"),
    ("/usr/share/games/fortunes/knghtbrd", "fortunes"),
];

const ITEMS: [&str; 8] =
    ["Berlin", "New York", "license", "software", "string", "debian", "people", "defined"];

/// Stretches of whole lines, since the words of one are offered in the next.
fn passages() -> Vec<Vec<String>> {
    let mut rng = fastrand::Rng::with_seed(setting("RANDOM_SEED", 1));
    let passage = |(path, package)| {
        let Ok(bytes) = std::fs::read(path) else { panic!("{path} of {package} is missing") };
        let text = String::from_utf8_lossy(&bytes);
        let lines = text.lines().filter(|it| it.contains(char::is_alphabetic));
        let lines: Vec<_> = lines.map(String::from).collect();
        let count = lines.len().min(setting("RETYPED_LINES", run_length(20, 200)) as usize);
        lines[rng.usize(..=lines.len() - count)..][..count].to_vec()
    };
    FILES.map(passage).into()
}

/// Whether `typed` is the starts of some of the `words`, in their order.
fn abbreviates(typed: &str, words: &[&str]) -> bool {
    let starts_with = |at: usize| {
        let fits = |end: &usize| typed.get(..*end).is_some_and(|it| words[at].starts_with(it));
        (1..=typed.len()).filter(fits).any(|end| abbreviates(&typed[end..], &words[at + 1..]))
    };
    typed.is_empty() || (0..words.len()).any(starts_with)
}

/// Whether the end of `line`, after the last of the `edges`, starts or abbreviates an item.
fn ends_unfinished(line: &str, edges: &[char]) -> bool {
    let last = line.rsplit(edges).next().unwrap().to_lowercase().replace(' ', "");
    let is_it = |item: &&str| abbreviates(&last, &Vec::from_iter(item.to_lowercase().split(' ')));
    ITEMS.iter().any(is_it)
}

/// Types the last word of each line and each word with a marker, and lets the program insert the
/// rest. It then takes the preselected row, which is the most that Enter does.
fn retype<V: Field>(f: &Fixture<V>, may_change: impl Fn(&str) -> bool) {
    let (mut count, mut listed, mut changed) = (0, 0, 0);
    for passage in passages() {
        keep_alive();
        for (at, line) in passage.iter().enumerate() {
            let earlier = &passage[at.saturating_sub(30)..at];
            let is_view = f.view.is::<gtk::TextView>();
            let before = if is_view { earlier.join("\n") + "\n\n" } else { String::new() };
            f.view.fill(&before, -1);
            let words: Vec<_> = line.split_inclusive(' ').collect();
            for (at, word) in words.iter().enumerate() {
                if at + 1 < words.len() && !word.contains([':', '@', '#']) {
                    f.view.type_in(word);
                    continue;
                }
                for key in word.chars() {
                    f.view.type_in(&key.to_string());
                    glib::MainContext::default().iteration(false);
                }
            }
            wait_for(|| !f.completion.loading());
            listed += u32::from(f.completion.matches().n_items() > 0);
            if f.completion.matches().n_items() > 0 {
                wait_for(|| f.completion.active());
            }
            f.completion.accept();
            let result = f.text().replace('‸', "")[before.len()..].to_owned();
            assert!(result == *line || may_change(line), "{line:?} became {result:?}");
            (count, changed) = (count + 1, changed + u32::from(result != *line));
            f.completion.hide();
            keep_alive();
        }
    }
    println!("Of {count} lines, {listed} end with a list, and {changed} are completed.");
}

#[gtk::test]
fn through_the_words_of_the_buffer() {
    retype(&Fixture::source(&WordSource::new()), |_| false);
}

#[gtk::test]
fn through_markers_and_emoji() {
    let f = Fixture::source(&EmojiSource::new());
    for marker in ["@", "#"] {
        f.completion.add_source(&MarkerSource::new(marker, &strings(&ITEMS)));
    }
    retype(&f, |line| {
        let code = line.rsplit(' ').next().unwrap().strip_prefix(':');
        line.contains(['@', '#']) && ends_unfinished(line, &['@', '#'])
            || code.is_some_and(|it| it.len() > 1 && it.chars().all(char::is_alphanumeric))
    });
}

#[gtk::test]
fn through_a_fuzzy_source() {
    retype(&Fixture::source(&fuzzy(&ITEMS)), |line| ends_unfinished(line, &[' ', '\t']));
}

#[gtk::test]
fn through_a_prefiltered_source() {
    let source = Source::builder().items(&strings(&ITEMS)).prefiltered(true).build();
    retype(&Fixture::source(&source), |line| ends_unfinished(line, &[' ', '\t']));
}

#[gtk::test]
fn through_a_list_of_recipients() {
    retype(&recipients(&ITEMS), |line| ends_unfinished(line, &[',', ';', '"']));
}
