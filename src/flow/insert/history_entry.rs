//! What the history learns of an item that is accepted or kept.

use gtk::glib;

use crate::{
    editor::Privacy,
    flow::{history::History, search::place::Place, settings::Settings},
    source::{SourceExt, defaults},
};

/// It is made before the item goes into the text, while the item's context still holds.
pub(crate) struct HistoryEntry {
    history: History,
    trigger: String,
    /// The item's token id, or else its text.
    key: String,
}

impl HistoryEntry {
    /// `None` if nothing is to be remembered. This calls the app.
    pub fn of(item: &glib::Object, place: &Place, settings: &Settings) -> Option<Self> {
        // A prefiltered source may make a row of whatever was typed.
        let privacy = Privacy::of(&place.context.editable_text()?.widget()?);
        if privacy != Privacy::Public || place.source.prefiltered() {
            return None;
        }
        Some(Self {
            history: settings.history.clone()?,
            trigger: place.trigger.name(),
            key: defaults::token_id(item)
                .unwrap_or_else(|| place.source.text_for_object(&place.context, item).into()),
        })
    }

    pub fn write(self) {
        self.history.record(&self.trigger, &self.key);
    }
}
