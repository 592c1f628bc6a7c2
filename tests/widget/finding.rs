//! What is found, in which order, and when Enter takes it.

use crate::harness::*;

fn person(handle: &str, name: &str) -> Item {
    let item = Item::new(handle);
    item.set_keywords(vec![name.to_owned()]);
    item
}

fn mentions(names: &[&str]) -> Fixture {
    Fixture::source(&MarkerSource::new("@", &strings(names)))
}

#[gtk::test]
fn punctuation_after_a_name_is_never_a_typo() {
    let f = mentions(&["mirela"]);
    for end in ["!", "?", ",", ".", "'s", ")", "2"] {
        let text = format!("thanks @mirela{end}");
        f.set("").input(&text).expect_closed().press("Return").expect_text(&format!("{text}\n‸"));
    }
}

#[gtk::test]
fn a_weak_match_is_offered_and_not_taken_unasked() {
    let f = Fixture::source(&WordSource::new());
    for (typed, offered) in
        [("from", "form"), ("thier", "their"), ("out", "about"), ("some", "Some")]
    {
        let start = "form their about Some\n";
        let shown = || f.set(start).input(typed).expect_rows(&[offered]);
        assert_eq!(shown().selected(), None);
        f.press("Return").expect_text(&format!("{start}{typed}\n‸"));
        shown().press("Tab").expect_text(&format!("{start}{offered}‸"));
        shown().press("Down Return").expect_text(&format!("{start}{offered}‸"));
    }
    f.set("their\n").input("there").press("Return").expect_text("their\nthere\n‸");
    drop(f);
    let f = mentions(&["Ann Lee"]);
    assert_eq!(f.input("@al").expect_rows(&["Ann Lee"]).selected(), None);
    f.set("").input("@Le").press("Return").expect_text("@Ann Lee ‸");
}

#[gtk::test]
fn the_history_does_not_make_a_weak_match_strong() {
    let (f, history) = (mentions(&["Ann Lee"]), History::new());
    (0..20).for_each(|_| history.record("@", "Ann Lee"));
    f.completion.set_history(Some(&history));
    assert_eq!(f.input("@al").expect_rows(&["Ann Lee"]).selected(), None);
}

#[gtk::test]
fn buffer_words_stay_out_of_a_markers_query() {
    let links = MarkerSource::new("[[", &strings(&["Garden Plan"]));
    links.set_allow_spaces(true);
    links.set_closing_text("]]");
    links.set_minimum_length(2);
    let f = Fixture::source(&links);
    f.completion.add_source(&WordSource::new());
    f.set("plants ").input("[[p").expect_closed().input("la").expect_rows(&["Garden Plan"]);
    f.press("Return").input(" pla").expect_rows(&["plants", "Plan"]);
    f.set("plants ").input("[[x pla").expect_rows(&["plants"]);
}

#[gtk::test]
fn keywords_find_an_item_once_and_its_key_wins_a_tie() {
    let people = [person("zq7", "mirela"), person("mirela", "Mirela Rus"), person("bob", "Bob")];
    let f = Fixture::source(&MarkerSource::new("@", &store(&people)));
    f.input("@mire")
        .expect_rows(&["mirela", "zq7"])
        .input(" @mirela")
        .expect_rows(&["mirela", "zq7"]);
    f.input(" @rus").expect_selected("mirela");
    people[2].set_keywords(vec!["Russell".to_owned()]);
    f.input("s").expect_selected("bob").press("Return");
    assert!(f.text().ends_with("@bob ‸"));
}

#[gtk::test]
fn an_override_that_chains_up_scores_keywords_too() {
    let (view, f) = Scripted::shown(&[]);
    view.set_items(Some(&store(&[person("zq7", "mirela"), person("mila", "x")])));
    f.input("mi").expect_rows(&["mila", "zq7"]);
}

#[gtk::test]
fn a_word_that_another_source_lists_is_left_out() {
    let f = Fixture::source(&Source::new(&store(&[Item::new("return")])));
    f.completion.add_source(&WordSource::new());
    f.set("retry return result ").input("ret").expect_rows(&["return", "retry", "result"]);
    assert!(f.completion.matches().n_items() == 3 && f.cells()[0].item().unwrap().is::<Item>());
}

#[gtk::test]
fn a_prefiltered_list_is_shown_as_given_and_asked_for_on_each_key() {
    let slow = Slow::new();
    slow.set_prefiltered(true);
    let f = Fixture::source(&slow);
    f.input("g");
    slow.reply("g", &["zed", "gil", "abe"]);
    f.expect_rows(&["zed", "gil", "abe"]).input("n");
    // Until the server has answered, Enter must not take what it said for another filter.
    assert_eq!((f.rows().len(), f.selected()), (3, None));
    slow.reply("gn", &["footprint", "gnome"]);
    f.expect_rows(&["footprint", "gnome"]).press("Tab").expect_text("footprint‸");
    assert_eq!(slow.asked(), ["g", "gn"]);
}

#[gtk::test]
fn enter_keeps_its_meaning_while_only_the_loading_row_shows() {
    let f = Fixture::source(&Slow::new());
    f.input("gno");
    wait_for(|| f.shows_loading());
    f.press("Return").expect_text("gno\n‸").expect_closed();
}

/// The headers and the rows on screen.
fn lines(f: &Fixture) -> Vec<String> {
    let list = descendants::<gtk::ListView>(&f.popover().unwrap()).remove(0);
    texts(&list)
}

#[gtk::test]
fn the_rows_of_a_title_stay_together_under_it() {
    let f = Fixture::words(&[]);
    for (title, items) in
        [(Some("<b>Rooms"), ["art", "xa"]), (Some("People"), ["a", "x a"]), (None, ["ab", "xxa"])]
    {
        let source = Source::new(&strings(&items));
        source.set_matching_algorithm(MatchingAlgorithm::Fuzzy);
        source.set_title(title);
        f.completion.add_source(&source);
    }
    for _ in 0..2 {
        assert_eq!(
            lines(f.input(" a")),
            ["People", "a", "x a", "", "ab", "xxa", "<b>Rooms", "art", "xa"]
        );
        f.press("Down Down Down Down").expect_selected("art");
    }
    f.completion.set_visible_rows(2);
    assert_eq!(lines(f.act("next")), ["<b>Rooms", "art", "xa"]);
    f.click(&f.cells()[0], 1).expect_text(" a art‸");
}

#[gtk::test]
fn a_pinned_row_is_last_and_always_in_sight() {
    let (f, create) = (Fixture::items(&numbered("a", 30)), Source::new(&strings(&["Create"])));
    create.set_prefiltered(true);
    create.set_pinned(true);
    create.set_priority(9);
    f.completion.add_source(&create);
    f.completion.set_visible_rows(3);
    f.input("a")
        .expect_rows(&["a0", "a1", "Create"])
        .press("Down Down")
        .expect_rows(&["a1", "a2", "Create"]);
    f.press("Up Up Up").expect_selected("Create").expect_rows(&["a28", "a29", "Create"]);
    f.input("29").expect_rows(&["a29", "Create"]);
    f.set("").input("a").click(&f.cells()[2], 1).expect_text("Create‸");
}

#[gtk::test]
fn the_arrows_can_stop_at_the_ends() {
    let f = Fixture::words(&["aa", "ab"]);
    f.completion.set_wrap_around(false);
    f.set("x\n").press("a Up").expect_selected("aa").press("Down Down").expect_selected("ab");
}

#[gtk::test]
fn one_key_can_both_open_and_accept() {
    let f = Fixture::words(&["hello"]);
    f.completion.set_activation(Activation::Manual);
    f.completion.set_accels_for_action("completion.show", &["Tab"]);
    f.press("h Tab").expect_rows(&["hello"]).press("Tab").expect_text("hello‸");
    f.press("x Tab").expect_text("hellox\t‸");
}

#[gtk::test]
fn a_name_is_found_however_it_is_typed() {
    let f = gtk::TextView::fixture();
    // The items, with a bar before each keyword. Enter is to take the last one.
    for (typed, items, bold) in [
        ("farrow in", "Farrow Dorn,Ines Farrow", "In Farrow"),
        ("plan garden", "Plan B,Garden Plan", "Garden Plan"),
        ("ines fa", "Farrow Ines,Ines Maria Farrow", "Ines Fa"),
        ("ines leg", "Ines Farrow,Ines Dorn|legal", "Ines"),
        ("jean luc", "Luc Jean,Jean-Luc Okoro", "Jean-Luc"),
        ("garden-p", "Plan Garden,Garden Plan", "Garden P"),
        ("Hùng", "Hưng,Hung,Hùng", "Hùng"),
        ("hùng tran", "hưng tran,Hùng Trần", "Hùng Trần"),
        ("tran hùng", "Hưng Trần,Hùng Trần", "Hùng Trần"),
        ("año", "ano,año", "año"),
        ("ano", "año,Ano", "Ano"),
        ("على", "علي", "علي"),
        ("هبه", "هبة", "هبة"),
        ("كيا", "کیان", "کیا"),
        ("さく", "サクラ", "サク"),
        ("さく", "サクラ,ｻｸﾗ,さくら", "さく"),
        ("がく", "ｶﾞｸ", "ｶﾞｸ"),
        ("mueller", "Mueler,Müller", "Müller"),
        ("mueller jo", "Jörg Müller", "Jö Müller"),
        ("aeroe", "Ærø", "Ærø"),
        ("joe", "Jörg", "Jö"),
        ("Joe", "Jörg,joel", "joe"),
        ("tob", "𝐓𝐨𝐛𝐢𝐚𝐡", "𝐓𝐨𝐛"),
    ] {
        let item = |text: &str| {
            let item = Item::new(text.split('|').next().unwrap());
            item.set_keywords(Vec::from_iter(text.split('|').skip(1).map(String::from)));
            item
        };
        let items: Vec<_> = items.split(',').map(item).collect();
        let source = MarkerSource::new("@", &store(&items));
        source.set_allow_spaces(true);
        f.completion.add_source(&source);
        assert_eq!(f.set("").input(&format!("@{typed}")).highlighted().join(" "), bold, "{typed}");
        f.press("Return").expect_text(&format!("@{} ‸", items.last().unwrap().key()));
        f.completion.remove_source(&source);
    }
}

#[gtk::test]
fn a_space_after_a_later_word_keeps_the_list_but_leaves_enter_alone() {
    let source = MarkerSource::new("@", &strings(&["Ines Farrow"]));
    source.set_allow_spaces(true);
    let f = Fixture::source(&source);
    f.input("@farrow ").expect_rows(&["Ines Farrow"]).press("Return").expect_text("@farrow \n‸");
    f.set("").input("@farrow ines ").expect_closed();
}

#[gtk::test]
fn the_typed_marks_come_first_under_every_algorithm() {
    let source = Source::new(&strings(&["anos", "años"]));
    source.set_ignore_accents(true);
    let f = Fixture::source(&source);
    for algorithm in glib::EnumClass::new::<MatchingAlgorithm>().values() {
        source.set_property_from_value(
            "matching-algorithm",
            &algorithm.to_value(&glib::EnumClass::new::<MatchingAlgorithm>()),
        );
        f.set("").input("año").expect_rows(&["años", "anos"]);
    }
}
