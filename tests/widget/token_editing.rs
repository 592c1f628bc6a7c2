//! Who may take a token whole, or move the caret out of it: the view's own handling of input, and
//! nobody else.

use std::rc::Rc;

use crate::{
    harness::*,
    tokens::{after, content, in_both, point, shown, write},
};

type Route = fn(&Fixture, Rc<dyn Fn()>);

/// The ways in which an app comes to act. Each runs `act` once.
pub const ROUTES: [Route; 4] = [
    |f, act| {
        let (keys, run) = (gtk::ShortcutController::new(), move |_: &_, _: Option<&_>| {
            act();
            glib::Propagation::Stop
        });
        let action = gtk::CallbackAction::new(run);
        keys.add_shortcut(gtk::Shortcut::new(
            gtk::ShortcutTrigger::parse_string("<Control>g"),
            Some(action),
        ));
        f.view.add_controller(keys.clone());
        f.press("ctrl+g").view.remove_controller(&keys);
    },
    |f, act| {
        let keys = gtk::EventControllerKey::new();
        keys.connect_key_pressed(move |_, _, _, _| {
            act();
            glib::Propagation::Stop
        });
        f.view.add_controller(keys.clone());
        f.press("F4").view.remove_controller(&keys);
    },
    |f, act| {
        let bar = f.window.titlebar().expect("the window has a button");
        let button = descendants::<gtk::Button>(&bar).remove(0);
        let clicked = button.connect_clicked(move |_| act());
        f.click(&button, 1).await_input();
        button.disconnect(clicked);
    },
    |_, act| act(),
];

/// A view in a window with a button that leaves the focus where it is.
pub fn with_button(view: &gtk::TextView) -> Fixture {
    let bar = gtk::Box::default();
    bar.append(
        &gtk::Button::builder().label("Replace").focus_on_click(false).can_focus(false).build(),
    );
    let window =
        gtk::Window::builder().child(view).titlebar(&bar).default_width(500).default_height(200);
    Fixture::in_window(view, window.build())
}

fn iters(buffer: &gtk::TextBuffer, start: i32, end: i32) -> [gtk::TextIter; 2] {
    [start, end].map(|at| buffer.iter_at_offset(at))
}

#[gtk::test]
fn the_app_replaces_and_selects_part_of_a_token_by_any_route() {
    let f = with_button(&gtk::TextView::new());
    for (route, overwrites) in ROUTES.into_iter().flat_map(|it| [(it, false), (it, true)]) {
        f.view.set_overwrite(overwrites);
        write(&f, "ask {a:@Ada Sample} now");
        let buffer = f.buffer();
        route(
            &f,
            Rc::new(move || {
                buffer.select_range(&iters(&buffer, 9, 15)[0], &iters(&buffer, 9, 15)[1])
            }),
        );
        expect(|| f.view.marked(), "Sample");
        let buffer = f.buffer();
        let replace = move || {
            buffer.delete_selection(true, true);
            buffer.insert_interactive_at_cursor("Byron", true);
        };
        route(&f, Rc::new(replace));
        expect(|| content(&f), "ask @Ada Byron now");
    }
}

#[gtk::test]
fn what_a_handler_deletes_in_answer_to_a_key_is_not_widened() {
    for key in ["x", "BackSpace"] {
        let f = Fixture::words(&[]);
        write(&f, "{a:@Ada Sample} now");
        let is_first = std::cell::Cell::new(true);
        f.buffer().connect_end_user_action(move |buffer| {
            if is_first.take() {
                let [mut start, mut end] = iters(buffer, 5, buffer.char_count());
                buffer.delete(&mut start, &mut end);
            }
        });
        after(&f, key, "@Ada ‸");
    }
}

#[gtk::test]
fn the_users_own_keys_take_a_token_whole_that_the_app_has_selected_part_of() {
    in_both(|f| {
        for (keys, left) in [
            ("BackSpace", "ask ‸ now"),
            ("x", "ask x‸ now"),
            ("ctrl+x ctrl+v", "ask {a:@Ada Sample}‸ now"),
        ] {
            write(f, "ask {a:@Ada Sample} now");
            let [start, end] = iters(&f.buffer(), 9, 15);
            f.buffer().select_range(&start, &end);
            after(f, keys, left);
        }
    });
}

#[gtk::test]
fn overwriting_takes_a_token_whole_by_key_and_by_input_method() {
    let view = gtk::TextView::builder().overwrite(true).build();
    Keyboard::give_to(view.upcast_ref());
    let f = Fixture::new(&view);
    write(&f, "‸{a:@Ada Sample}{b:@Bo}{c:@Cy} z");
    after(&f, "x", "x‸{b:@Bo}{c:@Cy} z");
    Keyboard::focused().commit("y");
    assert_eq!(shown(&f), "xy‸{c:@Cy} z");
    after(&f, "Tab", "xy\t‸ z");
}

#[gtk::test]
fn backspace_takes_only_a_mark_that_was_typed_after_a_token() {
    in_both(|f| {
        for (token, mark) in
            [("@दीपक", "ा"), ("@Rene", "\u{301}"), ("@สม", "ุ"), ("@علي", "\u{651}")]
        {
            write(f, &format!("{{a:{token}}}"));
            after(f.input(mark), "BackSpace", &format!("{{a:{token}}}‸"));
            after(f, "BackSpace", "‸");
        }
    });
}

#[gtk::test]
fn the_arrows_reach_both_ends_of_a_line_with_mixed_directions() {
    in_both(|f| {
        for line in [
            "hi {a:@שרה כהן} שלום ok",
            "hi שלום {a:@שרה כהן} ok",
            "שלום {a:@Ada Sample} and טוב",
            "hi {a:@Ada שרה}{b:@نور Ali} ok",
        ] {
            write(f, line);
            let length = f.buffer().char_count();
            let (back, on) =
                if line.starts_with('h') { ("Left", "Right") } else { ("Right", "Left") };
            for (key, end) in [(back, 0), (on, length)] {
                f.press(&[key; 20].join(" "));
                assert_eq!(f.buffer().cursor_position(), end, "{}", shown(f));
            }
        }
    });
}

#[gtk::test]
fn the_vertical_arrows_pass_a_token_of_several_lines() {
    in_both(|f| {
        write(f, "‸{a:@one\ntwo\nthree and more}\nend");
        after(f, "Down", "{a:@one\ntwo\nthree and more}‸\nend");
        after(f, "Up", "‸{a:@one\ntwo\nthree and more}\nend");
        after(f, "End", "{a:@one\ntwo\nthree and more}‸\nend");
    });
}

#[gtk::test]
fn a_paste_on_a_token_lands_at_its_nearer_end() {
    in_both(|f| {
        write(f, "{a:@Ada Sample} x");
        f.press("shift+Left").point_at(point(f, 9));
        xdotool("click 2");
        expect(|| content(f), "{a:@Ada Sample}x x");
        f.view.clipboard().set_text("y");
        f.buffer().place_cursor(&f.buffer().iter_at_offset(2));
        after(f, "ctrl+v", "y‸{a:@Ada Sample}x x");
    });
}
