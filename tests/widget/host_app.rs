//! What an app may do around a completion without being harmed by it.

use std::ffi::{c_char, c_int, c_void};

use gtk::{ffi::*, glib::translate::*};

use crate::{harness::*, on_both};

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

#[gtk::test]
fn an_entry_may_hold_text_that_is_not_utf_8() {
    // GTK's own bridge to screen readers fails on such a text, and only a new process is without
    // it.
    if std::env::var_os("GTK_A11Y").is_none_or(|it| it != "none") {
        keep_alive();
        let mut again = std::process::Command::new(std::env::current_exe().unwrap());
        again.env("GTK_A11Y", "none").arg("host_app::an_entry_may_hold");
        let output = again.output().unwrap();
        return assert!(
            String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"),
            "{output:?}"
        );
    }
    let f = gtk::Editable::completing(&strings(&["cafe", "a"]));
    f.completion.set_inline_completion(true);
    // Pango warns of such a text in any entry.
    let warnings = warnings_in("Pango", || {
        unsafe { gtk_editable_set_text(f.view.as_ptr(), c"caf\xe9 x".as_ptr()) };
        f.view.set_position(0);
        f.press("a ctrl+z").completion.show();
        assert!(!f.completion.active());
        f.set("");
    });
    assert!(warnings.iter().all(|warning| warning.contains("UTF-8")));

    f.press("c").expect_text("c‸afe");
}

#[gtk::test]
fn the_finaliser_of_any_propertys_old_value_may_call_back() {
    init();
    let values: [&dyn Fn() -> glib::Object; 7] = [
        &|| gtk::BuilderRustScope::new().upcast(),
        &|| strings(&[]).upcast(),
        &|| gio::ThemedIcon::new("x").upcast(),
        &|| gdk::Paintable::new_empty(1, 1).upcast(),
        &|| History::new().upcast(),
        &|| gtk::TextView::new().upcast(),
        &|| gtk::Entry::new().upcast(),
    ];
    let (mut classes, finalised) = (vec![glib::Object::static_type()], Log::default());
    while let Some(class) = classes.pop() {
        classes.extend(class.children().iter());
        if !class.name().starts_with("Autocomplete") {
            continue;
        }
        let object = glib::Object::with_type(class);
        let is_settable = |spec: &&glib::ParamSpec| {
            let flags =
                spec.flags() & (glib::ParamFlags::WRITABLE | glib::ParamFlags::CONSTRUCT_ONLY);
            spec.owner_type().name().starts_with("Autocomplete")
                && glib::ParamSpec::value_type(spec).is_a(glib::Type::OBJECT)
                && flags == glib::ParamFlags::WRITABLE
        };
        for spec in object.list_properties().iter().filter(is_settable) {
            let new = || {
                values
                    .iter()
                    .map(|new| new())
                    .find(|it| it.type_().is_a(spec.value_type()))
                    .unwrap()
            };
            let (old, owner, name, log) = (new(), object.clone(), spec.name(), finalised.clone());
            let other = new();

            old.add_weak_ref_notify_local(move || {
                owner.property_value(name);
                owner.set_property(name, other);
                log.push(format!("{}:{name}", owner.type_()));
            });
            object.set_property(spec.name(), old);
            object.set_property(spec.name(), new());
        }
    }
    assert!(finalised.all().len() >= 14, "{:?}", finalised.all());
}

#[gtk::test]
fn a_worker_may_own_the_main_context_while_a_completion_is_made() {
    let (f, context) = (gtk::TextView::fixture(), glib::MainContext::default());
    f.completion.detach();
    let ([has_it, may_end], mut depth) = ([(); 2].map(|()| std::sync::Barrier::new(2)), 0);
    while context.is_owner() {
        unsafe { glib::ffi::g_main_context_release(context.to_glib_none().0) };
        depth += 1;
    }
    let list = std::thread::scope(|scope| {
        scope.spawn(|| {
            let _owned = context.acquire().unwrap();
            has_it.wait();
            may_end.wait();
        });
        has_it.wait();
        // The worker has to be let go even if this panics.
        let made = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            f.completion.set_view(Some(&f.view));
            let list = AsyncList::from_future(&gio::Cancellable::new(), async {
                Ok(vec![Item::new("hello")])
            });
            f.completion.add_source(&Source::new(&list));
            #[cfg(feature = "lsp")]
            LanguageServer::new_connected("{}").reply(1, "null");
            list
        }));
        may_end.wait();
        made
    });
    (0..depth).for_each(|_| std::mem::forget(context.acquire().unwrap()));
    let list = list.unwrap();
    wait_for(|| !list.loading());
    f.press("h").expect_rows(&["hello"]);
}
