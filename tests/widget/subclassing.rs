//! Overrides: the order of their calls, chaining up, and those that do what they should not.

use std::ops::Range;

use gtk::subclass::prelude::*;
use gtk_autocomplete::subclass::prelude::*;

use crate::harness::*;

#[gtk::test]
fn methods_are_called_in_the_order_of_the_flow() {
    let (view, f) = Scripted::shown(&["hello"]);
    let log = Log::default();
    let seen = log.clone();
    view.before_each_method(move |view, method| {
        seen.push(format!("{method}:{}", view.autocomplete_filter()))
    });
    f.input("h").expect_rows(&["hello"]);
    assert_eq!(
        log.take()[..6],
        ["trigger:", "range:", "list:h", "score:h", "text:h", "cell_type:h"]
    );
    f.accept();
    assert_eq!(log.take(), ["insert:h", "text:h"]);
    f.input(" ").expect_closed();
    assert_eq!(log.take(), ["trigger:", "range:"]);
    view.on_trigger(|| None);
    f.input("h").expect_closed();
    assert_eq!(log.take(), ["trigger:"]);
}

#[gtk::test]
fn scores_are_clamped_cut_at_the_threshold_and_sorted_stably() {
    let (view, f) =
        Scripted::shown(&["0.1", "0.0999", "NaN", "1", "-3", "0.50", "inf", "0.5", "7"]);
    view.on_score(|item| key_of(item).parse().unwrap());
    f.input("x").expect_rows(&["1", "inf", "7", "0.50", "0.5", "0.1"]);
}

#[gtk::test]
fn range_list_and_text_can_be_overridden() {
    let (view, f) = Scripted::shown(&[]);
    view.on_range(|range| range.end - 1..range.end);
    view.on_list(|_| {
        store(&[gio::SimpleAction::new("quit", None), gio::SimpleAction::new("open", None)])
            .upcast()
    });
    view.on_text(|item| item.property("name"));
    f.input("app.q").expect_rows(&["quit"]).accept().expect_text("app.quit‸");
}

#[gtk::test]
fn an_object_can_be_inserted_as_a_widget() {
    let (view, f) = Scripted::shown(&["ann"]);
    view.on_insert(|view, item, range| {
        let buffer = view.buffer();
        let mut start = buffer.iter_at_offset(range.start);
        buffer.delete(&mut start, &mut buffer.iter_at_offset(range.end));
        view.add_child_at_anchor(
            &gtk::Button::with_label(&key_of(item)),
            &buffer.create_child_anchor(&mut start),
        );
    });
    f.input("hi a").accept().expect_text("hi \u{fffc}‸").expect_closed();
    assert_eq!(descendants::<gtk::Button>(&view)[0].label().unwrap(), "ann");
}

/// Defines a subclass of `$parent`, and makes it subclassable in turn.
macro_rules! subclass {
    ($name:ident($imp:ident): $parent:ty $(, $ancestor:ty)* { $($methods:tt)* }) => {
        #[derive(Default)]
        pub struct $imp;

        #[glib::object_subclass]
        impl ObjectSubclass for $imp {
            const NAME: &str = stringify!($name);
            type Type = $name;
            type ParentType = $parent;
        }

        impl ObjectImpl for $imp {}
        impl WidgetImpl for $imp {}
        impl TextViewImpl for $imp {}
        impl AutocompleteTextViewImpl for $imp { $($methods)* }

        glib::wrapper! {
            pub struct $name(ObjectSubclass<$imp>)
                @extends $parent, $($ancestor,)* gtk::TextView, gtk::Widget,
                @implements gtk::Buildable, gtk::ConstraintTarget, gtk::Scrollable;
        }

        // SAFETY: the class adds no virtual method.
        unsafe impl<T: AutocompleteTextViewImpl> IsSubclassable<T> for $name {}
    };
}

thread_local!(static CALLS: Log = Log::default());

/// Overrides every method to log `$level` and chain up.
macro_rules! chaining {
    ($level:literal, $($header:tt)*) => {
        subclass!($($header)* {
            fn trigger_for_current_position(&self) -> Option<Trigger> {
                CALLS.with(|calls| calls.push(concat!("trigger", $level)));
                self.parent_trigger_for_current_position()
            }
            fn range_for_current_position(&self) -> Range<i32> {
                CALLS.with(|calls| calls.push(concat!("range", $level)));
                self.parent_range_for_current_position()
            }
            fn autocompletion_list_for_trigger(&self, trigger: &Trigger) -> gio::ListModel {
                CALLS.with(|calls| calls.push(concat!("list", $level)));
                self.parent_autocompletion_list_for_trigger(trigger)
            }
            fn item_matches_filter(&self, item: &glib::Object, filter: &str) -> f64 {
                CALLS.with(|calls| calls.push(concat!("score", $level)));
                self.parent_item_matches_filter(item, filter)
            }
            fn cell_type_for_trigger(&self, trigger: &Trigger, item: &glib::Object) -> glib::GString {
                CALLS.with(|calls| calls.push(concat!("cell_type", $level)));
                self.parent_cell_type_for_trigger(trigger, item)
            }
            fn text_for_object(&self, item: &glib::Object) -> glib::GString {
                CALLS.with(|calls| calls.push(concat!("text", $level)));
                self.parent_text_for_object(item)
            }
            fn insert_object(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
                CALLS.with(|calls| calls.push(concat!("insert", $level)));
                self.parent_insert_object(trigger, item, range);
            }
        });
    };
}

chaining!(1, Child(ChildImp): AutocompleteTextView);
chaining!(2, Grandchild(GrandchildImp): Child, AutocompleteTextView);
subclass!(Heir(HeirImp): Child, AutocompleteTextView {});
subclass!(Shouting(ShoutingImp): AutocompleteTextView {
    fn text_for_object(&self, item: &glib::Object) -> glib::GString {
        CALLS.with(|calls| calls.push("text"));
        self.parent_text_for_object(item).to_uppercase().into()
    }
});

fn shown<T: IsA<gtk::TextView> + IsA<glib::Object> + glib::object::IsClass>(
    items: &gtk::StringList,
) -> Fixture {
    CALLS.with(Log::take);
    Fixture::new(&glib::Object::builder::<T>().property("items", items).build())
}

#[gtk::test]
fn every_method_chains_up_through_two_levels() {
    shown::<Grandchild>(&strings(&["hello"])).input("h").accept().expect_text("hello‸");
    let calls = CALLS.with(Log::take);
    for method in Scripted::METHODS {
        let chain = [format!("{method}2"), format!("{method}1")];
        assert!(calls.windows(2).any(|pair| pair == chain), "{method} in {calls:?}");
    }
}

#[gtk::test]
fn an_inherited_scoring_override_is_called_for_every_item() {
    shown::<Heir>(&numbered("a", 30)).input("a1");
    assert_eq!(CALLS.with(Log::take).iter().filter(|call| *call == "score1").count(), 60);
}

#[gtk::test]
fn a_subclass_that_leaves_scoring_alone_has_each_key_read_once() {
    let items = numbered("a", 3000);
    let f = shown::<Shouting>(&items);
    f.input("A2999").expect_rows(&["A2999"]);
    assert!((3000..3200).contains(&CALLS.with(Log::take).len()));
    items.splice(5, 1, &["a2999x"]);
    f.expect_rows(&["A2999X", "A2999"]);
    assert!(CALLS.with(Log::take).len() < 20, "a change of one item reads few keys");
    f.ours().invalidate_keys();
    wait_for(|| CALLS.with(Log::all).len() >= 3000);
}

#[gtk::test]
fn the_view_and_its_sources_can_come_from_a_ui_file() {
    init();
    init();
    let builder = gtk::Builder::from_string(include_str!("view.ui"));
    let f = Fixture::new(&builder.object::<AutocompleteTextView>("view").unwrap());
    assert_eq!(f.completion.visible_rows(), 3);
    f.input("ell").expect_rows(&["hello"]).accept().input(" #ru").expect_rows(&["rust"]);
    drop(f);
    let f = Fixture::new(&builder.object::<gtk::TextView>("plain").unwrap());
    f.set("window ").input("wi").expect_rows(&["window"]);
}

#[gtk::test]
fn a_bad_range_warns_once_and_changes_nothing() {
    for (start, end, cause) in
        [(2, 0, "reversed"), (0, 99, "out of bounds"), (i32::MIN, i32::MAX, "out of bounds")]
    {
        let (view, f) = Scripted::shown(&["hello"]);
        view.on_range(move |_| Range { start, end });
        let warnings = warnings_of(|| f.input("hel").expect_closed().expect_text("hel‸"));
        assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{warnings:?}");
    }
}

/// Has each method in turn do `deed` once, while `he` is typed and accepted.
fn in_each_method(deed: fn(&Scripted), check: impl Fn(&Fixture, &str)) {
    for method in Scripted::METHODS {
        let (view, f) = Scripted::shown(&["hello", "help"]);
        f.input("h");
        let done = Log::default();
        let seen = done.clone();
        view.before_each_method(move |view, called| {
            if called == method && seen.all().is_empty() {
                seen.push(called);
                deed(view);
            }
        });
        warnings_of(|| {
            f.input("e");
            if done.all().is_empty() {
                f.completion.accept();
            }
            f.settle();
        });
        assert_eq!(done.all(), [method]);
        check(&f, method);
    }
}

#[gtk::test]
fn an_override_may_edit_the_buffer() {
    in_each_method(
        |view| view.buffer().delete(&mut view.buffer().start_iter(), &mut view.buffer().end_iter()),
        |f, _| {
            f.expect_closed().expect_text("‸").input("h").expect_rows(&["hello", "help"]);
        },
    );
}

#[gtk::test]
fn an_override_may_replace_the_buffer() {
    in_each_method(
        |view| view.set_buffer(Some(&gtk::TextBuffer::new(None))),
        |f, _| {
            f.expect_closed().expect_text("‸").input("h").expect_rows(&["hello", "help"]);
        },
    );
}

#[gtk::test]
fn an_override_may_close_the_list() {
    in_each_method(Scripted::hide_autocomplete, |f, method| {
        f.expect_closed().expect_text(if method == "insert" { "hello‸" } else { "he‸" });
    });
}

#[gtk::test]
fn an_override_may_destroy_the_view() {
    let deeds: [fn(&Scripted); 3] = [
        |view| view.root().and_downcast::<gtk::Window>().unwrap().destroy(),
        |view| view.parent().unwrap().set_property("child", None::<gtk::Widget>),
        |view| view.completion().detach(),
    ];
    for deed in deeds {
        in_each_method(deed, |f, _| assert!(f.expect_closed().text().starts_with("he")));
    }
}

#[gtk::test]
fn an_override_may_ask_for_the_list_or_accept() {
    in_each_method(Scripted::show_autocomplete, |f, method| {
        if method != "insert" {
            f.expect_rows(&["hello", "help"]);
        }
    });
    in_each_method(
        |view| assert!(!view.completion().accept()),
        |f, _| assert!(f.text().starts_with("he")),
    );
}

#[gtk::test]
fn overrides_that_never_stop_meddling_do_not_spin() {
    let deeds: [fn(&Scripted); 3] =
        [Scripted::show_autocomplete, Scripted::invalidate_keys, |view| {
            view.items().and_downcast::<gtk::StringList>().unwrap().append("hex")
        }];
    for deed in deeds {
        for method in Scripted::METHODS {
            let (view, f) = Scripted::shown(&["hello"]);
            view.before_each_method(move |view, called| {
                if called == method {
                    deed(view);
                }
            });
            // Typing returns only once the main loop has nothing left to do.
            f.input("he").expect_text("he‸");
        }
    }
}

#[gtk::test]
fn wrong_calls_warn_and_leave_the_text() {
    let f = Fixture::words(&["hello"]);
    f.set("he");
    let warnings = warnings_of(|| {
        f.ours().insert_object(&Trigger::new("a\0b"), Item::new("x").upcast_ref(), 1..9);
        f.completion.unblock();
        f.completion.set_accels_for_action("completion.nothing", &["a"]);
        f.completion.set_accels_for_action("completion.next", &["Nonsense"]);
        f.completion.set_selected(7);
    });
    assert_eq!(warnings.len(), 4, "{warnings:?}");
    f.expect_text("he‸").input("l").expect_rows(&["hello"]);
}
