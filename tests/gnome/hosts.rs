//! Widgets in a popover, a dialog and a header bar, and on a second monitor.

use gtk::graphene::Point;

use crate::{harness::*, on_both};

fn people() -> Source {
    let items = ["mina", "mirela"].map(Item::new);
    items[0].set_documentation(Some("Works on the second floor."));
    Source::new(&store(&items))
}

/// A window with a button, whose popover has `view`. The keys go to that popover once it is open.
fn in_popover<V: Field>() -> (Fixture<V>, gtk::Popover) {
    keep_alive();
    let is_entry = V::static_type() == gtk::Editable::static_type();
    let widget: gtk::Widget =
        if is_entry { gtk::Entry::new().upcast() } else { gtk::TextView::new().upcast() };
    widget.set_size_request(240, 34);
    let popover = gtk::Popover::builder().child(&widget).build();
    let button = gtk::MenuButton::builder()
        .popover(&popover)
        .halign(gtk::Align::Center)
        .valign(gtk::Align::Start)
        .build();
    let view: V = widget.dynamic_cast().unwrap();
    let mut f = Fixture::in_window(&view, gtk::Window::builder().child(&button).build());
    f.completion.add_source(&people());
    f.completion.set_preselect(true);
    f.listen_in(&popover);
    (f, popover)
}

fn open<V: Field>(f: &Fixture<V>, popover: &gtk::Popover) {
    // A compositor grants a grab only in answer to some input.
    f.keys("Shift_L");
    gnome::pause(20);
    popover.popup();
    wait_for(|| popover.is_mapped() && f.view.inner().has_focus() && f.view.width() > 0);
    f.set("");
}

fn click_at(point: Point) {
    gnome::move_pointer(point);
    gnome::pause(20);
    [true, false].into_iter().for_each(hold_button);
}

on_both!(a_click_outside_a_popover_closes_it_and_its_list);
fn a_click_outside_a_popover_closes_it_and_its_list<V: Field>() {
    let (f, popover) = in_popover::<V>();
    let window = f.bounds(&f.window);
    let (on_desktop, in_window) =
        (Point::new(5.0, 300.0), f.on_desktop(Point::new(window.x() + 20.0, 300.0)));
    for (place, keys) in
        [(on_desktop, "m"), (in_window, "m"), (in_window, "m Escape"), (on_desktop, "m Return")]
    {
        open(&f, &popover);
        f.press(keys);
        expect(|| f.completion.active(), keys == "m");
        click_at(place);
        wait_for(|| !popover.is_visible() && !f.completion.active());
    }
    open(&f, &popover);
    f.press("m").completion.detach();
    f.settle();
    click_at(in_window);
    wait_for(|| !popover.is_visible());
}

on_both!(keys_and_clicks_work_in_a_popover);
fn keys_and_clicks_work_in_a_popover<V: Field>() {
    let (f, popover) = in_popover::<V>();
    open(&f, &popover);
    f.press("m i")
        .expect_rows(&["mina", "mirela"])
        .press("r BackSpace Down Return")
        .expect_text("mirela‸");
    f.set("").press("m").click(&f.cells()[1], 1).expect_text("mirela‸");
    f.set("").press("m Escape").expect_closed();
    assert!(popover.is_mapped());
    f.set("").press("m").keys("Menu");
    wait_for(|| descendants::<gtk::PopoverMenu>(&f.view).iter().any(WidgetExt::is_mapped));
    f.keys("Escape");
    wait_for(|| !descendants::<gtk::PopoverMenu>(&f.view).iter().any(WidgetExt::is_mapped));
    f.view.grab_focus();
    f.set("").press("m").expect_rows(&["mina", "mirela"]);
    popover.popdown();
    f.expect_closed();
}

fn completes_by_key_and_click(f: &EntryFixture) {
    f.completion.add_source(&people());
    f.press("m Down Return").expect_text("mina‸");
    f.set("").press("m").click(&f.cells()[1], 1).expect_text("mirela‸");
}

#[gtk::test]
fn an_entry_in_a_header_bar_completes() {
    keep_alive();
    let (entry, header) = (gtk::SearchEntry::new(), gtk::HeaderBar::new());
    header.set_title_widget(Some(&entry));
    let f =
        Fixture::in_window(entry.upcast_ref(), gtk::Window::builder().titlebar(&header).build());
    entry.grab_focus();
    completes_by_key_and_click(&f);
}

#[gtk::test]
fn an_entry_in_a_dialog_completes_and_escape_closes_the_list_first() {
    keep_alive();
    adw::init().unwrap();
    // The dialog is newer than the libadwaita that this is built with.
    let objects = gtk::Builder::from_string(
        "<interface><object class='AdwDialog' id='dialog'><property name='content-width'>360</property>
        <child><object class='GtkEntry' id='entry'/></child></object></interface>",
    );
    let [dialog, entry] = ["dialog", "entry"].map(|id| objects.object::<gtk::Widget>(id).unwrap());
    let f: EntryFixture =
        Fixture::in_window(entry.dynamic_cast_ref().unwrap(), adw::Window::new().upcast());

    // SAFETY: the function takes a dialog and its parent.
    unsafe {
        let present = libc::dlsym(libc::RTLD_DEFAULT, c"adw_dialog_present".as_ptr());
        let present: extern "C" fn(*mut gtk::ffi::GtkWidget, *mut gtk::ffi::GtkWindow) =
            std::mem::transmute(present);
        present(dialog.as_ptr(), f.window.as_ptr());
    }
    wait_for(|| entry.width() > 0 && f.view.inner().has_focus());

    completes_by_key_and_click(&f);
    f.set("").press("m Escape").expect_closed();
    assert!(dialog.is_mapped());
    f.keys("Escape");
    wait_for(|| !dialog.is_mapped());
}

#[gtk::test]
fn the_list_stays_on_the_monitor_of_its_window() {
    let f = Fixture::items(&numbered("a", 200));
    let monitors: Vec<gdk::Monitor> =
        WidgetExt::display(&f.window).monitors().iter().flatten().collect();
    assert_eq!(monitors.len(), 2);
    f.completion.set_visible_rows(100);
    let scroller = f.view.parent().unwrap();
    scroller.set_halign(gtk::Align::End);
    for (monitor, side) in
        monitors.iter().flat_map(|it| [(it, gtk::Align::Center), (it, gtk::Align::End)])
    {
        f.window.fullscreen_on_monitor(monitor);
        scroller.set_valign(side);
        let area = monitor.geometry();
        expect(|| (f.window.width(), f.window.height()), (area.width(), area.height()));
        wait_for(|| {
            WidgetExt::display(&f.window).monitor_at_surface(&f.window.surface().unwrap()).as_ref()
                == Some(monitor)
        });
        f.locate();
        f.set(&format!("{} ", "w".repeat(32))).press("a").expect_selected("a0");
        let list = f.bounds(&f.popover().unwrap().first_child().unwrap());
        assert!(f.bounds(&f.window).contains_rect(&list), "{list:?}");
    }
}

#[gtk::test]
fn the_pane_shows_in_a_window_that_lies_across_two_monitors() {
    let item = Item::builder().key("aa").documentation("Some words about it").build();
    let first = gnome::monitors()[0];
    // A window opens on the monitor that has the pointer.
    gnome::move_pointer(first.center());
    gnome::pause(20);
    let f = Fixture::items(&store(&[item]));

    f.window.set_size_request(first.width() as i32 + 700, 400);
    wait_for(|| f.window.width() as f32 > first.width());
    let scroller = f.view.parent().unwrap();
    scroller.set_halign(gtk::Align::Start);
    scroller.set_size_request(200, -1);
    for margin in [0, 600, 1000, 1200, 1300, 1500, 1700] {
        scroller.set_margin_start(margin);
        f.set("").press("a").expect_rows(&["aa"]);
        gnome::pause(200);
        let is_pane = |it: &gtk::Label| it.text().starts_with("Some") && it.is_mapped();
        expect(|| (margin, descendants::<gtk::Label>(&f.view).iter().any(is_pane)), (margin, true));
    }
}
