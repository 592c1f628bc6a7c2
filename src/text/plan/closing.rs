//! Joins an item to the text around it, so that one whole mention, link or quotation is left.

use gtk::glib::{Unichar, UnicodeType};

use super::replacement::{Read, Replacement};
use crate::{
    matching::plain_sign,
    text::characters::{OBJECT, char_count, is_gap, is_line_break, is_spaced_word_char},
};

/// Signs that open as well as close: quotes, and Markdown's for emphasis and code.
const PAIRED: &str = "\"*_~`|";

/// `text` with each sign in its plain form, such as `[` for `【`. Its length in characters stays.
pub(crate) fn plain(text: &str) -> String {
    text.chars().map(plain_sign).collect()
}

/// The start of the closing `signs` that mirrors `marker`, as `]]` does `[[`.
pub(super) fn mirror_of(marker: &str, signs: &str) -> String {
    let mirrored = |c: char| {
        "([{<«“‘".chars().zip(")]}>»”’".chars()).find(|it| it.0 == c).map_or(c, |it| it.1)
    };
    let mut mirrors = marker.chars().rev().map(|c| plain_sign(mirrored(plain_sign(c))));
    signs.chars().take_while(|sign| mirrors.any(|it| it == plain_sign(*sign))).collect()
}

/// How a source writes an item into the text. The default adds nothing to it.
#[derive(Clone, Default)]
pub(crate) struct Frame {
    pub marker: String,
    pub closing: String,
    /// What stands between the two may have spaces.
    pub allows_spaces: bool,
    /// The item's name, if the marker stays. Text that spells it already is not repeated.
    pub name: String,
}

/// The rest of a link that the caret is in, in characters from the caret.
pub(crate) struct LinkEnd {
    /// Where the link's target ends. An alias or a heading may follow it.
    pub target: i32,
    closing: i32,
}

/// Offsets count from the end of the item.
#[derive(Default)]
pub(super) struct Closed {
    pub edit: Option<Replacement>,
    /// Where the caret is once it has passed the closing text.
    pub passed: i32,
    /// The closing text that then follows the item at once, without its space.
    pub signs: String,
    pub has_commit: bool,
}

impl Frame {
    pub fn ends_query(&self, c: char) -> bool {
        is_line_break(c) || c == OBJECT || is_gap(c) && !self.allows_spaces
    }

    /// Whether the closing text is part of what is written, as `]]` is and `, ` is not.
    fn is_link(&self) -> bool {
        !self.closing.is_empty() && !self.closing.contains(is_gap)
    }

    /// The end of the link, if `after` closes one before another starts.
    pub fn link_end(&self, after: &str) -> Option<LinkEnd> {
        let after = plain(after);
        let line = after.split(|c| self.ends_query(c)).next().filter(|_| self.is_link())?;
        let inside = &line[..line.find(&plain(&self.closing))?];
        let is_alone = inside.is_empty() || !inside.contains(&plain(&self.marker));
        let target = inside.split(['|', '#']).next().filter(|_| is_alone)?;
        Some(LinkEnd { target: char_count(target), closing: char_count(inside) })
    }

    /// A link is valid only in its own spelling, so `【【` before `start` becomes `[[`.
    pub(super) fn respelling(&self, read: Read, start: i32) -> Option<Replacement> {
        let range = start - char_count(&self.marker)..start;
        let typed = read(range.clone());
        let is_other_form = typed != self.marker && plain(&typed) == plain(&self.marker);
        let stays = !self.name.is_empty();
        (self.is_link() && stays && is_other_form).then(|| Replacement::new(range, &self.marker))
    }

    /// What is missing of the closing text of `item`, between `before` and `after`.
    pub(super) fn close(&self, [before, item, after]: [&str; 3], commit: Option<char>) -> Closed {
        let (closing, length) = (&*self.closing, char_count(&self.closing));
        let ends_with_commit = |text: &str| commit.is_some_and(|commit| text.ends_with(commit));
        // An item may have a pair of its own, as `f(x)` has inside brackets.
        let has_own_pair = self.is_link() && item.contains(&self.marker);
        if item.ends_with(closing) && !has_own_pair {
            return Closed::default();
        } else if let Some(link) = self.link_end(after) {
            // The link is closed already, though perhaps in another spelling.
            let range = link.closing..link.closing + length;
            let is_spelt =
                after.chars().skip(range.start as usize).take(range.len()).eq(closing.chars());
            return Closed {
                edit: (!is_spelt).then(|| Replacement::new(range, closing)),
                passed: if link.closing == 0 { length } else { 0 },
                signs: if link.closing == 0 { closing.into() } else { String::new() },
                has_commit: link.closing == 0 && ends_with_commit(closing),
            };
        }
        let signs = closing.strip_suffix(' ').unwrap_or(closing);
        let present =
            plain(signs).chars().zip(plain(after).chars()).take_while(|it| it.0 == it.1).count();
        let mut missing: String = signs.chars().skip(present).collect();
        let rest: String = after.chars().skip(present).collect();
        let mut passed = char_count(signs);
        if signs != closing && commit.is_none() && !starts_with_closing_sign(before, &rest) {
            passed += 1;
            // A space that follows serves as the closing text's own.
            if !rest.starts_with(|c| is_gap(c) && !is_line_break(c) && c != OBJECT) {
                missing.push(' ');
            }
        }
        let at = present as i32;
        let edit = (!missing.is_empty()).then(|| Replacement::new(at..at, missing));
        let written = after.chars().take(present).chain(signs.chars().skip(present)).collect();
        Closed { edit, passed, signs: written, has_commit: ends_with_commit(signs) }
    }
}

/// Whether `after` starts with a sign that no space may come before.
fn starts_with_closing_sign(before: &str, after: &str) -> bool {
    let Some(sign) = after.chars().next() else { return false };
    let (simple, kind) = (plain_sign(sign), sign.unicode_type());
    if PAIRED.contains(simple) {
        let line = before.rsplit(is_line_break).next().unwrap_or_default();
        let starts_word = after.trim_start_matches(sign).starts_with(is_spaced_word_char);
        return !starts_word || is_open(line, simple);
    }
    let is_punctuation = matches!(
        kind,
        UnicodeType::ClosePunctuation
            | UnicodeType::FinalPunctuation
            | UnicodeType::OtherPunctuation
    );
    "'>".contains(simple) && kind != UnicodeType::InitialPunctuation
        || is_punctuation && !"@#&¿¡§¶•".contains(simple)
}

/// Whether `line` has an odd number of runs of `sign`.
fn is_open(line: &str, sign: char) -> bool {
    let chars: Vec<char> = plain(line).chars().collect();
    chars.chunk_by(|one, next| one == next).filter(|run| run[0] == sign).count() % 2 == 1
}
