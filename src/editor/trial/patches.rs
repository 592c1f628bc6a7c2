//! The stretches of a text that a trial has changed, each with what stood there before.

use std::{ops::Range, rc::Rc};

use gtk::gdk;

use crate::text::journal::Edit;

/// What a character of a text buffer has beyond its code point.
#[derive(Default, PartialEq)]
pub(in crate::editor) struct Look {
    pub tags: Vec<gtk::TextTag>,
    pub paintable: Option<gdk::Paintable>,
    /// Those of its anchor, if it is one.
    pub widgets: Option<Vec<gtk::Widget>>,
}

#[derive(Clone, PartialEq)]
pub(in crate::editor) struct StyledChar {
    pub character: char,
    pub look: Rc<Look>,
}

impl StyledChar {
    pub fn all_of(text: &str, look: Look) -> Vec<Self> {
        let look = Rc::new(look);
        text.chars().map(|character| Self { character, look: look.clone() }).collect()
    }

    pub fn text_of(letters: &[Self]) -> String {
        letters.iter().map(|letter| letter.character).collect()
    }
}

#[derive(Clone)]
pub(super) struct Patch {
    /// Where it is in the text as that is now.
    pub range: Range<i32>,
    pub old: Vec<StyledChar>,
}

/// They are in the order of the text, and do not overlap.
#[derive(Clone, Default)]
pub(super) struct Patches(pub Vec<Patch>);

impl Patch {
    pub fn growth(&self) -> i32 {
        self.range.len() as i32 - self.old.len() as i32
    }
}

impl Patches {
    /// Follows an edit of the trial's. `letters` are those that it has removed.
    pub fn add(&mut self, removed: Range<i32>, added: i32, letters: &[StyledChar]) {
        let read = |part: Range<i32>| {
            let skipped = (part.start - removed.start).max(0) as usize;
            letters.iter().skip(skipped).take(part.len()).cloned()
        };
        let first = self.0.partition_point(|patch| patch.range.end < removed.start);
        let count = self.0[first..].partition_point(|patch| patch.range.start <= removed.end);
        let (mut range, mut old) = (removed.start..removed.start, Vec::new());
        for patch in self.0.drain(first..first + count) {
            old.extend(read(range.end.min(patch.range.start)..patch.range.start));
            old.extend(patch.old);
            range = range.start.min(patch.range.start)..patch.range.end;
        }
        old.extend(read(range.end..removed.end.max(range.end)));
        let growth = added - removed.len() as i32;
        for later in &mut self.0[first..] {
            later.range = later.range.start + growth..later.range.end + growth;
        }
        range.end = range.end.max(removed.end) + growth;
        self.0.insert(first, Patch { range, old });
    }

    /// Leaves out whatever the trial has put back just as it was.
    pub fn trim(&mut self, read: impl Fn(Range<i32>) -> Vec<StyledChar>) {
        let same = |(old, new): &(&StyledChar, &StyledChar)| old == new;
        self.0.retain_mut(|Patch { range, old }| {
            let new = read(range.clone());
            let head = old.iter().zip(&new).take_while(same).count();
            let tail =
                old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(same).count();
            *old = old[head..old.len() - tail].to_vec();
            *range = range.start + head as i32..range.end - tail as i32;
            range.start < range.end || !old.is_empty()
        });
    }

    /// Whether deleting `range` would only delete what the trial has inserted.
    pub fn have_inserted(&self, range: &Range<i32>) -> bool {
        let holds = |it: &Patch| it.range.start <= range.start && range.end <= it.range.end;
        self.0.iter().any(|patch| patch.old.is_empty() && holds(patch))
    }

    /// `edit` as it would be in the text without the patches, unless it reaches one.
    pub fn without_them(&self, edit: &Edit) -> Option<Edit> {
        let before = self.0.partition_point(|patch| patch.range.end < edit.at);
        let is_clear = self.0.get(before).is_none_or(|it| edit.old_range().end < it.range.start);
        let growth: i32 = self.0[..before].iter().map(Patch::growth).sum();
        is_clear.then(|| Edit { at: edit.at - growth, ..edit.clone() })
    }

    /// Follows an insertion or a deletion of somebody else's. What they insert is never part of a
    /// patch, and a patch that they delete is theirs to replace.
    pub fn move_through(&mut self, edit: &Edit) {
        let (at, added, removed) = (edit.at, edit.added, edit.old_range());
        for Patch { range, old } in std::mem::take(&mut self.0) {
            let [start, end] = [range.start, range.end].map(|it| edit.moved(it, false));
            let is_deleted = match range.is_empty() {
                true => at < range.start && range.end < removed.end,
                false => start == end,
            };
            if added > 0 && range.contains(&at) {
                let rest = at + added..end;
                match at == start {
                    true => self.0.push(Patch { range: rest, old }),
                    false => self.0.extend([
                        Patch { range: start..at, old },
                        Patch { range: rest, old: Vec::new() },
                    ]),
                }
            } else if !is_deleted {
                self.0.push(Patch { range: start..end, old });
            }
        }
    }

    /// Takes out the patch that is nearest to `offset`.
    pub fn take_nearest(&mut self, offset: i32) -> Option<Patch> {
        let distance = |at: &usize| {
            let range = &self.0[*at].range;
            (range.start - offset).max(offset - range.end)
        };
        (0..self.0.len()).min_by_key(distance).map(|at| self.0.remove(at))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &[char]) -> impl Fn(Range<i32>) -> Vec<StyledChar> {
        |range| {
            let part: String = text[range.start as usize..range.end as usize].iter().collect();
            StyledChar::all_of(&part, Look::default())
        }
    }

    #[test]
    fn any_edits_are_taken_back_and_later_insertions_stay() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let original: Vec<char> = (0..rng.usize(..12)).map(|_| rng.char('a'..='c')).collect();
            let (mut text, mut patches) = (original.clone(), Patches::default());
            for _ in 0..rng.u8(..6) {
                let at = rng.usize(..=text.len());
                let (end, added) = (rng.usize(at..=text.len().min(at + 3)), rng.i32(0..3));
                let removed = at as i32..end as i32;
                patches.add(removed.clone(), added, &read(&text)(removed));
                text.splice(at..end, (0..added).map(|_| rng.char('a'..='c')));
            }
            patches.trim(read(&text));
            let foreign = rng.usize(..3);
            for _ in 0..foreign {
                let at = rng.usize(..=text.len());
                patches.move_through(&Edit::insertion(at as i32, 1));
                text.insert(at, '!');
            }
            for Patch { range, old } in patches.0.into_iter().rev() {
                let old = old.iter().map(|letter| letter.character);
                text.splice(range.start as usize..range.end as usize, old);
            }
            assert_eq!(text.extract_if(.., |c| *c == '!').count(), foreign);
            assert_eq!(text, original);
        }
    }

    #[test]
    fn a_patch_knows_its_growth_and_the_nearest_goes_first() {
        let patch = |range| Patch {
            range,
            old: vec![StyledChar { character: 'a', look: Default::default() }],
        };
        let mut patches = Patches(vec![patch(0..3), patch(20..21), patch(30..31)]);
        assert_eq!(patches.0[0].growth(), 2);
        let order = [(); 3].map(|()| patches.take_nearest(22).unwrap().range.start);
        assert_eq!(order, [20, 30, 0]);
    }
}
