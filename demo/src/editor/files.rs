//! Reads and writes a text file.

use gtk::{gio, glib, prelude::*};

use super::format::Format;
use crate::refusal::Refusal;

const MAX_BYTES: u64 = 20_000_000;

/// Where a text is from, and how it is stored there.
#[derive(Clone, Default)]
pub struct Origin {
    pub file: Option<gio::File>,
    pub format: Format,
    /// Tells whether another program has changed the file since it was read or written.
    pub version: Option<glib::GString>,
}

/// A file that does not exist reads as empty.
pub async fn read(file: &gio::File) -> Result<(String, Origin), glib::Error> {
    let (attributes, flags) = ("standard::type,standard::size", gio::FileQueryInfoFlags::NONE);
    let origin = Origin { file: Some(file.clone()), ..Origin::default() };
    let info = match file.query_info_future(attributes, flags, glib::Priority::DEFAULT).await {
        Err(error) if error.matches(gio::IOErrorEnum::NotFound) => {
            return Ok((String::new(), origin));
        }
        other => other?,
    };
    Refusal::check(info.file_type() == gio::FileType::Regular, info.size() as u64, MAX_BYTES)?;
    let (bytes, version) = file.load_contents_future().await?;
    let (text, format) = Format::decode(&bytes)?;
    Ok((text, Origin { format, version, ..origin }))
}

/// Replaces the file in one step, unless it is no longer at `version`. Returns its new version.
pub async fn write(
    file: &gio::File,
    bytes: Vec<u8>,
    version: Option<&str>,
) -> Result<Option<glib::GString>, glib::Error> {
    let written = file.replace_contents_future(bytes, version, false, gio::FileCreateFlags::NONE);
    written.await.map(|(_, version)| version).map_err(|(_, error)| error)
}
