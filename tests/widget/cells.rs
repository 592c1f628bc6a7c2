//! Rows from `.ui` files.

use std::{fs, path::Path};

use crate::harness::*;

pub const CELLS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/widget/cells");
const TAG: &str = include_str!("cells/tag.ui");

fn with_folder(test: impl FnOnce(&Path)) {
    let folder = glib::mkdtemp(glib::tmp_dir().join("cells-XXXXXX")).unwrap();
    test(&folder);
    fs::remove_dir_all(folder).unwrap();
}

/// The row of the item `ab` under a cell type, looked for in `folder`, and the warnings.
fn row(cell_type: &'static str, folder: &Path) -> (String, Vec<String>) {
    let (view, f) = Scripted::shown(&["ab", "ac"]);
    view.on_cell_type(move |_| cell_type.into());
    f.completion.add_cell_search_path(folder);
    let warnings = warnings_of(|| f.input("a a a"));
    (f.labels().remove(0), warnings)
}

#[gtk::test]
fn one_list_mixes_cell_types_and_reuses_its_cells() {
    let (view, f) = Scripted::shown(&[]);
    let ann = Item::new("ann");
    ann.set_detail(Some("Ann Lee"));
    view.set_items(Some(&store(&[
        ann.upcast::<glib::Object>(),
        gtk::StringObject::new("art").upcast(),
    ])));
    view.on_cell_type(|item| if item.is::<Item>() { "person" } else { "tag" }.into());
    f.completion.add_cell_search_path(CELLS);
    assert_eq!(f.input("a").labels(), ["Ann Lee", "#|art"]);
    let cells = f.cells();
    assert_eq!(f.input("r").labels(), ["#|art"]);
    assert_eq!(f.input(" a").cells(), cells);
}

#[gtk::test]
fn a_missing_file_and_a_path_get_the_default_cell_silently() {
    for cell_type in [
        "absent",
        "",
        "../cells/tag",
        "./tag",
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/widget/cells/tag"),
    ] {
        assert_eq!(row(cell_type, Path::new(CELLS)), ("ab".into(), vec![]), "{cell_type}");
    }
}

#[gtk::test]
fn a_broken_file_warns_once_with_its_name_and_the_cause() {
    let broken: [(&[u8], &str); 6] = [
        (b"<interface><object></interface>", "object"),
        (b"<interface/>", "no object with the id"),
        (b"<interface><object class='GtkLabel' id='tag'/></interface>", "GtkLabel"),
        (b"<interface><object class='Nonesuch' id='tag'/></interface>", "Nonesuch"),
        (b"\xff\xfe<\0", "UTF-8"),
        (b"", "id"),
    ];
    for (contents, cause) in broken {
        with_folder(|folder| {
            fs::write(folder.join("tag.ui"), contents).unwrap();
            let (row, warnings) = row("tag", folder);
            assert_eq!(row, "ab");
            assert!(
                matches!(&warnings[..], [only] if only.contains("tag.ui") && only.contains(cause)),
                "{warnings:?}"
            );
        });
    }
}

#[gtk::test]
fn a_file_is_read_once_and_may_have_a_byte_order_mark() {
    with_folder(|folder| {
        fs::write(folder.join("tag.ui"), format!("\u{feff}{}", TAG.replace('\n', "\r\n"))).unwrap();
        let (view, f) = Scripted::shown(&["a", "b1", "b2"]);
        view.on_cell_type(|_| "tag".into());
        f.completion.add_cell_search_path(folder);
        assert_eq!(f.input("a").labels(), ["#|a"]);
        fs::remove_file(folder.join("tag.ui")).unwrap();
        assert_eq!(f.input(" b").labels(), ["#|b1", "#|b2"]);
    });
}

#[gtk::test]
fn resources_are_searched_in_added_paths_and_then_the_applications() {
    with_folder(|folder| {
        let mut files = String::new();
        for (name, path) in [("app", "org/example/App/ui"), ("added", "rows")] {
            fs::write(folder.join(name), TAG.replace('#', name)).unwrap();
            files += &format!("<file alias='{path}/tag.ui'>{name}</file>");
        }
        let xml = format!("<gresources><gresource prefix='/'>{files}</gresource></gresources>");
        fs::write(folder.join("cells.xml"), xml).unwrap();
        let mut compile = std::process::Command::new("glib-compile-resources");
        assert!(
            compile
                .arg("cells.xml")
                .arg("--target=cells")
                .current_dir(folder)
                .status()
                .unwrap()
                .success()
        );
        gio::resources_register(&gio::Resource::load(folder.join("cells")).unwrap());
    });
    let app = gio::Application::new(Some("org.example.App"), Default::default());
    app.set_default();
    let (view, f) = Scripted::shown(&["ab"]);
    view.on_cell_type(|_| "tag".into());
    assert_eq!(f.input("a").labels(), ["app|ab"]);
    f.completion.add_cell_resource_path("/rows/");
    assert_eq!(f.input(" a").labels(), ["added|ab"]);
}

#[gtk::test]
fn markup_is_shown_literally() {
    let f = Fixture::words(&["<b>Al</b> & Co %s"]);
    assert_eq!(f.input("<b").labels(), ["<b>Al</b> & Co %s"]);
    assert_eq!(f.highlighted(), ["<b"]);
    f.accept().expect_text("<b>Al</b> & Co %s‸");
}

#[gtk::test]
fn the_ui_files_in_the_manual_work() {
    let xml =
        |page: &'static str| page.split("```").find_map(|part| part.strip_prefix("xml\n")).unwrap();
    with_folder(|folder| {
        fs::write(folder.join("person.ui"), xml(include_str!("../../docs/cells.md"))).unwrap();
        assert_eq!(row("person", folder), ("ab|".into(), vec![]));
    });
    let view = xml(include_str!("../../docs/subclassing.md"));
    let objects = gtk::Builder::from_string(&format!("<interface>{view}</interface>")).objects();
    let completion = objects.iter().find_map(|object| object.downcast_ref::<Completion>()).unwrap();
    assert_eq!((completion.visible_rows(), completion.sources().len()), (6, 2));
}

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
