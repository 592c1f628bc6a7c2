//! Cuts a server's output into messages, each of which has a header with its length.

/// How long one header may be, in bytes.
const MAX_HEADER: usize = 4096;
/// How long one message may be, in bytes.
const MAX_MESSAGE: usize = 32 << 20;

#[derive(Debug, PartialEq)]
pub(super) enum Fault {
    Garbage,
    TooLarge,
}

#[derive(Default)]
pub(super) struct Framer {
    pending: Vec<u8>,
    /// How much of that has been taken.
    taken: usize,
    /// The length of the message whose header has been read.
    length: Option<usize>,
}

pub(super) fn frame(message: &str) -> Vec<u8> {
    format!("Content-Length: {}\r\n\r\n{message}", message.len()).into()
}

impl Framer {
    pub fn push(&mut self, bytes: &[u8]) {
        self.pending.drain(..std::mem::take(&mut self.taken));
        self.pending.shrink_to(2 * self.pending.len().max(bytes.len()));
        self.pending.extend(bytes);
    }

    /// The next whole message. A fault is reported as soon as it shows.
    pub fn take(&mut self) -> Result<Option<Vec<u8>>, Fault> {
        if self.length.is_none() {
            self.read_header()?;
        }
        let Some(length) = self.length.take_if(|length| self.taken + *length <= self.pending.len())
        else {
            return Ok(None);
        };
        self.taken += length;
        Ok(Some(self.pending[self.taken - length..self.taken].to_vec()))
    }

    fn read_header(&mut self) -> Result<(), Fault> {
        const START: &[u8] = b"content-";
        let (mut read, mut length) = (0, None);
        for line in self.pending[self.taken..self.pending.len().min(self.taken + MAX_HEADER)]
            .split_inclusive(|it| *it == b'\n')
        {
            read += line.len();
            if line == b"\r\n" {
                self.length = Some(length.ok_or(Fault::Garbage)?);
                self.taken += read;
                return Ok(());
            }
            // Both fields that the protocol has start alike.
            let may_be_field =
                line.iter().zip(START).all(|(byte, wanted)| byte.eq_ignore_ascii_case(wanted));
            if !may_be_field && line != b"\r" {
                return Err(Fault::Garbage);
            }
            let line = String::from_utf8_lossy(line).to_ascii_lowercase();
            if let Some(value) =
                line.strip_prefix("content-length:").filter(|_| line.ends_with('\n'))
            {
                let bytes: u128 = value.trim().parse().map_err(|_| Fault::Garbage)?;
                length = Some(
                    usize::try_from(bytes)
                        .ok()
                        .filter(|it| *it <= MAX_MESSAGE)
                        .ok_or(Fault::TooLarge)?,
                );
            }
        }
        if read == MAX_HEADER { Err(Fault::Garbage) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8], rng: &mut fastrand::Rng) -> Result<Vec<Vec<u8>>, Fault> {
        let (mut framer, mut messages) = (Framer::default(), Vec::new());
        for chunk in bytes.chunks(rng.usize(1..40)) {
            framer.push(chunk);
            while let Some(message) = framer.take()? {
                messages.push(message);
            }
        }
        Ok(messages)
    }

    #[test]
    fn faults_are_refused_at_once() {
        let (rng, endless) = (&mut fastrand::Rng::with_seed(1), "Content-Type: a\r\n".repeat(300));
        assert_eq!(read(b"Content-Length: 2000000000\r\n", rng), Err(Fault::TooLarge));
        for garbage in ["H", "\r\n", "Content-Length: -1\r\n", "Content-Type: a\r\n\r\n", &endless]
        {
            assert_eq!(read(garbage.as_bytes(), rng), Err(Fault::Garbage));
        }
    }

    #[test]
    fn the_outcome_never_depends_on_how_the_bytes_arrive() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let messages: Vec<_> = (0..3).map(|_| "é\r\n".repeat(rng.usize(..9))).collect();
            let mut bytes: Vec<_> = messages.iter().flat_map(|it| frame(it)).collect();
            assert_eq!(read(&bytes, rng), Ok(messages.into_iter().map(Vec::from).collect()));
            let at = rng.usize(..bytes.len());
            bytes.splice(at..at + rng.usize(..2), [rng.choice(*b"09\r\n: \xff").unwrap()]);
            assert_eq!(read(&bytes, rng), read(&bytes, rng));
        }
    }
}
