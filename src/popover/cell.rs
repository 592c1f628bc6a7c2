//! The widget in a row.

use std::cell::RefCell;

use gtk::{glib, pango, prelude::*, subclass::prelude::*};

use crate::{
    gobject::builder,
    gobject::{accessors, interfaces::MaybeAccessible, set_safely},
    source::virtual_methods::Padding,
};

mod imp {
    use super::*;

    #[repr(C)]
    pub struct CellClass {
        parent_class: gtk::ffi::GtkBoxClass,
        padding: Padding,
    }

    // SAFETY: the struct is `repr(C)` and starts with the parent's class.
    unsafe impl ClassStruct for CellClass {
        type Type = Cell;
    }

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::Cell, ext_trait = Generated)]
    pub struct Cell {
        #[property(get, set, nullable)]
        item: RefCell<Option<glib::Object>>,
        #[property(get, set = |imp: &Self, text: Option<String>| { imp.text.replace(text.unwrap_or_default()); })]
        text: RefCell<String>,
        #[property(get, set, nullable)]
        highlight: RefCell<Option<pango::AttrList>>,
        #[property(get, set = |imp: &Self, text: Option<String>| { imp.filter.replace(text.unwrap_or_default()); })]
        filter: RefCell<String>,
        #[property(get, set, nullable)]
        keyword: RefCell<Option<String>>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Cell {
        const NAME: &str = "AutocompleteCell";
        type Type = super::Cell;
        type ParentType = gtk::Box;
        type Class = CellClass;

        fn class_init(class: &mut CellClass) {
            class.set_css_name("autocompletecell");
        }
    }

    #[glib::derived_properties]
    impl ObjectImpl for Cell {
        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            set_safely(&*self.obj(), spec, value, |value| {
                self.derived_set_property(id, value, spec)
            });
        }
    }
    impl WidgetImpl for Cell {}
    impl BoxImpl for Cell {}
}

glib::wrapper! {
    /// The contents of one row: a box that knows its item.
    ///
    /// The file `person.ui` describes the cell type `person`, as a `Cell` or a subclass with the
    /// id `person`. Its children bind to its properties, such as `item` and `text`. Cells
    /// are reused, so those change while the cell lives.
    ///
    /// # CSS nodes
    ///
    /// One node, `autocompletecell`.
    #[doc(alias = "AutocompleteCell")]
    pub struct Cell(ObjectSubclass<imp::Cell>)
        @extends gtk::Box, gtk::Widget,
        @implements MaybeAccessible, gtk::Buildable, gtk::ConstraintTarget, gtk::Orientable;
}

/// The properties of a [`Cell`] and its subclasses. The list sets them.
pub trait CellExt: IsA<Cell> {
    accessors! {
        /// The object that the row stands for. `None` while the cell is not in use.
        #[doc(alias = "autocomplete_cell_get_item")]
        "item": item -> Option<glib::Object>
            => connect_item_notify;
        /// The item's text on one line, or the label of an [`Item`](crate::Item).
        #[doc(alias = "autocomplete_cell_get_text")]
        "text": text -> glib::GString
            => connect_text_notify;
        /// Pango attributes that embolden the matched letters of `text`.
        #[doc(alias = "autocomplete_cell_get_highlight")]
        "highlight": highlight -> Option<pango::AttrList>
            => connect_highlight_notify;
        /// What was typed, without the marker.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_cell_get_filter")]
        "filter": filter -> glib::GString
            => connect_filter_notify;
        /// The keyword that has matched, if the item was found by one.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_cell_get_keyword")]
        "keyword": keyword -> Option<glib::GString>
            => connect_keyword_notify;
    }
}

impl<T: IsA<Cell>> CellExt for T {}

/// Implemented by subclasses of [`Cell`].
pub trait CellImpl: BoxImpl + ObjectSubclass<Type: IsA<Cell>> {}

// SAFETY: the class adds no virtual method.
unsafe impl<T: CellImpl> IsSubclassable<T> for Cell {}

impl Cell {
    /// No object, for an argument that takes any subclass.
    ///
    /// Since 1.2.
    pub const NONE: Option<&'static Self> = None;
}

builder! { CellBuilder for Cell; }
