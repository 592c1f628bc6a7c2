//! Emoji after a colon.

mod catalog;
mod cldr;

use std::{
    cell::{Cell, RefCell},
    time::Instant,
};

use catalog::Catalog;
use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::marker::{MarkerSource, MarkerSourceExt, MarkerSourceImpl, of_marker_source};
use crate::{
    gobject::builder,
    gobject::{MainThread, SLICE, threads::is_main},
    matching::plain_sign,
    source::of_source,
    source::{
        Answer, PrivateMethods, Source, SourceExt, SourceImpl, context::Context, trigger::Trigger,
        virtual_methods::empty_list,
    },
};

/// The colour of the emoji that show skin.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteSkinTone")]
#[non_exhaustive]
pub enum SkinTone {
    /// No tone, which most fonts draw yellow.
    #[default]
    None,
    /// 👍🏻
    Light,
    /// 👍🏼
    MediumLight,
    /// 👍🏽
    Medium,
    /// 👍🏾
    MediumDark,
    /// 👍🏿
    Dark,
}

impl SkinTone {
    fn of_crate(self) -> emojis::SkinTone {
        use emojis::SkinTone::*;
        [Default, Light, MediumLight, Medium, MediumDark, Dark][self as usize]
    }
}

/// Whether a colon and `rest` are a face, such as `:-D` or `:PP`, and so no query.
fn is_smiley(rest: &str) -> bool {
    let Some(first) = rest.chars().next().map(plain_sign) else { return false };
    let repeats_mouth = "DPOpo3".contains(first) && rest.chars().all(|c| c == first);
    let starts_name = first.is_alphanumeric() || matches!(rest, "+" | "+1" | "-1");
    !starts_name || repeats_mouth && rest.len() > 1
}

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::EmojiSource)]
    pub struct EmojiSource {
        /// The tone of the emoji that take one. None by default.
        #[doc(alias = "autocomplete_emoji_source_get_skin_tone")]
        #[doc(alias = "autocomplete_emoji_source_set_skin_tone")]
        #[property(get, set = Self::set_skin_tone, default)]
        skin_tone: Cell<SkinTone>,
        pub(super) catalog: MainThread<RefCell<Option<Catalog>>>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for EmojiSource {
        const NAME: &str = "AutocompleteEmojiSource";
        type Type = super::EmojiSource;
        type ParentType = MarkerSource;
    }

    #[glib::derived_properties]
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
            source.upcast_ref::<Source>().use_private_methods::<super::EmojiSource>();
        }
    }

    impl SourceImpl for EmojiSource {
        fn autocompletion_list_for_trigger(
            &self,
            context: &Context,
            _: &Trigger,
        ) -> gio::ListModel {
            if is_smiley(&context.filter()) {
                return empty_list();
            }
            let built_in =
                || Some(self.build(&context.editable_text()?.widget()?, None).0.upcast());
            self.obj().items().or_else(built_in).unwrap_or_else(empty_list)
        }
    }

    impl MarkerSourceImpl for EmojiSource {}

    impl EmojiSource {
        /// Works on the list until `deadline`. Returns it, and whether there was anything to do.
        pub(super) fn build(
            &self,
            widget: &gtk::Widget,
            deadline: Option<Instant>,
        ) -> (gio::ListStore, bool) {
            let mut slot = self.catalog.borrow_mut();
            let catalog = slot.get_or_insert_with(Catalog::new);
            let new = catalog.build(widget, self.skin_tone.get().of_crate(), deadline);
            let items = catalog.items.clone();
            drop(slot);
            new.iter().filter(|new| !new.is_empty()).for_each(|new| items.extend_from_slice(new));
            (items, new.is_some())
        }

        fn set_skin_tone(&self, tone: SkinTone) {
            if self.skin_tone.replace(tone) != tone && is_main() {
                let toned = self.catalog.borrow().as_ref().map(|it| it.toned(tone.of_crate()));
                toned
                    .into_iter()
                    .flatten()
                    .for_each(|(item, text)| item.set_insert_text(Some(text)));
            }
        }
    }
}

impl PrivateMethods for EmojiSource {
    fn answer(&self, context: &Context, list: Option<&gio::ListModel>) -> Answer {
        let mut answer = self.upcast_ref::<MarkerSource>().answer(context, list);
        let (filter, catalog) = (context.filter(), self.imp().catalog.borrow());
        answer.closing_sign = self.marker().parse().ok().filter(|_| !is_smiley(&filter));
        if let Some(catalog) = catalog.as_ref().filter(|_| self.items().is_none()) {
            answer.ties = list.and_then(|_| catalog.ties(&filter));
            answer.named = catalog.position_of(&filter).and_then(|at| catalog.items.item(at));
        }
        answer
    }

    fn warm_up(&self, widget: &gtk::Widget) -> bool {
        self.items().is_none() && self.imp().build(widget, Some(Instant::now() + SLICE)).1
    }
}

glib::wrapper! {
    /// Turns `:star` into ⭐, from two letters on.
    ///
    /// It finds an emoji by its short codes, and by its name and keywords in English and in the
    /// user's language. A closing colon, as in `:tada:`, converts a short code at once. Emoji that
    /// no font has are left out.
    ///
    /// One source can serve every view of an app, which then shares its list.
    #[doc(alias = "AutocompleteEmojiSource")]
    pub struct EmojiSource(ObjectSubclass<imp::EmojiSource>) @extends MarkerSource, Source;
}

impl Default for EmojiSource {
    fn default() -> Self {
        Self::new()
    }
}

impl EmojiSource {
    /// Makes the source.
    #[doc(alias = "autocomplete_emoji_source_new")]
    pub fn new() -> Self {
        glib::Object::new()
    }
}

builder! { EmojiSourceBuilder for EmojiSource, of_marker_source, of_source;
    skin_tone: value(SkinTone);
}
