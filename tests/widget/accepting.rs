//! What accepting leaves in the text, with any options, tags, handlers and modes.

use crate::{harness::*, on_both};

fn snippet(key: &str, body: &str) -> Item {
    let item = Item::new(key);
    item.set_snippet(Some(body));
    item
}

fn links(items: &impl IsA<gio::ListModel>) -> MarkerSource {
    let source = MarkerSource::new("[[", items);
    source.set_closing_text("]]");
    source.set_allow_spaces(true);
    source
}

fn people(names: &[&str]) -> MarkerSource {
    let source = MarkerSource::new("@", &strings(names));
    source.set_allow_spaces(true);
    source
}

/// The caret is in the first stop of `add(‸, b)`.
fn in_a_stop(words: &[&str]) -> Fixture {
    let f = Fixture::source(&Source::new(&store(&[snippet("add", "add($1, ${2:b})")])));
    let source = Source::new(&strings(words));
    source.set_separators(Some("( "));
    source.set_matching_algorithm(MatchingAlgorithm::Fuzzy);
    source.set_preselect_score(0.8);
    f.input("add").accept().completion.add_source(&source);
    f
}

#[gtk::test]
fn closing_text_is_outside_the_stops() {
    let f = Fixture::source(&MarkerSource::new("/", &store(&[snippet("me", "me ${1:action}")])));
    f.press("slash m e Tab w a v e s")
        .expect_text("/me waves‸ ")
        .press("Tab")
        .expect_text("/me waves ‸");
    f.completion.add_source(&links(&store(&[snippet("notes", "${1:Autumn} notes")])));
    f.set("").input("[[no").accept().expect_text("[[Autumn‸ notes]]");
    assert_eq!(f.view.marked(), "Autumn");
    f.press("Tab").expect_text("[[Autumn notes]]‸");
}

on_both!(no_space_comes_before_a_commit_character_or_a_closing_sign);
fn no_space_comes_before_a_commit_character_or_a_closing_sign<V: Field>() {
    let item = Item::new("tobiah");
    item.set_commit_characters(Some(", "));
    let f = Fixture::<V>::plain(&MarkerSource::new("@", &store(&[item])));
    f.press("at t o comma").expect_text("@tobiah,‸");
    f.set("").press("at t o space").expect_text("@tobiah ‸");
    for [before, after] in
        [["**", "**"], ["\"", "\" x"], ["", "'s"], ["", "，"], ["«", "»"], ["", "।"], ["~", "~x"]]
    {
        f.set(&format!("{before}‸{after}")).input("@to").press("Return");
        f.expect_text(&format!("{before}@tobiah‸{after}"));
    }
    for after in ["\"so\"", "(x)", "**very**", "@ada"] {
        f.set(&format!("‸{after}")).input("@to").accept().expect_text(&format!("@tobiah ‸{after}"));
    }
}

#[gtk::test]
fn an_items_own_closing_text_is_not_repeated() {
    let f = Fixture::source(&links(&strings(&["Home]]"])));
    f.input("[[Ho").accept().expect_text("[[Home]]‸");
}

#[gtk::test]
fn replace_word_leaves_what_the_marker_was_typed_in_front_of() {
    let f = Fixture::source(&links(&strings(&["Garden Plan"])));
    f.completion.set_replace_word(true);
    f.set("see ‸tomorrow")
        .input("[[gar")
        .press("Return")
        .expect_text("see [[Garden Plan]]‸tomorrow");
    f.set("see ‸tomorrow").input("[[garx").press("Left").act("show").accept();
    f.expect_text("see [[Garden Plan]]‸tomorrow");
    f.set("see [[g‸rave").input("a").accept().expect_text("see [[Garden Plan]]‸");
}

#[gtk::test]
fn a_row_for_another_filter_is_taken_only_if_it_matches_or_was_chosen() {
    let slow = Slow::new();
    slow.set_prefiltered(true);
    let f = Fixture::source(&slow);
    for (keys, text) in [
        ("o b Tab", "tob\t‸"),
        ("o b Return", "tob\n‸"),
        ("r Tab", "trent‸"),
        ("o b Down Tab", "trent‸"),
    ] {
        f.set("").input("t");
        slow.reply("t", &["trent", "ada"]);
        f.expect_rows(&["trent", "ada"]).press(keys).expect_text(text);
    }
}

#[gtk::test]
fn the_words_after_an_accepted_mention_are_no_query() {
    let server = people(&["Ines Farrow"]);
    server.set_prefiltered(true);
    let f = Fixture::source(&server);
    f.input("@In")
        .accept()
        .input("see yuo")
        .press("Left Right BackSpace BackSpace o u")
        .expect_closed();
    f.press("Return").expect_text("@Ines Farrow see you\n‸");
    f.set("‸.").input("@In").accept().press("End space s").expect_closed();
    f.set("").input("@In").accept().press("BackSpace BackSpace").expect_rows(&["Ines Farrow"]);
}

#[gtk::test]
fn enter_leaves_a_word_that_is_a_whole_item() {
    let f = Fixture::source(&people(&["Ada Sample", "Ada", "Ann Lee"]));
    f.input("thanks @Ada ").press("Return").expect_text("thanks @Ada \n‸");
    f.set("").input("@Ada ").press("Tab").expect_text("@Ada Sample ‸");
    f.set("").input("@Ada").press("Return").expect_text("@Ada ‸");
    f.set("").input("@Ann ").press("Return").expect_text("@Ann Lee ‸");
    drop(f);
    let (f, history) = (Fixture::words(&["item8", "item85"]), History::new());
    history.record("default", "item85");
    f.completion.set_history(Some(history));
    f.input("item8").expect_selected("item85").press("Return").expect_text("item8\n‸");
    f.input("item8").press("Down Up Return").expect_text("item8\nitem85‸");
}

#[gtk::test]
fn a_markers_query_is_its_own_while_it_has_matches() {
    let f = Fixture::words(&["plants"]);
    f.completion.add_source(&links(&strings(&["Garden Plan"])));
    f.input("[[Garden pla")
        .expect_rows(&["Garden Plan"])
        .press("Return")
        .expect_text("[[Garden Plan]]‸");
    f.set("[[Other pl").input("a").expect_rows(&["plants"]);
}

on_both!(a_name_is_found_inside_an_open_quote);
fn a_name_is_found_inside_an_open_quote<V: Field>() {
    let source = Source::new(&strings(&["Mirela Rus", "\"Berg, An\" <a>"]));
    source.set_separators(Some(" "));
    source.set_quote_characters(Some("\""));
    let f = Fixture::<V>::plain(&source);
    f.input("kick \"Mirela R").expect_rows(&["Mirela Rus"]).act("next").accept();
    f.expect_text("kick \"Mirela Rus\"‸").input(" \"Berg, ").act("next").accept();
    f.expect_text("kick \"Mirela Rus\" \"Berg, An\" <a>‸");
}

#[gtk::test]
fn in_a_stop_tab_takes_a_chosen_row_or_what_enter_cannot() {
    let f = in_a_stop(&["line_width", "line_height"]);
    f.press("l i Down Tab").expect_text("add(line_height‸, b)").press("Tab l i Tab");
    f.expect_text("add(line_height, li)‸");
    drop(f);
    let f = in_a_stop(&["line_width"]);
    f.completion.set_accept_keys(AcceptKeys::Tab);
    f.press("l i Tab").expect_text("add(line_width‸, b)");
}

#[gtk::test]
fn in_a_stop_enter_takes_a_weak_first_row_unless_the_word_is_whole() {
    let f = in_a_stop(&["line_width", "n", "name"]);
    f.press("l w Return").expect_text("add(line_width‸, b)");
    f.press("Tab n Return").expect_text("add(line_width, n\n‸)");
}

#[gtk::test]
fn a_snippets_keys_come_before_the_apps() {
    let (f, seen) = (in_a_stop(&[]), Log::default());
    for widget in [f.view.clone().upcast::<gtk::Widget>(), f.view.parent().unwrap()] {
        let (keys, seen) = (gtk::EventControllerKey::new(), seen.clone());
        keys.set_propagation_phase(gtk::PropagationPhase::Capture);
        keys.connect_key_pressed(move |_, key, _, _| {
            (key == gdk::Key::Tab).then(|| seen.push("Tab")).is_some().into()
        });
        widget.add_controller(keys);
    }
    f.press("1 Tab 2 Tab").expect_text("add(1, 2)‸");
    assert_eq!(
        (seen.take().len(), f.press("Tab").text(), seen.take().len()),
        (0, "add(1, 2)‸".into(), 1)
    );
}

#[gtk::test]
fn a_stop_keeps_a_value_that_is_none_of_its_choices() {
    let f = Fixture::items(&store(&[snippet("s", "${1|let,const|} ${2:x}")]));
    f.press("s Return v a r Tab shift+Tab")
        .expect_rows(&["let", "const"])
        .press("Tab")
        .expect_text("var x‸");
}

on_both!(the_list_stays_when_the_previewed_row_is_removed);
fn the_list_stays_when_the_previewed_row_is_removed<V: Field>() {
    let items = strings(&["mika", "milo", "mina"]);
    let f = V::completing(&items);
    f.completion.set_inline_selection(true);
    f.press("m Down").expect_text("milo‸");
    items.remove(1);
    f.expect_rows(&["mika", "mina"]).expect_text("m‸").press("Down").expect_text("mina‸");
}

on_both!(an_item_that_continues_has_the_sources_asked_again);
fn an_item_that_continues_has_the_sources_asked_again<V: Field>() {
    let [status, away] = ["status ", "status away"].map(Item::new);
    status.set_property("continues", true);
    let commands = MarkerSource::new("/", &store(&[status, away]));
    commands.set_allow_spaces(true);
    let f = Fixture::<V>::plain(&commands);
    f.input("/st").press("Tab").expect_text("/status ‸").expect_rows(&["status ", "status away"]);
    f.press("a Return").expect_text("/status away ‸").expect_closed();
}

#[gtk::test]
fn a_hashtag_keeps_the_case_that_was_typed() {
    let tags = MarkerSource::new("#", &strings(&["garden_diary"]));
    tags.set_property("keep-case", true);
    let f = Fixture::source(&tags);
    f.input("#Garden_D")
        .accept()
        .input("#Dia")
        .accept()
        .expect_text("#Garden_Diary #garden_diary ‸");
}

#[gtk::test]
fn an_override_replaces_the_plan_for_ghost_text_and_cycling_too() {
    let (view, f) = Scripted::shown(&["milo", "mika"]);
    view.on_insert(|view, _, _| view.buffer().insert_at_cursor("!"));
    f.input("m").act("cycle").expect_text("m!‸").set("");
    f.completion.set_ghost_text(true);
    f.completion.set_popup_completion(false);
    f.input("m").press("Tab").expect_text("m!‸");
}

/// The text that has `tag`.
fn tagged(f: &Fixture, tag: &gtk::TextTag) -> String {
    let buffer = f.buffer();
    let all = (0..buffer.char_count()).map(|offset| buffer.iter_at_offset(offset));
    all.filter(|at| at.has_tag(tag)).map(|at| at.char()).collect()
}

fn embolden(f: &Fixture, start: i32, end: i32) -> gtk::TextTag {
    let buffer = f.buffer();
    let bold = buffer.create_tag(None, &[("weight", &700)]).unwrap();
    buffer.apply_tag(&bold, &buffer.iter_at_offset(start), &buffer.iter_at_offset(end));
    bold
}

/// Has a handler stop each insertion whose text `refuses` says so.
fn refuse(f: &Fixture, refuses: impl Fn(&str) -> bool + 'static) {
    f.buffer().connect_insert_text(move |buffer, _, text| {
        if refuses(text) {
            buffer.stop_signal_emission_by_name("insert-text");
        }
    });
}

#[gtk::test]
fn the_accepted_word_has_the_tags_of_the_typed_one() {
    let f = Fixture::words(&["lighthouse"]);
    for (start, end, bold) in [(2, 4, "lighthouse"), (0, 6, "a lighthouse b"), (0, 2, "a ")] {
        let tag = embolden(f.set("a ‸ b").input("li"), start, end);
        assert_eq!(tagged(f.accept().expect_text("a lighthouse‸ b"), &tag), bold);
    }
    drop(f);
    let f = Fixture::source(&MarkerSource::new("@", &strings(&["mirela"])));
    let tag = embolden(f.input("@m"), 0, 2);
    assert_eq!(tagged(f.accept().expect_text("@mirela ‸"), &tag), "@mirela");
}

#[gtk::test]
fn refused_text_is_not_accepted_and_changes_nothing() {
    let refusals: [fn(&Fixture); 3] = [
        |f| refuse(f, |text| text.len() > 3),
        |f| refuse(f, |_| true),
        |f| {
            f.buffer().connect_delete_range(|buffer, _, _| {
                buffer.stop_signal_emission_by_name("delete-range");
            });
        },
    ];
    for refusal in refusals {
        let f = Fixture::source(&MarkerSource::new("@", &strings(&["mirela"])));
        let (accepted, history) = (f.accepted(), History::new());
        f.completion.set_history(Some(&history));
        let tag = embolden(f.input("@mi"), 1, 3);
        refusal(&f);
        assert!(!f.completion.accept());
        f.expect_text("@mi‸").act("show").press("Return").expect_text("@mi‸");
        assert_eq!((tagged(&f, &tag), accepted.all()), ("mi".into(), vec![]));
        assert_eq!(history.save(), History::new().save());
    }
}

#[gtk::test]
fn a_refused_commit_leaves_its_character() {
    let item = Item::new("print");
    item.set_commit_characters(Some("."));
    let f = Fixture::items(&store(&[item]));
    refuse(&f, |text| text == "print");
    let accepted = f.accepted();
    f.input("pr.").expect_text("pr.‸");
    assert!(accepted.all().is_empty());
}

#[gtk::test]
fn overwrite_mode_completes_as_the_usual_mode_does() {
    let item = Item::new("print");
    item.set_commit_characters(Some("."));
    let f = Fixture::items(&store(&[item]));
    f.view.set_overwrite(true);
    f.set("‸___ x").press("p r period").expect_text("print.‸ x");
    for activation in [Activation::Typing, Activation::AnyChange] {
        f.completion.set_activation(activation);
        f.set("‸___ x").press("p").expect_rows(&["print"]).press("Escape r").expect_closed();
    }
}

#[gtk::test]
fn a_handler_that_stops_the_insertion_does_not_lose_the_typed_text() {
    let f = Fixture::words(&["hello"]);
    f.input("he").buffer().connect_insert_text(|buffer, _, text| {
        if buffer.char_count() + text.len() as i32 > 4 {
            buffer.stop_signal_emission_by_name("insert-text");
        }
    });
    f.completion.accept();
    f.expect_text("he‸");
}

on_both!(a_caret_offset_at_the_end_of_an_item_is_before_its_closing_text);
fn a_caret_offset_at_the_end_of_an_item_is_before_its_closing_text<V: Field>() {
    for (offset, after, left) in [
        (12, "", "[[Garden Plan#‸]]"),
        (12, "]]", "[[Garden Plan#‸]]"),
        (0, "", "[[‸Garden Plan#]]"),
        (13, "", "[[Garden Plan#]]‸"),
    ] {
        let item = Item::builder().key("Garden Plan#").caret_offset(offset).build();
        let f = Fixture::<V>::plain(&links(&store(&[item])));
        f.set(&format!("‸{after}")).input("[[Gar").accept().expect_text(left);
    }
}

#[gtk::test]
fn tab_goes_to_the_next_stop_after_an_items_space_has_passed_the_snippets_own() {
    for (body, stop) in [
        ("role ${1:who} ${2|admin,guest|}", "admin"),
        ("role ${1:who} ${2:what}", "what"),
        ("role $1 ${2:what} ${3:why}", "what"),
    ] {
        let f = Fixture::source(&Source::new(&store(&[snippet("role", body)])));
        f.input("ro").accept().completion.add_source(&people(&["milos"]));
        f.press("at m i l o Return Tab");
        assert!(f.text().starts_with("role @milos "), "{}", f.text());
        assert_eq!(f.view.marked(), stop);
        if stop == "admin" {
            f.expect_rows(&["admin", "guest"]);
        }
    }
}

on_both!(a_list_opens_again_after_an_item_that_leaves_no_text);
fn a_list_opens_again_after_an_item_that_leaves_no_text<V: Field>() {
    let label = |key| Item::builder().key(key).insert_text("").build();
    let labels = store(&[label("errand"), label("home")]);
    let f = Fixture::<V>::plain(&MarkerSource::builder().items(&labels).keep_marker(false).build());
    f.completion.add_source(&MarkerSource::new("#", &strings(&["house"])));
    for before in ["Buy ", ""] {
        for (next, row) in [("at h o", "home"), ("numbersign h o", "house")] {
            f.set(before).press("at e r Return").expect_text(&format!("{before}‸"));
            f.press(next).expect_rows(&[row]);
        }
    }
}

#[gtk::test]
fn a_handler_may_take_the_words_tag_out_of_the_table() {
    for removal_at in [1, 2] {
        let f = Fixture::words(&["abc"]);
        let (buffer, changes) = (f.input("ab").buffer(), std::cell::Cell::new(0));
        let tag = buffer.create_tag(None, &[("weight", &700)]).unwrap();
        buffer.apply_tag(&tag, &buffer.start_iter(), &buffer.end_iter());
        buffer.connect_changed(move |buffer| {
            if changes.replace(changes.get() + 1) + 1 == removal_at {
                buffer.tag_table().remove(&tag);
            }
        });
        f.accept().expect_text("abc‸");
    }
}

#[gtk::test]
fn what_a_handler_asks_for_before_it_shows_another_buffer_is_dropped() {
    for other in ["", "other text than that"] {
        let f = Fixture::words(&["abc", "abd"]);
        let (old, view) = (f.set("see ").input("ab").buffer(), f.view.clone());
        f.completion.connect_selected_notify(move |completion| {
            if completion.selected() == 1 {
                completion.accept();
                view.set_buffer(Some(&gtk::TextBuffer::builder().text(other).build()));
            }
        });
        f.press("Down").expect_closed();
        assert_eq!(f.text().replace('‸', ""), other);
        assert_eq!(old.text(&old.start_iter(), &old.end_iter(), true), "see ab");
    }
}
