//! A message as it is sent, and its row.

use adw::prelude::*;
use gtk::pango;
use gtk_autocomplete::{Completion, Token};

use crate::i18n::gettext;

/// The text as it was typed, and whom it mentions.
#[derive(Clone)]
pub struct Message {
    pub text: String,
    mentions: Vec<Token>,
}

impl Message {
    pub fn read(completion: &Completion, buffer: &gtk::TextBuffer) -> Self {
        let text = buffer.slice(&buffer.start_iter(), &buffer.end_iter(), true).into();
        Self { text, mentions: completion.tokens() }
    }

    pub fn write(&self, completion: &Completion, buffer: &gtk::TextBuffer) {
        buffer.set_text(&self.text);
        for mention in &self.mentions {
            completion.add_token(mention.start(), mention.end(), &mention.id());
        }
    }

    /// Names the ids that a server would get.
    pub fn footnote(&self) -> Option<String> {
        let ids: Vec<_> = self.mentions.iter().map(Token::id).collect();
        (!ids.is_empty()).then(|| gettext("Notifies {ids}").replace("{ids}", &ids.join(", ")))
    }
}

pub fn row(sender: &str, text: &str, footnote: Option<String>) -> gtk::Box {
    let label = |text: &str| {
        let label = gtk::Label::builder().label(text).halign(gtk::Align::Start).xalign(0.0);
        label.wrap(true).wrap_mode(pango::WrapMode::WordChar)
    };
    let lines = gtk::Box::builder()
        .orientation(gtk::Orientation::Vertical)
        .spacing(2)
        .hexpand(true)
        .build();
    lines.append(&label(sender).css_classes(["heading"]).build());
    lines.append(&label(text).selectable(true).build());
    if let Some(footnote) = footnote {
        lines.append(&label(&footnote).css_classes(["caption", "dim-label"]).build());
    }
    let avatar = adw::Avatar::new(36, Some(sender), true);
    avatar.set_valign(gtk::Align::Start);
    let row = gtk::Box::new(gtk::Orientation::Horizontal, 12);
    row.append(&avatar);
    row.append(&lines);
    row
}
