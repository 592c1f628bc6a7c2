//! How a file's bytes stand for its text, so that saving changes only what the user has changed.

use encoding_rs::WINDOWS_1252;

use crate::refusal::Refusal;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Encoding {
    #[default]
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// Every byte has a character here, so any other file is saved as it was.
    Windows1252,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Format {
    encoding: Encoding,
    /// What ends every line, if that is not a line feed. The text has line feeds in its place.
    /// A file with several kinds of line end has none here, and its text keeps each as it is.
    line_end: Option<&'static str>,
}

impl Format {
    /// A byte-order mark stays in the text, as its first character.
    pub fn decode(bytes: &[u8]) -> Result<(String, Self), Refusal> {
        let (text, encoding) = match bytes {
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
                let big_endian = bytes[0] == 0xfe;
                let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let (pairs, []) = bytes.as_chunks() else { return Err(Refusal::Binary) };
                let text: Result<_, _> =
                    char::decode_utf16(pairs.iter().copied().map(unit)).collect();
                (text.map_err(|_| Refusal::Binary)?, Encoding::Utf16 { big_endian })
            }
            _ => match str::from_utf8(bytes) {
                Ok(text) => (text.to_owned(), Encoding::Utf8),
                Err(_) => {
                    let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
                    (text.into(), Encoding::Windows1252)
                }
            },
        };
        if text.contains('\0') {
            return Err(Refusal::Binary);
        }
        let counts = ["\r", "\n", "\r\n"].map(|end| text.matches(end).count());
        let line_end = match counts {
            [0, ..] => None,
            [_, 0, _] => Some("\r"),
            [returns, feeds, both] => (returns == both && feeds == both).then_some("\r\n"),
        };
        let text = line_end.map(|end| text.replace(end, "\n")).unwrap_or(text);
        Ok((text, Self { encoding, line_end }))
    }

    /// `None` if the encoding lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        // Pasted text may have brought line ends of its own.
        let ended = self.line_end.map(|end| text.replace("\r\n", "\n").replace('\n', end));
        let text = ended.as_deref().unwrap_or(text);
        match self.encoding {
            Encoding::Utf8 => Some(text.into()),
            Encoding::Utf16 { big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(text.encode_utf16().flat_map(bytes).collect())
            }
            Encoding::Windows1252 => {
                let (bytes, _, lacks_some) = WINDOWS_1252.encode(text);
                (!lacks_some).then(|| bytes.into())
            }
        }
    }

    pub fn in_utf8(self) -> Self {
        Self { encoding: Encoding::Utf8, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_from_windows_shows_its_signs_and_keeps_every_byte() {
        assert_eq!(Format::decode(b"\x93caf\xe9\x94 \x80").unwrap().0, "“café” €");
        let bytes = Vec::from_iter(0x20..=0xff);
        let (text, format) = Format::decode(&bytes).unwrap();
        assert_eq!((format.encode(&text), format.encode("ą")), (Some(bytes), None));
    }

    #[test]
    fn every_short_file_that_opens_is_saved_as_it_was() {
        let pieces: [&[u8]; 9] = [
            b"a",
            b"\r",
            b"\n",
            "\u{2029}".as_bytes(),
            b"\xe9",
            b"\xff\xfe",
            b"\xfe\xff",
            b"\0",
            b"\xd8",
        ];
        let mut opened = 0;
        for number in 0..pieces.len().pow(5) {
            let digits = (0..5).map(|place| number / pieces.len().pow(place) % pieces.len());
            let bytes: Vec<u8> = digits.flat_map(|digit| pieces[digit]).copied().collect();
            if let Ok((text, format)) = Format::decode(&bytes) {
                assert_eq!(format.encode(&text).as_ref(), Some(&bytes));
                opened += 1;
            }
        }
        assert!(opened > 10_000);
    }
}
