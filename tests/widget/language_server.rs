//! The language-server source, against a scripted server.

use serde_json::{Value, json};

use crate::harness::*;

pub struct Served {
    pub f: Fixture,
    pub server: LanguageServer,
    log: std::path::PathBuf,
    pub errors: Log,
}

impl Served {
    pub fn new(script: Value) -> Self {
        let log = glib::user_runtime_dir().join(glib::uuid_string_random());
        let program = include_str!("language_server.py");
        Self::running(
            &["/usr/bin/python3", "-c", program, log.to_str().unwrap(), &script.to_string()],
            &log,
        )
    }

    fn running(argv: &[&str], log: &std::path::Path) -> Self {
        let (server, errors) =
            (LanguageServer::new(argv, &gio::File::for_path("/")), Log::default());
        if argv.last().is_some_and(|script| script.contains("impatient")) {
            server.set_timeout(200);
        }
        if argv.last().is_some_and(|script| script.contains("sections")) {
            server.set_initialization_options(Some(r#"{ "fast": true }"#));
            server.set_settings(Some(r#"{ "a": { "b": 1 }, "c.d": 2 }"#));
            server.set_environment(vec!["COLOUR=a=b".to_owned(), "malformed".into()]);
        }
        let f =
            Fixture::source(&LanguageServerSource::new(
                &server,
                &gio::File::for_path("/a.txt"),
                argv.last()
                    .and_then(|it| serde_json::from_str::<Value>(it).ok())
                    .unwrap_or_default()["language"]
                    .as_str()
                    .unwrap_or("text"),
            ));
        let seen = errors.clone();
        f.completion.connect_source_failed(move |_, _, error| seen.push(error));
        Self { f, server, log: log.into(), errors }
    }

    pub fn ready(script: Value) -> Self {
        let served = Self::new(script);
        expect(|| served.server.state(), LanguageServerState::Running);
        served
    }

    /// The rest of each line of the log that starts with `word`.
    pub fn logged(&self, word: &str) -> Vec<String> {
        let log = std::fs::read_to_string(&self.log).unwrap_or_default();
        log.lines().filter_map(|line| Some(line.strip_prefix(word)?.trim().into())).collect()
    }

    /// The trigger kind and the server's text, with the caret, of each request.
    pub fn asked(&self) -> Vec<String> {
        let decode = |line: String| {
            let bytes = (2..line.len() - 1)
                .step_by(2)
                .map(|at| u8::from_str_radix(&line[at..at + 2], 16).unwrap());
            format!("{}{}", &line[..2], String::from_utf8_lossy(&bytes.collect::<Vec<_>>()))
        };
        self.logged("asked").into_iter().map(decode).collect()
    }

    pub fn release(&self) {
        let kill = format!("kill -USR1 {}", self.logged("pid")[0]);
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

pub fn edit(line: u32, start: u32, end: u32, text: &str) -> Value {
    json!({ "range": range(line, start, end), "newText": text })
}

#[gtk::test]
fn a_slow_reply_serves_what_was_typed_meanwhile() {
    let list = json!([{ "label": "qux" }, { "label": " bar", "textEdit": edit(0, 5, 5, "bar") }, 7, { "label": 7 }]);
    let s = Served::ready(json!({ "list": list, "hold": "textDocument/completion" }));
    s.f.set("foo:‸;").input(":ba");
    expect(|| s.asked(), ["2 foo::‸;"]);
    s.release();
    s.f.expect_rows(&["bar"]).input("r").backspace().accept().expect_text("foo::bar‸;");
    assert_eq!((s.asked().len(), s.logged("answered")), (1, vec!["[null, null]".into()]));
    s.f.set("").press("x");
    expect(|| s.asked().len(), 2);
    s.f.press("Escape");
    expect(|| s.logged("$/cancelRequest").len(), 1);
}

#[gtk::test]
fn an_incomplete_list_is_asked_for_again_and_stays_meanwhile() {
    let items = json!([{ "label": "abz", "sortText": "1" }, { "label": "abc", "sortText": "2" }]);
    let list = json!({ "isIncomplete": true, "items": items });
    let s = Served::ready(json!({ "list": list, "hold": "textDocument/completion" }));
    s.f.input("ab");
    expect(|| s.asked(), ["1 a‸"]);
    s.release();
    expect(|| s.asked(), ["1 a‸", "3 ab‸"]);
    s.f.expect_rows(&["abz", "abc"]).input("c").expect_rows(&["abc"]);
}

#[gtk::test]
fn each_item_has_its_own_range_or_the_lists() {
    let both = json!({ "insert": range(1, 4, 5), "replace": range(1, 4, 8), "newText": "ab4" });
    let items = json!([
        { "label": "a1", "textEditText": "one(${1:x})", "insertTextFormat": 2 },
        { "label": "a2", "insertText": "ignored" },
        { "label": "a3", "filterText": ".a3", "textEdit": edit(1, 3, 6, "->a3") },
        { "label": "a4", "textEdit": both, "data": "own" },
    ]);
    let list =
        json!({ "itemDefaults": { "editRange": range(1, 4, 5), "data": "all" }, "items": items });
    let s = Served::ready(json!({ "list": list, "resolved": {} }));
    let results = [".one(x‸)z-y", ".a2‸z-y", "->a3‸-y", ".ab4‸z-y", ".ab4‸"];
    for (row, result) in results.into_iter().enumerate() {
        s.f.completion.set_replace_word(row == 4);
        s.f.set("\n😀p.‸z-y").input("a").expect_rows(&["a1", "a2", "a3", "a4"]);
        s.f.completion.set_selected(row.min(3) as u32);
        s.f.accept().expect_text(&format!("\n😀p{result}"));
    }
    expect(|| ["\"all\"", "\"own\""].map(|it| s.logged("resolve").contains(&it.into())), [true; 2]);
}

#[gtk::test]
fn the_server_has_the_buffers_text_in_every_encoding() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (encoding, sync, paragraphs) in
        [("utf-8", 2, 0), ("utf-16", 2, 1), ("utf-16", 2, 0), ("utf-32", 2, 0), ("utf-16", 1, 0)]
    {
        let s = Served::ready(json!({ "encoding": encoding, "sync": sync }));
        let pieces = &["a", "é", "😀", "\n", "\r\n", "\r", " ", "\u{2029}"][..7 + paragraphs];
        for _ in 0..25 {
            let (buffer, text) =
                (s.f.buffer(), rng.choose_multiple(pieces.iter().copied(), 3).concat());
            let [mut start, mut end] =
                [(); 2].map(|()| buffer.iter_at_offset(rng.i32(0..=buffer.char_count())));
            // GTK cannot have its caret between a CR and an LF.
            buffer.place_cursor(&buffer.start_iter());
            match rng.u8(..5) {
                0 => buffer.delete(&mut start, &mut end),
                1 => drop(buffer.create_child_anchor(&mut start)),
                _ => buffer.insert(&mut start, &text),
            }
            buffer.insert(&mut start, " ");
            buffer.place_cursor(&start);
            s.f.completion.show();
            expect(|| s.asked().pop(), Some(format!("1 {}", s.f.text())));
        }
    }
}

#[gtk::test]
fn imports_are_applied_once_and_in_the_same_undo_step() {
    let imports = json!({ "additionalTextEdits": [edit(0, 0, 0, "use a;\n")] });
    let mut at_once = imports.clone();
    at_once["label"] = "abc".into();
    let (list, resolve) = (json!([{ "label": "abc" }]), "completionItem/resolve");
    for script in [
        json!({ "list": [at_once], "resolved": imports }),
        json!({ "list": list, "resolved": imports, "hold": resolve }),
    ] {
        let s = Served::ready(script);
        for (round, before) in ["", "x\n"].into_iter().enumerate() {
            s.f.set(before).press("a").expect_rows(&["abc"]).press("Return");
            expect(|| s.logged("resolve").len(), round + 1);
            s.release();
            s.f.expect_text(&format!("use a;\n{before}abc‸")).press("ctrl+z");
            assert_eq!(s.f.text().replace('‸', ""), format!("{before}a"));
        }
        s.f.set("x\n").press("a").expect_rows(&["abc"]).press("Return semicolon");
        expect(|| s.logged("resolve").len(), 3);
        s.release();
        s.f.expect_text("use a;\nx\nabc;‸");
    }
}

#[gtk::test]
fn late_imports_are_redone_with_their_item_and_never_come_for_one_that_has_gone() {
    let imports = json!({ "additionalTextEdits": [edit(0, 0, 0, "use a;\n")] });
    let list = json!([{ "label": "abc" }, { "label": "abd" }]);
    let s = Served::ready(
        json!({ "list": list, "resolved": imports, "hold": "completionItem/resolve" }),
    );
    s.f.set("x\n").press("a").expect_rows(&["abc", "abd"]).press("Return");
    expect(|| s.logged("resolve").len(), 1);
    s.release();
    s.f.expect_text("use a;\nx\nabc‸").press("ctrl+z ctrl+shift+z");
    assert_eq!(s.f.text().replace('‸', ""), "use a;\nx\nabc");

    s.f.set("x\n").press("a").expect_rows(&["abc", "abd"]).press("Return ctrl+z End");
    expect(|| s.logged("resolve").len(), 2);
    s.release();
    s.f.press("b").expect_rows(&["abc", "abd"]).expect_text("x\nab‸");
}

#[gtk::test]
fn rows_show_details_and_the_pane_shows_markdown_as_text() {
    let overload = |it: &str| json!({ "label": "f", "labelDetails": { "detail": it, "description": "int" }, "insertText": it, "kind": 3, "tags": [1] });
    let value = "**a** <b>`c`</b> ![d](file:///e)\n\n1. f\n2. g";
    let resolved = json!({ "documentation": { "kind": "markdown", "value": value } });
    let s =
        Served::ready(json!({ "list": [overload("(a)"), overload("(b)")], "resolved": resolved }));
    s.f.input("f").expect_rows(&["f(a)", "f(b)"]).act("next");
    let item = s.f.completion.selected_item().and_downcast::<Item>().unwrap();
    assert!(item.deprecated() && item.icon().is_some() && s.f.labels()[1] == "f(b)|int");
    let pane =
        || descendants::<gtk::Label>(&s.f.view).into_iter().find(|it| it.is_mapped() && it.wraps());
    expect(|| pane().map(|it| it.text()), Some("a <b>c</b> d\n\n1. f\n2. g".into()));
    assert_eq!(
        pane()
            .unwrap()
            .attributes()
            .unwrap()
            .attributes()
            .iter()
            .filter(|it| it.end_index() > 0)
            .count(),
        2
    );
    // The list is asked for again, and the overload stays chosen.
    s.f.completion.sources()[0].invalidate_keys();
    s.f.expect_selected("f(b)").accept().expect_text("(b)‸");
}

#[gtk::test]
fn a_bad_server_gives_one_error_and_the_other_sources_go_on() {
    let (start, ask) = ("initialize", "textDocument/completion");

    for (script, error) in [
        (Value::Null, "cannot be started"),
        (json!({ "fail at": start }), "python3 has stopped: out of luck"),
        (json!({ "fail at": ask }), "has stopped"),
        (
            json!({ "fail at": start, "last words": "error: no such tool\n\nStack backtrace:\n   0: main\n  15: <unknown>" }),
            "stopped: error: no such tool",
        ),
        (json!({ "fail at": start, "sleep": 99, "impatient": true }), "does not answer"),
        (json!({ "fail at": ask, "sleep": 99 }), "does not answer"),
        (json!({ "fail at": ask, "sleep": 99, "output": "Hello" }), "cannot be read"),
        (
            json!({ "fail at": ask, "sleep": 99, "output": "Content-Length: 2147483648\r\n" }),
            "too large",
        ),
    ] {
        let hangs = error == "does not answer";
        let s = if script.is_null() {
            Served::running(&["/no/server"], "".as_ref())
        } else {
            Served::new(script.clone())
        };
        if hangs && script["fail at"] == ask {
            expect(|| s.server.state(), LanguageServerState::Running);
            s.server.set_timeout(200);
        }
        s.f.completion.add_source(&Source::new(&strings(&["abc"])));
        for _ in 0..3 {
            s.f.input(" a").expect_rows(&["abc"]).input("b");
            wait_for(|| !s.f.completion.loading());
            s.f.accept();
        }
        let errors = s.errors.all();
        assert!(errors.len() == 1 && errors[0].contains(error), "{script}: {errors:?}");
    }
}

#[gtk::test]
fn a_crashed_server_is_started_again_and_a_dropped_one_ends() {
    let s = Served::ready(json!({ "list": [{ "label": "abc" }] }));
    s.f.set("é ").input("a").expect_rows(&["abc"]).accept();
    std::process::Command::new("sh")
        .args(["-c", &format!("kill {}", s.logged("pid")[0])])
        .status()
        .unwrap();
    expect(|| s.logged("initialized").len(), 2);
    s.f.input(" a").expect_rows(&["abc"]);
    assert_eq!(s.asked()[1], "1 é abc a‸");
    let (process, log) = (format!("/proc/{}", s.logged("pid")[1]), s.log.clone());
    drop(s);
    wait_for(|| !std::fs::exists(&process).unwrap());
    assert!(std::fs::read_to_string(log).unwrap().ends_with("shutdown\nexit\n"));
}

#[gtk::test]
fn an_app_can_carry_the_requests_itself() {
    let server =
        LanguageServer::new_connected(r#"{ "capabilities": { "completionProvider": {} } }"#);
    server.connect_send_request(|server, id, method, params, _| {
        assert_eq!(method, "textDocument/completion");
        let column = &serde_json::from_str::<Value>(params).unwrap()["position"]["character"];
        server.reply(id, &json!([{ "label": format!("a{column}") }]).to_string());
    });
    let f =
        Fixture::source(&LanguageServerSource::new(&server, &gio::File::for_path("/a"), "text"));
    f.set("😀 ").input("a").expect_rows(&["a4"]);
}
