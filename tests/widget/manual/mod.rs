//! Sets up whole apps as the manual describes them. `tags.rs` stands there letter for letter.

#[cfg(feature = "emoji")]
mod chat;
mod code;
mod notes;
mod tags;

use crate::harness::*;

#[track_caller]
fn assert_quoted(page: &str, recipe: &str) {
    assert!(page.contains(&format!("```rust,no_run\n{recipe}")), "the manual lacks:\n{recipe}");
}

#[gtk::test]
fn undoing_a_tag_leaves_only_the_typed_text() {
    assert_quoted(include_str!("../../../docs/subclassing.md"), include_str!("tags.rs"));
    keep_alive();
    let f = Fixture::new(&glib::Object::new::<tags::TagView>());
    f.input("#id").press("Return").expect_text("#idea‸");
    assert_eq!(f.buffer().start_iter().tags().len(), 1);
    f.press("ctrl+z").expect_text("#id‸").press("ctrl+shift+z").expect_text("#idea‸");
}

#[cfg(feature = "emoji")]
#[gtk::test]
fn the_chat_composer_sends_what_was_meant() {
    let (f, sent) = (Fixture::new(&gtk::TextView::new()), Log::default());
    let log = sent.clone();
    chat::set_up(&f.view, &[("zq7", "Mirela Rus")], move |text| log.push(text));
    f.input("Hi @Mire").press("Return").input(":tada:").press("Return");
    f.input("thanks @zq7!").press("Return").input("`@mi").press("Return").expect_text("‸");
    assert_eq!(sent.all(), ["Hi @zq7 🎉", "thanks @zq7!", "`@mi"]);
}

#[gtk::test]
fn the_notes_app_links_and_creates() {
    let f = Fixture::new(&gtk::TextView::new());
    notes::set_up(&f.view, &strings(&["Work Log", "Home"]));
    f.input("words [[wor").expect_rows(&["Work Log", "Create “wor”"]).press("Return");
    f.input(" [[wor").press("Up Return").input(" Word").press("Tab");
    f.expect_text("words [[Work Log]] [[wor]] Words‸");
}

#[gtk::test]
fn the_code_editor_completes_on_tab() {
    let f = Fixture::new(&gtk::TextView::new());
    code::set_up(&f.view, &strings(&["return"]));
    f.input("return retry; ret").expect_closed().press("Tab").expect_rows(&["return", "retry"]);
    f.press("Tab").expect_text("return retry; return‸");
}
