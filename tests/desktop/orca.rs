//! What Orca says.

use std::{
    cell::RefCell,
    fs::File,
    io::{BufRead, BufReader},
};

use crate::harness::*;

/// Orca's log, as far as it has been read. Orca waits for this thread in each of its many calls,
/// so no line is read twice.
struct Transcript {
    file: BufReader<File>,
    line: Vec<u8>,
    spoken: Vec<String>,
}

impl Transcript {
    fn open() -> Self {
        let file = BufReader::new(File::open(std::env::var("ORCA_LOG").unwrap()).unwrap());
        Self { file, line: Vec::new(), spoken: Vec::new() }
    }

    fn catch_up(&mut self) -> Vec<String> {
        while self.file.read_until(b'\n', &mut self.line).is_ok() && self.line.ends_with(b"\n") {
            let line = String::from_utf8_lossy(&self.line);
            let text = line.split_once("SPEECH OUTPUT: '").and_then(|it| it.1.split('\'').next());
            self.spoken.extend(text.map(|text| text.trim().to_owned()));
            self.line.clear();
        }
        self.spoken.clone()
    }
}

/// All that Orca has said since this was made.
struct Speech(usize);

impl Speech {
    fn all() -> Vec<String> {
        thread_local!(static TRANSCRIPT: RefCell<Transcript> = Transcript::open().into());
        TRANSCRIPT.with_borrow_mut(Transcript::catch_up)
    }

    /// Waits until Orca has found the widget that `make` brings up.
    fn of<V: Field>(make: impl FnOnce() -> Fixture<V>) -> (Self, Fixture<V>) {
        let (before, f, probe) = (Self::all().len(), make(), Source::new(&strings(&["ready"])));
        let preselect = f.completion.preselect();
        f.completion.set_preselect(true);
        f.completion.add_source(&probe);
        // Orca misses what happens before the program has joined the accessibility bus.
        f.refocus_until(|| {
            if !f.completion.active() {
                f.set("r").completion.show();
            }
            Self::all()[before..].iter().any(|text| text.starts_with("ready"))
        });
        f.set("").completion.remove_source(&probe);
        f.completion.set_preselect(preselect);
        (Self(Self::all().len()), f)
    }

    /// Waits for `last`, and gives all that was said up to it, but for the echo of keys.
    #[track_caller]
    fn until(&mut self, last: &str) -> Vec<String> {
        let said = || Self::all().split_off(self.0);
        expect(
            || Some(said()).filter(|said| !said.iter().any(|it| it == last)),
            None::<Vec<String>>,
        );
        let mut said = said();
        said.truncate(said.iter().position(|it| it == last).unwrap() + 1);
        self.0 += said.len();
        said.retain(|text| {
            text.chars().count() > 1 && !["return", "space", "right control"].contains(&&**text)
        });
        said
    }
}

#[gtk::test]
fn rows_and_the_accepted_word_are_spoken_and_the_line_is_not() {
    let items = ["hello", "help", "helm", "hero"].map(Item::new);
    items[2].set_detail(Some("a noun"));
    let (mut speech, f) = Speech::of(|| Fixture::items(&store(&items)));
    f.set("an earlier sentence ").keys("h");
    speech.until("hello, 1 of 4");
    f.keys("e").keys("r");
    assert_eq!(speech.until("hero, 1 of 1"), ["hero, 1 of 1"]);
    f.keys("BackSpace");
    speech.until("hello, 1 of 4");
    f.keys("Down");
    assert_eq!(speech.until("help, 2 of 4"), ["help, 2 of 4"]);
    f.keys("Down");
    assert_eq!(speech.until("helm, a noun, 3 of 4"), ["helm, a noun, 3 of 4"]);
    f.keys("Return");
    assert!(!speech.until("Inserted helm").concat().contains("earlier"));
    for _ in 0..2 {
        f.keys("space h");
        assert!(!speech.until("hello, 1 of 4").concat().contains("earlier"));
        f.keys("Escape").expect_closed();
    }
}

#[gtk::test]
fn loading_and_failure_are_spoken() {
    let slow = Slow::new();
    let (mut speech, f) = Speech::of(|| Fixture::source(&slow));
    f.keys("a");
    speech.until("Loading…");
    slow.fail_last();
    speech.until("Some suggestions could not be loaded");
}

#[gtk::test]
fn an_entrys_list_is_spoken_too() {
    let source = Source::new(&strings(&["hello", "help"]));
    let (mut speech, f) = Speech::of(|| EntryFixture::plain(&source));
    f.keys("h");
    speech.until("Suggestions: 2");
    f.keys("Down");
    speech.until("hello, 1 of 2");
    f.keys("Return");
    speech.until("Inserted hello");
}

#[gtk::test]
fn ghost_text_is_spoken_once() {
    let (mut speech, f) = Speech::of(|| Fixture::words(&["hello", "world"]));
    f.completion.set_ghost_text(true);
    f.completion.set_popup_completion(false);
    f.keys("h");
    speech.until("Suggestion: hello");
    f.keys("e").keys("l").keys("space").keys("w");
    assert!(!speech.until("Suggestion: world").concat().contains("hello"));
}
