//! The words of buffers.

use std::collections::BTreeSet;

use crate::harness::*;

fn matches(f: &Fixture) -> Vec<String> {
    wait_for(|| !f.completion.loading());
    f.completion.matches().iter::<glib::Object>().map(|item| key_of(&item.unwrap())).collect()
}

#[gtk::test]
fn the_nearest_word_comes_first_and_the_typed_one_not_at_all() {
    let f = Fixture::source(&WordSource::new());
    f.set("alpha_far, and then alpha_near(‸) and.alpha_after alpha_far");
    f.input("alp").expect_rows(&["alpha_after", "alpha_near", "alpha_far"]);
    f.set("東京タワーへ行く ")
        .input("これは東")
        .press("Tab")
        .expect_text("東京タワーへ行く これは東京‸");
}

#[gtk::test]
fn a_buffer_that_is_read_in_slices_ends_up_nearest_first() {
    let f = Fixture::source(&WordSource::new());
    f.set(&format!("zebra_far\n{}zebra_near\n", "some words\n".repeat(5000)));
    assert_eq!(matches(f.input("z")), ["zebra_near", "zebra_far"]);
}

#[gtk::test]
fn other_buffers_count_until_they_are_removed_or_dropped() {
    let source = WordSource::new();
    let f = Fixture::source(&source);
    let [one, two] = ["wombat", "wolf"].map(|text| gtk::TextBuffer::builder().text(text).build());
    source.add_buffer(&one);
    source.add_buffer(&two);
    f.set("world ").input("wo").expect_rows(&["world", "wombat", "wolf"]);
    source.set_ignored_words(vec!["wombat".to_owned()]);
    f.input("m").expect_closed();
    one.set_text("worm");
    drop(two);
    f.set("").input("wo").expect_rows(&["worm"]);
    source.remove_buffer(&one);
    f.set("").input("wo").expect_closed();
}

#[gtk::test]
fn after_any_edits_the_words_are_those_of_the_text() {
    let f = Fixture::source(&WordSource::new());
    let (buffer, mut rng) = (f.buffer(), fastrand::Rng::with_seed(5));
    for _ in 0..run_length(20, 60) {
        for _ in 0..rng.usize(1..4) {
            let at = rng.i32(0..=buffer.char_count());
            let size = rng.choice([1, 3, 40, 5000]).unwrap();
            if rng.u8(..3) == 0 {
                buffer
                    .delete(&mut buffer.iter_at_offset(at), &mut buffer.iter_at_offset(at + size));
            } else {
                let text: String = (0..size)
                    .map(|_| rng.choice(['a', 'b', 'é', 'c', ' ', '\n']).unwrap())
                    .collect();
                buffer.insert(&mut buffer.iter_at_offset(at), &text);
            }
        }
        buffer.insert(&mut buffer.start_iter(), "\n");
        buffer.place_cursor(&buffer.start_iter());
        f.completion.show();
        let text = f.text();
        let words = text.split([' ', '\n']).filter(|word| word.chars().count() > 1);
        let mut listed = matches(&f);
        listed.sort();
        let wanted: Vec<_> = words.collect::<BTreeSet<_>>().into_iter().collect();
        assert_eq!(listed, wanted);
        f.completion.hide();
    }
}

#[gtk::test]
fn what_followed_the_previous_word_comes_first() {
    let f = Fixture::source(&WordSource::new());
    f.set("red apple, red apple, red ant, green avocado, an axe. ");
    f.input("red a").expect_rows(&["apple", "ant", "axe", "an", "avocado"]);
    assert_eq!(matches(f.input("xe green a"))[0], "avocado");
}

#[gtk::test]
fn contractions_are_whole_words() {
    let f = Fixture::source(&WordSource::new());
    f.set("shouldn't those\n").input("shou").expect_rows(&["shouldn't"]);
    f.input("ldn’").expect_closed().set("those 'x\n").input("can't").press("Return");
    f.expect_text("those 'x\ncan't\n‸").completion.set_replace_word(true);
    f.set("wouldn't wo‸n't").act("show").press("Tab").expect_text("wouldn't wouldn't‸");
}

#[gtk::test]
fn word_characters_join_letters() {
    let source = WordSource::new();
    let f = Fixture::source(&source);
    f.set("well-known ").input("wel").expect_rows(&["well"]);
    source.set_word_characters(Some("-"));
    f.input("l-").expect_rows(&["well-known"]).press("Tab").expect_text("well-known well-known‸");
}

#[gtk::test]
fn adapted_words_get_the_typed_capitals() {
    let source = WordSource::new();
    source.set_adapt_case(true);
    let f = Fixture::source(&source);
    for (typed, word) in [("Lig", "Lighthouse"), ("LI", "LIGHTHOUSE"), ("har", "harbour")] {
        f.set("lighthouse Harbour ").input(typed).press("Tab");
        f.expect_text(&format!("lighthouse Harbour {word}‸"));
    }
}
