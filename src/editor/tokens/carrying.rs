//! Gives text that the user pastes or drops the tokens that it had where it came from.
//!
//! Only the text travels, through GTK's own clipboards. What it had is noted here when it leaves.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use gtk::{gdk, prelude::*};

use super::{
    list::Stretch,
    store::{Follower, Tokens},
    whole::focused_view,
};
use crate::{
    editor::quirks::{clipboard::copied_text, vim},
    gobject::Handlers,
    text::{
        characters::char_count,
        journal::{Author, Edit, Undo},
    },
};

/// A text, and its whole tokens by their offsets in it.
struct Clip {
    text: String,
    tokens: Vec<Stretch>,
}

impl Clip {
    /// `None` if `range` has no whole token.
    fn of(tokens: &Tokens, range: Range<i32>, text: impl FnOnce() -> String) -> Option<Rc<Self>> {
        let inside = tokens.within(range.clone()).into_iter();
        let whole = inside.filter(|it| range.start <= it.range.start && it.range.end <= range.end);
        let tokens: Vec<_> = whole.map(|it| it.moved(-range.start)).collect();
        (!tokens.is_empty()).then(|| Rc::new(Self { text: text(), tokens }))
    }

    fn of_selection(tokens: &Tokens, buffer: &gtk::TextBuffer) -> Option<Rc<Self>> {
        let (start, end) = buffer.selection_bounds()?;
        Self::of(tokens, start.offset()..end.offset(), || start.slice(&end).into())
    }

    /// Gives `range` these tokens, if it has this text. Vim moves the line end of a line that it puts.
    fn give_to(&self, tokens: &Rc<Tokens>, range: Range<i32>) -> bool {
        let text = tokens.slice(range.clone());
        let lead = |text: &str| char_count(text) - char_count(text.trim_start_matches('\n'));
        let shift = range.start + lead(&text) - lead(&self.text);
        let is_same = text.trim_matches('\n') == self.text.trim_matches('\n');
        self.tokens
            .iter()
            .filter(|_| is_same)
            .for_each(|it| _ = tokens.restore(it.clone().moved(shift)));
        is_same
    }
}

#[derive(Default)]
pub(super) struct Carrier {
    /// What the clipboard has, if that is from this buffer.
    copied: RefCell<Option<Rc<Clip>>>,
    /// What was selected when the last user action began. A drop or a middle click inserts that.
    selected: RefCell<Option<Rc<Clip>>>,
    /// What the user has last deleted, which Vim keeps for itself.
    deleted: RefCell<Option<Rc<Clip>>>,
    /// What that user action has inserted, and whether it was other than by typing.
    inserted: RefCell<Option<Range<i32>>>,
    is_brought: Cell<bool>,
    _handlers: Handlers,
}

fn with(buffer: &gtk::TextBuffer, act: impl FnOnce(&Rc<Tokens>, &Carrier)) {
    if let Some(tokens) = Tokens::find(buffer)
        && let Some(carrier) = tokens.follower()
    {
        act(&tokens, carrier);
    }
}

impl Carrier {
    pub fn new(buffer: &gtk::TextBuffer) -> Self {
        buffer.connect_begin_user_action(|buffer| {
            with(buffer, |tokens, this| {
                this.selected.replace(Clip::of_selection(tokens, buffer));
                this.inserted.take();
                this.is_brought.set(false);
            });
        });
        buffer.connect_end_user_action(|buffer| {
            with(buffer, |tokens, this| this.finish(tokens, buffer))
        });
        buffer.connect_paste_done(|buffer, clipboard| {
            with(buffer, |tokens, this| {
                let is_primary = *clipboard == clipboard.display().primary_clipboard();
                let clip = if is_primary { &this.selected } else { &this.copied }.borrow().clone();
                if let Some((clip, range)) =
                    clip.filter(|_| clipboard.is_local()).zip(this.inserted.take())
                {
                    clip.give_to(tokens, range);
                }
            });
        });
        let Some(clipboard) = gdk::Display::default().map(|it| it.clipboard()) else {
            return Self::default();
        };
        let weak = buffer.downgrade();
        let changed = clipboard.connect_changed(move |clipboard| {
            let Some(buffer) = weak.upgrade() else { return };
            with(&buffer, |tokens, this| {
                let is_copied = |clip: &Rc<Clip>| {
                    copied_text(clipboard, &buffer).is_some_and(|it| it == clip.text)
                };
                this.copied.replace(Clip::of_selection(tokens, &buffer).filter(is_copied));
            });
        });
        Self { _handlers: Handlers::of(&clipboard, [changed]), ..Self::default() }
    }

    fn finish(&self, tokens: &Rc<Tokens>, buffer: &gtk::TextBuffer) {
        let Some(range) = self.inserted.borrow().clone().filter(|_| self.is_brought.take()) else {
            return;
        };
        let clip = |slot: &RefCell<Option<Rc<Clip>>>| slot.borrow().clone();
        let give =
            |clip: Option<Rc<Clip>>| clip.is_some_and(|clip| clip.give_to(tokens, range.clone()));
        if !give(clip(&self.selected))
            && focused_view(buffer).is_some_and(|it| vim::takes_commands(&it))
        {
            let _ = give(clip(&self.deleted)) || give(only_other_copy(tokens, range.clone()));
        }
    }
}

impl Follower for Carrier {
    fn note_edit(&self, tokens: &Tokens, edit: &Edit) {
        let mut inserted = self.inserted.borrow_mut();
        let moved =
            |it: Range<i32>| edit.moved(it.start, edit.at < it.start)..edit.moved(it.end, true);
        *inserted =
            inserted.take().map(moved).or((edit.added > 0).then(|| edit.at..edit.new_end()));
        if matches!(edit.undo, Undo::Replayed(_)) || edit.author != Author::User {
            return;
        }
        self.is_brought.update(|known| known || edit.added > 0);
        if let Some(text) = &edit.old_text {
            self.deleted.replace(Clip::of(tokens, edit.old_range(), || text.to_string()));
            // Text that takes the place of the selection has not come from there.
            self.selected.take();
        }
    }
}

/// Vim does not tell what it has yanked. But if just one other place has that text, it was that.
fn only_other_copy(tokens: &Tokens, range: Range<i32>) -> Option<Rc<Clip>> {
    let (put, before, after) = (
        tokens.slice(range.clone()),
        tokens.slice(0..range.start),
        tokens.slice(range.end..i32::MAX),
    );
    let put = Some(put.trim_matches('\n')).filter(|it| !it.is_empty())?;
    let parts = [(0, &before), (range.end, &after)].into_iter();
    let mut starts = parts.flat_map(|(start, part)| {
        part.match_indices(put).map(move |(at, _)| start + char_count(&part[..at]))
    });
    let start = starts.next().filter(|_| starts.next().is_none())?;
    Clip::of(tokens, start..start + char_count(put), || put.into())
}
