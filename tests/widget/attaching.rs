//! Putting a completion on a widget and taking it off, whatever state that is in.

use gtk::{ffi::*, glib::translate::*};

use crate::{handlers::run_inner_loop, harness::*, on_both, undo::PEOPLE};

#[gtk::test]
fn the_letter_that_a_search_bar_captures_opens_the_list() {
    keep_alive();
    let settings = gtk::Settings::default().unwrap();
    for animated in [true, false] {
        let entry: gtk::Editable = gtk::SearchEntry::new().upcast();
        let (bar, button) =
            (gtk::SearchBar::builder().search_mode_enabled(true).build(), gtk::Button::new());
        let column =
            gtk::Box::builder().orientation(gtk::Orientation::Vertical).height_request(200).build();
        column.append(&bar);
        column.append(&button);
        bar.set_child(Some(&entry));
        let f = Fixture::around(&entry, &column);
        f.completion.add_source(&Source::new(&strings(&["hello"])));
        bar.set_key_capture_widget(Some(&f.window));
        bar.set_search_mode(false);
        button.grab_focus();
        f.settle();
        settings.set_gtk_enable_animations(animated);
        f.press("h").expect_rows(&["hello"]).press("Down Return").expect_text("hello‸");
        settings.set_gtk_enable_animations(false);
    }
}

on_both!(any_handler_may_detach);
fn any_handler_may_detach<V: Field>() {
    for on_window in [false, true] {
        let (f, keys) = (V::completing(&strings(&["hello"])), gtk::EventControllerKey::new());
        f.press("h").expect_rows(&["hello"]);
        keys.set_propagation_phase(gtk::PropagationPhase::Capture);
        let (completion, widget) = (
            f.completion.clone(),
            if on_window { f.window.clone().upcast() } else { f.view.inner() },
        );
        let (before, counted) = (widget.observe_controllers().n_items(), Log::default());
        keys.connect_key_pressed(glib::clone!(
            #[strong]
            counted,
            move |keys, _, _, _| {
                completion.detach();
                counted.push(keys.widget().unwrap().observe_controllers().n_items());
                glib::Propagation::Proceed
            }
        ));
        widget.add_controller(keys);
        f.press("e").expect_text("he‸").expect_closed();
        // GTK has read the next controller already, so none may go during the event.
        assert_eq!(counted.all()[0], (before + 1).to_string());
        assert!(widget.observe_controllers().n_items() <= before);
    }
}

#[gtk::test]
fn a_widget_that_is_not_packed_yet_stays_its_callers() {
    keep_alive();
    for new in [gtk_text_view_new, gtk_entry_new, gtk_text_new] {
        unsafe {
            let floating = new().cast();
            let widget = glib::Object::from_glib_full(glib::gobject_ffi::g_object_ref(floating));
            let completion = widget.downcast_ref().map(|it: &gtk::TextView| it.completion_of());
            let completion =
                completion.or(widget.downcast_ref().map(gtk::Editable::completion_of)).unwrap();
            completion.add_source(&WordSource::new());
            completion.show();
            drain();
            completion.detach();
            drain();
            assert_eq!(
                (glib::gobject_ffi::g_object_is_floating(floating), widget.ref_count()),
                (1, 2)
            );
            glib::gobject_ffi::g_object_unref(glib::gobject_ffi::g_object_ref_sink(floating));
        }
    }
}

on_both!(a_widget_that_was_read_only_at_first_is_completed_later);
fn a_widget_that_was_read_only_at_first_is_completed_later<V: Field>() {
    let mut f = V::fixture();
    f.completion.detach();
    f.view.set_property("editable", false);
    f.completion = f.view.completion_of();
    f.completion.add_source(&Source::new(&strings(&PEOPLE)));
    f.view.set_property("editable", true);
    f.press("m i").expect_rows(&PEOPLE);
}

on_both!(a_read_only_widget_leaves_every_key_to_the_window);
fn a_read_only_widget_leaves_every_key_to_the_window<V: Field>() {
    let (f, heard) = (V::completing(&strings(&PEOPLE)), Log::default());
    let (keys, log) = (gtk::EventControllerKey::new(), heard.clone());
    keys.connect_key_pressed(move |_, key, _, _| {
        key.to_unicode().inspect(|letter| log.push(letter));
        glib::Propagation::Stop
    });
    f.window.add_controller(keys);
    f.press("m").view.set_property("editable", false);
    f.press("j j k");
    assert_eq!(heard.all(), ["j", "j", "k"]);
}

on_both!(no_controller_goes_while_a_key_is_being_delivered);
fn no_controller_goes_while_a_key_is_being_delivered<V: Field>() {
    let (f, counts) = (V::completing(&strings(&PEOPLE)), Log::default());
    let (keys, log) = (gtk::EventControllerKey::new(), counts.clone());
    let (completion, controllers) = (f.completion.clone(), f.view.inner().observe_controllers());
    keys.set_propagation_phase(gtk::PropagationPhase::Capture);
    keys.connect_key_pressed(move |_, _, _, _| {
        let (completion, before) = (completion.clone(), controllers.n_items());
        glib::idle_add_local_once(move || completion.detach());
        run_inner_loop();
        log.push(before - controllers.n_items());
        glib::Propagation::Proceed
    });
    f.view.inner().add_controller(keys);
    let before = f.view.inner().observe_controllers().n_items();
    f.keys("x");
    expect(|| counts.all(), ["0"]);
    wait_for(|| f.view.inner().observe_controllers().n_items() < before);
}

#[gtk::test]
fn attaching_and_detaching_notify() {
    let (f, notified) = (gtk::Editable::fixture(), Log::default());
    let log = notified.clone();
    f.completion.connect_notify_local(None, move |_, property| log.push(property.name()));
    let names = || std::collections::BTreeSet::from_iter(notified.take());
    f.completion.detach();
    assert!(names().contains("editable"));
    let view = gtk::TextView::new();
    f.completion.set_view(Some(&view));
    assert_eq!(Vec::from_iter(names()), ["preselect", "token-tag", "view"]);
    f.completion.set_editable(Some(&f.view));
    assert_eq!(Vec::from_iter(names()), ["editable", "preselect", "token-tag", "view"]);
}
