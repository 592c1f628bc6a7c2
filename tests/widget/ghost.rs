//! Ghost text, as it is drawn. Its oracle is the same view with that text really in it.

use gtk::gsk;

use crate::harness::*;

/// Each glyph that is drawn in the view, with its place, and whether it is dimmed.
fn glyphs(f: &Fixture) -> Vec<((i32, i32, u32), bool)> {
    fn collect(node: gsk::RenderNode, (x, y): (f32, f32), all: &mut Vec<((i32, i32, u32), bool)>) {
        if let Some(it) = node.downcast_ref::<gsk::ContainerNode>() {
            (0..it.n_children()).for_each(|at| collect(it.child(at), (x, y), all));
        } else if let Some(it) = node.downcast_ref::<gsk::TransformNode>() {
            let (dx, dy) = it.transform().to_translate();
            collect(it.child(), (x + dx, y + dy), all);
        } else if let Some(it) = node.downcast_ref::<gsk::ClipNode>() {
            collect(it.child(), (x, y), all);
        } else if let Some(it) = node.downcast_ref::<gsk::TextNode>() {
            let (mut x, y) = (x + it.offset().x(), y + it.offset().y());
            // In GTK 4.18, the getter of the colour reads the wrong bytes.
            let is_dimmed = String::from_utf8_lossy(&node.serialize()).contains("color: rgba(");
            for glyph in it.glyphs() {
                all.push(((y.round() as i32, x.round() as i32, glyph.glyph()), is_dimmed));
                x += glyph.geometry().width() as f32 / 1024.0;
            }
        }
    }
    let (snapshot, mut all) = (gtk::Snapshot::new(), Vec::new());
    f.settle();
    f.view.parent().unwrap().snapshot_child(&f.view, &snapshot);
    snapshot.to_node().into_iter().for_each(|node| collect(node, (0.0, 0.0), &mut all));
    all.sort_unstable();
    all.dedup();
    all
}

fn dimmed(f: &Fixture) -> usize {
    glyphs(f).iter().filter(|it| it.1).count()
}

fn start(source: &impl IsA<Source>, popup: bool) -> Fixture {
    let f = Fixture::source(source);
    f.view.set_monospace(true);
    f.completion.set_ghost_text(true);
    f.completion.set_popup_completion(popup);
    f
}

#[gtk::test]
fn it_is_drawn_where_the_text_will_be() {
    let long = format!("word {}end", "and more ".repeat(12));
    let f = start(&Source::new(&strings(&[&long, "one\n\ttwo", "שלום"])), false);
    f.view.set_wrap_mode(gtk::WrapMode::Word);
    f.view.set_left_margin(20);
    for (before, typed) in [("A ", "wo"), (&"\n".repeat(40), "ש"), ("\t", "o")] {
        f.set(before).input(typed).view.scroll_mark_onscreen(&f.buffer().get_insert());
        f.view.vadjustment().unwrap().set_value(1e9);
        wait_for(|| dimmed(&f) > 0);
        let shown = glyphs(&f);
        let real = glyphs(f.press("Tab"));
        assert_eq!(dimmed(&f), 0);
        let is_drawn = |((y, x, glyph), _): &((i32, i32, u32), bool)| {
            shown
                .iter()
                .any(|(it, _)| (it.0 - y).abs() <= 1 && (it.1 - x).abs() <= 2 && it.2 == *glyph)
        };
        // Spaces at the end of a wrapped line have no place.
        let missing: Vec<_> = real.iter().filter(|it| !is_drawn(it)).collect();
        assert!(
            missing.len() <= 2,
            "{missing:?} are not in {:?}",
            &shown[shown.len().saturating_sub(60)..]
        );
    }
}

#[gtk::test]
fn it_previews_the_selected_row_and_only_at_the_end_of_a_line() {
    let source = Source::new(&strings(&["help", "helmet", "ahem"]));
    source.set_matching_algorithm(MatchingAlgorithm::Substring);
    let f = start(&source, true);
    assert_eq!(
        [dimmed(f.input("he")), dimmed(f.press("Down")), dimmed(f.press("Down"))],
        [2, 4, 0]
    );
    assert_eq!(dimmed(f.set("‸ x").input("he").expect_selected("help")), 0);
    assert_eq!(dimmed(f.set("‸\nx").input("he").expect_text("he‸\nx")), 2);
    assert_eq!(dimmed(f.press("Left")), 0);
}

#[gtk::test]
fn without_a_list_tab_takes_it_and_enter_does_not() {
    let f = start(&Source::new(&strings(&["see you soon"])), false);
    let accepted = f.accepted();
    f.input("s").press("Return").input("s").press("Escape Tab").expect_text("s\ns\t‸");
    f.set("").input("s").press("ctrl+Right ctrl+Right").expect_text("see you‸");
    assert_eq!(dimmed(&f), " soon".len());
    f.press("space s Tab").expect_text("see you soon‸").press("ctrl+z").expect_text("see you s‸");
    assert_eq!(accepted.all(), ["see you soon"]);
    assert_eq!(dimmed(f.set("").input("see x")), 0);
    f.completion.sources()[0].set_preselect_score(2.0);
    assert_eq!(dimmed(f.set("").input("s")), 0);
}

#[gtk::test]
fn a_slow_sentence_stays_while_it_is_typed_and_covers_no_text() {
    let slow = Slow::new();
    slow.set_open_on_empty(true);
    slow.set_prefiltered(true);
    let f = start(&slow, false);
    f.set("‸\nbelow").input(" ");
    slow.reply("", &["at noon\nor later"]);
    expect(|| dimmed(&f), "at noon _".len());
    for (at, letter) in "at no".chars().enumerate() {
        assert_eq!(dimmed(f.input(&letter.to_string())), "at noon _".len() - at - 1);
    }
    f.press("Tab").expect_text(" at noon\nor later‸\nbelow");
}

#[gtk::test]
fn it_goes_for_good_when_the_user_turns_to_anything_else() {
    let f = start(&Source::new(&strings(&["see you soon"])), false);
    let ways: [&dyn Fn(); 4] = [
        &|| _ = f.press("Left Right"),
        &|| _ = f.click(&f.view, 1),
        &|| f.buffer().insert(&mut f.buffer().start_iter(), "x"),
        &|| GtkWindowExt::set_focus(&f.window, gtk::Widget::NONE),
    ];
    for way in ways {
        assert_eq!(dimmed(f.set("").input("see y")), "ou soon".len());
        way();
        f.view.grab_focus();
        assert_eq!(dimmed(&f), 0);
        assert!(f.press("Tab").text().ends_with("see y\t‸"));
    }
}

#[gtk::test]
fn it_is_about_half_as_strong_as_the_text() {
    let _style = Style::new("textview, textview text { color: black; font-size: 60px; }");
    let f = start(&Source::new(&strings(&["MM"])), false);
    f.input("M");
    wait_for(|| dimmed(&f) == 1);
    let snapshot = gtk::Snapshot::new();
    f.view.parent().unwrap().snapshot_child(&f.view, &snapshot);
    let typed = f.view.iter_location(&f.buffer().start_iter());
    // The second letter, clear of the caret.
    let (width, height) = (typed.width() as usize - 6, typed.height() as usize);
    let area =
        gtk::graphene::Rect::new(typed.width() as f32 + 6.0, 0.0, width as f32, height as f32);
    let renderer = f.window.renderer().unwrap();
    let mut pixels = vec![0; width * height * 4];
    renderer
        .render_texture(snapshot.to_node().unwrap(), Some(&area))
        .download(&mut pixels, width * 4);
    let darkest = pixels.iter().skip(1).step_by(4).min().unwrap();
    assert!((100..130).contains(darkest), "{darkest} of 255");
}
