//! A buffer's undo history: stepping over suggestions in it, and taking its last step out of it.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    sync::Arc,
};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

use super::span::{force_delete, force_insert};
use crate::{
    editor::undo_steps::{Direction, State, UndoSteps},
    glue::{Attachment, FirstHandler, Handlers, MainThread, Task},
};

/// It stays with the buffer, since the history outlasts any view and any completion.
static FOLLOWER: Attachment<Arc<MainThread<Follower>>> = Attachment::new("autocomplete-undo");

struct Follower {
    steps: Rc<UndoSteps>,
    _changed: FirstHandler,
    _handlers: Handlers,
}

/// The steps of `buffer`, which is followed from now on.
pub(super) fn steps_of(buffer: &gtk::TextBuffer) -> Rc<UndoSteps> {
    let follower = FOLLOWER.get(buffer).unwrap_or_else(|| {
        let follower = Arc::new(MainThread::new(Follower::new(buffer)));
        FOLLOWER.set(buffer, Some(follower.clone()));
        follower
    });
    follower.here().map(|it| it.steps.clone()).unwrap_or_default()
}

pub(super) fn is_replaying(buffer: &gtk::TextBuffer) -> bool {
    steps_of(buffer).replaying.get().is_some()
}

impl Follower {
    fn new(buffer: &gtk::TextBuffer) -> Self {
        let (steps, length) = (Rc::<UndoSteps>::default(), Rc::new(Cell::new(buffer.char_count())));
        let follow = clone!(
            #[weak]
            buffer,
            #[strong]
            steps,
            #[strong]
            length,
            move |_: &[glib::Value]| {
                steps.edited(buffer.char_count() - length.replace(buffer.char_count()));
            }
        );
        let mut handlers = Handlers::default();
        // GTK's history does not know of these.
        for signal in ["insert-paintable", "insert-child-anchor"] {
            let length = length.clone();
            let inserting = move |_: &[glib::Value]| {
                length.update(|length| length + 1);
                None
            };
            handlers.add(buffer, buffer.connect_local(signal, false, inserting));
        }
        for (signal, direction) in [("undo", Direction::Undo), ("redo", Direction::Redo)] {
            let (start, if_stopped) =
                (Rc::new(Cell::new((State::default(), false))), Task::default());
            let before = clone!(
                #[weak]
                buffer,
                #[strong]
                steps,
                #[strong]
                start,
                #[upgrade_or]
                None,
                move |_: &[glib::Value]| {
                    start.set((steps.state(), buffer.is_modified()));
                    steps.replaying.set(Some(direction));
                    if_stopped.soon(clone!(
                        #[weak]
                        steps,
                        move || steps.replaying.set(None)
                    ));
                    None
                }
            );
            let after = clone!(
                #[weak]
                buffer,
                #[strong]
                steps,
                #[upgrade_or]
                None,
                move |_: &[glib::Value]| {
                    let (start, was_modified) = start.get();
                    steps.replaying.set(None);
                    steps.go_on(start, direction, |direction| step(&buffer, direction));
                    if steps.state().same_as == start.same_as {
                        buffer.set_modified(was_modified);
                    }
                    None
                }
            );
            handlers.add(buffer, buffer.connect_local(signal, false, before));
            handlers.add(buffer, buffer.connect_local(signal, true, after));
        }
        Self { steps, _changed: FirstHandler::on(buffer, c"changed", follow), _handlers: handlers }
    }
}

/// Undoes or redoes without the signal, since the user has not asked for this step.
fn step(buffer: &gtk::TextBuffer, direction: Direction) {
    let class: &gtk::ffi::GtkTextBufferClass = buffer.class().as_ref();
    if let Some(step) = if direction == Direction::Undo { class.undo } else { class.redo } {
        // SAFETY: this is the signal's own default handler.
        unsafe { step(buffer.as_ptr()) };
    }
}

/// Ends the last step, and forgets what could be redone. After a redo, GTK would add the next user
/// action to the step that was redone.
pub(super) fn seal(buffer: &gtk::TextBuffer) {
    buffer.begin_user_action();
    buffer.end_user_action();
}

/// Undoes the last step so that it cannot be redone, even if a handler refuses its edits.
pub(super) fn erase_last_step(buffer: &gtk::TextBuffer) {
    // The length of the buffer before the edit that was last asked for, and how to force that edit.
    type Asked = Option<(i32, Box<dyn FnOnce()>)>;
    let asked = Rc::new(RefCell::<Asked>::default());
    let ask = |signal| {
        let (asked, edited) = (asked.clone(), buffer.clone());
        FirstHandler::on(buffer, signal, move |values| {
            let iter = |at: usize| values.get(at).and_then(|it| it.get::<gtk::TextIter>().ok());
            let text = values.get(2).and_then(|it| it.get::<String>().ok());
            let (buffer, [start, end]) =
                (edited.clone(), [1, 2].map(|at| iter(at).map_or(0, |it| it.offset())));
            let force = move || match text {
                Some(text) => force_insert(&buffer.iter_at_offset(start), &text),
                None => force_delete([start, end].map(|at| buffer.iter_at_offset(at))),
            };
            asked.borrow_mut().get_or_insert((edited.char_count(), Box::new(force)));
        })
    };
    let askers = [c"insert-text", c"delete-range"].map(ask);
    // GTK sets the selection after each edit of an undo, and does not record what is done then.
    let edited = buffer.clone();
    let enforcer = FirstHandler::on(buffer, c"mark-set", move |values| {
        let mark = values.get(2).and_then(|it| it.get::<gtk::TextMark>().ok());
        if mark == Some(edited.get_insert())
            && let Some((length, force)) = asked.take()
            && length == edited.char_count()
        {
            force();
        }
    });
    steps_of(buffer).replay(Direction::Undo, |direction| step(buffer, direction));
    drop((askers, enforcer));
    seal(buffer);
}
