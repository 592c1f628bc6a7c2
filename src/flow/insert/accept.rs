//! Puts a match into the text.

use std::ops::Range;

use gtk::glib;

use crate::{
    editor::{Text, Written, write},
    flow::search::place::Place,
    matching::MAX_FILTER_LENGTH,
    source::{Extent, SourceExt, defaults},
    text::{
        characters::{char_count, is_spaced_word_char},
        plan::Plan,
    },
};

/// How many characters after the caret are searched for a separator.
const PIECE_REACH: i32 = 4096;

/// How far the text that an item replaces goes.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    /// To the end of the place's range.
    Range,
    /// To the caret, which may be beyond that.
    Caret,
    /// To the end of the word, but not into this many characters at the end of the text.
    Word { spared: i32 },
}

/// An item that is about to be inserted.
pub(crate) struct Acceptance {
    pub item: glib::Object,
    /// The word as it is now, which may be longer than when the item was found.
    pub place: Place,
    reach: Reach,
}

impl Acceptance {
    pub fn new(item: glib::Object, place: &Place, reach: Reach) -> Self {
        let mut place = place.clone();
        place.catch_up();
        Self { item, place, reach }
    }

    pub fn start(&self) -> i32 {
        let place = &self.place;
        if place.trigger.keep_marker() { place.filter_start() } else { place.range().start }
    }

    /// The text that the item is to replace, unless that is not editable. This calls the app.
    fn range(&self, text: &dyn Text) -> Option<Range<i32>> {
        let typed_end = self.place.range().end;
        let end = match self.reach {
            Reach::Range => typed_end,
            Reach::Caret => text.caret(),
            Reach::Word { spared } => {
                let end = self.word_end(text).min(text.len() - spared);
                text.token_in(typed_end..end).map_or(end, |token| token.start).max(typed_end)
            }
        };
        [end, typed_end.min(end)]
            .map(|end| self.start()..end)
            .into_iter()
            .find(|it| text.is_editable(it))
    }

    /// This calls the app.
    pub fn plan(&self, text: &dyn Text, extent: Extent) -> Option<Plan> {
        let Place { source, context, trigger, .. } = &self.place;
        source.taking(context, trigger, &self.item, self.range(text)?).plan(extent)
    }

    /// Calls `insert_object`, as one undo step. A `commit` character, which has been typed after the
    /// word, ends up at the caret. It is needless only if the caret has not moved either.
    pub fn insert(&self, text: &dyn Text, commit: Option<char>) -> Written {
        let Place { source, context, trigger, .. } = &self.place;
        let (revision, caret, mut written) = (text.revision(), text.caret(), Written::Refused);
        text.as_one_step(&mut || {
            let erasing = Plan::replacing(caret - 1..caret, "");
            if commit.is_some() && write(text, &erasing) == Written::Refused {
                return;
            }
            context.commit().set(commit);
            if let Some(range) = self.range(text) {
                context.take_written();
                source.insert_object(context, trigger, &self.item, range);
                // An override may edit the widget's text by itself.
                written = context.take_written().unwrap_or(Written::Made);
            }
            if let Some(character) = context.commit().take() {
                write(text, &Plan::replacing(text.caret()..text.caret(), &character.to_string()));
            }
        });
        let has_changed = (text.revision(), text.caret()) != (revision, caret);
        if written == Written::Needless && has_changed { Written::Made } else { written }
    }

    /// Where the word ends: as its source says, at its next separator, or with its letters and
    /// digits.
    fn word_end(&self, text: &dyn Text) -> i32 {
        let (place, Range { start, end }) = (&self.place, self.place.range());
        if let Some(tail) = &place.tail {
            return tail.at(&text.revision()).map_or(end, |tail| tail.end);
        }
        let separators = place.source.separator_rules();
        if !separators.characters.is_empty() && !place.has_marker() {
            let rest = text.public_slice(start..end.saturating_add(PIECE_REACH));
            let name = || place.source.text_for_object(&place.context, &self.item);
            let inserted = defaults::inserted_text(&self.item, name);
            return start
                + char_count(separators.first_piece(
                    &rest,
                    text.slice(start..end).len(),
                    &inserted,
                ));
        }
        let after = text.public_slice(end..end.saturating_add(MAX_FILTER_LENGTH));
        end + char_count(after.split(|c| !is_spaced_word_char(c)).next().unwrap_or_default())
    }
}
