//! Converts a short code such as `:tada:` at its closing colon, if it stands as a word by itself.

use gtk::{glib, prelude::*};

use super::{Driver, JobContext};
use crate::{
    editor::{Text, write},
    flow::{
        insert::accept::{Acceptance, Reach},
        jobs::gate::Interrupted,
        search::place::Place,
        states::accept_keys::Then,
    },
    matching::{MAX_FILTER_LENGTH, plain_sign},
    source::{SourceExt, defaults},
    text::{
        characters::{is_gap, is_line_break, is_spaced_word_char},
        journal::{Side, Span},
        plan::{Landing, Plan},
    },
};

/// What a short code has become, and the code as it was typed.
pub(super) struct Converted(Span, String);

/// Whether `c` makes a longer word of the code before it, as in `:100:2` or a role of
/// reStructuredText.
fn goes_on(c: char) -> bool {
    is_spaced_word_char(c) && c != '_' || c == '`'
}

/// Whether the text from the marker of `place` to the caret is a word by itself, and no code.
fn stands_alone(text: &dyn Text, place: &Place) -> bool {
    let start = place.range().start;
    let before = text.slice(start - MAX_FILTER_LENGTH..start);
    let line = before.rsplit(is_line_break).next().unwrap_or_default();
    // Emoji and the scripts without spaces need no gap.
    let is_apart = |c: char| is_gap(c) || !c.is_ascii() && !is_spaced_word_char(c);
    let lead = line.trim_end_matches(['(', '"', '\'', '*', '_', '~']);
    let is_index = line.rfind('[') > line.rfind(']');
    lead.chars().last().is_none_or(is_apart)
        && !is_index
        && !text.slice(text.caret()..text.caret() + 1).contains(goes_on)
        && !place.is_in_markdown_code(text)
}

/// The item that the filter of `place` names exactly, if `key` closes such a name.
fn named_item(place: &Place, key: char) -> Option<glib::Object> {
    if place.answer.closing_sign != Some(plain_sign(key)) {
        return None;
    }
    let (Some(items), filter) = (place.source.items(), place.context.filter()) else {
        return place.answer.named.clone();
    };
    let mut items = (0..items.n_items()).map_while(|position| items.item(position));
    items.find(|item| defaults::text(item) == filter)
}

impl Driver {
    pub(super) fn convert_short_code(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        let Some((key, (word, _))) = self.edits.key().zip(self.current.as_ref()) else {
            return Ok(());
        };
        let text = context.editor.text();
        let named =
            word.places().filter(|it| it.range().end + 1 == text.caret()).find_map(|place| {
                let item = named_item(place, key)?;
                let converts = defaults::is_sensitive(&item) && stands_alone(&*text, place);
                converts.then(|| Acceptance::new(item, place, Reach::Caret))
            });
        let Some(named) = named else { return Ok(()) };
        let start = named.place.range().start;
        let typed = text.slice(start..text.caret());
        self.insert(named, None, Then::Stop, context)?;
        let span = Span::new(start..text.caret(), [Side::After, Side::Before], text.revision());
        self.converted = Some(Converted(span, typed));
        Ok(())
    }

    /// Puts the code back if the very next key shows that it was only the start of a word.
    pub(super) fn take_conversion_back(&mut self, context: &JobContext) {
        let (Some(Converted(span, typed)), text) = (self.converted.take(), context.editor.text())
        else {
            return;
        };
        let range = span.at(&text.revision()).filter(|range| range.end + 1 == text.caret());
        let is_joined = self.edits.key().is_some_and(goes_on);
        if let Some(range) =
            range.filter(|it| is_joined && !text.slice(it.clone()).ends_with(is_gap))
        {
            write(&*text, &Plan { landing: Landing::Stays, ..Plan::replacing(range, &typed) });
            self.forget_edits();
        }
    }
}
