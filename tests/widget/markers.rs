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
fn matching_is_blind_to_accents_and_case_and_the_same_case_comes_first() {
    let (_, f) = behind("@", &["Zoë", "Zoe\u{308}", "zoo"]);
    f.input("@zoe").expect_rows(&["Zoë", "Zoe\u{308}"]).accept().expect_text("@Zoë ‸");
    f.input("@Zo").expect_rows(&["Zoë", "Zoe\u{308}", "zoo"]);
    f.input(" @zo").expect_rows(&["zoo", "Zoë", "Zoe\u{308}"]);
}

#[gtk::test]
fn exact_comes_before_prefix_and_prefix_before_inner() {
    let (_, f) = behind(":", &["superstar", "star_struck", "star"]);
    f.input(":star").expect_rows(&["star", "star_struck", "superstar"]);
}

#[gtk::test]
fn accepting_inside_a_link_or_a_handle_leaves_one() {
    let (source, f) = behind("[[", &["window", "Garden Plan"]);
    source.set_closing_text("]]");
    source.set_allow_spaces(true);
    for (replace_word, before, after) in [
        (false, "[[win‸|notes]]", "[[window‸|notes]]"),
        (false, "[[Gard‸en Plan]]", "[[Garden Plan]]‸"),
        (false, "[[win‸ and [[Other]]", "[[window]]‸ and [[Other]]"),
        (false, "【【win‸】】", "[[window]]‸"),
        (true, "[[Gard‸en Plan]]", "[[Garden Plan]]‸"),
        (true, "[[win‸e and beer#Red]] x", "[[window‸#Red]] x"),
    ] {
        f.completion.set_replace_word(replace_word);
        f.set(before).act("show").accept().expect_text(after);
    }
    drop(f);
    let (_, f) = behind("@", &["gargron@host.org"]);
    f.completion.set_replace_word(true);
    f.set("@gar‸gron@host, hi").act("show").accept().expect_text("@gargron@host.org‸, hi");
    f.set("@gar‸field@elsewhere.net hi").act("show").accept().expect_text("@gargron@host.org ‸hi");
}

#[gtk::test]
fn closing_text_shares_a_space_that_follows() {
    let (source, f) = behind("@", &["alice"]);
    source.set_closing_text(", ");
    for after in [" hi", ", hi", ",hi"] {
        f.set(&format!("‸{after}")).input("@al").accept().expect_text("@alice, ‸hi");
    }
}

#[gtk::test]
fn other_forms_of_a_marker_or_a_sign_match() {
    let (source, f) = behind("[[", &["O’Brien", "Jean–Luc", "d'Arc"]);
    for (typed, row) in [("【【o'b", "O’Brien"), ("［[jean-l", "Jean–Luc"), ("「「d’a", "d'Arc")]
    {
        f.set("").input(typed).expect_rows(&[row]).expect_selected(row);
    }
    source.set_marker("＃");
    f.set("").input("#jean").expect_rows(&["Jean–Luc"]);
}

#[gtk::test]
fn markdown_code_can_be_skipped() {
    let (source, f) = behind("@", &["alice"]);
    f.set("`a ").input("@a").expect_rows(&["alice"]);
    source.set_skip_markdown_code(true);
    for code in ["`a ", "```py\n\n"] {
        f.set(code).input("@a").expect_closed();
    }
    f.set("```\nx\n```\n`a` ").input("@a").expect_rows(&["alice"]);
}

#[gtk::test]
fn the_list_can_open_when_the_caret_enters_a_query() {
    let (_, f) = behind("@", &["alice"]);
    f.completion.add_source(&WordSource::new());
    f.set("also @al al").press("Left Left Left").expect_closed();
    f.completion.set_open_on_move(true);
    f.press("End Left").expect_closed().press("Left Left").expect_rows(&["alice"]);
    assert_eq!(f.selected(), None);
    f.press("Return")
        .expect_text("also @al\n‸ al")
        .press("Left Tab")
        .expect_text("also @alice ‸\n al");
}
