//! Reads the names and keywords of emoji, which GTK ships from Unicode's CLDR.
//!
//! The format is private to GTK, and has changed once. Data in any other format is passed over,
//! which leaves the English names of the `emojis` crate.

use gtk::{gio, glib};

/// What one language calls one emoji.
pub(super) struct EmojiNames {
    /// The emoji, as [`bare`] gives it.
    pub emoji: String,
    pub name: String,
    pub keywords: Vec<String>,
}

/// An emoji without what only changes its look: skin tones and variation selectors.
pub(super) fn bare(emoji: impl IntoIterator<Item = char>) -> String {
    let is_look = |c: &char| matches!(c, '\0' | '\u{fe0f}' | '\u{1f3fb}'..='\u{1f3ff}');
    emoji.into_iter().filter(|c| !is_look(c)).collect()
}

/// The entries for English, and then those for the user's language if GTK has that.
pub(super) fn entries() -> impl Iterator<Item = EmojiNames> {
    let languages = glib::language_names().into_iter().map(String::from);
    let mut foreign = languages.take_while(|it| it != "C" && !it.starts_with("en"));
    let tables = [table("en"), foreign.find_map(|language| table(&language))];
    let entries = tables
        .into_iter()
        .flatten()
        .flat_map(|table| (0..table.n_children()).map(move |at| table.child_value(at)));
    entries.filter_map(|entry| names(&entry))
}

fn table(language: &str) -> Option<glib::Variant> {
    let (path, flags) =
        (format!("/org/gtk/libgtk/emoji/{language}.data"), gio::ResourceLookupFlags::NONE);
    let bytes = gio::resources_lookup_data(&path, flags).ok().or_else(|| {
        let folders = glib::system_data_dirs().into_iter().chain(["/usr/share".into()]);
        let mut files = folders.map(|it| it.join(format!("gtk-4.0/emoji/{language}.gresource")));
        // The bytes are copied, because they end with the resource.
        files.find_map(|it| {
            Some(glib::Bytes::from(&*gio::Resource::load(it).ok()?.lookup_data(&path, flags).ok()?))
        })
    })?;
    parse(&bytes)
}

/// The data does not say which format it has, but only the right one gives a sound first entry.
fn parse(bytes: &glib::Bytes) -> Option<glib::Variant> {
    let formats = ["a(aussasasu)", "a(ausasu)"].map(|format| glib::VariantTy::new(format).ok());
    let mut tables =
        formats.into_iter().flatten().map(|it| glib::Variant::from_bytes_with_type(bytes, it));
    tables.find(|table| {
        let first = table.try_child_value(0).filter(glib::Variant::is_normal_form);
        first.as_ref().and_then(names).is_some_and(|it| !it.name.is_empty() && !it.emoji.is_empty())
    })
}

fn names(entry: &glib::Variant) -> Option<EmojiNames> {
    let field = |at| entry.try_child_value(at);
    // The newer format has the English name and keywords, each followed by the translated ones.
    let (name, keywords) = match entry.n_children() {
        4 => (field(1)?, field(2)?),
        _ if field(2)?.str()?.is_empty() => (field(1)?, field(3)?),
        _ => (field(2)?, field(4)?),
    };
    let code_points = field(0)?.get::<Vec<u32>>()?.into_iter().filter_map(char::from_u32);
    Some(EmojiNames { emoji: bare(code_points), name: name.get()?, keywords: keywords.get()? })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_formats_are_read_and_anything_else_is_passed_over() {
        let bytes = |text| glib::Variant::parse(None, text).unwrap().data_as_bytes();
        for text in [
            "[([uint32 0x1f44d, 0], 'Daumen', ['gut'], uint32 1)]",
            "[([uint32 0x1f44d, 0x1f3fb], 'thumb', 'Daumen', ['good'], ['gut'], uint32 1)]",
        ] {
            let EmojiNames { emoji, name, keywords } =
                names(&parse(&bytes(text)).unwrap().child_value(0)).unwrap();
            assert_eq!((emoji, name, keywords), ("👍".into(), "Daumen".into(), vec!["gut".into()]));
        }
        for text in ["@as []", "['thumb']", "[('a', 1.5)]", "uint64 7"] {
            assert!(parse(&bytes(text)).is_none(), "{text}");
        }
    }
}
