//! The list model of the words for one buffer: its own, and those of the other buffers.

use std::{
    cell::{Cell, RefCell},
    collections::{HashMap, HashSet},
    rc::Rc,
    sync::Arc,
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
    gobject::{Handlers, MainThread, SLICE, Task, optional_property},
    text::journal::{Edit, Journal, Reader},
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
    _handlers: [Handlers; 2],
}

impl Followed {
    fn new(buffer: &gtk::TextBuffer, joiners: Joiners) -> Self {
        let segments = Rc::new(RefCell::new(Segments::new(buffer.char_count(), joiners)));
        let kept = segments.clone();
        let splice = move |edit: &Edit| kept.borrow_mut().splice(edit.at, edit.removed, edit.added);
        let reader = Journal::of_buffer(buffer).read(splice);
        let _handlers = follow_visibility(buffer, &segments);
        Self { buffer: buffer.downgrade(), segments, _reader: reader, _handlers }
    }
}

/// Has the text be read again that a tag hides or reveals.
fn follow_visibility(buffer: &gtk::TextBuffer, segments: &Rc<RefCell<Segments>>) -> [Handlers; 2] {
    let segments = Arc::new(MainThread::new(Rc::downgrade(segments)));
    let connect = |object: &glib::Object, signal| {
        let segments = segments.clone();
        object.connect(signal, false, move |values| {
            let tag = values.get(1)?.get::<&gtk::TextTag>().ok()?;
            if tag.is_invisible_set() {
                let offset =
                    |at: usize| Some(values.get(at)?.get::<&gtk::TextIter>().ok()?.offset());
                let range = offset(2).unwrap_or(0)..offset(3).unwrap_or(i32::MAX / 2);
                segments.here()?.upgrade()?.borrow_mut().invalidate(range);
            }
            None
        })
    };
    let table = buffer.tag_table();
    [
        Handlers::of(
            buffer,
            ["apply-tag", "remove-tag"].map(|it| connect(buffer.upcast_ref(), it)),
        ),
        Handlers::of(
            &table,
            ["tag-changed", "tag-removed"].map(|it| connect(table.upcast_ref(), it)),
        ),
    ]
}

/// Where a word starts, and the word before it with that one's offset.
type WordPlace = (i32, Option<(Id, i32)>);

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
        pub(super) likelihood: RefCell<Option<(WordPlace, Rc<[u32]>)>>,
        pub(super) next_slice: Task,
        /// A list of its words is open, or about to open.
        pub(super) is_awaited: Cell<bool>,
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
    /// A list for these buffers. The tabs of an editor all ask for the same ones, and so share a list.
    pub fn for_buffers(
        wanted: &[gtk::TextBuffer],
        word_characters: &str,
        ignored: &[String],
    ) -> Self {
        thread_local! {
            static ALL: RefCell<Vec<glib::WeakRef<WordList>>> = RefCell::default();
        }
        let ignored = HashSet::from_iter(ignored.iter().cloned());
        let wanted: HashMap<_, _> =
            wanted.iter().map(|it| (it, joiners_for(it, word_characters))).collect();
        // How many buffers it would have to read or to forget.
        let work = |list: &Self| {
            let buffers = list.imp().buffers.borrow();
            let is_wanted = |it: &&Followed| {
                it.buffer.upgrade().and_then(|buffer| wanted.get(&buffer))
                    == Some(&it.segments.borrow().joiners)
            };
            buffers.len() + wanted.len() - 2 * buffers.iter().filter(is_wanted).count()
        };
        let all: Vec<_> =
            ALL.with_borrow(|all| all.iter().filter_map(glib::WeakRef::upgrade).collect());
        let alike = all.iter().filter(|list| list.imp().dictionary.borrow().ignored == ignored);
        let best = alike.min_by_key(|list| work(list)).filter(|list| work(list) < wanted.len());
        best.cloned().unwrap_or_else(|| {
            let list: Self = glib::Object::new();
            list.imp().dictionary.borrow_mut().ignored = ignored.clone();
            ALL.set(all.iter().chain([&list]).map(Self::downgrade).collect());
            list
        })
    }

    /// Has the rest be read only when GTK has nothing else to do.
    pub fn stop_hurrying(&self) {
        self.imp().is_awaited.set(false);
    }

    /// Catches up with the `wanted` buffers, of which the first is being completed in. That is done
    /// at once if little has changed, and else in slices.
    pub fn update(&self, caret: i32, wanted: &[gtk::TextBuffer], word_characters: &str) {
        let imp = self.imp();
        if imp.buffers.borrow().first().and_then(|own| own.buffer.upgrade()).as_ref()
            != wanted.first()
        {
            imp.likelihood.take();
        }
        let old = imp.buffers.take().into_iter();
        let (mut old, mut buffers): (Vec<(Option<gtk::TextBuffer>, Followed)>, Vec<Followed>) =
            (old.map(|it| (it.buffer.upgrade(), it)).collect(), Vec::new());
        let mut seen = HashSet::new();
        for buffer in wanted.iter().filter(|it| seen.insert(*it)) {
            let joiners = joiners_for(buffer, word_characters);
            let is_it = |it: &(Option<gtk::TextBuffer>, Followed)| {
                it.0.as_ref() == Some(buffer) && it.1.segments.borrow().joiners == joiners
            };
            let known = old.iter().position(is_it).map(|at| old.remove(at).1);
            let followed = known.unwrap_or_else(|| Followed::new(buffer, joiners));
            followed.segments.borrow_mut().set_caret(buffers.is_empty().then_some(caret));
            buffers.push(followed);
        }
        for (_, followed) in old {
            followed.segments.borrow_mut().clear();
            imp.dropped.borrow_mut().push(followed.segments);
        }
        imp.is_awaited.set(true);
        imp.buffers.replace(buffers);
        self.work();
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
            let work = clone!(
                #[weak(rename_to = list)]
                self,
                move || list.work()
            );
            match imp.is_awaited.get() {
                true => imp.next_slice.after_frames(work),
                false => imp.next_slice.when_idle(work),
            }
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
