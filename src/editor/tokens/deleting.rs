//! Has a deletion take a token whole if it is known to be the view's own: Backspace, Delete, a cut,
//! overwriting, or that of its input method. Any other leaves the rest as plain text.

use std::{cell::RefCell, ffi::CStr};

use gtk::{glib, prelude::*};

use super::store::Tokens;
use crate::{
    editor::quirks::{own_input::Emission, signal_iters},
    gobject::{FirstHandler, selection_of},
};

thread_local! {
    /// The input that is being handled, until it has made an edit. Later ones are the app's answer.
    static INPUT: RefCell<Option<Emission>> = RefCell::default();
    /// These hear of every view, since one without a completion may show the same buffer.
    static HOOKS: Vec<FirstHandler> = {
        let (view, buffer) = (gtk::TextView::static_type(), gtk::TextBuffer::static_type());
        let input_method = gtk::IMContext::static_type();
        let noting = |(class, signal): (_, &'static CStr)| {
            FirstHandler::on_all(class, signal, move |values| INPUT.set(Emission::of(signal, values)))
        };
        let inputs = [
            (view, c"backspace"),
            (view, c"delete-from-cursor"),
            (input_method, c"commit"),
            (input_method, c"preedit-start"),
            (input_method, c"delete-surrounding"),
            (gtk::EventControllerKey::static_type(), c"key-pressed"),
        ];
        let acting = [
            FirstHandler::on_all(view, c"backspace", before_backspace),
            FirstHandler::on_all(view, c"cut-clipboard", before_cut),
            FirstHandler::on_all(buffer, c"delete-range", widen),
            FirstHandler::on_all(buffer, c"changed", |_| INPUT.set(None)),
        ];
        inputs.map(noting).into_iter().chain(acting).collect()
    };
}

pub(super) fn watch() {
    HOOKS.with(|_| ());
}

fn editable_buffer(values: &[glib::Value]) -> Option<gtk::TextBuffer> {
    values[0].get::<gtk::TextView>().ok().filter(|view| view.is_editable()).map(|it| it.buffer())
}

/// In some scripts Backspace deletes a whole letter and puts back all but its last mark, unless there
/// is a selection. So this selects the token, or else the marks that have been typed after it.
fn before_backspace(values: &[glib::Value]) {
    let Some(buffer) = editable_buffer(values).filter(|it| !it.has_selection()) else { return };
    let Some(tokens) = Tokens::find(&buffer) else { return };
    let caret = buffer.iter_at_mark(&buffer.get_insert());
    let mut letter = caret;
    letter.backward_cursor_position();
    let Some(token) = tokens.within(letter.offset()..caret.offset()).pop() else { return };
    if !letter.slice(&caret).is_ascii() {
        let doomed = match token.range.end < caret.offset() {
            true => caret.offset() - 1..caret.offset(),
            false => token.range,
        };
        buffer
            .select_range(&buffer.iter_at_offset(doomed.end), &buffer.iter_at_offset(doomed.start));
    }
}

/// A program may have selected part of a token. The clipboard is to get all that the cut takes.
fn before_cut(values: &[glib::Value]) {
    if let Some(buffer) = editable_buffer(values)
        && let Some((tokens, (start, end))) = Tokens::find(&buffer).zip(buffer.selection_bounds())
        && let Some([start, end]) = widened(&tokens, [start.offset(), end.offset()])
    {
        buffer.select_range(&buffer.iter_at_offset(end), &buffer.iter_at_offset(start));
    }
}

/// The ends of a stretch with all of the tokens that they are in, if either is in one.
fn widened(tokens: &Tokens, [start, end]: [i32; 2]) -> Option<[i32; 2]> {
    let [first, last] = [start, end].map(|at| tokens.first_in(at..at));
    let wide = [first.map_or(start, |it| it.start), last.map_or(end, |it| it.end)];
    (wide != [start, end]).then_some(wide)
}

/// It runs before any handler hears of the deletion.
fn widen(values: &[glib::Value]) {
    let Ok(buffer) = values[0].get::<&gtk::TextBuffer>() else { return };
    let Some((tokens, input)) = Tokens::find(buffer).zip(INPUT.with_borrow(Clone::clone)) else {
        return;
    };
    let ends = [1, 2].map(|at| values[at].get::<gtk::TextIter>().map_or(0, |it| it.offset()));
    let Some(wide) = widened(&tokens, ends) else { return };
    let is_at_caret = (ends[0]..=ends[1]).contains(&selection_of(buffer)[0])
        || input.signal == c"delete-surrounding";
    let is_ours = tokens.journal().purpose().is_some() || tokens.journal().is_replaying();
    if is_at_caret && !is_ours && input.view(buffer).is_some() {
        // A handler's deletion inside this one is the app's.
        INPUT.set(None);
        signal_iters::set(buffer, values, wide);
    }
}
