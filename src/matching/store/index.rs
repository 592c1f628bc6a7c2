//! The keys of one list, kept in step with its changes.

use std::{ops::Range, rc::Rc};

use super::{
    chunk::{CHUNK_ITEMS, CHUNK_LETTERS, Chunk, identity},
    packer::Packer,
};
use crate::matching::fold::letters::{self, Folding, Letter, MAX_KEYWORDS};

enum IndexPart {
    Read(Rc<Chunk>),
    /// This many keys that nobody has supplied yet.
    Unread(usize),
}

impl IndexPart {
    fn len(&self) -> usize {
        match self {
            Self::Read(chunk) => chunk.len(),
            Self::Unread(len) => *len,
        }
    }

    fn slice(&self, items: Range<usize>) -> Option<Self> {
        match self {
            _ if items.is_empty() => None,
            Self::Unread(_) => Some(Self::Unread(items.len())),
            Self::Read(chunk) if items.len() == chunk.len() => Some(Self::Read(chunk.clone())),
            Self::Read(chunk) => Packer::join(&[(chunk, items)]).map(Self::from),
        }
    }

    /// The two as one part, if they are small enough. This keeps a list that changes item by
    /// item from ending up as a chunk for each. A joined chunk stays smaller than a full one with
    /// keywords, since the next change will pack it again.
    fn joined(&self, next: &Self) -> Option<Self> {
        match (self, next) {
            (Self::Unread(a), Self::Unread(b)) => Some(Self::Unread(a + b)),
            (Self::Read(a), Self::Read(b))
                if a.pairs.len() + b.pairs.len() <= CHUNK_ITEMS
                    && a.letter_count() + b.letter_count() <= CHUNK_LETTERS / 2 =>
            {
                Packer::join(&[(a, 0..a.len()), (b, 0..b.len())]).map(Self::from)
            }
            _ => None,
        }
    }
}

impl From<Chunk> for IndexPart {
    fn from(chunk: Chunk) -> Self {
        Self::Read(Rc::new(chunk))
    }
}

/// A part, and the position of its first key.
#[derive(Clone, Copy, Default)]
struct Cursor {
    part: usize,
    position: usize,
}

/// Keys on their way into an index. Each is folded as it comes, so whoever reads them can stop
/// in time.
pub struct Batch {
    folding: Folding,
    ascii: [Letter; 256],
    packer: Packer,
    letters: Vec<Letter>,
    scratch: Vec<Letter>,
    len: usize,
}

impl Batch {
    /// Adds a key without keywords, which is repaired if it is not UTF-8.
    #[inline]
    pub fn push_bytes(&mut self, key: &[u8]) {
        match self.packer.push_ascii(key, &self.ascii) {
            true => self.len += 1,
            false => match str::from_utf8(key) {
                Ok(key) => self.push(key, &[]),
                Err(_) => self.push(&String::from_utf8_lossy(key), &[]),
            },
        }
    }

    pub fn push(&mut self, key: &str, keywords: &[String]) {
        self.len += 1;
        if keywords.is_empty() && self.packer.push_ascii(key.as_bytes(), &self.ascii) {
            return;
        }
        let keywords = &keywords[..keywords.len().min(MAX_KEYWORDS)];
        letters::fold(key, self.folding, &mut self.letters);
        for keyword in keywords {
            letters::add_keyword(keyword, self.folding, &mut self.letters, &mut self.scratch);
        }
        self.packer.push(&self.letters);
    }

    /// Has the last item get its bonus by this id, in place of its key.
    pub fn identify(&mut self, id: &str) {
        self.packer.identify(identity(id));
    }

    /// Gives the last item a number by which [`Index::positions_of`] finds it.
    pub fn set_handle(&mut self, handle: usize) {
        self.packer.set_handle(handle);
    }
}

pub struct Index {
    folding: Folding,
    parts: Vec<IndexPart>,
    /// Every part before this one is read.
    read: Cursor,
    /// Changes whenever the parts do.
    version: u64,
}

impl Index {
    /// An index of `len` keys, none of them read yet.
    pub fn new(len: usize, folding: Folding) -> Self {
        let parts = Vec::from_iter((len > 0).then_some(IndexPart::Unread(len)));
        Self { folding, parts, read: Cursor::default(), version: 0 }
    }

    pub fn folding(&self) -> Folding {
        self.folding
    }

    /// How many items it has, read or not.
    pub fn len(&self) -> usize {
        self.read.position + self.parts[self.read.part..].iter().map(IndexPart::len).sum::<usize>()
    }

    pub fn version(&self) -> u64 {
        self.version
    }

    /// The chunks after the first `skipped`. `None` stands for keys that are not read yet.
    pub fn chunks_from(&self, skipped: usize) -> impl Iterator<Item = Option<&Rc<Chunk>>> {
        self.parts.iter().skip(skipped).map(|part| match part {
            IndexPart::Read(chunk) => Some(chunk),
            IndexPart::Unread(_) => None,
        })
    }

    /// Where the items with these handles, which are sorted, have been read.
    pub fn positions_of(&self, handles: &[usize]) -> Vec<usize> {
        let (mut positions, mut start) = (Vec::new(), 0);
        for part in &self.parts {
            if let IndexPart::Read(chunk) = part {
                let found =
                    (start..).zip(&chunk.handles).filter(|it| handles.binary_search(it.1).is_ok());
                positions.extend(found.map(|it| it.0));
            }
            start += part.len();
        }
        positions
    }

    /// Empties it, and gives the chunks that it had.
    pub fn take_chunks(&mut self) -> Vec<Rc<Chunk>> {
        let chunks = self.chunks_from(0).flatten().cloned().collect();
        *self = Self { version: self.version + 1, ..Self::new(0, self.folding) };
        chunks
    }

    /// The first keys that are still to be read.
    pub fn unread(&mut self) -> Option<Range<usize>> {
        loop {
            match self.parts.get(self.read.part)? {
                IndexPart::Read(chunk) => {
                    self.read = Cursor {
                        part: self.read.part + 1,
                        position: self.read.position + chunk.len(),
                    };
                }
                IndexPart::Unread(len) => {
                    return Some(self.read.position..self.read.position + len);
                }
            }
        }
    }

    pub fn batch(&self) -> Batch {
        let (letters, scratch) = Default::default();
        Batch {
            folding: self.folding,
            ascii: letters::ascii_letters(self.folding),
            packer: Packer::new(),
            letters,
            scratch,
            len: 0,
        }
    }

    /// Supplies the first keys of [`Self::unread`].
    pub fn supply(&mut self, keys: Batch) {
        let parts = keys.packer.finish().into_iter().map(IndexPart::from);
        self.replace(self.read.position, keys.len, parts);
    }

    /// Follows a change of the list. The added keys are unread; no other is read again.
    pub fn splice(&mut self, position: usize, removed: usize, added: usize) {
        // A faulty model may report a change beyond its end.
        let position = position.min(self.len());
        let removed = removed.min(self.len() - position);
        self.replace(position, removed, (added > 0).then_some(IndexPart::Unread(added)));
    }

    fn replace(
        &mut self,
        position: usize,
        removed: usize,
        added: impl IntoIterator<Item = IndexPart>,
    ) {
        self.version += 1;
        let first = self.find(
            if self.read.position <= position { self.read } else { Cursor::default() },
            position,
        );
        let last = self.find(first, position + removed);
        let slice = |at: Cursor, from: usize, to: usize| {
            self.parts.get(at.part).and_then(|part| part.slice(from..to.min(part.len())))
        };
        let mut parts = Vec::from_iter(slice(first, 0, position - first.position));
        parts.extend(added);
        parts.extend(slice(last, position + removed - last.position, usize::MAX));

        // The part before may be joined with the new ones, so reading resumes no later than it.
        let before = first.part.checked_sub(1).map_or(first, |part| Cursor {
            part,
            position: first.position - self.parts[part].len(),
        });
        if before.part < self.read.part {
            self.read = before;
        }
        let mut end = first.part + parts.len();
        self.parts.splice(first.part..self.parts.len().min(last.part + 1), parts);
        let mut i = before.part;
        while i < end && i + 1 < self.parts.len() {
            if let Some(joined) = self.parts[i].joined(&self.parts[i + 1]) {
                self.parts.splice(i..i + 2, [joined]);
                end -= 1;
            } else {
                i += 1;
            }
        }
    }

    /// The part that holds `position`, or the end.
    fn find(&self, mut from: Cursor, position: usize) -> Cursor {
        while let Some(part) = self.parts.get(from.part)
            && from.position + part.len() <= position
        {
            from = Cursor { part: from.part + 1, position: from.position + part.len() };
        }
        from
    }
}
