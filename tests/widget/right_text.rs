//! With no option set, a key that people press anyway changes nothing that may be finished.

use crate::{harness::*, on_both};

pub fn fuzzy(items: &[&str]) -> Source {
    let source = Source::new(&strings(items));
    source.set_matching_algorithm(MatchingAlgorithm::Fuzzy);
    source.set_case_matching(CaseMatching::Insensitive);
    source
}

/// The recipients recipe.
pub fn recipients(items: &[&str]) -> EntryFixture {
    let source = fuzzy(items);
    source.set_separators(Some(",;"));
    source.set_quote_characters(Some("\""));
    let f = EntryFixture::plain(&source);
    f.completion.set_preselect(true);
    f.completion.set_replace_word(true);
    f
}

/// The text after `typed` and Enter, without the caret.
fn entered<V: Field>(f: &Fixture<V>, typed: &str) -> String {
    f.set("").input(typed).press("Return").text().replace('‸', "")
}

#[gtk::test]
fn a_slip_scattered_letters_and_a_typo_are_listed_and_never_preselected() {
    let source = fuzzy(&["Berlin", "New York", "Bob <bob@example.net>"]);
    let f = Fixture::source(&source);
    for score in [0.0, 0.1, 0.5] {
        source.set_preselect_score(score);
        for typed in ["Bern", "Belrin", "erli", "Berlins", "rob@example.net"] {
            f.set("").input(typed);
            assert!(f.completion.active() && f.selected().is_none(), "{typed}");
            f.press("Return").expect_text(&format!("{typed}\n‸"));
        }
        assert_eq!(
            ["ber", "ny", "york"].map(|it| entered(&f, it)),
            ["Berlin", "New York", "New York"]
        );
    }
    f.set("").input("Bern").press("Tab").expect_text("Berlin‸");
}

#[gtk::test]
fn an_address_that_is_not_in_the_list_is_sent_as_typed() {
    let f = recipients(&["Bob Tanaka <bob@example.net>"]);
    for typed in ["rob@example.net", "bob@example.org", "a, bob@exampel.net"] {
        assert_eq!(entered(&f, typed), typed);
    }
    assert_eq!(entered(&f, "bob@ex"), "Bob Tanaka <bob@example.net>");
}

#[gtk::test]
fn a_prefiltered_row_is_preselected_by_its_own_score_unless_it_follows_a_marker() {
    let source = Source::builder().items(&strings(&["Berlin"])).prefiltered(true).build();
    let f = Fixture::source(&source);
    assert_eq!(["Oslo", "Bern", "Ber"].map(|it| entered(&f, it)), ["Oslo\n", "Bern\n", "Berlin"]);
    source.set_matching_algorithm(MatchingAlgorithm::Fuzzy);
    assert_eq!(entered(&f, "Bern"), "Bern\n");
    f.completion.remove_source(&source);
    let people = MarkerSource::builder().items(&strings(&["robert"])).prefiltered(true).build();
    f.completion.add_source(&people);
    assert_eq!(entered(&f, "@bob"), "@robert ");
}

on_both!(tab_in_a_form_takes_only_a_selected_row);
fn tab_in_a_form_takes_only_a_selected_row<V: Field>() {
    let f = V::fixture();
    if let Some(view) = f.view.dynamic_cast_ref::<gtk::TextView>() {
        view.set_accepts_tab(false);
    }
    f.completion.add_source(&MarkerSource::new("#", &strings(&["card"])));
    f.input("#car").press("Tab").expect_text("#card ‸");
    f.input("#cart").expect_rows(&["card"]).press("Down Tab").expect_text("#card #card ‸");
    f.input("#cart").expect_rows(&["card"]).press("Tab").expect_text("#card #card #cart‸");
    assert!(!f.view.inner().is_focus() || f.view.dynamic_cast_ref::<gtk::TextView>().is_some());
}

#[gtk::test]
fn a_buffers_word_is_taken_by_tab_and_shows_as_ghost_text_and_inline() {
    let f = Fixture::source(&WordSource::new());
    assert_eq!(entered(&f, "your parcel came, thank you"), "your parcel came, thank you\n");
    f.input("par").press("Tab").expect_text("your parcel came, thank you\nparcel‸");
    f.completion.set_ghost_text(true);
    f.set("snake_case_name ")
        .input("sn")
        .press("ctrl+Right")
        .expect_text("snake_case_name snake_case_name‸");
    f.completion.set_popup_completion(false);
    f.set("parcel ").input("pa").press("Tab").expect_text("parcel parcel‸");
    f.completion.set_inline_completion(true);
    f.set("parcel ")
        .input("pa")
        .expect_text("parcel pa‸rcel")
        .press("Return")
        .expect_text("parcel pa\n‸");
}

#[cfg(feature = "emoji")]
#[gtk::test]
fn a_colon_converts_only_a_code_that_stands_by_itself() {
    let f = Fixture::source(&EmojiSource::new());
    for code in [
        "rows[:100:2]",
        "`rows[:100:2]`",
        "a[1, :100:]",
        "f(:tada:)",
        "` :tada: `",
        "at :100:2",
        "see :link:`x`",
        "```\n:tada:",
    ] {
        f.set("").input(code).expect_text(&format!("{code}‸"));
    }
    f.set("‸2").input(":100:").expect_text(":100:‸2");
    f.set("").input("(:tada:) **:100:**, 好:tada::tada:!").expect_text("(🎉) **💯**, 好🎉🎉!‸");
}

#[gtk::test]
fn in_markdown_code_a_marker_lists_and_preselects_nothing() {
    let f = Fixture::source(&MarkerSource::new("@", &strings(&["testbot"])));
    for before in ["```java\n", "~~~\n\n", "use `", "> ```\n> "] {
        f.set(before).input("@Test").expect_rows(&["testbot"]).press("Return");
        f.expect_text(&format!("{before}@Test\n‸"));
    }
    f.set("`").input("@t").press("Tab").expect_text("`@testbot ‸");
    f.set("```\nx\n```\n`a` ").input("@t").expect_selected("testbot");
    #[cfg(feature = "emoji")]
    {
        f.completion.add_source(&EmojiSource::new());
        assert_eq!(entered(&f, "```\nhas_many :books"), "```\nhas_many :books\n");
    }
}

#[gtk::test]
fn replace_word_spares_what_stood_there_before_the_word() {
    let f = recipients(&["anna", "bob"]);
    f.set("anna, eve").press("Home b o Return").expect_text("bob‸anna, eve");
    f.set("eve, ‸anna").press("b Return").expect_text("eve, bob‸anna");
    f.set("‸eve").act("show").press("Return").expect_text("anna‸eve");
    f.set("a‸xx, eve").press("n Return").expect_text("anna‸, eve");
    let f = Fixture::words(&["very"]);
    f.completion.set_replace_word(true);
    f.set("a ‸good day").press("v x BackSpace e Return").expect_text("a very‸good day");
}

on_both!(several_characters_from_a_program_are_no_typing);
fn several_characters_from_a_program_are_no_typing<V: Field>() {
    let f = Fixture::<V>::plain(&MarkerSource::new("#", &strings(&["12-release"])));
    for open in ["", "#1"] {
        f.set("").input(open).view.type_in(" fixed in #12");
        f.expect_closed().press("Return");
        assert_eq!(f.text().replace('\n', ""), format!("{open} fixed in #12‸"));
    }
    let (view, keys) = (f.view.clone(), gtk::EventControllerKey::new());
    keys.connect_key_pressed(move |_, key, _, _| {
        if key == gdk::Key::F5 {
            view.type_in("#12");
        }
        glib::Propagation::Proceed
    });
    f.view.add_controller(keys);
    f.set("").press("ctrl+F5").expect_text("#12‸").expect_closed();
    f.set("").press("F5").expect_rows(&["12-release"]);
}

#[gtk::test]
fn a_program_that_replaces_the_last_word_opens_no_list() {
    let f = Fixture::source(&MarkerSource::new("#", &strings(&["12-release"])));
    let buffer = f.set("fix").buffer();
    buffer.begin_user_action();
    buffer.delete(&mut buffer.start_iter(), &mut buffer.end_iter());
    buffer.insert_at_cursor("fixed in #12");
    buffer.end_user_action();
    f.expect_closed();
}

on_both!(a_window_that_closes_reads_only_what_was_typed);
fn a_window_that_closes_reads_only_what_was_typed<V: Field>() {
    let (f, saved) = (V::completing(&strings(&["alphabet"])), Log::default());
    f.completion.set_inline_completion(true);
    let (view, log) = (f.view.clone(), saved.clone());
    f.window.connect_close_request(move |_| {
        log.push(view.marked_text());
        glib::Propagation::Stop
    });
    f.input("al").expect_text("al‸phabet").window.close();
    assert_eq!(saved.all(), ["al‸"]);
}

/// All of this happens within one frame, as in a busy app.
#[cfg(feature = "sourceview")]
#[gtk::test]
fn only_the_key_right_after_an_unforeseen_commit_takes_no_row() {
    for (keys, text) in [
        ("Return", "h\n‸"),
        ("Tab", "h\t‸"),
        ("e Return", "hello‸"),
        ("e Tab", "hello‸"),
        ("Down Return", "help‸"),
    ] {
        let view = gtk::TextView::new();
        Keyboard::give_to(view.upcast_ref());
        let f = Fixture::new(&view);
        f.completion.add_source(&Source::new(&strings(&["hello", "help"])));
        keys.split(' ').for_each(xtest::key);
        WidgetExt::display(&view).sync();
        Keyboard::focused().commit("h");
        f.await_input();
        assert_eq!(f.text(), text, "after {keys}");
    }
}
