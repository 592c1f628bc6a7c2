//! The tokens of one text, in order.

use std::{
    cell::RefCell,
    hash::{DefaultHasher, Hash, Hasher},
    ops::Range,
    rc::Rc,
};

use gtk::{gdk, glib};

use crate::text::journal::Edit;

#[derive(Clone)]
pub(in crate::editor) struct Stretch {
    pub range: Range<i32>,
    pub meaning: Rc<Meaning>,
}

/// What a token keeps through undo, and shares with its copies.
pub(in crate::editor) struct Meaning {
    pub id: String,
    /// It stands for the text, which may be long, and which undo need not keep for that.
    pub fingerprint: u64,
    /// How many characters its marker has.
    pub marker: i32,
    pub picture: RefCell<Picture>,
}

#[derive(Clone)]
pub(in crate::editor) enum Picture {
    OfItem(Option<glib::Object>),
    NotAskedFor,
    Given(Option<gdk::Paintable>),
}

impl Picture {
    pub fn item(&self) -> Option<glib::Object> {
        if let Self::OfItem(item) = self { item.clone() } else { None }
    }
}

pub(super) fn fingerprint(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}

impl Stretch {
    pub fn moved(mut self, shift: i32) -> Self {
        self.range = self.range.start + shift..self.range.end + shift;
        self
    }
}

/// It is split at the last change, so typing costs the same however many tokens follow.
#[derive(Default)]
pub(super) struct List {
    before: Vec<Stretch>,
    /// The last token comes first, and each is `shift` further on than it says.
    after: Vec<Stretch>,
    shift: i32,
}

impl List {
    /// Has `before` hold just the tokens that end at `offset` or earlier.
    fn split_at(&mut self, offset: i32) {
        while let Some(token) = self.before.pop_if(|it| it.range.end > offset) {
            self.after.push(token.moved(-self.shift));
        }
        while let Some(token) = self.after.pop_if(|it| it.range.end + self.shift <= offset) {
            self.before.push(token.moved(self.shift));
        }
    }

    /// Those that share a character with `range`, or that an empty one lies inside.
    pub fn overlapping(&self, range: Range<i32>) -> impl Iterator<Item = Stretch> {
        let before = &self.before[self.before.partition_point(|it| it.range.end <= range.start)..];
        let after =
            &self.after[..self.after.partition_point(|it| it.range.end + self.shift > range.start)];
        let after = after.iter().rev().map(|it| it.clone().moved(self.shift));
        before.iter().cloned().chain(after).take_while(move |it| it.range.start < range.end)
    }

    /// Returns false, and adds nothing, if it overlaps another.
    pub fn add(&mut self, token: Stretch) -> bool {
        let is_free = self.overlapping(token.range.clone()).next().is_none();
        if is_free {
            self.split_at(token.range.start);
            self.before.push(token);
        }
        is_free
    }

    /// Takes out those that are [`overlapping`](Self::overlapping) `range`.
    pub fn remove(&mut self, range: Range<i32>) -> Vec<Stretch> {
        self.split_at(range.start);
        let next = || {
            self.after
                .pop_if(|it| it.range.start + self.shift < range.end)
                .map(|it| it.moved(self.shift))
        };
        std::iter::from_fn(next).collect()
    }

    /// Follows `edit`. Returns the tokens whose text it has changed, as they were before it.
    pub fn move_through(&mut self, edit: &Edit) -> Vec<Stretch> {
        let lost = self.remove(edit.old_range());
        self.shift += edit.growth();
        if self.after.is_empty() {
            self.shift = 0;
        }
        lost
    }
}
