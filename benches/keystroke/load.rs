//! Work that must not grow with the wrong thing, as ratios to a twin or to a tenth of the size.

use std::time::{Duration, Instant};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{
    Completion, Context, Item, MatchingAlgorithm, Source, WordSource, prelude::*,
    subclass::prelude::*,
};
use serde_json::json;

use crate::{
    common::{median, report},
    served,
    typist::Typist,
};

const LINE: &str = "The quick brown fox jumps over the lazy dog.\n";

fn with(source: &impl IsA<Source>) -> (Completion, Typist) {
    let view = gtk::TextView::new();
    let completion = Completion::new(&view);
    completion.add_source(source);
    (completion, Typist::new(&view))
}

fn members(count: usize) -> gio::ListStore {
    (0..count).map(|at| Item::new(&format!("member{at}"))).collect()
}

fn milliseconds(run: impl FnOnce()) -> f64 {
    let start = Instant::now();
    run();
    start.elapsed().as_secs_f64() * 1e3
}

fn compare(case: &str, [small, large]: [f64; 2], limit: f64) {
    report(&format!("{case} ({large:.1} / {small:.1} ms)"), large / small, limit);
}

/// Megabytes, from a line of the kernel's about this process.
fn memory(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
    line.trim_matches(|c: char| !c.is_ascii_digit()).parse::<f64>().unwrap() / 1024.0
}

/// By how many megabytes the process is larger at its peak during `run`.
fn peak_growth(run: impl FnOnce()) -> f64 {
    // SAFETY: this only gives free memory back.
    unsafe { libc::malloc_trim(0) };
    std::fs::write("/proc/self/clear_refs", "5").unwrap();
    let before = memory("VmRSS");
    run();
    memory("VmHWM") - before
}

#[derive(Default)]
pub struct Scorer;

#[glib::object_subclass]
impl ObjectSubclass for Scorer {
    const NAME: &str = "BenchScorer";
    type Type = Scoring;
    type ParentType = Source;
}

impl ObjectImpl for Scorer {}

impl SourceImpl for Scorer {
    fn item_matches_filter(&self, context: &Context, item: &glib::Object, filter: &str) -> f64 {
        self.parent_item_matches_filter(context, item, filter) / 2.0
    }
}

glib::wrapper! {
    pub struct Scoring(ObjectSubclass<Scorer>) @extends Source;
}

fn changes_of_a_list() {
    let costs = [5000, 50_000].map(|count| {
        let items = members(count);
        let (_, typist) = with(&Source::new(&items));
        typist.word("m");
        let round = |at: u32| {
            items.item(at * 100).unwrap().set_property("keywords", vec![format!("nick{at}")]);
            typist.word("m")[0].busy
        };
        median((0..9).map(round).collect())
    });
    compare("A key after new keywords, 50,000 / 5,000 items", costs, 2.0);
    let costs = [500, 5000].map(|count| {
        let items = members(count);
        let (_, typist) =
            with(&glib::Object::builder::<Scoring>().property("items", &items).build());
        typist.key('m');
        let round = |at: u32| {
            items.splice(100 + at, 1, &[Item::new("member")]);
            typist.finish().busy
        };
        median((0..9).map(round).collect())
    });
    compare("An item replaced under an override, 5,000 / 500 items", costs, 2.0);
}

fn tabs() {
    let items: gtk::StringList = (0..500_000).map(|at| format!("member{at}")).collect();
    let (completion, typist) = with(&Source::new(&items));
    typist.word("m");
    let mut sources = Vec::new();
    let growth = peak_growth(|| {
        for _ in 0..10 {
            sources.push(completion.sources().remove(0));
            completion.remove_source(sources.last().unwrap());
            completion.add_source(&Source::new(&items));
            typist.word("m");
        }
    });
    report("Megabytes for each further source on 500,000 items", growth / 10.0, 1.0);
}

fn starved() {
    let text = LINE.repeat(5_000_000 / LINE.len());
    for name in ["Words", "A server's rows"] {
        let typist =
            if name == "Words" { with(&WordSource::new()).1 } else { served::typist("", 100) };
        let (buffer, completion) = (typist.view().buffer(), Completion::new(typist.view()));
        let [_, quiet, busy] = [LINE, &text[..20 * LINE.len()], &text].map(|text| {
            buffer.set_text(&format!("content\n{text}"));
            buffer.place_cursor(&buffer.iter_at_offset(8));
            milliseconds(|| {
                buffer.insert_interactive_at_cursor("c", true);
                while !completion.active() || completion.matches().n_items() == 0 {
                    glib::MainContext::default().iteration(true);
                }
            })
        });
        report(&format!("{name}, more ms while GTK measures 5 MB"), busy - quiet, 100.0);
    }
}

/// The time that the app takes for replacements all over the text.
fn replacing(typist: &Typist, count: i32) -> f64 {
    let buffer = typist.view().buffer();
    let replace = |at: i32| {
        let mut start = buffer.iter_at_line(1 + at * 7919 % (buffer.line_count() - 2)).unwrap();
        let mut end = start;
        end.forward_char();
        buffer.delete(&mut start, &mut end);
        buffer.insert(&mut start, "t");
    };
    median((0..3).map(|_| milliseconds(|| (0..count).for_each(replace))).collect())
}

fn edits_of_a_text() {
    let text = format!("\u{2029}{}", LINE.repeat(1_000_000 / LINE.len()));
    let twin = Typist::new(&gtk::TextView::new());
    twin.view().buffer().set_text(&text);
    twin.finish();
    let served = served::typist(&text, 1);
    served.word("c");
    compare(
        "1,000 replacements with a server and U+2029 / twin",
        [&twin, &served].map(|it| replacing(it, 1000)),
        3.0,
    );
    let item = Item::new("f");
    // With a selection, GTK itself would ask the X server for the time on each edit.
    item.set_snippet(Some("f($1, ${2:b}) $1"));
    let (completion, typist) = with(&Source::new(&gio::ListStore::from_iter([item])));
    typist.view().buffer().set_text(&text);
    typist.view().scroll_mark_onscreen(&typist.view().buffer().get_insert());
    typist.finish();
    typist.key('f');
    assert!(completion.accept());
    compare(
        "5,000 replacements beside a snippet / twin",
        [&twin, &typist].map(|it| replacing(it, 5000)),
        3.0,
    );
}

fn replies() {
    let costs = [10, 100_000].map(|length| {
        let range = json!({ "start": { "line": 0, "character": length }, "end": { "line": 0, "character": length + 1 } });
        let item = |at| json!({ "label": format!("content{at}"), "textEdit": { "range": range, "newText": "content" } });
        let typist = served::answering(&"word ".repeat(length / 5), &(0..20_000).map(item).collect());
        milliseconds(|| _ = typist.key('c'))
    });
    compare("20,000 ranges on a line of 100 kB / a short one", costs, 2.0);
    let items = Vec::from_iter((0..10_000).map(|at| json!({ "label": format!("content{at}") })));
    let typist = served::answering(
        "",
        &json!({ "items": items, "itemDefaults": { "data": "x".repeat(500_000) } }),
    );
    report(
        "Megabytes for 10,000 items that share 500 kB",
        peak_growth(|| _ = typist.key('c')),
        50.0,
    );
    let typist = served::answering(&LINE.repeat(1_000_000 / LINE.len()), &"stop reading".into());
    let type_words = || {
        for letter in "c ".repeat(200).chars() {
            typist.view().buffer().insert_interactive_at_cursor(&letter.to_string(), true);
            while glib::MainContext::default().iteration(false) {}
        }
    };
    report(
        "Megabytes for 200 words in 1 MB, for a server that does not read",
        peak_growth(type_words),
        20.0,
    );
}

fn large_items() {
    let costs = [100_000, 1_000_000].map(|length| {
        let items = members(10);
        items
            .iter::<Item>()
            .flatten()
            .for_each(|it| it.set_detail(Some("long ".repeat(length / 5))));
        with(&Source::new(&items)).1.key('m').busy
    });
    report(&format!("Ms for ten details of 1 MB ({:.0} for 100 kB)", costs[0]), costs[1], 100.0);
    let slow = format!("${{1:{}b}}{}", "a".repeat(500), "${1/(a|aa){1,9}c/x/g}".repeat(16));
    for (case, snippet) in [
        ("16 slow transforms", slow),
        ("10,000 stops", (1..10_000).map(|at| format!("${at} ")).collect()),
    ] {
        let item = Item::new("f");
        item.set_snippet(Some(snippet));
        let (completion, typist) = with(&Source::new(&gio::ListStore::from_iter([item])));
        typist.key('f');
        let time = milliseconds(|| assert!(completion.accept())) + typist.key('x').ours;
        report(&format!("Ms to accept a snippet with {case}, and type"), time, 300.0);
    }
}

fn far_end() {
    let items: gtk::StringList = std::iter::repeat_n("member", 10_000_000).collect();
    let (completion, typist) = with(&Source::new(&items));
    typist.key('m');
    let start = Instant::now();
    let mut stall =
        milliseconds(|| typist.view().activate_action("completion.previous", None).unwrap());
    while completion.selected() == 0 && start.elapsed() < Duration::from_secs(20) {
        stall = stall.max(milliseconds(|| _ = glib::MainContext::default().iteration(false)));
    }
    report("Ms until the last of 10 million rows", start.elapsed().as_secs_f64() * 1e3, 1000.0);
    report("Longest stall on the way, in ms", stall, 33.3);
}

fn keywords_beside_other_lists() {
    let growths = [1, 300].map(|count| {
        let (completion, typist) = with(&Source::new(&members(10)));
        (1..count).for_each(|_| completion.add_source(&Source::new(&members(10))));
        typist.word("m");
        let items = members(50_000);
        peak_growth(|| {
            items.iter::<Item>().flatten().for_each(|it| it.set_keywords(vec!["nick".to_owned()]));
        })
    });
    let [one, many] = growths;
    let case =
        format!("Memory for 50,000 keywords, beside 300 lists / one ({many:.0} / {one:.0} MB)");
    report(&case, many / one, 1.5);
}

fn many_words_in_a_filter() {
    let items: gtk::StringList = (0..200).map(|at| format!("{}{at}", "a ".repeat(8000))).collect();
    let source = Source::new(&items);
    source.set_matching_algorithm(MatchingAlgorithm::Fuzzy);
    source.set_separators(Some("\n"));
    let (_, typist) = with(&source);
    let stalls = [1, 11, 98].map(|words| {
        let round = |_| {
            typist.view().buffer().set_text(&"a ".repeat(words));
            typist.finish();
            typist.key('a').stall.wall
        };
        median((0..3).map(round).collect())
    });
    compare("Stall on repetitive items, 12 words / 2", [stalls[0], stalls[1]], 2.0);
    compare("Stall on repetitive items, 99 words / 2", [stalls[0], stalls[2]], 2.0);
}

fn insertion_above_a_far_row() {
    let items: gtk::StringList = (0..1_000_000).map(|at| format!("member{at}")).collect();
    let (completion, typist) = with(&Source::new(&items));
    typist.key('m');
    completion.set_selected(999_999);
    typist.finish();
    items.splice(0, 0, &["member"]);
    let stall = typist.finish().stall;
    assert_eq!(completion.selected(), 1_000_000);
    stall.report("a new item above the last of a million");
}

fn edits_after_mentions() {
    let people = gtk_autocomplete::MarkerSource::new("@", &members(10));
    let (completion, typist) = with(&people);
    let buffer = typist.view().buffer();
    for _ in 0..64 {
        typist.key('@');
        assert!(completion.accept());
    }
    let caret = buffer.cursor_position();
    buffer.insert_at_cursor(&format!("\n{}", LINE.repeat(100)));
    buffer.place_cursor(&buffer.iter_at_offset(caret));
    for line in (1..=100).cycle().take(30_000) {
        let [mut start, mut end] = [0, 3].map(|at| buffer.iter_at_line_offset(line, at).unwrap());
        buffer.delete(&mut start, &mut end);
        buffer.insert(&mut start, "One");
    }
    typist.finish();
    report("Ms of a marker after 64 mentions and 30,000 edits", typist.key('@').busy, 16.7);
    assert!(completion.active());
}

/// The longest stall of a view's first list, as the median of three views.
fn first_list(make: impl Fn() -> Typist) -> f64 {
    median((0..3).map(|_| make().key('m').stall.wall).collect())
}

/// Each is held against an ordinary text that fills the same room.
fn oversized_texts() {
    let documents = [LINE.repeat(4000 / LINE.len()), "[".repeat(1 << 20)];
    let served = documents.each_ref().map(|text| {
        let markdown = json!({ "kind": "markdown", "value": text });
        let reply = json!([{ "label": "member", "documentation": markdown }]);
        first_list(|| served::answering("", &reply))
    });
    compare("Stall for a server's 1 MB of brackets / prose", served, 2.0);

    let listed = |item: &Item| with(&Source::new(&gio::ListStore::from_iter([item.clone()])));
    let member = || Item::builder().key("member");
    let keys = ["member ".repeat(150_000), format!("me{}", "\u{301}".repeat(500_000))];
    for (case, items) in [
        ("1 MB of brackets / prose", documents.map(|it| member().documentation(it).build())),
        ("a key with 500,000 accents / prose", keys.map(|it| Item::new(&it))),
    ] {
        compare(&format!("Stall for {case}"), items.map(|it| first_list(|| listed(&it).1)), 2.0);
    }

    let doubling: String = (1..30).map(|n| format!("${{{n}:x${0}${0}}}", n + 1)).collect();
    let times = [format!("{} $1", "word ".repeat(doubling.len() / 5)), doubling].map(|snippet| {
        let round = |_| {
            let (completion, typist) = listed(&member().snippet(snippet.as_str()).build());
            typist.key('m');
            milliseconds(|| assert!(completion.accept()))
        };
        median((0..3).map(round).collect())
    });
    compare("Accepting a snippet that doubles / a plain one", times, 2.0);
}

pub fn measure() {
    println!("Load");
    for part in [
        keywords_beside_other_lists,
        many_words_in_a_filter,
        insertion_above_a_far_row,
        edits_after_mentions,
        oversized_texts,
        changes_of_a_list,
        tabs,
        starved,
        edits_of_a_text,
        replies,
        large_items,
        far_end,
    ] {
        part();
    }
    println!("  The process has {:.0} MB at the last peak", memory("VmHWM"));
}
