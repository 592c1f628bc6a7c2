//! Signature help, against the scripted server.

use serde_json::json;

use crate::{harness::*, language_server::Served};

fn served() -> (Served, Source) {
    let named = |label: &str, names: &[&str]| json!({ "label": label, "parameters": Vec::from_iter(names.iter().map(|it| json!({ "label": it }))) });
    let call =
        json!({ "label": "add", "insertText": "add(${1:ab}, ${2:a})", "insertTextFormat": 2 });
    let s = Served::ready(json!({
        "list": [call, { "label": "width" }], "language": "c",
        "capabilities": { "signatureHelpProvider": { "triggerCharacters": ["(", ","], "retriggerCharacters": [")"] } },
        "signatures": {
            "add": [named("add(ab, a)", &["ab", "a"]), named("add(x, y)", &["x", "y"])],
            "many": vec![named("many(a)", &["a"]); 300],
            "tall": [named("tall(\n    a: T = ...,\n    b:\n  U = ...\n)", &["a: T = ...", "b:\n  U = ..."])],
            "neg": [{ "label": "neg😀(é, n)", "parameters": [{ "label": [6, 7] }, { "label": [9, 10] }] }],
        },
    }));
    let source = s.f.completion.sources().remove(0);
    source.set_property("signature-help", true);
    (s, source)
}

fn popover(f: &Fixture) -> Option<gtk::Popover> {
    descendants::<gtk::Popover>(&f.view)
        .into_iter()
        .find(|it| it.has_css_class("autocomplete-signature") && it.is_mapped())
}

/// The line that shows, with bars around its mark and before its count.
fn line(f: &Fixture) -> String {
    let labels = popover(f).map(|it| descendants::<gtk::Label>(&it)).unwrap_or_default();
    let marked = |label: &gtk::Label| {
        let (mut text, style) = (
            label.text().to_string(),
            label.attributes().and_then(|it| it.attributes().into_iter().next()),
        );
        for at in style
            .iter()
            .filter(|it| it.start_index() < it.end_index())
            .flat_map(|it| [it.end_index(), it.start_index()])
        {
            text.insert(at as usize, '|');
        }
        text
    };
    Vec::from_iter(labels.iter().filter(|it| it.is_visible()).map(marked)).join("|")
}

#[gtk::test]
fn the_line_follows_the_caret_through_nested_calls() {
    let (s, source) = served();
    for (keys, shown) in [
        ("a d d parenleft", "add(|ab|, a)|1 of 2"),
        ("bracketleft 1 comma", "add(|ab|, a)|1 of 2"),
        ("2 bracketright comma", "add(ab, |a|)|1 of 2"),
        ("n e g parenleft 1 comma", "neg😀(é, |n|)"),
        ("Left", "neg😀(|é|, n)"),
        ("End parenright", "add(ab, |a|)|1 of 2"),
    ] {
        s.f.press(keys);
        expect(|| line(&s.f), shown);
    }
    let properties =
        || ["signature", "active-parameter"].map(|it| source.property::<Option<String>>(it));
    assert_eq!(properties(), [Some("add(ab, a)".into()), Some("a".into())]);
    s.f.press("parenright");
    expect(|| (line(&s.f), properties()), (String::new(), [None, None]));
}

#[gtk::test]
fn it_opens_after_an_accept_and_on_request_and_escape_closes_the_list_first() {
    let (s, source) = served();
    s.f.press("a d").expect_rows(&["add"]).press("Tab");
    expect(|| line(&s.f), "add(|ab|, a)|1 of 2");
    s.f.press("w").expect_rows(&["width"]).press("Escape").expect_closed();
    expect(|| line(&s.f), "add(|ab|, a)|1 of 2");
    s.f.press("Escape comma");
    assert_eq!(line(&s.f), "");
    s.f.press("ctrl+shift+space");
    expect(|| line(&s.f), "add(ab, |a|)|1 of 2");
    source.set_property("signature-help", false);
    assert_eq!(line(&s.f), "");
}

#[gtk::test]
fn a_chosen_overload_stays() {
    let (s, _) = served();
    s.f.set("\nadd").press("parenleft");
    expect(|| line(&s.f), "add(|ab|, a)|1 of 2");
    s.f.click(&popover(&s.f).unwrap(), 1).press("1 comma");
    expect(|| line(&s.f), "add(x, |y|)|2 of 2");
    s.f.press("Up").expect_text("‸\nadd(1,");
    expect(|| line(&s.f), "");
}

#[gtk::test]
fn it_never_covers_the_list_or_the_carets_line() {
    let (s, _) = served();
    let scroller = s.f.view.parent().unwrap();
    scroller.set_halign(gtk::Align::Fill);
    scroller.set_valign(gtk::Align::Fill);
    s.f.window.fullscreen();
    expect(|| s.f.window.height(), monitor().height());
    s.f.settle();
    if gnome::is_running() {
        s.f.locate();
    }
    let lines = s.f.view.height() / s.f.character(0).height() as i32;
    for (above, indent) in [(0, 0), (5, 0), (lines - 1, 0), (5, 2000), (lines - 1, 2000)] {
        s.f.set(&format!("{}{}add", "\n".repeat(above as usize), " ".repeat(indent)))
            .press("parenleft");
        let is_clear = |other: gtk::graphene::Rect| {
            let own = popover(&s.f).map(|it| s.f.bounds(&it.first_child().unwrap()));
            own.is_none_or(|own| bottom(own) <= other.y() || own.y() >= bottom(other))
        };
        wait_for(|| {
            popover(&s.f).is_some_and(|it| s.f.is_on_monitor(&it.first_child().unwrap()))
                && is_clear(s.f.character(0))
        });
        s.f.press("w").expect_rows(&["width"]);
        wait_for(|| is_clear(s.f.bounds(&s.f.popover().unwrap().first_child().unwrap())));
        wait_for(|| above != 5 || popover(&s.f).is_some());
        s.f.press("Escape");
        wait_for(|| popover(&s.f).is_some() && is_clear(s.f.character(0)));
    }
}

#[gtk::test]
fn an_app_that_carries_the_requests_gets_it_too() {
    let server = LanguageServer::new_connected(
        r#"{ "capabilities": { "signatureHelpProvider": { "triggerCharacters": ["("] } } }"#,
    );
    server.connect_send_request(|server, id, _, _, _| {
        server.reply(id, r#"{ "signatures": [{ "label": "<b>f</b>()" }] }"#)
    });
    let source = LanguageServerSource::new(&server, &gio::File::for_path("/a.c"), "c");
    source.set_signature_help(true);
    let f = Fixture::source(&source);
    f.press("f parenleft");
    expect(|| line(&f), "<b>f</b>()");
    f.completion.remove_source(&source);
    assert_eq!((line(&f), source.signature()), (String::new(), None));
}

#[gtk::test]
fn a_label_of_several_lines_has_its_mark_and_an_argument_too_many_has_none() {
    let (s, _) = served();
    s.f.input("tall(1,");
    expect(|| line(&s.f), "tall( a: T = ..., |b: U = ...| )");
    s.f.input("2,");
    expect(|| line(&s.f), "tall( a: T = ..., b: U = ... )");
}

#[gtk::test]
fn each_call_that_was_dismissed_stays_closed() {
    let (s, _) = served();
    for call in ["add(", "neg("] {
        s.f.input(call);
        wait_for(|| !line(&s.f).is_empty());
        s.f.completion.hide();
        s.f.press("Escape");
    }
    let asked = s.logged("signature").len();
    s.f.input("1),").input("w").expect_rows(&["width"]);
    assert_eq!((line(&s.f), s.logged("signature").len()), (String::new(), asked));
}

#[gtk::test]
fn the_server_decides_where_the_text_looks_like_a_comment() {
    let (s, _) = served();
    s.f.set("// add(1").input(",");
    expect(|| line(&s.f), "add(ab, |a|)|1 of 2");
}

#[gtk::test]
fn a_retrigger_says_so_and_sends_back_a_bounded_number_of_overloads() {
    let (s, _) = served();
    s.f.input("many(");
    expect(|| line(&s.f), "many(|a|)|1 of 100");
    s.f.input(")");
    expect(|| s.logged("signature"), ["2 0", "2 100"]);
}

#[gtk::test]
fn edits_elsewhere_ask_for_nothing() {
    let (s, _) = served();
    s.f.set("above\n‸\nbelow").input("add(");
    expect(|| line(&s.f), "add(|ab|, a)|1 of 2");
    let (buffer, asked) = (s.f.buffer(), s.logged("signature").len());
    for _ in 0..5 {
        buffer.insert(&mut buffer.end_iter(), "x");
        buffer.insert(&mut buffer.start_iter(), "y");
        s.f.settle();
    }
    s.f.input(",");
    expect(|| line(&s.f), "add(ab, |a|)|1 of 2");
    assert_eq!(s.logged("signature").len(), asked + 1);
}
