//! Inline completion, previews and cycling, in both kinds of widget and with or without a list.

use crate::harness::*;

/// Runs a generic function on all four of those, with the given option on.
macro_rules! everywhere {
    ($check:ident, $option:literal, $source:expr) => {
        for popup in [true, false] {
            $check(&start::<gtk::Editable>($option, popup, &$source));
            $check(&start::<gtk::TextView>($option, popup, &$source));
        }
    };
}

fn start<V: Field>(option: &str, popup: bool, source: &Source) -> Fixture<V> {
    let f = Fixture::plain(source);
    f.completion.set_popup_completion(popup);
    f.completion.set_preselect(false);
    if option == "cycle" {
        f.completion.set_accels_for_action("completion.cycle", &["Tab"]);
        f.completion.set_accels_for_action("completion.cycle-back", &["<Shift>Tab"]);
    } else {
        f.completion.set_property(option, true);
    }
    f
}

fn sites() -> Source {
    Source::new(&strings(&["example.org", "example.com", "exit", "e\u{301}a", "eb"]))
}

#[gtk::test]
fn what_all_matches_have_next_is_inserted_and_selected() {
    fn check<V: Field>(f: &Fixture<V>) {
        f.press("e x").expect_text("ex‸").press("a").expect_text("exa‸mple.");
        assert_eq!(
            (f.view.marked(), f.completion.active()),
            ("mple.".into(), f.completion.popup_completion())
        );
        f.press("m").expect_text("exam‸ple.").press("BackSpace").expect_text("exam‸");
        f.press("BackSpace").expect_text("exa‸").press("m Escape").expect_text("exam‸");
        for key in ["Right", "End"] {
            f.set("ex").press(&format!("a {key}")).expect_text("example.‸");
            f.press("o").expect_text("example.o‸rg");
        }
        f.set("ex").press("a z").expect_text("exaz‸");
        f.set("ex").press("a ctrl+z").expect_text("exa‸");
        f.set("ex").press("a").completion.hide();
        f.expect_text("exa‸").set("ex‸tra").press("a").expect_text("exa‸tra");
    }
    everywhere!(check, "inline-completion", sites());
}

#[gtk::test]
fn enter_keeps_a_suffix_in_an_entry_and_drops_it_in_a_text_view() {
    let f = start::<gtk::Editable>("inline-completion", true, &sites());
    f.press("e x a Return").expect_text("example.‸");
    f.set("")
        .press("e x a Down Down Return")
        .expect_text("example.com‸")
        .press("ctrl+z")
        .expect_text("exa‸");
    drop(f);
    let f = start::<gtk::TextView>("inline-completion", false, &sites());
    f.press("e x a Return e x a Tab").expect_text("exa\nexample.‸");
}

#[gtk::test]
fn a_slow_list_gets_its_suffix_unless_the_user_has_gone_back() {
    let slow = Slow::new();
    let f = start::<gtk::Editable>("inline-completion", true, slow.upcast_ref());
    f.press("a");
    slow.reply("a", &["anna"]);
    f.expect_text("a‸nna").set("").press("b x BackSpace");
    slow.reply("b", &["bob"]);
    f.expect_rows(&["bob"]).expect_text("b‸");
}

#[gtk::test]
fn the_chosen_row_shows_in_the_text_until_escape() {
    fn check<V: Field>(f: &Fixture<V>) {
        let accepted = f.accepted();
        f.press("e x Down").expect_text("example.org‸").press("Down").expect_text("example.com‸");
        f.press("Escape").expect_text("ex‸").expect_closed();
        f.set("").press("e x Up s").expect_text("exits‸");
        f.set("").press("e x Down Down Return").expect_text("example.com‸").expect_closed();
        assert_eq!(accepted.all(), ["example.com"]);
        f.press("ctrl+z").expect_text("ex‸");
    }
    everywhere!(check, "inline-selection", sites());
}

#[gtk::test]
fn tab_cycles_through_the_matches() {
    fn check<V: Field>(f: &Fixture<V>) {
        f.press("a n Tab").expect_text("anna, ‸").press("Tab").expect_text("annie, ‸");
        f.press("Tab").expect_text("anna, ‸").press("shift+Tab").expect_text("annie, ‸");
        f.press("b Tab").expect_text("annie, bob, ‸").expect_closed();
        f.set("an").press("Tab Tab").expect_text("annie, ‸").press("Escape").expect_text("an‸");
        f.set("").press("Tab").expect_closed();
        assert!(f.text() == "\t‸" || !f.view.inner().has_focus());
    }
    let items = ["anna", "annie", "bob"].map(Item::new);
    items.iter().for_each(|item| item.set_insert_text(Some(item.key() + ", ")));
    let names = Source::new(&store(&items));
    names.set_separators(Some(","));
    everywhere!(check, "cycle", names);
}

#[gtk::test]
fn cycling_works_with_markers_words_and_slow_lists() {
    let f = start::<gtk::TextView>(
        "cycle",
        false,
        MarkerSource::new("@", &strings(&["anna", "annie"])).upcast_ref(),
    );
    f.set("hi ‸\nbye").press("at a Tab Tab").expect_text("hi @annie ‸\nbye");
    let slow = Slow::new();
    f.completion.add_source(&slow);
    f.set("x").press("Tab").expect_text("x‸");
    slow.reply("x", &["xa", "xb"]);
    f.expect_text("xa‸").completion.remove_source(&slow);
    f.completion.add_source(&WordSource::new());
    f.set("total tower ").press("t Tab").expect_text("total tower tower‸");
    f.press("Tab").expect_text("total tower total‸").press("Tab").expect_text("total tower tower‸");
}
