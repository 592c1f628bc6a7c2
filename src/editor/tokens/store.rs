//! Keeps the tokens of one buffer in step with its edits, its undo history and its tags.

use std::{
    cell::{Cell, OnceCell, RefCell},
    ops::Range,
    rc::{Rc, Weak},
    sync::Arc,
};

use gtk::{glib, prelude::*};

use super::{
    list::{List, Stretch, fingerprint},
    object::Token,
    past::Past,
    tags::{self, TokenTags},
};
use crate::{
    editor::undo::{self, StateId, UndoSteps},
    gobject::{Attachment, Handlers, MainThread, Task, current_signal},
    text::journal::{Direction, Edit, Journal, Reader, Undo},
};

/// It stays with the buffer. The buffer's handlers hold nothing, so any thread may drop that.
static TOKENS: Attachment<Arc<MainThread<Rc<Tokens>>>> = Attachment::new("autocomplete-tokens");

type Listeners = RefCell<Vec<Weak<dyn Fn()>>>;

static LISTENERS: Attachment<Arc<MainThread<Listeners>>> =
    Attachment::new("autocomplete-token-listeners");

/// A callback that hears when tokens have come or gone in a buffer, until this is dropped.
pub(crate) struct Listener {
    _callback: Rc<dyn Fn()>,
}

impl Listener {
    pub fn new(buffer: &gtk::TextBuffer, callback: impl Fn() + 'static) -> Self {
        let callback: Rc<dyn Fn()> = Rc::new(callback);
        let all = LISTENERS.get(buffer).unwrap_or_default();
        all.borrow_mut().retain(|known| known.strong_count() > 0);
        all.borrow_mut().push(Rc::downgrade(&callback));
        LISTENERS.set(buffer, Some(all));
        Self { _callback: callback }
    }
}

pub(crate) struct Tokens {
    buffer: glib::WeakRef<gtk::TextBuffer>,
    pub tags: TokenTags,
    list: RefCell<List>,
    steps: Rc<UndoSteps>,
    state: Cell<StateId>,
    past: RefCell<Past>,
    announcement: Task,
    is_announcing: Cell<bool>,
    following: OnceCell<(Reader, Handlers)>,
}

impl Tokens {
    /// `None` if the buffer has never had a token.
    pub fn find(buffer: &gtk::TextBuffer) -> Option<Rc<Self>> {
        TOKENS.get(buffer)?.here().cloned()
    }

    pub(super) fn of(buffer: &gtk::TextBuffer) -> Rc<Self> {
        if let Some(known) = Self::find(buffer) {
            return known;
        }
        let steps = undo::steps_of(buffer);
        let tokens = Rc::new(Self {
            buffer: buffer.downgrade(),
            tags: TokenTags::of(buffer),
            list: RefCell::default(),
            state: steps.state().id.into(),
            steps,
            past: RefCell::default(),
            announcement: Task::default(),
            is_announcing: Cell::default(),
            following: OnceCell::new(),
        });
        TOKENS.set(buffer, Some(Arc::new(MainThread::new(tokens.clone()))));
        let (edited, table) = (Rc::downgrade(&tokens), buffer.tag_table());
        let reader = tokens.steps.journal.read(move |edit| {
            if let Some(tokens) = edited.upgrade() {
                tokens.edited(edit);
            }
        });
        let joined = MainThread::new(Rc::downgrade(&tokens));
        let added = table.connect_tag_added(move |table, tag| {
            let tokens = joined.here().and_then(Weak::upgrade);
            if let Some(tokens) = tokens.filter(|_| !tags::is_tagging()) {
                tokens.tags.put_on_top(table);
                tokens.keep_unchecked(tag, 0..i32::MAX);
            }
        });
        buffer.connect("remove-tag", true, |values| {
            let tokens = Self::find(values[0].get().ok()?).filter(|_| !tags::is_tagging())?;
            let offset = |at: usize| Some(values[at].get::<gtk::TextIter>().ok()?.offset());
            tokens.keep_unchecked(values[1].get().ok()?, offset(2)?..offset(3)?);
            None
        });
        tokens.following.get_or_init(|| (reader, Handlers::of(&table, [added])));
        tokens
    }

    pub fn journal(&self) -> &Rc<Journal> {
        &self.steps.journal
    }

    /// Has the undo of the present step take away the token that starts at `start`.
    pub(super) fn note_accepted(&self, start: i32) {
        self.past.borrow_mut().note_made(self.state.get(), start);
    }

    pub fn all(&self) -> Vec<Token> {
        self.catch_up();
        self.within(0..i32::MAX).iter().map(|it| self.object_for(it)).collect()
    }

    pub(in crate::editor) fn object_for(&self, token: &Stretch) -> Token {
        Token::new(token, self.slice(token.range.clone()))
    }

    /// GTK notifies of its selection between a deletion and the signal that confirms that.
    fn catch_up(&self) {
        if let Some(buffer) = self.buffer.upgrade() {
            self.journal().catch_up(&buffer);
        }
    }

    /// The first token that shares a character with `range`, or that an empty one lies inside.
    pub fn first_in(&self, range: Range<i32>) -> Option<Range<i32>> {
        self.list.borrow().overlapping(range).next().map(|token| token.range)
    }

    pub(in crate::editor) fn within(&self, range: Range<i32>) -> Vec<Stretch> {
        self.list.borrow().overlapping(range).collect()
    }

    /// Makes plain text of the tokens that overlap `range`.
    pub fn remove(self: &Rc<Self>, range: Range<i32>) {
        self.catch_up();
        let removed = self.list.borrow_mut().remove(range);
        for token in removed {
            self.retag(token.range);
            self.changed();
        }
    }

    /// Adds `token`, if its text is in its place and is no token yet.
    pub(super) fn restore(self: &Rc<Self>, token: Stretch) -> bool {
        self.catch_up();
        let range = token.range.clone();
        let is_there = fingerprint(&self.slice(range.clone())) == token.meaning.fingerprint;
        let is_added = is_there && self.list.borrow_mut().add(token);
        if is_added {
            self.retag(range);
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

    /// Gives `range`, which is one token or has none, and its neighbours the tags that are due.
    fn retag(&self, range: Range<i32>) {
        let Some(buffer) = self.buffer.upgrade() else { return };
        let (tags, is_token) = (&self.tags, self.first_in(range.clone()).is_some());
        let spelling = tags::spelling_tag(&buffer);
        tags.put_on_top(&buffer.tag_table());
        if !range.is_empty() {
            for tag in [&tags.look, &tags.token].into_iter().chain(&spelling) {
                TokenTags::set(&buffer, tag, range.clone(), is_token);
            }
            for tag in [&tags.gap, &tags.pictured, &tags.long] {
                TokenTags::set(&buffer, tag, range.clone(), false);
            }
        }
        for at in [range.start - 1, range.start, range.end - 1, range.end] {
            let is_gap = self.first_in(at..at + 1).is_none()
                && self.first_in(at - 1..at + 2).is_some()
                && self.slice(at..at + 1) == " ";
            TokenTags::set(&buffer, &tags.gap, at..at + 1, is_gap);
        }
    }

    /// Gives the tokens in `range` this `tag` again, if it is the one that spelling checkers pass.
    fn keep_unchecked(&self, tag: &gtk::TextTag, range: Range<i32>) {
        let is_it = tag.name().is_some_and(|name| name == tags::NO_SPELL_CHECK);
        if let Some(buffer) = self.buffer.upgrade().filter(|_| is_it) {
            for token in self.within(range) {
                TokenTags::set(&buffer, tag, token.range, true);
            }
        }
    }

    fn edited(self: &Rc<Self>, edit: &Edit) {
        let (left, path) = (self.state.replace(self.steps.state().id), self.steps.path());
        let mut lost = Vec::new();
        if edit.undo == Undo::Replayed(Direction::Undo) {
            let passed = path.iter().rev().skip(1).map(|(state, _)| state.id);
            for state in passed.chain([left]) {
                if let Some(start) = self.past.borrow().made_in(state) {
                    lost.extend(self.list.borrow_mut().remove(start..start + 1));
                }
            }
        }
        lost.extend(self.list.borrow_mut().move_through(edit));
        let rests = lost
            .iter()
            .map(|it| edit.moved(it.range.start, false)..edit.moved(it.range.end, false));
        rests.filter(|rest| !rest.is_empty()).for_each(|rest| self.retag(rest));
        if !lost.is_empty() || self.first_in(edit.at - 2..edit.new_end() + 2).is_some() {
            self.retag(edit.at..edit.new_end());
        }
        if !lost.is_empty() {
            self.changed();
        }
        self.past.borrow_mut().remember(left, lost);
        for (state, later) in path.into_iter().rev() {
            let tokens = self.past.borrow_mut().take(state.id);
            for token in tokens {
                // The rest of the undone text has come back before the token, or after it.
                let is_before = state.edit_end.is_some_and(|end| end <= token.range.start);
                let [likely, other] = if is_before { [later, 0] } else { [0, later] };
                if !self.restore(token.clone().moved(likely)) {
                    self.restore(token.moved(other));
                }
            }
        }
    }

    /// Frees the past if GTK has emptied its history, as it does when the whole text is set.
    pub(super) fn forget_what_undo_has_lost(&self) {
        let is_settled = !self.journal().is_in_user_action() && !self.journal().is_replaying();
        let is_empty =
            |it: gtk::TextBuffer| current_signal(&it).is_none() && !it.can_undo() && !it.can_redo();
        if is_settled && self.buffer.upgrade().is_some_and(is_empty) {
            self.past.take();
        }
    }

    fn changed(self: &Rc<Self>) {
        if self.announcement.is_pending() {
            return;
        }
        let weak = Rc::downgrade(self);
        let announce = move || weak.upgrade().iter().for_each(|it| it.announce());
        // Events and frames go first if a handler answers each announcement with another change.
        if self.is_announcing.get() {
            self.announcement.when_idle(announce);
        } else {
            self.announcement.soon(announce);
        }
    }

    fn announce(&self) {
        self.forget_what_undo_has_lost();
        let Some(all) = self.buffer.upgrade().and_then(|it| LISTENERS.get(&it)) else { return };
        let listeners: Vec<_> = all.borrow().iter().filter_map(Weak::upgrade).collect();
        self.is_announcing.set(true);
        listeners.iter().for_each(|listener| listener());
        self.is_announcing.set(false);
    }
}
