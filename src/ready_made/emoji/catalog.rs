//! The items of all emoji that can be drawn, which are put together a slice at a time.

use std::{collections::HashMap, rc::Rc, time::Instant};

use emojis::{Emoji, Group};
use gtk::{gio, pango, prelude::*};

use super::cldr::{self, EmojiNames};
use crate::source::item::Item;

/// The emoji that people use most, in that order, each with words that chats use for it and CLDR
/// lacks. The choice, the order and the words are model-written.
const COMMON: &str = include_str!("common.txt");

pub(super) struct Catalog {
    pub items: gio::ListStore,
    /// The emoji of each item.
    emoji: Vec<&'static Emoji>,
    /// The position of the item that has a short code.
    codes: HashMap<String, u32>,
    /// The same for a word that the list of common emoji has.
    chat_words: HashMap<&'static str, u32>,
    /// The short codes of the common emoji that have been listed.
    common_codes: Vec<String>,
    /// How many of the emoji are not common. They come last.
    rare_count: usize,
    /// The work that is left: first the names to collect, and then the emoji to list.
    unread: Box<dyn Iterator<Item = EmojiNames>>,
    names: HashMap<String, Vec<EmojiNames>>,
    unlisted: std::vec::IntoIter<(&'static Emoji, &'static str)>,
}

/// A name as it is typed after a colon.
fn as_code(name: &str) -> String {
    let words =
        name.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation() || "“”’".contains(c));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_").to_lowercase()
}

fn key_of(emoji: &Emoji) -> String {
    emoji.shortcode().map_or_else(|| as_code(emoji.name()), String::from)
}

impl Catalog {
    pub fn new() -> Self {
        let lines = COMMON.lines().map(|line| line.split_once(' ').unwrap_or((line, "")));
        let mut all: Vec<_> =
            lines.filter_map(|(emoji, words)| Some((emojis::get(emoji)?, words))).collect();
        let is_common =
            |emoji: &&Emoji| all.iter().any(|(common, _)| common.as_str() == emoji.as_str());
        let mut others: Vec<_> = emojis::iter().filter(|emoji| !is_common(emoji)).collect();
        // Ties keep this order, and the short names are the ones that people mean.
        others.sort_by_key(|it| {
            (it.group() == Group::Flags, it.shortcode().unwrap_or(it.name()).len())
        });
        let rare_count = others.len();
        all.extend(others.into_iter().map(|emoji| (emoji, "")));
        Self {
            items: gio::ListStore::new::<Item>(),
            emoji: Vec::new(),
            codes: HashMap::new(),
            chat_words: HashMap::new(),
            common_codes: Vec::new(),
            rare_count,
            unread: Box::new(cldr::entries().fuse()),
            names: HashMap::new(),
            unlisted: all.into_iter(),
        }
    }

    /// Works until `deadline`, if there is one. Returns the new items, which the caller appends to
    /// `items`, or `None` once all are listed.
    pub fn build(
        &mut self,
        widget: &gtk::Widget,
        tone: emojis::SkinTone,
        deadline: Option<Instant>,
    ) -> Option<Vec<Item>> {
        self.unlisted.as_slice().first()?;
        let (font, mut items) = (Font::of(widget), Vec::new());
        while deadline.is_none_or(|deadline| Instant::now() < deadline) {
            if let Some(names) = self.unread.next() {
                self.names.entry(names.emoji.clone()).or_default().push(names);
            } else if let Some((emoji, words)) = self.unlisted.next() {
                items.extend(font.draws(emoji).then(|| self.list(emoji, words, tone)));
            } else {
                break;
            }
        }
        Some(items)
    }

    fn list(&mut self, emoji: &'static Emoji, words: &'static str, tone: emojis::SkinTone) -> Item {
        let (key, position) = (key_of(emoji), self.emoji.len() as u32);
        let names = self.names.remove(&cldr::bare(emoji.as_str().chars())).unwrap_or_default();
        let told = names.iter().flat_map(|names| names.keywords.iter().chain([&names.name]));
        let told = told.map(String::as_str).chain([emoji.name()]).chain(words.split(' '));
        // Keywords such as "1:30" and "+" would turn times and smileys into emoji.
        let told = told.filter(|word| word.starts_with(char::is_alphabetic)).map(as_code);
        // A keyword that is typed in full ranks above every prefix. So that `:hear` gives a heart,
        // `:thumbs` points up and `:sm` gives no flag, a keyword is lengthened if it is likely the
        // start of a more common emoji's short code.
        let is_rare = self.unlisted.len() < self.rare_count;
        let is_start = |word: &str| {
            is_rare && word.len() <= 2 || self.common_codes.iter().any(|it| it.starts_with(word))
        };
        let is_own = |word: &str| word == key || words.split(' ').any(|it| it == word);
        let told = told.map(|word| match !is_own(&word) && is_start(&word) {
            true => format!("{word}_{key}"),
            false => word,
        });
        let mut keywords: Vec<_> =
            emoji.shortcodes().map(String::from).chain(told).filter(|it| *it != key).collect();
        keywords.sort_unstable();
        keywords.dedup();

        let item = Item::new(&key);
        item.set_keywords(keywords);
        item.set_detail(Some(names.last().map_or(emoji.name(), |names| &names.name)));
        item.set_insert_text(Some(in_tone(emoji, tone)));
        self.codes.extend(emoji.shortcodes().map(|code| (code.to_owned(), position)));
        if !is_rare {
            self.common_codes.extend(emoji.shortcodes().map(String::from).chain([key.clone()]));
        }
        self.codes.entry(key).or_insert(position);
        words
            .split_whitespace()
            .for_each(|word| _ = self.chat_words.entry(word).or_insert(position));
        self.emoji.push(emoji);
        item
    }

    pub fn position_of(&self, code: &str) -> Option<u32> {
        self.codes.get(&code.to_lowercase()).copied()
    }

    /// Ranks for equal scores, which put the emoji whose short code or chat word is `filter` first.
    pub fn ties(&self, filter: &str) -> Option<Rc<[u32]>> {
        let named =
            self.position_of(filter).or(self.chat_words.get(&*filter.to_lowercase()).copied())?;
        Some((0..self.emoji.len() as u32).map(|position| u32::from(position != named)).collect())
    }

    /// Each item, with the text that it has in `tone`.
    pub fn toned(&self, tone: emojis::SkinTone) -> Vec<(Item, &'static str)> {
        self.items.iter().flatten().zip(self.emoji.iter().map(|it| in_tone(it, tone))).collect()
    }
}

fn in_tone(emoji: &'static Emoji, tone: emojis::SkinTone) -> &'static str {
    emoji.with_skin_tone(tone).unwrap_or(emoji).as_str()
}

/// The fonts of a widget, for telling which emoji they have.
struct Font {
    layout: pango::Layout,
    /// Anything wider than this is a sequence that falls apart into several pictures.
    widest: i32,
}

impl Font {
    fn of(widget: &gtk::Widget) -> Self {
        let layout = widget.create_pango_layout(Some("🙂"));
        Self { widest: layout.size().0 * 3 / 2, layout }
    }

    fn draws(&self, emoji: &Emoji) -> bool {
        self.layout.set_text(emoji.as_str());
        self.layout.unknown_glyphs_count() == 0 && self.layout.size().0 <= self.widest
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_common_emoji_is_one_that_exists() {
        for line in super::COMMON.lines() {
            assert!(emojis::get(line.split(' ').next().unwrap()).is_some(), "{line}");
        }
    }
}
