//! What the history learns of an item that is accepted or kept.

use gtk::glib;

use crate::{
    flow::{search::place::Place, settings::Settings},
    history::History,
    source::SourceExt,
};

/// It is made before the item goes into the text, while the item's context still holds.
pub(crate) struct HistoryEntry {
    history: History,
    trigger: String,
    key: glib::GString,
}

impl HistoryEntry {
    /// `None` if the completion has no history. This calls the app.
    pub fn of(item: &glib::Object, place: &Place, settings: &Settings) -> Option<Self> {
        Some(Self {
            history: settings.history.clone()?,
            trigger: place.trigger.name(),
            key: place.source.text_for_object(&place.context, item),
        })
    }

    pub fn write(self) {
        self.history.record(&self.trigger, &self.key);
    }
}
