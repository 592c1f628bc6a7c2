//! Fcitx5, under X11 and under Wayland.

use crate::{hangul, harness::*, tools::output};

fn method() -> String {
    let ask = "org.fcitx.Fcitx.Controller1.CurrentInputMethod";
    output("dbus-send", &["--print-reply=literal", "--dest=org.fcitx.Fcitx5", "/controller", ask])
}

fn with_method(name: &str, source: &impl IsA<Source>) -> Fixture {
    with_method_in(name, source)
}

fn with_method_in<V: Field>(name: &str, source: &impl IsA<Source>) -> Fixture<V> {
    let f = Fixture::plain(source);
    f.completion.set_preselect(true);
    let switch = |name| {
        output("fcitx5-remote", &["-s", name]);
        method()
    };
    // Fcitx misses a focus that arrives before its connection is made.
    f.refocus_until(|| switch("hangul") == "hangul");
    f.wait_for_preedit();
    expect(|| switch(name), name);
    f
}

#[gtk::test]
fn hangul_completes_while_a_syllable_is_in_preedit() {
    hangul::check(|source| with_method("hangul", source));
    hangul::check::<gtk::Editable>(|source| with_method_in("hangul", source));
}

#[gtk::test]
fn control_space_switches_the_language_and_the_second_key_opens_the_list() {
    let f = with_method("keyboard-us", &Source::new(&strings(&["hello"])));
    for name in ["hangul", "keyboard-us"] {
        f.keys("ctrl+space");
        expect(method, name);
        f.expect_closed();
    }
    f.keys("alt+slash").expect_rows(&["hello"]);
}

#[gtk::test]
fn keys_that_the_list_does_not_use_are_not_lost() {
    let f = with_method("keyboard-us", &Source::new(&strings(&["done", "doner"])));
    f.keys("d o n e").expect_rows(&["done", "doner"]).keys("Return").expect_text("done\n‸");
    f.keys("d Down Return Return d Return Return").expect_text("done\ndoner\ndone\n‸");
}

#[gtk::test]
fn enter_never_accepts_a_row_that_only_it_brought_up() {
    let f = with_method("hangul", &Source::new(&strings(&["한국"])));
    // The view learns nothing of the syllable, as when that shows in a window of its own.
    f.input_context()
        .connect_preedit_changed(|it| it.stop_signal_emission_by_name("preedit-changed"));
    f.completion.detach();
    f.completion.set_view(Some(&f.view));
    f.keys("g k s Return").expect_text("한\n‸");
}
