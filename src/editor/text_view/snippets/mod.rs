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
        self.open.borrow_mut().retain_mut(|stops| {
            let (whole, end) = (stops.whole(), edit.at + edit.removed);
            let is_undone =
                !by_user && edit.removed > 0 && edit.at <= whole.start && whole.end <= end;
            stops.follow(edit.at, edit.removed, edit.added, by_user && !self.mirroring.get());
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

    /// Copies the edited stops to their mirrors. At the end of a user action, that is undone with it.
    pub fn update_mirrors(&self) {
        let Some(buffer) = self.buffer.upgrade().filter(|_| self.is_active()) else { return };
        if self.mirroring.replace(true) {
            return;
        }
        let count = self.open.borrow().len();
        for level in (0..count).rev() {
            let outdated = self.open.borrow_mut().get_mut(level).map(Stops::take_outdated);
            for (source, mirror) in outdated.into_iter().flatten() {
                self.force(level, Some(mirror));
                self.copy(&buffer, level, [source, mirror]);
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
    ) -> Option<()> {
        let range = |open| self.open.borrow().get(level)?.range_at(open);
        let iters =
            |range: Range<i32>| [range.start, range.end].map(|at| buffer.iter_at_offset(at));
        let ([from, to], [mut start, mut end]) = (iters(range(source)?), iters(range(mirror)?));
        let (text, caret) = (from.text(&to), buffer.cursor_position() - from.offset());
        let has_caret =
            (0..=to.offset() - from.offset()).contains(&caret) && !buffer.has_selection();
        if start.text(&end) != text {
            buffer.delete(&mut start, &mut end);
            buffer.insert(&mut iters(range(mirror)?)[0], &text);
        }
        // A mirror that touches the caret would push it along.
        if has_caret {
            buffer.place_cursor(&buffer.iter_at_offset(range(source)?.start + caret));
        }
        Some(())
    }
}
