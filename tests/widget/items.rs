//! The ready-made item and its details pane.

use crate::harness::*;

fn only(key: &str) -> (Item, Fixture) {
    let item = Item::new(key);
    let fixture = Fixture::items(&store(&[item.clone(), Item::new(&format!("{key}2"))]));
    (item, fixture)
}

fn details(f: &Fixture) -> Option<gtk::Label> {
    let pane = descendants::<gtk::Popover>(&f.popover()?).into_iter().find(WidgetExt::is_mapped)?;
    descendants(&pane).pop()
}

#[gtk::test]
fn the_key_is_matched_and_the_label_shown_and_inserted() {
    let (item, f) = only("arrow");
    item.set_label(Some("→"));
    item.set_detail(Some("<i>U+2192"));
    item.set_icon(Some(gio::ThemedIcon::new("go-next-symbolic")));
    assert_eq!(f.input("arr").labels(), ["→|<i>U+2192", "arrow2|"]);
    let pictures =
        |cell: &Cell| descendants::<gtk::Image>(cell).iter().filter(|it| it.is_mapped()).count();
    assert_eq!(f.cells().iter().map(pictures).collect::<Vec<_>>(), [1, 0]);
    f.accept().expect_text("→‸");
}

#[gtk::test]
fn the_caret_can_land_inside_the_inserted_text() {
    let (item, f) = only("print");
    item.set_insert_text(Some("prínt()"));
    item.set_caret_offset(6);
    f.input("pr").accept().expect_text("prínt(‸)").expect_closed();
}

#[gtk::test]
fn a_commit_character_accepts_and_is_typed() {
    let (item, f) = only("print");
    item.set_commit_characters(Some("(."));
    f.press("p r period").expect_text("print.‸");
    f.set("").press("p r comma").expect_text("pr,‸");
}

#[gtk::test]
fn documentation_shows_beside_the_list_even_if_it_comes_late() {
    let (item, f) = only("print");
    f.input("p");
    let before = f.bounds(&f.cells()[0]);
    assert!(details(&f).is_none());
    item.set_documentation(Some("Writes <text> & more"));
    expect(
        || details(&f).map(|label| label.text().to_string()),
        Some("Writes <text> & more".to_owned()),
    );
    f.settle();
    assert_eq!(f.bounds(&f.cells()[0]), before);
    assert!(f.bounds(&details(&f).unwrap()).x() > before.x() + before.width());
    assert!(details(f.act("next")).is_none());
    assert!(details(f.act("previous")).is_some());
}

#[gtk::test]
fn items_with_nothing_to_match_get_one_warning() {
    for (item, cause) in [
        (gio::Cancellable::new().upcast::<glib::Object>(), "class GCancellable have no text"),
        (Item::builder().label("abc").build().upcast(), "AutocompleteItem has a label but no key"),
    ] {
        let f = Fixture::source(&Source::new(&store(&[item])));
        let warnings = warnings_of(|| _ = f.input("ab ab").expect_closed());
        assert!(warnings.len() == 1 && warnings[0].contains(cause), "{warnings:?}");
    }
}

#[gtk::test]
fn documentation_ends_inside_a_word_that_is_far_too_long() {
    let (item, f) = only("arrow");
    f.input("arr");
    for (piece, count) in [("[", 504), ("e\u{301}", 504), ("漢", 4000), ("a b", 4000)] {
        item.set_documentation(Some(format!("See {}", piece.repeat(100_000))));
        let shown = || texts(&f.popover().unwrap()).into_iter().find(|it| it.starts_with("See"));
        expect(|| shown().map(|it| it.chars().count()), Some(count));
    }
}
