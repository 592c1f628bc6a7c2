//! Overrides and handlers that do what they should not, or do it in mid-flow.

use std::ops::Range;

use crate::harness::*;

#[gtk::test]
fn a_bad_range_warns_once_and_changes_nothing() {
    for (start, end, cause) in
        [(2, 0, "reversed"), (0, 99, "out of bounds"), (i32::MIN, i32::MAX, "out of bounds")]
    {
        let (view, f) = Scripted::shown(&["hello"]);
        view.on_range(move |_| Range { start, end });
        let warnings = warnings_of(|| f.input("hel").expect_closed().expect_text("hel‸"));
        assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{warnings:?}");
    }
}

/// Has each method in turn do `deed` once, while `he` is typed and accepted.
fn in_each_method(deed: fn(&Scripted), check: impl Fn(&Fixture, &str)) {
    for method in Scripted::METHODS {
        let (view, f) = Scripted::shown(&["hello", "help"]);
        f.input("h");
        let done = Log::default();
        let seen = done.clone();
        view.before_each_method(move |view, called| {
            if called == method && seen.all().is_empty() {
                seen.push(called);
                deed(view);
            }
        });
        warnings_of(|| {
            f.input("e");
            if done.all().is_empty() {
                f.completion.accept();
            }
            f.settle();
        });
        assert_eq!(done.all(), [method]);
        check(&f, method);
    }
}

#[gtk::test]
fn an_override_may_edit_the_buffer() {
    in_each_method(
        |view| view.buffer().delete(&mut view.buffer().start_iter(), &mut view.buffer().end_iter()),
        |f, _| {
            f.expect_closed().expect_text("‸").input("h").expect_rows(&["hello", "help"]);
        },
    );
}

#[gtk::test]
fn an_override_may_replace_the_buffer() {
    in_each_method(
        |view| view.set_buffer(Some(&gtk::TextBuffer::new(None))),
        |f, _| {
            f.expect_closed().expect_text("‸").input("h").expect_rows(&["hello", "help"]);
        },
    );
}

#[gtk::test]
fn an_override_may_close_the_list() {
    in_each_method(Scripted::hide_autocomplete, |f, method| {
        f.expect_closed().expect_text(if method == "insert" { "hello‸" } else { "he‸" });
    });
}

#[gtk::test]
fn an_override_may_destroy_the_view() {
    let deeds: [fn(&Scripted); 3] = [
        |view| view.root().and_downcast::<gtk::Window>().unwrap().destroy(),
        |view| view.parent().unwrap().set_property("child", None::<gtk::Widget>),
        |view| view.completion().detach(),
    ];
    for deed in deeds {
        in_each_method(deed, |f, _| assert!(f.expect_closed().text().starts_with("he")));
    }
}

#[gtk::test]
fn an_override_may_ask_for_the_list_or_accept() {
    in_each_method(Scripted::show_autocomplete, |f, method| {
        if method != "insert" {
            f.expect_rows(&["hello", "help"]);
        }
    });
    in_each_method(
        |view| assert!(!view.completion().accept()),
        |f, _| assert!(f.text().starts_with("he")),
    );
}

#[gtk::test]
fn overrides_that_never_stop_meddling_do_not_spin() {
    let deeds: [fn(&Scripted); 3] =
        [Scripted::show_autocomplete, Scripted::invalidate_keys, |view| {
            view.items().and_downcast::<gtk::StringList>().unwrap().append("hex")
        }];
    for deed in deeds {
        for method in Scripted::METHODS {
            let (view, f) = Scripted::shown(&["hello"]);
            view.before_each_method(move |view, called| {
                if called == method {
                    deed(view);
                }
            });
            // Typing returns only once the main loop has nothing left to do.
            f.input("he").expect_text("he‸");
        }
    }
}

#[gtk::test]
fn wrong_calls_warn_and_leave_the_text() {
    let f = Fixture::words(&["hello"]);
    f.set("he");
    let warnings = warnings_of(|| {
        f.ours().insert_object(&Trigger::new("a\0b"), Item::new("x").upcast_ref(), 1..9);
        f.completion.unblock();
        f.completion.set_accels_for_action("completion.nothing", &["a"]);
        f.completion.set_accels_for_action("completion.next", &["Nonsense"]);
        f.completion.set_selected(7);
    });
    assert_eq!(warnings.len(), 4, "{warnings:?}");
    f.expect_text("he‸").input("l").expect_rows(&["hello"]);
}

#[gtk::test]
fn a_handler_that_stops_the_insertion_does_not_lose_the_typed_text() {
    let f = Fixture::words(&["hello"]);
    f.input("he").buffer().connect_insert_text(|buffer, _, text| {
        if buffer.char_count() + text.len() as i32 > 4 {
            buffer.stop_signal_emission_by_name("insert-text");
        }
    });
    f.completion.accept();
    f.expect_text("he‸");
}
