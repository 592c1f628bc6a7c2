//! Types words into our view and the peer's, and sums up what they have cost.

use gtk::prelude::*;
use gtk_autocomplete::{AutocompleteTextView, MatchingAlgorithm::Substring, prelude::*};
use sourceview5::prelude::ViewExt;

use crate::{
    common::{List, median},
    peer,
    typist::{Cost, Stall, Typist},
};

pub const ROUNDS: usize = 5;

/// Milliseconds, as medians over the rounds and means over the words.
pub struct Figures {
    pub first_letter: f64,
    pub whole_word: f64,
    pub ours: f64,
    pub stall: Stall,
}

fn longest(word: &[Cost]) -> Stall {
    word.iter().map(|key| key.stall).fold(Stall::default(), Stall::max)
}

impl Figures {
    /// From the cost of each letter, in each round, of each word.
    fn new(words: &[Vec<Vec<Cost>>]) -> Self {
        let medians = |of: fn(&Vec<Cost>) -> f64| {
            words.iter().map(move |rounds| median(rounds.iter().map(of).collect()))
        };
        let mean = |of| medians(of).sum::<f64>() / words.len() as f64;
        Self {
            first_letter: mean(|word| word[0].busy),
            whole_word: mean(|word| word.iter().map(|key| key.busy).sum()),
            ours: mean(|word| word.iter().map(|key| key.ours).sum()),
            stall: Stall {
                wall: medians(|word| longest(word).wall).fold(0.0, f64::max),
                running: medians(|word| longest(word).running).fold(0.0, f64::max),
            },
        }
    }

    pub fn print(&self, name: &str) {
        let Self { first_letter, whole_word, ours, .. } = self;
        println!(
            "  {name:<32} first letter {first_letter:>5.1} ms, word {whole_word:>5.1} ms, {ours:>5.1} of it outside frames"
        );
    }
}

/// The typists take turns word by word, so that a slow spell of the machine hits them alike.
pub fn measure<const N: usize>(typists: [&Typist; N], words: &[&str]) -> [Figures; N] {
    let mut costs = typists.map(|_| vec![Vec::new(); words.len()]);
    for (i, word) in words.iter().enumerate().cycle().take(ROUNDS * words.len()) {
        for (typist, costs) in typists.iter().zip(&mut costs) {
            costs[i].push(typist.word(word));
        }
    }
    costs.map(|costs| Figures::new(&costs))
}

/// Types a first letter, which must bring up a list, and takes it out again.
pub fn warm_up(typist: &Typist, word: &str) -> Cost {
    let cost = typist.key(word.chars().next().unwrap());
    assert!(typist.has_list(), "nothing is being measured");
    typist.backspace();
    typist.word(word);
    cost
}

pub fn our_view<'a>(items: impl Iterator<Item = &'a String>) -> (AutocompleteTextView, Typist) {
    let view = AutocompleteTextView::new();
    view.set_items(Some(&items.cloned().collect::<gtk::StringList>()));
    let typist = Typist::new(&view);
    (view, typist)
}

/// A view whose index is ready.
pub fn ours(name: &str, items: &[String], word: &str) -> (AutocompleteTextView, Typist) {
    let (view, typist) = our_view(items.iter());
    // No path starts with a letter, and the first key must bring up a list.
    view.set_matching_algorithm(Substring);
    println!("  ours, {name}: cold first key {:.0} ms", warm_up(&typist, word).busy);
    (view, typist)
}

pub fn theirs(name: &str, items: &[String], word: &str) -> Typist {
    let view = sourceview5::View::new();
    view.completion().set_page_size(10);
    view.completion().set_property("select-on-show", true);
    view.completion().add_provider(&peer::Provider::new(items));
    let typist = Typist::new(&view);
    println!("  GtkSourceView, {name}: cold first key {:.0} ms", warm_up(&typist, word).busy);
    typist
}

/// A list so short that only drawing it takes time. It shrinks as one types, as most apps' lists do.
pub fn sample(english: &List) -> Vec<String> {
    english.items.iter().step_by(663).cloned().collect()
}

/// What is typed into that list. It has each of these, so it shrinks to one row and stays open.
pub fn starts(few: &[String]) -> Vec<&str> {
    let starts = few.iter().filter_map(|word| word.get(..5));
    starts.filter(|it| it.bytes().all(|c| c.is_ascii_lowercase())).step_by(120).collect()
}
