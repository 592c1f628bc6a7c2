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

/// The table of the options that are plain values. It hands its rows to the macro `$then`, and so
/// gives each its field in [`Settings`], its property and its method of the builder.
///
/// A row has the name, the type, further flags of the property, and the method of the flow that has
/// an open list follow a change. `options_changed` asks the sources again.
macro_rules! with_options {
    ($then:ident) => {
        $then! {
            /// What may open a closed list. `Typing` by default.
            #[doc(alias = "autocomplete_completion_get_activation")]
            #[doc(alias = "autocomplete_completion_set_activation")]
            activation: Activation [default] => settings_changed;
            /// Which keys accept. `Both` by default.
            #[doc(alias = "autocomplete_completion_get_accept_keys")]
            #[doc(alias = "autocomplete_completion_set_accept_keys")]
            accept_keys: AcceptKeys [default] => settings_changed;
            /// Whether accepting also replaces the rest of the word after the caret. False by default.
            #[doc(alias = "autocomplete_completion_get_replace_word")]
            #[doc(alias = "autocomplete_completion_set_replace_word")]
            replace_word: bool [] => settings_changed;
            /// Whether the arrows go on from the last row to the first, and back. True by default.
            #[doc(alias = "autocomplete_completion_get_wrap_around")]
            #[doc(alias = "autocomplete_completion_set_wrap_around")]
            wrap_around: bool [construct, default = true] => settings_changed;
            /// Whether the list opens when the caret moves into a marker's query. No row is selected
            /// then, so Enter keeps its usual meaning. False by default.
            #[doc(alias = "autocomplete_completion_get_open_on_move")]
            #[doc(alias = "autocomplete_completion_set_open_on_move")]
            open_on_move: bool [] => settings_changed;
            /// Whether the list opens when the widget takes the focus. False by default.
            #[doc(alias = "autocomplete_completion_get_open_on_focus")]
            #[doc(alias = "autocomplete_completion_set_open_on_focus")]
            open_on_focus: bool [] => settings_changed;
            /// Whether typing also inserts what all matches have next, and selects it. False by
            /// default.
            #[doc(alias = "autocomplete_completion_get_inline_completion")]
            #[doc(alias = "autocomplete_completion_set_inline_completion")]
            inline_completion: bool [] => settings_changed;
            /// With `inline-completion`, whether the rest of the first match whose text or keyword
            /// starts with what was typed is offered, instead of what all matches share. Keeping it
            /// puts in that item's text. False by default.
            ///
            /// Since 1.1.
            #[doc(alias = "autocomplete_completion_get_inline_best_match")]
            #[doc(alias = "autocomplete_completion_set_inline_best_match")]
            inline_best_match: bool [] => options_changed;
            /// Whether the row that the user chooses shows in the text until Escape restores what was
            /// typed. False by default.
            #[doc(alias = "autocomplete_completion_get_inline_selection")]
            #[doc(alias = "autocomplete_completion_set_inline_selection")]
            inline_selection: bool [] => settings_changed;
            /// Whether the rest of the selected match is drawn after the caret, where that is at the
            /// end of its line. An entry ignores it. False by default.
            ///
            /// Since 1.1.
            #[doc(alias = "autocomplete_completion_get_ghost_text")]
            #[doc(alias = "autocomplete_completion_set_ghost_text")]
            ghost_text: bool [] => settings_changed;
            /// Whether the matches show in a list. True by default.
            #[doc(alias = "autocomplete_completion_get_popup_completion")]
            #[doc(alias = "autocomplete_completion_set_popup_completion")]
            popup_completion: bool [construct, default = true] => options_changed;
            /// How many graphemes the filter needs before typing opens the list. 0 by default, so that
            /// a bare marker lists everything.
            #[doc(alias = "autocomplete_completion_get_minimum_filter_length")]
            #[doc(alias = "autocomplete_completion_set_minimum_filter_length")]
            minimum_filter_length: u32 [] => options_changed;
            /// How many milliseconds typing must pause before a closed list opens. 0 by default.
            #[doc(alias = "autocomplete_completion_get_delay")]
            #[doc(alias = "autocomplete_completion_set_delay")]
            delay: u32 [] => options_changed;
        }
    };
}
pub(crate) use with_options;

macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident: $type:ident $flags:tt => $follow:ident;)*) => {
        /// A copy of the completion's properties and sources, which holds for one job.
        #[derive(Default)]
        pub(crate) struct Settings {
            pub sources: Vec<Source>,
            pub blocked: bool,
            pub preselect: bool,
            /// The same for a marker's query, which the user has opened on purpose.
            pub preselect_marked: bool,
            pub visible_rows: u32,
            pub history: Option<History>,
            $(pub $name: $type,)*
        }
    };
}
with_options!(settings);
