//! What a keystroke costs in a real window, beside GtkSourceView's completion.
//!
//! An argument picks one of the parts that `main` lists.

#[path = "../common/mod.rs"]
mod common;
mod entries;
mod load;
mod peer;
mod served;
mod typist;

use common::{List, median, medians, report, report_at_least};
use gtk::{gio, prelude::*};
use gtk_autocomplete::{
    AutocompleteTextView, Item,
    MatchingAlgorithm::{self, *},
    WordSource,
    prelude::*,
};
use sourceview5::prelude::ViewExt;
use typist::{Cost, Stall, Typist};

const ALGORITHMS: [MatchingAlgorithm; 6] =
    [Prefix, PrefixSuffixSorted, Substring, DiceCoefficient, Subletters, Fuzzy];
const ROUNDS: usize = 5;

/// Milliseconds, as medians over the rounds and means over the words.
struct Figures {
    first_letter: f64,
    whole_word: f64,
    ours: f64,
    stall: Stall,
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

    fn print(&self, name: &str) {
        let Self { first_letter, whole_word, ours, .. } = self;
        println!(
            "  {name:<32} first letter {first_letter:>5.1} ms, word {whole_word:>5.1} ms, {ours:>5.1} of it outside frames"
        );
    }
}

/// The typists take turns word by word, so that a slow spell of the machine hits them alike.
fn measure<const N: usize>(typists: [&Typist; N], words: &[&str]) -> [Figures; N] {
    let mut costs = typists.map(|_| vec![Vec::new(); words.len()]);
    for (i, word) in words.iter().enumerate().cycle().take(ROUNDS * words.len()) {
        for (typist, costs) in typists.iter().zip(&mut costs) {
            costs[i].push(typist.word(word));
        }
    }
    costs.map(|costs| Figures::new(&costs))
}

/// Types a first letter, which must bring up a list, and takes it out again.
fn warm_up(typist: &Typist, word: &str) -> Cost {
    let cost = typist.key(word.chars().next().unwrap());
    assert!(typist.has_list(), "nothing is being measured");
    typist.backspace();
    typist.word(word);
    cost
}

fn our_view<'a>(items: impl Iterator<Item = &'a String>) -> (AutocompleteTextView, Typist) {
    let view = AutocompleteTextView::new();
    view.set_items(Some(&items.cloned().collect::<gtk::StringList>()));
    let typist = Typist::new(&view);
    (view, typist)
}

/// A view whose index is ready.
fn ours(name: &str, items: &[String], word: &str) -> (AutocompleteTextView, Typist) {
    let (view, typist) = our_view(items.iter());
    // No path starts with a letter, and the first key must bring up a list.
    view.set_matching_algorithm(Substring);
    println!("  ours, {name}: cold first key {:.0} ms", warm_up(&typist, word).busy);
    (view, typist)
}

fn theirs(name: &str, items: &[String], word: &str) -> Typist {
    let view = sourceview5::View::new();
    view.completion().set_page_size(10);
    view.completion().set_property("select-on-show", true);
    view.completion().add_provider(&peer::Provider::new(items));
    let typist = Typist::new(&view);
    println!("  GtkSourceView, {name}: cold first key {:.0} ms", warm_up(&typist, word).busy);
    typist
}

/// A list so short that only drawing it takes time. It shrinks as one types, as most apps' lists do.
fn sample(english: &List) -> Vec<String> {
    english.items.iter().step_by(663).cloned().collect()
}

/// What is typed into that list. It has each of these, so it shrinks to one row and stays open.
fn starts(few: &[String]) -> Vec<&str> {
    let starts = few.iter().filter_map(|word| word.get(..5));
    starts.filter(|it| it.bytes().all(|c| c.is_ascii_lowercase())).step_by(120).collect()
}

fn short_list() {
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
    report("Prefix, 1,000, word / GtkSourceView", ours.whole_word / theirs.whole_word, 0.9);
}

fn lists() {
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
fn names() {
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
fn same_frame() {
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
fn first_key() {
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

fn in_entries() {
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

fn other_lists() {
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

fn stall() {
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

/// A view on this text, scrolled to its end.
fn at_end_of(text: &str, items: &[String]) -> (AutocompleteTextView, Typist) {
    let (view, typist) = our_view(items.iter());
    view.buffer().set_text(text);
    view.scroll_mark_onscreen(&view.buffer().get_insert());
    typist.finish();
    (view, typist)
}

fn buffers() {
    let english = common::english();
    let few = sample(&english);
    let words = &starts(&few);
    println!("Large buffers: our share of a word, without GTK's insertion and frames");
    let line = "The quick brown fox jumps over the lazy dog. ".repeat(4) + "\n";
    // This waits, for minutes, until GTK has laid all the lines out.
    let typists = [50, 50_000_000 / line.len()].map(|lines| {
        let (_, typist) = at_end_of(&line.repeat(lines), &few);
        warm_up(&typist, "cont");
        typist
    });
    let [small, large] = measure(typists.each_ref(), words).map(|figures| figures.ours);
    drop(typists);
    // GTK lays the whole line out again for each key, so only the turn that is ours is timed.
    let (_, typist) = at_end_of(&"x".repeat(1_000_000), &few);
    let letters = words.iter().map(|word| word.len()).sum::<usize>() as f64 / words.len() as f64;
    let long = letters * median((0..5).map(|_| typist.first_turn('x')).collect());
    drop(typist);
    println!("  small {small:.2} ms, 50 MB {large:.2} ms, 1 MB line {long:.2} ms");
    report("50 MB buffer / small buffer", large / small, 1.15);
    report("1 MB line / small buffer", long / small, 0.1);
}

fn tokens() {
    let english = common::english();
    println!("Tokens");
    let few = sample(&english);
    let (line, count) = ("Thanks @Ada Sample for that.\n", 10_000);
    let typists = [0, count].map(|tokens| {
        let (view, typist) = at_end_of(&line.repeat(count as usize), &few);
        for start in (0..tokens).map(|at| at * line.len() as i32 + 7) {
            assert!(view.completion().add_token(start, start + 11, "ada"));
        }
        typist.finish();
        warm_up(&typist, "cont");
        typist
    });
    let [none, many] = measure(typists.each_ref(), &starts(&few)).map(|it| it.whole_word);
    report("Word, 10,000 tokens / none", many / none, 1.5);
    let [none, many] = typists.each_ref().map(Typist::scrolled_frame);
    report(&format!("Scrolled frame, 10,000 tokens / none ({none:.1} ms)"), many / none, 1.5);
    drop(typists);

    let timed = |work: &dyn Fn()| {
        let start = std::time::Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    let with_tokens = |lines: i32, tokens: i32| {
        let view = gtk::TextView::new();
        view.buffer().set_text(&line.repeat(lines as usize));
        let completion = gtk_autocomplete::Completion::new(&view);
        for start in (0..tokens).map(|at| at * line.len() as i32 + 7) {
            completion.add_token(start, start + 11, "ada");
        }
        view
    };
    let [none, many] = [0, 5000].map(|tokens| {
        let view = with_tokens(5000, tokens);
        let buffer = view.buffer();
        buffer.select_range(&buffer.start_iter(), &buffer.end_iter());
        timed(&|| {
            for line in 0..5000 {
                buffer.insert_interactive(&mut buffer.iter_at_line(line).unwrap(), "> ", true);
            }
        })
    });
    report("Quoting 5,000 selected lines, with tokens / none", many / none, 3.0);
    let [few, many] = [50, 500]
        .map(|tabs| timed(&|| _ = Vec::from_iter((0..tabs).map(|_| with_tokens(100, 100)))));
    report("100 tokens in each of 500 tabs / of 50", many / few, 13.0);
}

fn buffer_words() {
    let english = common::english();
    let words = english.words;
    println!("Words of the buffer");
    let mut rng = fastrand::Rng::with_seed(1);
    // 50,000 different words, a few of them common.
    let mut word = || english.items[(rng.f64().powi(3) * 50_000.0) as usize * 13].as_str();
    let lines: Vec<String> =
        (0..100_000).map(|_| [(); 6].map(|()| word()).join(" ") + "\n").collect();
    let [few, all] = [1000, lines.len()].map(|count| {
        // A view's first list makes its cells, whatever the source.
        let (view, typist) = at_end_of(&lines[..count].concat(), &english.items[..10]);
        let first_list = warm_up(&typist, "A");
        first_list.stall.report("a view's first list");
        view.set_items(gtk::gio::ListModel::NONE);
        view.completion().add_source(&WordSource::new());
        let (cold, [figures]) = (warm_up(&typist, "cont"), measure([&typist], words));
        println!(
            "  {count} lines: cold first key {:.0} ms, word {:.1} ms",
            cold.busy, figures.whole_word
        );
        (
            figures.whole_word,
            cold.stall,
            figures.stall,
            cold.until_rows.unwrap() / figures.first_letter,
        )
    });
    report("First key until words show / a warm key", all.3, 3.0);
    report("Word, 100,000 / 1,000 lines", all.0 / few.0, 1.75);
    all.1.report("first reading");
    all.2.report("typing");
}

fn language_server() {
    println!("A language server");
    let typist = served::typist("", 5500);
    warm_up(&typist, "cont");
    measure([&typist], &["cont"])[0].stall.report("a reply of 1 MB");
    let line = "The quick brown fox jumps over the lazy dog. ".repeat(4) + "\n";
    let typists =
        [50, 10_000_000 / line.len()].map(|lines| served::typist(&line.repeat(lines), 100));
    typists.iter().for_each(|typist| _ = warm_up(typist, "cont"));
    let [small, large] =
        measure(typists.each_ref(), &["cont", "conte", "content"]).map(|figures| figures.ours);
    report("10 MB document / small one", large / small, 1.35);
}

fn main() -> std::process::ExitCode {
    gtk::init().unwrap();
    sourceview5::init();
    let settings = gtk::Settings::default().unwrap();
    settings.set_gtk_cursor_blink(false);
    settings.set_gtk_enable_animations(false);
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    // Stalls come first, so that they include what a process does only once.
    for (name, part) in [
        ("stall", stall as fn()),
        ("first", first_key),
        ("short", short_list),
        ("lists", lists),
        ("frames", same_frame),
        ("names", names),
        ("other", other_lists),
        ("buffers", buffers),
        ("tokens", tokens),
        ("words", buffer_words),
        ("lsp", language_server),
        ("entries", in_entries),
        ("load", load::measure),
    ] {
        // Load has a process of its own, for its caps and its figures of memory.
        if wanted.as_ref().map_or(name != "load", |wanted| wanted == name) {
            part();
        }
    }
    common::outcome()
}
