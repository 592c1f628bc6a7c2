//! The options of a completion, as the flow reads them.

use gtk::glib;

use crate::{flow::history::History, source::Source};

/// What may open a closed list. An open list follows every change, and a request always works.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteActivation")]
#[non_exhaustive]
pub enum Activation {
    /// Typing, input-method commits and Backspace. Not paste, drop, undo, redo or the program's own
    /// edits. One character that a program inserts at the caret in a user action counts as a key.
    #[default]
    Typing,
    /// Every change of the buffer except the completion's own insertion.
    AnyChange,
    /// Only a request.
    Manual,
}

/// Which of Enter and Tab accept the selected row. The other keeps its usual meaning.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteAcceptKeys")]
#[non_exhaustive]
pub enum AcceptKeys {
    /// Enter and Tab.
    #[default]
    Both,
    /// Enter only.
    Enter,
    /// Tab only.
    Tab,
}

/// A copy of the completion's properties and sources, which holds for one job.
#[derive(Default)]
pub(crate) struct Settings {
    pub sources: Vec<Source>,
    pub blocked: bool,
    pub activation: Activation,
    pub accept_keys: AcceptKeys,
    pub preselect: bool,
    /// The same for a marker's query, which the user has opened on purpose.
    pub preselect_marked: bool,
    pub replace_word: bool,
    pub wrap_around: bool,
    pub open_on_move: bool,
    pub open_on_focus: bool,
    pub inline_completion: bool,
    pub inline_best_match: bool,
    pub ghost_text: bool,
    pub inline_selection: bool,
    pub popup_completion: bool,
    pub minimum_filter_length: u32,
    pub delay: u32,
    pub visible_rows: u32,
    pub history: Option<History>,
}
