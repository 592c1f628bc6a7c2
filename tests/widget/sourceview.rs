//! A completion on a GtkSourceView.

#[path = "../../benches/keystroke/peer.rs"]
mod peer;

use sourceview5::prelude::*;

use crate::harness::*;

fn editor(items: &impl IsA<gio::ListModel>) -> (Source, Fixture) {
    sourceview5::init();
    let language = sourceview5::LanguageManager::default().language("c").unwrap();
    let view = sourceview5::View::with_buffer(&sourceview5::Buffer::with_language(&language));
    let (source, fixture) = (Source::new(items), Fixture::new(&view));
    fixture.completion.add_source(&source);
    (source, fixture)
}

#[gtk::test]
fn code_only_sources_stay_out_of_comments_and_strings() {
    let (source, f) = editor(&strings(&["while"]));
    f.input("// w").expect_rows(&["while"]);
    source.set_code_only(true);
    for text in ["// ", "/* a\n ‸ */", "x = \"a ‸\";", "x = \"a "] {
        f.set(text).input("w").expect_closed();
    }
    f.set("/* a */ \"b\" ").input("w").expect_rows(&["while"]);
}

#[gtk::test]
fn in_a_comment_or_a_string_only_a_markers_row_is_preselected() {
    let (_, f) = editor(&strings(&["async"]));
    f.completion.add_source(&MarkerSource::new("@", &strings(&["param"])));
    for before in ["// this is ", "/* x\n ", "s = \"this is "] {
        f.set(before).input("a").expect_rows(&["async"]).press("Return");
        f.expect_text(&format!("{before}a\n‸"));
    }
    f.set("// ").input("@p").press("Return").expect_text("// @param ‸");
    f.set("/* */ ").input("a").press("Return").expect_text("/* */ async‸");
}

#[gtk::test]
fn tab_goes_to_a_snippets_next_placeholder_even_with_the_list_open() {
    let call = Item::new("f");
    call.set_snippet(Some("f(${1:a}, ${2:b})"));
    let (_, f) = editor(&store(&[call, Item::new("xs")]));
    f.completion.add_source(&{
        let after_bracket = MarkerSource::new("(", &strings(&["xs"]));
        after_bracket.set_placement(MarkerPlacement::Anywhere);
        after_bracket
    });
    let selection =
        || f.buffer().selection_bounds().map(|(start, end)| start.text(&end).to_string());
    f.press("f Return");
    assert_eq!(selection().as_deref(), Some("a"), "{}", f.text());
    f.press("x").expect_rows(&["xs"]).press("Tab").expect_closed();
    assert_eq!((f.text().replace('‸', ""), selection().unwrap()), ("f(x, b)".into(), "b".into()));
    f.press("x Return");
    assert_eq!(f.text().replace('‸', ""), "f(x, xs)");
    f.set("").press("x Tab").expect_text("xs‸");
    assert!(!f.view.property::<bool>("enable-snippets"));
}

#[gtk::test]
fn a_snippet_is_one_undo_step() {
    let call = Item::new("for");
    call.set_snippet(Some("for (${1:i}) {\n\t$0\n}"));
    let (_, f) = editor(&store(&[call]));
    assert!(f.press("f o Return").text().contains('{'));
    f.press("ctrl+z").expect_text("fo‸");
}

#[gtk::test]
fn the_built_in_completion_never_shows_beside_ours() {
    let (_, f) = editor(&strings(&["hello"]));
    let theirs = f.view.downcast_ref::<sourceview5::View>().unwrap().completion();
    theirs.add_provider(&peer::Provider::new(&["helium", "worldly"]));
    let lists = || descendants::<gtk::Popover>(&f.view).iter().filter(|it| it.is_mapped()).count();
    f.press("w o r");
    expect(lists, 1);
    assert!(!f.completion.active(), "theirs shows where we have nothing");
    for keys in ["Escape space h e", "l", "ctrl+space"] {
        f.press(keys).expect_rows(&["hello"]).settle();
        assert_eq!(lists(), 1, "{keys}");
    }
}

#[gtk::test]
fn code_only_works_with_highlighting_off() {
    let (source, f) = editor(&strings(&["while"]));
    source.set_code_only(true);
    f.buffer().set_property("highlight-syntax", false);
    for text in ["// ", "x = \"a ", "/* "] {
        f.set(text).press("w").expect_closed();
        // Both keys arrive before the buffer has had an idle moment.
        ["h", "Return"].into_iter().for_each(xtest::key);
        f.await_input();
        assert_eq!(f.text(), format!("{text}wh\n‸"));
        // The app accepts, as from a key handler of its own.
        f.set(text).press("w");
        f.buffer().insert_interactive_at_cursor("h", true);
        assert!(!f.completion.accept());
        f.settle();
        assert_eq!(f.expect_closed().text(), format!("{text}wh‸"));
    }
    f.set("/* a */ ").press("w").expect_rows(&["while"]);
    // A source that completes in comments too has nothing to wait for.
    source.set_code_only(false);
    f.set("// ").settle();
    f.buffer().insert_interactive_at_cursor("w", true);
    assert!(f.completion.accept());
    assert_eq!(f.text(), "// while‸");
}

#[gtk::test]
fn the_buffer_can_be_replaced_inside_a_snippet() {
    let call = Item::new("f");
    call.set_snippet(Some("f(${1:a}, ${2:b})"));
    let (_, f) = editor(&store(&[call]));
    for _ in 0..2 {
        f.press("f Return").view.set_buffer(Some(&sourceview5::Buffer::new(None)));
        wait_for(|| !f.view.property::<bool>("enable-snippets"));
        f.press("Tab").expect_text("\t‸");
    }
}

#[gtk::test]
fn in_code_an_apostrophe_is_a_quote() {
    let (_, f) = editor(&strings(&[]));
    f.completion.add_source(&WordSource::new());
    f.set("prefix'abc' ").input("pre").expect_rows(&["prefix"]);
}

#[gtk::test]
fn a_snippet_with_gtksourceviews_own_filters_is_left_to_that() {
    let call = Item::new("f");
    call.set_snippet(Some("${1:a} ${$1|upper}$0"));
    let (_, f) = editor(&store(&[call]));
    assert_eq!(f.press("f Return b Tab").text(), "b B‸");
    wait_for(|| !f.view.property::<bool>("enable-snippets"));
    f.press("space f Return").view.set_buffer(Some(&sourceview5::Buffer::new(None)));
    wait_for(|| !f.view.property::<bool>("enable-snippets"));
}

#[gtk::test]
fn an_escaped_variable_of_gtksourceviews_is_text() {
    let call = Item::new("f");
    call.set_snippet(Some("echo \\$EMAIL"));
    editor(&store(&[call])).1.press("f Return").expect_text("echo $EMAIL‸");
}

#[gtk::test]
fn a_name_that_only_looks_like_one_of_its_variables_is_a_stop() {
    sourceview5::init();
    for (snippet, left) in [
        ("float ${NAME}(void);", "float z‸(void);"),
        ("$NAMESPACE::x", "z‸::x"),
        ("$EMAIL_TO; a|lower}", "z‸; a|lower}"),
        ("disk ${label} is my-${label}", "disk z‸ is my-z"),
    ] {
        let f = Fixture::new(&sourceview5::View::new());
        f.completion.add_source(&Source::new(&store(&[Item::builder()
            .key("abc")
            .snippet(snippet)
            .build()])));
        f.input("a").accept().press("z").expect_text(left);
    }
}
