//! Snippets in one buffer: their expansion, their mirrors, and the way from stop to stop.

mod stops;
mod syntax;
mod variables;

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use gtk::{
    glib::{self, clone},
    prelude::*,
};
use stops::Stops;
use syntax::Surroundings;
#[cfg(feature = "lsp")]
pub(crate) use variables::BUFFER_PATH;

use super::undo;
use crate::glue::{BufferEdit, Handlers, follow_edits, optional_property};

/// A snippet's text, before it is inserted.
pub(super) struct Expansion {
    pub text: String,
    stops: Stops,
}

impl Expansion {
    /// For a snippet that starts at `at`. It is indented like that line.
    pub fn new(view: &gtk::TextView, snippet: &str, at: &gtk::TextIter) -> Self {
        let (mut start, mut end) = (*at, *at);
        start.set_line_offset(0);
        if !end.ends_line() {
            end.forward_to_line_end();
        }
        let (line, before) = (start.slice(&end), start.slice(at));
        let indent = &before[..before.len() - before.trim_start_matches([' ', '\t']).len()];
        // A GtkSourceView has settings for this. In another view, the line decides.
        let setting = optional_property::<bool>(view, "insert-spaces-instead-of-tabs");
        let width =
            optional_property::<i32>(view, "indent-width").and_then(|it| u32::try_from(it).ok());
        let width = width.or(optional_property(view, "tab-width")).unwrap_or(4) as usize;
        let has_spaces = !indent.contains('\t') && setting.unwrap_or(!indent.is_empty());
        let tab = &if has_spaces { " ".repeat(width) } else { "\t".into() };
        let variable = &|name: &str| variables::value(name, at, &line);
        let (text, stops) =
            syntax::expand(snippet, at.offset(), &Surroundings { indent, tab, variable });
        Self { text, stops }
    }
}

#[derive(Default)]
pub(super) struct Snippets {
    buffer: glib::WeakRef<gtk::TextBuffer>,
    /// Those that are being filled in. The last is inside a stop of the one before it.
    open: RefCell<Vec<Stops>>,
    /// The change in progress is that of a mirror.
    pub mirroring: Cell<bool>,
    pub in_user_action: Cell<bool>,
    handlers: RefCell<Option<Handlers>>,
}

impl Snippets {
    /// Starts on a snippet whose text has just been inserted.
    pub fn begin(self: &Rc<Self>, buffer: &gtk::TextBuffer, expansion: Expansion) {
        self.handlers.borrow_mut().get_or_insert_with(|| {
            self.buffer.set(Some(buffer));
            let follow = clone!(
                #[weak(rename_to = this)]
                self,
                move |edit| this.follow(&edit)
            );
            follow_edits(buffer, |_, _, _| (), follow)
        });
        self.open.borrow_mut().push(expansion.stops);
        self.advance(true);
    }

    fn follow(&self, edit: &BufferEdit<()>) {
        let by_user = self.in_user_action.get();
        // Undo and redo replay the edits of the mirrors too.
        let is_replay = self.buffer.upgrade().is_some_and(|buffer| undo::is_replaying(&buffer));
        self.open.borrow_mut().retain_mut(|stops| {
            let (whole, end) = (stops.whole(), edit.at + edit.removed);
            let is_undone =
                !by_user && edit.removed > 0 && edit.at <= whole.start && whole.end <= end;
            stops.follow(edit.at, edit.removed, edit.added, !is_replay && !self.mirroring.get());
            edit.note.is_some() && !is_undone
        });
    }

    pub fn is_active(&self) -> bool {
        !self.open.borrow().is_empty()
    }

    pub fn leave(&self) {
        self.open.take();
    }

    /// Leaves the snippets that the caret is no longer in.
    pub fn follow_caret(&self) {
        if let Some(buffer) = self.buffer.upgrade().filter(|_| self.is_active()) {
            let caret = buffer.cursor_position();
            self.open
                .borrow_mut()
                .retain(|it| (it.whole().start..=it.whole().end).contains(&caret));
        }
    }

    /// Selects the next stop, or the one before.
    pub fn advance(&self, forward: bool) {
        let Some((buffer, mut stops)) = self.buffer.upgrade().zip(self.open.borrow_mut().pop())
        else {
            return;
        };
        let (goes_on, range) = (stops.advance(forward), stops.current_range());
        self.open.borrow_mut().extend(goes_on.then_some(stops));
        buffer.select_range(&buffer.iter_at_offset(range.end), &buffer.iter_at_offset(range.start));
    }

    /// The range and the choices of the current stop, if it has any.
    pub fn choices(&self) -> Option<(Range<i32>, Vec<String>)> {
        let open = self.open.borrow();
        let stop = open.last()?.current().filter(|stop| !stop.choices.is_empty())?;
        Some((open.last()?.current_range(), stop.choices.clone()))
    }

    /// Has the mirrors follow the edit of a signal with these `values`, as part of its undo step. The
    /// signal's iterators are its caller's, so they are made valid again.
    pub fn update_mirrors_after(&self, values: &[glib::Value]) {
        let Some(buffer) = self.buffer.upgrade().filter(|_| self.is_active()) else { return };
        let iters = values.iter().filter(|value| value.is::<gtk::TextIter>());
        let is_due = self.open.borrow().iter().any(Stops::has_outdated) && !self.mirroring.get();
        if !is_due {
            return;
        }
        let offsets = iters.clone().filter_map(|value| value.get::<gtk::TextIter>().ok());
        let mut offsets: Vec<_> = offsets.map(|at| at.offset()).collect();
        self.update_mirrors(&mut offsets);
        for (value, offset) in iters.zip(offsets) {
            // SAFETY: the value points to the caller's own iterator, which a handler that edits must set.
            unsafe {
                let iter = glib::gobject_ffi::g_value_get_boxed(value.as_ptr());
                gtk::ffi::gtk_text_buffer_get_iter_at_offset(buffer.as_ptr(), iter.cast(), offset);
            }
        }
    }

    /// Copies the edited stops to their mirrors, and moves `offsets` along with their text.
    pub fn update_mirrors(&self, offsets: &mut [i32]) {
        let Some(buffer) = self.buffer.upgrade().filter(|_| self.is_active()) else { return };
        if self.mirroring.replace(true) {
            return;
        }
        let count = self.open.borrow().len();
        for level in (0..count).rev() {
            let outdated = self.open.borrow_mut().get_mut(level).map(Stops::take_outdated);
            for (source, mirror) in outdated.into_iter().flatten() {
                self.force(level, Some(mirror));
                self.copy(&buffer, level, [source, mirror], offsets);
                self.force(level, None);
            }
        }
        self.mirroring.set(false);
    }

    fn force(&self, level: usize, mirror: Option<usize>) {
        self.open.borrow_mut().get_mut(level).into_iter().for_each(|stops| stops.forced = mirror);
    }

    fn copy(
        &self,
        buffer: &gtk::TextBuffer,
        level: usize,
        [source, mirror]: [usize; 2],
        offsets: &mut [i32],
    ) -> Option<()> {
        let range = |open| self.open.borrow().get(level)?.range_at(open);
        let iters =
            |range: Range<i32>| [range.start, range.end].map(|at| buffer.iter_at_offset(at));
        let ([from, to], [mut start, mut end]) = (iters(range(source)?), iters(range(mirror)?));
        let (text, old) = (from.text(&to), range(mirror)?);
        if start.text(&end) == text {
            return None;
        }
        let marks = [buffer.get_insert(), buffer.selection_bound()];
        let mut selection = marks.map(|mark| buffer.iter_at_mark(&mark).offset());
        buffer.delete(&mut start, &mut end);
        buffer.insert(&mut iters(range(mirror)?)[0], &text);
        // Where the mirror touches its stop, only their order says which side an offset is on.
        let new = range(mirror)?;
        for offset in offsets.iter_mut().chain(&mut selection) {
            let is_after = *offset > old.end || *offset == old.end && mirror < source;
            *offset = if is_after { *offset - old.end + new.end } else { new.end.min(*offset) };
        }
        let [caret, bound] = iters(selection[0]..selection[1]);
        buffer.select_range(&caret, &bound);
        Some(())
    }
}
