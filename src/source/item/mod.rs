//! A ready-made object to complete.

mod edited;
mod edits;

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    pin::Pin,
};

pub(crate) use edited::EditedItems;
pub(crate) use edits::ItemEdits;
use gtk::{gdk, gio, glib, pango, prelude::*, subclass::prelude::*};

use crate::{
    gobject::builder,
    gobject::{MainThread, set_safely, strings::without_nul},
    source::context::Context,
};

/// Works out the edits of an item for the range that it is taken for.
type FindEdits = fn(&Item, &Context, &Range<i32>) -> ItemEdits;

type PromisedEdits = Pin<Box<dyn Future<Output = ItemEdits>>>;

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::Item)]
    pub struct Item {
        /// The text that is matched. It never changes, so an index of it stays true.
        #[doc(alias = "autocomplete_item_get_key")]
        #[property(get, construct_only, default = Some(""), set = |imp: &Self, key: Option<String>| {
            imp.key.replace(key.unwrap_or_default());
        })]
        key: RefCell<String>,
        /// More texts to match, such as a person's name beside their handle. The best score
        /// counts, and the key wins a tie.
        #[doc(alias = "autocomplete_item_get_keywords")]
        #[doc(alias = "autocomplete_item_set_keywords")]
        #[property(get, set = |imp: &Self, keywords| {
            if imp.keywords.replace(keywords) != *imp.keywords.borrow() && imp.keywords_read.take() {
                edited::note(imp.obj().handle());
            }
        })]
        pub(super) keywords: RefCell<Vec<String>>,
        pub(super) keywords_read: Cell<bool>,
        /// The text that is shown, if that is not the key.
        #[doc(alias = "autocomplete_item_get_label")]
        #[doc(alias = "autocomplete_item_set_label")]
        #[property(get, set, nullable)]
        label: RefCell<Option<String>>,
        /// A few dimmed words at the end of the row.
        #[doc(alias = "autocomplete_item_get_detail")]
        #[doc(alias = "autocomplete_item_set_detail")]
        #[property(get, set, nullable)]
        detail: RefCell<Option<String>>,
        /// An icon at the start of the row.
        #[doc(alias = "autocomplete_item_get_icon")]
        #[doc(alias = "autocomplete_item_set_icon")]
        #[property(get, set, nullable)]
        icon: RefCell<Option<gio::Icon>>,
        /// A picture at the start of the row, such as an avatar.
        #[doc(alias = "autocomplete_item_get_paintable")]
        #[doc(alias = "autocomplete_item_set_paintable")]
        #[property(get, set, nullable)]
        paintable: RefCell<Option<gdk::Paintable>>,
        /// The text that is inserted. Without it that is the label, or else the key.
        #[doc(alias = "autocomplete_item_get_insert_text")]
        #[doc(alias = "autocomplete_item_set_insert_text")]
        #[property(get, set, nullable)]
        insert_text: RefCell<Option<String>>,
        /// Where the caret goes, in characters from the start of the inserted text. A negative
        /// number, as by default, means the end.
        #[doc(alias = "autocomplete_item_get_caret_offset")]
        #[doc(alias = "autocomplete_item_set_caret_offset")]
        #[property(get, set, construct, default = -1)]
        caret_offset: Cell<i32>,
        /// Typing one of these characters accepts the selected item first.
        #[doc(alias = "autocomplete_item_get_commit_characters")]
        #[doc(alias = "autocomplete_item_set_commit_characters")]
        #[property(get, set, nullable)]
        commit_characters: RefCell<Option<String>>,
        /// Plain text for the details pane. It may be set while the item is showing.
        #[doc(alias = "autocomplete_item_get_documentation")]
        #[doc(alias = "autocomplete_item_set_documentation")]
        #[property(get, set, nullable)]
        documentation: RefCell<Option<String>>,
        /// Pango attributes for the documentation, such as bold or monospace ranges.
        #[doc(alias = "autocomplete_item_get_documentation_attributes")]
        #[doc(alias = "autocomplete_item_set_documentation_attributes")]
        #[property(get, set, nullable)]
        documentation_attributes: RefCell<Option<pango::AttrList>>,
        /// Whether the row is struck through. False by default.
        #[doc(alias = "autocomplete_item_get_deprecated")]
        #[doc(alias = "autocomplete_item_set_deprecated")]
        #[property(get, set)]
        deprecated: Cell<bool>,
        /// A snippet in the syntax of the Language Server Protocol, such as `f(${1:a})$0`. In a
        /// text view, it is expanded in place of the inserted text.
        #[doc(alias = "autocomplete_item_get_snippet")]
        #[doc(alias = "autocomplete_item_set_snippet")]
        #[property(get, set, nullable)]
        snippet: RefCell<Option<String>>,
        /// Whether the sources are asked again at the caret once it has been accepted. No closing
        /// text is added then, so its text has to end as it needs to, as `status ` or `work/` does.
        /// False by default.
        ///
        /// Since 1.2.
        #[doc(alias = "autocomplete_item_get_continues")]
        #[doc(alias = "autocomplete_item_set_continues")]
        #[property(get, set)]
        continues: Cell<bool>,
        /// Any string of the app's. Accepting the item then makes a [`Token`](crate::Token) with this id,
        /// and a history knows the item by it.
        ///
        /// Since 1.2.
        #[doc(alias = "autocomplete_item_get_token_id")]
        #[doc(alias = "autocomplete_item_set_token_id")]
        #[property(get, nullable, set = |imp: &Self, id| {
            if imp.token_id.replace(id) != *imp.token_id.borrow() && imp.keywords_read.take() {
                edited::note(imp.obj().handle());
            }
        })]
        token_id: RefCell<Option<String>>,
        /// If false, the row is dimmed, the arrows pass it, and nothing takes it. True by default.
        ///
        /// Since 1.2.
        #[property(name = "sensitive", type = bool, default = true, get = |imp: &Self| !imp.is_dimmed.get(), set = |imp: &Self, sensitive: bool| imp.is_dimmed.set(!sensitive))]
        is_dimmed: Cell<bool>,
        /// A word for what it is. A language server's items have the protocol's name in lower case with
        /// hyphens, such as `enum-member`.
        ///
        /// Since 1.2.
        #[doc(alias = "autocomplete_item_get_kind")]
        #[doc(alias = "autocomplete_item_set_kind")]
        #[property(get, set, nullable)]
        kind: RefCell<Option<String>>,
        /// Any object of the app's, such as the person that the item stands for.
        #[doc(alias = "autocomplete_item_get_data")]
        #[doc(alias = "autocomplete_item_set_data")]
        #[property(get, set, nullable)]
        data: RefCell<Option<glib::Object>>,
        pub(super) edits: RefCell<ItemEdits>,
        pub(super) find_edits: Cell<Option<FindEdits>>,
        pub(super) promised: MainThread<Cell<Option<PromisedEdits>>>,
        pub(super) keeps_indentation: Cell<bool>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Item {
        const NAME: &str = "AutocompleteItem";
        type Type = super::Item;
    }

    #[glib::derived_properties]
    impl ObjectImpl for Item {
        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            set_safely(&*self.obj(), spec, value, |value| {
                self.derived_set_property(id, value, spec)
            });
        }
    }
}

glib::wrapper! {
    /// A candidate with a built-in row: a picture, a label, a detail and documentation.
    ///
    /// ```
    /// let arrow = gtk_autocomplete::Item::new("arrow");
    /// arrow.set_label(Some("→"));
    /// ```
    #[doc(alias = "AutocompleteItem")]
    pub struct Item(ObjectSubclass<imp::Item>);
}

impl Item {
    /// Makes an item that matches, shows and inserts `key`.
    #[doc(alias = "autocomplete_item_new")]
    pub fn new(key: &str) -> Self {
        glib::Object::builder().property("key", without_nul(key)).build()
    }

    /// Has the item replace a range of its own, in place of the typed word. The offsets are those
    /// of the text as it was in the context. What is typed after that is replaced as well.
    #[doc(alias = "autocomplete_item_set_range")]
    pub fn set_range(&self, context: &Context, range: Range<i32>) {
        self.imp().edits.borrow_mut().set_range(context, range);
    }

    /// Has the item make a further edit when it is accepted, such as an import, in the same undo
    /// step. The offsets are those of the text as it was in the context. An edit that overlaps the
    /// item's range is left out.
    #[doc(alias = "autocomplete_item_add_edit")]
    pub fn add_edit(&self, context: &Context, range: Range<i32>, text: &str) {
        self.imp().edits.borrow_mut().add_edit(context, range, without_nul(text));
    }

    pub(crate) fn edits(&self, context: &Context, typed: &Range<i32>) -> ItemEdits {
        match self.imp().find_edits.get() {
            Some(find) => find(self, context, typed),
            None => self.imp().edits.borrow().clone(),
        }
    }

    /// For edits that take too long to work out for each item of a list.
    #[cfg(feature = "lsp")]
    pub(crate) fn find_edits_by(&self, find: FindEdits) {
        self.imp().find_edits.set(Some(find));
    }

    /// For edits that are known only after it has gone in.
    #[cfg(feature = "lsp")]
    pub(crate) fn promise_edits(&self, edits: impl Future<Output = ItemEdits> + 'static) {
        self.imp().promised.set(Some(Box::pin(edits)));
    }

    pub(crate) fn take_promised_edits(&self) -> Option<PromisedEdits> {
        self.imp().promised.take()
    }

    /// Whether the later lines of its snippet are indented like the first.
    pub(crate) fn is_indented(&self) -> bool {
        !self.imp().keeps_indentation.get()
    }

    #[cfg(feature = "lsp")]
    pub(crate) fn set_indented(&self, indented: bool) {
        self.imp().keeps_indentation.set(!indented);
    }

    /// Whether accepting it only puts text in place of the typed word.
    pub(crate) fn is_plain(&self) -> bool {
        self.snippet().is_none() && self.imp().edits.borrow().is_empty()
    }

    /// Lends the keywords to an index. `read` must not call the app.
    pub(crate) fn read_keywords<T>(&self, read: impl FnOnce(&[String]) -> T) -> T {
        self.imp().keywords_read.set(true);
        read(&self.imp().keywords.borrow())
    }

    /// What an index knows it by.
    pub(crate) fn handle(&self) -> usize {
        self.as_ptr() as usize
    }
}

builder! { ItemBuilder for Item;
    key: text;
    label: text;
    detail: text;
    icon: object(gio::Icon);
    paintable: object(gdk::Paintable);
    insert_text: text;
    caret_offset: value(i32);
    commit_characters: text;
    documentation: text;
    snippet: text;
    data: object(glib::Object);
    keywords: texts;
    continues: value(bool);
    token_id: text;
    sensitive: value(bool);
    kind: text;
    deprecated: value(bool);
    documentation_attributes: value(&pango::AttrList);
}
