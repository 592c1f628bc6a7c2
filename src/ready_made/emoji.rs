//! Emoji after a colon.

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::marker::{MarkerSource, MarkerSourceExt, MarkerSourceImpl};
use crate::{
    context::Context,
    item::Item,
    source::{Source, SourceExt, SourceImpl},
    trigger::Trigger,
};

/// An item for each of GitHub's short codes, and for the name of an emoji that has none.
fn all_emoji() -> gio::ListModel {
    let mut named = Vec::new();
    for emoji in emojis::iter() {
        named.extend(emoji.shortcodes().map(|code| (code.to_owned(), emoji)));
        if emoji.shortcode().is_none() {
            let words =
                emoji.name().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            named.push((words.collect::<Vec<_>>().join("_").to_lowercase(), emoji));
        }
    }
    // Ties keep this order, and the short names are the ones that people mean.
    named.sort_by_key(|(name, _)| name.len());
    let items = named.iter().map(|(name, emoji)| {
        let item = Item::new(name);
        item.set_insert_text(Some(emoji.as_str()));
        item
    });
    items.collect::<gio::ListStore>().upcast()
}

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct EmojiSource {
        all: std::cell::OnceCell<gio::ListModel>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for EmojiSource {
        const NAME: &str = "AutocompleteEmojiSource";
        type Type = super::EmojiSource;
        type ParentType = MarkerSource;
    }

    impl ObjectImpl for EmojiSource {
        fn constructed(&self) {
            self.parent_constructed();
            let source = self.obj();
            source.set_marker(":");
            source.set_trigger_name(Some("emoji"));
            source.set_keep_marker(false);
            source.set_closing_text("");
            // Smileys such as :p and :D are not queries.
            source.set_minimum_length(2);
        }
    }

    impl SourceImpl for EmojiSource {
        fn autocompletion_list_for_trigger(&self, _: &Context, _: &Trigger) -> gio::ListModel {
            self.obj().items().unwrap_or_else(|| self.all.get_or_init(all_emoji).clone())
        }
    }

    impl MarkerSourceImpl for EmojiSource {}
}

glib::wrapper! {
    /// Turns `:star` into ⭐, from two letters on. The names are English.
    ///
    /// One source can serve every view of an app, which then shares its list.
    pub struct EmojiSource(ObjectSubclass<imp::EmojiSource>) @extends MarkerSource, Source;
}

impl Default for EmojiSource {
    fn default() -> Self {
        Self::new()
    }
}

impl EmojiSource {
    /// Makes the source.
    pub fn new() -> Self {
        glib::Object::new()
    }
}
