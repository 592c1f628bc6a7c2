//! IBus, with five of its engines.

use crate::{hangul, harness::*, tools::output};

/// A focused view with `source`, in which the engine `name` is at work.
fn with_engine(name: &str, source: &impl IsA<Source>) -> Fixture {
    with_engine_in(name, source)
}

fn with_engine_in<V: Field>(name: &str, source: &impl IsA<Source>) -> Fixture<V> {
    let f = Fixture::plain(source);
    f.completion.set_preselect(true);
    // The command fails if it cannot also set the keyboard's layout.
    output("ibus", &["engine", name]);
    expect(|| output("ibus", &["engine"]), name);
    if !name.starts_with("xkb") {
        f.wait_for_preedit();
    }
    f
}

fn mentions(names: &[&str]) -> MarkerSource {
    MarkerSource::new("@", &strings(names))
}

#[gtk::test]
fn a_plain_layout_completes_and_keeps_its_dead_keys() {
    let f = with_engine("xkb:us:intl:eng", &Source::new(&strings(&["cafe", "café", "cab"])));
    f.keys("c a Down").expect_selected("café").keys("Return").expect_text("café‸");
    f.keys("space c a f")
        .expect_rows(&["cafe", "café"])
        .keys("dead_acute e")
        .expect_rows(&["café"]);
    f.keys("Escape space ctrl+space").expect_rows(&["cafe", "café", "cab"]);
}

#[gtk::test]
fn hangul_completes_while_a_syllable_is_in_preedit() {
    hangul::check(|source| with_engine("hangul", source));
    hangul::check::<gtk::Editable>(|source| with_engine_in("hangul", source));
}

#[gtk::test]
fn unikey_completes_while_the_word_is_in_preedit() {
    let f = with_engine("Unikey", &mentions(&["carol", "cam", "Việt"]));
    let typed = || f.set("@").keys("c a").expect_rows(&["carol", "cam"]);
    typed().keys("Return").expect_text("@carol ‸");
    typed().keys("Down Tab").expect_text("@cam ‸");
    typed().click(&f.cells()[1], 1).expect_text("@cam ‸").keys("a space").expect_text("@cam a ‸");
    f.set("@").keys("v i e e j").expect_rows(&["Việt"]).keys("Return").expect_text("@Việt ‸");
}

/// Types a reading, works in the engine's own list, and then completes what it has committed.
fn check_converting(engine: &str, keys: [&str; 2], committed: &str) {
    check_converting_in::<gtk::TextView>(engine, keys, committed);
    check_converting_in::<gtk::Editable>(engine, keys, committed);
}

fn check_converting_in<V: Field>(engine: &str, keys: [&str; 2], committed: &str) {
    let longer = format!("{committed}好");
    let f = with_engine_in::<V>(engine, &Source::new(&strings(&[&longer, "nice", "kanji"])));
    f.keys(keys[0]);
    wait_for(|| !f.preedit().is_ascii());
    f.expect_closed().keys(keys[1]).expect_text(&format!("{committed}‸")).expect_rows(&[&longer]);
    f.settle();
    f.keys("Return").expect_text(&format!("{longer}‸"));
}

#[gtk::test]
fn pinyin_keeps_its_keys() {
    check_converting("libpinyin", ["n i", "Down Up space"], "你");
}

#[gtk::test]
fn anthy_keeps_its_keys() {
    check_converting("anthy", ["k a", "Return"], "か");
}
