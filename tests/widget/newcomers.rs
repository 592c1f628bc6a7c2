//! What a mistake in setting up says, and the parts of the Rust API that follow gtk4-rs.

use crate::harness::*;

#[gtk::test]
fn a_cell_folder_that_is_none_gets_one_warning() {
    let f = Fixture::words(&["aa"]);
    let warnings = warnings_of(|| {
        ["/no/such/folder", "/etc/passwd", "/etc"]
            .iter()
            .for_each(|it| f.completion.add_cell_search_path(it));
        f.completion.add_cell_resource_path("/no/such/resource");
        f.input("a a").expect_rows(&["aa"]);
    });
    let causes = [
        "/no/such/folder does not exist",
        "/etc/passwd is a file",
        "/no/such/resource is no folder",
    ];
    assert!(
        warnings.len() == 3 && warnings.iter().zip(causes).all(|(it, cause)| it.contains(cause)),
        "{warnings:?}"
    );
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

#[gtk::test]
fn the_selected_row_has_an_outline_in_a_theme_with_high_contrast() {
    let f = Fixture::words(&["aa"]);
    let (settings, usual) = (f.view.settings(), f.view.settings().gtk_theme_name());
    let outlines = |theme: Option<&str>| {
        settings.set_gtk_theme_name(theme);
        let (row, snapshot) =
            (f.set("").press("a").cells()[0].parent().unwrap(), gtk::Snapshot::new());
        row.parent().unwrap().snapshot_child(&row, &snapshot);
        String::from_utf8_lossy(&snapshot.to_node().unwrap().serialize())
            .matches("inset-shadow")
            .count()
    };
    assert_eq!([outlines(Some("HighContrast")), outlines(usual.as_deref())], [1, 0]);
}
