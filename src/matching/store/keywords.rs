//! Which keys belong to which item, in a chunk where some items have keywords.
//!
//! The items' own keys come first, in order. The keywords follow, sorted by their first letter, so
//! that a sweep for a prefix reads only a small part of them.

use std::ops::Range;

pub struct Keywords {
    /// The item of each key.
    pub owners: Box<[u16]>,
    /// The keys, item by item.
    by_item: Box<[u16]>,
    /// Where each item's keys are in `by_item`, and where those of another item would be.
    firsts: Box<[u16]>,
    /// For each code, the first keyword that starts with it or with a higher one.
    by_head: Box<[u16]>,
}

impl Keywords {
    /// Gives new numbers to keys that are stored item by item. `firsts` has the first key of each
    /// item, and `heads` has the first code of each key.
    pub fn new(firsts: &[u16], heads: &[u8]) -> Self {
        let firsts: Box<[u16]> = [firsts, &[heads.len() as u16]].concat().into();
        let keywords_of = |two: &[u16]| usize::from(two[0]) + 1..usize::from(two[1]);
        let mut by_head = [0; 257];
        by_head[0] = firsts.len() as u16 - 1;
        for key in firsts.windows(2).flat_map(keywords_of) {
            by_head[usize::from(heads[key]) + 1] += 1;
        }
        (1..by_head.len()).for_each(|code| by_head[code] += by_head[code - 1]);

        let (mut owners, mut by_item, mut free) = (vec![0; heads.len()], Vec::new(), by_head);
        for (item, two) in (0..).zip(firsts.windows(2)) {
            owners[usize::from(item)] = item;
            by_item.push(item);
            for key in keywords_of(two) {
                let next = &mut free[usize::from(heads[key])];
                owners[usize::from(*next)] = item;
                by_item.push(*next);
                *next += 1;
            }
        }
        Self { owners: owners.into(), by_item: by_item.into(), firsts, by_head: by_head.into() }
    }

    /// The old number of each key, in the new order.
    pub fn old_numbers(&self) -> Vec<usize> {
        let mut old = vec![0; self.by_item.len()];
        self.by_item.iter().enumerate().for_each(|(was, key)| old[usize::from(*key)] = was);
        old
    }

    /// The keywords of an item.
    #[inline(always)]
    pub fn of(&self, item: usize) -> &[u16] {
        &self.by_item[usize::from(self.firsts[item]) + 1..usize::from(self.firsts[item + 1])]
    }

    /// The keywords that start with the letter of this code.
    pub fn starting_with(&self, code: u8) -> Range<usize> {
        let code = usize::from(code);
        self.by_head[code].into()..self.by_head[code + 1].into()
    }
}
