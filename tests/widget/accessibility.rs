//! What a screen reader finds, asked from another process through AT-SPI.

use std::{
    ffi::{c_char, c_int, c_void},
    io::{BufRead, BufReader, Write},
    process::{Command, Stdio},
};

use gtk::ffi::*;

use crate::{harness::*, on_both};

#[gtk::test]
fn the_selected_row_is_exposed_and_the_focus_stays_in_the_text() {
    let f = Fixture::words(&["ann", "anna", "anton"]);
    // The first `python3` on the path need not be the one with the system's modules.
    let probe = Command::new("/usr/bin/python3").args(["-c", "import pyatspi"]).output();
    assert!(probe.is_ok_and(|it| it.status.success()), "python3-pyatspi is missing");
    let mut reader = Command::new("/usr/bin/python3")
        .args(["-c", include_str!("accessibility.py")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut questions, answers) = (reader.stdin.take().unwrap(), reader.stdout.take().unwrap());
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(answers).lines().try_for_each(|line| sender.send(line.unwrap()))
    });
    // The reader's questions to the view are answered by this main loop.
    let mut ask = |question: &str| {
        writeln!(questions, "{question}").unwrap();
        let mut answer = None;
        wait_for(|| {
            answer.is_some() || receiver.try_recv().map(|line| answer = Some(line)).is_ok()
        });
        answer.unwrap()
    };

    expect(|| ask("tree"), "focused");
    f.press("a n n");
    expect(|| ask("tree"), "focused, controls list Suggestions, ann*, anna");
    f.press("Down");
    expect(|| ask("tree"), "focused, controls list Suggestions, ann, anna*");
    if gtk::minor_version() >= 14 {
        expect(|| ask("heard"), "anna, 2 of 2");
    }
    f.press("Escape");
    expect(|| ask("tree"), "focused");
    let away = Item::new("bea");
    away.set_sensitive(false);
    let source = Source::new(&store(&[Item::new("ben"), away, Item::new("bert")]));
    source.set_empty_text(Some("Nobody"));
    f.completion.add_source(&source);
    for (keys, heard) in [("space b Down", "bea, unavailable, bert, 3 of 3"), ("x", "Nobody")] {
        f.press(keys);
        if gtk::minor_version() >= 14 {
            expect(|| ask("heard"), heard);
        }
    }
    drop(f);
    let text = gtk::Text::new();
    let f = Fixture::<gtk::Editable>::around(text.upcast_ref(), &text);
    f.completion.add_source(&Source::new(&strings(&["bare", "barn"])));
    f.press("b Down");
    if gtk::minor_version() >= 14 {
        expect(|| ask("heard"), "bare, 1 of 2");
    }
    for (keys, heard) in [("Escape BackSpace b", "Suggestions: 2"), ("a r n", "Suggestions: 1")] {
        f.press(keys);
        if gtk::minor_version() >= 14 {
            expect(|| ask("heard"), heard);
        }
    }
    drop(questions);
    assert!(reader.wait().unwrap().success());
}

unsafe extern "C" {
    fn gtk_accessible_update_property(widget: *mut gtk::ffi::GtkTextView, first: i32, ...);
    fn gtk_test_accessible_check_property(
        widget: *mut gtk::ffi::GtkTextView,
        property: i32,
        ...
    ) -> *mut std::ffi::c_char;
}

#[gtk::test]
fn the_apps_own_description_is_there_again_after_the_list() {
    let f = Fixture::words(&["ann"]);
    let (view, own) = (f.view.as_ptr(), c"Your message".as_ptr());
    let description = gtk::ffi::GTK_ACCESSIBLE_PROPERTY_DESCRIPTION;
    // SAFETY: the view is alive, a description is a string, and the check returns an owned one.
    let differing = || -> Option<String> {
        unsafe {
            glib::translate::from_glib_full(gtk_test_accessible_check_property(
                view,
                description,
                own,
            ))
        }
    };
    unsafe { gtk_accessible_update_property(view, description, own, -1) };
    f.input("a").expect_rows(&["ann"]);
    assert_eq!(differing().as_deref(), (gtk::minor_version() < 14).then_some("ann, 1 of 1"));
    f.accept();
    expect(differing, None::<String>);
}

unsafe extern "C" {
    fn gtk_accessible_update_relation(widget: *mut GtkWidget, first: c_int, ...);
    fn gtk_test_accessible_check_relation(
        widget: *mut GtkWidget,
        relation: c_int,
        ...
    ) -> *mut c_char;
}

on_both!(the_apps_own_relation_stays);
fn the_apps_own_relation_stays<V: Field>() {
    for is_set_while_open in [false, true] {
        let f = V::completing(&strings(&["hello"]));
        let (view, window) = (f.view.as_ref().as_ptr(), f.window.as_ptr());
        let (controls, last) = (GTK_ACCESSIBLE_RELATION_CONTROLS, std::ptr::null::<c_void>());
        f.press(if is_set_while_open { "h" } else { "Left" });
        unsafe { gtk_accessible_update_relation(view, controls, window, last, -1) };
        f.set("").press("h").expect_rows(&["hello"]).press("Escape");
        assert!(
            unsafe { gtk_test_accessible_check_relation(view, controls, window, last) }.is_null()
        );
    }
}
