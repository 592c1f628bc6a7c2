//! Completion in entries: their habits, their keys, the list's place, and their end.

use crate::harness::*;

const SITES: [&str; 3] = ["example.org", "example.com", "new york"];

fn sites() -> EntryFixture {
    Fixture::plain(&Source::new(&strings(&SITES)))
}

fn with_sites(f: EntryFixture) -> EntryFixture {
    f.completion.add_source(&Source::new(&strings(&SITES)));
    f
}

/// Logs the text whenever the entry emits `signal`.
fn log_of(f: &EntryFixture, signal: &str) -> Log {
    let (log, entry) = (Log::default(), f.view.downgrade());
    let seen = log.clone();
    f.view.connect_local(signal, false, move |_| {
        seen.push(entry.upgrade()?.text());
        None
    });
    log
}

fn every_kind() -> [gtk::Editable; 4] {
    keep_alive();
    let row: gtk::Editable = adw::EntryRow::new().upcast();
    [gtk::Entry::new().upcast(), gtk::SearchEntry::new().upcast(), gtk::Text::new().upcast(), row]
}

#[gtk::test]
fn every_kind_of_entry_has_a_list_of_its_own_width() {
    for entry in every_kind() {
        let list = gtk::ListBox::builder().width_request(320).halign(gtk::Align::Center).build();
        list.append(&entry);
        let f = with_sites(Fixture::around(&entry, &list));
        assert_eq!((f.completion.view(), f.completion.editable()), (None, Some(entry.clone())));
        assert_eq!(Completion::new_for_editable(&entry), f.completion);
        for (keys, rows) in
            [("e", &SITES[..2]), ("n e w space y", &SITES[2..]), ("e x", &SITES[..2])]
        {
            f.set("").press(keys).expect_rows(rows);
            let (own, shown) =
                (f.bounds(&entry), f.bounds(&f.popover().unwrap().first_child().unwrap()));
            assert!(
                (own.x() - shown.x()).abs() <= 1.0 && (own.width() - shown.width()).abs() <= 1.0,
                "{own:?} {shown:?}"
            );
            assert!((5.0..8.0).contains(&(shown.y() - bottom(own))), "{own:?} {shown:?}");
        }
        f.press("Down Down Return").expect_text("example.com‸").expect_closed();
    }
}

#[gtk::test]
fn enter_activates_and_tab_moves_on_until_a_row_is_chosen() {
    let f = sites();
    let activated = log_of(&f, "activate");
    assert_eq!(f.press("e").expect_rows(&SITES[..2]).selected(), None);
    f.press("Return").expect_text("e‸").expect_closed();
    f.press("x Down Return").expect_text("example.org‸");
    f.set("").press("e Up Tab").expect_text("example.com‸");
    assert_eq!(activated.all(), ["e"]);
    assert!(f.view.inner().has_focus());
    f.set("").press("e Tab").expect_text("e‸").expect_closed();
    assert!(!f.view.inner().has_focus());
}

#[gtk::test]
fn escape_closes_the_list_before_it_stops_a_search() {
    let f = with_sites(EntryFixture::of(&gtk::SearchEntry::new()));
    let stopped = log_of(&f, "stop-search");
    f.press("e Escape").expect_closed().press("x").expect_rows(&SITES[..2]).press("Escape");
    assert!(stopped.all().is_empty());
    f.press("Escape");
    assert_eq!(stopped.all(), ["ex"]);
}

#[gtk::test]
fn down_and_the_focus_open_the_list() {
    let f = sites();
    for keys in ["Down", "alt+Down"] {
        f.press(keys).expect_rows(&SITES).press("Escape").expect_closed();
    }
    f.set("ex‸a").press("ctrl+a Down Down Return").expect_text("example.org‸");
    f.completion.set_open_on_focus(true);
    f.set("").press("Tab").expect_closed().press("shift+Tab").expect_rows(&SITES);
    f.press("Escape").expect_closed();
}

#[gtk::test]
fn only_typing_opens_the_list() {
    let f = sites();
    f.view.set_text("ex");
    f.expect_closed().set("");
    f.view.clipboard().set_text("exa");
    f.press("ctrl+v")
        .expect_text("exa‸")
        .expect_closed()
        .press("BackSpace")
        .expect_rows(&SITES[..2]);
    f.press("Left").expect_closed().press("ctrl+z ctrl+shift+z").expect_closed();
    f.set("zzz").press("ctrl+a n").expect_rows(&SITES[2..]);
}

#[gtk::test]
fn separators_and_markers_complete_a_part_of_the_text() {
    let names = Source::new(&strings(&["anna berg", "bob"]));
    names.set_separators(Some(",;"));
    let f = EntryFixture::plain(&names);
    f.set("bob;  ").press("a n n a space").expect_rows(&["anna berg"]);
    f.press("Down Return comma space")
        .expect_closed()
        .press("b Down Tab")
        .expect_text("bob;  anna berg, bob‸");
    drop(f);

    let f = EntryFixture::plain(&MarkerSource::new("@", &strings(&["anna"])));
    f.set("hi there ").press("at a").expect_rows(&["anna"]);
    let label = f.bounds(&row_text(&f.cells()[0]));
    assert!((label.x() - f.character(1).x()).abs() <= 2.0);
    f.press("Down Return").expect_text("hi there @anna ‸");
}

#[gtk::test]
fn one_undo_takes_an_accept_back() {
    let f = sites();
    f.press("e x a m BackSpace Down Return").expect_text("example.org‸");
    f.press("ctrl+z").expect_text("exa‸").press("ctrl+shift+z").expect_text("example.org‸");
    f.completion.add_source(&MarkerSource::new("@", &strings(&["anna"])));
    f.set("").press("h i space at Down Return").expect_text("hi @anna ‸");
    f.press("ctrl+z").expect_text("hi @‸");
}

#[gtk::test]
fn what_does_not_fit_or_is_refused_leaves_the_text_alone() {
    let f = sites();
    let accepted = f.accepted();
    f.view.set_property("max-length", 10);
    f.press("e x Down Return").expect_text("ex‸");
    f.view.set_property("max-length", 0);
    let text: gtk::Text = f.view.inner().downcast().unwrap();
    text.connect_insert_text(|text, inserted, _| {
        if inserted.contains('.') {
            text.stop_signal_emission_by_name("insert-text");
        }
    });
    f.press("a Down Return").expect_text("exa‸");
    assert!(accepted.all().is_empty());
}

#[gtk::test]
fn secrets_reach_no_source() {
    keep_alive();
    let (revealed, entry) = (gtk::PasswordEntry::new(), gtk::Entry::builder);
    revealed.delegate().unwrap().set_property("visibility", true);
    let hidden = [entry().visibility(false), entry().input_purpose(gtk::InputPurpose::Pin)];
    for entry in
        hidden.map(|it| it.build().upcast::<gtk::Editable>()).iter().chain([revealed.upcast_ref()])
    {
        let (f, slow) = (EntryFixture::of(entry), Slow::new());
        f.completion.add_source(&slow);
        f.press("a b ctrl+space").completion.show();
        assert!(f.expect_closed().view.text() == "ab" && slow.asked().is_empty());
    }
    let slow = Slow::new();
    let f = EntryFixture::plain(&slow);
    f.press("a").view.set_property("visibility", false);
    f.press("b").expect_closed();
    assert_eq!((slow.asked(), slow.request("a").0.text(0..9)), (vec!["a".into()], String::new()));
}

#[gtk::test]
fn an_app_may_activate_or_go_on_after_an_accept() {
    let parts = Source::new(&strings(&["usr/", "var"]));
    parts.set_separators(Some("/"));
    let f = EntryFixture::plain(&parts);
    let activated = log_of(&f, "activate");
    f.completion.connect_accepted(|completion, _, _, item| match key_of(item).ends_with('/') {
        true => completion.show(),
        false => completion.editable().unwrap().emit_by_name("activate", &[]),
    });
    f.press("u Down Return").expect_rows(&["usr/", "var"]).press("Up Return").expect_closed();
    assert_eq!(activated.all(), ["usr/var"]);
}

#[gtk::test]
fn slow_lists_history_and_words_work() {
    let slow = Slow::new();
    let f = EntryFixture::plain(&slow);
    f.completion.set_history(Some(&History::new()));
    for rows in [["ab", "ac"], ["ac", "ab"]] {
        f.set("").press("a");
        wait_for(|| f.shows_loading());
        slow.reply("a", &["ab", "ac"]);
        f.expect_rows(&rows).press("Up Return");
    }
    f.completion.remove_source(&slow);
    f.completion.add_source(&WordSource::new());
    f.set("remember to ").press("r e").expect_rows(&["remember"]);
}

#[gtk::test]
fn it_works_in_a_header_bar_and_in_a_popover() {
    keep_alive();
    let (entry, header) = (gtk::Entry::new(), gtk::HeaderBar::new());
    header.set_title_widget(Some(&entry));
    header.set_valign(gtk::Align::Start);
    let f = with_sites(Fixture::around(entry.upcast_ref(), &header));
    f.press("e").expect_rows(&SITES[..2]).press("Down Return").expect_text("example.org‸");

    let inner = gtk::Entry::new();
    let popover = gtk::Popover::builder().child(&inner).build();
    let button = gtk::MenuButton::builder().popover(&popover).build();
    header.pack_start(&button);
    let completion = Completion::new_for_editable(&inner);
    completion.add_source(&Source::new(&strings(&SITES)));
    // A compositor grants a grab only in answer to some input.
    f.press("Shift_L");
    button.popup();
    wait_for(|| inner.width() > 0 && inner.grab_focus());
    // Under Wayland the keyboard goes to another surface whenever this list comes or goes.
    for _ in 0..run_length(3, 30) {
        inner.set_text("");
        f.keys("n");
        wait_for(|| completion.active());
        f.keys("Escape e Down Return");
        expect(|| inner.text(), "new york");
    }
    assert!(popover.is_mapped());
    button.popdown();
}

#[gtk::test]
fn a_ui_file_gets_an_entrys_habits_unless_it_says_otherwise() {
    init();
    for (property, preselect) in [("", false), ("<property name='preselect'>1</property>", true)] {
        let builder = gtk::Builder::from_string(&format!(
            "<interface><object class='AutocompleteCompletion' id='it'>{property}
            <property name='editable'>entry</property></object>
            <object class='GtkEntry' id='entry'/></interface>"
        ));
        assert_eq!(builder.object::<Completion>("it").unwrap().preselect(), preselect);
    }
}

#[gtk::test]
fn an_entry_that_goes_with_its_list_open_frees_everything() {
    for entry in every_kind() {
        let list = gtk::ListBox::new();
        list.append(&entry);
        let f = with_sites(Fixture::around(&entry, &list));
        f.completion.set_inline_completion(true);
        f.press("e").expect_rows(&SITES[..2]);
        let parts: [glib::Object; 3] =
            [entry.upcast(), f.completion.clone().upcast(), f.popover().unwrap().upcast()];
        let parts = parts.map(|it| it.downgrade());
        drop((f, list));
        wait_for(|| parts.iter().all(|it| it.upgrade().is_none()));
    }
    let f = sites();
    f.press("e").completion.detach();
    f.press("x").expect_closed().expect_text("ex‸");
    assert!(descendants::<gtk::Popover>(&f.view).is_empty());
}

#[gtk::test]
fn at_random_the_text_is_only_ever_what_was_typed_or_chosen() {
    let mut rng = fastrand::Rng::with_seed(3);
    let items = strings(&["ab", "abba", "abbé", "ba", "bab ab", "é"]);
    let (f, mut trials) = (EntryFixture::plain(&Source::new(&items)), 0);
    let (text, mirror) =
        (f.view.inner().downcast::<gtk::Text>().unwrap(), Mirror::of(&f.completion));
    let steps = run_length(300, 1500);
    for _ in 0..steps {
        keep_alive();
        for option in ["inline-completion", "inline-selection", "popup-completion", "preselect"] {
            f.completion.set_property(option, rng.bool());
        }
        let mut typed = String::new();
        f.view.set_text("");
        for _ in 0..rng.u8(1..4) {
            let key = rng.choice(["a", "b", "b", "é"]).unwrap();
            text.delete_selection();
            text.emit_insert_at_cursor(key);
            typed += key;
            drain();
        }
        for _ in 0..rng.u8(..4) {
            let action = rng.choice(["next", "previous", "next-page", "show"]).unwrap();
            f.view.activate_action(&format!("completion.{action}"), None).unwrap();
            items.splice(
                5,
                u32::from(rng.bool()).min(items.n_items() - 5),
                &["bb"][..rng.usize(..2)],
            );
            drain();
            mirror.check();
        }
        trials += u64::from(text.text() != typed);
        let chosen = f.completion.selected_item().filter(|_| rng.bool() && f.completion.accept());
        f.view.activate_action("completion.dismiss", None).unwrap();
        assert_eq!(f.text(), chosen.map_or(typed, |item| key_of(&item)) + "‸");
    }
    assert!(trials > steps / 15, "{trials}");
}
