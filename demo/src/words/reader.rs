//! Reads a word list, one word to a line.

use std::{
    io,
    path::Path,
    sync::atomic::{AtomicU32, Ordering},
};

use crate::refusal::Refusal;

const MAX_BYTES: u64 = 100_000_000;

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

fn parse(bytes: &[u8], percent: &AtomicU32) -> Result<Words, Error> {
    // This follows a byte-order mark.
    let (text, _, is_malformed) = encoding_rs::UTF_8.decode(bytes);
    if is_malformed || text.contains('\0') {
        return Err(Refusal::Undecodable.into());
    }
    let (mut words, mut done) = (Words::default(), 0);
    for line in text.split(['\n', '\r']) {
        done += line.len() + 1;
        percent.store((done as u64 * 100 / (text.len() as u64 + 1)) as u32, Ordering::Relaxed);
        let word = line.trim();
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
    parse(&std::fs::read(path)?, percent)
}

#[cfg(test)]
mod tests {
    use std::fs::File;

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
        for text in ["café\r\nice cream\r\nzoë", "\n café\t\r\rice cream\n \nzoë\n\n"] {
            let marked = format!("\u{feff}{text}");
            let wide =
                |order: fn(u16) -> [u8; 2]| Vec::from_iter(marked.encode_utf16().flat_map(order));
            for bytes in
                [text.into(), marked.clone().into(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)]
            {
                assert_eq!(parsed(bytes).unwrap(), clean, "{text:?}");
            }
        }
    }

    #[test]
    fn what_is_no_word_list_is_refused() {
        let read = |path: &Path| read(path, &AtomicU32::default());
        assert!(matches!(parsed(" \n\n"), Err(Error::Empty)));
        for bytes in [&b"word\n\0\0\0"[..], b"caf\xe9\n", b"a\0\n\0"] {
            assert!(matches!(parsed(bytes), Err(Error::Refused(Refusal::Undecodable))));
        }
        assert!(matches!(read(&std::env::temp_dir()), Err(Error::Refused(Refusal::NotAFile))));
        let path = std::env::temp_dir().join(format!("word-list-{}", std::process::id()));
        File::create(&path).unwrap().set_len(MAX_BYTES + 1).unwrap();
        assert!(matches!(read(&path), Err(Error::Refused(Refusal::TooLarge(MAX_BYTES)))));
        std::fs::remove_file(&path).unwrap();
        assert!(matches!(read(&path), Err(Error::Io(_))));
    }
}
