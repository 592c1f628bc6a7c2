//! Snippets in one buffer: their expansion, their mirrors, and the way from stop to stop.

mod marks;
mod typing_over;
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

#[cfg(feature = "lsp")]
pub(crate) use variables::BUFFER_PATH;

use typing_over::TypedOver;

use super::{canvas::Drawing, line_ends::line_end_at};
use crate::{
    editor::quirks::{primary::wait_for_last_selection, signal_iters},
    gobject::{Handlers, Task, current_signal, optional_property, selection_of},
    text::{
        journal::{Author, Edit, Journal, Purpose, Reader, Undo},
        snippet::{self, EditRole, Stops, Surroundings},
    },
};

/// How deeply mirrors of mirrors follow. Two stops may mirror each other without end.
const MAX_ROUNDS: usize = 6;
/// A mirror does not follow a stop that is longer than this, in characters.
const MAX_MIRRORED: usize = 1 << 16;

/// The text and the stops of a snippet that starts at `at`. If it `indents`, its lines are indented
/// like that one.
pub(super) fn expand(
    view: &gtk::TextView,
    snippet: &str,
    at: &gtk::TextIter,
    indents: bool,
) -> (String, Stops) {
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
    let tab = &if has_spaces && indents { " ".repeat(width) } else { "\t".into() };
    let line_break = &format!("{}{}", line_end_at(at), if indents { indent } else { "" });
    let variable = &|name: &str| variables::value(name, at, &line);
    snippet::expand(snippet, at.offset(), &Surroundings { line_break, tab, variable })
}

#[derive(Default)]
pub(super) struct Snippets {
    view: glib::WeakRef<gtk::TextView>,
    buffer: glib::WeakRef<gtk::TextBuffer>,
    journal: Rc<Journal>,
    /// Those that are being filled in. The last is inside a stop of the one before it.
    open: RefCell<Vec<Stops>>,
    typed_over: Cell<Option<TypedOver>>,
    marks: RefCell<Option<Drawing>>,
    /// These exist while a snippet is open.
    following: RefCell<Option<(Reader, Handlers)>>,
    finishers: RefCell<Handlers>,
    /// Finishes an edit whose signal a handler has stopped.
    late_finish: Task,
}

impl Snippets {
    pub fn new(view: &gtk::TextView, journal: Rc<Journal>) -> Rc<Self> {
        let (view, buffer) = (view.downgrade(), view.buffer().downgrade());
        Rc::new(Self { view, buffer, journal, ..Self::default() })
    }

    /// Starts on a snippet whose text has just been inserted.
    pub fn begin(self: &Rc<Self>, stops: Stops) {
        self.open.borrow_mut().push(stops);
        self.go(|stops, _| stops.advance(true));
        self.watch();
    }

    pub fn save(&self) -> Vec<Stops> {
        self.open.borrow().clone()
    }

    /// Goes back to `saved` stops, once `revert` has brought back the text that they were in.
    pub fn restore_after(self: &Rc<Self>, saved: &[Stops], revert: impl FnOnce()) {
        let was_active = self.is_followed();
        self.open.take();
        revert();
        self.edit_open(|open| open.extend(saved.iter().filter(|_| was_active).cloned()));
        self.watch();
    }

    fn is_mirroring(&self) -> bool {
        self.journal.purpose() == Some(Purpose::Mirror)
    }

    /// Follows the edits and marks the stops, if a snippet is open.
    fn watch(self: &Rc<Self>) {
        let shown = self.view.upgrade().zip(self.buffer.upgrade());
        let Some((view, buffer)) = &shown.filter(|_| self.is_followed()) else { return };
        self.following.borrow_mut().get_or_insert_with(|| {
            let [reader, user] = [(); 2].map(|()| Rc::downgrade(self));
            let begun = move |buffer: &_| _ = user.upgrade().map(|it| it.finish_edits_last(buffer));
            (
                self.journal.read(move |edit| _ = reader.upgrade().map(|it| it.track(edit))),
                Handlers::of(buffer, [buffer.connect_begin_user_action(begun)]),
            )
        });
        self.finish_edits_last(buffer);
        if self.marks.borrow().is_none() {
            let draw = clone!(
                #[weak(rename_to = this)]
                self,
                move |view: &gtk::TextView, snapshot: &gtk::Snapshot| {
                    let stops: Vec<_> =
                        this.open.borrow().iter().flat_map(Stops::to_come).collect();
                    stops.into_iter().for_each(|stop| marks::draw(view, snapshot, stop));
                }
            );
            self.marks.replace(Some(Drawing::new(view, draw)));
        }
    }

    /// Connects anew, and so after the app. Its handlers then hear of an edit before they hear of
    /// those that follow from it.
    fn finish_edits_last(self: &Rc<Self>, buffer: &gtk::TextBuffer) {
        let connected = ["insert-text", "delete-range"].map(|signal| {
            let this = Rc::downgrade(self);
            buffer.connect_local(signal, true, move |values| {
                this.upgrade()?.finish_edit(values);
                None
            })
        });
        self.finishers.replace(Handlers::of(buffer, connected));
    }

    /// Changes which snippets are open. The marks and the handlers go with the last one.
    fn edit_open(&self, edit: impl FnOnce(&mut Vec<Stops>)) {
        edit(&mut self.open.borrow_mut());
        if !self.is_followed() {
            drop((self.marks.take(), self.following.take(), self.finishers.take()));
            self.typed_over.take();
        }
    }

    fn track(self: &Rc<Self>, edit: &Edit) {
        let Some(buffer) = self.buffer.upgrade() else { return };
        let is_typed = edit.author == Author::Typing;
        if is_typed && edit.added == 1 && self.typed_over.get().is_none() {
            self.typed_over.set(
                self.open
                    .borrow()
                    .iter()
                    .rev()
                    .find_map(|it| TypedOver::find(it, &buffer, edit.at)),
            );
        }
        // The stops hear of that insertion when the deletion after it has been made.
        if self.typed_over.get().is_none() {
            let is_replay = matches!(edit.undo, Undo::Replayed(_));
            let cause = match edit.author {
                // Undo and redo replay the edits of the mirrors too.
                _ if is_replay || self.is_mirroring() => EditRole::Echo,
                Author::Ours(_) => EditRole::Filling,
                _ if edit.new_end() == buffer.cursor_position() => EditRole::Filling,
                _ => EditRole::Bystander,
            };
            let may_remove = is_replay || edit.author == Author::Other;
            self.edit_open(|open| {
                open.retain_mut(|stops| {
                    let (whole, old) = (stops.whole(), edit.old_range());
                    let is_removed =
                        edit.removed > 0 && old.start <= whole.start && whole.end <= old.end;
                    stops.track(edit, cause);
                    let is_beside =
                        edit.new_end() <= stops.whole().start || edit.at >= stops.whole().end;
                    !(edit.is_guess || may_remove && is_removed || is_typed && is_beside)
                })
            });
        }
        if self.is_unfinished() {
            let this = Rc::downgrade(self);
            self.late_finish.soon(move || _ = this.upgrade().map(|it| it.finish_late()));
        }
    }

    fn is_unfinished(&self) -> bool {
        self.typed_over.get().is_some() || self.open.borrow().iter().any(Stops::has_outdated)
    }

    /// Removes what has been typed over, and selects a stop that follows at once.
    fn finish_typing_over(&self, buffer: &gtk::TextBuffer, typed: TypedOver, offsets: &mut [i32]) {
        let [mut start, mut end] =
            [typed.covered().start, typed.covered().end].map(|at| buffer.iter_at_offset(at));
        self.journal.by(Author::Ours(Purpose::Mirror), || buffer.delete(&mut start, &mut end));
        self.typed_over.take();
        let mut arrives = false;
        self.edit_open(|open| arrives = typed.follow(open));
        if arrives {
            self.go(|_, _| true);
        }
        self.update_mirrors(offsets);
    }

    fn finish_late(&self) {
        if self.buffer.upgrade().is_some_and(|buffer| current_signal(&buffer).is_none()) {
            self.finish_edit(&[]);
        }
    }

    /// Whether Tab has a stop to go to.
    pub fn is_active(&self) -> bool {
        self.open.borrow().iter().any(|it| !it.is_finished())
    }

    fn is_followed(&self) -> bool {
        !self.open.borrow().is_empty()
    }

    pub fn leave(&self) {
        self.edit_open(Vec::clear);
    }

    /// Leaves the snippets that the caret is no longer in.
    pub fn follow_caret(&self) {
        if let Some(buffer) = self.buffer.upgrade().filter(|_| self.is_followed()) {
            let caret = buffer.cursor_position();
            self.edit_open(|open| {
                open.retain(|it| {
                    it.whole().contains(&caret) || it.whole().end == caret && !it.is_finished()
                })
            });
        }
    }

    /// Selects the next stop, or the one before.
    pub fn advance(&self, forward: bool) {
        self.edit_open(|open| open.retain(|it| !it.is_finished()));
        self.go(|stops, caret| stops.advance_from(caret, forward));
    }

    /// Selects the stop that `choose` makes the current one, given the caret. It returns false to
    /// leave.
    fn go(&self, choose: impl FnOnce(&mut Stops, i32) -> bool) {
        let Some((buffer, mut stops)) = self.buffer.upgrade().zip(self.open.borrow_mut().pop())
        else {
            return;
        };
        let (goes_on, range) =
            (choose(&mut stops, buffer.cursor_position()), stops.current_range());
        self.edit_open(|open| open.extend(if goes_on { Some(stops) } else { stops.tail() }));
        if let Some(view) = self.view.upgrade() {
            wait_for_last_selection(&view, &range);
        }
        buffer.select_range(&buffer.iter_at_offset(range.end), &buffer.iter_at_offset(range.start));
    }

    /// The range and the choices of the current stop, if it has any.
    pub fn choices(&self) -> Option<(Range<i32>, Vec<String>)> {
        let open = self.open.borrow();
        let stop = open.last()?.current().filter(|stop| !stop.choices.is_empty())?;
        Some((open.last()?.current_range(), stop.choices.clone()))
    }

    /// Finishes the edit of a signal with these `values`, as part of its undo step: the mirrors
    /// follow, or the character that it has typed over goes. The signal's iterators are its
    /// caller's, so they are made valid again.
    fn finish_edit(&self, values: &[glib::Value]) {
        let is_due = self.journal.purpose().is_none();
        let Some(buffer) = self.buffer.upgrade().filter(|_| is_due) else { return };
        if !self.is_unfinished() {
            return self.follow_caret();
        }
        let offsets = values.iter().filter_map(|value| value.get::<gtk::TextIter>().ok());
        let mut offsets: Vec<_> = offsets.map(|at| at.offset()).collect();
        match self.typed_over.get() {
            Some(typed) => self.finish_typing_over(&buffer, typed, &mut offsets),
            None => self.update_mirrors(&mut offsets),
        }
        signal_iters::set(&buffer, values, offsets);
        self.follow_caret();
    }

    /// Copies the edited stops to their mirrors, and moves `offsets` along with their text.
    pub fn update_mirrors(&self, offsets: &mut [i32]) {
        let is_due = self.is_active() && !self.is_mirroring();
        let Some(buffer) = self.buffer.upgrade().filter(|_| is_due) else { return };
        let count = self.open.borrow().len();
        for level in (0..count).rev().flat_map(|level| [level; MAX_ROUNDS]) {
            let outdated = self.open.borrow_mut().get_mut(level).map(Stops::take_outdated);
            for (source, mirror) in outdated.into_iter().flatten() {
                self.force(level, Some(mirror));
                let copy = || self.copy(&buffer, level, [source, mirror], offsets);
                self.journal.by(Author::Ours(Purpose::Mirror), copy);
                self.force(level, None);
            }
        }
        for stops in self.open.borrow_mut().iter_mut() {
            stops.take_outdated();
        }
    }

    fn force(&self, level: usize, mirror: Option<usize>) {
        if let Some(stops) = self.open.borrow_mut().get_mut(level) {
            stops.forced = mirror;
        }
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
        let (text, old) = (String::from(from.text(&to)), range(mirror)?);
        let transform = self.open.borrow().get(level)?.transform_at(mirror);
        let text = transform.map_or(text.clone(), |transform| transform.apply(&text));
        if start.text(&end) == text || range(source)?.len() > MAX_MIRRORED {
            return None;
        }
        let mut selection = selection_of(buffer);
        self.journal.ask(|| buffer.delete(&mut start, &mut end));
        let [mut start, _] = iters(range(mirror)?);
        self.journal.ask(|| buffer.insert(&mut start, &text));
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
