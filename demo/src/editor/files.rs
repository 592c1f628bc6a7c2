//! Reads and writes a text file, with GtkSourceView's loader and saver.

use gtk::{gio, glib};
use sourceview5::{FileLoader, FileSaver, FileSaverFlags, prelude::*};

use crate::refusal::Refusal;

const MAX_BYTES: u64 = 20_000_000;
const MARK: &str = "\u{feff}";

/// Where a text is from, and how it is stored there.
#[derive(Clone, Default)]
pub struct Origin {
    /// Its location, encoding and line ends.
    stored: sourceview5::File,
    /// The loader leaves UTF-8's byte-order mark in the text, where typing could get before it.
    has_mark: bool,
    /// The file's entity tag when it was last read or written, if it was there.
    version: Option<glib::GString>,
}

async fn info_of(file: &gio::File) -> Result<gio::FileInfo, glib::Error> {
    let attributes = "standard::type,standard::size,etag::value";
    file.query_info_future(attributes, gio::FileQueryInfoFlags::NONE, glib::Priority::DEFAULT).await
}

fn new_buffer() -> sourceview5::Buffer {
    sourceview5::Buffer::builder().implicit_trailing_newline(false).build()
}

pub fn text_of(buffer: &sourceview5::Buffer) -> glib::GString {
    buffer.text(&buffer.start_iter(), &buffer.end_iter(), true)
}

impl Origin {
    pub fn file(&self) -> Option<gio::File> {
        self.stored.property("location")
    }

    /// A file that does not exist reads as empty.
    pub async fn read(file: &gio::File) -> Result<(sourceview5::Buffer, Self), glib::Error> {
        let (buffer, mut origin) = (new_buffer(), Self::default());
        origin.stored.set_location(Some(file));
        let info = match info_of(file).await {
            Err(error) if error.matches(gio::IOErrorEnum::NotFound) => return Ok((buffer, origin)),
            other => other?,
        };
        Refusal::check(info.file_type() == gio::FileType::Regular, info.size() as u64, MAX_BYTES)?;
        let loader = FileLoader::new(&buffer, &origin.stored);
        if let Err(error) = loader.load_future(glib::Priority::DEFAULT).0.await {
            let is_undecodable = error.is::<sourceview5::FileLoaderError>();
            return Err(if is_undecodable { Refusal::Undecodable.into() } else { error });
        }
        if let Some(text) = text_of(&buffer).strip_prefix(MARK) {
            buffer.set_text(text);
            origin.has_mark = true;
        }
        buffer.set_modified(false);
        buffer.place_cursor(&buffer.start_iter());
        origin.version = info.etag();
        Ok((buffer, origin))
    }

    /// Whether another program has changed `file`, or has made it.
    pub async fn is_outdated(&self, file: &gio::File) -> bool {
        info_of(file).await.is_ok_and(|info| info.etag() != self.version)
    }

    /// Puts `text` into `file`, which stays as it was if that fails.
    pub async fn write(
        &mut self,
        text: &str,
        file: &gio::File,
        in_utf8: bool,
    ) -> Result<(), glib::Error> {
        // The saver garbles a paragraph separator, which it takes for one more kind of line end.
        let (copy, mark) = (new_buffer(), if self.has_mark { MARK } else { "" });
        copy.set_text(&format!("{mark}{}", text.replace('\u{2029}', "\n")));
        let saver = FileSaver::with_target(&copy, &self.stored, file);
        saver.set_flags(FileSaverFlags::IGNORE_MODIFICATION_TIME);
        if in_utf8 {
            saver.set_encoding(Some(&sourceview5::Encoding::utf8()));
        }
        saver.save_future(glib::Priority::DEFAULT).0.await?;
        self.version = info_of(file).await.ok().and_then(|info| info.etag());
        Ok(())
    }
}
