//! Feeds the parsers what a generator makes of their grammars, and breaks some of it.

use serde_json::{Value, json};

use super::{
    framing::{Framer, frame},
    markdown::Styled,
    message,
    position::{AskedSpot, Encoding, LinePosition},
    reply,
    signature::Signature,
};
use crate::text::fuzz::{self, damaged, text_of};

const NAMES: &str = "label textEdit newText range start end line character insert replace filterText sortText \
    insertText insertTextFormat data kind items itemDefaults editRange labelDetails detail tags command \
    signatures parameters activeParameter activeSignature";

fn value(rng: &mut fastrand::Rng, depth: u32) -> Value {
    let position =
        |rng: &mut fastrand::Rng| json!({ "line": rng.u8(..2), "character": rng.u8(..12) });
    let name = |rng: &mut fastrand::Rng| {
        rng.choice(NAMES.split_whitespace().collect::<Vec<_>>()).unwrap().to_owned()
    };
    match rng.u8(..if depth == 0 { 5 } else { 9 }) {
        0 => rng
            .choice([json!(null), json!(true), json!(-1), json!(u64::MAX), json!(1e300)])
            .unwrap(),
        1 => rng.u8(..9).into(),
        2 | 3 => {
            text_of(rng, &["a", "é", "😀", "(", ")", ", ", " ", "•", "\0", "\n", "p.", "$"], 6)
                .into()
        }
        4 => json!({ "start": position(rng), "end": position(rng) }),
        5 => (0..rng.u8(..4)).map(|_| value(rng, depth - 1)).collect(),
        _ => (0..rng.u8(..9)).map(|_| (name(rng), value(rng, depth - 1))).collect(),
    }
}

#[test]
fn no_message_upsets_the_protocol() {
    let spot =
        AskedSpot::new(Encoding::Utf16, LinePosition { line: 0, column: 6 }, "😀p.aé(x", 0, 3..5);
    fuzz::run(|rng| {
        let labelled = |rng: &mut fastrand::Rng| {
            let mut item = Some(value(rng, 3)).filter(Value::is_object).unwrap_or_default();
            item["label"] = value(rng, 0);
            item["parameters"] =
                json!([{ "label": value(rng, 0) }, { "label": [rng.u8(..9), rng.u8(..9)] }]);
            item
        };
        let items: Vec<_> = (0..rng.u8(..9)).map(|_| labelled(rng)).collect();
        let whole = json!({ "id": 1, "items": items, "signatures": items, "itemDefaults": value(rng, 2), "activeParameter": value(rng, 0) });
        let text = damaged(rng, whole.to_string(), &["\\ud83d", "\\", "\"", "[", "\\u", "é"]);
        let header = damaged(rng, String::from_utf8(frame(&text)).unwrap(), &["9", "\r\n", ":"]);
        let mut framer = Framer::default();
        framer.push(header.as_bytes());
        while let Ok(Some(bytes)) = framer.take() {
            let Ok(message) = message::read(&bytes) else { continue };
            let shown = Signature::read(&message, Encoding::Utf8);
            assert!(shown.is_none_or(|it| it.marked.is_some() == it.parameter().is_some()));
            let entries = reply::read(message, &spot, "a p").0;
            assert!(
                entries.iter().map(|it| it.raw.len() + it.key.len()).sum::<usize>()
                    <= 4 * text.len()
            );
        }
    });
}

#[test]
fn no_markdown_grows_much_or_has_a_style_inside_a_letter() {
    let pieces = [
        "- ",
        "1. ",
        "> ",
        "*",
        "**",
        "`",
        "```",
        "\n",
        "\n\n",
        "  ",
        "[",
        "](",
        ")",
        "<a>",
        "é",
        "# ",
        "&#0;",
        "999999999. ",
    ];
    fuzz::run(|rng| {
        let text = text_of(rng, &pieces, 12).repeat(rng.choice([1, 1, 1, 3, 600]).unwrap());
        let styled =
            Styled::of_item(&json!({ "documentation": { "kind": "markdown", "value": text } }));
        assert!(styled.text.len() <= 16 * text.len() && !styled.text.contains('\0'), "{text:?}");
        let is_sound =
            |at: u32| at as usize > styled.text.len() || styled.text.is_char_boundary(at as usize);
        assert!(
            styled
                .attributes
                .attributes()
                .iter()
                .all(|it| is_sound(it.start_index()) && is_sound(it.end_index()))
        );
    });
}
