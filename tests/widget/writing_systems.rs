//! Matching, highlighting and insertion in many writing systems.

use crate::harness::*;

#[gtk::test]
fn a_half_typed_word_finds_its_item_in_any_script() {
    let f = Fixture::words(&[]);
    f.ours().set_case_matching(CaseMatching::Insensitive);
    for (item, typed, bold) in [
        ("Zoe\u{308}y", "zoë", "Zoe\u{308}"),
        ("Zoëy", "zoe\u{308}", "Zoë"),
        ("Straße", "STRASS", "Straß"),
        ("ΟΔΟΣΤΡΩΜΑ", "οδος", "ΟΔΟΣ"),
        ("İzmir", "iz", "İz"),
        ("مرحبا", "مر", "مر"),
        ("किताब", "क", "कि"),
        ("น้ำแข็ง", "น", "น้ำ"),
        ("한국어", "하", "한"),
        ("東京タワー", "東京", "東京"),
        ("👩‍👩‍👧 family", "👩", "👩‍👩‍👧"),
    ] {
        f.ours().set_items(Some(&strings(&["other", item])));
        f.set("𝒳 👍🏽 ").input(typed).expect_rows(&[item]);
        assert_eq!(f.highlighted(), [bold]);
        f.accept().expect_text(&format!("𝒳 👍🏽 {item}‸"));
    }
}

#[gtk::test]
fn only_marks_that_people_leave_out_are_ignored() {
    let f = Fixture::words(&["résumé", "שָׁלוֹם", "がき", "कुल"]);
    f.ours().set_ignore_accents(true);
    f.input("resu").expect_rows(&["résumé"]).input(" שלו").expect_rows(&["שָׁלוֹם"]);
    f.input(" かき").expect_closed().input(" कल").expect_closed();
}

#[gtk::test]
fn every_kind_of_space_starts_a_word() {
    let f = Fixture::words(&["hello"]);
    for space in ["\t", "\r\n", "\u{a0}", "\u{3000}", "\u{200b}", "\u{2029}"] {
        f.set(&format!("x{space}")).input("he").accept().expect_text(&format!("x{space}hello‸"));
    }
}
