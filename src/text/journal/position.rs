//! Offsets that follow their text.

use std::{cell::RefCell, ops::Range};

use super::{
    edit::{Author, Edit, Purpose},
    log::Revision,
};

/// Where a position is once text has been inserted right at it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Before,
    After,
    /// It starts a word. What is typed or suggested there belongs to the word, and no other text.
    Start,
    /// It ends such a word.
    End,
}

#[derive(Clone, Copy)]
struct Point {
    offset: i32,
    side: Side,
    /// How far it was into text that the library has deleted, and is about to put back.
    depth: i32,
    is_gone: bool,
}

impl Point {
    fn new(offset: i32, side: Side) -> Self {
        Self { offset, side, depth: 0, is_gone: false }
    }

    fn move_through(&mut self, edit: &Edit) {
        let is_ours = matches!(edit.author, Author::Ours(purpose) if purpose != Purpose::Mirror);
        let is_in_word = is_ours || edit.author == Author::Typing;
        let pushes = match self.side {
            Side::Before => false,
            Side::After => true,
            Side::Start => !is_in_word,
            Side::End => is_in_word,
        };
        let (offset, end) = (self.offset, edit.old_range().end);
        let is_reached = edit.at < offset && offset <= end;
        self.offset = edit.moved(offset, pushes);
        if !is_ours {
            let is_erased = self.side == Side::Start && edit.author == Author::Erasing;
            self.is_gone |= is_reached && (offset < end || is_erased);
        } else if is_reached && !pushes {
            self.depth += offset - edit.at;
        } else if edit.at == offset {
            let restored = self.depth.min(edit.added);
            (self.offset, self.depth) = (self.offset + restored, self.depth - restored);
        }
    }
}

/// An offset, a side, and the revision that it was taken at.
#[derive(Clone)]
pub(crate) struct Position(RefCell<(Point, Revision)>);

impl Position {
    pub fn new(offset: i32, side: Side, revision: Revision) -> Self {
        Self(RefCell::new((Point::new(offset, side), revision)))
    }

    fn caught_up(&self) -> Point {
        let (point, revision) = &mut *self.0.borrow_mut();
        revision.for_each(|edit| point.move_through(&edit));
        *point
    }

    /// Where it is now, unless its text is gone.
    pub fn now(&self) -> Option<i32> {
        Some(self.caught_up()).filter(|point| !point.is_gone).map(|point| point.offset)
    }

    /// Where it is now, or where its text was.
    pub fn nearest(&self) -> i32 {
        self.caught_up().offset
    }
}

/// A stretch of text that is to be replaced, unless somebody edits it first.
#[derive(Clone)]
pub(crate) struct Span {
    ends: [Point; 2],
    revision: Revision,
}

impl Span {
    pub fn new(range: Range<i32>, [first, last]: [Side; 2], revision: Revision) -> Self {
        Self { ends: [Point::new(range.start, first), Point::new(range.end, last)], revision }
    }

    /// Where it is at the revision `now`. `None` if that is of another text, or if the span has been
    /// edited other than by typing and by the library.
    pub fn at(&self, now: &Revision) -> Option<Range<i32>> {
        let Self { ends: [mut start, mut end], mut revision } = self.clone();
        while revision != *now {
            let edit = revision.next()?;
            let is_foreign = matches!(edit.author, Author::User | Author::Other);
            if is_foreign && edit.breaks_into(&(start.offset..end.offset)) {
                return None;
            }
            [&mut start, &mut end].into_iter().for_each(|point| point.move_through(&edit));
        }
        (!start.is_gone).then_some(start.offset..end.offset.max(start.offset))
    }
}

#[cfg(test)]
mod tests {
    use super::{super::log::Log, Author::*, Side::*, *};

    const OURS: Author = Ours(Purpose::Replacement);

    fn after(side: Side, edits: &[Edit]) -> Option<i32> {
        let mut log = Log::default();
        let position = Position::new(5, side, log.now.clone());
        edits.iter().for_each(|edit| drop(log.push(edit.clone())));
        position.now()
    }

    #[test]
    fn a_position_stays_with_its_letter_while_others_edit() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..3000 {
            let (mut log, mut text) = (Log::default(), Vec::from_iter(0..12));
            let letter = rng.i32(0..12);
            let span = Span::new(letter..letter + 1, [After, Before], log.now.clone());
            let ends = [(letter, Start), (letter + 1, End)];
            let ends = ends.map(|(offset, side)| Position::new(offset, side, log.now.clone()));
            for _ in 0..rng.u8(..6) {
                let at = rng.usize(..=text.len());
                let end = if rng.bool() { at } else { rng.usize(at..=text.len()) };
                let added = if at == end { 2 } else { 0 };
                text.splice(at..end, vec![-1; added as usize]);
                log.push(Edit { added, ..Edit::deletion(at as i32..end as i32) });
            }
            let found = text.iter().position(|it| *it == letter).map(|at| at as i32);
            assert_eq!(span.at(&log.now), found.map(|at| at..at + 1));
            if let Some(at) = found {
                assert_eq!(ends.map(|end| end.now()), [Some(at), Some(at + 1)]);
            }
        }
    }

    #[test]
    fn only_typing_and_suggestions_go_into_a_word() {
        let inserted = |author| {
            [Before, After, Start, End]
                .map(|side| after(side, &[Edit::insertion(5, 2).by(author)]).unwrap())
        };
        for author in [Typing, OURS] {
            assert_eq!(inserted(author), [5, 7, 5, 7]);
        }
        for author in [Reaction, User, Other, Ours(Purpose::Mirror)] {
            assert_eq!(inserted(author), [5, 7, 7, 5]);
        }
    }

    #[test]
    fn it_is_gone_with_the_text_around_it_and_a_start_with_backspace() {
        assert_eq!(after(Before, &[Edit::deletion(4..6)]), None);
        assert_eq!(after(Start, &[Edit::deletion(4..5).by(Erasing)]), None);
        assert_eq!(after(Start, &[Edit::deletion(5..6).by(Erasing)]), Some(5));
        assert_eq!(after(Start, &[Edit::deletion(4..5)]), Some(4));
        assert_eq!(after(End, &[Edit::deletion(4..5).by(Erasing)]), Some(4));
    }

    #[test]
    fn it_is_back_in_its_place_once_a_suggestion_is_taken_back() {
        let tried = [Edit::deletion(2..7), Edit::insertion(2, 1)].map(|edit| edit.by(OURS));
        let undone = [Edit::deletion(2..3), Edit::insertion(2, 5)].map(|edit| edit.by(OURS));
        assert_eq!(after(Start, &tried), Some(3));
        assert_eq!(after(Start, &[tried, undone].concat()), Some(5));
        let longer = [Edit::deletion(2..5), Edit::insertion(2, 6)].map(|edit| edit.by(OURS));
        assert_eq!(after(End, &longer), Some(8));
    }

    #[test]
    fn a_span_means_nothing_in_another_text() {
        let span = Span::new(1..2, [Start, End], Log::default().now);
        assert_eq!(span.at(&Log::default().now), None);
    }
}
