//! The list model of the words for one buffer: its own, and those of the other buffers.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::Instant,
};

use gtk::{
    gio,
    glib::{self, clone},
    prelude::*,
    subclass::prelude::*,
};

use super::{
    dictionary::{Dictionary, Id},
    segments::Segments,
    spelling::Joiners,
};
use crate::{
    glue::{SLICE, Task, optional_property},
    journal::{Edit, Journal, Reader},
};

/// What joins the letters of a word in `buffer`. A GtkSourceBuffer with a language holds code,
/// unless that is a language for writing prose in.
pub(super) fn joiners_for(buffer: &gtk::TextBuffer, others: &str) -> Joiners {
    let language = optional_property::<glib::Object>(buffer, "language");
    let id = language.and_then(|language| optional_property::<String>(&language, "id"));
    let is_prose =
        |id: String| ["markdown", "rst", "asciidoc", "latex", "mediawiki"].contains(&&*id);
    Joiners { apostrophes: id.is_none_or(is_prose), others: others.into() }
}

/// One buffer, and its segments kept in step with it.
struct Followed {
    buffer: glib::WeakRef<gtk::TextBuffer>,
    segments: Rc<RefCell<Segments>>,
    _reader: Reader,
}

impl Followed {
    fn new(buffer: &gtk::TextBuffer, joiners: Joiners) -> Self {
        let segments = Rc::new(RefCell::new(Segments::new(buffer.char_count(), joiners)));
        let kept = segments.clone();
        let splice = move |edit: &Edit| kept.borrow_mut().splice(edit.at, edit.removed, edit.added);
        let reader = Journal::of_buffer(buffer).read(splice);
        Self { buffer: buffer.downgrade(), segments, _reader: reader }
    }
}

/// Where a word starts, and the word before it with that one's offset.
type Place = (i32, Option<(Id, i32)>);

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::WordList)]
    pub struct WordList {
        #[property(get)]
        pub(super) loading: Cell<bool>,
        pub(super) dictionary: RefCell<Dictionary>,
        /// The buffer being completed comes first.
        pub(super) buffers: RefCell<Vec<Followed>>,
        /// Segments of buffers that no longer count.
        pub(super) dropped: RefCell<Vec<Rc<RefCell<Segments>>>>,
        /// The last answer of `likelihood`, until the list changes.
        pub(super) likelihood: RefCell<Option<(Place, Rc<[u32]>)>>,
        pub(super) next_slice: Task,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for WordList {
        const NAME: &str = "AutocompleteWordList";
        type Type = super::WordList;
        type Interfaces = (gio::ListModel,);
    }

    #[glib::derived_properties]
    impl ObjectImpl for WordList {}

    impl ListModelImpl for WordList {
        fn item_type(&self) -> glib::Type {
            gtk::StringObject::static_type()
        }

        fn n_items(&self) -> u32 {
            self.dictionary.borrow().len() as u32
        }

        fn item(&self, position: u32) -> Option<glib::Object> {
            self.dictionary
                .borrow()
                .word(position)
                .map(|word| gtk::StringObject::new(&word).upcast())
        }
    }
}

glib::wrapper! {
    pub struct WordList(ObjectSubclass<imp::WordList>) @implements gio::ListModel;
}

impl WordList {
    pub fn new(ignored: &[String]) -> Self {
        let list: Self = glib::Object::new();
        list.imp().dictionary.borrow_mut().ignored.extend(ignored.iter().cloned());
        list
    }

    /// Catches up with the `wanted` buffers, of which the first is being completed in. That is done
    /// at once if little has changed, and else in slices.
    pub fn update(&self, caret: i32, wanted: &[gtk::TextBuffer], word_characters: &str) {
        let imp = self.imp();
        let (mut old, mut buffers) = (imp.buffers.take(), Vec::<Followed>::new());
        for (at, buffer) in wanted.iter().enumerate() {
            let joiners = joiners_for(buffer, word_characters);
            let is_it = |it: &mut Followed| {
                it.buffer.upgrade().as_ref() == Some(buffer)
                    && it.segments.borrow().joiners == joiners
            };
            if !wanted[..at].contains(buffer) {
                let known = old.extract_if(.., is_it).next();
                buffers.push(known.unwrap_or_else(|| Followed::new(buffer, joiners)));
            }
        }
        for followed in old {
            followed.segments.borrow_mut().clear();
            imp.dropped.borrow_mut().push(followed.segments);
        }
        if let Some(own) = buffers.first() {
            own.segments.borrow_mut().set_caret(Some(caret));
        }
        imp.buffers.replace(buffers);
        self.work();
    }

    pub fn position_of(&self, word: &str) -> Option<u32> {
        self.imp().dictionary.borrow().position_of(word)
    }

    fn work(&self) {
        let imp = self.imp();
        let deadline = Instant::now() + SLICE / 2;
        let read = |segments: &RefCell<Segments>, buffer: Option<gtk::TextBuffer>| {
            segments.borrow_mut().read(buffer.as_ref(), &mut imp.dictionary.borrow_mut(), deadline)
        };
        imp.dropped.borrow_mut().retain(|segments| !read(segments, None));
        let mut done = imp.dropped.borrow().is_empty()
            && imp
                .buffers
                .borrow()
                .iter()
                .all(|followed| read(&followed.segments, followed.buffer.upgrade()));
        loop {
            let Some((position, removed, added)) = imp.dictionary.borrow_mut().next_change() else {
                break;
            };
            imp.likelihood.take();
            self.items_changed(position, removed, added);
            // A replacement is half of a removal, and must not be left at that.
            if (removed, added) != (1, 1) && Instant::now() >= deadline + SLICE / 2 {
                done = false;
                break;
            }
        }
        if !done {
            imp.next_slice.when_idle(clone!(
                #[weak(rename_to = list)]
                self,
                move || list.work()
            ));
        }
        if imp.loading.replace(!done) == done {
            if done {
                // Has the matches ordered again, now by their likelihood.
                self.items_changed(0, 0, 0);
            }
            self.notify_loading();
        }
    }

    /// A rank for each word, as the next one at `offset` in the buffer being completed. None is
    /// known while the buffers are being read, when each slice would have to measure anew.
    pub fn likelihood(&self, offset: i32) -> Rc<[u32]> {
        let imp = self.imp();
        let (dictionary, buffers) = (imp.dictionary.borrow(), imp.buffers.borrow());
        let Some(own) = buffers.first().filter(|_| !self.loading()) else { return Rc::default() };
        let segments = own.segments.borrow();
        let place = (offset, segments.previous_word(offset));
        let known =
            imp.likelihood.take().filter(|(from, _)| *from == place).map(|(_, ranks)| ranks);
        let measure =
            || dictionary.in_list_order(&segments.likelihood(offset, dictionary.id_count()));
        let ranks = known.unwrap_or_else(measure);
        imp.likelihood.replace(Some((place, ranks.clone())));
        ranks
    }
}
