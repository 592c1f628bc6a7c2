//! Handlers that call back into the completion, and models that change under it.

use std::{cell::Cell, rc::Rc, time::Duration};

use crate::{harness::*, on_both, undo::with_suffix};

/// A list view of the matches, beside the text view.
fn with_list_view(items: &gtk::StringList) -> Fixture {
    let view = AutocompleteTextView::new();
    view.set_items(Some(items));
    view.set_size_request(200, 100);
    let both = gtk::Box::new(gtk::Orientation::Horizontal, 0);
    both.append(&view);
    both.append(&list_view(&view.completion().matches()));
    Fixture::within(&view, &both)
}

#[gtk::test]
fn a_handler_of_the_matches_may_hide_the_list() {
    let view = AutocompleteTextView::new();
    view.set_items(Some(&numbered("a", 30)));
    let hiding = view.downgrade();
    // It is connected first, so the list view and the mirror hear of the change after it.
    view.completion().matches().connect_items_changed(move |matches, _, _, _| {
        if let Some(view) = hiding.upgrade().filter(|_| matches.n_items() == 11) {
            view.hide_autocomplete();
        }
    });
    let both = gtk::Box::builder().homogeneous(true).height_request(100).build();
    both.append(&view);
    both.append(&list_view(&view.completion().matches()));
    let f = Fixture::within(&view, &both);
    let mirror = Mirror::of(&f.completion);
    for _ in 0..3 {
        f.input(" a").expect_selected("a0").input("1").expect_closed();
        mirror.check();
    }
}

#[gtk::test]
fn a_models_own_handler_may_show_the_list() {
    let items = strings(&["apple", "hello"]);
    let view = AutocompleteTextView::new();
    let showing = view.downgrade();
    items.connect_items_changed(move |_, _, _, _| showing.upgrade().unwrap().show_autocomplete());
    view.set_items(Some(&items));
    let f = Fixture::new(&view);
    f.input("h").expect_rows(&["hello"]).press("Escape");
    items.splice(0, 0, &["first"]);
    assert_eq!(f.rows(), ["hello"]);
    f.press("Return").expect_text("hello‸");
}

#[gtk::test]
fn a_models_handler_may_change_the_model_again() {
    let items = strings(&["apple", "hello"]);
    items.connect_items_changed(|items, _, _, _| {
        if items.n_items() == 3 {
            items.remove(1);
        }
    });
    let f = Fixture::items(&items);
    f.input("h").expect_rows(&["hello"]);
    items.splice(0, 0, &["help"]);
    f.expect_rows(&["help", "hello"]);
}

#[gtk::test]
fn the_matches_are_only_ever_the_sources_objects() {
    for count in [20, 100_000] {
        let items = numbered("a", count);
        let f = with_list_view(&items);
        let mirror = Mirror::of(&f.completion);
        let (first, matches) = (items.item(0), f.completion.matches());
        f.input("a").expect_selected("a0");
        items.remove(0);
        assert_eq!(f.completion.selected_item(), first);
        items.splice(count - 9, 8, &[]);
        let last = matches.item(matches.n_items() - 1).unwrap();
        assert!(key_of(&last).starts_with('a'));
        f.expect_selected("a1");
        expect(|| matches.n_items(), count - 9);
        mirror.check();
    }
}

#[gtk::test]
fn a_match_is_the_same_object_while_it_is_held() {
    let f = Fixture::source(&WordSource::new());
    let matches = f.set("alpha alps ").input("al").completion.matches();
    assert!(matches.item(1).is_some() && matches.item(1) == matches.item(1));
    assert_eq!(f.act("next").completion.selected_item(), matches.item(0));
}

#[gtk::test]
fn enter_takes_the_shown_row_while_its_list_is_read_again() {
    let items = numbered("a", 600_000);
    let same: Vec<_> = (0..600_000).map(|number| format!("a{number}")).collect();
    let f = Fixture::items(&items);
    f.input("a5").expect_selected("a5").act("next").expect_selected("a50");
    items.splice(0, 600_000, &same.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(f.selected().as_deref(), Some("a50"));
    f.accept().expect_text("a50‸");
}

#[gtk::test]
fn a_programs_own_edits_open_the_list_only_as_the_manual_says() {
    let (slow, f) = (Slow::new(), Fixture::words(&["hello"]));
    f.completion.add_source(&slow);
    let (buffer, context) = (f.input("x").buffer(), slow.request("x").0);
    f.completion.remove_source(&slow);
    let in_user_action = |edit: &dyn Fn()| {
        buffer.begin_user_action();
        edit();
        buffer.end_user_action();
    };
    f.set("e");
    in_user_action(&|| buffer.insert(&mut buffer.start_iter(), "h"));
    f.expect_text("he‸").expect_closed();
    assert!(context.replace(2..2, "l"));
    f.expect_text("hel‸").expect_closed().set("").completion.block();
    in_user_action(&|| buffer.insert_at_cursor("he"));
    f.completion.unblock();
    f.expect_closed();
    // GTK emits the same signals for this as for `insert_interactive_at_cursor`.
    in_user_action(&|| buffer.insert_at_cursor("l"));
    f.expect_rows(&["hello"]);
}

#[gtk::test]
fn every_handler_sees_a_whole_state() {
    let slow = Slow::new();
    let f = Fixture::words(&["ab", "ac"]);
    f.completion.add_source(&slow);
    let mirror = Mirror::of(&f.completion);
    f.input("a").act("next").input("b");
    slow.reply("ab", &["abe"]);
    f.expect_rows(&["ab", "abe"]).act("next").accept().input(" a").act("dismiss");
    assert!(mirror.check() > 10);
}

#[gtk::test]
fn what_a_handler_asks_for_is_done_once_it_has_returned() {
    let f = Fixture::words(&["hello", "help"]);
    let (completion, accepted) = (f.completion.downgrade(), f.accepted());
    f.completion.matches().connect_items_changed(move |matches, _, _, _| {
        if let Some(completion) = completion.upgrade().filter(|_| matches.n_items() == 1) {
            assert!(completion.accept());
            assert_eq!(matches.n_items(), 1);
        }
    });
    f.input("hell").expect_text("hello‸").expect_closed();
    assert_eq!(accepted.all(), ["hello"]);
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
    let properties = if cfg!(feature = "lsp") { 14 } else { 13 };
    assert!(finalised.all().len() >= properties, "{:?}", finalised.all());
}

/// Runs a main loop until a timer and an idle source of its own have run.
pub fn run_inner_loop() {
    let left = Rc::new(Cell::new(2));
    let [timer, idle] = [left.clone(), left.clone()];
    glib::timeout_add_local_once(Duration::from_millis(60), move || timer.update(|it| it - 1));
    glib::idle_add_local_once(move || idle.update(|it| it - 1));
    wait_for(|| left.get() == 0);
}

#[gtk::test]
fn a_changed_handler_may_rewrite_an_accepted_item() {
    let (f, calls) = (gtk::Editable::completing(&strings(&["mIKA"])), Log::default());
    let (log, own) = (calls.clone(), Rc::new(std::cell::OnceCell::new()));
    let known = own.clone();
    own.get_or_init(|| {
        f.view.connect_changed(move |entry| {
            log.push(entry.text());
            if log.all().len() < 50 {
                let lowered = entry.text().to_lowercase();
                entry.block_signal(known.get().unwrap());
                entry.property::<gtk::EntryBuffer>("buffer").set_text(lowered);
                entry.set_position(-1);
                entry.unblock_signal(known.get().unwrap());
            }
        })
    });
    f.press("m").expect_rows(&["mIKA"]);
    calls.take();
    f.accept().expect_text("mika‸");
    assert_eq!(calls.all(), ["mIKA"]);
}

on_both!(a_handler_may_run_a_main_loop_in_the_middle_of_an_edit);
fn a_handler_may_run_a_main_loop_in_the_middle_of_an_edit<V: Field>() {
    let (f, is_due) = (with_suffix::<V>(), Rc::new(Cell::new(false)));
    let (buffer, due) = (f.view.inner().property::<glib::Object>("buffer"), is_due.clone());
    let view = f.view.dynamic_cast_ref::<gtk::TextView>();
    let changing = if view.is_some() {
        buffer.clone()
    } else {
        f.view.clone().upcast::<gtk::Widget>().upcast()
    };
    let completion = f.completion.clone();
    changing.connect_local("changed", false, move |_| {
        if due.take() {
            run_inner_loop();
            completion.hide();
            run_inner_loop();
        }
        None
    });
    f.set("one ").input("mi");
    is_due.set(true);
    match view {
        Some(view) => view.buffer().insert(&mut view.buffer().start_iter(), "x "),
        None => drop(buffer.downcast::<gtk::EntryBuffer>().unwrap().insert_text(0, "x ")),
    }
    f.expect_text("x one mi‸");
}
