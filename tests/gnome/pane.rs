//! The pane with an item's documentation, which is a popup of a popup.

use gtk::graphene::Rect;

use crate::harness::*;

fn documented(keys: &[&str], text: &str) -> Fixture {
    let items: Vec<_> = keys.iter().map(|key| Item::new(key)).collect();
    items.iter().for_each(|item| item.set_documentation(Some(text)));
    Fixture::items(&store(&items))
}

/// Moves the view to a corner of the screen.
fn move_to(f: &Fixture, halign: gtk::Align, valign: gtk::Align) {
    let scroller = f.view.parent().unwrap();
    scroller.set_size_request(120, 30);
    scroller.set_halign(halign);
    scroller.set_valign(valign);
    f.window.fullscreen();
    expect(|| f.window.width(), monitor().width());
    f.locate();
}

fn pane(f: &Fixture) -> gtk::Popover {
    let pane = descendants::<gtk::Popover>(&f.popover().unwrap()).remove(0);
    wait_for(|| pane.is_mapped() && pane.width() > 0);
    pane
}

fn contents(f: &Fixture, popover: &gtk::Popover) -> Rect {
    f.settle();
    f.bounds(&popover.first_child().unwrap())
}

#[gtk::test]
fn the_pane_stays_while_the_list_changes_whatever_its_shadow() {
    for (css, valign) in [
        ("", gtk::Align::Start),
        ("", gtk::Align::End),
        ("popover > contents { box-shadow: none; }", gtk::Align::End),
    ] {
        let (_style, f) =
            (Style::new(css), documented(&["mirela", "mina", "milo", "mia"], "A person."));
        move_to(&f, gtk::Align::Start, valign);
        let (pane, unmaps) = (pane(f.press("m i")), Log::default());
        pane.connect_unmap(glib::clone!(
            #[strong]
            unmaps,
            move |_| unmaps.push("")
        ));
        for _ in 0..6 {
            f.press("r").expect_rows(&["mirela"]).press("BackSpace Up Down");
        }
        assert!(pane.is_mapped() && unmaps.all().is_empty(), "{css} {valign:?} {:?}", unmaps.all());
    }
}

#[gtk::test]
fn the_pane_is_beside_the_selected_row_in_every_corner() {
    use gtk::Align::{End, Start};
    let keys = ["a0", "a1", "a2", "a3", "a4", "a5", "a6", "a7"];
    for (halign, valign) in [(Start, Start), (End, Start), (Start, End), (End, End)] {
        let f = documented(&keys, "One line.");
        move_to(&f, halign, valign);
        f.press("a");
        for cell in f.cells() {
            let misplacement = || {
                let (pane, list, row) =
                    (contents(&f, &pane(&f)), contents(&f, &f.popover().unwrap()), f.bounds(&cell));
                let gap = (pane.x() - right(list)).max(list.x() - right(pane));
                let is_beside =
                    (4.0..9.0).contains(&gap) && pane.y() <= row.y() && bottom(pane) >= bottom(row);
                (!is_beside).then_some((pane, list, row))
            };
            expect(misplacement, None);
            f.press("Down");
        }
    }
}

#[gtk::test]
fn long_documentation_ends_after_a_whole_line_and_scrolls() {
    let f = documented(&["print"], &"Writes its arguments, with a space between them. ".repeat(30));
    let scroller = descendants::<gtk::ScrolledWindow>(&pane(f.press("p"))).remove(0);
    let (label, scrolled) =
        (descendants::<gtk::Label>(&scroller).remove(0), scroller.vadjustment());
    let line = f64::from(label.layout().pixel_size().1) / f64::from(label.layout().line_count());
    let lines = scrolled.page_size() / line;
    assert!((lines - lines.round()).abs() < 0.15 && scroller.vscrollbar().is_mapped(), "{lines}");
    assert_eq!(f.press("alt+Page_Down").text(), "p‸");
    assert_eq!(scrolled.value(), scrolled.page_size());
    f.press("alt+Page_Up").click(&scroller, 5);
    wait_for(|| (1.0..scrolled.page_size()).contains(&scrolled.value()));
    assert!(f.completion.active());
}
