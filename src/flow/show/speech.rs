//! What a screen reader is told. The focus stays in the text, so it would say nothing by itself.

use std::cell::RefCell;

use crate::{
    editor::accessible::Voice,
    gobject::{gettext, optional_property},
    popover::Page,
    text::characters::one_line,
};

/// What was last said about the open list.
#[derive(Default, PartialEq)]
enum Said {
    #[default]
    Nothing,
    Loading,
    Count(u32),
    Empty,
    Row {
        words: String,
        title: Option<String>,
        position: u32,
        total: u32,
    },
}

#[derive(Default)]
pub(crate) struct Speaker {
    pub voice: Voice,
    said: RefCell<Said>,
}

/// Puts values into a translated text. A value is never searched for placeholders itself.
fn fill(text: &str, values: &[(&str, &str)]) -> String {
    let parts = text.split_inclusive('}').map(|part| {
        let value =
            |(name, value): &(&str, &str)| Some(part.strip_suffix(name)?.to_owned() + value);
        values.iter().find_map(value).unwrap_or_else(|| part.into())
    });
    parts.collect()
}

fn join(first: &str, second: &str) -> String {
    // Translators: how a screen reader joins two things, such as a suggestion and its detail.
    fill(&gettext("{first}, {second}"), &[("{first}", first), ("{second}", second)])
}

/// Names the first few dimmed rows among these positions. The arrows never stop on one.
fn dimmed_rows(page: &Page, positions: std::ops::Range<u32>) -> Option<String> {
    let rows =
        page.rows.iter().filter(|row| !row.is_sensitive && positions.contains(&row.position));
    // Translators: what a screen reader says of a suggestion that is dimmed and cannot be chosen.
    let names =
        rows.take(3).map(|row| fill(&gettext("{row}, unavailable"), &[("{row}", &row.text)]));
    names.reduce(|all, name| join(&all, &name))
}

impl Speaker {
    /// Says what is new on `page`. A row that stays selected while the list narrows is not.
    /// Nothing is said until the number of matches is known, which takes a few frames at most.
    pub fn page(&self, page: &Page) {
        if page.is_partial {
            return;
        }
        let (now, message) = match page.rows.iter().find(|row| Some(row.position) == page.selected)
        {
            Some(row) => {
                let detail =
                    optional_property::<String>(&row.item, "detail").filter(|it| !it.is_empty());
                let words =
                    detail.map_or(row.text.clone(), |detail| join(&row.text, &one_line(&detail)));
                let (title, position, total) =
                    (row.title.as_deref().map(String::from), row.position, page.total);
                let from = match *self.said.borrow() {
                    Said::Row { position, .. } => position,
                    _ => 0,
                };
                let passed = dimmed_rows(page, from.min(position)..from.max(position));
                let message = self.message_for_row(&words, &title, position, total);
                let message =
                    message.map(|it| passed.map_or(it.clone(), |passed| join(&passed, &it)));
                (Said::Row { words, title, position, total }, message)
            }
            // The selected row has only been scrolled out of sight.
            None if page.selected.is_some() => return,
            None if page.empty_text.is_some() => (Said::Empty, page.empty_text.clone()),
            None if page.total == 0 => (Said::Loading, Some(gettext("Loading…").into())),
            None => {
                // Translators: what a screen reader says when a list opens with no row selected.
                let message =
                    fill(&gettext("Suggestions: {count}"), &[("{count}", &page.total.to_string())]);
                let dimmed = dimmed_rows(page, 0..page.total);
                (
                    Said::Count(page.total),
                    Some(dimmed.map_or(message.clone(), |it| join(&message, &it))),
                )
            }
        };
        if self.said.replace(now) != *self.said.borrow()
            && let Some(message) = message
        {
            self.voice.say(&message);
        }
    }

    fn message_for_row(
        &self,
        words: &str,
        title: &Option<String>,
        position: u32,
        total: u32,
    ) -> Option<String> {
        let mut new_title = title.as_deref();
        if let Said::Row { words: old_words, title: old_title, position: at, total: of } =
            &*self.said.borrow()
        {
            // Within one list, another position is another row, even with the same words.
            if old_words == words && (*at == position || *of != total) {
                return None;
            }
            new_title = new_title.filter(|_| old_title != title);
        }
        let numbers = [position + 1, total].map(|number| number.to_string());
        let values = [("{row}", words), ("{position}", &numbers[0]), ("{count}", &numbers[1])];
        // Translators: what a screen reader says of the selected row, such as "help, 2 of 4".
        let message = fill(&gettext("{row}, {position} of {count}"), &values);
        Some(new_title.map(|title| join(title, &message)).unwrap_or(message))
    }

    pub fn ghost(&self, text: &str) {
        // Translators: what a screen reader says of the text that is suggested after the caret.
        self.voice.say(&fill(&gettext("Suggestion: {text}"), &[("{text}", &one_line(text))]));
    }

    pub fn failed(&self) {
        // Translators: what a screen reader says when a source of suggestions has an error.
        self.voice.say(&gettext("Some suggestions could not be loaded"));
    }

    pub fn accepted(&self, text: &str) {
        if !text.is_empty() {
            // Translators: what a screen reader says after a suggestion was accepted.
            self.voice.say(&fill(&gettext("Inserted {text}"), &[("{text}", text)]));
        }
    }

    /// The list has left the screen.
    pub fn closed(&self) {
        self.said.take();
        self.voice.finish();
    }
}
