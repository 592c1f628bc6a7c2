//! The options of a completion that need no real keys.

use crate::{harness::*, on_both};

#[gtk::test]
fn inside_a_word_the_rest_stays_or_is_replaced() {
    let f = Fixture::words(&["get_size"]);
    f.set("get‸name(x)").input("_").accept().expect_text("get_size‸name(x)");
    f.completion.set_replace_word(true);
    f.set("get‸name(x)").input("_").accept().expect_text("get_size‸(x)");
}

#[gtk::test]
fn the_minimum_length_counts_graphemes_and_spares_requests() {
    let f = Fixture::words(&["e\u{301}te\u{301}"]);
    f.completion.set_minimum_filter_length(2);
    f.input("e\u{301}").expect_closed().input("t").expect_rows(&["e\u{301}te\u{301}"]);
    f.backspace().expect_closed().act("show").expect_rows(&["e\u{301}te\u{301}"]);
}

#[gtk::test]
fn a_delay_holds_back_typing_but_not_a_request() {
    let f = Fixture::words(&["hello"]);
    f.completion.set_delay(3_600_000);
    f.input("h").expect_closed().act("show").expect_rows(&["hello"]);
    f.input("e");
    assert_eq!(f.ours().autocomplete_filter(), "he");
    f.completion.set_delay(20);
    f.set("").input("h").expect_rows(&["hello"]);
}

#[gtk::test]
fn the_number_of_rows_can_change_while_they_show() {
    let f = Fixture::items(&numbered("a", 50));
    assert_eq!(f.input("a").rows().len(), 10);
    f.completion.set_visible_rows(2);
    f.expect_rows(&["a0", "a1"]).act("next-page").expect_rows(&["a1", "a2"]);
}

#[gtk::test]
fn blocks_nest() {
    let f = Fixture::words(&["hello"]);
    f.input("h").completion.block();
    f.completion.block();
    f.expect_closed().completion.unblock();
    f.input("e").act("show").expect_closed().completion.unblock();
    f.expect_closed().input("l").expect_rows(&["hello"]);
}

#[gtk::test]
fn matches_and_selected_are_the_sources_own_objects() {
    let items = strings(&["ab", "x", "ac"]);
    let f = Fixture::items(&items);
    let matches = f.input("a").completion.matches();
    assert_eq!((matches.n_items(), matches.item(1)), (2, items.item(2)));
    f.completion.set_selected(1);
    assert_eq!(f.expect_selected("ac").completion.selected_item(), items.item(2));
    f.completion.hide();
    assert_eq!((matches.n_items(), f.completion.selected()), (0, gtk::INVALID_LIST_POSITION));
}

#[gtk::test]
fn history_lifts_picks_among_comparable_matches_only() {
    let f = Fixture::words(&["start", "stare", "mustard"]);
    f.ours().set_matching_algorithm(MatchingAlgorithm::Fuzzy);
    f.input("star").act("next").accept().input(" star").expect_rows(&["start", "stare", "mustard"]);
    let history = History::new();
    f.completion.set_history(Some(&history));
    f.act("next").accept().input(" star").expect_rows(&["stare", "start", "mustard"]);
    (0..50).for_each(|_| history.record("default", "mustard"));
    let restored = History::new();
    restored.restore(&history.save()).unwrap();
    f.completion.set_history(Some(&restored));
    f.input(" star").expect_rows(&["stare", "start", "mustard"]);
}

#[gtk::test]
fn the_views_own_source_has_separators_and_quotes_like_any_other() {
    let f = Fixture::words(&["new york", "\"Berg, Anna\""]);
    f.ours().autocomplete_source().set_separators(Some("(,"));
    f.ours().autocomplete_source().set_quote_characters(Some("\""));
    f.input("to (new y").accept().expect_text("to (new york‸");
    f.input(", \"Berg, A").accept().expect_text("to (new york, \"Berg, Anna\"‸");
}

on_both!(properties_act_on_an_open_list);
fn properties_act_on_an_open_list<V: Field>() {
    let f = V::completing(&strings(&["mirela", "mirko"]));
    let (completion, rows) = (&f.completion, ["mirela", "mirko"]);
    let is_open = |wanted| expect(|| completion.active(), wanted);
    f.input("m").expect_selected(rows[0]);
    completion.set_popup_completion(false);
    is_open(false);
    completion.set_popup_completion(true);
    is_open(true);
    completion.set_preselect(false);
    expect(|| f.selected(), None::<String>);
    completion.set_minimum_filter_length(3);
    is_open(false);
    completion.set_minimum_filter_length(0);

    completion.set_inline_completion(true);
    assert_eq!(f.set("").input("m").view.marked(), "ir");
    completion.set_inline_best_match(true);
    expect(|| f.view.marked(), "irela");
    completion.set_inline_completion(false);
    f.expect_text("m‸").completion.set_inline_selection(true);
    f.press("Down").expect_text("mirela‸").completion.set_inline_selection(false);
    f.expect_text("m‸").completion.set_delay(3_600_000);
    f.set("").input("m").completion.set_delay(1);
    is_open(true);
}

#[gtk::test]
fn builders_set_properties_and_their_changes_can_be_heard() {
    let item = Item::builder().key("ada\0").keywords(["zed"]).token_id("1").build();
    let source = MarkerSource::builder().marker("+").items(&store(&[item])).priority(2).build();
    let view = AutocompleteTextView::builder().monospace(true).property("left-margin", 4).build();
    let (f, log) = (Fixture::new(&view), Log::default());
    f.completion.add_source(&source);
    source.connect_closing_text_notify(glib::clone!(
        #[strong]
        log,
        move |it| log.push(it.closing_text())
    ));
    source.connect_priority_notify(glib::clone!(
        #[strong]
        log,
        move |it| log.push(it.priority())
    ));
    source.set_closing_text("!");
    source.set_priority(3);
    f.input("+z").accept().expect_text("+ada!‸");
    assert_eq!(
        (log.all(), view.left_margin(), Source::NONE),
        (vec!["!".into(), "3".into()], 4, None)
    );
}
