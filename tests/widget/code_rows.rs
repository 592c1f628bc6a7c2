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

#[gtk::test]
fn enter_leaves_a_line_that_may_be_finished() {
    let call =
        json!([{ "label": "done", "kind": 3, "insertText": "done($1)", "insertTextFormat": 2 }]);
    let shell = json!([{ "label": "add-apt-repository" }, { "label": "node" }]);
    for (language, list, before, typed) in [
        ("c", json!([{ "label": "FILE", "textEdit": edit(0, 9, 9, "FILE") }]), "int y = ", "WIDTH"),
        ("c", json!([{ "label": "FILE", "textEdit": edit(0, 9, 9, "FILE") }]), "int y = ", "W"),
        ("shellscript", shell.clone(), "git ", "add"),
        ("shellscript", shell.clone(), "", "add"),
        ("shellscript", shell.clone(), "DEBUG=", "no"),
        ("lua", json!([{ "label": "then .. end" }]), "if x ", "then"),
        ("c", call.clone(), "f t[] = {\n  a, // first\n  ", "done"),
        ("c", call, "f t[] = {\n  a,\n#ifdef X\n  ", "done"),
    ] {
        let s = Served::ready(json!({ "list": list, "language": language }));
        assert_eq!(enter(&s, before, typed), format!("{before}{typed}\n‸"));
    }
    let s = Served::ready(json!({ "list": shell, "language": "shellscript" }));
    assert_eq!([enter(&s, "a | ", "no"), enter(&s, "a $", "no")], ["a | node‸", "a $node‸"]);
}

#[gtk::test]
fn a_message_that_cannot_be_read_fails_only_its_own_request() {
    let s = Served::ready(
        json!({ "first": [[{ "label": "BROKEN" }]], "list": [{ "label": "abHALF" }] }),
    );
    s.f.input("a");
    expect(|| s.errors.all(), ["The language server’s reply cannot be read"]);
    s.f.input(" a").expect_rows(&["ab\u{fffd}"]);
    assert_eq!(s.logged("pid").len(), 1);
}

#[gtk::test]
fn an_overtaken_request_is_asked_again_and_a_command_follows_the_accept() {
    for overtaken in ["textDocument/completion", "completionItem/resolve"] {
        let command = |name: &str| json!({ "label": name, "kind": 20, "command": { "command": name, "arguments": [1] } });
        let s = Served::ready(json!({
            "list": [command("known"), command("other")], "overtaken": overtaken, "log all": true,
            "resolved": { "additionalTextEdits": [edit(0, 0, 0, "use;")] },
            "capabilities": { "executeCommandProvider": { "commands": ["known"] } },
        }));
        s.f.set(" ").input("ot").expect_rows(&["other"]).accept().expect_text("use; other‸");
        s.f.input(" k").expect_rows(&["known"]);
        assert_eq!(
            s.f.completion.selected_item().unwrap().property::<String>("kind"),
            "enum-member"
        );
        s.f.accept();
        expect(
            || s.logged("heard workspace/executeCommand"),
            [r#"{"arguments": [1], "command": "known"}"#],
        );
        assert!(
            s.errors.all().is_empty()
                && s.logged("heard initialize ")[0].contains(r#""processId": null"#)
        );
    }
}

#[gtk::test]
fn every_tab_is_opened_again_and_nothing_follows_the_shutdown() {
    let s = Served::ready(json!({ "log all": true, "hold": "shutdown" }));
    let other = Fixture::source(&LanguageServerSource::new(
        &s.server,
        &gio::File::for_path("/b.txt"),
        "text",
    ));
    s.f.window.present();
    [&other, &s.f].into_iter().for_each(|f| {
        f.window.present();
        wait_for(|| f.window.is_active());
        f.input("a");
    });
    expect(|| s.logged("heard textDocument/didOpen").len(), 2);
    std::process::Command::new("sh")
        .args(["-c", &format!("kill {}", s.logged("pid")[0])])
        .status()
        .unwrap();
    expect(|| s.logged("heard textDocument/didOpen").len(), 4);
    s.server.stop();
    s.f.input("b");
    drop(other);
    expect(|| s.logged("heard exit").len(), 1);
    let heard = s.logged("heard");
    assert!(heard[heard.len() - 2].starts_with("shutdown"), "{heard:?}");

    let s = Served::ready(
        json!({ "log all": true, "sync": { "change": 1 }, "list": [{ "label": "ab" }] }),
    );
    s.f.input("a").expect_rows(&["ab"]);
    assert!(s.logged("heard textDocument/didOpen").is_empty());
}

#[gtk::test]
fn a_range_may_take_the_indentation_and_a_name_may_have_a_sign() {
    let s = offering(json!([{ "label": "public", "textEdit": edit(0, 0, 2, "public:") }]));
    assert_eq!(enter(&s, "\t", "pub"), "public:‸");
    let list = json!([{ "label": "#secret", "filterText": "secret", "textEdit": edit(0, 5, 7, "#secret") }]);
    let s = Served::ready(json!({ "list": list, "language": "typescript" }));
    assert_eq!(enter(&s, "this.#", "se"), "this.#secret‸");
}

#[gtk::test]
fn without_a_highlighter_a_comment_has_a_list_with_no_row_selected() {
    let s = Served::ready(json!({ "list": [{ "label": "abs" }], "language": "javascript" }));
    for before in ["s.replace(/\\/*$/, \"\");\n", "// this is ", "/* "] {
        s.f.set(before)
            .input("a")
            .expect_rows(&["abs"])
            .press("Return")
            .expect_text(&format!("{before}a\n‸"));
    }
}

#[cfg(feature = "sourceview")]
#[gtk::test]
fn a_highlighter_keeps_the_list_out_of_a_comment_until_it_is_asked_for() {
    let s = Served::ready(json!({ "list": [{ "label": "abs" }], "language": "python" }));
    sourceview5::init();
    let python = sourceview5::LanguageManager::default().language("python3").unwrap();
    s.f.view.set_buffer(Some(&sourceview5::Buffer::with_language(&python)));
    s.f.input("# this is a").expect_closed();
    assert!(s.asked().is_empty());
    s.f.press("ctrl+space").expect_rows(&["abs"]).input("b").expect_rows(&["abs"]);
    s.f.input(" os.a").expect_rows(&["abs"]).input("\n'a").expect_rows(&["abs"]);
}

#[gtk::test]
fn rows_that_score_alike_follow_the_server_and_then_the_text() {
    let ranked = |name: &str, rank: &str| json!({ "label": name, "sortText": rank });
    let s = offering(json!([ranked("_add_action", "z"), ranked("add_argument", "a")]));
    s.f.input("aa").expect_rows(&["add_argument", "_add_action"]);
    let s = offering(json!(["tabs", "target", "total"].map(|name| ranked(name, "1"))));
    s.f.set("total\n").input("t").expect_rows(&["total", "tabs", "target"]);
}

#[gtk::test]
fn a_command_that_only_a_late_resolve_brings_is_run() {
    let s = Served::ready(json!({
        "list": [{ "label": "abs" }], "hold": "completionItem/resolve",
        "resolved": { "command": { "command": "note" } },
        "capabilities": { "executeCommandProvider": { "commands": ["note"] } },
    }));
    s.f.press("a").expect_rows(&["abs"]).press("Return").expect_text("abs‸");
    expect(|| s.logged("resolve").len(), 1);
    s.release();
    expect(|| s.logged("workspace/executeCommand").len(), 1);
}
