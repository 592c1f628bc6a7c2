//! Keeps the user's caret, drops and pastes out of tokens. What a program selects stays as it is.

use std::{cell::RefCell, ffi::CStr, ops::Range};

use gtk::{MovementStep, gdk, glib, prelude::*};

use super::store::Tokens;
use crate::{
    editor::quirks::{
        events,
        own_input::{DROP_MARK, Emission, MIDDLE_CLICK_MARK, focused_view},
        vim,
    },
    gobject::{FirstHandler, selection_of},
};

/// The input with which a view may be moving its caret.
#[derive(Clone)]
struct Movement {
    input: Emission,
    /// The step and its count, unless the pointer or a finger does it.
    step: Option<(MovementStep, i32)>,
}

thread_local! {
    static MOVEMENT: RefCell<Option<Movement>> = RefCell::default();
    /// Where the caret of the focused view was when the last key or step began.
    static START: std::cell::Cell<i32> = const { std::cell::Cell::new(0) };
    static HOOKS: Vec<FirstHandler> = {
        let view = gtk::TextView::static_type();
        let noting = |(class, signal): (_, &'static CStr)| {
            FirstHandler::on_all(class, signal, move |values| note_movement(signal, values))
        };
        let inputs = [
            (view, c"move-cursor"),
            (gtk::GestureClick::static_type(), c"pressed"),
            (gtk::GestureDrag::static_type(), c"drag-update"),
            (gtk::GestureDrag::static_type(), c"drag-end"),
        ];
        let acting = [
            events::on_any(note_key),
            FirstHandler::on_all(view, c"paste-clipboard", before_paste),
            FirstHandler::on_all(gtk::TextBuffer::static_type(), c"mark-set", mark_set),
        ];
        inputs.map(noting).into_iter().chain(acting).collect()
    };
}

pub(super) fn watch() {
    events::watch();
    HOOKS.with(|_| ());
}

fn note_key(event: &gdk::Event) {
    let window = event.surface().and_then(|it| gtk::Native::for_surface(&it));
    if event.event_type() == gdk::EventType::KeyPress
        && let Some(view) = window.and_then(|it| it.root()?.focus()).and_downcast::<gtk::TextView>()
    {
        START.set(view.buffer().cursor_position());
    }
}

fn note_movement(signal: &'static CStr, values: &[glib::Value]) {
    let view = values[0].get::<gtk::TextView>().ok();
    let step = view.and_then(|view| {
        START.set(view.buffer().cursor_position());
        values[1].get().ok().zip(values[2].get().ok())
    });
    MOVEMENT.set(Emission::of(signal, values).map(|input| Movement { input, step }));
}

fn nearer_end(token: &Range<i32>, offset: i32) -> i32 {
    if offset - token.start > token.end - offset { token.end } else { token.start }
}

fn before_paste(values: &[glib::Value]) {
    let Ok(buffer) = values[0].get::<gtk::TextView>().map(|view| view.buffer()) else { return };
    let [caret, bound] = selection_of(&buffer);
    let token = Tokens::find(&buffer).and_then(|tokens| tokens.first_in(caret..caret));
    if let Some(token) = token.filter(|_| caret == bound) {
        buffer.place_cursor(&buffer.iter_at_offset(nearer_end(&token, caret)));
    }
}

fn mark_set(values: &[glib::Value]) {
    let Ok(buffer) = values[0].get::<&gtk::TextBuffer>() else { return };
    let (Some(tokens), Ok(mark)) = (Tokens::find(buffer), values[2].get::<gtk::TextMark>()) else {
        return;
    };
    if mark == buffer.get_insert() || mark == buffer.selection_bound() {
        keep_caret_out(&tokens, buffer);
    } else if mark.name().is_some_and(|name| name == DROP_MARK || name == MIDDLE_CLICK_MARK) {
        let at = buffer.iter_at_mark(&mark).offset();
        if let Some(token) = tokens.first_in(at..at) {
            buffer.move_mark(&mark, &buffer.iter_at_offset(nearer_end(&token, at)));
        }
    }
}

fn keep_caret_out(tokens: &Tokens, buffer: &gtk::TextBuffer) {
    let [caret, bound] = selection_of(buffer);
    let [at_caret, at_bound] = [caret, bound].map(|at| tokens.first_in(at..at));
    if at_caret.is_none() && at_bound.is_none() || tokens.journal().purpose().is_some() {
        return;
    }
    let movement = MOVEMENT.with_borrow(Clone::clone);
    let own = movement.and_then(|it| Some((it.input.view(buffer)?, it.step)));
    // Vim moves the caret by itself. A caret alone selects nothing that could be lost.
    let is_vims = caret == bound
        && events::delivering() == Some(gdk::EventType::KeyPress)
        && focused_view(buffer).is_some_and(|view| vim::takes_commands(&view));
    let is_replay = tokens.journal().is_replaying();
    if own.is_none() && !is_vims && !is_replay {
        return;
    }

    let moved = at_caret.map_or(caret, |token| match own {
        Some((view, Some(step))) => go_on(tokens, &view, step, &token),
        _ if is_vims && !is_replay && caret > START.get() => token.end,
        _ if is_vims && !is_replay => token.start,
        _ if caret > bound => token.end,
        _ if caret < bound => token.start,
        _ => nearer_end(&token, caret),
    });
    let bound = match at_bound {
        _ if bound == caret => moved,
        Some(token) if bound > caret => token.end,
        Some(token) => token.start,
        None => bound,
    };
    buffer.select_range(&buffer.iter_at_offset(moved), &buffer.iter_at_offset(bound));
}

/// Where a caret that has stepped into `token` comes out, if it goes on as it was going on screen.
fn go_on(
    tokens: &Tokens,
    view: &gtk::TextView,
    (step, count): (MovementStep, i32),
    token: &Range<i32>,
) -> i32 {
    let (buffer, start) = (view.buffer(), START.get());
    let mut caret = buffer.iter_at_mark(&buffer.get_insert());
    let onward = if caret.offset() > start { token.end } else { token.start };
    match step {
        MovementStep::VisualPositions => {
            for _ in 0..2 * token.len() {
                view.move_visually(&mut caret, count.signum());
                if tokens.first_in(caret.offset()..caret.offset()).is_none() {
                    return caret.offset();
                }
            }
            // The text ends on screen inside the token.
            if tokens.first_in(start..start).is_none() { start } else { onward }
        }
        MovementStep::DisplayLines | MovementStep::Pages => {
            let nearer = nearer_end(token, caret.offset());
            let [from, to] =
                [start, nearer].map(|at| view.iter_location(&buffer.iter_at_offset(at)));
            let is_on_other_line = match count > 0 {
                true => to.y() >= from.y() + from.height(),
                false => to.y() + to.height() <= from.y(),
            };
            if is_on_other_line { nearer } else { onward }
        }
        _ => onward,
    }
}
