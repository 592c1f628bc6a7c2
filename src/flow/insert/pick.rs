//! A match that stays in the text without an accept.

use super::history_entry::HistoryEntry;

use crate::{
    editor::{Text, make_token},
    flow::{gather::listing::Candidate, jobs::notification::Notification, settings::Settings},
    text::{
        characters::char_count,
        journal::{Position, Side},
        plan::{Plan, PlannedToken},
    },
};

/// How far from the caret the text of a kept item is looked for, beyond its own length.
const REACH: i32 = 256;

/// The match whose whole text is on trial.
pub(crate) struct Pick {
    found: Candidate,
    text: String,
    record: Option<HistoryEntry>,
    /// Where its text starts, and the token that it is to be.
    token: Option<(Position, PlannedToken)>,
}

impl Pick {
    /// This calls the app.
    pub fn new(
        found: Candidate,
        plan: Option<&Plan>,
        text: &dyn Text,
        settings: &Settings,
    ) -> Self {
        let record = HistoryEntry::of(&found.item, &found.place, settings);
        let token = plan.and_then(|it| {
            Some((text.position(it.item.range.start, Side::Start), it.token.clone()?))
        });
        Self { text: found.plain_text(), found, record, token }
    }

    /// Whether its text is still at the caret.
    pub fn is_in(&self, text: &dyn Text) -> bool {
        let reach = char_count(&self.text).saturating_add(REACH);
        text.slice(text.caret() - reach..text.caret().saturating_add(reach)).contains(&self.text)
    }

    pub fn keep(self, text: &dyn Text) -> Notification {
        if let Some((start, token)) = &self.token {
            make_token(text, start.nearest(), token);
        }
        let Candidate { place, item, .. } = self.found;
        if let Some(record) = self.record {
            record.write();
        }
        Notification::Kept(place.source, place.trigger, item)
    }
}
