//! Typing into lists of every length.

use gtk::{gio, prelude::*};
use gtk_autocomplete::{
    AutocompleteTextView, Item,
    MatchingAlgorithm::{self, *},
    prelude::*,
};
use sourceview5::prelude::ViewExt;

use crate::{
    common::{self, List, medians, report, report_at_least},
    entries, peer,
    typist::Typist,
    words::{ROUNDS, measure, our_view, ours, sample, starts, theirs, warm_up},
};

const ALGORITHMS: [MatchingAlgorithm; 6] =
    [Prefix, PrefixSuffixSorted, Substring, DiceCoefficient, Subletters, Fuzzy];

pub fn short_list() {
    let few = &sample(&common::english());
    let words = &starts(few);
    println!("1,000 words");
    let (bare, theirs) = (Typist::new(&gtk::TextView::new()), theirs("1,000", few, words[0]));
    let (view, ours) = ours("1,000", few, words[0]);
    view.set_matching_algorithm(Prefix);
    let [bare, theirs, ours] = measure([&bare, &theirs, &ours], words);
    bare.print("bare GtkTextView");
    theirs.print("GtkSourceView");
    ours.print("Prefix");
    report("Prefix, 1,000, word / GtkSourceView", ours.whole_word / theirs.whole_word, 0.85);
}

pub fn lists() {
    let List { name, items, words } = common::english();
    println!("{name}: {} words", items.len());
    let (theirs, (view, ours)) = (theirs("all", &items, words[0]), ours("all", &items, words[0]));
    let [theirs] = measure([&theirs], words);
    theirs.print("GtkSourceView");
    for algorithm in ALGORITHMS {
        view.set_matching_algorithm(algorithm);
        let [ours] = measure([&ours], words);
        ours.print(&format!("{algorithm:?}"));
        let limit = if matches!(algorithm, DiceCoefficient | Fuzzy) { 0.35 } else { 0.25 };
        if algorithm == Prefix {
            report(
                "Prefix, first letter / GtkSourceView",
                ours.first_letter / theirs.first_letter,
                0.08,
            );
        }
        let limit = if algorithm == Prefix { 0.18 } else { limit };
        report(
            &format!("{algorithm:?}, word / GtkSourceView"),
            ours.whole_word / theirs.whole_word,
            limit,
        );
    }
}

/// Names that are asked for by the starts of two words.
pub fn names() {
    let (names, mut rng) = (common::names(100_000), fastrand::Rng::with_seed(2));
    let (view, typist) = our_view(names.iter());
    view.set_matching_algorithm(Fuzzy);
    view.set_case_matching(gtk_autocomplete::CaseMatching::Smart);
    view.autocomplete_source().set_separators(Some("\n"));
    warm_up(&typist, "mar");
    let queries = (0..40).map(|at| common::two_word_starts(&names[at * 2000], &mut rng));
    println!("Percent of the keys whose rows are painted in the letter's own frame");
    report_in_time(&typist, &Vec::from_iter(queries), &format!("{} names", names.len()), 99.0);
}

/// Types `words`, and reports the share of keys whose rows are in their own frame.
fn report_in_time(typist: &Typist, words: &[String], list: &str, limit: f64) {
    let (mut count, mut late) = (0, Vec::new());
    for word in words {
        for (length, key) in typist.word(word).iter().enumerate() {
            count += 1;
            if !key.is_in_time {
                late.push(String::from_iter(word.chars().take(length + 1)));
            }
        }
    }
    let percent = 100.0 * (count - late.len()) as f64 / count as f64;
    report_at_least(&format!("{list}, {count} keys"), percent, limit);
    println!("    Late: {late:?}");
}

/// How many keys have their rows in the frame that shows their letter, under Fuzzy.
pub fn same_frame() {
    let all = common::english().items;
    let mut rng = fastrand::Rng::with_seed(1);
    let with_keywords = all.iter().step_by(3).map(|key| {
        let item = Item::new(key);
        item.set_keywords([(); 3].map(|()| rng.choice(&all).unwrap().clone()).to_vec());
        item
    });
    let repeated =
        |times| gtk::StringList::from_iter((0..times).flat_map(|_| all.iter().cloned())).upcast();
    let lists: [(gio::ListModel, &str, f64); 3] = [
        (repeated(1), "words", 98.0),
        (repeated(5), "words", 95.0),
        (
            with_keywords.collect::<gio::ListStore>().upcast(),
            "items with three keywords each",
            95.0,
        ),
    ];
    let mut typed = common::dictionary("american-english");
    typed.retain(|word| word.chars().all(|c| c.is_ascii_lowercase()));
    rng.shuffle(&mut typed);
    println!("Percent of the keys whose rows are painted in the letter's own frame, under Fuzzy");
    for (list, name, limit) in lists {
        let view = AutocompleteTextView::new();
        view.set_matching_algorithm(Fuzzy);
        view.set_items(Some(&list));
        let typist = Typist::new(&view);
        warm_up(&typist, "cont");
        report_in_time(&typist, &typed[..20], &format!("{} {name}", list.n_items()), limit);
    }
}

/// The first key on a list that nobody has read yet.
pub fn first_key() {
    let english = common::english();
    let (all, word) = (&english.items, english.words[0]);
    println!("The first key on {} new items", all.len());
    let (view, typist) = ours("1,000", &sample(&english), word);
    let [theirs, cold, prepared, warm] = medians(ROUNDS, || {
        let peer = sourceview5::View::new();
        peer.completion().add_provider(&peer::Provider::new(all));
        let theirs = Typist::new(&peer).key('c').busy;
        let [cold, prepared] = [false, true].map(|has_time| {
            typist.word(" ");
            view.set_items(Some(&all.iter().cloned().collect::<gtk::StringList>()));
            if has_time {
                typist.finish();
            }
            typist.word("c")[0].busy
        });
        [theirs, cold, prepared, typist.word("c")[0].busy]
    });
    println!(
        "  GtkSourceView {theirs:.0} ms, ours {cold:.0} ms, after a pause {prepared:.1} ms, warm {warm:.1} ms"
    );
    report("First key / GtkSourceView", cold / theirs, 0.75);
    report("First key after a pause / a warm key", prepared / warm, 1.5);
}

pub fn in_entries() {
    let english = common::english();
    println!("Entries");
    let many: Vec<_> = english.items.iter().step_by(6).take(100_000).cloned().collect();
    let few = sample(&english);
    let words = starts(&few);
    let typists = [entries::ours(&few), entries::theirs(&few)];
    typists.iter().for_each(|typist| _ = warm_up(typist, words[0]));
    let [ours, theirs] = measure(typists.each_ref(), &words[..2]);
    ours.print("ours, 1,000");
    theirs.print("GtkEntryCompletion, 1,000");
    report("1,000 items, word / GtkEntryCompletion", ours.whole_word / theirs.whole_word, 0.55);
    // GtkEntryCompletion takes so long here that one word has to do.
    let [ours, theirs] = medians(ROUNDS, || {
        [entries::ours, entries::theirs].map(|make| {
            let typist = make(&many);
            english.words[0].chars().map(|letter| typist.key(letter).busy).sum::<f64>()
        })
    });
    println!("  100,000 items: ours {ours:.1} ms, GtkEntryCompletion {theirs:.0} ms");
    report("100,000 items, word / GtkEntryCompletion", ours / theirs, 0.05);
}

pub fn other_lists() {
    for (list, simplest) in [(common::ukrainian(), Prefix), (common::paths(), Substring)] {
        let List { name, items, words } = list;
        println!("{name}: {} items", items.len());
        if simplest == Prefix {
            measure([&theirs("all", &items, words[0])], words)[0].print("GtkSourceView");
        }
        let (view, typist) = ours("all", &items, words[0]);
        for algorithm in [simplest, Fuzzy] {
            view.set_matching_algorithm(algorithm);
            measure([&typist], words)[0].print(&format!("{algorithm:?}"));
        }
    }
}

pub fn stall() {
    let english = common::english();
    println!("Ten times the list");
    let (view, typist) = our_view((0..10).flat_map(|_| &english.items));
    let cold = warm_up(&typist, "cont");
    println!("  cold first key {:.0} ms", cold.busy);
    typist.opening.stall.report("taking the focus");
    cold.stall.report("first index");
    for algorithm in ALGORITHMS {
        view.set_matching_algorithm(algorithm);
        measure([&typist], &english.words[..2])[0].stall.report(&format!("{algorithm:?}"));
    }
}
