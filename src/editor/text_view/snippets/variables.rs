//! The values of a snippet's variables.

use std::{ffi::OsStr, path::PathBuf};

use gtk::glib;

use crate::{gobject::Attachment, text::characters::is_word_char};

/// The file that a buffer shows, where a source knows it.
pub(crate) static BUFFER_PATH: Attachment<PathBuf> = Attachment::new("autocomplete-path");

const DATES: [(&str, &str); 12] = [
    ("YEAR", "%Y"),
    ("YEAR_SHORT", "%y"),
    ("MONTH", "%m"),
    ("MONTH_NAME", "%B"),
    ("MONTH_NAME_SHORT", "%b"),
    ("DATE", "%d"),
    ("DAY_NAME", "%A"),
    ("DAY_NAME_SHORT", "%a"),
    ("HOUR", "%H"),
    ("MINUTE", "%M"),
    ("SECOND", "%S"),
    ("SECONDS_UNIX", "%s"),
];

/// For a snippet that goes in at `at`, in `line`. `None` if there is no such variable.
pub(super) fn value(name: &str, at: &gtk::TextIter, line: &str) -> Option<String> {
    if let Some((_, format)) = DATES.iter().find(|it| name.strip_prefix("CURRENT_") == Some(it.0)) {
        return Some(glib::DateTime::now_local().ok()?.format(format).ok()?.into());
    }
    let path = BUFFER_PATH.get(&at.buffer()).unwrap_or_default();
    let text = |part: Option<&OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
    Some(match name {
        "TM_SELECTED_TEXT" | "CLIPBOARD" => String::new(),
        "TM_CURRENT_LINE" => line.into(),
        "TM_CURRENT_WORD" => {
            line.chars().skip(at.line_offset() as usize).take_while(|c| is_word_char(*c)).collect()
        }
        "TM_LINE_INDEX" => at.line().to_string(),
        "TM_LINE_NUMBER" => (at.line() + 1).to_string(),
        "TM_FILENAME" => text(path.file_name()),
        "TM_FILENAME_BASE" => text(path.file_stem()),
        "TM_DIRECTORY" => text(path.parent().map(AsRef::as_ref)),
        "TM_FILEPATH" => text(Some(path.as_ref())),
        "UUID" => glib::uuid_string_random().into(),
        _ => return None,
    })
}
