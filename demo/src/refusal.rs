//! Why a file is not read as text.

use gtk::{gio, glib};

use crate::i18n::gettext;

#[derive(Debug)]
pub enum Refusal {
    NotAFile,
    /// It has more than this many bytes.
    TooLarge(u64),
    Undecodable,
}

impl Refusal {
    /// Goes by what is known before a file is opened, which for a pipe could wait for ever.
    pub fn check(is_ordinary: bool, size: u64, max_bytes: u64) -> Result<(), Self> {
        if !is_ordinary {
            Err(Self::NotAFile)
        } else if size > max_bytes {
            Err(Self::TooLarge(max_bytes))
        } else {
            Ok(())
        }
    }

    pub fn message(&self) -> String {
        match self {
            Self::NotAFile => gettext("This is not an ordinary file."),
            Self::TooLarge(max_bytes) => gettext("The file is larger than {size}.")
                .replace("{size}", &glib::format_size(*max_bytes)),
            Self::Undecodable => {
                gettext("This is not a text file, or its encoding is unknown. Save it as UTF-8.")
            }
        }
    }
}

impl From<Refusal> for glib::Error {
    fn from(refusal: Refusal) -> Self {
        Self::new(gio::IOErrorEnum::Failed, &refusal.message())
    }
}
