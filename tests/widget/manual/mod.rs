//! Runs the manual's recipes. Each file here is one of them, letter for letter.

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
