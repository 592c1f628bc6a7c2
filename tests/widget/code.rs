//! What Enter does in code, and how an editor drives its server. The server is a scripted one.

use serde_json::{Value, json};

use crate::{
    harness::*,
    language_server::{Served, edit},
};

fn offering(list: Value) -> Served {
    Served::ready(json!({ "list": list, "log all": true }))
}

/// Types, waits for the reply, and presses Enter.
fn enter(s: &Served, before: &str, typed: &str) -> String {
    s.f.set(before).input(typed);
    wait_for(|| !s.f.completion.loading());
    s.f.press("Return").text()
}

#[gtk::test]
fn enter_takes_only_the_start_of_a_name_in_code() {
    let template =
        json!({ "label": "do", "kind": 14, "insertText": "do {\n\t$0\n}", "insertTextFormat": 2 });
    let call =
        json!({ "label": "puts(s)", "kind": 3, "insertText": "puts($1)", "insertTextFormat": 2 });
    let s = offering(
        json!([template, call, { "label": "double" }, { "label": "Error" }, { "label": "big_sum" }]),
    );
    for line in ["# we dou", "/* dou", "\"dou", "a.", "do", "err", "sum", "f = puts", "dou = dou"] {
        assert_eq!(enter(&s, "", line), format!("{line}\n‸"));
    }
    for (line, result) in
        [("/* a */ dou", "/* a */ double‸"), ("a.Er", "a.Error‸"), ("puts", "puts(‸)")]
    {
        assert_eq!(enter(&s, "", line), result);
    }
    s.f.set("").input("# sum").expect_rows(&["big_sum"]).press("Tab").expect_text("# big_sum‸");
    s.f.set("")
        .input("do")
        .expect_rows(&["do", "double"])
        .press("Down Up Return")
        .expect_text("do {\n\t‸\n}");
}

#[gtk::test]
fn a_line_break_gets_no_import_later() {
    let resolved = json!({ "additionalTextEdits": [edit(0, 0, 0, "import path\n")] });
    let s = Served::ready(
        json!({ "list": [{ "label": "path" }], "resolved": resolved, "hold": "completionItem/resolve" }),
    );
    assert_eq!(enter(&s, "", "path"), "path\n‸");
    s.release();
    s.f.input("p").expect_rows(&["path"]).expect_text("path\np‸");
}

#[gtk::test]
fn an_item_has_all_the_text_of_its_range_and_doubles_none() {
    let s = offering(json!([{ "label": "text", "textEdit": edit(0, 2, 7, "text") }]));
    s.f.set("a=\"tex\"").completion.show();
    wait_for(|| !s.f.completion.loading());
    s.f.expect_closed();
    drop(s);
    let s =
        offering(json!([{ "label": "tooltip" }, { "label": "margin-top" }, { "label": "@media" }]));
    assert_eq!([enter(&s, "margin-", "t"), enter(&s, "@", "med")], ["margin-top‸", "@media‸"]);
    s.f.completion.sources()[0].set_property("word-characters", "-");
    s.f.set("").input("m-t").expect_rows(&["margin-top"]);
}

#[gtk::test]
fn an_import_does_not_pass_a_local_that_the_server_ranks_higher() {
    let import = json!({ "label": "num", "sortText": "2", "additionalTextEdits": [edit(0, 0, 0, "use num;")] });
    let s = offering(json!([import, { "label": "number", "sortText": "1" }]));
    assert_eq!(enter(&s, "f(", "num"), "f(number‸");
}

#[gtk::test]
fn only_the_name_in_a_row_is_bold() {
    let s = offering(json!([{ "label": "sprintf(pf, args)" }]));
    assert_eq!(s.f.input("pf").expect_rows(&["sprintf(pf, args)"]).highlighted(), ["p", "f"]);
}

#[gtk::test]
fn a_server_with_nothing_yet_is_asked_again() {
    let s = Served::ready(json!({ "first": [null], "list": [{ "label": "push" }] }));
    s.f.input("v").set("v").input(".");
    wait_for(|| !s.f.completion.loading());
    s.f.input("pu").expect_rows(&["push"]);
    drop(s);
    let s = Served::ready(json!({ "first": [[]], "list": [{ "label": "push" }] }));
    s.f.set("v").input(".");
    wait_for(|| !s.f.completion.loading());
    s.f.input("pu").expect_rows(&["push"]);
}

#[gtk::test]
fn lines_get_the_buffers_ends_and_the_indentation_that_the_item_asks_for() {
    let lines = |label: &str, mode| json!({ "label": label, "insertText": "a$1\nb", "insertTextMode": mode });
    let s = offering(json!([lines("plain", Value::Null), lines("raw", json!(1))]));
    assert_eq!(enter(&s, "x\r\n  ", "pl"), "x\r\n  a$1\r\n  b‸");
    assert_eq!(enter(&s, "  ‸\nx", "ra"), "  a$1\nb‸\nx");
}

#[gtk::test]
fn a_file_is_one_document_until_its_last_source_is_removed() {
    let s = offering(json!([{ "label": "abc" }]));
    let count = |method: &str| s.logged(&format!("heard textDocument/{method}")).len();
    let (first, file) = (s.f.completion.sources().remove(0), gio::File::for_path("/a.txt"));
    s.f.input("a").expect_rows(&["abc"]).accept();
    // A split view with the same source, and a tab that is opened again with a new buffer.
    let split = Fixture::new(&gtk::TextView::with_buffer(&s.f.buffer()));
    split.completion.add_source(&first);
    split.input(" a").expect_rows(&["abc"]);
    let again = LanguageServerSource::new(&s.server, &file, "text");
    let tab = Fixture::source(&again);
    tab.input("x a").expect_rows(&["abc"]);
    s.f.completion.remove_source(&first);
    split.completion.detach();
    tab.input(" a").expect_rows(&["abc"]);
    assert_eq!(
        s.asked().into_iter().filter(|it| it.ends_with("a‸")).collect::<Vec<_>>(),
        ["1 a‸", "1 abc a‸", "1 x a‸", "1 x a a‸"]
    );
    assert_eq!([count("didOpen"), count("didClose")], [1, 0]);
    tab.completion.remove_source(&again);
    expect(|| count("didClose"), 1);
}

#[gtk::test]
fn an_editor_can_drive_its_server() {
    let sections = json!([{ "section": "a.b" }, { "section": "c.d" }, { "section": "e" }]);
    let s = Served::ready(json!({ "sections": sections, "log all": true }));
    let heard = |method: &str| s.logged(&format!("heard {method} "));
    s.f.input("a");
    s.server.set_settings(Some(r#"{ "a": 3 }"#));
    s.f.completion.sources()[0].downcast_ref::<LanguageServerSource>().unwrap().did_save();
    assert_eq!(warnings_of(|| s.server.send_notification("own/note", "{")).len(), 1);
    s.server.send_notification("own/note", "[1]");
    expect(|| heard("own/note"), ["[1]"]);
    assert!(heard("initialize")[0].contains(r#""initializationOptions": {"fast": true}"#));
    assert_eq!([s.logged("colour"), s.logged("answered")], [["a=b"], ["[1, 2, null]"]]);
    assert_eq!(
        heard("workspace/didChangeConfiguration"),
        [r#"{"settings": {"a": {"b": 1}, "c.d": 2}}"#, r#"{"settings": {"a": 3}}"#]
    );
    assert_eq!(
        [heard("textDocument/didSave").len(), heard("workspace/didChangeWatchedFiles").len()],
        [1, 1]
    );
}
