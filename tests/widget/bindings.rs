//! What C and the bindings can hand us and safe Rust cannot: other threads, text that is not
//! UTF-8, NULL, half-made objects and odd `.ui` files.

use std::ffi::CStr;

use gtk::{ffi::*, glib::translate::*, subclass::prelude::*};
use gtk_autocomplete::subclass::prelude::*;

use crate::harness::*;

const LATIN_1: &CStr = c"caf\xe9";
const REPAIRED: &str = "caf\u{fffd}";

/// Lets an object cross to another thread, as a garbage collector does.
struct Smuggled<T>(T);

// SAFETY: it is not, in general. That the library survives it is what is being tested.
unsafe impl<T> Send for Smuggled<T> {}

fn on_another_thread<T: 'static>(object: T, deed: fn(T)) {
    let object = Smuggled(object);
    std::thread::spawn(move || deed({ object }.0)).join().unwrap();
}

fn latin_1() -> glib::Value {
    let mut value = glib::Value::from_type(glib::Type::STRING);
    // SAFETY: the value is for a string, and GLib copies the bytes.
    unsafe { glib::gobject_ffi::g_value_set_string(value.to_glib_none_mut().0, LATIN_1.as_ptr()) };
    value
}

#[gtk::test]
fn any_thread_may_drop_a_list_a_context_or_a_source() {
    let (slow, items, words) = (Slow::new(), strings(&["abc"]), WordSource::new());
    let (plain, f) = (Source::new(&items), Fixture::source(&slow));
    f.completion.add_source(&plain);
    f.completion.add_source(&words);
    f.set("about ").input("ab");
    slow.reply("ab", &["abe"]);
    f.expect_rows(&["abe", "abc", "about"]).press("Escape");
    let (context, list) = slow.request("ab");
    plain.set_items(gio::ListModel::NONE);
    let completion = f.completion.clone();
    let watched: [glib::WeakRef<glib::Object>; 3] =
        [&list.clone().upcast(), &items.clone().upcast(), &context.clone().upcast()]
            .map(|object: &glib::Object| object.downgrade());

    on_another_thread(items, drop);
    f.input("o").act("show").expect_rows(&["about"]);
    completion.detach();
    drop((f, slow, plain, words));
    on_another_thread((completion, context, list), drop);
    wait_for(|| watched.iter().all(|weak| weak.upgrade().is_none()));
}

#[gtk::test]
fn a_list_that_another_thread_fills_by_mistake_still_shows() {
    let slow = Slow::new();
    let f = Fixture::source(&slow);
    f.input("a");
    on_another_thread(slow.request("a").1, |list| {
        list.extend(&[Item::new("ann")]);
        list.finish();
    });
    f.expect_rows(&["ann"]);
    let warnings = warnings_of(|| on_another_thread(f.completion.clone(), |it| it.hide()));
    assert!(matches!(&warnings[..], [only] if only.contains("thread")), "{warnings:?}");
}

#[gtk::test]
fn a_call_from_another_thread_that_is_said_to_be_ignored_has_no_effect() {
    let f = Fixture::words(&["abc", "abd"]);
    let calls: [fn(Completion); 4] = [
        |it| it.block(),
        |it| it.set_popup_completion(false),
        |it| it.set_activation(Activation::Manual),
        |it| it.set_accels_for_action("completion.next", &[]),
    ];
    for call in calls {
        let warnings = warnings_of(|| on_another_thread(f.completion.clone(), call));
        assert!(matches!(&warnings[..], [only] if only.contains("ignored")), "{warnings:?}");
        f.set("").press("a").expect_rows(&["abc", "abd"]).press("Down").expect_selected("abd");
    }
    f.completion.block();
    warnings_of(|| on_another_thread(f.completion.clone(), |it| it.unblock()));
    f.set("").press("a").expect_closed();
}

#[gtk::test]
fn every_text_property_repairs_what_is_not_utf_8() {
    init();
    let classes = [
        Item::static_type(),
        Trigger::static_type(),
        MarkerSource::static_type(),
        Cell::static_type(),
    ];
    let mut checked = 0;
    for class in classes {
        for spec in glib::Object::with_type(class).list_properties() {
            if spec.value_type() == glib::Type::STRING
                && spec.owner_type().name().starts_with("Autocomplete")
            {
                let object = glib::Object::with_mut_values(class, &mut [(spec.name(), latin_1())]);
                assert_eq!(object.property::<String>(spec.name()), REPAIRED, "{}", spec.name());
                checked += 1;
            }
        }
    }
    assert!(checked >= 13);
    let (words, array) = (WordSource::new(), [LATIN_1.as_ptr(), std::ptr::null()]);
    for (array, expected) in [(array.as_ptr(), &[REPAIRED][..]), (std::ptr::null(), &[])] {
        let mut value = glib::Value::from_type(glib::StrV::static_type());
        // SAFETY: the value is for an array of strings, and GLib copies it.
        unsafe { glib::gobject_ffi::g_value_set_boxed(value.to_glib_none_mut().0, array.cast()) };
        words.set_property_from_value("ignored-words", &value);
        assert_eq!(words.ignored_words(), expected);
    }
}

/// An app's own item, whose every text is in Latin-1.
#[derive(Default)]
pub struct Legacy;

#[glib::object_subclass]
impl ObjectSubclass for Legacy {
    const NAME: &str = "LegacyItem";
    type Type = LegacyItem;
}

impl ObjectImpl for Legacy {
    fn properties() -> &'static [glib::ParamSpec] {
        let text = |name| glib::ParamSpecString::builder(name).read_only().build();
        Vec::leak(vec![text("key"), text("documentation"), text("token-id")])
    }

    fn property(&self, _: usize, _: &glib::ParamSpec) -> glib::Value {
        latin_1()
    }
}

glib::wrapper!(
    pub struct LegacyItem(ObjectSubclass<Legacy>);
);

#[gtk::test]
fn an_apps_item_that_is_not_utf_8_is_repaired() {
    // SAFETY: GTK copies the bytes, and gives a full reference.
    let string: gtk::StringObject =
        unsafe { from_glib_full(gtk::ffi::gtk_string_object_new(LATIN_1.as_ptr())) };
    let items = [glib::Object::new::<LegacyItem>().upcast(), string.upcast::<glib::Object>()];
    let f = Fixture::items(&store(&items));
    f.input("ca").expect_rows(&[REPAIRED; 2]).act("next").accept();
    f.expect_text(&format!("{REPAIRED}‸"));
}

#[gtk::test]
fn extreme_offsets_and_null_signal_arguments_are_survived() {
    let (slow, f) = (Slow::new(), Fixture::words(&[]));
    f.completion.add_source(&slow);
    f.input("a");
    let (context, marker) = (slow.request("a").0, MarkerSource::new("@", &strings(&[])));
    let (trigger, item) = (Trigger::new("t"), Item::new("x").upcast());
    let extremes = [i32::MIN, -1, i32::MAX];
    warnings_of(|| {
        for (start, end) in extremes.into_iter().flat_map(|it| extremes.map(|end| (it, end))) {
            marker.insert_object(&context, &trigger, &item, start..end);
            assert!(!context.replace(start..end, "x"));
        }
    });
    let nothing = (None::<Source>, None::<Trigger>, None::<glib::Object>);
    f.completion.emit_by_name::<()>("accepted", &[&nothing.0, &nothing.1, &nothing.2]);
    f.expect_text("a‸");
}

#[gtk::test]
fn an_unknown_internal_child_is_an_error() {
    keep_alive();
    init();
    for class in ["AutocompleteCompletion", "AutocompleteTextView"] {
        let child = "<child internal-child='other'><object class='GObject'/></child>";
        let xml = format!("<interface><object class='{class}'>{child}</object></interface>");
        assert!(gtk::Builder::new().add_from_string(&xml).is_err(), "{xml}");
    }
}

#[derive(Default)]
pub struct Exact;

#[glib::object_subclass]
impl ObjectSubclass for Exact {
    const NAME: &str = "ExactSource";
    type Type = ExactSource;
    type ParentType = MarkerSource;

    fn instance_init(source: &glib::subclass::InitializingObject<Self>) {
        // SAFETY: the parent classes are set up, as in the `_init` function of a C class.
        unsafe { source.as_ref() }.set_matching_algorithm(MatchingAlgorithm::Prefix);
    }
}

impl ObjectImpl for Exact {}
impl SourceImpl for Exact {}
impl MarkerSourceImpl for Exact {}

glib::wrapper!(pub struct ExactSource(ObjectSubclass<Exact>) @extends MarkerSource, Source;);

#[derive(Default)]
pub struct Early;

#[glib::object_subclass]
impl ObjectSubclass for Early {
    const NAME: &str = "EarlyView";
    type Type = EarlyView;
    type ParentType = AutocompleteTextView;

    fn instance_init(view: &glib::subclass::InitializingObject<Self>) {
        let source: ExactSource = glib::Object::new();
        source.set_items(Some(&strings(&["ann", "joan"])));
        // SAFETY: as above.
        Completion::new(unsafe { view.as_ref() }).add_source(&source);
    }
}

impl ObjectImpl for Early {}
impl WidgetImpl for Early {}
impl TextViewImpl for Early {}
impl AutocompleteTextViewImpl for Early {}

glib::wrapper! {
    pub struct EarlyView(ObjectSubclass<Early>)
        @extends AutocompleteTextView, gtk::TextView, gtk::Widget,
        @implements gtk::Buildable, gtk::ConstraintTarget, gtk::Scrollable;
}

#[gtk::test]
fn what_a_subclass_sets_up_in_its_init_function_stays() {
    keep_alive();
    let view: EarlyView = glib::Object::new();
    let f = Fixture::new(&view);
    assert_eq!(f.completion, view.completion());
    f.input("@an").expect_rows(&["ann"]);
}

#[gtk::test]
fn a_worker_may_drop_a_buffer_that_has_been_completed_in() {
    let (f, buffer) = (Fixture::words(&["abc"]), gtk::TextBuffer::new(None));
    f.view.set_buffer(Some(&buffer));
    f.input("a").accept().completion.detach();
    // GTK 4.18 warns if it has to lay out a view that has no buffer.
    f.view.set_buffer(Some(&gtk::TextBuffer::new(None)));
    f.settle();
    let watched = buffer.downgrade();
    on_another_thread(buffer, drop);
    drain();
    assert!(watched.upgrade().is_none());
}

#[gtk::test]
fn workers_may_read_a_context_and_get_no_matches() {
    let slow = Slow::new();
    let f = Fixture::source(&slow);
    f.input("ab");
    slow.reply("ab", &["abc"]);
    f.expect_rows(&["abc"]);
    on_another_thread(slow.request("ab").0, |context| {
        assert_eq!((context.filter(), context.caret()), ("ab".into(), 2));
    });
    let read = |matches: gio::ListModel| assert_eq!(matches.item(0), None);
    assert_eq!(warnings_of(|| on_another_thread(f.completion.matches(), read)).len(), 1);
}

#[gtk::test]
fn an_entry_may_hold_text_that_is_not_utf_8() {
    // GTK's own bridge to screen readers fails on such a text.
    if has_run_with(&[("GTK_A11Y", "none")], "bindings::an_entry_may_hold") {
        return;
    }
    let f = gtk::Editable::completing(&strings(&["cafe", "a"]));
    f.completion.set_inline_completion(true);
    // Pango warns of such a text in any entry.
    let warnings = warnings_in("Pango", || {
        unsafe { gtk_editable_set_text(f.view.as_ptr(), c"caf\xe9 x".as_ptr()) };
        f.view.set_position(0);
        f.press("a ctrl+z").completion.show();
        assert!(!f.completion.active());
        f.set("");
    });
    assert!(warnings.iter().all(|warning| warning.contains("UTF-8")));

    f.press("c").expect_text("c‸afe");
}

#[gtk::test]
fn a_worker_may_own_the_main_context_while_a_completion_is_made() {
    let (f, context) = (gtk::TextView::fixture(), glib::MainContext::default());
    f.completion.detach();
    let ([has_it, may_end], mut depth) = ([(); 2].map(|()| std::sync::Barrier::new(2)), 0);
    while context.is_owner() {
        unsafe { glib::ffi::g_main_context_release(context.to_glib_none().0) };
        depth += 1;
    }
    let list = std::thread::scope(|scope| {
        scope.spawn(|| {
            let _owned = context.acquire().unwrap();
            has_it.wait();
            may_end.wait();
        });
        has_it.wait();
        // The worker has to be let go even if this panics.
        let made = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            f.completion.set_view(Some(&f.view));
            let list = AsyncList::from_future(&gio::Cancellable::new(), async {
                Ok(vec![Item::new("hello")])
            });
            f.completion.add_source(&Source::new(&list));
            #[cfg(feature = "lsp")]
            LanguageServer::new_connected("{}").reply(1, "null");
            list
        }));
        may_end.wait();
        made
    });
    (0..depth).for_each(|_| std::mem::forget(context.acquire().unwrap()));
    let list = list.unwrap();
    wait_for(|| !list.loading());
    f.press("h").expect_rows(&["hello"]);
}

#[gtk::test]
fn an_object_of_any_class_has_a_token_id() {
    let f = Fixture::source(&MarkerSource::new("@", &store(&[glib::Object::new::<LegacyItem>()])));
    f.input("@c").accept();
    assert_eq!(Vec::from_iter(f.completion.tokens().iter().map(Token::id)), [REPAIRED]);
}
