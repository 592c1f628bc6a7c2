//! Opening and saving, so that a file keeps its encoding and line ends and no text is lost.

use std::ffi::CStr;

use adw::{ResponseAppearance, subclass::prelude::*};
use gettextrs::gettext;
use gtk::{gio, glib};
use sourceview5::{
    Encoding, FileLoader, FileSaver, FileSaverError, FileSaverFlags, ffi, prelude::*,
};

use super::EditorPage;
use crate::{dialogs, refusal::Refusal};

const MAX_BYTES: u64 = 20_000_000;
const PRIORITY: glib::Priority = glib::Priority::DEFAULT;

/// sourceview5 does not bind the function for this.
fn set_charset(loader: &FileLoader, charset: &CStr) {
    // SAFETY: the encoding is static, and the loader copies the list.
    unsafe {
        let encoding = ffi::gtk_source_encoding_get_from_charset(charset.as_ptr());
        let mut list =
            glib::ffi::GSList { data: encoding.cast_mut().cast(), next: std::ptr::null_mut() };
        ffi::gtk_source_file_loader_set_candidate_encodings(loader.as_ptr(), &mut list);
    }
}

/// Reads `file` into `buffer`. Returns its first bytes.
async fn load(
    file: &sourceview5::File,
    location: &gio::File,
    buffer: &sourceview5::Buffer,
) -> Result<Vec<u8>, glib::Error> {
    let info = location
        .query_info_future("standard::type,standard::size", gio::FileQueryInfoFlags::NONE, PRIORITY)
        .await?;
    Refusal::check(info.file_type() == gio::FileType::Regular, info.size() as u64, MAX_BYTES)?;
    // The loader would guess from the first block alone, and forget the byte order of UTF-16.
    let (bytes, _) = location.load_contents_future().await?;
    let charset = match bytes[..] {
        [0xff, 0xfe, ..] => c"UTF-16LE",
        [0xfe, 0xff, ..] => c"UTF-16BE",
        _ if bytes.contains(&0) => return Err(Refusal::Binary.into()),
        _ if str::from_utf8(&bytes).is_ok() => c"UTF-8",
        _ => c"ISO-8859-1",
    };
    let loader = FileLoader::new(buffer, file);
    set_charset(&loader, charset);
    loader.load_future(PRIORITY).0.await?;
    Ok(bytes[..bytes.len().min(4096)].to_vec())
}

impl EditorPage {
    pub fn is_modified(&self) -> bool {
        self.imp().buffer().is_modified()
    }

    /// Asks what to do with unsaved text, and does it.
    pub async fn may_drop_text(&self) -> bool {
        if !self.is_modified() {
            return true;
        }
        // Translators: {name} is the name of a file.
        let body = gettext("“{name}” has changes that are not saved.")
            .replace("{name}", &self.imp().name());
        let choices = [
            ("cancel", gettext("_Cancel"), ResponseAppearance::Default),
            ("discard", gettext("_Discard"), ResponseAppearance::Destructive),
            ("save", gettext("_Save"), ResponseAppearance::Suggested),
        ];
        match dialogs::ask(self, &gettext("Save Changes?"), &body, &choices).await.as_str() {
            "save" => self.save(false).await,
            answer => answer == "discard",
        }
    }

    pub async fn choose_and_open(&self) {
        if let Some(file) =
            dialogs::choose_file(self, &gettext("Open File"), gtk::FileChooserAction::Open).await
        {
            self.open(&file).await;
        }
    }

    /// The present text stays until the file has been read. A file that does not exist opens empty.
    pub async fn open(&self, location: &gio::File) {
        let file = sourceview5::File::builder().location(location).build();
        let buffer = sourceview5::Buffer::builder().implicit_trailing_newline(false).build();
        let start = match load(&file, location, &buffer).await {
            Ok(start) => start,
            Err(error) if error.matches(gio::IOErrorEnum::NotFound) => Vec::new(),
            Err(error) => {
                return dialogs::tell(self, &gettext("Cannot Open the File"), error.message())
                    .await;
            }
        };
        if self.may_drop_text().await {
            let name = location.basename();
            let (content_type, _) = gio::content_type_guess(name.as_ref(), Some(&start[..]));
            let language =
                sourceview5::LanguageManager::default().guess_language(name, Some(&content_type));
            let id = language.map(|language| language.id());
            let id = id.as_deref().map(|id| match id {
                "python" => "python3",
                "chdr" => "c",
                id => id,
            });
            // After a byte-order mark, which has to stay first.
            buffer.place_cursor(
                &buffer.iter_at_offset(i32::from(buffer.start_iter().char() == '\u{feff}')),
            );
            self.imp().show(&buffer, file, id);
            self.imp().view.grab_focus();
        }
    }

    /// Returns whether the text was saved.
    pub async fn save(&self, ask_where: bool) -> bool {
        let imp = self.imp();
        let (buffer, file) = (imp.buffer(), imp.file.borrow().clone());
        let mut target = file.property::<Option<gio::File>>("location").filter(|_| !ask_where);
        if target.is_none() {
            target =
                dialogs::choose_file(self, &gettext("Save File"), gtk::FileChooserAction::Save)
                    .await;
        }
        let Some(target) = target else { return false };
        let (mut flags, mut as_utf8) = (FileSaverFlags::NONE, false);
        loop {
            let saver = FileSaver::with_target(&buffer, &file, &target);
            saver.set_flags(flags);
            if as_utf8 {
                saver.set_encoding(Some(&Encoding::utf8()));
            }
            // What is typed during the save would count as saved.
            imp.view.set_editable(false);
            let result = saver.save_future(PRIORITY).0.await;
            imp.view.set_editable(true);
            imp.update_title();
            let Err(error) = result else { return true };

            let heading = gettext("Cannot Save the File");
            let (body, remedy) = if error.matches(FileSaverError::ExternallyModified) {
                flags |= FileSaverFlags::IGNORE_MODIFICATION_TIME;
                (gettext("Another program has changed the file."), gettext("_Overwrite"))
            } else if error.matches(gio::IOErrorEnum::InvalidData) && !as_utf8 {
                as_utf8 = true;
                (
                    gettext("The file’s encoding lacks some of the characters."),
                    gettext("Save as _UTF-8"),
                )
            } else {
                dialogs::tell(self, &heading, error.message()).await;
                return false;
            };
            let choices = [
                ("cancel", gettext("_Cancel"), ResponseAppearance::Default),
                ("retry", remedy, ResponseAppearance::Destructive),
            ];
            if dialogs::ask(self, &heading, &body, &choices).await != "retry" {
                return false;
            }
        }
    }
}
