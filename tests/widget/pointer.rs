//! Real pointer events.

use crate::{harness::*, on_both};

on_both!(a_click_accepts_and_leaves_the_focus);
fn a_click_accepts_and_leaves_the_focus<V: Field>() {
    let f = V::completing(&strings(&["aa", "ab", "ac"]));
    f.input("a").click(&f.cells()[1], 1).expect_text("ab‸").expect_closed();
    assert!(f.view.inner().has_focus());
    f.press("space a Return").expect_text("ab aa‸");
}

on_both!(a_resting_pointer_selects_nothing);
fn a_resting_pointer_selects_nothing<V: Field>() {
    let f = V::completing(&strings(&["aa", "ab", "ac"]));
    f.input("a").point_at(f.bounds(&f.cells()[2]).center());
    f.set("").press("a").expect_selected("aa").press("Return").expect_text("aa‸");
}

#[gtk::test]
fn a_click_in_the_text_closes_the_list() {
    let f = Fixture::words(&["aa"]);
    for text in ["‸\nmore", ""] {
        f.set(text).input("a").expect_rows(&["aa"]).click(&f.view, 1).expect_closed();
    }
}

on_both!(a_click_that_leaves_the_caret_where_it_is_closes_the_list);
fn a_click_that_leaves_the_caret_where_it_is_closes_the_list<V: Field>() {
    let f = V::completing(&strings(&["aaa"]));
    f.press("a").expect_rows(&["aaa"]).click(&f.view, 1).expect_closed().expect_text("a‸");
    f.press("a").expect_rows(&["aaa"]);
}

#[gtk::test]
fn the_wheel_and_the_scrollbar_reach_every_match() {
    let f = Fixture::items(&numbered("a", 5000));
    f.input("a").click(&f.cells()[0], 5);
    expect(|| f.rows()[0].clone(), "a3");
    let bar = f.bounds(&descendants::<gtk::Scrollbar>(&f.popover().unwrap())[0]);
    f.point_at(gtk::graphene::Point::new(bar.center().x(), bar.y() + 12.0));
    hold_button(true);
    move_pointer_by(0, 100);
    move_pointer_by(0, 250);
    hold_button(false);
    expect(|| f.rows().pop(), Some("a4999".to_owned()));
    f.click(&f.cells()[9], 1).expect_text("a4999‸");
}

#[gtk::test]
fn dropped_text_does_not_open_the_list() {
    let view = AutocompleteTextView::new();
    view.set_items(Some(&strings(&["alice"])));
    view.set_size_request(300, 100);
    let (label, drag) = (gtk::Label::new(Some("drag me")), gtk::DragSource::new());
    drag.set_content(Some(&gdk::ContentProvider::for_value(&"a".to_value())));
    label.add_controller(drag);
    let row = gtk::Box::new(gtk::Orientation::Horizontal, 20);
    row.append(&label);
    row.append(&view);
    let f = Fixture::within(&view, &row);
    f.point_at(f.bounds(&label).center());
    hold_button(true);
    wait_for(|| {
        move_pointer_by(4, 0);
        view.state_flags().contains(gtk::StateFlags::DROP_ACTIVE)
    });
    move_pointer_by(4, 0);
    hold_button(false);
    f.expect_text("a‸").expect_closed();
}

#[gtk::test]
fn a_pointer_that_jumps_onto_a_row_accepts_it() {
    let f = Fixture::words(&["aa", "ab", "ac"]);
    for _ in 0..8 {
        f.set("").point_at(f.bounds(&f.view).center());
        f.press("a").click(&f.cells()[1], 1).expect_text("ab‸");
    }
}

#[gtk::test]
fn a_button_in_a_cell_gets_its_click() {
    let (view, f) = Scripted::shown(&["aa", "ab"]);
    view.on_cell_type(|_| "removable".into());
    f.completion.add_cell_search_path(crate::cells::CELLS);
    let clicks = Log::default();
    let (cell, seen) = (f.input("a").cells().remove(1), clicks.clone());
    let button = descendants::<gtk::Button>(&cell).remove(0);
    button.connect_clicked(move |_| seen.push("clicked"));
    f.click(&button, 1).expect_text("a‸").expect_selected("aa");
    assert!(clicks.all() == ["clicked"] && f.view.has_focus());
    f.click(&descendants::<gtk::Label>(&cell)[0], 1).expect_text("ab‸");
}

#[gtk::test]
fn a_click_on_what_takes_no_focus_closes_the_list_unless_it_uses_it() {
    let (label, row) =
        (gtk::Label::new(Some("label")), gtk::Box::new(gtk::Orientation::Vertical, 0));
    let buttons =
        ["idle", "next"].map(|it| gtk::Button::builder().label(it).focus_on_click(false).build());
    let view = gtk::TextView::new();
    for widget in [label.upcast_ref::<gtk::Widget>(), buttons[0].as_ref(), buttons[1].as_ref()] {
        // The list opens upwards, and would cover the middle of a narrow window.
        widget.set_halign(gtk::Align::End);
        row.append(widget);
    }

    row.append(&view);
    let f = Fixture::within(&view, &row);
    f.completion.add_source(&Source::new(&strings(&["aa", "ab"])));
    let completion = f.completion.clone();
    buttons[1].connect_clicked(move |_| completion.set_selected(1));
    for away in [label.upcast_ref::<gtk::Widget>(), buttons[0].upcast_ref()] {
        f.set("").press("a").expect_rows(&["aa", "ab"]).click(away, 1).expect_closed();
    }
    f.set("")
        .press("a")
        .click(&buttons[1], 1)
        .expect_selected("ab")
        .press("Return")
        .expect_text("ab‸");
}

#[gtk::test]
fn the_second_click_of_a_double_click_on_a_row_does_nothing() {
    let (view, button, log) =
        (gtk::TextView::new(), gtk::Button::builder().height_request(200).build(), Log::default());
    let column = gtk::Box::new(gtk::Orientation::Vertical, 0);
    column.append(&view);
    column.append(&button);
    button.connect_clicked(glib::clone!(
        #[strong]
        log,
        move |_| log.push("clicked")
    ));
    let f = Fixture::within(&view, &column);
    f.completion.add_source(&Source::new(&strings(&["aa", "ab"])));
    let settings = view.settings();
    let usual = settings.gtk_double_click_time();
    settings.set_gtk_double_click_time(60_000);
    let row = f.press("a").bounds(&f.cells()[1]).center();
    f.click(&f.cells()[1], 1).expect_text("ab‸").expect_closed().point_at(row);
    // The newest controller hears of an event first.
    let (watcher, released) = (gtk::EventControllerLegacy::new(), Log::default());
    watcher.set_propagation_phase(gtk::PropagationPhase::Capture);
    watcher.connect_event(glib::clone!(
        #[strong]
        released,
        move |_, event| {
            released.push(format!("{:?}", event.event_type()));
            glib::Propagation::Proceed
        }
    ));
    f.window.add_controller(watcher);
    [true, false].into_iter().for_each(hold_button);
    wait_for(|| released.all().contains(&"ButtonRelease".into()));
    settings.set_gtk_double_click_time(usual);
    assert!(log.all().is_empty());
    f.click(&button, 1);
    expect(|| log.all(), ["clicked"]);
}

/// GDK makes up such motions after a layout, and a busy app gets them late.
#[gtk::test]
fn a_late_motion_with_no_button_does_not_end_a_click() {
    let f = Fixture::words(&["hello", "help"]);
    f.input("h").expect_rows(&["hello", "help"]).settle();
    let seen = std::rc::Rc::new(std::cell::RefCell::new(Vec::<gdk::Event>::new()));
    let (watcher, log) = (gtk::EventControllerLegacy::new(), seen.clone());
    watcher.set_propagation_phase(gtk::PropagationPhase::Capture);
    watcher.connect_event(move |_, event| {
        log.borrow_mut().push(event.clone());
        glib::Propagation::Proceed
    });
    f.popover().unwrap().add_controller(watcher);
    let last = |kind| seen.borrow().iter().rfind(|it| it.event_type() == kind).cloned();
    f.point_at(f.bounds(&f.cells()[1]).center());
    wait_for(|| last(gdk::EventType::MotionNotify).is_some());
    let motion = last(gdk::EventType::MotionNotify).unwrap();
    hold_button(true);
    wait_for(|| last(gdk::EventType::ButtonPress).is_some());
    #[allow(deprecated, reason = "Newer GTKs have nothing in its place.")]
    WidgetExt::display(&f.view).put_event(&motion);
    f.settle();
    hold_button(false);
    f.expect_text("help‸");
}
