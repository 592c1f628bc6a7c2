//! Mentions, commands, links and emoji.

use crate::harness::*;

fn behind(marker: &str, items: &[&str]) -> (MarkerSource, Fixture) {
    let source = MarkerSource::new(marker, &strings(items));
    let fixture = Fixture::source(&source);
    (source, fixture)
}

#[gtk::test]
fn a_marker_inside_a_word_is_no_marker() {
    let (_, f) = behind("@", &["example"]);
    for before in ["me", "zoé", "zoe\u{301}", "иван", "a1", "_", "https://x.org/", "@"] {
        f.set(before).input("@ex").expect_closed();
    }
    for before in ["", "(", "hi ", "“", "你好", "สวัสดี", "こんにちは", "👍", "❤️"]
    {
        f.set(before).input("@ex").expect_rows(&["example"]);
    }
    f.set("你好").input("＠ex").accept().expect_text("你好＠example ‸");
}

#[gtk::test]
fn placement_limits_what_may_come_before() {
    let (source, f) = behind("/", &["me"]);
    for (placement, opens) in [
        (MarkerPlacement::TextStart, 1),
        (MarkerPlacement::LineStart, 2),
        (MarkerPlacement::AfterSpace, 3),
        (MarkerPlacement::WordStart, 4),
        (MarkerPlacement::Anywhere, 5),
    ] {
        source.set_placement(placement);
        for (at, before) in ["", "a\n", "a ", "a(", "a"].into_iter().enumerate() {
            assert_eq!(
                f.set(before).input("/").completion.active(),
                at < opens,
                "{placement:?} {before:?}"
            );
        }
    }
}

#[gtk::test]
fn a_query_may_hold_spaces_until_one_follows_no_match() {
    let (source, f) = behind("@", &["Ann Lee", "Ann Roe"]);
    f.input("@Ann ").expect_closed();
    source.set_allow_spaces(true);
    f.set("")
        .input("@Ann ")
        .expect_rows(&["Ann Lee", "Ann Roe"])
        .input("L")
        .expect_rows(&["Ann Lee"]);
    f.accept().expect_text("@Ann Lee ‸").expect_closed().input("L").expect_closed();
    f.set("").input("@ A").expect_closed();
    f.set("").input("@Bob ");
    source.set_items(Some(&strings(&["Bob Day"])));
    f.input("D").expect_closed().input(" @B").expect_rows(&["Bob Day"]);
}

#[gtk::test]
fn the_closing_text_is_added_only_as_far_as_it_is_missing() {
    let (_, f) = behind("@", &["alice"]);
    f.set("hi ‸ there").input("@al").accept().expect_text("hi @alice ‸there");
    f.set("hi ‸, you").input("@al").accept().expect_text("hi @alice‸, you");
    f.set("").input("@al").accept().buffer().undo();
    f.expect_text("@al‸");
    drop(f);
    let (source, f) = behind("[[", &["Home"]);
    source.set_closing_text("]]");
    for after in ["]]", "]", ""] {
        f.set(&format!("‸{after}")).input("[[Ho").accept().expect_text("[[Home]]‸");
        f.input("H").expect_closed();
    }
}

#[gtk::test]
fn matching_is_accent_blind_and_smart_about_case() {
    let (_, f) = behind("@", &["Zoë", "Zoe\u{308}", "zoo"]);
    f.input("@zoe").expect_rows(&["Zoë", "Zoe\u{308}"]).accept().expect_text("@Zoë ‸");
    f.input("@Zo").expect_rows(&["Zoë", "Zoe\u{308}"]);
}

#[gtk::test]
fn exact_comes_before_prefix_and_prefix_before_inner() {
    let (_, f) = behind(":", &["superstar", "star_struck", "star"]);
    f.input(":star").expect_rows(&["star", "star_struck", "superstar"]);
}

#[cfg(feature = "emoji")]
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
