//! Real keys. These run on X11 and on Wayland.

use crate::{harness::*, on_both};

/// Logs the keys that reach a controller of the app's, and stops Enter there as a composer does.
fn app_keys(widget: &impl IsA<gtk::Widget>, phase: gtk::PropagationPhase) -> Log {
    let (log, keys) = (Log::default(), gtk::EventControllerKey::new());
    keys.set_propagation_phase(phase);
    let seen = log.clone();
    keys.connect_key_pressed(move |_, key, _, _| {
        let name = key.name().unwrap();
        if name != "Control_R" && name != "ISO_Level3_Shift" && !name.ends_with("_L") {
            seen.push(name);
        }
        (key == gdk::Key::Return).into()
    });
    widget.add_controller(keys);
    log
}

on_both!(quick_typing_loses_no_letter_and_no_focus);
fn quick_typing_loses_no_letter_and_no_focus<V: Field>() {
    let f = V::completing(&strings(&["print"]));
    let log = Log::default();
    let seen = log.clone();
    // On Wayland, a burst of keys starts by adding a keyboard, which renews the focus.
    let view = f.view.downgrade();
    f.view.inner().connect_has_focus_notify(move |_| {
        _ = view.upgrade().inspect(|view| seen.push(view.marked_text().chars().count() - 1))
    });
    f.press("p r i n Tab space p Return space p r i n")
        .expect_text("print print prin‸")
        .expect_rows(&["print"]);
    assert!(f.view.inner().has_focus() && log.all().iter().all(|typed| typed == "0"));
}

on_both!(arrows_wrap_and_pages_stop_at_the_ends);
fn arrows_wrap_and_pages_stop_at_the_ends<V: Field>() {
    let f = V::completing(&numbered("a", 25));
    f.press("a Down Down").expect_selected("a2").press("Up Up Up").expect_selected("a24");
    f.press("Down").expect_selected("a0").press("Page_Down").expect_selected("a10");
    f.press("Page_Down Page_Down").expect_selected("a24").press("Page_Up").expect_selected("a14");
    f.press("Return").expect_text("a14‸");
}

on_both!(keypad_keys_count);
fn keypad_keys_count<V: Field>() {
    let f = V::completing(&numbered("a", 25));
    f.press("a KP_Next KP_Down KP_Down KP_Up").expect_selected("a11");
    f.press("KP_Prior KP_Enter").expect_text("a1‸");
}

#[gtk::test]
fn accepting_is_one_undo_step() {
    let f = Fixture::words(&["hello"]);
    f.press("s a y space h e Return").expect_text("say hello‸");
    f.press("ctrl+z").expect_text("say he‸").expect_closed();
    f.press("l Tab x ctrl+z").expect_text("say hello‸");
}

#[gtk::test]
fn paste_and_cut_do_not_open_the_list() {
    let f = Fixture::words(&["alice"]);
    f.press("space BackSpace").view.clipboard().set_text("see al");
    f.press("ctrl+v")
        .expect_text("see al‸")
        .expect_closed()
        .press("Return")
        .expect_text("see al\n‸");
    f.set("alix").press("shift+Left ctrl+x").expect_text("ali‸").expect_closed();
    f.set("a‸x").press("Delete").expect_text("a‸").expect_closed();
    f.set("alix").press("BackSpace").expect_rows(&["alice"]);
}

#[gtk::test]
fn enter_with_nothing_to_add_is_a_newline() {
    let f = Fixture::words(&["done", "doner"]);
    f.press("d o n e Return").expect_text("done\n‸").expect_closed();
    f.press("d o n e Down Return").expect_text("done\ndoner‸");
}

#[gtk::test]
fn escape_holds_until_the_next_word_or_a_request() {
    let f = Fixture::words(&["hello"]);
    f.press("h e Escape l").expect_closed().press("BackSpace").expect_closed();
    f.press("ctrl+space").expect_rows(&["hello"]).press("Escape space h").expect_rows(&["hello"]);
    f.press("Escape BackSpace h").expect_rows(&["hello"]).expect_text("he h‸");
}

on_both!(the_list_closes_when_the_caret_leaves);
fn the_list_closes_when_the_caret_leaves<V: Field>() {
    let f = V::completing(&strings(&["hello"]));
    for keys in ["Home", "Left", "shift+Left", "ctrl+a", "ctrl+Home"] {
        f.set("x ").press("h e").expect_rows(&["hello"]).press(keys).expect_closed();
    }
}

on_both!(a_composer_gets_enter_only_while_the_list_is_closed);
fn a_composer_gets_enter_only_while_the_list_is_closed<V: Field>() {
    for (on_window, phase) in [
        (false, gtk::PropagationPhase::Bubble),
        (false, gtk::PropagationPhase::Capture),
        (true, gtk::PropagationPhase::Capture),
    ] {
        let f = V::completing(&strings(&["hello"]));
        let log =
            app_keys(&if on_window { f.window.clone().upcast() } else { f.view.inner() }, phase);
        f.input("h").press("Down Return").expect_text("hello‸");
        assert!(log.all().is_empty());
        f.press("Return").expect_text("hello‸");
        assert_eq!(log.all(), ["Return"]);
    }
}

#[gtk::test]
fn keys_that_the_list_does_not_use_reach_the_app() {
    let f = Fixture::words(&["hello"]);
    let log = app_keys(&f.view, gtk::PropagationPhase::Capture);
    f.input("h").press("F5 ctrl+Return Escape Escape");
    assert_eq!(log.take(), ["F5", "Return", "Escape"]);
    drop(f);
    Fixture::words(&["hello"]).press("h shift+Return Tab Up").expect_text("h‸\n\t");
}

/// Ways to type `é`: the keys that bring up preedit text, and the one that ends it.
fn accents() -> Vec<(&'static str, &'static str)> {
    let mut ways = vec![("dead_acute", "e"), ("Multi_key apostrophe", "e")];
    // wtype's made-up keyboard cannot start GTK's hexadecimal entry.
    if gdk::Display::default().unwrap().backend().is_x11() {
        ways[1] = ("ctrl+shift+u e 9", "space");
    }
    ways
}

#[gtk::test]
fn preedit_text_has_the_keys_and_the_space() {
    let f = Fixture::words(&[]);
    for (start, _) in accents() {
        for key in ["Return", "Down", "Escape", "Tab"] {
            let [with_list, without] = [&["cafeteria", "cafes"][..], &[]].map(|items| {
                f.view.reset_im_context();
                f.set("").ours().set_items(Some(&strings(items)));
                f.press(&format!("c a f {start} {key}")).text()
            });
            assert_eq!(with_list, without, "{start} {key}");
        }
    }
}

#[gtk::test]
fn dead_keys_and_compose_narrow_the_list() {
    let f = Fixture::words(&["cafeteria", "café"]);
    for (start, end) in accents() {
        f.set("").press("c a f").expect_rows(&["cafeteria", "café"]);
        f.press(&format!("{start} {end}")).expect_text("café‸").expect_rows(&["café"]);
    }
    f.set("").press("c a f dead_acute").expect_closed().view.reset_im_context();
    f.set("").press("c a f dead_acute BackSpace").expect_rows(&["cafeteria", "café"]);
    drop(f);
    let f = Fixture::words(&["maple", "mæl"]);
    f.press("m Multi_key a e").expect_text("mæ‸").expect_rows(&["mæl"]);
}

#[gtk::test]
fn the_accepting_keys_can_be_chosen() {
    let f = Fixture::words(&["hello"]);
    f.completion.set_accept_keys(AcceptKeys::Tab);
    f.press("h Return h Tab").expect_text("h\nhello‸");
    f.completion.set_accept_keys(AcceptKeys::Enter);
    f.set("").press("h Tab h Return").expect_text("h\thello‸");
}

#[gtk::test]
fn without_preselection_enter_waits_for_a_choice() {
    let f = Fixture::words(&["hello", "help"]);
    f.completion.set_preselect(false);
    assert_eq!(f.press("h").expect_rows(&["hello", "help"]).selected(), None);
    f.press("Return h Up Return").expect_text("h\nhelp‸");
}

on_both!(actions_can_be_rebound);
fn actions_can_be_rebound<V: Field>() {
    let f = V::completing(&strings(&["hello", "help"]));
    f.completion.set_accels_for_action("completion.next", &["<Control>n", "Tab"]);
    f.completion.set_accels_for_action("completion.accept", &["Right"]);
    f.completion.set_accels_for_action("completion.show", &[]);
    assert_eq!(f.completion.accels_for_action("completion.next"), ["<Control>n", "Tab"]);
    f.press("ctrl+space").expect_closed().set("");
    f.press("h ctrl+n").expect_selected("help").press("Tab Tab Right").expect_text("help‸");
}

on_both!(another_window_closes_the_list);
fn another_window_closes_the_list<V: Field>() {
    let f = V::completing(&strings(&["hello"]));
    f.press("h").expect_rows(&["hello"]);
    let _other = V::completing(&strings(&[]));
    wait_for(|| !f.window.is_active());
    f.expect_closed().expect_text("h‸");
}

on_both!(a_held_key_only_closes_the_list);
fn a_held_key_only_closes_the_list<V: Field>() {
    for (key, text) in [("Return", "@mirela ‸"), ("Tab", "@mirela ‸"), ("Escape", "@mir‸")] {
        let f = Fixture::<V>::plain(&MarkerSource::new("@", &strings(&["mirela"])));
        f.completion.set_preselect(true);
        let log = app_keys(&f.view, gtk::PropagationPhase::Capture);
        f.input("@mir").hold(key).expect_text(text).expect_closed();
        assert_eq!(log.all(), [""; 0]);
        f.press(key);
        assert_eq!(log.all(), [key]);
    }
}

#[gtk::test]
fn in_a_popover_the_list_has_enter_before_the_app() {
    for (autohide, on_popover) in [(true, true), (true, false), (false, true), (false, false)] {
        let f = Fixture::in_popover(&["hello"], autohide);
        let popover = f.view.parent().and_then(|contents| contents.parent()).unwrap();
        let widget = if on_popover { &popover } else { f.view.upcast_ref() };
        let log = app_keys(widget, gtk::PropagationPhase::Capture);
        f.input("h").press("Return").expect_text("hello‸");
        assert_eq!(log.all(), [""; 0]);
        f.press("Return");
        assert_eq!(log.all(), ["Return"]);
    }
}

on_both!(the_list_has_a_second_key);
fn the_list_has_a_second_key<V: Field>() {
    V::completing(&strings(&["hello"])).press("alt+slash").expect_rows(&["hello"]).expect_text("‸");
}

#[gtk::test]
fn a_view_that_moves_in_the_middle_of_a_dead_key_still_completes() {
    let (mut f, first) = (Fixture::words(&[]), Fixture::words(&["hello"]));
    first.press("dead_acute").view.parent().unwrap().set_property("child", None::<gtk::Widget>);
    (f.view, f.completion) = (first.view.clone(), first.completion.clone());
    drop(first);
    f.view.set_size_request(200, 100);
    f.window.set_child(Some(&f.view));
    f.view.grab_focus();
    wait_for(|| f.window.is_active() && f.view.has_focus());
    f.set("").press("h").expect_rows(&["hello"]);
}

on_both!(a_key_that_types_a_character_can_be_bound);
fn a_key_that_types_a_character_can_be_bound<V: Field>() {
    let f = V::completing(&strings(&["hello"]));
    f.completion.set_accels_for_action("completion.accept", &["space"]);
    f.press("h space x space").expect_text("hellox ‸");
}
