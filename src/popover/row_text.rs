//! The text of a built-in row.
//!
//! A label asks for a new size whenever a letter turns bold, and GTK then lays out the list and its
//! window again. A GtkInscription never asks, so this widget does that for it, and only when needed.

use std::cell::{Cell, OnceCell};

use gtk::{InscriptionOverflow, glib, pango, prelude::*, subclass::prelude::*};

use crate::{editor::accessible, gobject::interfaces::MaybeAccessible};

/// How many characters stay before the match when the start of a text is left out.
const LEAD: usize = 4;

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct RowText {
        pub inscription: gtk::Inscription,
        /// The whole text with its highlight, of which the inscription may show only a part.
        pub layout: OnceCell<pango::Layout>,
        /// The width and the height that it has last asked for.
        pub asked: Cell<(i32, i32)>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for RowText {
        const NAME: &str = "AutocompleteRowText";
        type Type = super::RowText;
        type ParentType = gtk::Widget;
    }

    impl ObjectImpl for RowText {
        fn constructed(&self) {
            self.parent_constructed();
            self.inscription.set_min_chars(0);
            self.inscription.set_min_lines(0);
            // GTK 4.8 does not mirror an inscription's alignment, and later versions do.
            self.inscription.set_direction(gtk::TextDirection::Ltr);
            self.inscription.set_parent(&*self.obj());
            self.obj().set_valign(gtk::Align::Center);
        }

        fn dispose(&self) {
            // An inscription never frees its attributes.
            self.inscription.set_attributes(None);
            self.inscription.unparent();
        }
    }

    impl WidgetImpl for RowText {
        fn measure(&self, orientation: gtk::Orientation, _: i32) -> (i32, i32, i32, i32) {
            let (width, height) = self.obj().layout().pixel_size();
            // Unless a keyword follows, there is room for a dozen letters to turn bold. It also sets
            // a detail apart.
            let spare = if self.obj().hexpands() { height } else { 0 };
            self.asked.set((width + spare, height));
            match orientation {
                gtk::Orientation::Horizontal => (0, width + spare, -1, -1),
                _ => (height, height, -1, -1),
            }
        }

        fn size_allocate(&self, width: i32, height: i32, _: i32) {
            self.obj().inscribe(width);
            self.inscription.allocate(width, height, -1, None);
        }
    }
}

glib::wrapper! {
    pub struct RowText(ObjectSubclass<imp::RowText>)
        @extends gtk::Widget, @implements MaybeAccessible, gtk::Buildable, gtk::ConstraintTarget;
}

/// The byte at which the match starts.
fn first_bold(highlight: &pango::AttrList) -> Option<usize> {
    let bold =
        highlight.attributes().into_iter().filter(|it| it.type_() == pango::AttrType::Weight);
    bold.map(|it| it.start_index() as usize).min()
}

impl RowText {
    fn layout(&self) -> pango::Layout {
        self.imp().layout.get_or_init(|| self.create_pango_layout(None)).clone()
    }

    pub fn show_text(&self, text: &str, highlight: &pango::AttrList) {
        let (layout, asked) = (self.layout(), self.imp().asked.get());
        let is_new = layout.text() != text;
        if is_new {
            layout.set_text(text);
            accessible::set_name(self.imp().inscription.upcast_ref(), text);
        }
        layout.set_attributes(Some(highlight));
        if is_new || layout.pixel_size().0 > asked.0 || layout.pixel_size().1 != asked.1 {
            self.queue_resize();
        }
        self.inscribe(if is_new { i32::MAX } else { self.width() });
    }

    /// Shows a keyword right after the text.
    pub fn show_keyword(&self, keyword: Option<&str>) {
        let Some(cell) = self.parent().and_downcast::<gtk::Box>() else { return };
        let label = self.next_sibling().filter(|it| it.has_css_class("keyword"));
        self.set_hexpand(keyword.is_none());
        match (keyword, label.and_downcast::<gtk::Label>()) {
            (Some(keyword), Some(label)) => label.set_text(keyword),
            (Some(keyword), None) => {
                let label =
                    gtk::Label::builder().label(keyword).css_classes(["keyword", "dim-label"]);
                let label = label.ellipsize(pango::EllipsizeMode::End).max_width_chars(24);
                cell.insert_child_after(&label.margin_end(12).build(), Some(self));
            }
            (None, Some(label)) => cell.remove(&label),
            (None, None) => (),
        }
    }

    /// Keeps the match and the end in sight within `room` pixels. Paths and addresses differ at
    /// their ends.
    fn inscribe(&self, room: i32) {
        let (layout, inscription) = (self.layout(), &self.imp().inscription);
        let mut text = layout.text().to_string();
        let highlight = layout.attributes().and_then(|it| it.copy()).unwrap_or_default();
        let mut overflow = InscriptionOverflow::EllipsizeMiddle;
        if room < i32::MAX && layout.pixel_size().0 > room {
            let matched = first_bold(&highlight).unwrap_or(0);
            let (before, after) = text.split_at_checked(matched).unwrap_or(("", &text));
            let width = |text: &str| self.create_pango_layout(Some(text)).pixel_size().0;
            let is_late = width(before) >= room / 4;
            if is_late && width(after) < room * 4 / 5 {
                overflow = InscriptionOverflow::EllipsizeStart;
            } else if is_late {
                let start = before.char_indices().rev().nth(LEAD - 1).map_or(0, |(at, _)| at);
                highlight.update(0, start as i32, '…'.len_utf8() as i32);
                text.replace_range(..start, "…");
            }
        }
        // Pango mirrors the alignment of a right-to-left text, which is to follow the row instead.
        let is_mirrored = pango::find_base_dir(&text) == pango::Direction::Rtl;
        let is_right = self.direction() == gtk::TextDirection::Rtl;
        inscription.set_xalign(f32::from(is_right != is_mirrored));
        inscription.set_text_overflow(overflow);
        inscription.set_text(Some(&text));
        inscription.set_attributes(Some(&highlight));
    }
}
