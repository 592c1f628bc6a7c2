//! Where the list is. These run on X11 and on Wayland.

use gtk::graphene::Rect;

use crate::{harness::*, on_both};

impl<V: Field> Fixture<V> {
    /// The list without its shadow.
    fn list_bounds(&self) -> Rect {
        self.settle();
        self.bounds(&self.popover().expect("the list is closed").first_child().unwrap())
    }

    fn label_bounds(&self) -> Rect {
        self.settle();
        self.bounds(&row_text(&self.cells()[0]))
    }

    /// Waits until the list is just below the caret's line, its text under the last `length`
    /// letters.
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

/// A maximised window whose view has this size, at its bottom right.
fn in_the_corner(width: i32, height: i32) -> Fixture {
    let view = AutocompleteTextView::new();
    view.set_items(Some(&numbered("a", 15)));
    view.set_size_request(width, height);
    view.set_halign(gtk::Align::End);
    view.set_valign(gtk::Align::End);
    fill_screen(Fixture::within(&view, &view))
}

fn fill_screen<V: Field>(f: Fixture<V>) -> Fixture<V> {
    f.window.fullscreen();
    let monitor = monitor();
    expect(|| (f.window.width(), f.window.height()), (monitor.width(), monitor.height()));
    f.settle();
    if gnome::is_running() {
        f.locate();
    }
    f
}

#[gtk::test]
fn row_text_lines_up_despite_gutters_margins_padding_and_large_fonts() {
    for css in ["", "textview { padding: 17px 23px; }", "textview { font-size: 40px; }"] {
        let _style = Style::new(css);
        let f = fill_screen(Fixture::words(&["hello"]));
        f.view.set_gutter(gtk::TextWindowType::Left, Some(&gtk::Label::new(Some("12345"))));
        f.view.set_gutter(gtk::TextWindowType::Top, Some(&gtk::Label::new(Some("top"))));
        f.view.set_left_margin(31);
        f.view.set_top_margin(13);
        f.set("one\nsay ").input("he").expect_under_word(2);
    }
}

on_both!(typing_neither_moves_nor_remaps_nor_narrows_the_list);
fn typing_neither_moves_nor_remaps_nor_narrows_the_list<V: Field>() {
    let f = V::completing(&strings(&[
        "aaaa",
        "aaab",
        "aab",
        "a much longer item than all of the others",
    ]));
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
    f.completion.set_visible_rows(3);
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
fn a_full_list_gives_up_a_row_rather_than_its_side_for_a_late_loading_row() {
    let f = in_the_corner(300, 300);
    f.completion.set_visible_rows(4);
    let slow = Slow::new();
    slow.set_minimum_length(2);
    f.completion.add_source(&slow);
    let needed = bottom(f.input("a").list_bounds()) - f.bounds(&f.view).y();
    f.set("").view.set_size_request(300, needed as i32 + 8);
    wait_for(|| f.view.height() == needed as i32 + 8);
    f.settle();
    f.input("a").expect_rows(&["a0", "a1", "a2", "a3"]).expect_under_word(1);
    f.view.emit_insert_at_cursor("1");
    wait_for(|| f.shows_loading());
    f.expect_rows(&["a1", "a10", "a11"]).expect_under_word(2);
}

#[gtk::test]
fn at_the_bottom_an_entrys_list_opens_above_and_fits_the_screen() {
    keep_alive();
    let entry = gtk::Entry::builder().halign(gtk::Align::End).valign(gtk::Align::End).build();
    let f = fill_screen(EntryFixture::around(entry.upcast_ref(), &entry));
    f.completion.add_source(&Source::new(&numbered("a", 200)));
    f.completion.set_visible_rows(100);
    for _ in 0..2 {
        f.set("").input("a").act("previous").expect_selected("a199");
        for typed in ["", "1", "99"] {
            f.input(typed);
            wait_for(|| (5.0..8.0).contains(&(f.bounds(&entry).y() - bottom(f.list_bounds()))));
            assert!(f.bounds(&f.window).contains_rect(&f.list_bounds()), "{:?}", f.list_bounds());
        }
    }
}

on_both!(a_hidden_widget_has_no_list_until_it_is_asked_again);
fn a_hidden_widget_has_no_list_until_it_is_asked_again<V: Field>() {
    let f = V::completing(&strings(&["hello"]));
    f.input("h").expect_rows(&["hello"]).view.set_visible(false);
    f.expect_closed().view.set_visible(true);
    f.expect_closed().expect_text("h‸").act("show").expect_rows(&["hello"]);
}

#[gtk::test]
fn the_selected_row_stays_in_sight_whatever_becomes_of_the_list() {
    let items = numbered("a", 40);
    let f = Fixture::items(&items);
    f.input("a").act("next-page").act("next-page").expect_selected("a20");
    f.completion.set_visible_rows(3);
    f.settle();
    f.expect_selected("a20");
    items.remove(20);
    f.settle();
    f.expect_selected("a0");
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

on_both!(a_long_item_is_one_ellipsized_row_and_inserted_whole);
fn a_long_item_is_one_ellipsized_row_and_inserted_whole<V: Field>() {
    let is_entry = V::static_type() == gtk::Editable::static_type();
    let long = if is_entry { "long line," } else { "long line\n" }.repeat(1000);
    let f = V::completing(&strings(&["lo", &long]));
    let (list, cells) = (f.input("l").list_bounds(), f.cells());
    assert_eq!(cells[0].height(), cells[1].height());
    assert!(list.width() < 700.0 && drawn_text(&cells[1]).len() < 100);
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
    let f = Fixture::in_popover(&["hello"], false);
    f.completion.set_visible_rows(3);
    f.input("he").expect_rows(&["hello"]);
    assert!((0.0..6.0).contains(&(f.list_bounds().y() - bottom(f.character(0)))));
    f.accept().expect_text("hello‸");
}

#[gtk::test]
fn every_opening_is_as_tall_as_its_rows_from_its_first_frame() {
    let f = in_the_corner(300, 40);
    f.ours().set_items(Some(&strings(&["anna", "bobby"])));
    let surface = f.input("a").popover().unwrap().surface().unwrap();
    let (one_row, heights) = (surface.height().to_string(), Log::default());
    let seen = heights.clone();
    surface.connect_layout(move |_, _, height| seen.push(height));
    for (key, row) in [("b", "bobby"), ("a", "anna"), ("b", "bobby"), ("a", "anna")] {
        f.press(&format!("Return space {key}")).expect_rows(&[row]);
    }
    let heights = heights.all();
    assert!(!heights.is_empty() && heights.iter().all(|it| *it == one_row), "{heights:?}");
}

#[gtk::test]
fn a_list_that_grows_and_shrinks_between_two_frames_keeps_its_size() {
    let f = Fixture::words(&["ab", "ac", "ad"]);
    f.input("ab").expect_rows(&["ab"]).view.emit_backspace();
    f.completion.show();
    f.buffer().insert_interactive_at_cursor("b", true);
    f.completion.show();
    f.expect_rows(&["ab"]);
}

#[gtk::test]
fn rows_follow_the_font_of_the_view() {
    let f = Fixture::items(&numbered("a", 30));
    let font = |widget: &gtk::Widget| widget.pango_context().font_description().unwrap();
    let row_font = || font(row_text(&f.cells()[0]).upcast_ref());
    f.input("a");
    for css in ["font-size: 32px;", "font-size: 9px; font-family: monospace;", "font-size: 48px;"] {
        let _style = Style::new(&format!("textview {{ {css} }}"));
        f.settle();
        expect(row_font, font(f.view.upcast_ref()));
        f.expect_under_word(1);
        f.set("").input("a");
        assert_eq!(row_font(), font(f.view.upcast_ref()));
    }
}

#[gtk::test]
fn documentation_can_be_read_on_any_screen() {
    const TEXT: &str = "Writes its arguments to the standard output, with a space between them.";
    for at_bottom in [false, true] {
        let f = if at_bottom { in_the_corner(200, 40) } else { Fixture::words(&[]) };
        let items: Vec<_> = (0..20).map(|number| Item::new(&format!("print{number}"))).collect();
        items[0].set_documentation(Some(TEXT));
        items[1].set_detail(Some("a detail that is long enough to make the list a wide one"));
        f.ours().set_items(Some(&store(&items)));
        for _ in 0..3 {
            let labels = descendants::<gtk::Label>(&f.input(" p").popover().unwrap());
            let pane = labels.into_iter().find(|label| label.text() == TEXT).unwrap();
            wait_for(|| pane.is_mapped() && pane.width() > 200 && f.is_on_monitor(&pane));
            let (pane, line) = (f.bounds(&pane), f.character(0));
            assert!(f.cells().iter().all(|cell| f.bounds(cell).intersection(&pane).is_none()));
            assert!(pane.y() >= bottom(line) || bottom(pane) <= line.y());
            f.act("next").act("previous").accept().set("");
        }
    }
}

#[gtk::test]
fn row_text_is_in_line_whether_or_not_a_row_has_a_picture() {
    let [first, second] = ["ann", "anton"].map(Item::new);
    let plain = gtk::StringObject::new("art");
    let items = [first.upcast(), second.clone().upcast(), plain.upcast::<glib::Object>()];
    let f = Fixture::items(&store(&items));
    let edges = || {
        let edge = |cell: &Cell| f.bounds(&row_text(cell)).x() as i32;
        f.cells().iter().map(edge).collect::<Vec<_>>()
    };
    f.set("say that ").input("a");
    let word = edges()[0];
    for icon in [Some("go-next-symbolic"), None, Some("go-next-symbolic")] {
        second.set_icon(icon.map(gio::ThemedIcon::new));
        f.settle();
        expect(edges, [word; 3]);
        f.backspace().input("a");
        assert_eq!(edges(), [word; 3]);
    }
}

#[gtk::test]
fn the_list_widens_for_what_arrives_late() {
    let item = Item::new("annabel");
    let f = Fixture::items(&store(std::slice::from_ref(&item)));
    f.input("a");
    item.set_detail(Some("new neighbour next door, east"));
    item.set_paintable(Some(gdk::Paintable::new_empty(22, 22)));
    f.settle();
    expect(|| drawn_text(&f.cells()[0]), "annabelnew neighbour next door, east");
}

#[gtk::test]
fn the_list_has_its_rows_again_after_tall_ones() {
    let items: Vec<_> = (0..30).map(|at| Item::new(&format!("a{at}"))).collect();
    let f = Fixture::items(&store(&items));
    f.completion.set_visible_rows(7);
    f.input("a");
    for cell in f.cells() {
        cell.connect_text_notify(|cell| {
            cell.set_height_request(if cell.text().len() > 2 && cell.text().as_str() > "a27" {
                150
            } else {
                -1
            });
        });
    }
    expect(|| f.rows().len(), 7);
    f.press("Up").expect_selected("a29");
    wait_for(|| f.rows().len() < 7);
    f.press("Down").expect_selected("a0");
    expect(|| f.rows().len(), 7);
}

#[gtk::test]
fn the_list_of_a_narrow_entry_is_wide_enough_to_read() {
    let (text, row) =
        (gtk::Text::builder().width_chars(3).max_width_chars(3).build(), gtk::Box::default());
    row.set_valign(gtk::Align::Start);
    row.append(&text);
    let f = Fixture::<gtk::Editable>::around(text.upcast_ref(), &row);
    f.completion.add_source(&Source::new(&strings(&["some longer name"])));
    f.input("s").expect_rows(&["some longer name"]).settle();
    assert_eq!(drawn_text(&f.cells()[0]), "some longer name");
}

#[gtk::test]
fn a_text_of_either_direction_stands_at_the_start_of_its_row() {
    let f = Fixture::source(&MarkerSource::new("@", &strings(&["ada", "שרה", "12"])));
    for (before, side) in [("hi ", 0), ("שלום ", 1), ("hi ", 0)] {
        f.set(before).input("@").expect_rows(&["ada", "שרה", "12"]).settle();
        let margins = f.cells().iter().map(|it| drawn_margins(it).unwrap()).collect::<Vec<_>>();
        assert!(margins.iter().all(|it| it[side] < 16.0 && it[1 - side] > 100.0), "{margins:?}");
    }
}

#[gtk::test]
fn letters_that_turn_bold_move_nothing_and_are_never_cut_off() {
    // Its bold letters are wide enough to use up a row's spare room, and Cantarell's are not.
    gtk::Settings::default().unwrap().set_gtk_font_name(Some("DejaVu Sans 10"));
    let word = "Donaubadeanlagen-Oberaufseherwohnungsschluesselbund";
    let f = Fixture::words(&[word]);
    let asked = || row_text(&f.cells()[0]).parent().unwrap().preferred_size().1.width();
    f.input("D").settle();
    let first = asked();
    f.input("onau").settle();
    assert_eq!((asked(), f.highlighted()), (first, vec!["Donau".to_owned()]));
    for letter in word[5..word.len() - 1].chars() {
        f.input(&letter.to_string()).settle();
        expect(|| drawn_text(&f.cells()[0]), word);
    }
    assert!(asked() > first);
}

#[gtk::test]
fn a_list_with_room_for_few_of_its_rows_stays_put_while_the_selection_is_in_sight() {
    let f = Fixture::items(&numbered("a", 60));
    f.completion.set_visible_rows(50);
    let last_page = f.input("a").press("Up").expect_selected("a59").rows();
    assert!((3..50).contains(&last_page.len()));
    assert_eq!(f.press("Up Up").expect_selected("a57").rows(), last_page);
}
