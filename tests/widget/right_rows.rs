//! The row that Enter takes is the one that was meant, however its list behaves.

use std::cell::RefCell;

use gtk::subclass::prelude::*;

use crate::harness::*;

#[derive(Default, glib::Properties)]
#[properties(wrapper_type = Contact)]
pub struct Card {
    #[property(get, set)]
    key: RefCell<String>,
}

#[glib::object_subclass]
impl ObjectSubclass for Card {
    const NAME: &str = "TestContact";
    type Type = Contact;
}

#[glib::derived_properties]
impl ObjectImpl for Card {}

glib::wrapper! {
    pub struct Contact(ObjectSubclass<Card>);
}

fn contacts(count: u32) -> Vec<Contact> {
    (0..count).map(|at| glib::Object::builder().property("key", format!("a{at}")).build()).collect()
}

#[gtk::test]
fn a_server_that_gives_its_best_few_is_asked_on_each_key() {
    let source = Slow::for_mentions();
    let f = Fixture::source(&source);
    f.input("@m");
    source.reply("m", &["marisol", "max", "mia"]);
    f.input("ar");
    source.reply("mar", &["mar", "marisol"]);
    f.expect_selected("mar").press("Return").expect_text("@mar\n‸");
}

#[gtk::test]
fn the_chosen_row_stays_chosen_when_its_list_is_filled_again() {
    let people = contacts(3100);
    let list = store(&people);
    let f = Fixture::items(&list);
    let reversed = Vec::from_iter(people.iter().rev().cloned());
    let refills: [&dyn Fn(); 4] = [
        &|| list.splice(0, 3100, &people),
        &|| list.splice(0, 3100, &contacts(3100)),
        &|| {
            list.remove_all();
            f.settle();
            list.extend_from_slice(&people);
        },
        &|| list.splice(0, 3100, &reversed),
    ];
    for refill in refills {
        f.set("").input("a");
        wait_for(|| !f.completion.loading());
        f.press("Up").expect_selected("a3099");
        refill();
        f.settle();
        wait_for(|| !f.completion.loading());
        f.press("Return").expect_text("a3099‸");
    }
}

#[gtk::test]
fn an_object_is_found_by_its_new_key_and_not_taken_for_its_old_one() {
    let people = contacts(2);
    let f = Fixture::items(&store(&people));
    f.input("a").expect_rows(&["a0", "a1"]);
    people[0].set_key("zoe");
    f.press("Return").expect_text("a\n‸").input("z").expect_rows(&["zoe"]);
    f.input(" a").expect_rows(&["a1"]);
}

#[gtk::test]
fn a_long_list_of_objects_is_read_again_when_the_widget_takes_the_focus() {
    let people = contacts(10_001);
    let f = EntryFixture::plain(&Source::new(&store(&people)));
    f.input("a10000").expect_rows(&["a10000"]).set("");
    people[7].set_key("zoe");
    f.press("Tab shift+Tab z").expect_rows(&["zoe"]);
}
