//! Long lists: work that takes more than one turn, and that grows only with what has changed.

use std::{
    cell::{Cell, OnceCell},
    rc::Rc,
    time::Duration,
};

use gtk::subclass::prelude::*;

use crate::harness::*;

#[gtk::test]
fn a_small_list_answers_before_the_next_event() {
    let f = Fixture::words(&["hello", "help"]);
    f.input("h").buffer().insert_interactive_at_cursor("ell", true);
    glib::MainContext::default().iteration(false);
    assert_eq!(f.ours().autocomplete_filter(), "hell");
}

#[gtk::test]
fn every_match_of_a_long_list_is_reachable_through_a_few_rows() {
    let f = Fixture::items(&numbered("a", 100_000));
    f.input("a").expect_selected("a0").act("previous").expect_selected("a99999");
    assert_eq!((f.completion.matches().n_items(), f.cells().len()), (100_000, 10));
    f.input("7777").expect_selected("a7777");
    assert_eq!(f.completion.matches().n_items(), 11);
}

/// A view whose scoring takes a millisecond for each item while the flag is set, and a count of
/// calls.
fn sluggish() -> (Fixture, Rc<Cell<bool>>, Rc<Cell<u32>>) {
    let (view, f) = Scripted::shown(&[]);
    view.set_items(Some(&numbered("a", 5000)));
    let (slow, calls) = (Rc::new(Cell::new(false)), Rc::new(Cell::new(0)));
    let (flag, count) = (slow.clone(), calls.clone());
    view.before_each_method(move |_, method| {
        if method == "score" && flag.get() {
            count.update(|count| count + 1);
            std::thread::sleep(Duration::from_millis(1));
        }
    });
    (f, slow, calls)
}

#[gtk::test]
fn a_newer_key_supersedes_a_slow_override() {
    let (f, slow, calls) = sluggish();
    slow.set(true);
    f.buffer().insert_interactive_at_cursor("a", true);
    wait_for(|| calls.get() > 0);
    assert!(calls.get() < 5000 && f.completion.loading());
    ["4", "9", "9", "9"].iter().for_each(|key| f.view.type_in(key));
    slow.set(false);
    f.expect_rows(&["a4999"]);
}

#[gtk::test]
fn a_row_left_over_from_an_older_filter_is_not_accepted() {
    let (f, slow, _) = sluggish();
    f.input("a").expect_selected("a0");
    slow.set(true);
    ["4", "9", "9", "9"].iter().for_each(|key| f.view.type_in(key));
    assert!(!f.completion.accept());
    slow.set(false);
    f.expect_text("a4999‸");
}

#[gtk::test]
fn the_first_rows_are_final_while_the_rest_are_counted_and_up_reaches_the_last() {
    let items = numbered("xa", 60_000);
    (0..20).for_each(|number| items.append(&format!("a{number}")));
    let source = Source::new(&items);
    source.set_matching_algorithm(MatchingAlgorithm::Fuzzy);
    let f = Fixture::source(&source);
    let completion = f.completion.clone();
    // Whether the prefixes show before the count is up to the machine's speed.
    let grown = f.completion.matches().connect_items_changed(move |matches, _, _, _| {
        assert!(completion.loading() || matches.n_items() == 60_020);
        assert!(matches.item(0).is_none_or(|first| key_of(&first) == "a0"));
    });
    f.input("a");
    expect(|| (f.completion.matches().n_items(), f.completion.loading()), (60_020, false));
    f.completion.matches().disconnect(grown);
    f.set("").view.type_in("a");
    wait_for(|| f.completion.active());
    f.act("previous").expect_selected("xa59999");
}

#[derive(Default)]
pub struct Counter(OnceCell<gio::ListStore>, Rc<Cell<u32>>);

#[glib::object_subclass]
impl ObjectSubclass for Counter {
    const NAME: &str = "TestCountedList";
    type Type = Counted;
    type Interfaces = (gio::ListModel,);
}

impl ObjectImpl for Counter {}

impl ListModelImpl for Counter {
    fn item_type(&self) -> glib::Type {
        Item::static_type()
    }

    fn n_items(&self) -> u32 {
        self.0.get().unwrap().n_items()
    }

    fn item(&self, position: u32) -> Option<glib::Object> {
        self.1.update(|count| count + 1);
        self.0.get()?.item(position)
    }
}

glib::wrapper! {
    pub struct Counted(ObjectSubclass<Counter>) @implements gio::ListModel;
}

/// `items`, and how many of them have been fetched.
fn counted(items: &gio::ListStore) -> (Counted, Rc<Cell<u32>>) {
    let list: Counted = glib::Object::new();
    list.imp().0.get_or_init(|| items.clone());
    (list.clone(), list.imp().1.clone())
}

#[gtk::test]
fn new_keywords_have_only_their_item_read_again_and_tabs_share_the_index() {
    let items = Vec::from_iter((0..5000).map(|at| Item::new(&format!("member{at}"))));
    let (list, reads) = counted(&store(&items));
    let f = Fixture::source(&Source::new(&list));
    f.input("member4999").expect_rows(&["member4999"]);
    assert!(reads.take() >= 5000);
    items[77].set_keywords(vec!["zed".to_owned()]);
    f.set("").input("z").expect_rows(&["member77"]);
    let (other, source) = (gtk::TextView::fixture(), Source::new(&list));
    other.completion.add_source(&source);
    other.input("z").expect_rows(&["member77"]);
    assert!(reads.take() < 20);
    source.invalidate_keys();
    other.set("").input("z").expect_rows(&["member77"]);
    assert!(reads.take() >= 5000);
}

#[gtk::test]
fn an_override_scores_only_what_has_changed() {
    let (mut rng, items) = (fastrand::Rng::with_seed(1), numbered("a", 5000));
    let ((view, f), scored) = (Scripted::shown(&[]), Rc::new(Cell::new(0)));
    view.set_items(Some(&items));
    view.on_score(glib::clone!(
        #[strong]
        scored,
        move |item| {
            scored.update(|it| it + 1);
            f64::from(key_of(item).ends_with("00"))
        }
    ));
    f.input("a");
    for round in 0..40 {
        let wanted = Vec::from_iter(
            items
                .iter::<glib::Object>()
                .flatten()
                .map(|it| key_of(&it))
                .filter(|it| it.ends_with("00")),
        );
        expect(
            || Vec::from_iter(f.completion.matches().iter().flatten().map(|it| key_of(&it))),
            wanted,
        );
        wait_for(|| !f.completion.loading());
        assert!(scored.take() <= if round == 0 { 5010 } else { 4 });
        items.splice(
            rng.u32(..items.n_items() - 150),
            rng.choice([0, 1, 1, 150]).unwrap(),
            &[&format!("b{round}00")],
        );
    }
}

#[gtk::test]
fn the_tabs_of_an_editor_share_their_words() {
    let tabs = ["alpha ", "alpine "].map(|text| gtk::TextBuffer::builder().text(text).build());
    let (f, mut lists) = (gtk::TextView::fixture(), Vec::new());
    let sources = [(); 2].map(|()| WordSource::new());
    for (at, source) in sources.iter().enumerate() {
        source.add_buffer(&tabs[1 - at]);
        f.view.set_buffer(Some(&tabs[at]));
        f.completion.add_source(source);
        let log = Rc::new(Cell::new(None));
        source.connect_item_selected(glib::clone!(
            #[strong]
            log,
            move |_, context, _| log.set(Some(context.clone()))
        ));
        f.input("al").expect_rows(if at == 0 {
            &["alpha", "alpine"]
        } else {
            &["alpine", "alpha"]
        });
        f.act("next");
        lists.push(
            source.autocompletion_list_for_trigger(&log.take().unwrap(), &Trigger::new("word")),
        );
        f.backspace().backspace().completion.remove_source(source);
    }
    assert_eq!(lists[0], lists[1]);
}

#[gtk::test]
fn only_the_start_of_a_long_text_is_laid_out_or_matched() {
    let (item, long) = (Item::new("a"), "long ".repeat(200_000));
    item.set_detail(Some(&*long));
    item.set_documentation(Some(&*long));
    item.set_keywords(vec![format!("zed{long}")]);
    let f = Fixture::source(&Source::new(&store(&[item])));
    f.input("z").expect_rows(&["a"]);
    assert!(texts(&f.popover().unwrap()).iter().all(|it| it.len() <= 4096));
}

#[gtk::test]
fn up_reaches_the_last_of_very_many_rows() {
    let f = Fixture::items(&numbered("a", 300_000));
    f.input("a");
    wait_for(|| !f.completion.loading());
    f.press("Up")
        .expect_selected("a299999")
        .press("Up Return")
        .expect_text("a299998‸")
        .set("")
        .input("a");
    wait_for(|| !f.completion.loading());
    f.act("previous").accept().expect_text("a299999‸");
}
