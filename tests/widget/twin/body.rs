//! The text of either widget, and the edits that an app makes in it.

use std::ops::Range;

use crate::harness::*;

/// The text of either kind of widget. Its edits are a program's.
#[derive(Clone)]
pub struct Body(pub gtk::Widget);

impl Body {
    pub fn buffer(&self) -> Option<gtk::TextBuffer> {
        self.0.downcast_ref::<gtk::TextView>().map(TextViewExt::buffer)
    }

    pub fn entry(&self) -> &gtk::Text {
        self.0.downcast_ref().unwrap()
    }

    pub fn forget_undo(&self) {
        self.entry().set_enable_undo(false);
        self.entry().set_enable_undo(true);
    }

    pub fn text(&self) -> String {
        let whole = |it: gtk::TextBuffer| it.start_iter().slice(&it.end_iter());
        self.buffer().map_or_else(|| self.entry().text(), whole).into()
    }

    pub fn len(&self) -> i32 {
        self.text().chars().count() as i32
    }

    /// The caret, and the other end of the selection.
    pub fn selection(&self) -> [i32; 2] {
        match self.buffer() {
            Some(it) => {
                [it.get_insert(), it.selection_bound()].map(|at| it.iter_at_mark(&at).offset())
            }
            None => ["cursor-position", "selection-bound"].map(|name| self.0.property(name)),
        }
    }

    pub fn select(&self, [caret, bound]: [i32; 2]) {
        match self.buffer() {
            Some(it) => it.select_range(&it.iter_at_offset(caret), &it.iter_at_offset(bound)),
            None => self.entry().select_region(bound, caret),
        }
    }

    /// Returns the offset after the new text.
    pub fn splice(&self, range: Range<i32>, text: &str) -> i32 {
        let Some(buffer) = self.buffer() else {
            let buffer = self.entry().buffer();
            buffer.delete_text(range.start as u16, Some(range.len() as u16));
            if !text.is_empty() {
                buffer.insert_text(range.start as u16, text);
            }
            return range.start + text.chars().count() as i32;
        };
        let [mut start, mut end] = [range.start, range.end].map(|at| buffer.iter_at_offset(at));
        buffer.delete(&mut start, &mut end);
        buffer.insert(&mut start, text);
        start.offset()
    }

    /// The start of the word that ends at the caret.
    pub fn word_start(&self) -> i32 {
        let [caret, _] = self.selection();
        let before: Vec<_> = self.text().chars().take(caret as usize).collect();
        let is_in_word = |c: &&char| !c.is_whitespace() && **c != '\u{fffc}';
        caret - before.iter().rev().take_while(is_in_word).count() as i32
    }

    /// One letter for each character, which says what tags it has.
    pub fn tags(&self) -> String {
        let Some(buffer) = self.buffer() else { return String::new() };
        let (mut at, mut letters) = (buffer.start_iter(), String::new());
        while !at.is_end() {
            let tags = at.tags().iter().map(|tag| 1 << tag.priority()).sum();
            at.forward_to_tag_toggle(gtk::TextTag::NONE);
            let count = at.offset() as usize - letters.len();
            letters.extend(std::iter::repeat_n(char::from_digit(tags, 36).unwrap(), count));
        }
        letters
    }

    /// What the source of an app that edits elsewhere does, after inserting its item.
    pub fn edit_elsewhere(&self) {
        let [caret, _] = self.selection();
        let end = self.splice(0..0, "+ ");
        self.select([caret + end; 2]);
        if let Some(buffer) = self.buffer() {
            buffer.apply_tag_by_name("bold", &buffer.start_iter(), &buffer.iter_at_offset(5));
        }
    }
}

pub fn capitalise(body: &Body) {
    if let Some(at) = body.text().chars().position(|c| c == 'i') {
        let selection = body.selection();
        body.splice(at as i32..at as i32 + 1, "I");
        body.select(selection);
    }
}

pub fn mark_letters(buffer: &gtk::TextBuffer) {
    let (start, end) = buffer.bounds();
    buffer.remove_tag_by_name("marked", &start, &end);
    for (at, _) in start.slice(&end).chars().enumerate().filter(|it| it.1 == 'x') {
        let [start, end] = [at, at + 1].map(|at| buffer.iter_at_offset(at as i32));
        buffer.apply_tag_by_name("marked", &start, &end);
    }
}

/// Keeps the digit that ends the first line at the number of the text's `m`s.
pub fn count_letters(body: &Body) {
    let text = body.text();
    let digit = (text.matches('m').count() % 2).to_string();
    let line = text.split("\nA").next().unwrap();
    if line.ends_with(['0', '1']) && !line.ends_with(&digit) {
        let (selection, end) = (body.selection(), line.chars().count() as i32);
        body.splice(end - 1..end, &digit);
        body.select(selection);
    }
}
