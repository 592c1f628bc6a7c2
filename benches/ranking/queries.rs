//! Installed lists, and the ways in which people ask for one of their items.

use std::{collections::BTreeSet, fs};

use fastrand::Rng;

use crate::common;

/// The values of an attribute in a GIR file that start with `prefix`.
fn from_gir(name: &str, attribute: &str, prefix: &str) -> Vec<String> {
    let text = fs::read_to_string(format!("/usr/share/gir-1.0/{name}.gir")).unwrap();
    let marker = format!("{attribute}=\"");
    let values = text.split(&marker).skip(1).filter_map(|rest| rest.split('"').next());
    let values: BTreeSet<_> =
        values.filter(|it| it.starts_with(prefix)).map(String::from).collect();
    values.into_iter().collect()
}

fn evenly(items: Vec<String>, count: usize) -> Vec<String> {
    let step = items.len().div_ceil(count);
    items.into_iter().step_by(step).collect()
}

pub fn lists() -> [(&'static str, Vec<String>); 4] {
    let english = fs::read_to_string("/usr/share/dict/american-english").unwrap();
    let english = english.lines().filter(|word| word.bytes().all(|it| it.is_ascii_lowercase()));
    [
        ("GLib's functions", from_gir("GLib-2.0", "c:identifier", "g_")),
        ("GTK's classes", from_gir("Gtk-4.0", "glib:type-name", "Gtk")),
        ("English", evenly(english.map(String::from).collect(), 20_000)),
        ("Paths", evenly(common::paths().items, 10_000)),
    ]
}

/// The words of an item, in lower case. They end at punctuation and before a capital.
fn words(item: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in item.chars() {
        if c.is_alphanumeric() {
            if !last.is_alphanumeric() || c.is_uppercase() && !last.is_uppercase() {
                words.push(String::new());
            }
            words.last_mut().unwrap().extend(c.to_lowercase());
        }
        last = c;
    }
    words
}

/// The part of an item that a person has in mind: all of a name, and the end of a path.
fn meant(item: &str) -> Vec<String> {
    let words = words(item);
    words[if item.contains('/') { words.len().saturating_sub(4) } else { 0 }..].to_vec()
}

/// Makes a query for an item, if this kind of query suits it.
type Kind = fn(&str, &mut Rng) -> Option<String>;

pub const KINDS: [(&str, Kind); 5] = [
    ("prefix", |item, rng| {
        Some(item.get(..rng.usize(item.len() / 2..item.len()).max(1))?.to_lowercase())
    }),
    ("abbreviation", |item, rng| {
        let words = Some(meant(item)).filter(|words| words.len() > 1)?;
        Some(words.iter().flat_map(|word| word.chars().take(rng.usize(1..=2))).collect())
    }),
    ("last two words", |item, _| {
        Some(Some(words(item)).filter(|it| it.len() > 2)?.last_chunk::<2>()?.concat())
    }),
    ("dropped vowels", |item, _| {
        let kept = |word: &String| {
            word.char_indices()
                .filter(|(at, c)| *at == 0 || !"aeiou".contains(*c))
                .map(|it| it.1)
                .collect::<String>()
        };
        Some(meant(item).iter().map(kept).collect()).filter(|query: &String| query.len() > 2)
    }),
    ("one typo", |item, rng| {
        let words = words(item);
        let mut letters: Vec<char> =
            words[words.len().saturating_sub(2)..].concat().chars().collect();
        let at = (letters.len() > 4).then(|| rng.usize(..letters.len() - 1))?;
        if !letters[at..at + 2].iter().all(|c| c.is_alphabetic()) {
            return None;
        }
        match rng.u8(..3) {
            0 => letters.swap(at, at + 1),
            1 => letters[at] = rng.lowercase(),
            _ => letters.insert(at, rng.lowercase()),
        }
        Some(letters.into_iter().collect())
    }),
];
