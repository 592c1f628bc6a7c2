//! What is private. Views, entries, the History and language servers all ask here.
//!
//! | Text | Reaches |
//! |---|---|
//! | Of a widget for a password or a PIN, or of an entry that hides it | Nothing |
//! | Under an invisible tag | Only a language server, which needs the whole document |
//! | With the hint `PRIVATE` | No History |

use gtk::{InputHints, InputPurpose, glib, prelude::*};

use crate::{
    gobject::{Attachment, stretches},
    text::characters::OBJECT,
};

/// The views with a completion that have shown a buffer.
static VIEWS: Attachment<Vec<glib::WeakRef<gtk::TextView>>> = Attachment::new("autocomplete-views");

#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) enum Privacy {
    Public,
    /// It is completed, and nothing of it is remembered.
    Unrecorded,
    Secret,
}

impl Privacy {
    /// `widget` is a GtkTextView or a GtkText.
    pub fn of(widget: &impl IsA<gtk::Widget>) -> Self {
        let is_masked = widget.as_ref().is::<gtk::Text>() && !widget.property::<bool>("visibility");
        let purpose = widget.property("input-purpose");
        if is_masked || matches!(purpose, InputPurpose::Password | InputPurpose::Pin) {
            Self::Secret
        } else if widget.property::<InputHints>("input-hints").contains(InputHints::PRIVATE) {
            Self::Unrecorded
        } else {
            Self::Public
        }
    }
}

pub(super) fn views_of(buffer: &gtk::TextBuffer) -> impl Iterator<Item = gtk::TextView> {
    let known = VIEWS.get(buffer).into_iter().flatten().filter_map(|view| view.upgrade());
    // Asking a view that is being disposed for its buffer would make it a new one.
    known.filter(move |view| !view.in_destruction() && view.buffer() == *buffer)
}

/// Has the purpose of `view` count for its buffer, for as long as it shows that.
pub(super) fn note_view(view: &gtk::TextView) {
    let buffer = view.buffer();
    let views = views_of(&buffer).filter(|other| other != view).chain([view.clone()]);
    VIEWS.set(&buffer, Some(views.map(|view| view.downgrade()).collect()));
}

/// Whether any view shows `buffer` as a password or a PIN.
pub(crate) fn is_secret(buffer: &gtk::TextBuffer) -> bool {
    views_of(buffer).any(|view| Privacy::of(&view) == Privacy::Secret)
}

/// The text between two places as a source may read it. Each invisible character reads as U+FFFC,
/// so offsets hold and words end there.
pub(crate) fn public_text(start: &gtk::TextIter, end: &gtk::TextIter) -> String {
    let (text, mut tags) = (start.slice(end), Vec::new());
    start.buffer().tag_table().foreach(|tag| {
        if tag.is_invisible_set() {
            tags.push(tag.clone());
        }
    });
    if tags.is_empty() {
        return text.into();
    }
    tags.sort_by_key(TextTagExt::priority);
    let mut hidden = vec![false; text.len()];
    for tag in tags {
        for stretch in stretches(&tag, [*start, *end], true) {
            let [from, to] = [stretch.start, stretch.end].map(|at| (at - start.offset()) as usize);
            hidden[from..to].fill(tag.is_invisible());
        }
    }
    text.chars().zip(hidden).map(|(c, is_hidden)| if is_hidden { OBJECT } else { c }).collect()
}
