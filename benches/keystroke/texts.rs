//! Typing into large texts, beside tokens, and with the text's own words or a server's.

use gtk::prelude::*;
use gtk_autocomplete::{AutocompleteTextView, WordSource, prelude::*};

use crate::{
    common::{self, median, report},
    served,
    typist::Typist,
    words::{measure, our_view, sample, starts, warm_up},
};

/// A view on this text, scrolled to its end.
fn at_end_of(text: &str, items: &[String]) -> (AutocompleteTextView, Typist) {
    let (view, typist) = our_view(items.iter());
    view.buffer().set_text(text);
    view.scroll_mark_onscreen(&view.buffer().get_insert());
    typist.finish();
    (view, typist)
}

pub fn buffers() {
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

pub fn tokens() {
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
    let rounds = [(); 15].map(|()| typists.each_ref().map(Typist::scrolled_frame));
    let [none, many] = [0, 1].map(|side| median(rounds.map(|round| round[side]).into()));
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

pub fn buffer_words() {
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

pub fn language_server() {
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
