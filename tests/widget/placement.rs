//! Where the list is. These run on X11 and on Wayland.

use gtk::graphene::Rect;

use crate::harness::*;

impl Fixture {
    /// The list without its shadow.
    fn list_bounds(&self) -> Rect {
        self.settle();
        self.bounds(&self.popover().expect("the list is closed").first_child().unwrap())
    }

    /// The character `back` characters before the caret.
    fn character(&self, back: i32) -> Rect {
        let at = self
            .view
            .iter_location(&self.buffer().iter_at_offset(self.buffer().cursor_position() - back));
        let (x, y) = self.view.buffer_to_window_coords(gtk::TextWindowType::Widget, at.x(), at.y());
        let (outer, inner) =
            (self.bounds(&self.view), self.view.compute_bounds(&self.view).unwrap());
        let (x, y) = (outer.x() - inner.x() + x as f32, outer.y() - inner.y() + y as f32);
        Rect::new(x, y, at.width() as f32, at.height() as f32)
    }

    fn label_bounds(&self) -> Rect {
        self.settle();
        self.bounds(&descendants::<gtk::Label>(&self.cells()[0])[0])
    }

    /// Waits until the list is just below the caret's line, its text under the last `length` letters.
    #[track_caller]
    fn expect_under_word(&self, length: i32) {
        let misplacement = || {
            let word = self.character(length);
            let (x, gap) =
                (self.label_bounds().x() - word.x(), self.list_bounds().y() - bottom(word));
            (x.abs() > 1.0 || !(0.0..6.0).contains(&gap)).then_some((x, gap))
        };
        expect(misplacement, None);
    }
}

fn bottom(rect: Rect) -> f32 {
    rect.y() + rect.height()
}

fn right(rect: Rect) -> f32 {
    rect.x() + rect.width()
}

/// A maximised window whose view has this size, at its bottom right.
fn in_the_corner(width: i32, height: i32) -> Fixture {
    let view = AutocompleteTextView::new();
    view.set_items(Some(&numbered("a", 15)));
    view.set_size_request(width, height);
    view.set_halign(gtk::Align::End);
    view.set_valign(gtk::Align::End);
    let f = Fixture::within(&view, &view);
    f.window.fullscreen();
    let monitor =
        view.display().monitors().item(0).and_downcast::<gdk::Monitor>().unwrap().geometry();
    expect(|| (f.window.width(), f.window.height()), (monitor.width(), monitor.height()));
    f.settle();
    f
}

/// Styles views until it is dropped.
struct Style(gtk::CssProvider);

impl Style {
    fn new(css: &str) -> Self {
        let provider = gtk::CssProvider::new();
        provider.load_from_data(css);
        gtk::style_context_add_provider_for_display(
            &gdk::Display::default().unwrap(),
            &provider,
            600,
        );
        Self(provider)
    }
}

impl Drop for Style {
    fn drop(&mut self) {
        gtk::style_context_remove_provider_for_display(&gdk::Display::default().unwrap(), &self.0);
    }
}

#[gtk::test]
fn row_text_lines_up_despite_gutters_margins_padding_and_large_fonts() {
    for css in ["", "textview { padding: 17px 23px; }", "textview { font-size: 40px; }"] {
        let _style = Style::new(css);
        let f = Fixture::words(&["hello"]);
        f.view.set_gutter(gtk::TextWindowType::Left, Some(&gtk::Label::new(Some("12345"))));
        f.view.set_gutter(gtk::TextWindowType::Top, Some(&gtk::Label::new(Some("top"))));
        f.view.set_left_margin(31);
        f.view.set_top_margin(13);
        f.set("one\nsay ").input("he").expect_under_word(2);
    }
}

#[gtk::test]
fn typing_neither_moves_nor_remaps_nor_narrows_the_list() {
    let f = Fixture::words(&["aaaa", "aaab", "aab", "a much longer item than all of the others"]);
    let first = f.input("a").list_bounds();
    let log = Log::default();
    let seen = log.clone();
    f.popover().unwrap().connect_unmap(move |_| seen.push("unmapped"));
    for _ in 0..3 {
        let now = f.input("a").list_bounds();
        assert_eq!((now.x(), now.y(), now.width()), (first.x(), first.y(), first.width()));
    }
    assert!(f.list_bounds().height() < first.height() / 2.0 && log.all().is_empty());
}

#[gtk::test]
fn the_list_follows_scrolling_and_closes_once_the_caret_is_gone() {
    let f = Fixture::words(&["hello"]);
    f.set(&format!("{}‸{}", "line\n".repeat(199), "\nline".repeat(200)));
    f.view.scroll_to_mark(&f.buffer().get_insert(), 0.0, true, 0.0, 0.7);
    wait_for(|| (100.0..240.0).contains(&(f.character(0).y() - f.bounds(&f.view).y())));
    f.input("he").expect_under_word(2);
    let (scroll, line) = (f.view.vadjustment().unwrap(), f.character(0));
    scroll.set_value(scroll.value() + 5.0 * f64::from(line.height()));
    f.expect_under_word(2);
    assert!(f.character(0).y() < line.y());
    scroll.set_value(0.0);
    wait_for(|| !f.completion.active());
    f.expect_text(&format!("{}he‸{}", "line\n".repeat(199), "\nline".repeat(200)));
}

#[gtk::test]
fn typing_out_of_sight_opens_the_list_once_the_view_has_scrolled() {
    let f = Fixture::words(&["hello"]);
    f.completion.set_visible_rows(3);
    f.set(&format!("{}{}‸{}", "line\n".repeat(99), "word ".repeat(60), " more".repeat(60)));
    f.press("h").expect_rows(&["hello"]).expect_under_word(1);
    let scroll = f.view.hadjustment().unwrap();
    scroll.set_value(scroll.value() + 150.0);
    f.expect_under_word(1);
    scroll.set_value(0.0);
    wait_for(|| !f.completion.active());
}

#[gtk::test]
fn the_list_moves_with_a_word_that_wraps() {
    let word = "w".repeat(20);
    let f = Fixture::words(&[&word]);
    f.view.set_wrap_mode(gtk::WrapMode::Word);
    while f.character(0).x() < f.bounds(&f.view).x() + 400.0 {
        f.input("i ");
    }
    let line = f.input("w").character(1).y();
    f.input(&word[..18]).expect_under_word(19);
    assert!(f.character(19).y() > line);
}

#[gtk::test]
fn at_the_bottom_the_list_opens_above_and_stays_there() {
    let f = in_the_corner(60, 90);
    let screen = f.bounds(&f.window);
    f.input("a");
    for row in 0..15 {
        f.expect_selected(&format!("a{row}")).act("next");
    }
    // The last filter has one row, which would fit below.
    for typed in ["", "1", "2"] {
        f.input(typed);
        wait_for(|| (0.0..6.0).contains(&(f.character(0).y() - bottom(f.list_bounds()))));
        assert!(screen.contains_rect(&f.list_bounds()), "{:?}", f.list_bounds());
    }
}

#[gtk::test]
fn a_list_taller_than_the_screen_shows_fewer_rows() {
    let f = in_the_corner(600, 300);
    f.completion.set_visible_rows(100);
    f.ours().set_items(Some(&numbered("a", 200)));
    f.input("a").act("previous").expect_selected("a199");
    let (list, line) = (f.list_bounds(), f.character(0));
    assert!(f.bounds(&f.window).contains_rect(&list), "{list:?}");
    assert!(bottom(list) <= line.y() || list.y() >= bottom(line), "{list:?} covers {line:?}");
    assert!(list.contains_rect(&f.bounds(f.cells().last().unwrap())));
}

#[gtk::test]
fn right_to_left_text_gets_mirrored_rows_at_its_right_edge() {
    let f = Fixture::words(&["דנה", "dana"]);
    f.view.set_right_margin(40);
    f.input("שלום ד").expect_rows(&["דנה"]);
    assert_eq!(f.cells()[0].direction(), gtk::TextDirection::Rtl);
    wait_for(|| (right(f.label_bounds()) - right(f.character(1))).abs() <= 1.0);
    f.accept().expect_text("שלום דנה‸").input(" d").expect_rows(&["dana"]);
    assert_eq!(f.cells()[0].direction(), gtk::TextDirection::Ltr);
}

#[gtk::test]
fn a_long_item_is_one_ellipsized_row_and_inserted_whole() {
    let long = "long line\n".repeat(1000);
    let f = Fixture::words(&["lo", &long]);
    let (list, cells) = (f.input("l").list_bounds(), f.cells());
    assert_eq!(cells[0].height(), cells[1].height());
    assert!(
        list.width() < 700.0 && descendants::<gtk::Label>(&cells[1])[0].layout().is_ellipsized()
    );
    f.act("next").accept().expect_text(&format!("{long}‸"));
}

#[gtk::test]
fn hiding_the_view_closes_the_list() {
    let f = Fixture::words(&["hello"]);
    f.input("h").expect_rows(&["hello"]).view.set_visible(false);
    f.expect_closed().view.set_visible(true);
    f.expect_closed().expect_text("h‸").act("show").expect_under_word(1);
}

#[gtk::test]
fn a_view_inside_a_popover_completes() {
    let view = AutocompleteTextView::new();
    view.set_items(Some(&strings(&["hello"])));
    view.set_size_request(200, 60);
    let button = gtk::MenuButton::builder()
        .popover(&gtk::Popover::builder().child(&view).autohide(false).build())
        .build();
    let other = gtk::TextView::builder().height_request(40).hexpand(true).build();
    let row = gtk::Box::builder().valign(gtk::Align::Start).build();
    row.append(&button);
    row.append(&other);
    let mut f = Fixture::within(&other, &row);
    button.popup();
    wait_for(|| view.width() > 0);
    view.grab_focus();
    (f.completion, f.view) = (view.completion(), view.upcast());
    f.input("he").expect_rows(&["hello"]);
    assert!((0.0..6.0).contains(&(f.list_bounds().y() - bottom(f.character(0)))));
    f.accept().expect_text("hello‸");
}
