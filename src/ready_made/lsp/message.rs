//! Reads one message of a server's. What cannot be read fails its own request, and nothing else.

use serde_json::Value;

/// What can still be told of a message that is no JSON object.
#[derive(Debug, PartialEq)]
pub(super) struct Unreadable {
    pub id: Value,
    /// It is the server's own request or notification, and so no reply.
    pub has_method: bool,
}

pub(super) fn read(bytes: &[u8]) -> Result<Value, Unreadable> {
    let text = String::from_utf8_lossy(bytes);
    parse(&text).filter(Value::is_object).ok_or_else(|| Unreadable {
        id: top_field(&text, "id")
            .and_then(|rest| serde_json::Deserializer::from_str(rest).into_iter().next()?.ok())
            .unwrap_or_default(),
        has_method: top_field(&text, "method").is_some(),
    })
}

/// JSON in which half a surrogate pair stands for U+FFFD. A server may have cut a text inside one.
pub(super) fn parse(text: &str) -> Option<Value> {
    serde_json::from_str(text).or_else(|_| serde_json::from_str(&without_halves(text))).ok()
}

fn without_halves(mut text: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut whole = String::with_capacity(text.len());
    while let Some(at) = text.find('\\') {
        let (escape, length) = match (unit(&text[at..]), text.get(at + 6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (None, 12),
            (Some(0xd800..0xe000), _) => (Some("\u{fffd}"), 6),
            _ => (None, 1 + text[at + 1..].chars().next().map_or(0, char::len_utf8)),
        };
        whole.extend([&text[..at], escape.unwrap_or(&text[at..at + length])]);
        text = &text[at + length..];
    }
    whole + text
}

/// The text from the value of a field of the outermost object on.
fn top_field<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let (mut depth, mut string_start, mut bytes) = (0_i32, None, text.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match (byte, string_start) {
            (b'\\', Some(_)) => _ = bytes.next(),
            (b'"', None) => string_start = Some(at + 1),
            (b'"', Some(start)) => {
                string_start = None;
                let is_it = depth == 1 && text[start..at] == *name;
                if let Some(value) =
                    is_it.then(|| text[at + 1..].trim_start().strip_prefix(':')).flatten()
                {
                    return Some(value);
                }
            }
            (b'{' | b'[', None) => depth += 1,
            (b'}' | b']', None) => depth -= 1,
            _ => (),
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_a_pair_is_replaced_and_a_broken_message_keeps_its_id() {
        let text = r#"["a\ud83d", "\ude00\ud83d\ude00", "\\ud83d"]"#;
        assert_eq!(parse(text).unwrap(), serde_json::json!(["a\u{fffd}", "\u{fffd}😀", "\\ud83d"]));
        let broken = br#"{"result": {"id": 1, "method": "\"", "x": NaN}, "id" : 7}"#;
        assert_eq!(read(broken), Err(Unreadable { id: 7.into(), has_method: false }));
    }
}
