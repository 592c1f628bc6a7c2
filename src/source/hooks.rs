//! What only the library's own sources can do.

use std::{ops::Range, rc::Rc};

use gtk::{gio, glib};

use crate::{
    source::{context::Context, trigger::Trigger, virtual_methods::Method},
    text::plan::Order,
};

/// What a source knows of the typed word.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "lsp"), allow(dead_code))]
pub(crate) enum Typed {
    /// It knows no more than its list shows.
    #[default]
    Unknown,
    /// The word needs this item, even if it is the item's whole name.
    Unfinished,
    /// The word may be all that the user wants.
    MaybeFinished,
}

/// A key for what a source shows beside the list, such as a signature.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum HintKey {
    Show,
    Dismiss,
}

/// An app's source has none.
impl Hooks for () {}

/// What the library's own sources and the flow tell each other, beyond the virtual methods.
pub(crate) trait Hooks {
    /// For a source that forwards its methods: whether this one ends at the default.
    fn inherits(&self, _method: Method) -> Option<bool> {
        None
    }

    /// Learns of a run that has its filter, or that the flow has stopped. It must emit no signal.
    fn note_run(&self, _context: Option<&Context>) {}

    /// Emits the signals that are due since the last call.
    fn announce(&self) {}

    /// A rank for each position of `list`, to order equal scores by.
    fn ties(&self, _context: &Context, _list: &gio::ListModel) -> Option<Rc<[u32]>> {
        None
    }

    /// Overrules the source's `case-matching`.
    fn ignores_case(&self) -> bool {
        false
    }

    /// Does a slice of what a first list would otherwise have to wait for, while `widget` has the
    /// focus and nobody types. Returns whether there is more to do.
    fn warm_up(&self, _widget: &gtk::Widget) -> bool {
        false
    }

    /// Whether the source stays out of markers' queries, and leaves out what others list.
    fn gives_way(&self) -> bool {
        false
    }

    /// For a source that gives way: where `list` has the item with this text.
    fn position_of(&self, _list: &gio::ListModel, _text: &str) -> Option<u32> {
        None
    }

    /// Whether Enter may take a match of this `score` unasked, if `preselect-score` allows it.
    fn may_preselect(&self, _score: f64, _context: &Context, _item: &glib::Object) -> bool {
        true
    }

    /// A score that is enough for ghost text, even if `preselect-score` asks for more.
    fn ghost_score(&self) -> f64 {
        f64::INFINITY
    }

    /// What the typed word is, beside the `item` that Enter would take unasked.
    fn judge_word(&self, _context: &Context, _item: &glib::Object) -> Typed {
        Typed::Unknown
    }

    /// The rank of the match to preselect, if any.
    fn preselected(&self, _context: &Context) -> Option<u32> {
        Some(0)
    }

    /// Whether other sources complete inside its marker's query too, as they do after a dot in code.
    fn shares_query(&self) -> bool {
        false
    }

    /// Texts of `list` whose scores are to be raised, each with its bonus.
    fn bonuses(&self, _context: &Context, _list: &gio::ListModel) -> Vec<(String, f64)> {
        Vec::new()
    }

    /// The object that goes in for `item` at `range`, if that is another.
    fn stand_in(
        &self,
        _context: &Context,
        _item: &glib::Object,
        _range: Range<i32>,
    ) -> Option<glib::Object> {
        None
    }

    /// Adds how the source writes the item with this `name` into the text.
    fn add_to_order(
        &self,
        _order: &mut Order,
        _context: &Context,
        _trigger: &Trigger,
        _name: &str,
    ) {
    }

    /// Learns that one of its items has been accepted or kept.
    fn taken(&self, _item: &glib::Object) {}

    /// Returns whether it has used a key that the list has left.
    fn press(&self, _widget: &gtk::Widget, _key: HintKey) -> bool {
        false
    }

    /// Learns that the source no longer completes in `widget`.
    fn leave(&self, _widget: &gtk::Widget) {}

    /// The item that `filter` names exactly, if `character` closes such a name.
    fn closed_by(&self, _character: char, _filter: &str) -> Option<glib::Object> {
        None
    }
}
