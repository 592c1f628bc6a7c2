//! Lists that are filled later, rows that load as they are seen, dimmed rows, and the empty line.

use crate::{harness::*, on_both};

fn slow() -> (Slow, Fixture) {
    let source = Slow::new();
    let fixture = Fixture::source(&source);
    (source, fixture)
}

#[gtk::test]
fn a_loading_row_shows_until_the_reply() {
    let (source, f) = slow();
    f.input("a");
    wait_for(|| f.shows_loading() && f.completion.loading());
    source.request("a").1.extend(&[Item::new("ann")]);
    assert!(f.expect_rows(&["ann"]).shows_loading());
    source.reply("a", &["abe"]);
    assert!(!f.expect_rows(&["ann", "abe"]).shows_loading() && !f.completion.loading());
    f.input(" b");
    wait_for(|| f.shows_loading());
    source.reply("b", &[]);
    f.expect_closed();
}

#[gtk::test]
fn a_stale_reply_is_cancelled_and_ignored() {
    let (source, f) = slow();
    f.input("ab");
    assert!(source.is_cancelled("a") && !source.is_cancelled("ab"));
    source.reply("ab", &["abe"]);
    f.expect_rows(&["abe"]);
    source.reply("a", &["ann", "abby"]);
    f.settle();
    f.expect_rows(&["abe"]);
}

#[gtk::test]
fn a_late_reply_opens_nothing() {
    let endings: [fn(&Fixture); 5] = [
        |f| _ = f.press("Return").expect_text("a\n‸"),
        |f| _ = f.press("Escape"),
        |f| _ = f.press("Left"),
        |f| f.completion.detach(),
        |f| f.window.destroy(),
    ];
    for end in endings {
        let (source, f) = slow();
        end(f.input("a"));
        assert!(source.is_cancelled("a"));
        source.reply("a", &["ann"]);
        f.expect_closed();
    }
}

#[gtk::test]
fn a_reply_to_an_earlier_filter_replaces_all_that_is_typed_by_now() {
    let (source, f) = slow();
    f.set("f").input("or");
    source.reply("fo", &["fog", "format"]);
    f.expect_rows(&["format"]).accept().expect_text("format‸");
}

#[gtk::test]
fn a_stalled_source_holds_up_no_other() {
    let (_, f) = slow();
    f.completion.add_source(&Source::new(&strings(&["foo"])));
    assert_eq!(f.input("f").rows(), ["foo"]);
    f.press("Return").expect_text("foo‸");
}

#[gtk::test]
fn only_an_incomplete_list_is_asked_for_again_and_it_stays_open() {
    let (source, f) = slow();
    f.input("a");
    source.reply("a", &["ann", "abe"]);
    f.expect_rows(&["ann", "abe"]).input("b");
    assert_eq!(f.rows(), ["abe"]);
    source.request("ab").1.set_incomplete(false);
    source.reply("ab", &["abe", "abby"]);
    f.expect_rows(&["abe", "abby"]).input("b").expect_rows(&["abby"]);
    assert_eq!(source.asked(), ["a", "ab"]);
    f.backspace().backspace();
    assert_eq!(source.asked(), ["a", "ab", "a"]);
}

#[gtk::test]
fn a_delay_asks_once_for_a_burst_of_typing() {
    let (source, f) = slow();
    source.set_delay(3_600_000);
    f.input("abc");
    source.set_delay(1);
    expect(|| source.asked(), ["abc"]);
}

#[gtk::test]
fn late_results_do_not_move_the_chosen_row() {
    let (source, f) = slow();
    source.set_priority(1);
    f.completion.add_source(&Source::new(&strings(&["a1", "a2"])));
    f.input("a").act("next").expect_selected("a2");
    source.reply("a", &["aa", "ab", "ac"]);
    wait_for(|| f.completion.matches().n_items() == 5);
    f.expect_selected("a2").accept().expect_text("a2‸");
}

#[gtk::test]
fn an_error_reaches_the_app_once_and_typing_goes_on() {
    let (source, f) = slow();
    let log = Log::default();
    let seen = log.clone();
    f.completion.connect_source_failed(move |_, _, error| seen.push(error.message()));
    f.input("a");
    source.request("a").1.fail(&glib::Error::new(gio::IOErrorEnum::TimedOut, "no route"));
    f.expect_closed().input("b");
    source.reply("ab", &["abe"]);
    f.expect_rows(&["abe"]);
    assert_eq!(log.all(), ["no route"]);
}

#[gtk::test]
fn a_view_subclass_can_answer_from_a_future() {
    let (view, f) = Scripted::shown(&[]);
    let log = Log::default();
    let seen = log.clone();
    view.on_list(move |view| {
        let (context, seen) = (view.autocomplete_context().unwrap(), seen.clone());
        let list = AsyncList::from_future(&context.cancellable(), async move {
            if context.filter() == "a" {
                context.cancellable().future().await;
            }
            glib::timeout_future(std::time::Duration::ZERO).await;
            seen.push(context.filter());
            Ok(vec![Item::new("abe")])
        });
        list.upcast()
    });
    f.input("ab").expect_rows(&["abe"]);
    assert_eq!(log.all(), ["ab"]);
}

fn log_shown(source: &Source) -> Log {
    let log = Log::default();
    source.connect_item_shown(glib::clone!(
        #[strong]
        log,
        move |_, _, item| log.push(key_of(item))
    ));
    log
}

fn dimmed(key: &str) -> Item {
    let item = Item::new(key);
    item.set_sensitive(false);
    item.set_commit_characters(Some("."));
    item
}

#[gtk::test]
fn a_page_that_is_added_at_the_last_row_keeps_the_selection_and_the_scroll_position() {
    let items = numbered("a", 15);
    let source = Source::new(&items);
    let (log, f) = (log_shown(&source), Fixture::source(&source));
    source.connect_item_shown(move |_, _, item| {
        if key_of(item) == "a14" && items.n_items() == 15 {
            items.splice(15, 0, &["a15", "a16", "a17"]);
        }
    });
    f.press("a Down Down Down Down Down Down").expect_selected("a6");
    assert_eq!(log.take(), f.rows());
    f.click(&f.cells()[0], 5).click(&f.cells()[0], 5);
    expect(|| f.completion.matches().n_items(), 18);
    assert_eq!(log.take(), ["a10", "a11", "a12", "a13", "a14"]);
    assert_eq!(f.expect_selected("a6").rows()[0], "a5");
    f.press("Escape ctrl+space");
    expect(|| log.all().len(), 10);
}

#[gtk::test]
fn a_late_picture_moves_nothing() {
    let item = Item::new("ada");
    let source = Source::new(&store(&[item.clone(), Item::new("adam")]));
    let (_log, f) = (log_shown(&source), Fixture::source(&source));
    let places = || {
        f.settle();
        let labels = f.cells().into_iter().map(|cell| f.bounds(&row_text(&cell)));
        (labels.collect::<Vec<_>>(), f.bounds(&f.popover().unwrap()))
    };
    wait_for(|| f.set("").input("a").cells().len() == 2);
    let before = places();
    let pixels = glib::Bytes::from_owned(vec![200_u8; 64 * 64 * 3]);
    let picture = gdk::MemoryTexture::new(64, 64, gdk::MemoryFormat::R8g8b8, &pixels, 192);
    item.set_paintable(Some(picture.upcast::<gdk::Paintable>()));
    let image = descendants::<gtk::Image>(&f.cells()[0]).remove(0);
    wait_for(|| image.paintable().is_some() && image.is_mapped());
    assert_eq!(places(), before);
}

on_both!(the_arrows_pass_a_dimmed_row_and_nothing_takes_it);
fn the_arrows_pass_a_dimmed_row_and_nothing_takes_it<V: Field>() {
    let items = [dimmed("aa"), Item::new("ab"), dimmed("ac"), Item::new("ad"), dimmed("ae")];
    let f = Fixture::<V>::plain(&Source::new(&store(&items)));
    f.completion.set_preselect(true);
    f.press("a").expect_selected("ab").press("Down").expect_selected("ad");
    assert_eq!(
        Vec::from_iter(f.cells().iter().map(|it| it.is_sensitive())),
        [false, true, false, true, false]
    );
    f.press("Up").expect_selected("ab").press("Page_Down").expect_selected("ad");
    f.click(&f.cells()[2], 1).expect_text("a‸");
    items[3].set_sensitive(false);
    expect(|| f.selected(), None);
    f.completion.set_selected(2);
    assert!(!f.completion.accept());
    f.completion.set_inline_completion(true);
    f.completion.set_ghost_text(true);
    items[0].set_insert_text(Some("aardvark"));
    f.set("").press("a a period").expect_text("aa.‸");
    f.set("").press("a a").act("cycle").expect_text("aa‸").press("Tab");
    assert!(!f.text().contains("aardvark"));
}

on_both!(the_empty_line_shows_once_the_source_has_answered);
fn the_empty_line_shows_once_the_source_has_answered<V: Field>() {
    let source = Slow::new();
    source.set_empty_text(Some("<b>Nobody</b>"));
    let f = Fixture::<V>::plain(&source);
    let line = || {
        let labels = f.popover().map(|it| descendants::<gtk::Label>(&it)).unwrap_or_default();
        labels
            .iter()
            .find(|it| it.has_css_class("no-matches") && it.is_visible())
            .map(|it| it.text().to_string())
    };
    f.press("a");
    assert_eq!(line(), None);
    source.request("a").1.set_incomplete(false);
    source.reply("a", &["ab"]);
    f.expect_rows(&["ab"]).press("x");
    expect(line, Some("<b>Nobody</b>".to_owned()));
    assert!(f.completion.active() && f.completion.matches().n_items() == 0);
    f.press("BackSpace").expect_rows(&["ab"]);
    assert_eq!(line(), None);
    f.press("x Return").expect_closed();
    assert_eq!(f.text().replace('\n', ""), "ax‸");
    f.set("").press("z");
    source.fail_last();
    f.expect_closed();
}

#[gtk::test]
fn down_on_the_last_row_waits_for_the_next_page() {
    for (next, selected) in [(Some("abe"), "abe"), (None, "abc")] {
        let slow = Slow::new();
        let f = Fixture::source(&slow);
        f.input("a");
        let list = slow.request("a").1;
        list.extend(&[Item::new("abc"), Item::new("abd")]);
        f.expect_rows(&["abc", "abd"]).press("Down Down").expect_selected("abd");
        list.extend(&Vec::from_iter(next.map(Item::new)));
        list.finish();
        f.expect_selected(selected);
    }
}

#[gtk::test]
fn a_model_that_makes_its_objects_on_demand_has_each_row_shown_once() {
    use gtk::subclass::prelude::*;

    #[derive(Default)]
    pub struct Maker;

    #[glib::object_subclass]
    impl ObjectSubclass for Maker {
        const NAME: &str = "OnDemand";
        type Type = OnDemand;
        type Interfaces = (gio::ListModel,);
    }

    impl ObjectImpl for Maker {}

    impl ListModelImpl for Maker {
        fn item_type(&self) -> glib::Type {
            Item::static_type()
        }

        fn n_items(&self) -> u32 {
            10
        }

        fn item(&self, position: u32) -> Option<glib::Object> {
            (position < 10).then(|| Item::new(&format!("a{position}")).upcast())
        }
    }

    glib::wrapper! {
        pub struct OnDemand(ObjectSubclass<Maker>) @implements gio::ListModel;
    }

    let (model, log) = (glib::Object::new::<OnDemand>(), Log::default());
    let (source, shown) = (Source::new(&model), log.clone());
    source.connect_item_shown(move |_, _, item| shown.push(key_of(item)));
    let f = Fixture::source(&source);
    f.input("a");
    for position in 0..10 {
        model.items_changed(position, 1, 1);
        f.settle();
    }
    assert_eq!(log.all().len(), 10);
}
