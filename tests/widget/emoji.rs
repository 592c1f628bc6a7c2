//! Emoji after a colon.

use crate::harness::*;

#[gtk::test]
fn emoji_stay_out_of_times_and_smileys() {
    let f = Fixture::source(&EmojiSource::new());
    for text in ["12:30", ":p", ":-)", "http://ex", "std::pi", "note: pi"] {
        f.set("").input(text).expect_closed();
    }
    f.set("").input(":pi");
    wait_for(|| f.rows().contains(&"pig".to_owned()));
    f.set("").input(":star").expect_selected("star").accept().expect_text("⭐‸");
    f.input(":+1").expect_selected("+1").accept().expect_text("⭐👍‸");
}

/// Types `text` into an empty view, and presses Enter.
fn entered(f: &Fixture, text: &str) -> String {
    f.set("").input(text).press("Return").text().replace('‸', "")
}

fn matches(f: &Fixture) -> Vec<String> {
    wait_for(|| !f.completion.loading());
    let items = f.completion.matches().iter::<glib::Object>().flatten().collect::<Vec<_>>();
    items.iter().map(|item| item.property("insert-text")).collect()
}

#[gtk::test]
fn the_first_row_is_what_was_meant() {
    let f = Fixture::source(&EmojiSource::new());
    for (typed, emoji) in [
        (":Smile", "😄"),
        (":Fire", "🔥"),
        (":happy", "😊"),
        (":thanks", "🙏"),
        (":sad", "😭"),
        (":love", "❤️"),
        (":controller", "🎮"),
        (":thumbsup", "👍"),
        (":thumbs", "👍"),
        (":thumb", "👍"),
        (":thumbsd", "👎"),
        (":hand", "✋"),
        (":party_popper", "🎉"),
    ] {
        assert_eq!(entered(&f, typed), emoji);
    }
    let shirts = matches(f.set("").input(":shirt"));
    assert_eq!(shirts.iter().filter(|it| *it == "👕").count(), 1);
    assert!(matches(f.set("").input(":pet")).contains(&"🐈".to_owned()), "a keyword from GTK");
}

#[gtk::test]
fn the_start_of_a_common_short_code_beats_a_rare_emojis_keyword() {
    let f = Fixture::source(&EmojiSource::new());
    for (typed, emoji) in
        [(":sm", "😄"), (":ta", "🎉"), (":hear", "❤️"), (":sun", "☀️"), (":de", "🇩🇪")]
    {
        assert_eq!(entered(&f, typed), emoji);
    }
    assert!(matches(f.set("").input(":hear")).contains(&"🙉".to_owned()));
    assert!(matches(f.set("").input(":roll")).contains(&"🥐".to_owned()), "it is still found");
}

#[gtk::test]
fn smileys_times_and_weak_matches_stay_as_typed() {
    let f = Fixture::source(&EmojiSource::new());
    f.completion.add_source(&WordSource::new());
    for text in [
        ":-D", ":-p", ":'(", ":DD", ":oo", ":))", "at :30", "10:30:", "Done :D", "Done :-D",
        ":smiel",
    ] {
        assert_eq!(entered(&f, text), format!("{text}\n"));
    }
}

#[gtk::test]
fn a_closing_colon_converts_a_short_code() {
    let f = Fixture::source(&EmojiSource::new());
    let accepted = f.accepted();
    f.input("so :tada: :Thumbsup::tad: a:b:").expect_text("so 🎉 👍:tad: a:b:‸");
    assert_eq!(accepted.all(), ["tada", "+1"]);
    f.set("").input(":tada:").press("ctrl+z").expect_text(":tada:‸").expect_closed();
}

#[gtk::test]
fn the_skin_tone_and_the_history_apply() {
    let source = EmojiSource::new();
    let f = Fixture::source(&source);
    source.set_skin_tone(SkinTone::Medium);
    assert_eq!([":+1", ":fire"].map(|typed| entered(&f, typed)), ["👍🏽", "🔥"]);
    source.set_skin_tone(SkinTone::Dark);
    assert_eq!(entered(&f, ":wave"), "👋🏿");

    f.completion.set_history(Some(&History::new()));
    let second = matches(f.set("").input(":sad")).remove(1);
    f.act("next").accept();
    assert_eq!(entered(&f, ":sad"), second);
}

#[gtk::test]
fn an_emoji_that_no_font_has_is_left_out() {
    let f = Fixture::source(&EmojiSource::new());
    let all = matches(f.set(":").act("show"));
    let is_drawn = |it: &String| f.view.create_pango_layout(Some(it)).unknown_glyphs_count() == 0;
    assert!(all.len() > 1500 && all.iter().all(is_drawn));
}

#[gtk::test]
fn names_are_also_in_the_users_language() {
    if has_run_with(&[("LANGUAGE", "de_AT:en")], "emoji::names_are_also_in_the_users_language") {
        return;
    }
    let f = Fixture::source(&EmojiSource::new());
    assert!(["🐱", "🐈"].contains(&entered(&f, ":katze").as_str()));
    assert_eq!(entered(&f, ":cat"), "🐱");
}

#[gtk::test]
fn no_emoji_is_listed_twice() {
    let source = EmojiSource::new();
    source.set_minimum_length(0);
    let f = Fixture::source(&source);
    for typed in [":", ":he"] {
        f.set("").input(typed);
        wait_for(|| !f.completion.loading());
        let all: Vec<Item> = f
            .completion
            .matches()
            .iter::<glib::Object>()
            .flatten()
            .flat_map(Cast::downcast)
            .collect();
        let emoji = std::collections::BTreeSet::from_iter(all.iter().map(Item::insert_text));
        assert!(all.len() > 100 && emoji.len() == all.len(), "{} of {}", emoji.len(), all.len());
    }
}
