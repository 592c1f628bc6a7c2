//! Mentions from a source that takes its time, as a server would. It has pages and pictures.

use std::{
    cell::{Cell, RefCell},
    time::Duration,
};

use gtk::{gdk, gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{
    AsyncList, Context, Item, MarkerSource, Source, Trigger, prelude::*, subclass::prelude::*,
};

use crate::i18n::gettext;

/// Each person's id and name.
pub const PEOPLE: [(&str, &str); 11] = [
    ("ada", "Ada Sample"),
    ("ada_s", "Ada Sample"),
    ("amir_e", "Amir Example"),
    ("annp", "Ann Placeholder"),
    ("tony", "Anton Specimen"),
    ("qa_bee", "Bea Testcase"),
    ("cm88", "Chen Mockup"),
    ("milou", "Émile Exemple"),
    ("mmuster", "Maria Muster"),
    ("noor", "Noor O’Standin"),
    ("zq7", "Zoë Dummy"),
];
const GUESTS: usize = 60;
const PAGE: usize = 20;

/// The name is what is inserted, and the id finds it too.
fn person(id: &str, name: &str) -> Item {
    let item = Item::new(name);
    item.set_token_id(Some(id));
    item.set_keywords(vec![id.to_owned()]);
    item.set_detail(Some(id));
    item
}

/// A picture of four colours, which the id decides.
pub fn avatar(id: &str) -> gdk::Paintable {
    let hash = glib::compute_checksum_for_string(glib::ChecksumType::Sha1, id).unwrap_or_default();
    let colours: Vec<u8> = hash.bytes().take(12).map(|digit| 80 + digit % 16 * 10).collect();
    gdk::MemoryTexture::new(2, 2, gdk::MemoryFormat::R8g8b8, &glib::Bytes::from_owned(colours), 6)
        .upcast()
}

#[derive(Default, glib::Properties)]
#[properties(wrapper_type = People)]
pub struct Directory {
    /// How many milliseconds an answer takes.
    #[property(get, set)]
    latency: Cell<f64>,
    everybody: RefCell<Vec<Item>>,
    /// The last answer, unless its next page is on its way.
    paged: RefCell<Option<AsyncList>>,
}

#[glib::object_subclass]
impl ObjectSubclass for Directory {
    const NAME: &str = "DemoPeople";
    type Type = People;
    type ParentType = MarkerSource;
}

#[glib::derived_properties]
impl ObjectImpl for Directory {
    fn constructed(&self) {
        self.parent_constructed();
        let guest = |number: usize| {
            let name = gettext("Guest {number}").replace("{number}", &number.to_string());
            let guest = person(&format!("g{number}"), &name);
            // Some guests cannot be mentioned.
            guest.set_sensitive(number % 7 != 2);
            guest
        };
        let named = PEOPLE.iter().map(|(id, name)| person(id, name));
        self.everybody.replace(named.chain((1..=GUESTS).map(guest)).collect());
        self.obj().connect_item_shown(|source, _, item| {
            if let Some((people, item)) = source.downcast_ref::<People>().zip(item.downcast_ref()) {
                people.imp().shown(item);
            }
        });
    }
}

impl Directory {
    fn later(&self, answer: impl FnOnce() + 'static) {
        glib::timeout_add_local_once(Duration::from_millis(self.latency.get() as u64), answer);
    }

    fn shown(&self, item: &Item) {
        if let Some(id) = item.token_id().filter(|_| item.paintable().is_none()) {
            let item = item.clone();
            self.later(move || item.set_paintable(Some(avatar(&id))));
        }
        let is_last = |list: &mut AsyncList| {
            list.item(list.n_items().saturating_sub(1)).as_ref() == Some(item.upcast_ref())
        };
        let list = self.paged.borrow_mut().take_if(is_last);
        list.into_iter().for_each(|list| self.load(list, PAGE));
    }

    fn load(&self, list: AsyncList, count: usize) {
        let people = self.obj().clone();
        self.later(move || {
            let everybody = people.imp().everybody.borrow().clone();
            let page: Vec<_> =
                everybody.into_iter().skip(list.n_items() as usize).take(count).collect();
            people.imp().paged.replace((page.len() == count).then(|| list.clone()));
            list.extend(&page);
            list.finish();
        });
    }
}

impl People {
    /// Says whom an id means, since two people may have one name.
    pub fn describe(&self, id: &str) -> Option<String> {
        let everybody = self.imp().everybody.borrow();
        let person = everybody.iter().find(|it| it.token_id().as_deref() == Some(id))?;
        // Translators: a person's name, and the id that tells them from their namesakes.
        Some(gettext("{name} ({id})").replace("{id}", id).replace("{name}", &person.key()))
    }
}

impl MarkerSourceImpl for Directory {}

impl SourceImpl for Directory {
    /// The bare marker gets a page at a time. A search gets everybody, for the library to match.
    fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
        let (list, is_paged) = (AsyncList::new(), context.filter().is_empty());
        list.set_incomplete(is_paged);
        self.load(list.clone(), if is_paged { PAGE } else { usize::MAX });
        list.upcast()
    }
}

glib::wrapper! {
    pub struct People(ObjectSubclass<Directory>) @extends MarkerSource, Source;
}
