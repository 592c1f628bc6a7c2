//! How tokens are drawn, and what is found at a point.

use sourceview5::prelude::*;

use crate::{
    ghost::pixels,
    harness::*,
    tokens::{in_both, point, write},
};

const NO_SPELL_CHECK: &str = "gtksourceview:context-classes:no-spell-check";

fn red() -> gdk::Paintable {
    gdk::MemoryTexture::new(1, 1, gdk::MemoryFormat::R8g8b8, &glib::Bytes::from(&[255, 0, 0]), 3)
        .upcast()
}

/// How many pixels of the view are clearly of one colour: 0 is blue, 1 is green and 2 is red.
fn count(f: &Fixture, channel: usize) -> usize {
    let is_it = |pixel: &&[u8; 4]| {
        (0..3).all(|other| other == channel || pixel[channel].saturating_sub(pixel[other]) > 40)
    };
    pixels(f).iter().filter(is_it).count()
}

fn green_pills() -> Style {
    Style::new(
        "autocompletetoken { background: rgba(0, 255, 0, 0.4); box-shadow: none; color: black; }",
    )
}

fn line_of(f: &Fixture, offset: i32) -> i32 {
    f.view.iter_location(&f.buffer().iter_at_offset(offset)).y()
}

#[gtk::test]
fn the_pill_is_a_css_node_unless_the_tag_has_a_background() {
    let _style = green_pills();
    in_both(|f| {
        assert_eq!(count(f.set("hi @Ada Sample"), 1), 0);
        write(f, "hi {a:@Ada Sample}");
        wait_for(|| count(f, 1) > 300);
        f.completion.token_tag().unwrap().set_background(Some("red"));
        wait_for(|| count(f, 1) == 0 && count(f, 2) > 300);
        f.completion.token_tag().unwrap().set_property("background-set", false);
        wait_for(|| count(f, 1) > 300);
        f.completion.remove_tokens(0, 20);
        wait_for(|| count(f, 1) == 0);
        assert!((0..14).all(|at| f.buffer().iter_at_offset(at).tags().is_empty()));
    });
}

#[gtk::test]
fn an_items_picture_takes_the_place_of_a_marker_whenever_it_comes() {
    for keeps_marker in [true, false] {
        let item = Item::builder().key("Ada").token_id("a").build();
        let source = MarkerSource::builder()
            .items(&store(std::slice::from_ref(&item)))
            .keep_marker(keeps_marker);
        let f = Fixture::source(&source.build());
        assert_eq!(count(f.input("hi @a").accept(), 2), 0);
        item.set_paintable(Some(red()));
        f.settle();
        expect(|| count(&f, 2) > 40, keeps_marker);
        assert_eq!(f.text(), if keeps_marker { "hi @Ada ‸" } else { "hi Ada ‸" });
    }
}

#[gtk::test]
fn the_app_is_asked_once_for_the_picture_of_each_token_that_comes_into_sight() {
    let (f, log) = (Fixture::words(&[]), Log::default());
    let asked = log.clone();
    f.completion.connect_query_token_paintable(move |_, id| {
        asked.push(id);
        Some(red())
    });
    write(&f, &format!("‸{{a:@Ada}}{}{{b:@Bo}}", "\n".repeat(300)));
    wait_for(|| count(&f, 2) > 40);
    f.press("x ctrl+End");
    expect(|| log.all(), ["a", "b"]);
    f.press("BackSpace ctrl+z ctrl+Home").settle();
    assert_eq!(log.all(), ["a", "b"]);
}

#[gtk::test]
fn a_token_is_split_only_if_it_is_longer_than_a_line() {
    for mode in [gtk::WrapMode::Word, gtk::WrapMode::WordChar, gtk::WrapMode::Char] {
        let f = Fixture::words(&[]);
        f.view.set_wrap_mode(mode);
        f.view.set_right_margin(f.view.width() - 200);
        for words in 4..14 {
            write(&f, &format!("{}{{a:@Ada van Sample}}", "ab ".repeat(words)));
            assert_eq!(line_of(&f, 3 * words as i32), line_of(&f, 3 * words as i32 + 14));
        }
        write(&f, &format!("{{a:@{}}}", "long name ".repeat(10)));
        wait_for(|| line_of(&f, 0) < line_of(&f, 100));
    }
}

#[gtk::test]
fn token_at_finds_what_is_under_a_point() {
    in_both(|f| {
        f.view.set_left_margin(30);
        write(f, &format!("{}say {{a:@Ada}} {{b:@שרה כהן}} now", "\n".repeat(200)));
        f.view.scroll_mark_onscreen(&f.buffer().get_insert());
        wait_for(|| f.view.visible_rect().y() > 0);
        let at = |offset| {
            let place = f.view.iter_location(&f.buffer().iter_at_offset(offset));
            let (x, y) = (place.x() + place.width() / 2, place.y() + place.height() / 2);
            let (x, y) = f.view.buffer_to_window_coords(gtk::TextWindowType::Widget, x, y);
            f.completion.token_at(x, y).map(|it| it.id()).unwrap_or_default()
        };
        expect(|| [201, 204, 207, 209, 212, 216, 219].map(at), ["", "a", "a", "b", "b", "b", ""]);
        for far in [-1.0, 1e12, f64::NAN] {
            assert_eq!(f.completion.token_at(far, point(f, 0).y()), None);
        }
    });
}

#[gtk::test]
fn a_highlighter_and_a_spelling_checker_leave_a_token_alone() {
    sourceview5::init();
    let language = sourceview5::LanguageManager::default().language("markdown").unwrap();
    let buffer = sourceview5::Buffer::with_language(&language);
    let f = Fixture::new(&sourceview5::View::with_buffer(&buffer));
    write(&f, "**ask {a:@Ada} now**");
    let late = buffer.create_tag(None, &[("foreground", &"red")]).unwrap();
    buffer.apply_tag(&late, &buffer.start_iter(), &buffer.end_iter());
    f.input(" `code`").settle();
    let inside = || buffer.iter_at_offset(8);
    wait_for(|| buffer.iter_has_context_class(&inside(), "no-spell-check"));
    buffer.ensure_highlight(&buffer.start_iter(), &buffer.end_iter());
    let deciding = |set: &str| inside().tags().into_iter().rfind(|tag| tag.property(set)).unwrap();
    assert_eq!(deciding("weight-set").weight(), 500);
    assert_ne!(deciding("foreground-set"), late);

    let plain = Fixture::words(&[]);
    write(&plain, "a {a:@Ada} b");
    let tag = plain.buffer().tag_table().lookup(NO_SPELL_CHECK).unwrap();
    assert_eq!(
        [1, 2, 5, 6].map(|at| plain.buffer().iter_at_offset(at).has_tag(&tag)),
        [false, true, true, false]
    );
}
