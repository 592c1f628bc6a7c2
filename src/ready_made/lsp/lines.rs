//! The lines of a text as a server has them.
//!
//! GTK's lines are usually the same. But GTK also ends one at U+2029, and takes a CR and an LF that
//! edits have brought together for two line ends.

use crate::text::{characters::char_count, journal::Edit};

pub(super) const PARAGRAPH: char = '\u{2029}';

/// Each line, with the number of characters in its line end.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (&str, i32)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let (line, after) = rest?.split_at(rest?.find(['\n', '\r']).unwrap_or(rest?.len()));
        let ending = if after.starts_with("\r\n") { 2 } else { after.len().min(1) };
        rest = (ending > 0).then(|| &after[ending..]);
        Some((line, ending as i32))
    })
}

/// Where each line but the first starts, in a text whose lines GTK counts otherwise.
pub(super) struct LineStarts(Vec<i32>);

fn starts(text: &str, mut offset: i32) -> impl Iterator<Item = i32> {
    lines(text).filter(|it| it.1 > 0).map(move |(line, ending)| {
        offset += char_count(line) + ending;
        offset
    })
}

impl LineStarts {
    /// `None` if GTK, which has `line_count` lines, counts as a server does.
    pub fn if_needed(text: &str, line_count: i32) -> Option<Self> {
        let is_needed = text.contains(PARAGRAPH)
            || text.contains('\r') && lines(text).count() != line_count as usize;
        is_needed.then(|| Self::of(text))
    }

    pub fn of(text: &str) -> Self {
        Self(starts(text, 0).collect())
    }

    /// The number of the line that `offset` is in, and where that starts.
    pub fn find(&self, offset: i32) -> (i32, i32) {
        let line = self.0.partition_point(|start| *start <= offset);
        (line as i32, line.checked_sub(1).map_or(0, |at| self.0[at]))
    }

    /// Follows `edit`. `around` is the new text, with a character more on either side if there is one.
    pub fn follow(&mut self, edit: &Edit, around: &str) {
        let [first, rest] = [edit.at, edit.old_range().end + 1]
            .map(|at| self.0.partition_point(|start| *start < at));
        self.0[rest..].iter_mut().for_each(|start| *start += edit.growth());
        let new = starts(around, (edit.at - 1).max(0)).filter(|start| *start <= edit.new_end());
        self.0.splice(first..rest, new);
    }
}
