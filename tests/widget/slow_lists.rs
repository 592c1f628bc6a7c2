//! Lists that are filled later.

use crate::harness::*;

fn slow() -> (Slow, Fixture) {
    let source = Slow::new();
    let fixture = Fixture::source(&source);
    (source, fixture)
}

#[gtk::test]
fn a_loading_row_shows_until_the_reply() {
    let (source, f) = slow();
    f.input("a");
    wait_for(|| f.shows_loading() && f.completion.loading());
    source.request("a").1.extend(&[Item::new("ann")]);
    assert!(f.expect_rows(&["ann"]).shows_loading());
    source.reply("a", &["abe"]);
    assert!(!f.expect_rows(&["ann", "abe"]).shows_loading() && !f.completion.loading());
    f.input(" b");
    wait_for(|| f.shows_loading());
    source.reply("b", &[]);
    f.expect_closed();
}

#[gtk::test]
fn a_stale_reply_is_cancelled_and_ignored() {
    let (source, f) = slow();
    f.input("ab");
    assert!(source.is_cancelled("a") && !source.is_cancelled("ab"));
    source.reply("ab", &["abe"]);
    f.expect_rows(&["abe"]);
    source.reply("a", &["ann", "abby"]);
    f.settle();
    f.expect_rows(&["abe"]);
}

#[gtk::test]
fn a_late_reply_opens_nothing() {
    let endings: [fn(&Fixture); 5] = [
        |f| _ = f.press("Return").expect_text("a\n‸"),
        |f| _ = f.press("Escape"),
        |f| _ = f.press("Left"),
        |f| f.completion.detach(),
        |f| f.window.destroy(),
    ];
    for end in endings {
        let (source, f) = slow();
        end(f.input("a"));
        assert!(source.is_cancelled("a"));
        source.reply("a", &["ann"]);
        f.expect_closed();
    }
}

#[gtk::test]
fn a_reply_to_an_earlier_filter_replaces_all_that_is_typed_by_now() {
    let (source, f) = slow();
    f.set("f").input("or");
    source.reply("fo", &["fog", "format"]);
    f.expect_rows(&["format"]).accept().expect_text("format‸");
}

#[gtk::test]
fn a_stalled_source_holds_up_no_other() {
    let (_, f) = slow();
    f.completion.add_source(&Source::new(&strings(&["foo"])));
    assert_eq!(f.input("f").rows(), ["foo"]);
    f.press("Return").expect_text("foo‸");
}

#[gtk::test]
fn only_an_incomplete_list_is_asked_for_again_and_it_stays_open() {
    let (source, f) = slow();
    f.input("a");
    source.reply("a", &["ann", "abe"]);
    f.expect_rows(&["ann", "abe"]).input("b");
    assert_eq!(f.rows(), ["abe"]);
    source.request("ab").1.set_incomplete(false);
    source.reply("ab", &["abe", "abby"]);
    f.expect_rows(&["abe", "abby"]).input("b").expect_rows(&["abby"]);
    assert_eq!(source.asked(), ["a", "ab"]);
    f.backspace().backspace();
    assert_eq!(source.asked(), ["a", "ab", "a"]);
}

#[gtk::test]
fn a_delay_asks_once_for_a_burst_of_typing() {
    let (source, f) = slow();
    source.set_delay(3_600_000);
    f.input("abc");
    source.set_delay(1);
    expect(|| source.asked(), ["abc"]);
}

#[gtk::test]
fn late_results_do_not_move_the_chosen_row() {
    let (source, f) = slow();
    source.set_priority(1);
    f.completion.add_source(&Source::new(&strings(&["a1", "a2"])));
    f.input("a").act("next").expect_selected("a2");
    source.reply("a", &["aa", "ab", "ac"]);
    wait_for(|| f.completion.matches().n_items() == 5);
    f.expect_selected("a2").accept().expect_text("a2‸");
}

#[gtk::test]
fn an_error_reaches_the_app_once_and_typing_goes_on() {
    let (source, f) = slow();
    let log = Log::default();
    let seen = log.clone();
    f.completion.connect_source_failed(move |_, _, error| seen.push(error.message()));
    f.input("a");
    source.request("a").1.fail(&glib::Error::new(gio::IOErrorEnum::TimedOut, "no route"));
    f.expect_closed().input("b");
    source.reply("ab", &["abe"]);
    f.expect_rows(&["abe"]);
    assert_eq!(log.all(), ["no route"]);
}

#[gtk::test]
fn a_view_subclass_can_answer_from_a_future() {
    let (view, f) = Scripted::shown(&[]);
    let log = Log::default();
    let seen = log.clone();
    view.on_list(move |view| {
        let (context, seen) = (view.autocomplete_context().unwrap(), seen.clone());
        let list = AsyncList::from_future(&context.cancellable(), async move {
            if context.filter() == "a" {
                context.cancellable().future().await;
            }
            glib::timeout_future(std::time::Duration::ZERO).await;
            seen.push(context.filter());
            Ok(vec![Item::new("abe")])
        });
        list.upcast()
    });
    f.input("ab").expect_rows(&["abe"]);
    assert_eq!(log.all(), ["ab"]);
}
