//! Snippets in a plain text view, and an item's own range and edits.

use crate::harness::*;

fn with_snippet(snippet: &str) -> Fixture {
    let [item, inner] = ["s", "g"].map(Item::new);
    item.set_snippet(Some(snippet));
    inner.set_snippet(Some("g(${1:x})"));
    Fixture::source(&Source::new(&store(&[item, inner, Item::new("xylophone")])))
}

#[track_caller]
fn expect_stop(f: &Fixture, text: &str, selected: &str) {
    assert_eq!((f.text().replace('‸', ""), f.view.marked()), (text.into(), selected.into()));
}

#[gtk::test]
fn tab_goes_from_stop_to_stop_and_escape_leaves() {
    let f = with_snippet("f(${3:b}, ${1:a}) ${0:end}");
    expect_stop(f.press("s Return"), "f(b, a) end", "a");
    expect_stop(f.press("1 Tab"), "f(b, 1) end", "b");
    expect_stop(f.press("shift+Tab shift+Tab"), "f(b, 1) end", "1");
    expect_stop(f.press("Tab Tab"), "f(b, 1) end", "end");
    f.press("Tab").expect_text("f(b, 1) \t‸");
    f.set("").press("s Return Escape Tab").expect_text("f(b, \t‸) end");
    f.set("a ").press("s Return Home Tab").expect_text("\t‸a f(b, a) end");
}

#[gtk::test]
fn mirrors_follow_each_key_and_are_undone_with_it() {
    let f = with_snippet("$1 ${1:i}$1${2:b}$2;");
    f.press("s Return k").expect_text("k k‸kbb;").press("l").expect_text("kl kl‸klbb;");
    expect_stop(f.press("ctrl+z"), "k kkbb;", "");
    f.press("Tab BackSpace z").expect_text("k kkz‸z;").press("Tab").expect_text("k kkzz;‸");
    f.set("").press("s Return ctrl+z").expect_text("s‸").press("Tab").expect_text("s\t‸");
}

#[gtk::test]
fn the_list_and_other_snippets_work_inside_a_stop() {
    let f = with_snippet("$1 = ${1:a} ${2:b}");
    f.press("s Return x")
        .expect_rows(&["xylophone"])
        .press("Return")
        .expect_text("xylophone = xylophone‸ b");
    expect_stop(f.press("Tab g Return"), "xylophone = xylophone g(x)", "x");
    f.press("1 Tab").expect_text("xylophone = xylophone g(1)‸");
}

#[gtk::test]
fn typing_over_a_stop_takes_the_ones_inside_it_along() {
    let f = with_snippet("f(${1:a, ${2:b}}) ${3:c}");
    expect_stop(f.press("s Return Tab"), "f(a, b) c", "b");
    expect_stop(f.press("shift+Tab 1 Tab"), "f(1) c", "c");
}

#[gtk::test]
fn choices_show_in_the_list() {
    let f = with_snippet("${1|let,const|} ${2|a,b|}=$2");
    let accepted = f.accepted();
    f.press("s Return").expect_rows(&["let", "const"]).press("Down Tab").expect_rows(&["a", "b"]);
    f.press("Down Return").expect_text("const b‸=b").expect_closed();
    f.set("")
        .press("s Return Return")
        .expect_text("let‸ a=a")
        .press("Tab z")
        .expect_text("let z‸=z")
        .expect_closed();
    assert_eq!(accepted.all(), ["s", "s"]);
}

#[gtk::test]
fn lines_are_indented_like_the_first_and_a_malformed_snippet_is_text() {
    let f = with_snippet("\\\\begin {\n\t$0$TM_LINE_NUMBER\n}");
    f.set("\n\t").press("s Return").expect_text("\n\t\\begin {\n\t\t‸2\n\t}");
    f.set("  ").press("s Return").expect_text("  \\begin {\n      ‸1\n  }");
    drop(f);
    with_snippet("f(${1:a").press("s Return").expect_text("f(${1:a‸");
}

#[gtk::test]
fn any_source_can_give_an_item_a_range_and_further_edits() {
    let (slow, selected) = (Slow::new(), Log::default());
    let seen = selected.clone();
    slow.connect_item_selected(move |_, _, item| seen.push(key_of(item)));
    let f = Fixture::source(&slow);
    f.set("< ‸> z").input("a");
    let ((context, list), item) = (slow.request("a"), Item::new("abc"));
    item.set_range(&context, 1..4);
    [(0..0, "1"), (0..0, "2"), (1..1, "3"), (5..6, "y"), (2..3, "overlaps"), (9..12, "outside")]
        .into_iter()
        .for_each(|(range, text)| item.add_edit(&context, range, text));
    list.extend(&[item]);
    list.finish();
    f.input("b").accept().expect_text("12<3abc‸ y").press("ctrl+z");
    assert_eq!((f.text().replace('‸', ""), selected.all()), ("< ab> z".into(), vec!["abc".into()]));
}

#[gtk::test]
fn a_snippets_own_closing_text_is_typed_over() {
    let f = with_snippet("f(${1:a}, ${2:b})$0");
    f.press("s Return").view.emit_backspace();
    expect_stop(f.input("h(1, \",\"), "), "f(h(1, \",\"), b)", "b");
    f.press("2 parenright semicolon Tab").expect_text("f(h(1, \",\"), 2);\t‸");
}

#[gtk::test]
fn a_choice_keeps_its_value_and_typing_narrows_the_choices() {
    let f = with_snippet("${1|let,const,continue|} ${2:name}");
    f.press("s Return Down Tab shift+Tab").expect_selected("const");
    expect_stop(f.press("Tab"), "const name", "name");
    f.set("").press("s Return c o").expect_rows(&["const", "continue"]);
    expect_stop(f.press("Down Tab"), "continue name", "name");
}

#[gtk::test]
fn tab_goes_on_from_the_caret() {
    let f = with_snippet("pow($1, $2)$0");
    f.press("s Return a Right Right b Tab").expect_text("pow(a, b)‸");
    f.set("").press("s Return a Right Tab").expect_text("pow(a, ‸)");
}

#[gtk::test]
fn mirrors_of_mirrors_and_transforms_follow_each_key() {
    let f = with_snippet("for (${1:item} of ${2:${1}s}) use($2) set${1/(.*)/${1:/capitalize}/}");
    expect_stop(f.press("s Return"), "for (item of items) use(items) setItem", "item");
    f.press("r o w").expect_text("for (row‸ of rows) use(rows) setRow");
    drop(f);
    let f = with_snippet("${1:a$2} ${2:b$1}");
    assert!(f.press("s Return Tab k k k").text().len() < 10_000);
}

#[gtk::test]
fn an_unknown_variable_is_a_placeholder() {
    expect_stop(with_snippet("\\$EMAIL $WHO ${1:a}").press("s Return Tab"), "$EMAIL WHO a", "WHO");
}

#[gtk::test]
fn the_stops_to_come_are_marked_with_no_tag() {
    let f = with_snippet("${1:a} ${2:bbbb}");
    let pixels = || {
        let (snapshot, renderer) = (gtk::Snapshot::new(), f.window.renderer().unwrap());
        gtk::WidgetPaintable::new(Some(&f.view)).snapshot(
            &snapshot,
            f.view.width().into(),
            f.view.height().into(),
        );
        renderer.render_texture(snapshot.to_node().unwrap(), None).save_to_png_bytes()
    };
    f.press("s Return k");
    let marked = pixels();
    assert_eq!(f.buffer().tag_table().size(), 0);
    f.press("Escape");
    let left = pixels();
    f.set("k‸ bbbb");
    assert!(marked != left && left == pixels());
}

#[gtk::test]
fn a_snippets_own_text_is_typed_over_whatever_the_spacing() {
    for (snippet, typed, result) in [
        ("add(${1:a}, ${2:b})", "1,2);", "add(1,2);‸"),
        ("add(${1:a}, ${2:b})", "1, 2);", "add(1, 2);‸"),
        ("add( ${1:a} , ${2:b} )", "1,23)", "add( 1,23)‸"),
        ("f(${1:a}, ${2:b}) $2", "1,23", "f(1,23‸) 23"),
        ("display: $0;", "flex;", "display: flex;‸"),
        ("f($0);", "g(a));", "f(g(a));‸"),
    ] {
        let item = Item::new("s");
        item.set_snippet(Some(snippet));
        let f = Fixture::source(&Source::new(&store(&[item])));
        f.input("s").accept();
        for letter in typed.chars() {
            f.buffer().delete_selection(true, true);
            f.input(&letter.to_string());
        }
        f.expect_text(result);
    }
}
