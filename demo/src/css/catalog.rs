//! What there is to offer for each kind of token, read from `data/css.txt`.

use std::{cell::RefCell, collections::HashMap};

use gtk::{gdk, gio, graphene, gsk, prelude::*};
use gtk_autocomplete::Item;

use super::token::Kind;
use crate::i18n::{gettext, pgettext};

const DATA: &str = include_str!("../../data/css.txt");

/// Each entry's section, name and words.
fn entries() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    DATA.split("\n[").skip(1).filter_map(|section| section.split_once("]\n")).flat_map(
        |(section, lines)| {
            lines.lines().filter_map(move |line| {
                line.split_once(':').map(|(name, words)| (section, name, words))
            })
        },
    )
}

/// The words of an entry, with each `<set>` spelt out.
fn words(entry: &str) -> Vec<&'static str> {
    let own = entries()
        .filter(|(_, name, _)| *name == entry)
        .flat_map(|(.., words)| words.split_whitespace());
    own.flat_map(|word| if word.starts_with('<') { words(word) } else { vec![word] }).collect()
}

fn section_title(section: &str) -> String {
    match section {
        "layout" => pgettext("CSS properties", "Layout"),
        "box" => pgettext("CSS properties", "Box"),
        "paint" => pgettext("CSS properties", "Appearance"),
        "text" => pgettext("CSS properties", "Text"),
        "motion" => pgettext("CSS properties", "Motion"),
        _ => pgettext("CSS properties", "Interaction"),
    }
}

fn swatch(color: &gdk::RGBA) -> Option<gdk::Paintable> {
    let (snapshot, square) = (gtk::Snapshot::new(), graphene::Rect::new(0.0, 0.0, 16.0, 16.0));
    let outline = gsk::RoundedRect::from_rect(square, 4.0);
    snapshot.push_rounded_clip(&outline);
    snapshot.append_color(color, &square);
    snapshot.pop();
    snapshot.append_border(&outline, &[1.0; 4], &[gdk::RGBA::new(0.5, 0.5, 0.5, 0.5); 4]);
    snapshot.to_paintable(Some(&graphene::Size::new(16.0, 16.0)))
}

fn item(word: &str) -> Item {
    let item = Item::new(word);
    if word.ends_with("()") {
        item.set_caret_offset(word.len() as i32 - 1);
        item.set_detail(Some(gettext("function")));
    } else if let Ok(color) = gdk::RGBA::parse(word) {
        let [red, green, blue] =
            [color.red(), color.green(), color.blue()].map(|it| (it * 255.0).round() as u8);
        // The mark keeps the # in front in right-to-left languages.
        item.set_detail(Some(format!("\u{200e}#{red:02x}{green:02x}{blue:02x}")));
        item.set_paintable(swatch(&color));
    }
    item
}

fn properties() -> gio::ListStore {
    let mut properties: Vec<_> = entries().filter(|(section, ..)| *section != "sets").collect();
    properties.sort_by_key(|(_, name, _)| *name);
    // A long entry goes on over several lines.
    properties.dedup_by_key(|(_, name, _)| *name);
    let items = properties.into_iter().map(|(section, name, _)| {
        let item = Item::new(name);
        item.set_detail(Some(section_title(section)));
        item
    });
    items.collect()
}

/// Keeps each list once it is made, so that the view can keep its index.
#[derive(Default)]
pub struct Catalog(RefCell<HashMap<String, (&'static str, gio::ListStore)>>);

impl Catalog {
    /// The name of the trigger for this kind of token, and its list.
    pub fn offer(&self, kind: &Kind) -> (&'static str, gio::ListStore) {
        let list = |words: Vec<&str>| words.into_iter().map(item).collect();
        let make = || match kind {
            Kind::Property => ("property", properties()),
            Kind::Important => ("value", list(vec!["important"])),
            Kind::AtRule => ("at-rule", list(words("<at-rule>"))),
            Kind::PseudoClass => ("pseudo-class", list(words("<pseudo-class>"))),
            Kind::PseudoElement => ("pseudo-element", list(words("<pseudo-element>"))),
            Kind::Value(property) => {
                let name = if property.ends_with("color") { "color" } else { "value" };
                (name, list([words(property), words("<global>")].concat()))
            }
        };
        self.0.borrow_mut().entry(format!("{kind:?}")).or_insert_with(make).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_set_exists_and_no_entry_repeats_a_word() {
        assert!(entries().count() > 200);
        for (_, name, own) in entries() {
            let mut sets = own.split_whitespace().filter(|word| word.starts_with('<'));
            assert!(sets.all(|set| !words(set).is_empty()), "{name}");
            let all = words(name);
            assert_eq!(
                all.iter().collect::<std::collections::HashSet<_>>().len(),
                all.len(),
                "{name}"
            );
        }
        assert!(words("border").contains(&"dashed") && words("border").contains(&"tomato"));
    }

    #[gtk::test]
    fn a_property_of_several_lines_is_listed_once() {
        let keys: Vec<_> = properties().iter::<Item>().flatten().map(|item| item.key()).collect();
        assert_eq!(keys.iter().filter(|key| *key == "display").count(), 1);
    }
}
