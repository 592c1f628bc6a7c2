//! Work that takes more than one turn of the main loop.

use std::{cell::Cell as Shared, rc::Rc, time::Duration};

use crate::harness::*;

#[gtk::test]
fn a_small_list_answers_before_the_next_event() {
    let f = Fixture::words(&["hello", "help"]);
    f.input("h").buffer().insert_interactive_at_cursor("ell", true);
    glib::MainContext::default().iteration(false);
    assert_eq!(f.ours().autocomplete_filter(), "hell");
}

#[gtk::test]
fn every_match_of_a_long_list_is_reachable_through_a_few_rows() {
    let f = Fixture::items(&numbered("a", 100_000));
    f.input("a").expect_selected("a0").act("previous").expect_selected("a99999");
    assert_eq!((f.completion.matches().n_items(), f.cells().len()), (100_000, 10));
    f.input("7777").expect_selected("a7777");
    assert_eq!(f.completion.matches().n_items(), 11);
}

/// A view whose scoring takes a millisecond for each item while the flag is set, and a count of
/// calls.
fn sluggish() -> (Fixture, Rc<Shared<bool>>, Rc<Shared<u32>>) {
    let (view, f) = Scripted::shown(&[]);
    view.set_items(Some(&numbered("a", 5000)));
    let (slow, calls) = (Rc::new(Shared::new(false)), Rc::new(Shared::new(0)));
    let (flag, count) = (slow.clone(), calls.clone());
    view.before_each_method(move |_, method| {
        if method == "score" && flag.get() {
            count.update(|count| count + 1);
            std::thread::sleep(Duration::from_millis(1));
        }
    });
    (f, slow, calls)
}

#[gtk::test]
fn a_newer_key_supersedes_a_slow_override() {
    let (f, slow, calls) = sluggish();
    slow.set(true);
    f.buffer().insert_interactive_at_cursor("a", true);
    wait_for(|| calls.get() > 0);
    assert!(calls.get() < 5000 && f.completion.loading());
    ["4", "9", "9", "9"].iter().for_each(|key| f.view.type_in(key));
    slow.set(false);
    f.expect_rows(&["a4999"]);
}

#[gtk::test]
fn a_row_left_over_from_an_older_filter_is_not_accepted() {
    let (f, slow, _) = sluggish();
    f.input("a").expect_selected("a0");
    slow.set(true);
    ["4", "9", "9", "9"].iter().for_each(|key| f.view.type_in(key));
    assert!(!f.completion.accept());
    slow.set(false);
    f.expect_text("a4999‸");
}

#[gtk::test]
fn the_first_rows_come_before_the_count_and_up_still_reaches_the_last() {
    let items = numbered("xa", 60_000);
    (0..20).for_each(|number| items.append(&format!("a{number}")));
    let source = Source::new(&items);
    source.set_matching_algorithm(MatchingAlgorithm::Fuzzy);
    let (f, counts) = (Fixture::source(&source), Log::default());
    let (completion, seen) = (f.completion.clone(), counts.clone());
    let grown = f.completion.matches().connect_items_changed(move |matches, _, _, _| {
        seen.push(matches.n_items());
        assert!(completion.loading() || matches.n_items() != 20);
    });
    f.input("a");
    wait_for(|| !f.completion.loading());
    assert!(counts.all().ends_with(&["20".into(), "60020".into()]), "{:?}", counts.all());
    f.completion.matches().disconnect(grown);
    f.set("").view.type_in("a");
    wait_for(|| f.completion.active());
    f.act("previous").expect_selected("xa59999");
}
