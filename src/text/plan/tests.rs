//! The laws of a plan, for every kind of item in every frame and every place.

use super::*;
use crate::text::snippet::{Surroundings, expand};

const BEFORE: &str = "top\nx ";

#[derive(Clone, Copy, Debug, PartialEq)]
enum ItemKind {
    Plain,
    OtherText,
    CaretOffset,
    Snippet,
    Range,
    Edits,
    Continues,
}

#[derive(Clone, Copy, Debug)]
struct Case {
    kind: ItemKind,
    marker: &'static str,
    closing: &'static str,
    keeps_marker: bool,
    after: &'static str,
}

fn every_case() -> impl Iterator<Item = Case> {
    use ItemKind::*;
    let frames = [
        ("", "", true),
        ("\"", "\"", true),
        ("@", " ", true),
        ("@", ", ", true),
        ("[[", "]]", true),
        ("@", " ", false),
    ];
    let places = ["", "tail", ")", "**", "’s", "，", "」", "؟", " next", "]]", "]", "\"", ", next"];
    let kinds = [Plain, OtherText, CaretOffset, Snippet, Range, Edits, Continues];
    kinds.into_iter().flat_map(move |kind| {
        frames.into_iter().flat_map(move |(marker, closing, keeps_marker)| {
            places.map(|after| Case { kind, marker, closing, keeps_marker, after })
        })
    })
}

impl Case {
    fn text(self, typed: &str) -> Vec<char> {
        format!("{BEFORE}{}{typed}{}\nEND", self.marker, self.after).chars().collect()
    }

    fn inserted(self) -> &'static str {
        match self.kind {
            ItemKind::OtherText => "Gray, Milo",
            ItemKind::CaretOffset => "milo gray()",
            ItemKind::Continues => "milo gray/",
            _ => "milo gray",
        }
    }

    fn plan(self, typed: &str, commit: Option<char>) -> Plan {
        let (text, query) = (self.text(typed), char_count(BEFORE));
        let (filter, length) = (query + char_count(self.marker), text.len() as i32);
        let start = match self.kind {
            ItemKind::Range => query - 2,
            _ if self.keeps_marker => filter,
            _ => query,
        };
        let around = Surroundings { line_break: "\n", tab: "\t", variable: &|_| None };
        let landing = match self.kind {
            ItemKind::CaretOffset => Landing::At(10),
            ItemKind::Snippet => Landing::Stops(expand("milo ${1:gray}", start, &around).1),
            _ => Landing::End,
        };
        let edits =
            vec![Replacement::new(0..0, "new "), Replacement::new(length - 3..length, "end")];
        let order = Order {
            item: Replacement::new(start..filter + char_count(typed), self.inserted()),
            landing,
            edits: if self.kind == ItemKind::Edits { edits } else { Vec::new() },
            frame: Frame {
                marker: self.marker.into(),
                closing: self.closing.into(),
                ..Frame::default()
            },
            commit,
            continues: self.kind == ItemKind::Continues,
            ..Order::default()
        };
        order.plan(&|range| {
            text.iter().take(range.end as usize).skip(range.start.max(0) as usize).collect()
        })
    }

    /// The text that the plan leaves, with its caret, and the selected text.
    fn outcome(self, typed: &str, commit: Option<char>) -> (String, String) {
        let (plan, mut text) = (self.plan(typed, commit), self.text(typed));
        let mut make = |edit: &Replacement, origin: i32| {
            text.splice(
                (origin + edit.range.start) as usize..(origin + edit.range.end) as usize,
                edit.text.chars(),
            );
            char_count(&edit.text) - edit.range.len() as i32
        };
        let end = plan.item.range.end + make(&plan.item, 0);
        plan.after.iter().for_each(|edit| _ = make(edit, end));
        let start =
            plan.item.range.start + plan.before.iter().map(|edit| make(edit, 0)).sum::<i32>();
        let selection = match plan.landing {
            Landing::At(offset) => start + offset..start + offset,
            Landing::Stops(mut stops) => {
                stops.move_to(start);
                stops.advance(true);
                stops.current_range()
            }
            _ => panic!("the plan has no caret"),
        };
        let selected = text[selection.start as usize..selection.end as usize].iter().collect();
        let caret = selection.end as usize;
        text.splice(caret..caret, commit.filter(|_| !plan.has_commit).into_iter().chain(['‸']));
        (text.into_iter().collect(), selected)
    }
}

#[test]
fn nothing_changes_outside_the_word_and_closing_text_appears_once() {
    for case in every_case() {
        let (text, selected) = case.outcome("mi", None);
        let head = match case.kind {
            ItemKind::Range => "top\n".into(),
            _ => BEFORE.to_owned() + if case.keeps_marker { case.marker } else { "" },
        };
        let (first, last) =
            if case.kind == ItemKind::Edits { ("new ", "\nend") } else { ("", "\nEND") };
        let plain = text.replace('‸', "");
        let joint = plain
            .strip_prefix(&format!("{first}{head}{}", case.inserted()))
            .and_then(|it| it.strip_suffix(last));
        let expected = match (case.closing, case.after) {
            (_, after) if case.kind == ItemKind::Continues => after.into(),
            (" ", after @ ("" | "tail")) => format!(" {after}"),
            (", ", after @ ("" | "tail")) => format!(", {after}"),
            (", ", ", next") | (" " | "", _) | ("\"", "\"") => case.after.into(),
            (", ", "，") => "， ".into(),
            (", ", after) => format!(",{after}"),
            ("]]", "]]" | "]") => "]]".into(),
            // That is the first half, as a Japanese keyboard gives it.
            ("]]", "」") => "」]".into(),
            (closing, after) => format!("{closing}{after}"),
        };
        assert_eq!(joint, Some(&*expected), "{case:?}: {text}");
        let is_placed = match case.kind {
            ItemKind::CaretOffset => text.contains("gray(‸)"),
            ItemKind::Snippet => text.contains("gray‸") && selected == "gray",
            _ => {
                !text.contains(&format!("{}‸", case.inserted()))
                    || !expected.starts_with(case.closing)
                    || case.closing.is_empty()
                    || case.kind == ItemKind::Continues
            }
        };
        assert!(is_placed, "{case:?}: {text}");
    }
}

#[test]
fn taking_the_words_one_by_one_ends_the_same_and_ghost_text_is_what_is_added() {
    let mut additions = 0;
    for case in every_case() {
        let whole = case.plan("mi", None).whole_text();
        let Some(rest) = whole.as_ref().and_then(|it| it.strip_prefix("mi")) else { continue };
        if !case.keeps_marker || case.kind == ItemKind::Range {
            continue;
        }
        let (outcome, mut typed) = (case.outcome("mi", None), "mi".to_owned());
        assert_eq!(outcome.0.replace('‸', ""), String::from_iter(case.text(&format!("mi{rest}"))));
        while let Some(word) = first_word(&rest[typed.len() - 2..]) {
            typed += word;
            assert_eq!(case.outcome(&typed, None), outcome, "{case:?}");
            additions += 1;
        }
    }
    assert!(additions > 200, "{additions}");
}

#[test]
fn a_commit_character_adds_only_itself_and_follows_no_closing_space() {
    for (case, commit) in every_case().flat_map(|case| [(case, ','), (case, ' '), (case, '(')]) {
        let (without, with) = (case.outcome("mi", None).0, case.outcome("mi", Some(commit)).0);
        assert!(with.contains(&format!("{commit}‸")) || with.contains("，‸"), "{case:?}: {with}");
        assert!(
            !with.contains(&format!(" {commit}‸")) && !with.contains(",,‸"),
            "{case:?}: {with}"
        );
        let letters = |text: &str| text.replace([' ', '‸', commit], "");
        assert_eq!(letters(&with), letters(&without), "{case:?}");
    }
}
