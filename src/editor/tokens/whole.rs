//! Keeps the user's caret out of tokens, and has the user's deletions take them whole. A program
//! may do both by halves.

use std::cell::Cell;

use gtk::{gdk::EventType, glib, prelude::*};

use super::store::{Follower, Tokens};
use crate::{
    editor::quirks::{events, private_parts::key_route, signal_iters},
    gobject::{FirstHandler, current_signal, selection_of},
    text::journal::Edit,
};

thread_local! {
    /// These hear of every view, since one without a completion may show the same buffer.
    static HOOKS: Vec<FirstHandler> = {
        let on_views = |signal| FirstHandler::on_all(gtk::TextView::static_type(), signal, |it| _ = acting(it));
        let deleting = FirstHandler::on_all(gtk::TextBuffer::static_type(), c"delete-range", |it| _ = widen(it));
        [c"move-cursor", c"backspace", c"delete-from-cursor"].map(on_views).into_iter().chain([deleting]).collect()
    };
}

#[derive(Default)]
pub(super) struct Guard {
    /// The view that has last moved the caret or deleted, and whether that was a step along the line.
    view: glib::WeakRef<gtk::TextView>,
    is_sideways: Cell<bool>,
    /// Where the caret was before it was set.
    caret: Cell<i32>,
}

impl Guard {
    pub fn new(buffer: &gtk::TextBuffer) -> Self {
        HOOKS.with(|_| ());
        events::watch();
        buffer.connect_mark_set(|buffer, _, mark| {
            let is_caret = *mark == buffer.get_insert() || *mark == buffer.selection_bound();
            if let Some(tokens) = Tokens::find(buffer).filter(|_| is_caret) {
                keep_caret_out(&tokens, buffer);
            }
        });
        Self { caret: buffer.cursor_position().into(), ..Self::default() }
    }

    /// The signal that such a view is emitting.
    fn signal(&self) -> Option<&'static std::ffi::CStr> {
        current_signal(&self.view.upgrade()?)
    }
}

impl Follower for Guard {
    fn note_edit(&self, _: &Tokens, edit: &Edit) {
        self.caret.update(|caret| edit.moved(caret, true));
    }
}

/// The view of `buffer` that is the focus of its window.
pub(super) fn focused_view(buffer: &gtk::TextBuffer) -> Option<gtk::TextView> {
    let focus = |window: gtk::Widget| window.root()?.focus().and_downcast::<gtk::TextView>();
    gtk::Window::list_toplevels()
        .into_iter()
        .filter_map(focus)
        .find(|view| view.buffer() == *buffer)
}

fn acting(values: &[glib::Value]) -> Option<()> {
    use gtk::MovementStep::{LogicalPositions, VisualPositions, Words};
    let view = values[0].get::<gtk::TextView>().ok()?;
    let (buffer, step) = (view.buffer(), values.get(1).and_then(|it| it.get().ok()));
    let tokens = Tokens::find(&buffer)?;
    let guard = tokens.follower::<Guard>()?;
    guard.view.set(Some(&view));
    guard.is_sideways.set(matches!(step, Some(LogicalPositions | VisualPositions | Words)));

    // In some scripts Backspace puts back all of a letter but its last mark, unless there is a selection.
    let caret = buffer.cursor_position();
    let is_backspace =
        values.len() == 1 && view.is_editable() && buffer.selection_bounds().is_none();
    let token = tokens.first_in(caret - 1..caret).filter(|_| is_backspace)?;
    if !tokens.slice(caret - 1..caret).is_ascii() {
        buffer.select_range(&buffer.iter_at_offset(token.end), &buffer.iter_at_offset(token.start));
    }
    None
}

/// Widens a deletion of the user's to the ends of the tokens that it reaches, before any handler
/// hears of it.
fn widen(values: &[glib::Value]) -> Option<()> {
    let buffer = values[0].get::<&gtk::TextBuffer>().ok()?;
    let tokens = Tokens::find(buffer)?;
    let offset = |at: usize| Some(values.get(at)?.get::<gtk::TextIter>().ok()?.offset());
    let (start, end) = (offset(1)?, offset(2)?);
    let [first, last] = [start, end].map(|at| tokens.first_in(at..at));
    first.as_ref().or(last.as_ref())?;

    let is_by_other_means = |view: gtk::TextView| {
        let input_method =
            key_route(view.upcast_ref()).and_then(|(_, context)| current_signal(&context));
        // Vim's commands delete by themselves, and so does overwriting.
        input_method == Some(c"delete-surrounding")
            || view.overwrites() && events::delivering() == Some(EventType::KeyPress)
    };
    let is_by_key = [Some(c"backspace"), Some(c"delete-from-cursor")]
        .contains(&tokens.follower::<Guard>()?.signal());
    if tokens.journal().purpose().is_none()
        && !tokens.journal().is_replaying()
        && (is_by_key || focused_view(buffer).is_some_and(is_by_other_means))
    {
        signal_iters::set(
            buffer,
            values,
            [first.map_or(start, |it| it.start), last.map_or(end, |it| it.end)],
        );
    }
    None
}

fn keep_caret_out(tokens: &Tokens, buffer: &gtk::TextBuffer) {
    let [caret, bound] = selection_of(buffer);
    let Some(guard) = tokens.follower::<Guard>() else { return };
    let before = guard.caret.replace(caret);
    let [at_caret, at_bound] = [caret, bound].map(|at| tokens.first_in(at..at));
    if at_caret.is_none() && at_bound.is_none() || tokens.journal().purpose().is_some() {
        return;
    }
    let is_step = match (guard.signal(), events::delivering()) {
        _ if tokens.journal().is_replaying() => false,
        (Some(signal), _) if signal == c"move-cursor" => guard.is_sideways.get(),
        (_, Some(event)) if focused_view(buffer).is_some() => event == EventType::KeyPress,
        _ => return,
    };
    let moved = at_caret.map_or(caret, |token| {
        let goes_to_end = match () {
            _ if is_step && (before <= token.start || before >= token.end) => before <= token.start,
            _ if caret != bound => caret > bound,
            _ => caret - token.start > token.end - caret,
        };
        if goes_to_end { token.end } else { token.start }
    });
    let bound = match at_bound {
        _ if bound == caret => moved,
        Some(token) if bound > caret => token.end,
        Some(token) => token.start,
        None => bound,
    };
    buffer.select_range(&buffer.iter_at_offset(moved), &buffer.iter_at_offset(bound));
}
