//! Everything that relies on what GTK does, and does not promise.
//!
//! Each file states its facts, and what happens if one stops being true. The widget tests in
//! `quirks` check each fact with plain GTK.
//!
//! Other ways around GTK need only what is documented, and stay where they are used:
//!
//! | Fact | What the code does |
//! |---|---|
//! | GtkListView makes some 200 rows for a long model. | Its model is only the cells on screen, with a scrollbar of our own. |
//! | An app's handler of `items-changed` may run before ours. | `gobject/changes.rs` records changes in an emission hook, which runs before every handler. |
//! | gtk-rs fills every class slot, overridden or not. | The trait's provided `item_matches_filter` notes that its class has no override. |
//! | `gtk::Accessible` exists only with gtk4's `v4_10`. | `gobject/interfaces.rs` resolves the name either way, so this crate needs no such feature. |
//! | A popover that is still a child of a disposed text view warns without end. | It is unparented at once when the view is unrealised, even in the middle of a job. |
//! | A first popover loads styles, classes and a bold font, which can take half a frame. | It is made in an idle moment after the view has taken the focus. |
//! | A popup learns its side at once, but its size only in the next frame. | It is first presented as if it had its greatest height, which is at most half the screen. A list that opens full needs no such try, and saves a wait for the compositor. |
//! | Orca reads the whole line again when the focused text is marked as expanded, and follows a list's selection out of the text. | Neither reaches it. `flow/show/speech.rs` says what has changed. |
//! | Fcitx5 takes every key, and sends back those that it does not want. | `editor/input_method.rs` offers each event to the input method only once. |
//! | A label that may cut its text short lays it out three times. | The built-in cells may do so only while the list is too narrow. |
//! | A spin button and an app's `leave` handler read the text before the focus is known to have moved. | An emission hook ends the trial before them. |
//! | The `_local` sources of glib-rs panic while another thread owns the main context. | `gobject/scheduler.rs` has its own. |
//! | Mutter refuses a popup that does not touch its parent, and keeps the offset when it flips one. | The gaps beside the pane and to an entry are padding inside the popup. |
//! | GTK tells an input method of the user's edits only. | It is reset after ours, unless it has preedit text. |
//! | Under Wayland, a key is a modifier only if its keymap says so, and a virtual keyboard's may not. | `completion/keyboard/meaning.rs` also knows modifiers by their names. |
//! | Under X11, a popup can miss a resize. | Each frame's layout checks the surface's size. |

pub(crate) mod announcing;
pub(crate) mod buffer_history;
pub(crate) mod class_handlers;
pub(crate) mod controller;
pub(crate) mod entry_edits;
pub(crate) mod events;
pub(crate) mod hidden_text;
pub(crate) mod overlays;
pub(crate) mod own_input;
pub(crate) mod popup_grab;
pub(crate) mod primary;
pub(crate) mod private_parts;
pub(crate) mod signal_iters;
pub(crate) mod text_style;
pub(crate) mod vim;
