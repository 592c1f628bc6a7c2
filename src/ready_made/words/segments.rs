//! Cuts a buffer into short segments and keeps the words of each, so that an edit costs one
//! segment however long the buffer or its line is.

use std::{ops::Range, time::Instant};

use gtk::prelude::*;

use super::{
    dictionary::{Dictionary, Id},
    spelling::Joiners,
};
use crate::{editor::public_text, text::characters::char_count};

/// About how many characters a segment has.
const SEGMENT: i32 = 2000;
const WORD_LENGTHS: Range<i32> = 2..101;
/// How many segments on each side of the caret count as near. Words beyond are all equally far.
const NEAR_SEGMENTS: usize = 2500;

/// It owns the words that start in it.
#[derive(Default)]
struct Segment {
    length: i32,
    /// Each word and its offset in the segment.
    words: Vec<(Id, u16)>,
    read: bool,
}

pub(super) struct Segments {
    segments: Vec<Segment>,
    /// Words of text that is gone, still to be released.
    gone: Vec<Vec<(Id, u16)>>,
    /// The word that touches this offset is being typed, and does not count.
    caret: Option<i32>,
    pub joiners: Joiners,
}

impl Segments {
    pub fn new(length: i32, joiners: Joiners) -> Self {
        Self {
            segments: vec![Segment { length, ..Segment::default() }],
            gone: Vec::new(),
            caret: None,
            joiners,
        }
    }

    /// Follows an edit. Words near it may have been joined or split, so they are read again.
    pub fn splice(&mut self, at: i32, removed: i32, added: i32) {
        self.set_caret(None);
        self.invalidate(at..at + removed);
        let (mut start, mut added) = (0, Some(added));
        for segment in &mut self.segments {
            let end = start + segment.length;
            if end >= at {
                segment.length +=
                    added.take().unwrap_or(0) - (end.min(at + removed) - start.max(at)).max(0);
            }
            start = end;
            if start > at + removed {
                break;
            }
        }
    }

    pub fn set_caret(&mut self, caret: Option<i32>) {
        if self.caret != caret {
            for at in [std::mem::replace(&mut self.caret, caret), caret].into_iter().flatten() {
                self.invalidate(at..at);
            }
        }
    }

    /// Has the words in and near `range` be read again.
    pub fn invalidate(&mut self, range: Range<i32>) {
        let mut start = 0;
        for segment in &mut self.segments {
            if start > range.end + 2 {
                break;
            }
            start += segment.length;
            segment.read &= start < range.start - WORD_LENGTHS.end - 1;
        }
    }

    /// Lets go of every word, in the next calls of `read`.
    pub fn clear(&mut self) {
        self.gone.extend(self.segments.drain(..).map(|segment| segment.words));
    }

    /// Reads what has changed until `deadline`. Returns whether all is read.
    pub fn read(
        &mut self,
        buffer: Option<&gtk::TextBuffer>,
        dictionary: &mut Dictionary,
        deadline: Instant,
    ) -> bool {
        buffer.and_then(|buffer| self.read_at_caret(buffer, dictionary));
        let (mut index, mut start) = (0, 0);
        while let (Some(segment), Some(buffer)) = (self.segments.get(index), buffer) {
            if !segment.read {
                if Instant::now() >= deadline {
                    return false;
                }
                self.read_segment(index, start, buffer, dictionary);
            }
            start += self.segments[index].length;
            index += 1;
        }
        // Last, so that a word which is still there never leaves the dictionary.
        while let Some(words) = self.gone.pop() {
            words.iter().for_each(|(id, _)| dictionary.release(*id));
            if Instant::now() >= deadline {
                break;
            }
        }
        self.gone.is_empty()
    }

    /// If the caret is in a long stretch that is unread, reads the part around it first. Those words
    /// are the likeliest, and can show while the rest is being read.
    fn read_at_caret(
        &mut self,
        buffer: &gtk::TextBuffer,
        dictionary: &mut Dictionary,
    ) -> Option<()> {
        let (mut start, wanted) = (0, self.caret? - SEGMENT * 3 / 4);
        let index = self.segments.iter().position(|segment| {
            start += segment.length;
            start > wanted
        })?;
        let segment =
            self.segments.get_mut(index).filter(|it| !it.read && it.length > 4 * SEGMENT)?;
        let length = (start - wanted).min(segment.length - 1);
        segment.length -= length;
        self.segments.insert(index + 1, Segment { length, ..Segment::default() });
        self.read_segment(index + 1, start - length, buffer, dictionary);
        None
    }

    fn read_segment(
        &mut self,
        index: usize,
        start: i32,
        buffer: &gtk::TextBuffer,
        dictionary: &mut Dictionary,
    ) {
        let (mut length, mut end) = (0, index);
        while let Some(segment) =
            self.segments.get(end).filter(|it| it.length == 0 || length < SEGMENT / 2)
        {
            length += segment.length;
            end += 1;
        }
        let rest = if length > 2 * SEGMENT { length - SEGMENT } else { 0 };
        length -= rest;

        // With a letter and a joiner before, and enough after to finish the last word.
        let before = start.min(2);
        let from = buffer.iter_at_offset(start - before);
        let mut to = from;
        to.forward_chars(before + length + WORD_LENGTHS.end + 1);
        let text = public_text(&from, &to);
        let counted =
            self.joiners.words(&text).map(|(offset, word)| (offset - before, word)).filter(
                |(offset, word)| {
                    let letters = char_count(word);
                    (0..length).contains(offset)
                        && WORD_LENGTHS.contains(&letters)
                        && !word.chars().all(char::is_numeric)
                        && !self.caret.is_some_and(|caret| {
                            (*offset..=offset + letters).contains(&(caret - start))
                        })
                },
            );
        let counted: Vec<_> =
            counted.filter(|(_, word)| !dictionary.ignored.contains(*word)).collect();
        let words = counted
            .iter()
            .map(|(offset, word)| (dictionary.acquire(word), *offset as u16))
            .collect();
        let unread = (rest > 0).then(|| Segment { length: rest, ..Segment::default() });
        let new = [Segment { length, words, read: true }].into_iter().chain(unread);
        self.gone.extend(self.segments.splice(index..end, new).map(|old| old.words));
    }

    /// The words near `offset`, in order, each with its own offset.
    fn near(&self, offset: i32) -> impl Iterator<Item = (Id, i32)> {
        let starts: Vec<i32> = self
            .segments
            .iter()
            .scan(0, |end, it| Some(std::mem::replace(end, *end + it.length)))
            .collect();
        let first = starts.partition_point(|start| *start <= offset).saturating_sub(NEAR_SEGMENTS);
        let near = self.segments.iter().zip(starts).skip(first).take(2 * NEAR_SEGMENTS);
        near.flat_map(|(it, start)| {
            it.words.iter().map(move |(id, at)| (*id, start + i32::from(*at)))
        })
    }

    /// The last word that starts before `offset`, and its own offset.
    pub fn previous_word(&self, offset: i32) -> Option<(Id, i32)> {
        let (mut start, mut previous) = (0, None);
        for segment in &self.segments {
            if start >= offset {
                break;
            }
            let words = segment.words.iter().map(|(id, at)| (*id, start + i32::from(*at)));
            previous = words.rev().find(|(_, at)| *at < offset).or(previous);
            start += segment.length;
        }
        previous
    }

    /// A rank for each of `count` ids, for a word that starts at `offset`. The lowest is likeliest.
    ///
    /// The words that have followed the previous two words come first. Then come those that have
    /// followed the previous word, by how often they did. Among equals, the nearest comes first.
    pub fn likelihood(&self, offset: i32, count: usize) -> Vec<u32> {
        const DISTANCE_BITS: u32 = 24;
        const FAR: u32 = (1 << DISTANCE_BITS) - 1;
        const FOLLOWS_BOTH: u8 = 1 << 7;
        let previous = self.previous_word(offset);
        let earlier = previous.and_then(|(_, at)| self.previous_word(at)).map(|(id, _)| id);
        let (mut seen, mut last, mut before_last) = (vec![(0_u8, FAR); count], None, None);
        self.near(offset).for_each(|(id, at)| {
            let (follows, distance) = &mut seen[id as usize];
            *distance = at.abs_diff(offset).min(*distance);
            // The word after the caret is not a follower, since the new one comes between.
            if last != previous && last.zip(previous).is_some_and(|(last, it)| last.0 == it.0) {
                *follows += u8::from(*follows & !FOLLOWS_BOTH != !FOLLOWS_BOTH);
                *follows |=
                    if earlier.is_some() && before_last == earlier { FOLLOWS_BOTH } else { 0 };
            }
            before_last = last.replace((id, at)).map(|(id, _)| id);
        });
        seen.into_iter()
            .map(|(follows, distance)| u32::from(!follows) << DISTANCE_BITS | distance)
            .collect()
    }
}
