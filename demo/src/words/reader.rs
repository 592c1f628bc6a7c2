//! Reads a word list, one word to a line, however it was saved.

use std::{
    borrow::Cow,
    fs::File,
    io::{self, Read},
    path::Path,
    sync::atomic::{AtomicU32, Ordering},
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::refusal::Refusal;

const MAX_BYTES: u64 = 100_000_000;
/// How much of a file tells its encoding, and whether it is text at all.
const SAMPLE: u64 = 8192;

#[derive(Debug)]
pub enum Error {
    Io(io::Error),
    Refused(Refusal),
    Empty,
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

/// Many words in two allocations.
#[derive(Debug, Default, PartialEq)]
pub struct Words {
    text: String,
    ends: Vec<u32>,
}

impl Words {
    pub fn len(&self) -> u32 {
        self.ends.len() as u32
    }

    pub fn get(&self, position: u32) -> Option<&str> {
        let end = *self.ends.get(position as usize)?;
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        Some(&self.text[start as usize..end as usize])
    }
}

/// The text as UTF-8 if it is UTF-16, and else as it is.
fn narrow(bytes: &[u8]) -> Cow<'_, [u8]> {
    // With no byte-order mark, the zero half of each line end shows the order.
    let unmarked = || {
        let sample = &bytes[..bytes.len().min(SAMPLE as usize)];
        sample.chunks(2).find_map(|unit| match unit {
            [b'\n' | b'\r', 0] => Some((UTF_16LE, 0)),
            [0, b'\n' | b'\r'] => Some((UTF_16BE, 0)),
            _ => None,
        })
    };
    match Encoding::for_bom(bytes).or_else(unmarked) {
        Some((encoding, mark)) if encoding != UTF_8 => {
            encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into_bytes().into()
        }
        _ => bytes.into(),
    }
}

fn is_binary(text: &[u8]) -> bool {
    // Whitespace is text, and so is the mark with which DOS ends a file.
    text.iter().any(|byte| *byte < b' ' && !matches!(byte, b'\t'..=b'\r' | 0x1a))
}

fn parse(bytes: &[u8], percent: &AtomicU32) -> Result<Words, Error> {
    let text = narrow(bytes);
    if is_binary(&text) {
        return Err(Refusal::Binary.into());
    }
    let (mut words, mut done) = (Words::default(), 0);
    for line in text.split(|byte| matches!(byte, b'\n' | b'\r')) {
        done += line.len() + 1;
        percent.store((done as u64 * 100 / (text.len() as u64 + 1)) as u32, Ordering::Relaxed);
        // Line by line, so that one damaged line does not garble the others.
        let line = str::from_utf8(line)
            .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Cow::from);
        let word =
            line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}'));
        if !word.is_empty() {
            words.text.push_str(word);
            words.ends.push(words.text.len() as u32);
        }
    }
    if words.ends.is_empty() { Err(Error::Empty) } else { Ok(words) }
}

/// Reads the file, and keeps `percent` up to date for another thread to show.
pub fn read(path: &Path, percent: &AtomicU32) -> Result<Words, Error> {
    let metadata = path.metadata()?;
    Refusal::check(metadata.is_file(), metadata.len(), MAX_BYTES)?;
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    (&file).take(SAMPLE).read_to_end(&mut bytes)?;
    if is_binary(&narrow(&bytes)) {
        return Err(Refusal::Binary.into());
    }
    file.take(MAX_BYTES).read_to_end(&mut bytes)?;
    parse(&bytes, percent)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(bytes: impl AsRef<[u8]>) -> Result<Words, Error> {
        parse(bytes.as_ref(), &AtomicU32::default())
    }

    #[test]
    fn a_list_reads_the_same_however_it_was_saved() {
        let clean = parsed("café\nice cream\nzoë\n").unwrap();
        assert_eq!(
            [0, 1, 2, 3].map(|at| clean.get(at)),
            [Some("café"), Some("ice cream"), Some("zoë"), None]
        );
        for text in [
            "café\r\nice cream\r\nzoë",
            "\n café\t\r\rice cream\n \nzoë\n\n",
            "\u{feff}café\nice cream\nzoë",
        ] {
            assert_eq!(parsed(text).unwrap(), clean, "{text:?}");
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(
                    parsed(text.encode_utf16().flat_map(order).collect::<Vec<_>>()).unwrap(),
                    clean,
                    "{text:?}"
                );
            }
        }
        assert_eq!(parsed(b"caf\xe9\nice cream\nzo\xeb").unwrap(), clean);
    }

    #[test]
    fn what_is_no_word_list_is_refused() {
        let read = |path: &Path| read(path, &AtomicU32::default());
        assert!(matches!(parsed(" \n\n"), Err(Error::Empty)));
        assert!(matches!(parsed("word\n\0\0\0"), Err(Error::Refused(Refusal::Binary))));
        assert!(matches!(read(&std::env::temp_dir()), Err(Error::Refused(Refusal::NotAFile))));
        let path = std::env::temp_dir().join(format!("word-list-{}", std::process::id()));
        File::create(&path).unwrap().set_len(MAX_BYTES).unwrap();
        assert!(matches!(read(&path), Err(Error::Refused(Refusal::Binary))));
        File::create(&path).unwrap().set_len(MAX_BYTES + 1).unwrap();
        assert!(matches!(read(&path), Err(Error::Refused(Refusal::TooLarge(MAX_BYTES)))));
        std::fs::remove_file(&path).unwrap();
        assert!(matches!(read(&path), Err(Error::Io(_))));
    }
}
