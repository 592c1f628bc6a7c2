//! Reads a stretch of a buffer with its tags and objects, and gives text its tags back.

use gtk::prelude::*;

use crate::{
    editor::trial::{Look, StyledChar},
    gobject::is_in_table,
    text::characters::{OBJECT, char_count},
};

pub(super) fn letters([mut at, end]: [gtk::TextIter; 2]) -> Vec<StyledChar> {
    let mut letters = Vec::new();
    while at < end {
        let mut next = at;
        next.forward_to_tag_toggle(gtk::TextTag::NONE);
        for piece in at.slice(&next.min(end)).split_inclusive(OBJECT) {
            let text = piece.trim_end_matches(OBJECT);
            letters.extend(StyledChar::all_of(text, Look { tags: at.tags(), ..Look::default() }));
            at.forward_chars(char_count(text));
            if text.len() < piece.len() {
                let widgets = at.child_anchor().map(|anchor| anchor.widgets());
                let look = Look { tags: at.tags(), paintable: at.paintable(), widgets };
                letters.extend(StyledChar::all_of(&piece[text.len()..], look));
                at.forward_char();
            }
        }
    }
    letters
}

/// Gives the text from `start` on the tags of `wanted`.
pub(super) fn restyle(buffer: &gtk::TextBuffer, mut start: i32, wanted: &[StyledChar]) {
    for run in wanted.chunk_by(|one, next| one.look == next.look) {
        let ends = [start, start + run.len() as i32];
        let iters = || ends.map(|at| buffer.iter_at_offset(at));
        start = ends[1];
        if letters(iters()) != run {
            buffer.remove_all_tags(&iters()[0], &iters()[1]);
            for tag in run[0].look.tags.iter().filter(|tag| is_in_table(buffer, tag)) {
                buffer.apply_tag(tag, &iters()[0], &iters()[1]);
            }
        }
    }
}
