//! GNOME Shell's on-screen keyboard, and Hangul through its input method.

use gtk::graphene::{Point, Rect};

use crate::{harness::*, on_both};

/// Where an actor of the Shell's is, if it shows.
fn area_of(actor: &str) -> Option<Rect> {
    let script = format!(
        "(it => it?.mapped ? [...it.get_transformed_position(), ...it.get_transformed_size()] : [])({actor})"
    );
    let numbers: Vec<f32> = serde_json::from_value(gnome::ask_shell(&script)).ok()?;
    Some(Rect::new(*numbers.first()?, numbers[1], numbers[2], numbers[3]))
}

fn keyboard() -> Option<Rect> {
    area_of("Main.keyboard.visible ? Main.keyboard.keyboardActor : null")
}

/// Taps a letter, or `⌫`, and waits for the text to change.
fn tap_key<V: Field>(f: &Fixture<V>, key: char) {
    let is_it = match key {
        '⌫' => "it.icon_name?.startsWith('osk-delete')".into(),
        _ => format!("it.label === '{key}'"),
    };
    let all = "(function all(it) { return [it, ...it.get_children().flatMap(all)] })(Main.keyboard.keyboardActor)";
    let mut area = None;
    wait_for(|| {
        area = area_of(&format!("{all}.find(it => it.mapped && {is_it})"))
            .filter(|it| bottom(*it) <= monitor().height() as f32);
        area.is_some()
    });
    let before = (f.text(), f.view.marked());
    gnome::touch(&[area.unwrap().center()]);
    wait_for(|| (f.text(), f.view.marked()) != before);
    f.settle();
    // The Shell learns of the text a moment after the widget has told it.
    let told = || gnome::ask_shell("Main.inputMethod.getSurroundingText()[0]");
    expect(told, f.text().replace('‸', ""));
}

/// The Shell slides a window away from its keyboard.
fn locate<V: Field>(f: &Fixture<V>) {
    f.settle();
    let frame = gnome::ask_shell(
        "(it => [it.x, it.y])(global.get_window_actors().map(it => it.meta_window).find(it => it.title === 'Composer').get_buffer_rect())",
    );
    let [x, y]: [f32; 2] = serde_json::from_value(frame).unwrap();
    f.origin.set(Point::new(x, y));
}

fn tap<V: Field>(f: &Fixture<V>, widget: &impl IsA<gtk::Widget>) {
    locate(f);
    gnome::touch(&[f.on_desktop(f.bounds(widget).center())]);
}

fn raise_keyboard<V: Field>(f: &Fixture<V>) {
    f.view.inner().set_property("input-hints", gtk::InputHints::LOWERCASE);
    // GTK does not tell the compositor of a focus that it got before it knew the protocol.
    GtkWindowExt::set_focus(&f.window, gtk::Widget::NONE);
    f.view.grab_focus();
    // The Shell drops some taps, and opens its keyboard only after a pause.
    wait_for(|| {
        tap(f, &f.view);
        gnome::pause(700);

        keyboard().is_some()
    });
}

mod on_screen {
    use super::*;

    on_both!(backspace_deletes_what_the_user_sees);
    fn backspace_deletes_what_the_user_sees<V: Field>() {
        let f = V::completing(&strings(&["example.org", "example.com", "mina"]));
        raise_keyboard(&f);
        f.completion.set_inline_completion(true);
        "exa".chars().for_each(|key| tap_key(&f, key));
        tap_key(f.expect_text("exa‸mple."), '⌫');
        f.expect_text("exa‸").completion.set_inline_completion(false);
        "⌫⌫⌫m".chars().for_each(|key| tap_key(&f, key));
        tap(&f, &f.expect_rows(&["mina"]).cells()[0]);
        f.expect_text("mina‸");
        expect(|| gnome::ask_shell("Main.inputMethod.getSurroundingText()[0]"), "mina");
        tap_key(&f, '⌫');
        f.expect_text("min‸");
    }

    #[gtk::test]
    fn the_list_is_in_sight_wherever_the_caret_is() {
        for margin in [0, 150, 300, 400] {
            let f = gtk::Editable::completing(&numbered("a", 30));
            f.view.set_margin_top(margin);
            raise_keyboard(&f);
            tap_key(&f, 'a');
            locate(&f);
            let list = f.bounds(&f.popover().unwrap().first_child().unwrap());
            assert!(
                bottom(list) + f.origin.get().y() <= keyboard().unwrap().y(),
                "{margin} {list:?}"
            );
        }
    }
}

mod hangul {
    use super::*;

    on_both!(preedit_survives_the_list_and_inline_completion);
    fn preedit_survives_the_list_and_inline_completion<V: Field>() {
        wait_for(|| gnome::ask_shell("Main.inputMethod._currentSource?.id") == "hangul");
        let f = V::completing(&strings(&["김철수", "김치"]));
        f.completion.set_inline_completion(true);
        for key in ["r", "l", "a", "c", "j", "f"] {
            f.keys(key);
            gnome::pause(80);
        }
        f.expect_rows(&["김철수"]).keys("Return").expect_text("김철수‸");
    }
}
