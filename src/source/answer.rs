//! What a source answers beside its list, and the few calls that are about its life.
//!
//! An app's source has the seven virtual methods and the default [`Answer`]. A ready-made source
//! says more, but only through that value, so the flow never asks which source it has before it.

use std::rc::Rc;

use gtk::{gio, glib};

use super::context::Context;
use crate::text::plan::{Capitals, Frame};

/// What a source says of one word. The default says nothing.
#[derive(Clone, Default)]
pub(crate) struct Answer {
    /// A rank for each position of the list, to order equal scores by.
    pub ties: Option<Rc<[u32]>>,
    /// Texts of the list whose scores are to be raised, each with its bonus.
    pub bonuses: Vec<(String, f64)>,

    /// The source stays out of markers' queries, and leaves out what others list.
    pub gives_way: bool,
    /// Other sources complete inside its marker's query too, as they do after a dot in code.
    pub shares_query: bool,

    /// The rows that Enter may take unasked, as far as the options allow that.
    pub offered: Offered,
    /// The rank of the row to preselect.
    pub first_row: u32,
    /// A score that is enough for ghost text, even if `preselect-score` asks for more.
    pub ghost_score: Option<f64>,
    /// Whether the typed word is unfinished, if the source knows more of that than its list shows.
    pub is_unfinished: Option<bool>,
    /// The items that the word needs even if it is their whole name, as a function needs its call.
    pub needed: Vec<glib::Object>,

    /// What is written around an item.
    pub frame: Frame,
    pub capitals: Capitals,
    /// Typing this sign takes the item that the filter names, as the second colon of `:tada:` does.
    pub closing_sign: Option<char>,
    /// That item, where it is not one of the source's `items` with the filter as its text.
    pub named: Option<glib::Object>,
}

/// Which rows may be preselected, by how their text stands to the typed word.
#[derive(Clone, Copy, Default, PartialEq)]
#[cfg_attr(not(feature = "lsp"), allow(dead_code))]
pub(crate) enum Offered {
    #[default]
    All,
    /// All but another spelling of the whole word, as `The` is of `the`.
    NoRespelling,
    /// Those that start with the word, just as it is spelt.
    Starting,
    /// The word itself.
    Same,
    None,
}

/// A key for what a source shows beside the list, such as a signature.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum HintKey {
    Show,
    Dismiss,
}

/// What the library's own sources have beside the virtual methods.
pub(crate) trait PrivateMethods {
    /// The answer for the word of `context`. Without a `list`, it leaves out all that takes work.
    fn answer(&self, _context: &Context, _list: Option<&gio::ListModel>) -> Answer {
        Answer::default()
    }

    /// Does a slice of what a first list would otherwise have to wait for, while `widget` has the
    /// focus and nobody types. Returns whether there is more to do.
    fn warm_up(&self, _widget: &gtk::Widget) -> bool {
        false
    }

    /// Learns of a run that has its filter, or that the flow has stopped. It must emit no signal.
    fn follow(&self, _context: Option<&Context>) {}

    /// Emits the signals that are due since the last call.
    fn announce(&self) {}

    /// Learns that one of its items has been accepted or kept.
    fn taken(&self, _item: &glib::Object) {}

    /// Returns whether it has used a key that the list has left.
    fn press(&self, _widget: &gtk::Widget, _key: HintKey) -> bool {
        false
    }

    /// Learns that the source no longer completes in `widget`.
    fn leave(&self, _widget: &gtk::Widget) {}
}

impl PrivateMethods for () {}
