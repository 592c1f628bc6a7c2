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

/// How many of those are not spaces.
#[cfg(feature = "lsp")]
pub fn dimmed_letters(f: &Fixture) -> usize {
    let space = f.view.create_pango_layout(Some(" ")).iter().run_readonly().unwrap().glyph_string();
    glyphs(f).iter().filter(|it| it.1 && it.0.2 != space.glyph_info()[0].glyph()).count()
}

/// Which pixels of the view are not its background, line by line.
fn ink(f: &Fixture) -> Vec<Vec<bool>> {
    let (pixels, width) = (pixels(f), f.view.width() as usize);
    let ground = pixels[pixels.len() - 1];
    let line = |line: &[[u8; 4]]| line.iter().map(|it| it[1].abs_diff(ground[1]) > 40).collect();
    pixels.chunks(width).map(line).collect()
}

pub fn pixels(f: &Fixture) -> Vec<[u8; 4]> {
    f.settle();
    let (snapshot, [width, height]) = (gtk::Snapshot::new(), [f.view.width(), f.view.height()]);
    f.view.parent().unwrap().snapshot_child(&f.view, &snapshot);
    let area = gtk::graphene::Rect::new(0.0, 0.0, width as f32, height as f32);
    let texture =
        f.window.renderer().unwrap().render_texture(snapshot.to_node().unwrap(), Some(&area));
    let mut bytes = vec![0; (width * height * 4) as usize];
    texture.download(&mut bytes, width as usize * 4);
    bytes.as_chunks().0.to_vec()
}

/// How many inked pixels of one picture have no ink within a pixel of them in the other.
fn stray_ink(one: &[Vec<bool>], other: &[Vec<bool>]) -> usize {
    let is_near = |picture: &[Vec<bool>], y: usize, x: usize| {
        let mut lines = picture.iter().take(y + 2).skip(y.saturating_sub(1));
        lines.any(|line| line.iter().take(x + 2).skip(x.saturating_sub(1)).any(|it| *it))
    };
    let points = (0..one.len()).flat_map(|y| (0..one[0].len()).map(move |x| (y, x)));
    points
        .filter(|&(y, x)| one[y][x] && !is_near(other, y, x) || other[y][x] && !is_near(one, y, x))
        .count()
}

/// Presses Tab. Returns whether there was ghost text, which must then have been just where the text
/// is now. Otherwise the key must have been a tab.
#[track_caller]
fn take_and_compare(f: &Fixture) -> bool {
    f.view.set_cursor_visible(false);
    let (is_drawn, shown, typed) = (dimmed(f) > 0, ink(f), f.text());
    f.press("Tab");
    match is_drawn {
        true => assert_eq!(stray_ink(&shown, &ink(f)), 0, "{typed:?}"),
        false => assert_eq!(f.text(), typed.replace('‸', "\t‸")),
    }
    is_drawn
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

#[gtk::test]
fn in_any_style_its_picture_is_that_of_the_text() {
    let long = format!("word {}end\nand a second paragraph", "and more ".repeat(12));
    let f = start(&Source::new(&strings(&[&long])), false);
    f.view.set_monospace(false);
    f.view.set_wrap_mode(gtk::WrapMode::WordChar);
    let styles: [&[(&str, &dyn ToValue)]; 7] = [
        &[("left-margin", &60), ("right-margin", &90)],
        &[("left-margin", &20), ("indent", &-45)],
        &[("left-margin", &30), ("accumulative-margin", &true), ("indent", &25)],
        &[("pixels-inside-wrap", &7), ("pixels-above-lines", &5), ("pixels-below-lines", &9)],
        &[("scale", &1.3), ("weight", &700), ("letter-spacing", &1024)],
        &[("line-height", &1.6_f32)],
        &[("wrap-mode", &gtk::WrapMode::Char), ("family", &"monospace")],
    ];
    for (style, before) in
        styles.iter().flat_map(|it| [(it, "A ".to_owned()), (it, "Some text. ".repeat(8))])
    {
        let tag = f.buffer().create_tag(None, style).unwrap();
        f.set(&before).input("w");
        f.buffer().apply_tag(&tag, &f.buffer().start_iter(), &f.buffer().end_iter());
        assert!(
            take_and_compare(f.act("show")),
            "{:?}",
            style.iter().map(|it| it.0).collect::<Vec<_>>()
        );
    }
    for css in ["line-height: 1.8", "line-height: 31px; letter-spacing: 1px"] {
        let _style = Style::new(&format!("textview {{ {css}; }}"));
        assert!(take_and_compare(f.set("A ").input("wo")), "{css}");
    }
}

#[gtk::test]
fn it_is_true_or_absent_where_the_typed_text_would_move() {
    let f = start(&Source::new(&strings(&["wonderful", "שלום עולם"])), false);
    f.view.set_wrap_mode(gtk::WrapMode::Word);
    let drawn = ["שלום ", "שלום abc ", "hello ", "hello שם "]
        .map(|before| ["wo", "של"].map(|typed| take_and_compare(f.set(before).input(typed))));
    assert_eq!(drawn, [[false, true], [false, true], [true, false], [true, false]]);
    let near_the_edge =
        (18..34).map(|words| take_and_compare(f.set(&"a ".repeat(words)).input("wo")));
    let count = near_the_edge.filter(|is_drawn| *is_drawn).count();
    assert!((8..16).contains(&count), "{count}");
    f.view.set_justification(gtk::Justification::Center);
    assert!(!take_and_compare(f.set("").input("wo")));
}

#[gtk::test]
fn tab_takes_none_that_cannot_be_seen() {
    let f = start(&Source::new(&strings(&["wonderful", "so   "])), false);
    f.set(&format!("‸{}", "\n".repeat(60)))
        .input("wo")
        .view
        .vadjustment()
        .unwrap()
        .set_value(300.0);
    assert!(f.press("Tab").text().starts_with("wo\t‸"));
    f.set(&"a ".repeat(100)).input("wo").view.hadjustment().unwrap().set_value(1e9);
    assert!(f.press("Tab").text().ends_with("wo\t‸"));
    f.set("").input("so").press("Tab").expect_text("so\t‸");
}

#[gtk::test]
fn it_goes_with_its_source_and_with_its_item() {
    let items = strings(&["see you soon"]);
    let (source, f) = (Source::new(&items), start(&Source::new(&strings(&[])), false));
    let ways: [&dyn Fn(); 2] = [&|| f.completion.remove_source(&source), &|| items.remove(0)];
    for way in ways {
        f.completion.add_source(&source);
        assert!(dimmed(f.set("").input("see y")) > 0);
        way();
        assert!(!take_and_compare(&f));
    }
}

#[gtk::test]
fn it_is_what_tab_adds() {
    let [forever, format] = ["forever", "print"].map(Item::new);
    forever.set_snippet(Some("while (true) { $0 }"));
    format.set_snippet(Some("printf($0)"));
    let f = start(&Source::new(&store(&[forever, format])), false);
    let links = MarkerSource::new("[[", &strings(&["Home"]));
    links.set_closing_text("]]");
    f.completion.add_source(&links);
    assert_eq!(
        ["for", "pri", "[[H"].map(|typed| take_and_compare(f.set("").input(typed))),
        [false, true, true]
    );
    assert!(take_and_compare(f.set("‸  \nx").input("[[H")));
}

#[gtk::test]
fn it_minds_case_as_its_source_does() {
    let source = Source::new(&strings(&["ask mark about it", "Documents/Taxes/old"]));
    let f = start(&source, false);
    assert!(!take_and_compare(f.input("ask Mark")));
    source.set_case_matching(CaseMatching::Insensitive);
    f.set("").input("doc").press("ctrl+Right ctrl+Right").expect_text("Documents/Taxes‸");
}

#[gtk::test]
fn a_word_of_it_is_a_word_in_its_language() {
    let f = start(&Source::new(&strings(&["we don't know", "今日は天気がいいです"])), false);
    f.input("we").press("ctrl+Right").expect_text("we don't‸");
    f.set("").input("今日").press("ctrl+Right ctrl+Right").expect_text("今日は天気‸");
}

#[gtk::test]
fn it_is_back_after_a_slip() {
    let f = start(&Source::new(&strings(&["forward the mail", "xylophone"])), false);
    for slip in ["x", "q z"] {
        f.set("").input("forward the ").input(slip);
        slip.chars().for_each(|_| _ = f.press("BackSpace"));
        f.press("Tab").expect_text("forward the mail‸");
    }
}

#[gtk::test]
fn it_can_be_read_in_a_dark_block() {
    let _style = Style::new("textview, textview text { font-size: 60px; }");
    let f = start(&Source::new(&strings(&["MM"])), false);
    for foreground in [None, Some("#eee"), Some("#777")] {
        let tag = f.buffer().create_tag(None, &[("paragraph-background", &"#222")]).unwrap();
        tag.set_foreground(foreground);
        f.set("").input("M").buffer().apply_tag(
            &tag,
            &f.buffer().start_iter(),
            &f.buffer().end_iter(),
        );
        let (letter, width) =
            (f.view.iter_location(&f.buffer().start_iter()), f.view.width() as usize);
        let line = &pixels(&f)[letter.height() as usize / 2 * width..][..width];
        let brightest = line[letter.width() as usize + 5..][..letter.width() as usize]
            .iter()
            .map(|it| it[1])
            .max();
        // This grey has a contrast of 3 with the block.
        assert!((110..220).contains(&brightest.unwrap()), "{brightest:?} for {foreground:?}");
    }
}

#[gtk::test]
fn tags_may_hide_a_snippet_and_ghost_text_and_may_go() {
    let item = Item::new("go");
    item.set_snippet(Some("${1:a}\n${2:b}\n${3:c} $4\nend $0"));
    let f = Fixture::items(&store(&[item, Item::new("alpha")]));
    f.completion.set_ghost_text(true);
    f.completion.set_inline_selection(true);
    let (buffer, tags) = (f.buffer(), f.buffer().tag_table());
    for (start, end) in (0..8).flat_map(|start| [1, 2, 4, 99].map(|length| (start, start + length)))
    {
        f.set("").input("go").accept().press("a l");
        let folded = buffer.create_tag(None, &[("invisible", &true)]).unwrap();
        buffer.apply_tag(&folded, &buffer.iter_at_offset(start), &buffer.iter_at_offset(end));
        f.view.activate_action("completion.next", None).ok();
        f.window.frame_clock().into_iter().for_each(|clock| {
            let frame = clock.frame_counter();
            f.view.queue_draw();
            wait_for(|| clock.frame_counter() > frame);
        });
        tags.remove(&folded);
        f.press("Escape").expect_text("al‸\nb\nc \nend ");
    }
}

#[gtk::test]
fn it_outlasts_a_dead_key_and_a_compose_sequence() {
    let f = start(&Source::new(&strings(&["un café noir"])), false);
    for accent in ["dead_acute e", "Multi_key apostrophe e"] {
        f.set("").press("u n space c a f").press(accent).press("Tab").expect_text("un café noir‸");
    }
    f.set("").press("u n space c a f dead_grave e Tab").expect_text("un cafè\t‸");
}

#[gtk::test]
fn only_a_snippet_that_comes_out_differently_each_time_has_none() {
    for (snippet, shows) in [
        ("now_CURRENT_TIMESTAMP$0", true),
        ("now UUID", true),
        (r"now \$CURRENT_YEAR", true),
        ("now $CURRENT_SECOND", false),
        ("now ${1:${UUID}}", false),
    ] {
        let item = Item::builder().key("now").snippet(snippet).build();
        let f = start(&Source::new(&store(&[item])), false);
        assert_eq!(dimmed(f.input("no")) > 0, shows, "{snippet}");
    }
}
