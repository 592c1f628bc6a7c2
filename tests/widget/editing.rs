//! What accepting does to a buffer with tags, handlers and modes.

use crate::harness::*;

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
