//! The tags that make a token's text look like one. Buffers that share a tag table share them.

use std::{cell::Cell, ops::Range};

use gtk::{glib, prelude::*};

use crate::{
    editor::quirks::signal_iters,
    gobject::{Attachment, FirstHandler, is_in_table, optional_property},
};

/// Spelling checkers pass over text that has the tag with this name.
pub(super) const NO_SPELL_CHECK: &str = "gtksourceview:context-classes:no-spell-check";

static TAGS: Attachment<TokenTags> = Attachment::new("autocomplete-token-tags");

thread_local! {
    /// A tag is being applied or removed from here.
    static IS_TAGGING: Cell<bool> = const { Cell::new(false) };
    static GUARDS: [FirstHandler; 2] = [c"apply-tag", c"remove-tag"]
        .map(|signal| FirstHandler::on_all(gtk::TextBuffer::static_type(), signal, guard));
}

/// A paste would bring the tags along, and a highlighter would take them off with its own. So for
/// anybody else, the range of such a signal is made empty.
fn guard(values: &[glib::Value]) {
    if let (Ok(buffer), Ok(tag)) = (values[0].get::<&gtk::TextBuffer>(), values[1].get())
        && !is_tagging()
        && TAGS.get(&buffer.tag_table()).is_some_and(|tags| tags.all().contains(&tag))
    {
        signal_iters::set(buffer, values, [0, 0]);
    }
}

pub(super) fn is_tagging() -> bool {
    IS_TAGGING.get()
}

#[derive(Clone)]
pub(crate) struct TokenTags {
    /// The colour and the font of a pill, which a view takes from its style sheet.
    pub look: gtk::TextTag,
    /// The app's own, which starts with no style.
    pub token: gtk::TextTag,
    /// Widens a space beside a token, to make room for the pill.
    pub gap: gtk::TextTag,
    /// Hides a marker that has a picture in its place.
    pub pictured: gtk::TextTag,
    /// Lets a token be split that is longer than a line.
    pub long: gtk::TextTag,
}

impl TokenTags {
    /// They go into the tag table only with the first token.
    pub fn of(buffer: &gtk::TextBuffer) -> Self {
        TAGS.get(&buffer.tag_table()).unwrap_or_else(|| {
            let [token, gap, pictured] = [(); 3].map(|()| gtk::TextTag::new(None));
            // GTK wraps a line again for a scale, and not for `allow-breaks` alone.
            let breaking = |allows| gtk::TextTag::builder().allow_breaks(allows).scale(1.0).build();
            let [look, long] = [false, true].map(breaking);
            let tags = Self { look, token, gap, pictured, long };
            TAGS.set(&buffer.tag_table(), Some(tags.clone()));
            tags
        })
    }

    /// The one that overrules the others comes last.
    pub(super) fn all(&self) -> [&gtk::TextTag; 5] {
        [&self.look, &self.gap, &self.token, &self.pictured, &self.long]
    }

    /// Puts them into `table` if they are not there, and above all of its other tags.
    pub(super) fn put_on_top(&self, table: &gtk::TextTagTable) {
        GUARDS.with(|_| ());
        let mut missing = Vec::from(self.all());
        table.foreach(|tag| missing.retain(|it| *it != tag));
        if missing.is_empty() && self.long.priority() == table.size() - 1 {
            return;
        }
        let was_tagging = IS_TAGGING.replace(true);
        for tag in missing {
            table.add(tag);
        }
        IS_TAGGING.set(was_tagging);
        for tag in self.all() {
            tag.set_priority(table.size() - 1);
        }
    }

    /// Applies `tag` to `range`, or removes it.
    pub fn set(buffer: &gtk::TextBuffer, tag: &gtk::TextTag, range: Range<i32>, is_on: bool) {
        let [start, end] = [range.start, range.end].map(|at| buffer.iter_at_offset(at.max(0)));
        let mut toggle = start;
        toggle.forward_to_tag_toggle(Some(tag));
        if start.has_tag(tag) == is_on && toggle >= end || !is_in_table(buffer, tag) {
            return;
        }
        let was_tagging = IS_TAGGING.replace(true);
        match is_on {
            true => buffer.apply_tag(tag, &start, &end),
            false => buffer.remove_tag(tag, &start, &end),
        }
        IS_TAGGING.set(was_tagging);
    }
}

/// The tag that spelling checkers pass over. GtkSourceView's highlighter stops looking after that
/// tag if somebody else makes it, so a buffer with a language has it only once that has.
pub(super) fn spelling_tag(buffer: &gtk::TextBuffer) -> Option<gtk::TextTag> {
    buffer.tag_table().lookup(NO_SPELL_CHECK).or_else(|| {
        let has_language = optional_property::<glib::Object>(buffer, "language").is_some();
        if has_language { None } else { buffer.create_tag(Some(NO_SPELL_CHECK), &[]) }
    })
}
