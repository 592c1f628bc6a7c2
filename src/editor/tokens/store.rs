//! Keeps the tokens of one buffer in step with its edits, its undo history and its tag.

use std::{
    any::Any,
    cell::{Cell, OnceCell, RefCell},
    collections::BTreeMap,
    ops::Range,
    rc::{Rc, Weak},
    sync::Arc,
};

use gtk::{gdk, glib, pango, prelude::*};

use super::{
    list::{List, Stretch},
    object::Token,
};
use crate::{
    editor::{
        quirks::signal_iters,
        undo::{self, StateId, UndoSteps},
    },
    gobject::{Attachment, FirstHandler, MainThread, Task, current_signal},
    text::journal::{Direction, Edit, Journal, Reader, Undo},
};

/// Undo brings back at most this many tokens. Those that went first then stay plain text.
const REMEMBERED: usize = 100_000;

/// It stays with the buffer. The buffer's handlers hold nothing, so any thread may drop that.
static TOKENS: Attachment<Arc<MainThread<Rc<Tokens>>>> = Attachment::new("autocomplete-tokens");

static TAG: Attachment<gtk::TextTag> = Attachment::new("autocomplete-token-tag");

type BufferCallback = dyn Fn(&gtk::TextBuffer);

thread_local! {
    static LISTENERS: RefCell<Vec<Weak<BufferCallback>>> = RefCell::default();
    static TAG_HOOKS: [FirstHandler; 2] = [c"apply-tag", c"remove-tag"]
        .map(|signal| FirstHandler::on_all(gtk::TextBuffer::static_type(), signal, |it| _ = guard_tag(it)));
}

/// A paste would bring the tag along, also to another buffer, and a highlighter would take it off
/// with its own. So for anybody but the store, the range of such a signal is made empty.
fn guard_tag(values: &[glib::Value]) -> Option<()> {
    let buffer = values.first()?.get::<&gtk::TextBuffer>().ok()?;
    let is_ours = *values.get(1)?.get::<&gtk::TextTag>().ok()? == TAG.get(&buffer.tag_table())?;
    if is_ours && Tokens::find(buffer).is_none_or(|tokens| !tokens.is_tagging.get()) {
        signal_iters::set(buffer, values, [0, 0]);
    }
    None
}

/// A callback that hears of each buffer in which a token has come or gone, until this is dropped.
pub(crate) struct Listener {
    _callback: Rc<BufferCallback>,
}

impl Listener {
    pub fn new(callback: impl Fn(&gtk::TextBuffer) + 'static) -> Self {
        let callback: Rc<BufferCallback> = Rc::new(callback);
        LISTENERS.with_borrow_mut(|all| {
            all.retain(|known| known.strong_count() > 0);
            all.push(Rc::downgrade(&callback));
        });
        Self { _callback: callback }
    }
}

/// The tag for the tokens of `buffer`. It goes into the tag table only with the first of them.
pub(crate) fn tag_of(buffer: &gtk::TextBuffer) -> gtk::TextTag {
    TAG.get(&buffer.tag_table()).unwrap_or_else(|| {
        // The text keeps the theme's colour and its width, so it reads well on any background.
        let accent = gdk::RGBA::new(0.21, 0.52, 0.89, 1.0);
        let tag = gtk::TextTag::builder().background_rgba(&accent.with_alpha(0.25));
        let tag = tag.underline(pango::Underline::Single).underline_rgba(&accent).build();
        TAG.set(&buffer.tag_table(), Some(tag.clone()));
        tag
    })
}

/// What undo and redo need, for each state of the text.
#[derive(Default)]
struct Past {
    /// The tokens that went when the text left that state.
    lost: BTreeMap<StateId, Vec<Stretch>>,
    count: usize,
    /// Where the token starts that an accept has made in that state.
    made: BTreeMap<StateId, i32>,
}

impl Past {
    fn remember(&mut self, state: StateId, tokens: Vec<Stretch>) {
        self.take(state);
        self.count += tokens.len();
        self.lost.extend((!tokens.is_empty()).then_some((state, tokens)));
        while let Some(oldest) = self.lost.keys().next().filter(|_| self.count > REMEMBERED) {
            self.take(*oldest);
        }
    }

    fn take(&mut self, state: StateId) -> Vec<Stretch> {
        let tokens = self.lost.remove(&state).unwrap_or_default();
        self.count -= tokens.len();
        tokens
    }
}

/// What hears of each edit before the tokens follow it.
pub(super) trait Follower: Any {
    fn note_edit(&self, tokens: &Tokens, edit: &Edit);
}

pub(crate) struct Tokens {
    buffer: glib::WeakRef<gtk::TextBuffer>,
    tag: gtk::TextTag,
    list: RefCell<List>,
    steps: Rc<UndoSteps>,
    state: Cell<StateId>,
    past: RefCell<Past>,
    /// The tag is being applied or removed from here. Nobody else may do that.
    is_tagging: Cell<bool>,
    announcing: Task,
    followers: [Box<dyn Follower>; 2],
    reader: OnceCell<Reader>,
}

impl Tokens {
    /// `None` if the buffer has never had a token.
    pub fn find(buffer: &gtk::TextBuffer) -> Option<Rc<Self>> {
        TOKENS.get(buffer)?.here().cloned()
    }

    pub(super) fn follower<T: Follower>(&self) -> Option<&T> {
        self.followers.iter().find_map(|it| (&**it as &dyn Any).downcast_ref())
    }

    /// Has the undo of the present step take away the token that starts at `start`.
    pub(super) fn note_accepted(&self, start: i32) {
        let made = &mut self.past.borrow_mut().made;
        made.insert(self.state.get(), start);
        if made.len() > REMEMBERED {
            made.pop_first();
        }
    }

    pub(super) fn start(buffer: &gtk::TextBuffer, followers: [Box<dyn Follower>; 2]) -> Rc<Self> {
        let steps = undo::steps_of(buffer);
        let tokens = Rc::new(Self {
            buffer: buffer.downgrade(),
            tag: tag_of(buffer),
            list: RefCell::default(),
            state: steps.state().id.into(),
            steps,
            past: RefCell::default(),
            is_tagging: Cell::default(),
            announcing: Task::default(),
            followers,
            reader: OnceCell::new(),
        });
        let weak = Rc::downgrade(&tokens);
        let read = move |edit: &Edit| weak.upgrade().iter().for_each(|it| it.edited(edit));
        tokens.reader.get_or_init(|| tokens.steps.journal.read(read));
        TOKENS.set(buffer, Some(Arc::new(MainThread::new(tokens.clone()))));
        TAG_HOOKS.with(|_| ());
        tokens
    }

    pub(super) fn journal(&self) -> &Journal {
        &self.steps.journal
    }

    pub fn all(&self) -> Vec<Token> {
        self.within(0..i32::MAX).into_iter().map(Token::new).collect()
    }

    /// The first token that shares a character with `range`, or that an empty one lies inside.
    pub fn first_in(&self, range: Range<i32>) -> Option<Range<i32>> {
        self.list.borrow().overlapping(range).next().map(|token| token.range)
    }

    pub(super) fn within(&self, range: Range<i32>) -> Vec<Stretch> {
        self.list.borrow().overlapping(range).collect()
    }

    /// Makes plain text of the tokens that overlap `range`.
    pub fn remove(self: &Rc<Self>, range: Range<i32>) {
        let removed = self.list.borrow_mut().remove(range);
        for token in removed {
            self.set_tag(token.range, false);
            self.changed();
        }
    }

    /// Adds `token`, if its text is in its place and is no token yet.
    pub(super) fn restore(self: &Rc<Self>, token: Stretch) -> bool {
        let range = token.range.clone();
        let is_added =
            *self.slice(range.clone()) == *token.text && self.list.borrow_mut().add(token);
        if is_added {
            self.set_tag(range, true);
            self.changed();
        }
        is_added
    }

    pub(super) fn slice(&self, range: Range<i32>) -> String {
        let ends =
            |buffer: gtk::TextBuffer| [range.start, range.end].map(|at| buffer.iter_at_offset(at));
        let ends = self.buffer.upgrade().filter(|_| range.start >= 0).map(ends);
        ends.map(|[start, end]| start.slice(&end).into()).unwrap_or_default()
    }

    fn set_tag(&self, range: Range<i32>, is_on: bool) {
        let Some(buffer) = self.buffer.upgrade() else { return };
        let [start, end] = [range.start, range.end].map(|at| buffer.iter_at_offset(at));
        let mut is_in_table = false;
        buffer.tag_table().foreach(|tag| is_in_table |= *tag == self.tag);
        if !is_in_table {
            buffer.tag_table().add(&self.tag);
        }
        let was_tagging = self.is_tagging.replace(true);
        match is_on {
            true => buffer.apply_tag(&self.tag, &start, &end),
            false => buffer.remove_tag(&self.tag, &start, &end),
        }
        self.is_tagging.set(was_tagging);
    }

    fn edited(self: &Rc<Self>, edit: &Edit) {
        let (left, path) = (self.state.replace(self.steps.state().id), self.steps.path());
        self.followers.iter().for_each(|it| it.note_edit(self, edit));
        let mut lost = Vec::new();
        if edit.undo == Undo::Replayed(Direction::Undo) {
            let passed = path.iter().rev().skip(1).map(|(state, _)| *state);
            for state in passed.chain([left]) {
                let start = self.past.borrow().made.get(&state).copied();
                lost.extend(
                    start.into_iter().flat_map(|at| self.list.borrow_mut().remove(at..at + 1)),
                );
            }
        }
        lost.extend(self.list.borrow_mut().move_through(edit));
        for Stretch { range, .. } in &lost {
            self.set_tag(edit.moved(range.start, false)..edit.moved(range.end, false), false);
            self.changed();
        }
        // Text that is inserted between two tokens gets their tag.
        let is_tagged = |buffer: gtk::TextBuffer| buffer.iter_at_offset(edit.at).has_tag(&self.tag);
        if edit.added > 0 && self.buffer.upgrade().is_some_and(is_tagged) {
            self.set_tag(edit.at..edit.new_end(), false);
        }
        self.past.borrow_mut().remember(left, lost);
        for (state, later) in path.into_iter().rev() {
            let tokens = self.past.borrow_mut().take(state);
            // The rest of the undone text has come back after the token, or before it.
            tokens
                .into_iter()
                .for_each(|it| _ = self.restore(it.clone()) || self.restore(it.moved(later)));
        }
    }

    fn changed(self: &Rc<Self>) {
        if !self.announcing.is_pending() {
            let weak = Rc::downgrade(self);
            self.announcing.soon(move || weak.upgrade().iter().for_each(|it| it.announce()));
        }
    }

    /// Tells of a change at once, unless the buffer is in the middle of a signal.
    pub fn announce_now(self: &Rc<Self>) {
        let is_idle = |buffer: gtk::TextBuffer| current_signal(&buffer).is_none();
        if self.announcing.is_pending() && self.buffer.upgrade().is_some_and(is_idle) {
            self.announcing.cancel();
            self.announce();
        }
    }

    fn announce(&self) {
        let Some(buffer) = self.buffer.upgrade() else { return };
        let listeners: Vec<_> =
            LISTENERS.with_borrow(|all| all.iter().filter_map(Weak::upgrade).collect());
        listeners.iter().for_each(|listener| listener(&buffer));
    }
}
