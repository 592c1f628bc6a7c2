//! Tells typing from other changes of a buffer.

use std::{cell::RefCell, rc::Rc};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

use super::buffer::{BufferText, Tail};
use crate::{
    characters::char_count,
    editor::{input_method::InputMethod, interface::Edits},
    glue::Handlers,
    matching::MAX_FILTER_LENGTH,
};

/// Enough for the longest filter, its marker and what stands before that.
const TAIL_LENGTH: i32 = MAX_FILTER_LENGTH + 32;

/// An edit at the caret that is about to be made.
struct Stroke {
    /// The buffer's length once it is made. A handler may stop or alter the edit.
    length: i32,
    inserted: i32,
    tail: Tail,
}

#[derive(Default)]
struct State {
    edits: Edits,
    /// Inside a user action: whether it has typed so far.
    action: Option<bool>,
    /// The user action has deleted a character or a selection, which typing is about to replace.
    made_room: bool,
    stroke: Option<Stroke>,
    inserted: i32,
}

type Wake = dyn Fn(&gtk::TextBuffer);

pub(super) struct Tracker {
    pub text: Rc<BufferText>,
    state: Rc<RefCell<State>>,
    _handlers: Handlers,
}

impl Tracker {
    /// Calls `wake` whenever there is something new to take. It must not touch the buffer.
    pub fn new(view: &gtk::TextView, input_method: &Rc<InputMethod>, wake: Rc<Wake>) -> Self {
        let (buffer, text) =
            (view.buffer(), Rc::new(BufferText::new(view).with_input_method(input_method)));
        let state = Rc::new(RefCell::new(State::default()));
        let connected = [
            buffer.connect_begin_user_action(clone!(
                #[strong]
                state,
                #[strong]
                text,
                move |_| {
                    text.snippets.in_user_action.set(true);
                    state.borrow_mut().begin_action();
                }
            )),
            buffer.connect_end_user_action(clone!(
                #[strong]
                state,
                #[strong]
                text,
                move |_| {
                    text.snippets.in_user_action.set(false);
                    state.borrow_mut().action = None;
                }
            )),
            buffer.connect_insert_text(clone!(
                #[strong]
                state,
                move |buffer, at, inserted| {
                    let mut state = state.borrow_mut();
                    state.stroke = (state.action.is_some() && is_caret(buffer, at))
                        .then(|| insertion(buffer, at, inserted));
                }
            )),
            buffer.connect_delete_range(clone!(
                #[strong]
                state,
                move |buffer, start, end| {
                    let mut state = state.borrow_mut();
                    let backspace = state.action.is_some()
                        && is_caret(buffer, end)
                        && buffer.selection_bounds().is_none();
                    state.stroke = backspace.then(|| Stroke {
                        length: buffer.char_count() - (end.offset() - start.offset()),
                        ..insertion(buffer, start, "")
                    });
                }
            )),
            buffer.connect_changed(clone!(
                #[strong]
                state,
                #[strong]
                text,
                #[strong]
                wake,
                move |buffer| {
                    state.borrow_mut().changed(buffer, &text);
                    wake(buffer);
                }
            )),
            buffer.connect_mark_set(clone!(
                #[strong]
                state,
                #[strong]
                text,
                move |buffer, at, mark| {
                    if *mark == buffer.get_insert() || *mark == buffer.selection_bound() {
                        if text.snippets.mirroring.get() {
                            return;
                        } else if !text.is_editing() {
                            text.snippets.follow_caret();
                        }
                        state.borrow_mut().caret_set(at, &text);
                        wake(buffer);
                    }
                }
            )),
            // A paste looks like typing until this comes, right after its user action.
            buffer.connect_paste_done(clone!(
                #[strong]
                state,
                move |_, _| state.borrow_mut().edits.typed = false
            )),
        ];
        let mut handlers = Handlers::default();
        for signal in ["insert-text", "delete-range"] {
            let text = text.clone();
            let edited = move |values: &[glib::Value]| {
                if !text.is_editing() {
                    text.snippets.finish_edit(values);
                    text.snippets.follow_caret();
                }
                None
            };
            handlers.add(&buffer, buffer.connect_local(signal, true, edited));
        }
        connected.into_iter().for_each(|handler| handlers.add(&buffer, handler));
        Self { text, state, _handlers: handlers }
    }

    pub fn take(&self) -> Edits {
        let mut state = self.state.borrow_mut();
        // A user action that outlasts its event, as Vim's insert mode does, starts anew with each.
        if state.action.is_some() {
            state.begin_action();
        }
        std::mem::take(&mut state.edits)
    }
}

impl Drop for Tracker {
    fn drop(&mut self) {
        self.text.retire();
    }
}

impl State {
    fn begin_action(&mut self) {
        self.action = Some(false);
        self.made_room = false;
    }

    fn changed(&mut self, buffer: &gtk::TextBuffer, text: &BufferText) {
        text.revision.update(|revision| revision + 1);
        let stroke = self.stroke.take().filter(|_| !text.is_editing());
        if text.snippets.mirroring.get() {
            // The mirrors of a snippet are part of the keystroke that they follow.
            return drop(text.tail.take());
        }
        let first_in_action = self.action == Some(false);
        let made_room = std::mem::replace(&mut self.made_room, first_in_action && stroke.is_none());
        let replaces = made_room && stroke.is_some() && self.edits.changes > 0;
        if let Some(typed) = &mut self.action {
            *typed |= stroke.is_some();
        }
        let stroke = stroke.filter(|stroke| stroke.length == buffer.char_count());
        self.inserted = stroke.as_ref().map_or(0, |stroke| stroke.inserted);
        let tail = stroke.map(|stroke| stroke.tail);
        let is_other_input = text.view().is_some_and(|view| {
            view.state_flags().contains(gtk::StateFlags::DROP_ACTIVE) || takes_vim_commands(&view)
        });
        self.edits = Edits {
            changes: self.edits.changes.saturating_add(u32::from(!replaces)),
            typed: self.action == Some(true) && !is_other_input,
            inserted: self.inserted > 0,
            character: tail
                .as_ref()
                .filter(|_| self.inserted == 1)
                .and_then(|tail| tail.text.chars().last()),
            ..Edits::default()
        };
        text.tail.replace(tail);
    }

    fn caret_set(&mut self, at: &gtk::TextIter, text: &BufferText) {
        let stays = text.tail.borrow().as_ref().is_some_and(|tail| tail.caret == at.offset());
        if !stays {
            text.tail.take();
            self.edits.character = None;
            self.edits.moved |= self.action.is_none() || self.edits.changes == 0;
        } else if self.action.is_some() && self.inserted > 1 {
            // Unlike typing, a drop ends by putting the caret after its text.
            self.edits.typed = false;
        }
    }
}

/// Whether the view has Vim's keys and is not in insert mode. Vim overwrites in all other modes, to
/// have a block for a caret.
fn takes_vim_commands(view: &gtk::TextView) -> bool {
    let is_vim = |controller: glib::Object| {
        let context = controller.downcast_ref().and_then(gtk::EventControllerKey::im_context);
        context.is_some_and(|context| context.type_().name() == "GtkSourceVimIMContext")
    };
    view.overwrites() && view.observe_controllers().iter().flatten().any(is_vim)
}

fn is_caret(buffer: &gtk::TextBuffer, at: &gtk::TextIter) -> bool {
    *at == buffer.iter_at_mark(&buffer.get_insert())
}

fn insertion(buffer: &gtk::TextBuffer, at: &gtk::TextIter, text: &str) -> Stroke {
    let inserted = char_count(text);
    // GTK's undo history needs this offset next, and finds it cached in the iterator.
    let caret = at.offset().saturating_add(inserted);
    let mut start = *at;
    start.backward_chars((TAIL_LENGTH - inserted).max(0));
    let tail = Tail { caret, text: String::from(start.slice(at)) + tail_of(text) };
    Stroke { length: buffer.char_count().saturating_add(inserted), inserted, tail }
}

fn tail_of(text: &str) -> &str {
    &text[text.char_indices().nth_back(TAIL_LENGTH as usize - 1).map_or(0, |(at, _)| at)..]
}
