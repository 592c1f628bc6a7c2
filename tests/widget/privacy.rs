//! Private text reaches no source, no History and no server.

use crate::{harness::*, on_both};

fn remembered(history: &History) -> usize {
    history.save().child_value(1).as_variant().unwrap().n_children()
}

on_both!(a_password_or_a_pin_reaches_no_source);
fn a_password_or_a_pin_reaches_no_source<V: Field>() {
    let source = Slow::new();
    let f = Fixture::<V>::plain(&source);
    f.completion.set_open_on_focus(true);
    for purpose in [gtk::InputPurpose::Password, gtk::InputPurpose::Pin] {
        f.view.set_property("input-purpose", gtk::InputPurpose::FreeForm);
        f.set("").input("a");
        source.reply("a", &["ab"]);
        f.expect_rows(&["ab"]).view.set_property("input-purpose", purpose);
        f.expect_closed().press("b c ctrl+space").act("show-all").expect_closed();
        assert_eq!(source.request("a").0.text(0..9), "");
    }
    assert_eq!(source.asked(), ["a", "a"]);
}

#[gtk::test]
fn the_words_of_a_password_are_not_offered_in_another_view() {
    let (secret, words) = (gtk::TextView::new(), WordSource::new());
    secret.buffer().set_text("hunter2");
    Completion::new(&secret).add_source(&words);
    words.add_buffer(&secret.buffer());
    let f = Fixture::source(&words);
    f.input("hu").expect_rows(&["hunter2"]);
    secret.set_input_purpose(gtk::InputPurpose::Password);
    f.input(" hun").expect_closed();
}

#[cfg(feature = "lsp")]
#[gtk::test]
fn a_server_gets_invisible_text_and_no_password() {
    let s = crate::language_server::Served::ready(serde_json::json!({ "log all": true }));
    hide(s.f.set("folded "), 0..6);
    s.f.input("a");
    expect(|| s.asked(), ["1 folded a‸"]);
    s.f.view.set_input_purpose(gtk::InputPurpose::Password);
    s.f.input(" hunter2");
    s.server.send_notification("first", "{}");
    s.f.set("").view.set_input_purpose(gtk::InputPurpose::FreeForm);
    s.f.input("b");
    expect(|| s.asked(), ["1 folded a‸", "1 b‸"]);
    assert!(!s.logged("heard").concat().contains("\"h\""));
    assert!(!s.logged("heard").concat().contains("hunter"));
}

fn hide(f: &Fixture, range: std::ops::Range<i32>) -> gtk::TextTag {
    let (buffer, tag) = (f.buffer(), gtk::TextTag::builder().invisible(true).build());
    buffer.tag_table().add(&tag);
    buffer.apply_tag(&tag, &buffer.iter_at_offset(range.start), &buffer.iter_at_offset(range.end));
    tag
}

#[gtk::test]
fn invisible_words_are_offered_only_while_they_show() {
    let f = Fixture::source(&WordSource::new());
    f.set("the secret season\n").input("se").expect_rows(&["season", "secret"]);
    let tag = hide(f.backspace().backspace(), 4..10);
    f.input("se").expect_rows(&["season"]).backspace().backspace();
    tag.set_invisible(false);
    f.input("se").expect_rows(&["season", "secret"]).backspace().backspace();
    tag.set_invisible(true);
    f.input("se").expect_rows(&["season"]).backspace().backspace();
    f.buffer().remove_all_tags(&f.buffer().start_iter(), &f.buffer().end_iter());
    f.input("se").expect_rows(&["season", "secret"]);
}

#[gtk::test]
fn invisible_text_is_not_completed_read_or_replaced() {
    let source = Slow::new();
    let f = Fixture::source(&source);
    f.completion.set_replace_word(true);
    hide(f.set("a sec"), 2..5);
    f.input("r").act("show").expect_closed().input(" x");
    assert_eq!(source.asked(), ["x"]);
    assert_eq!(source.request("x").0.text_before(9), "a \u{fffc}\u{fffc}\u{fffc}r x");
    hide(f.set("ab‸hidden"), 2..8);
    f.act("show");
    source.reply("ab", &["abc"]);
    f.expect_rows(&["abc"]).accept().expect_text("abc‸hidden");
}

on_both!(a_private_widget_and_a_prefiltered_row_leave_no_history);
fn a_private_widget_and_a_prefiltered_row_leave_no_history<V: Field>() {
    let (f, history) = (V::completing(&strings(&["alpha"])), History::new());
    f.completion.set_history(Some(&history));
    f.view.set_property("input-hints", gtk::InputHints::PRIVATE);
    f.input("al").accept().expect_text("alpha‸").completion.set_inline_completion(true);
    f.set("")
        .input("al")
        .press("End")
        .expect_text("alpha‸")
        .completion
        .set_inline_completion(false);
    f.view.set_property("input-hints", gtk::InputHints::NONE);
    f.completion.sources()[0].set_prefiltered(true);
    f.set("").input("al").accept();
    assert_eq!(remembered(&history), 0);
    f.completion.sources()[0].set_prefiltered(false);
    f.set("").input("al").accept();
    assert_eq!(remembered(&history), 1);
}

#[gtk::test]
fn a_slow_source_hears_past_a_space_only_after_a_match_up_to_there() {
    let source = Slow::for_mentions();
    let f = Fixture::source(&source);
    let last = || source.asked().pop().unwrap_or_default();
    f.input("@milo the door code is 4711");
    assert_eq!(last(), "milo ");
    source.reply("milo ", &["milo"]);
    f.input("2").expect_closed().press("Left Right").input("3").act("show");
    assert!(source.asked().iter().all(|it| "milo ".starts_with(it)));

    f.set("").input("@ann lee s");
    source.reply("ann ", &["ann lee smith"]);
    expect(last, "ann lee ");
    source.reply("ann lee ", &["ann lee smith"]);
    expect(last, "ann lee s");
    source.reply("ann lee s", &["ann lee smith"]);
    f.expect_rows(&["ann lee smith"]).accept().expect_text("@ann lee smith‸");
}

#[gtk::test]
fn a_delay_or_a_failure_lets_no_sentence_through() {
    let source = Slow::for_mentions();
    source.set_prefiltered(true);
    source.set_delay(3_600_000);
    let f = Fixture::source(&source);
    f.input("@milo the code");
    source.set_delay(1);
    expect(|| source.asked(), ["milo "]);
    source.fail_last();
    f.input("s");
    wait_for(|| !f.completion.loading());
    assert_eq!(source.asked(), ["milo "]);
}
