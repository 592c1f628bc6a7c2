//! Taps and flicks.

use gtk::graphene::Point;

use crate::{harness::*, on_both};

on_both!(after_a_tap_the_rows_suit_a_finger_and_a_tap_accepts);
fn after_a_tap_the_rows_suit_a_finger_and_a_tap_accepts<V: Field>() {
    let f = V::completing(&strings(&["aa", "ab"]));
    assert!(f.tap(&f.view).input("a").cells()[0].parent().unwrap().height() >= 44);
    gnome::pause(200);
    f.tap(&f.cells()[1]).expect_text("ab‸");
    assert!(f.press("space a").cells()[0].parent().unwrap().height() <= 32);
}

#[gtk::test]
fn a_flick_coasts_by_pixels_and_a_tap_stops_it() {
    let f = Fixture::items(&numbered("a", 500));
    f.tap(&f.view).input("a").scrolled.set(true);
    // A compositor does not say from when on it gives touches to a new popup.
    gnome::pause(200);
    let popover = f.popover().unwrap();
    let (list, bar) = (
        descendants::<gtk::ListView>(&popover).remove(0),
        descendants::<gtk::Scrollbar>(&popover).remove(0),
    );
    let (top, height, start) =
        (f.bounds(&list).y(), popover.height(), f.on_desktop(f.bounds(&f.cells()[3]).center()));
    let flick = || {
        gnome::touch(&Vec::from_iter(
            (0..6).map(|step| Point::new(start.x(), start.y() - step as f32 * 24.0)),
        ))
    };
    let first = || f.rows()[0][1..].parse::<u32>().unwrap();

    flick();
    // The finger itself has moved by less than three rows.
    wait_for(|| first() >= 4 && f.bounds(&list).y() < top);
    assert_eq!(popover.height(), height);
    wait_for(|| bar.adjustment().value().fract() == 0.0 && f.bounds(&list).y() == top);

    let rested = first();
    flick();
    wait_for(|| first() > rested + 3);
    gnome::touch(&[start]);
    wait_for(|| bar.adjustment().value().fract() == 0.0 && f.bounds(&list).y() == top);
    let row = f.expect_text("a‸").rows().remove(1);
    f.tap(&f.cells()[1]).expect_text(&format!("{row}‸"));
}
