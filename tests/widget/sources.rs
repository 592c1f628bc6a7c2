//! Several sources, and completions on views that are not ours.

use crate::harness::*;

#[gtk::test]
fn sources_merge_by_score_then_priority_each_with_its_own_options() {
    let f = Fixture::words(&["car"]);
    let (urgent, loose) =
        (Source::new(&strings(&["cat"])), Source::new(&strings(&["CRAB", "Cab"])));
    urgent.set_priority(1);
    loose.set_matching_algorithm(MatchingAlgorithm::Subletters);
    loose.set_case_matching(CaseMatching::Insensitive);
    f.completion.add_source(&loose);
    f.completion.add_source(&urgent);
    f.input("ca").expect_rows(&["cat", "car", "Cab", "CRAB"]);
    f.completion.remove_source(&urgent);
    f.expect_rows(&["car", "Cab", "CRAB"]);
}

#[gtk::test]
fn each_source_replaces_its_own_range() {
    let f = Fixture::words(&["(@all)"]);
    let people = MarkerSource::new("@", &strings(&["alice"]));
    f.completion.add_source(&people);
    let log = Log::default();
    let seen = log.clone();
    f.completion.connect_accepted(move |_, source, _, _| seen.push(source.is::<MarkerSource>()));
    f.input("(@al").expect_rows(&["(@all)", "alice"]).accept().expect_text("(@all)‸");
    f.set("").input("(@al").act("next").accept().expect_text("(@alice ‸");
    assert_eq!(log.all(), ["false", "true"]);
}

#[gtk::test]
fn one_source_serves_many_views() {
    let source = Source::new(&strings(&["one", "two"]));
    let first = Fixture::source(&source);
    first.input("o").expect_rows(&["one"]);
    let second = Fixture::source(&source);
    drop(first);
    second.input("t").expect_rows(&["two"]).accept().expect_text("two‸");
}

#[gtk::test]
fn detaching_leaves_the_view_as_it_was() {
    let view = gtk::TextView::new();
    let parts = || (view.observe_controllers().n_items(), descendants::<gtk::Widget>(&view).len());
    let before = parts();
    let f = Fixture::new(&view);
    assert_eq!(Completion::new(&view), f.completion);
    f.completion.add_source(&Source::new(&strings(&["hello"])));
    f.input("h").expect_rows(&["hello"]).completion.detach();
    f.press("e Return").expect_closed().expect_text("he\n‸");
    assert_eq!(parts(), before);
    assert!(view.activate_action("completion.show", None).is_err());
    f.completion.set_view(Some(&view));
    f.input("h").expect_rows(&["hello"]);
}

#[gtk::test]
fn the_context_describes_the_place() {
    let slow = Slow::new();
    let f = Fixture::source(&slow);
    f.set("é ‸ z").input("ab").act("show");
    assert_eq!(slow.request("a").0.reason(), Reason::Typing);
    let context = slow.request("ab").0;
    assert_eq!(
        (context.caret(), context.reason(), context.view()),
        (4, Reason::Request, Some(f.view.clone()))
    );
    assert_eq!(
        [context.text_before(i32::MAX), context.text_after(9), context.text(-5..1)],
        ["é ab", " z", "é"]
    );
    assert!(!context.replace(3..99, "x") && context.replace(0..1, "e"));
    drop(f);
    assert_eq!((context.view(), context.text_before(9)), (None, String::new()));
}
