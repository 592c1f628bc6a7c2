//! Counts words, and keeps those in use in a dense list.

use std::{
    collections::{BTreeMap, HashSet, btree_map},
    rc::Rc,
};

/// Stays the same for as long as a word is in use, while its position may change.
pub(super) type Id = u32;

struct KnownWord {
    word: Rc<str>,
    uses: u32,
    position: Option<u32>,
}

/// A change of the list, as `items-changed` has it.
pub(super) type Change = (u32, u32, u32);

#[derive(Default)]
pub(super) struct Dictionary {
    pub ignored: HashSet<String>,
    /// A tree, because a hash table stalls whenever it grows.
    ids: BTreeMap<Rc<str>, Id>,
    entries: Vec<KnownWord>,
    free: Vec<Id>,
    listed: Vec<Id>,
    /// Words that the list lacks yet, and words that it may have to lose.
    new: Vec<Id>,
    unused: Vec<Id>,
}

impl Dictionary {
    pub fn len(&self) -> usize {
        self.listed.len()
    }

    pub fn word(&self, position: u32) -> Option<Rc<str>> {
        Some(self.entries[*self.listed.get(position as usize)? as usize].word.clone())
    }

    /// `by_id`, which has a value for each id, in the order of the list.
    pub fn in_list_order(&self, by_id: &[u32]) -> Rc<[u32]> {
        self.listed.iter().map(|id| by_id[*id as usize]).collect()
    }

    pub fn id_count(&self) -> usize {
        self.entries.len()
    }

    pub fn acquire(&mut self, word: &str) -> Id {
        let id = self.ids.get(word).copied().unwrap_or_else(|| {
            let entry = KnownWord { word: word.into(), uses: 0, position: None };
            let id = self.free.pop().unwrap_or(self.entries.len() as Id);
            self.ids.insert(entry.word.clone(), id);
            match self.entries.get_mut(id as usize) {
                Some(free) => *free = entry,
                None => self.entries.push(entry),
            }
            self.new.push(id);
            id
        });
        self.entries[id as usize].uses += 1;
        id
    }

    pub fn release(&mut self, id: Id) {
        let entry = &mut self.entries[id as usize];
        entry.uses -= 1;
        if entry.uses == 0 {
            self.unused.push(id);
        }
    }

    /// Makes one change that brings the list closer to the words in use, if any is left.
    pub fn next_change(&mut self) -> Option<Change> {
        let end = self.listed.len() as u32;
        if !self.new.is_empty() {
            for (position, id) in (end..).zip(self.new.drain(..)) {
                self.entries[id as usize].position = Some(position);
                self.listed.push(id);
            }
            return Some((end, 0, self.listed.len() as u32 - end));
        }
        loop {
            let id = *self.unused.last()?;
            let KnownWord { uses: 0, position: Some(position), .. } = self.entries[id as usize]
            else {
                self.unused.pop();
                continue;
            };
            // The last word is copied over the unused one, and dropped from the end by the next
            // change, so that no other word's position changes.
            let last = self.listed[end as usize - 1];
            if self.listed[position as usize] == id && last != id {
                self.listed[position as usize] = last;
                self.entries[last as usize].position = Some(position);
                return Some((position, 1, 1));
            }
            self.listed.pop();
            self.unused.pop();
            let entry = &mut self.entries[id as usize];
            entry.position = None;
            if let btree_map::Entry::Occupied(known) = self.ids.entry(entry.word.clone()) {
                self.free.push(known.remove());
            }
            return Some((end - 1, 1, 0));
        }
    }
}
